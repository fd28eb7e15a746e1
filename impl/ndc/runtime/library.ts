// The functions of the core.

import { negate, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { parseInteger } from '../syntax/lexer.js';
import { ANY, ANY_FUNCTION, ANY_LIST, ANY_MAP, ANY_SEQUENCE, BOOL, FLOAT, INT } from '../types/type.js';
import { makeType, NUMBER, STRING, UNIT, type Type } from '../types/type.js';
import { compare, equal } from './compare.js';
import { joined, show } from './format.js';
import { absolute, add, toFloat, truncate } from './numbers.js';
import { describe, forEach, itemsOf, lengthOf } from './sequences.js';
import { AssertionFault, Complex, Deque, Float, Heap, isNumeric, List, NOTHING } from './values.js';
import { Option, overload, RuntimeFault, Text } from './values.js';
import type { Callable, Dictionary, Host, Numeric, Overload, Sequence, Value } from './values.js';

const optionOf = (args: readonly Type[]) => makeType('Option', args);
const OPTION = optionOf([ANY]);
const DEQUE = makeType('Deque', [ANY]);
const HEAPS = [makeType('MinHeap', [ANY]), makeType('MaxHeap', [ANY])];
const FLOAT_TEXT = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf|infinity)$/i;

function fail(message: string): never {
  throw new RuntimeFault(message);
}

function failAssertion(claim: string): never {
  throw new AssertionFault(`failed asserting that ${claim}`);
}

export function truthOf(value: Value): boolean {
  return typeof value === 'boolean'
    ? value
    : fail(`mismatched types: expected Bool, found ${describe(value)}`);
}

/** A function of one argument, which has the type `parameter`. */
function unary<Arg extends Value>(
  parameter: Type,
  result: Overload['result'],
  apply: (arg: Arg, meter: Meter) => Value,
): Overload {
  return overload([parameter], result, ([arg]: [Arg], { meter }) => apply(arg, meter));
}

function assertion(wanted: boolean, verb: string): Overload[] {
  const apply = (pair: [Value, Value], { meter }: { meter: Meter }) => {
    if (equal(...pair, meter) === wanted) return NOTHING;
    return failAssertion(pair.map((value) => show(value, meter, { inMessage: true })).join(` ${verb} `));
  };
  return [overload([ANY, ANY], UNIT, apply)];
}

/** `min` or `max`, of a sequence or of two values. The first of equal ones wins. */
function extreme(name: string, sign: 1 | -1): Overload[] {
  const better = (a: Value, b: Value, meter: Meter) => (compare(b, a, meter) === sign ? b : a);
  return [
    unary(ANY_SEQUENCE, ANY, (sequence: Sequence, meter) => {
      let best: Value | undefined;
      forEach(sequence, meter, (item) => (best = best === undefined ? item : better(best, item, meter)));
      return best ?? fail(`empty input to ${name}`);
    }),
    overload([ANY, ANY], ANY, ([a, b]: [Value, Value], { meter }) => better(a, b, meter)),
  ];
}

function cannotConvert(value: Value, type: string, meter: Meter): never {
  const isScalar = value instanceof Text || isNumeric(value);
  return fail(
    `cannot convert ${isScalar ? show(value, meter, { quoted: true }) : describe(value)} to ${type}`,
  );
}

function convertToInt(value: Value, meter: Meter): Int {
  if (typeof value === 'boolean') return Number(value);
  if (value instanceof Text && /^[+-]?\d+$/.test(value.value)) {
    const size = parseInteger(value.value.replace(/^[+-]/, ''), 10, meter);
    return value.value.startsWith('-') ? negate(size) : size;
  }
  const whole = isNumeric(value) && !(value instanceof Complex) ? truncate(value) : undefined;
  return whole ?? cannotConvert(value, 'Int', meter);
}

function convertToFloat(value: Value, meter: Meter): number {
  if (typeof value === 'boolean') return Number(value);
  if (value instanceof Text && FLOAT_TEXT.test(value.value)) {
    meter.work(value.value.length);
    return Number(value.value.replace(/inf.*/i, 'Infinity'));
  }
  return isNumeric(value) && !(value instanceof Complex)
    ? toFloat(value)
    : cannotConvert(value, 'Float', meter);
}

/** `map` or `filter`: `keep` is given an element and the function's answer to it. */
function transform(keep: (item: Value, answer: Value) => Value | undefined): Overload[] {
  return [
    overload([ANY_SEQUENCE, ANY_FUNCTION], ANY_LIST, ([sequence, callee]: [Sequence, Callable], host) => {
      const items: Value[] = [];
      forEach(sequence, host.meter, (item) => {
        const kept = keep(item, host.call(callee, [item]));
        if (kept !== undefined) host.meter.checkSize(items.push(kept));
      });
      return new List(items);
    }),
  ];
}

