// The functions of the core.

import { negate, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { parseInteger } from '../syntax/lexer.js';
import { ANY, ANY_FUNCTION, ANY_LIST, ANY_MAP, ANY_SEQUENCE, BOOL, FLOAT, INT } from '../types/type.js';
import { makeType, NUMBER, STRING, UNIT } from '../types/type.js';
import { compare, equal } from './compare.js';
import { joined, show } from './format.js';
import { absolute, add, toFloat, truncate } from './numbers.js';
import { overload } from './overload.js';
import { describe, forEach, itemsOf, lengthOf } from './sequences.js';
import {
  AssertionFault,
  Complex,
  Deque,
  Float,
  Heap,
  isNumeric,
  List,
  NOTHING,
  Option,
  RuntimeFault,
  Text,
} from './values.js';
import type { Callable, Dictionary, Numeric, Overload, Sequence, Value } from './values.js';

const OPTION = makeType('Option', [ANY]);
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
    overload([ANY_SEQUENCE], ANY, ([sequence]: [Sequence], { meter }) => {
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

function column(side: 0 | 1): Overload[] {
  return [
    overload([ANY_MAP], ANY_LIST, ([{ entries }]: [Dictionary], { meter }) => {
      meter.work(entries.size);
      return new List(Array.from(entries.values(), (entry) => entry.items[side]!));
    }),
  ];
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
  const pop = overload([DEQUE], ANY, ([deque]: [Deque]) => deque.pop(end) ?? fail('the queue is empty'));
  return { [`push_${end}`]: [push], [`pop_${end}`]: [pop] };
}

export const FUNCTIONS: Record<string, Overload[]> = {
  print: [
    {
      result: UNIT,
      apply(args, host) {
        host.print(`${joined(args, ' ', host.meter, (arg) => show(arg, host.meter))}\n`);
        return NOTHING;
      },
    },
  ],
  assert: [
    overload([BOOL], UNIT, ([holds]: [boolean]) => (holds ? NOTHING : failAssertion('argument is true'))),
  ],
  assert_eq: assertion(true, 'equals'),
  assert_ne: assertion(false, 'does not equal'),

  abs: [overload([NUMBER], NUMBER, ([value]: [Numeric]) => absolute(value))],
  int: [overload([ANY], INT, ([value]: [Value], { meter }) => convertToInt(value, meter))],
  float: [overload([ANY], FLOAT, ([value]: [Value], { meter }) => new Float(convertToFloat(value, meter)))],

  Some: [
    overload(
      [ANY],
      (args) => makeType('Option', args),
      ([value]: [Value]) => new Option(value),
    ),
  ],
  is_some: [overload([OPTION], BOOL, ([option]: [Option]) => option.value !== undefined)],
  is_none: [overload([OPTION], BOOL, ([option]: [Option]) => option.value === undefined)],
  unwrap: [overload([OPTION], ANY, ([option]: [Option]) => option.value ?? fail('option was none'))],

  len: [overload([ANY_SEQUENCE], INT, ([sequence]: [Sequence], { meter }) => lengthOf(sequence, meter))],
  is_empty: [
    overload([ANY_SEQUENCE], BOOL, ([sequence]: [Sequence], { meter }) => lengthOf(sequence, meter) === 0),
  ],
  list: [
    overload(
      [ANY_SEQUENCE],
      ANY_LIST,
      ([sequence]: [Sequence], { meter }) => new List(itemsOf(sequence, meter)),
    ),
  ],
  map: transform((_, answer) => answer),
  filter: transform((item, answer) => (truthOf(answer) ? item : undefined)),
  min: extreme('min', -1),
  max: extreme('max', 1),
  sum: [
    overload([ANY_SEQUENCE], NUMBER, ([sequence]: [Sequence], { meter }) => {
      let total: Numeric = 0;
      forEach(sequence, meter, (item) => {
        total = isNumeric(item)
          ? add(total, item, meter)
          : fail(`cannot sum ${describe(item)}: it is not a number`);
      });
      return total;
    }),
  ],
  sorted: [
    overload([ANY_SEQUENCE], ANY_LIST, ([sequence]: [Sequence], { meter }) => {
      const order = (a: Value, b: Value) => {
        meter.step();
        return compare(a, b, meter);
      };
      return new List(itemsOf(sequence, meter).sort(order));
    }),
  ],
  reversed: [
    overload([STRING], STRING, ([text]: [Text], { meter }) => {
      meter.work(text.value.length);
      return new Text(Array.from(text.value).reverse().join(''));
    }),
    overload(
      [ANY_SEQUENCE],
      ANY_LIST,
      ([sequence]: [Sequence], { meter }) => new List(itemsOf(sequence, meter).reverse()),
    ),
  ],
  keys: column(0),
  values: column(1),

  push: [ANY_LIST, ...HEAPS].map((type) =>
    overload([type, ANY], UNIT, ([target, value]: [List | Heap, Value], { meter }) => {
      meter.checkSize(target.items.length + 1);
      (target instanceof Heap ? target : target.items).push(value);
      return NOTHING;
    }),
  ),
  pop: [
    overload([ANY_LIST], ANY, ([list]: [List]) => list.items.pop() ?? NOTHING),
    ...HEAPS.map((type) =>
      overload([type], ANY, ([heap]: [Heap]) => heap.pop() ?? fail('the heap is empty')),
    ),
  ],
  MinHeap: heapConstructor('MinHeap', 1),
  MaxHeap: heapConstructor('MaxHeap', -1),
  Deque: [overload([], DEQUE, () => new Deque())],
  ...dequeEnd('front'),
  ...dequeEnd('back'),
};
