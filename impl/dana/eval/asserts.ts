// `assert`. It keeps the value of each part of its test, so that a failure can show them.

import type { Assertion } from '../../common/api.js';
import { DanaError, ERROR_KINDS } from '../runtime/errors.js';
import { differences, glimpse, type Snapshot, snapshotOf } from '../runtime/glimpse.js';
import { Callable, Module, type Value } from '../runtime/values.js';
import type { Expression, Statement } from '../syntax/ast.js';
import { Closure } from './closure.js';
import { compileCondition } from './operations.js';
import type { Execute, Scope } from './scope.js';

const MOST_VALUES = 12;
const LONGEST_EXPRESSION = 60;
/** An assert that fails this often is being caught, so from then on it is explained only if it ends the run. */
const MOST_EXPLAINED_AT_ONCE = 16;
/** The usual calls of an assert that change nothing, and so need no snapshot of what came before them. */
const HARMLESS = new Set(['len', 'isinstance', 'type', 'str', 'abs']);

interface Part {
  node: Expression;
  depth: number;
  /** It is written out in full, so its value would say nothing new. */
  isLiteral: boolean;
}

/** By part, for one evaluation of the test. A part that was not reached has no value. */
interface Seen {
  values: (Value | undefined)[];
  /** Null for a value that may have changed since, and was too large to copy. */
  snapshots?: (Snapshot | null)[];
}

export function compileAssert(node: Statement & { kind: 'assert' }, scope: Scope): Execute {
  const parts: Part[] = [];
  const callees = new Set<Expression>();
  let [depth, names, lastChange, failures] = [0, 0, 0, 0];
  let current: Seen | undefined;

  scope.compileWatched = (part) => {
    if (part.kind === 'call') callees.add(part.callee);
    if (mayChangeValues(part)) lastChange = Math.max(lastChange, part.end);
    const namesBefore = names;
    depth++;
    const evaluate = scope.unit.compileExpression(part, scope);
    depth--;
    if (['variable', 'call', 'comprehension'].includes(part.kind)) names++;
    if (callees.has(part) || part.kind === 'starred') return evaluate;
    const isLiteral = names === namesBefore && (part.kind !== 'binary' || depth > 1);
    const index = parts.push({ node: part, depth, isLiteral }) - 1;
    return (frame) => {
      const value = evaluate(frame);
      current!.values[index] = value;
      if (typeof value === 'object' && part.end < lastChange && !isLiteral)
        (current!.snapshots ??= [])[index] = snapshotOf(value);
      return value;
    };
  };
  const test = compileCondition(node.test, scope);
  scope.compileWatched = undefined;
  const message = node.message && scope.expression(node.message);

  return (frame) => {
    // The test may call a function that comes to this same assert.
    const outer = current;
    const seen: Seen = (current = { values: new Array(parts.length), snapshots: undefined });
    try {
      if (test(frame)) return undefined;
    } finally {
      current = outer;
    }
    const describe = () => explain(node.test, parts, seen, scope.unit.source.text);
    const described = ++failures <= MOST_EXPLAINED_AT_ONCE && describe();
    const error = new DanaError(ERROR_KINDS.get('AssertionError')!, message ? [message(frame)] : []);
    error.explain = described === false ? describe : () => described;
    scope.runtime.at = scope.place(node);
    throw error;
  };
}

function mayChangeValues(node: Expression): boolean {
  if (node.kind === 'call') return node.callee.kind !== 'variable' || !HARMLESS.has(node.callee.name);
  // The parts of these two are not evaluated in the order in which they are written.
  return node.kind === 'comprehension' || node.kind === 'conditional';
}

function explain(test: Expression, parts: Part[], seen: Seen, source: string): Assertion | undefined {
  const spell = ({ start, end }: Expression) => {
    const text = Array.from(source.slice(start, Math.min(end, start + 1000)).replace(/\s*\n\s*/g, ' '));
    return text.slice(0, LONGEST_EXPRESSION).join('') + (text.length > LONGEST_EXPRESSION ? '…' : '');
  };
  const reached = parts.flatMap((part, index) => {
    const value = seen.values[index];
    return value === undefined ? [] : { ...part, value, snapshot: seen.snapshots?.[index] };
  });
  const shown = reached
    .filter(({ node, value, isLiteral }) => {
      const isObvious = node === test && ['compare', 'and', 'or', 'unary'].includes(node.kind);
      const namesItself =
        (value instanceof Callable || value instanceof Module) && value.name === spell(node);
      // A function of the program's own is shown, since its call may have been forgotten.
      return !isLiteral && !isObvious && (!namesItself || value instanceof Closure);
    })
    // The outer parts say most, and the last that were reached decided.
    .sort((a, b) => a.depth - b.depth || b.node.start - a.node.start)
    .slice(0, MOST_VALUES)
    .sort((a, b) => a.node.start - b.node.start || a.depth - b.depth)
    .map(({ node, value, snapshot }) => ({
      expression: spell(node),
      value: glimpse(value, snapshot ?? undefined) + (snapshot === null ? ' (after the assert)' : ''),
    }));
  const values = [...new Map(shown.map((each) => [JSON.stringify(each), each])).values()];

  const valueOf = new Map(reached.map(({ node, value }) => [node, value]));
  for (const [left, right] of unequalSides(test, valueOf)) {
    const found = differences(valueOf.get(left) as Value, valueOf.get(right) as Value);
    if (!found) continue;
    const side = (node: Expression, value: string) => {
      const needsBrackets = found.path && (node.kind === 'binary' || node.kind === 'conditional');
      return { expression: (needsBrackets ? `(${spell(node)})` : spell(node)) + found.path, value };
    };
    return { values, diff: [side(left, found.left), side(right, found.right)] };
  }
  return values.length > 0 ? { values } : undefined;
}

/** The operands of each `==` that made the test false. */
function unequalSides(node: Expression, valueOf: Map<Expression, Value>): [Expression, Expression][] {
  if (valueOf.get(node) !== false) return [];
  if (node.kind === 'and' || node.kind === 'or')
    return node.operands.flatMap((operand) => unequalSides(operand, valueOf));
  if (node.kind !== 'compare') return [];
  const last = node.rest.findLastIndex(({ operand }) => valueOf.has(operand));
  const { operator, operand } = node.rest[last]!;
  return operator === '==' ? [[node.rest[last - 1]?.operand ?? node.first, operand]] : [];
}
