// `while`, `for` and comprehensions.

import { add } from '../../common/integers.js';
import { countRange, RANGE } from '../runtime/builtins/collections.js';
import { fail } from '../runtime/errors.js';
import type { Place, Runtime } from '../runtime/runtime.js';
import { append, itemsOf, setItem } from '../runtime/sequences.js';
import { textOf } from '../runtime/strings.js';
import { DanaSet, Dict, Table } from '../runtime/tables.js';
import { isInt, isStr, type Value } from '../runtime/values.js';
import type { Call, Clause, Expression, Statement, Target } from '../syntax/ast.js';
import { addTargetNames } from '../syntax/bindings.js';
import { Destination } from './assignments.js';
import { callValue } from './calls.js';
import { compileBranch, counted } from './counting.js';
import { compileOperand, type Operand } from './operand.js';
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

export function compileWhile(node: Statement & { kind: 'while' }, scope: Scope): Execute {
  const { runtime } = scope;
  const test = compileBranch(node.test, scope);
  const body = scope.block(node.body);
  const otherwise = scope.block(node.otherwise);
  const place = scope.place(node.test);
  return (frame) => {
    while (test(frame)) {
      runtime.at = place;
      runtime.meter.step();
      const completion = body(frame);
      if (completion !== undefined && completion !== CONTINUE)
        return completion === BREAK ? undefined : completion;
    }
    return otherwise(frame);
  };
}

export function compileFor(node: Statement & { kind: 'for' }, scope: Scope): Execute {
  const { target, iterable } = node;
  const loop = new Loop(target, iterable, counted(scope.block(node.body), 'true', iterable, scope), scope);
  const otherwise = counted(scope.block(node.otherwise), 'false', iterable, scope);
  return (frame) => {
    const completion = loop.run(frame);
    return completion === undefined ? otherwise(frame) : completion === BREAK ? undefined : completion;
  };
}

/** Runs a body for each item, until it ends in a `break` or a `return`, which is passed on. */
class Loop {
  private readonly runtime: Runtime;
  private readonly place: Place;
  private readonly variable: Destination;
  /** For what looks like `range(a, b, c)`, this is the function, and `bounds` are the arguments. */
  private readonly iterable: Operand;
  private readonly bounds: Operand[] | undefined;

  constructor(
    target: Target,
    node: Expression,
    private readonly body: Execute,
    scope: Scope,
    around = scope,
  ) {
    this.runtime = scope.runtime;
    this.place = scope.place(node);
    this.variable = new Destination(target, scope);
    const range = looksLikeRange(node) ? node : undefined;
    this.iterable = compileOperand(range?.callee ?? node, around);
    this.bounds = range?.args.map(({ value }) => compileOperand(value, around));
  }

  run(frame: Frame): Completion {
    const { runtime, bounds } = this;
    const value = this.iterable.get(frame);
    if (!bounds) return this.over(frame, value);
    const args = bounds.map((bound) => bound.get(frame));
    runtime.at = this.place;
    if (value !== RANGE || !args.every(isInt)) return this.over(frame, callValue(runtime, value, args));
    // The built-in range is counted through, without building its list.
    const step = args[2] ?? 1;
    let item = args.length > 1 ? args[0]! : 0;
    for (let left = countRange(item, args[1] ?? args[0]!, step, runtime.meter); left > 0; left--) {
      const completion = this.turn(frame, item);
      if (completion !== undefined) return completion;
      item = add(item, step, runtime.meter);
    }
    return undefined;
  }

  private over(frame: Frame, value: Value): Completion {
    if (isStr(value) && textOf(value).length === value.length) return this.overText(frame, textOf(value));
    if (value instanceof Table) return this.overTable(frame, value);
    this.runtime.at = this.place;
    const items = itemsOf(value, this.runtime.meter);
    // A list is read as it is at each turn, so a loop sees what is appended to it.
    for (let index = 0; index < items.length; index++) {
      const completion = this.turn(frame, items[index]!);
      if (completion !== undefined) return completion;
    }
    return undefined;
  }

  private overText(frame: Frame, text: string): Completion {
    for (let index = 0; index < text.length; index++) {
      const completion = this.turn(frame, text.charAt(index));
      if (completion !== undefined) return completion;
    }
    return undefined;
  }

  private overTable(frame: Frame, table: Table): Completion {
    const { size } = table;
    table.loops++;
    try {
      for (
        let turns = 1, place = table.nextPlace(0);
        place >= 0;
        turns++, place = table.nextPlace(place + 1)
      ) {
        const completion = turns > size ? undefined : this.turn(frame, table.keyAt(place));
        if (completion !== undefined) return completion;
        if (table.size === size && turns <= size) continue;
        this.runtime.at = this.place;
        throw fail(
          'RuntimeError',
          `${table instanceof Dict ? 'dictionary' : 'Set'} changed size during iteration`,
        );
      }
      return undefined;
    } finally {
      table.loops--;
    }
  }

  private turn(frame: Frame, item: Value): Completion {
    this.runtime.at = this.place;
    this.runtime.meter.step();
    this.variable.set(frame, item);
    const completion = this.body(frame);
    return completion === CONTINUE ? undefined : completion;
  }
}

function looksLikeRange(node: Expression): node is Call {
  if (node.kind !== 'call' || node.callee.kind !== 'variable' || node.callee.name !== RANGE.name)
    return false;
  return [1, 2, 3].includes(node.args.length) && node.args.every(({ kind }) => kind === 'positional');
}

/** No variable can have this name. */
const RESULT = '<result>';

export function compileComprehension(node: Expression & { kind: 'comprehension' }, outer: Scope): Evaluate {
  const names = new Set([RESULT]);
  for (const { target } of node.clauses) addTargetNames(target, names);
  const scope = outer.nest(names);
  const resultSlot = scope.slots.get(RESULT)!;
  // The first iterable runs in the comprehension's frame too, but sees none of its names.
  const fill = node.clauses.reduceRight(
    (inner, clause, index) => compileClause(clause, inner, scope, index > 0 ? scope : outer.nest([])),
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

function compileClause(clause: Clause, inner: Execute, scope: Scope, around: Scope): Execute {
  const { target, iterable, filters } = clause;
  const filter =
    filters.length > 1 ? { ...filters[0]!, kind: 'and' as const, operands: filters } : filters[0];
  const test = filter && compileBranch(filter, scope);
  const body: Execute = test ? (frame) => (test(frame) ? inner(frame) : undefined) : inner;
  const loop = new Loop(target, iterable, body, scope, around);
  return (frame) => loop.run(frame);
}

function compileCollect(
  node: Expression & { kind: 'comprehension' },
  resultSlot: number,
  scope: Scope,
): Execute {
  const { runtime } = scope;
  const evaluateKey = node.key && scope.expression(node.key);
  const values = compileOperand(node.value, scope);
  const place = scope.place(node.key ?? node.value);
  return (frame) => {
    const key = evaluateKey?.(frame);
    const value = values.peek(frame) ?? values.evaluate(frame);
    const result = frame[resultSlot] as Value[] | DanaSet | Dict;
    runtime.at = place;
    if (Array.isArray(result)) append(result, value, runtime.meter);
    else if (result instanceof DanaSet) runtime.meter.checkSize(result.add(value).size);
    else setItem(result, key as Value, value, runtime.meter);
    return undefined;
  };
}
