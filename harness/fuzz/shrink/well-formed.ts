// Keeps a program well typed while it is cut down, by dropping whatever has lost something it needs.

import { RETURN } from '../generate/definitions.js';
import { literal } from '../generate/literals.js';
import {
  filled,
  withNames,
  type Binding,
  type Block,
  type Expression,
  type Statement,
} from '../generate/tree.js';
import { mentions, partsOf, type Type } from '../generate/types.js';
import { declaredBy, mapExpression, mapStatement } from '../generate/walk.js';

const SIMPLEST: Partial<Record<Type['kind'], [dana: string, python?: string]>> = {
  int: ['1'],
  float: ['1.0'],
  str: ['"a"'],
  bool: ['true', 'True'],
  None: ['None'],
};

/** The plainest expression of a type. `expected` says that the type is expected where it will stand. */
export function simplest(type: Type, structs: readonly Binding[], expected = false): Expression | undefined {
  const spelled = SIMPLEST[type.kind];
  if (spelled) return literal(type, ...spelled);
  if (type.kind === 'union') return simplest(type.args[0]!, structs, expected);
  if (type.kind === 'any' || type.kind === 'function' || (!expected && mentions(type, 'union')))
    return undefined;

  const callee = structs.find(({ name }) => name === type.text);
  if (type.kind === 'struct' && !callee) return undefined;
  const required = callee?.signature!.parameters.filter(({ optional }) => !optional);
  const parts = (required?.map((it) => it.type) ?? type.args).map((of) =>
    simplest(of, structs, expected || !!required),
  );
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (!callee) return { kind: 'display', type, items: parts, contextual: expected };
  const args = parts.map((value, i) => ({ keyword: required![i]!.name, value }));
  return { kind: 'call', type, callee, args, asMethod: false };
}

function knows(visible: readonly Binding[], type: Type): boolean {
  return partsOf(type).every(
    ({ kind, text }) => kind !== 'struct' || visible.some(({ name }) => name === text),
  );
}

function typesOf({ type, signature }: Binding): Type[] {
  if (!signature) return [type];
  return [
    ...signature.parameters.map((it) => it.type),
    ...(signature.style === 'struct' ? [] : [signature.returns]),
  ];
}

function isClosed(node: Expression, visible: readonly Binding[]): boolean {
  if (node.kind === 'name') return visible.includes(node.binding);
  if (node.kind === 'call' && !visible.includes(node.callee)) return false;
  let closed = node.kind !== 'lambda' || node.parameters.every(({ type }) => knows(visible, type));
  mapExpression(node, (child, binds) => ((closed &&= isClosed(child, withNames(visible, binds))), child));
  return closed;
}

/** What a statement needs apart from its expressions and blocks. */
function hasNeeds(node: Statement, visible: readonly Binding[]): boolean {
  const needs =
    node.kind === 'form'
      ? node.needs
      : node.kind === 'pipeline'
        ? node.stages.flatMap((it) => it.callees)
        : [];
  const types = node.kind === 'form' ? Object.values(node.types ?? {}) : declaredBy(node).flatMap(typesOf);
  return (needs ?? []).every((it) => visible.includes(it)) && types.every((type) => knows(visible, type));
}

/** A function that has lost its last `return` is given the plainest one. */
function withResult(body: Block, visible: readonly Binding[]): Block | undefined {
  const exit = body.binds.at(-1)!;
  const last = body.statements.at(-1);
  if (exit.type.kind === 'None' || (last?.kind === 'form' && last.form === RETURN)) return body;
  const result = simplest(exit.type, visible, exit.hinted);
  return (
    result && { ...body, statements: [...body.statements, { ...filled(RETURN, result), needs: [exit] }] }
  );
}

function kept(node: Statement, visible: readonly Binding[]): Statement | undefined {
  let closed = hasNeeds(node, visible);
  const inside = node.kind === 'def' ? withNames(visible, [node.binding]) : visible;
  const mapped = mapStatement(
    node,
    (child, binds) => ((closed &&= isClosed(child, withNames(visible, binds))), child),
    (block) => ({ ...block, statements: pruned(block.statements, withNames(inside, block.binds)) }),
  );
  if (!closed || mapped.kind !== 'def') return closed ? mapped : undefined;
  const body = withResult(mapped.body, visible);
  return body && { ...mapped, body };
}

export function pruned(statements: Statement[], visible: readonly Binding[] = []): Statement[] {
  return statements.flatMap((node) => {
    const statement = kept(node, visible);
    if (statement) visible = withNames(visible, declaredBy(statement));
    return statement ?? [];
  });
}

export function structsIn(statements: Statement[]): Binding[] {
  return statements.flatMap((node) => (node.kind === 'struct' ? node.binding : []));
}
