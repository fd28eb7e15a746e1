// `while`, `for` and comprehensions.

import { add } from '../../common/integers.js';
import { countRange, RANGE } from '../runtime/builtins/collections.js';
import { fail } from '../runtime/errors.js';
import { itemsOf, setItem } from '../runtime/sequences.js';
import { DanaSet, Dict } from '../runtime/tables.js';
import type { Value } from '../runtime/values.js';
import type { Clause, Expression, Statement, Target } from '../syntax/ast.js';
import { addTargetNames } from '../syntax/bindings.js';
import { compileTarget } from './assignments.js';
import { callValue } from './calls.js';
import { compileBranch, counted } from './counting.js';
import {
  BREAK,
  type Completion,
  CONTINUE,
  type Evaluate,
  type Execute,
  type Frame,
  newFrame,
  type Scope,
} from './scope.js';
import { homeOf } from './variables.js';

export function compileWhile(node: Statement & { kind: 'while' }, scope: Scope): Execute {
  const { runtime } = scope;
  const test = compileBranch(node.test, scope);
  const body = scope.block(node.body);
  const place = scope.place(node.test);
  const loop: Execute = (frame) => {
    while (test(frame)) {
      runtime.at = place;
      runtime.meter.step();
      const completion = body(frame);
      if (completion !== undefined && completion !== CONTINUE) return completion;
    }
    return undefined;
  };
  return withElse(loop, scope.block(node.otherwise));
}

export function compileFor(node: Statement & { kind: 'for' }, scope: Scope): Execute {
  const { target, iterable } = node;
  const body = counted(scope.block(node.body), 'true', iterable, scope);
  const loop = compileIteration(target, iterable, body, scope);
  return withElse(loop, counted(scope.block(node.otherwise), 'false', iterable, scope));
}

function withElse(loop: Execute, otherwise: Execute): Execute {
  return (frame) => {
    const completion = loop(frame);
    return completion === undefined ? otherwise(frame) : completion === BREAK ? undefined : completion;
  };
}

/** Runs the body for each item, until it ends in a `break` or a `return`, which is passed on. */
function compileIteration(target: Target, iterable: Expression, body: Execute, scope: Scope): Execute {
  const { runtime } = scope;
  const assign = compileTarget(target, scope);
  const home = target.kind === 'variable' ? homeOf(target, scope) : undefined;
  const place = scope.place(iterable);

  const turn = (frame: Frame, item: Value): Completion => {
    runtime.at = place;
    runtime.meter.step();
    if (typeof home === 'number') frame[home] = item;
    else assign(frame, item);
    const completion = body(frame);
    return completion === CONTINUE ? undefined : completion;
  };

  const overTable = (frame: Frame, table: Dict | DanaSet): Completion => {
    const { size } = table;
    let turns = 0;
    for (const key of table.keys()) {
      const completion = ++turns > size ? undefined : turn(frame, key);
      if (completion !== undefined) return completion;
      if (table.size === size && turns <= size) continue;
      runtime.at = place;
      throw fail(
        'RuntimeError',
        `${table instanceof Dict ? 'dictionary' : 'Set'} changed size during iteration`,
      );
    }
    return undefined;
  };

  const overValue = (frame: Frame, value: Value): Completion => {
    if (value instanceof Dict || value instanceof DanaSet) return overTable(frame, value);
    runtime.at = place;
    const items = typeof value === 'string' ? value : itemsOf(value, runtime.meter);
    // A list is read as it is at each turn, so a loop sees what is appended to it.
    for (let index = 0; index < items.length; index++) {
      const completion = turn(frame, items[index]!);
      if (completion !== undefined) return completion;
    }
    return undefined;
  };

  const range = compileRangeCall(iterable, scope);
  if (!range) {
    const evaluate = scope.expression(iterable);
    return (frame) => overValue(frame, evaluate(frame));
  }
  // The built-in range is counted through, without building its list.
  return (frame) => {
    const [callee, ...args] = range(frame) as [Value, ...Value[]];
    runtime.at = place;
    if (callee !== RANGE || !args.every((bound) => typeof bound === 'number' || typeof bound === 'bigint')) {
      return overValue(frame, callValue(runtime, callee, args));
    }
    const [start = 0, stop = 0, step = 1] = args.length === 1 ? [0, args[0]] : args;
    for (let left = countRange(start, stop, step, runtime.meter), item = start; left > 0; left--) {
      const completion = turn(frame, item);
      if (completion !== undefined) return completion;
      item = add(item, step, runtime.meter);
    }
    return undefined;
  };
}

/** For what looks like `range(a, b, c)`: gives the function that the name holds, then the arguments. */
function compileRangeCall(node: Expression, scope: Scope): Evaluate<Value[]> | undefined {
  if (node.kind !== 'call' || node.callee.kind !== 'variable' || node.callee.name !== RANGE.name)
    return undefined;
  if (node.args.length === 0 || node.args.length > 3) return undefined;
  if (node.args.some((argument) => argument.kind !== 'positional')) return undefined;
  const parts = [node.callee, ...node.args.map((argument) => argument.value)].map((part) =>
    scope.expression(part),
  );
  return (frame) => parts.map((part) => part(frame));
}

/** No variable can have this name. */
const RESULT = '<result>';

export function compileComprehension(node: Expression & { kind: 'comprehension' }, outer: Scope): Evaluate {
  const names = new Set([RESULT]);
  for (const { target } of node.clauses) addTargetNames(target, names);
  const scope = outer.nest(names);
  const resultSlot = scope.slots.get(RESULT)!;
  const fill = node.clauses.reduceRight(
    (inner, clause) => compileClause(clause, inner, scope),
    compileCollect(node, resultSlot, scope),
  );
  const { frameSize } = scope;
  return (enclosing) => {
    const frame = newFrame(enclosing, frameSize);
    const result = node.builds === 'list' ? [] : node.builds === 'set' ? new DanaSet() : new Dict();
    frame[resultSlot] = result;
    fill(frame);
    return result;
  };
}

function compileClause({ target, iterable, filters }: Clause, inner: Execute, scope: Scope): Execute {
  if (filters.length === 0) return compileIteration(target, iterable, inner, scope);
  const test = compileBranch(
    filters.length === 1 ? filters[0]! : { ...filters[0]!, kind: 'and', operands: filters },
    scope,
  );
  return compileIteration(target, iterable, (frame) => (test(frame) ? inner(frame) : undefined), scope);
}

function compileCollect(
  node: Expression & { kind: 'comprehension' },
  resultSlot: number,
  scope: Scope,
): Execute {
  const { runtime } = scope;
  const evaluateKey = node.key && scope.expression(node.key);
  const evaluateValue = scope.expression(node.value);
  const place = scope.place(node.key ?? node.value);
  return (frame) => {
    const key = evaluateKey?.(frame);
    const value = evaluateValue(frame);
    const result = frame[resultSlot] as Value[] | DanaSet | Dict;
    runtime.at = place;
    if (Array.isArray(result)) runtime.meter.checkSize(result.push(value));
    else if (result instanceof DanaSet) runtime.meter.checkSize(result.add(value).size);
    else setItem(result, key as Value, value, runtime.meter);
    return undefined;
  };
}
