// Integers of any size. One that a double holds exactly is always a `number` (never -0), and any
// other always a `bigint`, so `===` compares them and small ones cost no allocation.

import type { Meter } from './limits.js';

export type Int = number | bigint;

const POWERS_OF_TWO = Array.from({ length: 64 }, (_, bits) => Number(1n << BigInt(bits)));
const BITS_PER_DIGIT = Math.log2(10);
const ORDINARY_BITS = 4096;
const ORDINARY = 1n << BigInt(ORDINARY_BITS);
const ORDINARY_NEGATIVE = -ORDINARY;

/** `BigInt(n)` and `Number(n)` leave compiled code, which takes far longer than passing through memory. */
const WORD = new BigInt64Array(1);
const HALVES = new Int32Array(WORD.buffer);
WORD[0] = 1n;
const [LOW, HIGH] = HALVES[0] === 1 ? [0, 1] : [1, 0];

/** Whether a whole number that was computed in a double is an `Int`. The bounds are written out for the engine. */
export function isExact(value: number): boolean {
  return value <= 0x1f_ffff_ffff_ffff && value >= -0x1f_ffff_ffff_ffff;
}

export function toBig(value: Int): bigint {
  if (typeof value === 'bigint') return value;
  HALVES[LOW] = value;
  HALVES[HIGH] = Math.floor(value / 2 ** 32);
  return WORD[0]!;
}

export function fromBig(value: bigint): Int {
  WORD[0] = value;
  const double = HALVES[HIGH]! * 2 ** 32 + (HALVES[LOW]! >>> 0);
  return isExact(double) && WORD[0] === value ? double : value;
}

/** The integer that a whole, finite double stands for. */
export function fromWhole(value: number): Int {
  return isExact(value) ? value + 0 : BigInt(value);
}

function bitLength(value: Int): number {
  const big = BigInt(value < 0 ? -value : value);
  if (big === 0n) return 0;
  const hex = big.toString(16);
  return hex.length * 4 - (Math.clz32(parseInt(hex[0]!, 16)) - 28);
}

function log2(value: Int): number {
  const direct = Math.log2(Math.abs(Number(value)));
  if (direct !== Infinity) return direct;
  const dropped = bitLength(value) - 64;
  return dropped + Math.log2(Math.abs(Number(BigInt(value) >> BigInt(dropped))));
}

/** Refuses, before it is computed, a result whose base-2 logarithm is this large. */
export function reserveBits(bits: number, meter: Meter): void {
  if (bits >= meter.limits.digits * BITS_PER_DIGIT) throw meter.exceeded('digits');
  meter.work(bits);
}

/** Holds a computed result to the digit limit. Measuring is slow, so one that is clearly small enough is let by. */
export function checked(value: bigint, meter: Meter): Int {
  const mostBits = Math.floor(meter.limits.digits * BITS_PER_DIGIT);
  if (value < ORDINARY && value > ORDINARY_NEGATIVE && mostBits > ORDINARY_BITS) return fromBig(value);
  meter.work(ORDINARY_BITS);
  if (mostBits === Infinity) return value;
  const excess = value >> BigInt(mostBits);
  if (excess === 0n || excess === -1n) return fromBig(value);
  if ((value < 0n ? -value : value) >= 10n ** BigInt(meter.limits.digits)) throw meter.exceeded('digits');
  return fromBig(value);
}

export function add(a: Int, b: Int, meter: Meter): Int {
  if (typeof a === 'number' && typeof b === 'number' && isExact(a + b)) return a + b;
  return checked(toBig(a) + toBig(b), meter);
}

export function subtract(a: Int, b: Int, meter: Meter): Int {
  if (typeof a === 'number' && typeof b === 'number' && isExact(a - b)) return a - b;
  return checked(toBig(a) - toBig(b), meter);
}

export function multiply(a: Int, b: Int, meter: Meter): Int {
  // Adding zero turns the -0 of `0 * -1` into 0.
  if (typeof a === 'number' && typeof b === 'number' && isExact(a * b)) return a * b + 0;
  return checked(toBig(a) * toBig(b), meter);
}

export function negate(a: Int): Int {
  return typeof a === 'number' ? 0 - a : -a;
}

/** The remainder with the divisor's sign. The divisor is not zero. */
export function floorModulo(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const rest = a % b;
    return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
  }
  const rest = toBig(a) % toBig(b);
  return fromBig(rest !== 0n && rest < 0n !== b < 0 ? rest + BigInt(b) : rest);
}

/** The divisor is not zero. */
export function floorDivide(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return Math.floor(a / b) + 0;
  const [dividend, divisor] = [toBig(a), toBig(b)];
  const quotient = dividend / divisor;
  return fromBig(a < 0 !== b < 0 && quotient * divisor !== dividend ? quotient - 1n : quotient);
}

/** The exponent is not negative. */
export function power(base: Int, exponent: Int, meter: Meter): Int {
  if (exponent === 0 || base === 1) return 1;
  if (base === 0) return 0;
  if (base === -1) return floorModulo(exponent, 2) === 0 ? 1 : -1;
  if (typeof base === 'number' && exponent <= 53) {
    let product = base;
    for (let count = 1; count < exponent; count++) product *= base;
    if (isExact(product)) return product;
  }
  reserveBits(log2(base) * Number(exponent) - 1, meter);
  return checked(BigInt(base) ** BigInt(exponent), meter);
}

/** The count is not negative. */
export function shiftLeft(value: Int, count: Int, meter: Meter): Int {
  if (value === 0) return 0;
  if (typeof count === 'number' && count < POWERS_OF_TWO.length)
    return multiply(value, fromWhole(POWERS_OF_TWO[count]!), meter);
  reserveBits(log2(value) + Number(count) - 1, meter);
  return checked(BigInt(value) << BigInt(count), meter);
}

/** The count is not negative. */
export function shiftRight(value: Int, count: Int): Int {
  if (typeof value !== 'number' || typeof count !== 'number') return fromBig(toBig(value) >> toBig(count));
  return Math.floor(value / POWERS_OF_TWO[Math.min(count, POWERS_OF_TWO.length - 1)]!);
}

/** The double nearest to the exact quotient, which may be infinite. The divisor is not zero. */
export function divideToFloat(a: Int, b: Int): number {
  if (typeof a === 'number' && typeof b === 'number') return a / b;
  const sign = a < 0 !== b < 0 ? -1 : 1;
  const [top, bottom] = [BigInt(a < 0 ? -a : a), BigInt(b < 0 ? -b : b)];
  // Keep at least two bits beyond a double's, and fold the remainder into the last, so that it rounds once.
  const exponent = Math.max(bitLength(top) - bitLength(bottom) - 55, -1076);
  const [dividend, divisor] =
    exponent < 0 ? [top << BigInt(-exponent), bottom] : [top, bottom << BigInt(exponent)];
  const quotient = (dividend / divisor) | (dividend % divisor === 0n ? 0n : 1n);
  const half = exponent >> 1;
  return sign * Number(quotient) * 2 ** half * 2 ** (exponent - half);
}
