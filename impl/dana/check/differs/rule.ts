import type { Span } from '../../../common/source.js';
import type { Expression } from '../../syntax/ast.js';
import type { Node } from '../../syntax/walk.js';
import { methodName, type Of } from './helpers.js';
import type { Place } from './survey.js';
import type { Values } from './values.js';

export type DifferenceCode = `differs-${string}`;

/**
 * What happens there and how to write it instead, to follow "on Aitomatic's Dana, ". It is about the node, unless
 * it comes with a span.
 */
export type Finding = string | [Span, string] | false | undefined;

export interface Rule {
  code: DifferenceCode;
  kinds: Node['kind'][];
  find(node: Node, facts: Values, place: Place): Finding;
}

/** A rule is asked about every node of its kinds in the entry file. */
export function rule<Kind extends Node['kind']>(
  code: DifferenceCode,
  kinds: Kind[],
  find: (node: Of<Kind>, facts: Values, place: Place) => Finding,
): Rule {
  return { code, kinds, find };
}

/** The kinds of expression whose value may be something else there. */
export const VALUES = [
  'variable',
  'call',
  'index',
  'slice',
  'attribute',
  'conditional',
  'binary',
  'comprehension',
  'list',
  'tuple',
  'dict',
  'set',
] as const satisfies Node['kind'][];

/** A node as it is written. A long one gives nothing, so that comparing texts takes no long time. */
export function textOf({ start, end }: Span, { entry }: Values): string {
  return end - start > 200 ? '' : entry.source.text.slice(start, end);
}

/** The built-in function or method that takes the node as an argument. A method's name starts with a dot. */
export function takerOf(
  { node, parent }: Place,
  facts: Values,
): { name: string; position: number } | undefined {
  const call = parent?.node;
  if (call?.kind !== 'call' || call.callee === node || facts.functionsOf(call).length > 0) return undefined;
  const name = facts.builtinOf(call) ?? (methodName(call) && `.${methodName(call)}`);
  // No built-in has more than a few parameters that differ from one another.
  return name
    ? { name, position: call.args.slice(0, 4).findIndex(({ value }) => value === node) }
    : undefined;
}

/** Whether its value is turned into text where it stands. */
export function isShown(place: Place, facts: Values): boolean {
  const taker = takerOf(place, facts)?.name ?? '';
  return place.parent?.node.kind === 'fstring' || ['print', 'log', 'str', '.format'].includes(taker);
}

/** Whether it is an argument of a struct's constructor. */
export function isField({ parent }: Place, facts: Values): boolean {
  const { node } = parent!;
  return (
    node.kind === 'call' &&
    facts.program.types.get(node)?.kind === 'struct' &&
    facts.functionsOf(node).length === 0
  );
}

/** For an operand of a comparison or of arithmetic: its operator, and the other operand. */
export function operationOf({
  node,
  parent,
}: Place): { operator: string; other: Expression; isLeft: boolean } | undefined {
  const whole = parent?.node;
  if (whole?.kind !== 'compare' && whole?.kind !== 'binary') return undefined;
  const isLeft = whole.first === node;
  // The operands of one run are alike enough that a long run need not be searched.
  const { operator, operand } =
    whole.rest.slice(0, 8).find((it) => isLeft || it.operand === node) ?? whole.rest[0]!;
  return { operator, other: isLeft ? operand : whole.first, isLeft };
}
