// The binary operators on numbers.

import * as integers from '../../common/integers.js';
import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import type { BinaryOperator } from '../syntax/ast.js';
import { fail } from './errors.js';
import { floatPower, isNegative } from './floats.js';
import { asInt, Float, type Value } from './values.js';

export interface Arithmetic {
  ints(a: Int, b: Int, meter: Meter): Value;
  /** Missing for an operator on bits. */
  floats?(a: number, b: number): number;
  /** Where two bools give a bool. */
  bools?(a: boolean, b: boolean): boolean;
}

export const ARITHMETIC: Record<BinaryOperator, Arithmetic> = {
  '+': { ints: integers.add, floats: (a, b) => a + b },
  '-': { ints: integers.subtract, floats: (a, b) => a - b },
  '*': { ints: integers.multiply, floats: (a, b) => a * b },
  '/': { ints: divideInts, floats: (a, b) => a / divisor(b, 'float division by zero') },
  '//': {
    ints: (a, b, meter) =>
      integers.floorDivide(weigh(a, meter), divisor(b, 'integer division or modulo by zero')),
    floats: (a, b) => floorDivideFloats(a, divisor(b, 'float floor division by zero')),
  },
  '%': {
    ints: (a, b, meter) => integers.floorModulo(weigh(a, meter), divisor(b, 'integer modulo by zero')),
    floats: (a, b) => floatModulo(a, divisor(b, 'float modulo')),
  },
  '**': {
    ints: (a, b, meter) => (b < 0 ? new Float(raise(toDouble(a), toDouble(b))) : integers.power(a, b, meter)),
    floats: raise,
  },
  '&': { ints: (a, b) => onBits(a, b, (x, y) => x & y), bools: (a, b) => a && b },
  '|': { ints: (a, b) => onBits(a, b, (x, y) => x | y), bools: (a, b) => a || b },
  '^': { ints: (a, b) => onBits(a, b, (x, y) => x ^ y), bools: (a, b) => a !== b },
  '<<': { ints: (a, b, meter) => integers.shiftLeft(a, shiftCount(b), meter) },
  '>>': { ints: (a, b) => integers.shiftRight(a, shiftCount(b)) },
};

/** Undefined unless both are numbers that the operator takes. */
export function calculate(arithmetic: Arithmetic, a: Value, b: Value, meter: Meter): Value | undefined {
  if (typeof a === 'boolean' && typeof b === 'boolean' && arithmetic.bools) return arithmetic.bools(a, b);
  const left = a instanceof Float ? a : asInt(a);
  const right = b instanceof Float ? b : asInt(b);
  if (left === undefined || right === undefined) return undefined;
  if (typeof left !== 'object' && typeof right !== 'object') return arithmetic.ints(left, right, meter);
  return arithmetic.floats && new Float(arithmetic.floats(toDouble(left), toDouble(right)));
}

export function toDouble(value: Int | Float): number {
  if (typeof value !== 'bigint') return typeof value === 'number' ? value : value.value;
  const double = Number(value);
  if (!Number.isFinite(double)) throw fail('OverflowError', 'int too large to convert to float');
  return double;
}

/** The whole part. */
export function floatToInt(value: number): Int {
  if (Number.isNaN(value)) throw fail('ValueError', 'cannot convert float NaN to integer');
  if (!Number.isFinite(value)) throw fail('OverflowError', 'cannot convert float infinity to integer');
  return integers.fromWhole(Math.trunc(value));
}

function divisor<Divisor extends Int>(value: Divisor, complaint: string): Divisor {
  if (value === 0) throw fail('ZeroDivisionError', complaint);
  return value;
}

/** Dividing a big integer is slow enough that the host should get to look in. */
function weigh(value: Int, meter: Meter): Int {
  return typeof value === 'bigint' ? integers.checked(value, meter) : value;
}

function divideInts(a: Int, b: Int): Float {
  const quotient = integers.divideToFloat(a, divisor(b, 'division by zero'));
  if (!Number.isFinite(quotient))
    throw fail('OverflowError', 'integer division result too large for a float');
  return new Float(quotient);
}

function floatModulo(a: number, b: number): number {
  const rest = a % b;
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 !== b < 0 ? rest + b : rest;
}

/** Works from the exact remainder, which is why `1 // 0.1` is 9.0. */
function floorDivideFloats(a: number, b: number): number {
  const rest = a % b;
  const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  if (quotient === 0) return isNegative(a / b) ? -0 : 0;
  const floor = Math.floor(quotient);
  return quotient - floor > 0.5 ? floor + 1 : floor;
}

function raise(base: number, exponent: number): number {
  const areFinite = Number.isFinite(base) && Number.isFinite(exponent);
  if (areFinite && base === 0 && exponent < 0) {
    throw fail('ZeroDivisionError', '0.0 cannot be raised to a negative power');
  }
  if (areFinite && base < 0 && !Number.isInteger(exponent)) {
    throw fail('ValueError', 'a negative number cannot be raised to a fractional power');
  }
  const result = floatPower(base, exponent);
  if (areFinite && !Number.isFinite(result))
    throw fail('OverflowError', "(34, 'Numerical result out of range')");
  return result;
}

/** JavaScript's operators take 32 bits of a number at a time. They work on two bigints too. */
function onBits(a: Int, b: Int, operate: (a: number, b: number) => number): Int {
  if (typeof a !== 'number' || typeof b !== 'number')
    return integers.fromBig(operate(integers.toBig(a) as never, integers.toBig(b) as never) as never);
  const high = operate(Math.floor(a / 2 ** 32), Math.floor(b / 2 ** 32));
  return integers.fromWhole(high * 2 ** 32 + (operate(a, b) >>> 0));
}

function shiftCount(count: Int): Int {
  if (count < 0) throw fail('ValueError', 'negative shift count');
  return count;
}
