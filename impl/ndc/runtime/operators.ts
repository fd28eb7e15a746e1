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
import { cursorOver, inRange, itemsOf } from './sequences.js';
import { Dictionary, isNumeric, List, overload, Range, RuntimeFault, Text, Tuple } from './values.js';
import type { Numeric, Overload, Sequence, Value } from './values.js';

/** An operator whose operands both have the type `operand`. */
function binary<Operand extends Value>(
  operand: Type,
  result: Overload['result'],
  operate: (a: Operand, b: Operand, meter: Meter) => Value,
): Overload {
  return overload([operand, operand], result, ([a, b]: [Operand, Operand], { meter }) =>
    operate(a, b, meter),
  );
}

/** Two operands of one of the `closed` types give that type; any other numbers give `Number`. */
function arithmetic(operate: numbers.Arithmetic, ...closed: Type[]): Overload[] {
  return [...closed, NUMBER].map((type) => binary(type, type, operate));
}

function shiftCount(count: Int): Int {
  if (count < 0) throw new RuntimeFault(`cannot shift by a negative amount: ${count}`);
  return count;
}

function joinedMaps([a, b]: readonly Type[]): Type {
  return a!.name === 'Map' && b!.name === 'Map' ? join(a!, b!) : ANY_MAP;
}

/** An operator on the bits of integers, on booleans and on the keys of maps, and its `op=`, which changes a map. */
function bitwise(operator: string, onBits: (a: bigint, b: bigint) => bigint): Record<string, Overload[]> {
  const holds = (a: boolean, b: boolean) => onBits(a ? 1n : 0n, b ? 1n : 0n) === 1n;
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
  const combineCopy = (a: Dictionary, b: Dictionary, meter: Meter) => {
    meter.work(a.entries.size);
    return combine(new Dictionary(new Map(a.entries)), b, meter);
  };
  const plain = [
    binary<Int>(INT, INT, (a, b, meter) => checked(onBits(BigInt(a), BigInt(b)), meter)),
    binary(BOOL, BOOL, holds),
  ];
  return {
    [operator]: [...plain, binary(ANY_MAP, joinedMaps, combineCopy)],
    [`${operator}=`]: [...plain, binary(ANY_MAP, joinedMaps, combine)],
  };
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

function joinedTuples([a, b]: readonly Type[]): Type {
  return a!.name === 'Tuple' && b!.name === 'Tuple'
    ? makeType('Tuple', [...a!.args, ...b!.args])
    : ANY_SEQUENCE;
}

const joinTuples = binary<Sequence>(ANY_SEQUENCE, joinedTuples, (a, b, meter) => {
  if (a.kind !== 'Tuple' || b.kind !== 'Tuple') throw new Unsupported(`'++' on ${a.kind} and ${b.kind}`);
  meter.allocate(a.items.length + b.items.length);
  return new Tuple(a.items.concat(b.items));
});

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
  '<<': [binary<Int>(INT, INT, (a, b, meter) => shiftLeft(a, shiftCount(b), meter))],
  '>>': [binary<Int>(INT, INT, (a, b, meter) => checked(BigInt(a) >> BigInt(shiftCount(b)), meter))],
  ...bitwise('&', (a, b) => a & b),
  ...bitwise('|', (a, b) => a | b),
  ...bitwise('~', (a, b) => a ^ b),
  '==': [binary(ANY, BOOL, equal)],
  '!=': [binary(ANY, BOOL, (a, b, meter) => !equal(a, b, meter))],
  '<': [binary(ANY, BOOL, (a, b, meter) => compare(a, b, meter) < 0)],
  '<=': [binary(ANY, BOOL, (a, b, meter) => compare(a, b, meter) <= 0)],
  '>': [binary(ANY, BOOL, (a, b, meter) => compare(a, b, meter) > 0)],
  '>=': [binary(ANY, BOOL, (a, b, meter) => compare(a, b, meter) >= 0)],
  '<=>': [binary(ANY, INT, compare)],
  '>=<': [binary(ANY, INT, (a, b, meter) => 0 - compare(a, b, meter))],
  in: [binary(ANY, BOOL, contains)],
  '..': [binary<Int>(INT, RANGE, (from, to) => new Range(from, to, false))],
  '..=': [binary<Int>(INT, RANGE, (from, to) => new Range(from, to, true))],
  '<>': [binary(ANY, STRING, (a, b, meter) => new Text(concatenate(show(a, meter), show(b, meter), meter)))],
  '++': [
    binary<Text>(STRING, STRING, (a, b, meter) => new Text(concatenate(a.value, b.value, meter))),
    binary<List>(ANY_LIST, joinedLists, (a, b, meter) => {
      meter.allocate(a.items.length + b.items.length);
      return new List(a.items.concat(b.items));
    }),
    joinTuples,
  ],
  '++=': [
    binary<Text>(STRING, STRING, (a, b, meter) => {
      a.value = concatenate(a.value, b.value, meter);
      return a;
    }),
    binary<List>(ANY_LIST, joinedLists, (a, b, meter) => {
      meter.checkSize(a.items.length + b.items.length);
      for (const item of itemsOf(b, meter)) a.items.push(item);
      return a;
    }),
    joinTuples,
  ],
};