function column({ entries }: Dictionary, side: 0 | 1, meter: Meter): List {
  meter.work(entries.size);
  return new List(Array.from(entries.values(), (entry) => entry.items[side]!));
}

function sum(sequence: Sequence, meter: Meter): Numeric {
  let total: Numeric = 0;
  forEach(sequence, meter, (item) => {
    if (!isNumeric(item)) fail(`cannot sum ${describe(item)}: it is not a number`);
    total = add(total, item, meter);
  });
  return total;
}

function sorted(sequence: Sequence, meter: Meter): List {
  const order = (a: Value, b: Value) => {
    meter.step();
    return compare(a, b, meter);
  };
  return new List(itemsOf(sequence, meter).sort(order));
}

function reversedText({ value }: Text, meter: Meter): Text {
  meter.work(value.length);
  return new Text(Array.from(value).reverse().join(''));
}

function heapConstructor(kind: Heap['kind'], sign: 1 | -1): Overload[] {
  const type = makeType(kind, [ANY]);
  return [overload([], type, (_: [], { meter }) => new Heap(kind, (a, b) => sign * compare(a, b, meter)))];
}

function dequeEnd(end: 'front' | 'back'): Record<string, Overload[]> {
  const push = overload([DEQUE, ANY], UNIT, ([deque, value]: [Deque, Value], { meter }) => {
    meter.checkSize(deque.length + 1);
    deque.push(end, value);
    return NOTHING;
  });
  const pop = unary(DEQUE, ANY, (deque: Deque) => deque.pop(end) ?? fail('the queue is empty'));
  return { [`push_${end}`]: [push], [`pop_${end}`]: [pop] };
}

function print(args: Value[], host: Host): Value {
  host.print(`${joined(args, ' ', host.meter, (arg) => show(arg, host.meter))}\n`);
  return NOTHING;
}

export const FUNCTIONS: Record<string, Overload[]> = {
  print: [{ result: UNIT, apply: print }],
  assert: [unary(BOOL, UNIT, (holds: boolean) => (holds ? NOTHING : failAssertion('argument is true')))],
  assert_eq: assertion(true, 'equals'),
  assert_ne: assertion(false, 'does not equal'),

  abs: [unary(NUMBER, NUMBER, absolute)],
  int: [unary(ANY, INT, convertToInt)],
  float: [unary(ANY, FLOAT, (value, meter) => new Float(convertToFloat(value, meter)))],

  Some: [unary(ANY, optionOf, (value) => new Option(value))],
  is_some: [unary(OPTION, BOOL, (option: Option) => option.value !== undefined)],
  is_none: [unary(OPTION, BOOL, (option: Option) => option.value === undefined)],
  unwrap: [unary(OPTION, ANY, (option: Option) => option.value ?? fail('option was none'))],

  len: [unary(ANY_SEQUENCE, INT, lengthOf)],
  is_empty: [unary(ANY_SEQUENCE, BOOL, (sequence: Sequence, meter) => lengthOf(sequence, meter) === 0)],
  list: [unary(ANY_SEQUENCE, ANY_LIST, (sequence: Sequence, meter) => new List(itemsOf(sequence, meter)))],
  map: transform((_, answer) => answer),
  filter: transform((item, answer) => (truthOf(answer) ? item : undefined)),
  min: extreme('min', -1),
  max: extreme('max', 1),
  sum: [unary(ANY_SEQUENCE, NUMBER, sum)],
  sorted: [unary(ANY_SEQUENCE, ANY_LIST, sorted)],
  reversed: [
    unary(STRING, STRING, reversedText),
    unary(ANY_SEQUENCE, ANY_LIST, (items: Sequence, meter) => new List(itemsOf(items, meter).reverse())),
  ],
  keys: [unary(ANY_MAP, ANY_LIST, (map: Dictionary, meter) => column(map, 0, meter))],
  values: [unary(ANY_MAP, ANY_LIST, (map: Dictionary, meter) => column(map, 1, meter))],

  push: [ANY_LIST, ...HEAPS].map((type) =>
    overload([type, ANY], UNIT, ([target, value]: [List | Heap, Value], { meter }) => {
      meter.checkSize(target.items.length + 1);
      (target instanceof Heap ? target : target.items).push(value);
      return NOTHING;
    }),
  ),
  pop: [
    unary(ANY_LIST, ANY, (list: List) => list.items.pop() ?? NOTHING),
    ...HEAPS.map((type) => unary(type, ANY, (heap: Heap) => heap.pop() ?? fail('the heap is empty'))),
  ],
  MinHeap: heapConstructor('MinHeap', 1),
  MaxHeap: heapConstructor('MaxHeap', -1),
  Deque: [overload([], DEQUE, () => new Deque())],
  ...dequeEnd('front'),
  ...dequeEnd('back'),
};
