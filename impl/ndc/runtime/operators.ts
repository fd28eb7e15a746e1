// The operators, as overloads. The analyser reads their signatures and the evaluator runs their code.

import { checked, shiftLeft, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import {
  ANY,
  ANY_LIST,
  ANY_MAP,
  ANY_SEQUENCE,
  BOOL,
  FLOAT,
  INT,
  NUMBER,
  STRING,
  type Type,
} from '../types/type.js';
import { compare, equal, keyOf } from './compare.js';
import { show } from './format.js';
import { extend, insert } from './indexing.js';
import * as numbers from './numbers.js';
import { cursorOver } from './sequences.js';
import { Builtin, Dictionary, fail, Float, isInt, isWord, List, overload, Range, Text } from './values.js';
import type { Numeric, Overload, Sequence, Value } from './values.js';

/** An operator whose operands both have the type `operand`. */
function binary<Operand extends Value>(
  operand: Type,
  result: Type,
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

function shift(operator: string, move: (value: Int, count: Int, meter: Meter) => Int): Overload[] {
  const refuse = () => fail(`cannot apply ${operator} operator to operands`);
  return [binary<Int>(INT, INT, (a, b, meter) => (b < 0 || !isWord(b) ? refuse() : move(a, b, meter)))];
}

/** Changes `target` to hold the keys for which `keeps` holds, told which of the two maps have them. */
export function combine(keeps: (inTarget: boolean, inOther: boolean) => boolean) {
  return (target: Dictionary, other: Dictionary, meter: Meter): Dictionary => {
    // Only `&` drops keys that the other map lacks, so only it has to look at all of the target.
    const visited = [...(keeps(true, false) ? other : target).entries];
    meter.work(visited.length);
    for (const [key, entry] of visited) {
      if (keeps(target.entries.has(key), other.entries.has(key))) insert(target, entry, meter, key);
      else target.entries.delete(key);
    }
    return target;
  };
}

/** An operator on the bits of integers, on booleans and on the keys of maps, and its `op=`, which changes a map. */
function bitwise(operator: string, onBits: (a: bigint, b: bigint) => bigint): Record<string, Overload[]> {
  const holds = (a: boolean, b: boolean) => onBits(a ? 1n : 0n, b ? 1n : 0n) === 1n;
  const inPlace = combine(holds);
  return {
    [operator]: [
      binary<Dictionary>(ANY_MAP, ANY_MAP, (a, b, meter) => {
        meter.work(a.entries.size);
        return inPlace(new Dictionary(a.fallback, new Map(a.entries)), b, meter);
      }),
      binary<Int>(INT, INT, (a, b, meter) => checked(onBits(BigInt(a), BigInt(b)), meter)),
      binary(BOOL, BOOL, holds),
    ],
    [`${operator}=`]: [binary(ANY_MAP, ANY_MAP, inPlace)],
  };
}

function concatenate(a: string, b: string, meter: Meter): string {
  meter.checkSize(a.length + b.length);
  meter.work(b.length);
  return a + b;
}

export function contains(needle: Value, haystack: Sequence, meter: Meter): boolean {
  if (haystack instanceof Dictionary) return haystack.entries.has(keyOf(needle, meter));
  if (haystack instanceof Range) return isInt(needle) && needle >= haystack.next && needle < haystack.end;
  if (haystack instanceof Text) {
    meter.work(haystack.value.length);
    return needle instanceof Text && haystack.value.includes(needle.value);
  }
  const next = cursorOver(haystack, meter);
  for (let item = next(); item !== undefined; item = next()) {
    meter.step();
    if (equal(item, needle, meter)) return true;
  }
  return false;
}

const not = overload([BOOL], BOOL, ([value]: [boolean]) => !value);
const xor = bitwise('~', (a, b) => a ^ b);

const TABLE: Record<string, Overload[]> = {
  '!': [not],
  not: [not],
  '+': arithmetic(numbers.add, INT, FLOAT),
  '-': [
    ...arithmetic(numbers.subtract, INT, FLOAT),
    overload([NUMBER], NUMBER, ([value]: [Numeric]) => numbers.negate(value)),
  ],
  '-=': [
    binary(
      ANY_MAP,
      ANY_MAP,
      combine((_, inOther) => !inOther),
    ),
  ],
  '*': arithmetic(numbers.multiply, INT, FLOAT),
  '%': arithmetic(numbers.remainder, INT, FLOAT),
  '/': arithmetic(numbers.divide, FLOAT),
  '\\': arithmetic(numbers.floorDivide),
  '%%': arithmetic(numbers.modulo),
  '^': arithmetic(numbers.power),
  '<<': shift('<<', shiftLeft),
  '>>': shift('>>', (a, b, meter) => checked(BigInt(a) >> BigInt(b), meter)),
  ...bitwise('&', (a, b) => a & b),
  ...bitwise('|', (a, b) => a | b),
  ...xor,
  '~': [
    ...xor['~']!,
    overload([NUMBER], NUMBER, ([value]: [Numeric], { meter }) =>
      isInt(value) ? checked(~BigInt(value), meter) : new Float(NaN),
    ),
  ],
  '==': [binary(ANY, BOOL, equal)],
  '!=': [binary(ANY, BOOL, (a, b, meter) => !equal(a, b, meter))],
  '<': [binary(ANY, BOOL, (a, b, meter) => compare(a, b, meter) < 0)],
  '<=': [binary(ANY, BOOL, (a, b, meter) => compare(a, b, meter) <= 0)],
  '>': [binary(ANY, BOOL, (a, b, meter) => compare(a, b, meter) > 0)],
  '>=': [binary(ANY, BOOL, (a, b, meter) => compare(a, b, meter) >= 0)],
  '<=>': [binary(ANY, INT, compare)],
  '>=<': [binary(ANY, INT, (a, b, meter) => 0 - compare(a, b, meter))],
  in: [overload([ANY, ANY_SEQUENCE], BOOL, (args: [Value, Sequence], { meter }) => contains(...args, meter))],
  '<>': [binary(ANY, STRING, (a, b, meter) => new Text(concatenate(show(a, meter), show(b, meter), meter)))],
  '++': [
    binary<Text>(STRING, STRING, (a, b, meter) => new Text(concatenate(a.value, b.value, meter))),
    binary<List>(ANY_LIST, ANY_LIST, (a, b, meter) => {
      meter.allocate(a.items.length + b.items.length);
      return new List(a.items.concat(b.items));
    }),
  ],
  '++=': [
    binary<Text>(STRING, STRING, (a, b, meter) => {
      a.value = concatenate(a.value, b.value, meter);
      return a;
    }),
    binary<List>(ANY_LIST, ANY_LIST, extend),
  ],
};

/** Prefix and infix forms share a name. An `op=` is listed only with the forms that change their left side. */
export const OPERATORS = new Map(
  Object.entries(TABLE).map(([name, forms]) => [name, new Builtin(name, forms)]),
);

/** What `op=` on a variable runs. */
export function updateOperator(operator: string, isPlain?: boolean): Builtin {
  const [plain, inPlace] = [OPERATORS.get(operator)!, OPERATORS.get(`${operator}=`)];
  return inPlace
    ? new Builtin(isPlain ? operator : inPlace.name, [...inPlace.overloads, ...plain.overloads])
    : plain;
}
