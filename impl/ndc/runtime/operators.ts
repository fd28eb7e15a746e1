// The operators, as overloads. The analyser reads their signatures and the evaluator runs their code.

import { Unsupported } from '../../common/halts.js';
import { checked, shiftLeft, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { elementType, join } from '../types/lattice.js';
import { ANY, ANY_LIST, ANY_MAP, ANY_SEQUENCE, BOOL, FLOAT, INT, makeType } from '../types/type.js';
import { NUMBER, STRING, type Type } from '../types/type.js';
import { compare, equal, keyOf } from './compare.js';
import { show } from './format.js';
import * as numbers from './numbers.js';
import { overload } from './overload.js';
import { cursorOver, inRange, itemsOf } from './sequences.js';
import { Dictionary, isNumeric, List, Range, RuntimeFault, Text, Tuple } from './values.js';
import type { Numeric, Overload, Sequence, Value } from './values.js';

/** Two operands of one of the `closed` types give that type; any other numbers give `Number`. */
function arithmetic(operate: numbers.Arithmetic, ...closed: Type[]): Overload[] {
  return [...closed, NUMBER].map((type) =>
    overload([type, type], type, ([a, b]: [Numeric, Numeric], { meter }) => operate(a, b, meter)),
  );
}

function onAny(result: Type, operate: (a: Value, b: Value, meter: Meter) => Value): Overload[] {
  return [overload([ANY, ANY], result, ([a, b]: [Value, Value], { meter }) => operate(a, b, meter))];
}

function onInts(result: Type, operate: (a: Int, b: Int, meter: Meter) => Value): Overload {
  return overload([INT, INT], result, ([a, b]: [Int, Int], { meter }) => operate(a, b, meter));
}

function shiftCount(count: Int): Int {
  if (count < 0) throw new RuntimeFault(`cannot shift by a negative amount: ${count}`);
  return count;
}

function joinedMaps([a, b]: readonly Type[]): Type {
  return a!.name === 'Map' && b!.name === 'Map' ? join(a!, b!) : ANY_MAP;
}

/** An operator on the bits of integers, on booleans and on the keys of maps, and its `op=`, which changes a map. */
function bitwise(
  operator: string,
  onBits: (a: bigint, b: bigint) => bigint,
  holds: (a: boolean, b: boolean) => boolean,
): Record<string, Overload[]> {
  const combine = (target: Dictionary, other: Dictionary, meter: Meter) => {
    // Only `&` drops keys that the other map lacks, so only it has to look at all of the target.
    const visited = [...(holds(true, false) ? other : target).entries];
    meter.work(visited.length);
    for (const [key, entry] of visited) {
      if (holds(target.entries.has(key), other.entries.has(key))) target.entries.set(key, entry);
      else target.entries.delete(key);
    }
    meter.checkSize(target.entries.size);
    return target;
  };
  const onMaps = (inPlace: boolean) =>
    overload([ANY_MAP, ANY_MAP], joinedMaps, ([a, b]: [Dictionary, Dictionary], { meter }) => {
      if (!inPlace) meter.work(a.entries.size);
      return combine(inPlace ? a : new Dictionary(new Map(a.entries)), b, meter);
    });
  const plain = [
    onInts(INT, (a, b, meter) => checked(onBits(BigInt(a), BigInt(b)), meter)),
    overload([BOOL, BOOL], BOOL, ([a, b]: [boolean, boolean]) => holds(a, b)),
  ];
  return { [operator]: [...plain, onMaps(false)], [`${operator}=`]: [...plain, onMaps(true)] };
}

function concatenate(a: string, b: string, meter: Meter): string {
  meter.checkSize(a.length + b.length);
  meter.work(b.length);
  return a + b;
}

function joinedLists(args: readonly Type[]): Type {
  const [a, b] = args.map((arg) => elementType(arg) ?? ANY);
  return makeType('List', [join(a!, b!)]);
}

const joinTuples = overload(
  [ANY_SEQUENCE, ANY_SEQUENCE],
  ([a, b]) =>
    a!.name === 'Tuple' && b!.name === 'Tuple' ? makeType('Tuple', [...a!.args, ...b!.args]) : ANY_SEQUENCE,
  ([a, b]: [Sequence, Sequence], { meter }) => {
    if (a.kind !== 'Tuple' || b.kind !== 'Tuple') throw new Unsupported(`'++' on ${a.kind} and ${b.kind}`);
    meter.allocate(a.items.length + b.items.length);
    return new Tuple(a.items.concat(b.items));
  },
);

function contains(needle: Value, haystack: Value, meter: Meter): boolean {
  if (haystack instanceof Dictionary) return haystack.entries.has(keyOf(needle, meter));
  if (haystack instanceof Range) {
    const whole = isNumeric(needle) ? numbers.truncate(needle) : undefined;
    return whole !== undefined && equal(whole, needle, meter) && inRange(haystack, whole);
  }
  if (haystack instanceof Text && needle instanceof Text) {
    meter.work(haystack.value.length);
    return haystack.value.includes(needle.value);
  }
  const next = cursorOver(haystack, meter);
  for (let item = next(); item !== undefined; item = next()) {
    meter.step();
    if (equal(item, needle, meter)) return true;
  }
  return false;
}

const RANGE = makeType('Iterator', [INT]);
const not = overload([BOOL], BOOL, ([value]: [boolean]) => !value);

export const UNARY_OPERATORS: Record<string, Overload[]> = {
  '-': [overload([NUMBER], NUMBER, ([value]: [Numeric]) => numbers.negate(value))],
  '~': [overload([INT], INT, ([value]: [Int], { meter }) => checked(~BigInt(value), meter))],
  '!': [not],
  not: [not],
};

/** An `op=` that is not listed computes `op` and stores the result. */
export const BINARY_OPERATORS: Record<string, Overload[]> = {
  '+': arithmetic(numbers.add, INT, FLOAT),
  '-': arithmetic(numbers.subtract, INT, FLOAT),
  '*': arithmetic(numbers.multiply, INT, FLOAT),
  '%': arithmetic(numbers.remainder, INT, FLOAT),
  '/': arithmetic(numbers.divide, FLOAT),
  '\\': arithmetic(numbers.floorDivide),
  '%%': arithmetic(numbers.modulo),
  '^': arithmetic(numbers.power),
  '<<': [onInts(INT, (a, b, meter) => shiftLeft(a, shiftCount(b), meter))],
  '>>': [onInts(INT, (a, b, meter) => checked(BigInt(a) >> BigInt(shiftCount(b)), meter))],
  ...bitwise(
    '&',
    (a, b) => a & b,
    (a, b) => a && b,
  ),
  ...bitwise(
    '|',
    (a, b) => a | b,
    (a, b) => a || b,
  ),
  ...bitwise(
    '~',
    (a, b) => a ^ b,
    (a, b) => a !== b,
  ),
  '==': onAny(BOOL, equal),
  '!=': onAny(BOOL, (a, b, meter) => !equal(a, b, meter)),
  '<': onAny(BOOL, (a, b, meter) => compare(a, b, meter) < 0),
  '<=': onAny(BOOL, (a, b, meter) => compare(a, b, meter) <= 0),
  '>': onAny(BOOL, (a, b, meter) => compare(a, b, meter) > 0),
  '>=': onAny(BOOL, (a, b, meter) => compare(a, b, meter) >= 0),
  '<=>': onAny(INT, compare),
  '>=<': onAny(INT, (a, b, meter) => 0 - compare(a, b, meter)),
  in: onAny(BOOL, contains),
  '..': [onInts(RANGE, (from, to) => new Range(from, to, false))],
  '..=': [onInts(RANGE, (from, to) => new Range(from, to, true))],
  '<>': onAny(STRING, (a, b, meter) => new Text(concatenate(show(a, meter), show(b, meter), meter))),
  '++': [
    overload(
      [STRING, STRING],
      STRING,
      ([a, b]: [Text, Text], { meter }) => new Text(concatenate(a.value, b.value, meter)),
    ),
    overload([ANY_LIST, ANY_LIST], joinedLists, ([a, b]: [List, List], { meter }) => {
      meter.allocate(a.items.length + b.items.length);
      return new List(a.items.concat(b.items));
    }),
    joinTuples,
  ],
  '++=': [
    overload([STRING, STRING], STRING, ([a, b]: [Text, Text], { meter }) => {
      a.value = concatenate(a.value, b.value, meter);
      return a;
    }),
    overload([ANY_LIST, ANY_LIST], joinedLists, ([a, b]: [List, List], { meter }) => {
      meter.checkSize(a.items.length + b.items.length);
      for (const item of itemsOf(b, meter)) a.items.push(item);
      return a;
    }),
    joinTuples,
  ],
};
