// What a program is made of. Findings are told apart by that, and known ones are kept out of later programs.

import { nameOf, type Expression, type Program, type Statement } from '../generate/tree.js';
import { partsOf } from '../generate/types.js';
import { allExpressions, rewrite, statementsIn } from '../generate/walk.js';
import { onlyPrints, PRINTED } from './signature.js';
import { pruned, simplest, structsIn } from './well-formed.js';

/** Nearly every program holds these, so they name a finding only if nothing else does. */
const COMMON = / value$/;

function labelOf(node: Expression | Statement): string | undefined {
  switch (node.kind) {
    case 'form':
      return node.form.label;
    case 'literal':
      return node.pinned || node.dana === (simplest(node.type, []) as typeof node)?.dana
        ? undefined
        : `${node.type.kind} value`;
    case 'display':
      return `${node.type.kind} value`;
    case 'declare':
      return node.targets.length > 1 ? 'unpacking' : `${node.targets[0]!.hinted ? 'hinted' : 'named'} value`;
    case 'def':
      return `${node.binding.signature!.style} function`;
    case 'fstring':
      return node.parts.some((part) => typeof part !== 'string' && part.format) ? 'format' : 'fstring';
    case 'call':
      return node.asMethod ? 'method call' : undefined;
    case 'name':
    case 'print':
      return undefined;
    default:
      return node.kind;
  }
}

function has(node: Expression | Statement, label: string): boolean {
  return labelOf(node) === label || (node.kind === 'form' && node.form.uses.includes(label));
}

function nodesOf({ statements }: Program): (Expression | Statement)[] {
  return [...statementsIn(statements), ...allExpressions(statements)];
}

export function labelsOf(program: Program): string[] {
  const all = [...new Set(nodesOf(program).flatMap((node) => labelOf(node) ?? []))];
  const telling = all.filter((label) => !COMMON.test(label));
  if (all.length > 0) return telling.length > 0 ? telling : all;
  return allExpressions(program.statements)
    .slice(0, 1)
    .map(({ type }) => PRINTED + type.kind);
}

function withoutPrinted(program: Program, kind: string): Program {
  const shows = ({ type }: Expression) => partsOf(type).some((part) => part.kind === kind);
  const statement = (node: Statement) =>
    node.kind === 'print' ? [{ ...node, values: node.values.filter((value) => !shows(value)) }] : undefined;
  return { ...program, statements: rewrite(program.statements, { statement }) };
}

/** The program without the rarest of these labels, if it holds them all. */
export function masked(program: Program, labels: readonly string[]): Program {
  if (onlyPrints(labels)) return withoutPrinted(program, labels[0]!.slice(PRINTED.length));
  const nodes = nodesOf(program);
  const count = (label: string) => nodes.filter((node) => has(node, label)).length;
  const [rarest] = labels.toSorted((a, b) => count(a) - count(b));
  if (rarest === undefined || count(rarest) === 0) return program;

  const structs = structsIn(program.statements);
  const replacement = (node: Expression) => {
    const plainest = node.pinned ? undefined : simplest(node.type, structs, node.contextual);
    // An unknown name makes `pruned` drop the whole statement.
    return plainest && labelOf(plainest) !== rarest
      ? plainest
      : nameOf({ name: '(masked)', type: node.type });
  };
  const statements = rewrite(program.statements, {
    statement: (node) => (has(node, rarest) ? [] : undefined),
    expression: (node) => (has(node, rarest) ? replacement(node) : undefined),
  });
  return { ...program, statements: pruned(statements) };
}
