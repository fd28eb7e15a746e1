// Integers of any size. One that a double holds exactly is always a `number` (never -0), and any
// other always a `bigint`, so `===` compares them and small ones cost no allocation.

import type { Meter } from './limits.js';

export type Int = number | bigint;

const MOST = Number.MAX_SAFE_INTEGER;
const MOST_BIG = BigInt(MOST);
const BITS_PER_DIGIT = Math.log2(10);
const ORDINARY_BITS = 4096;
const ORDINARY = 1n << BigInt(ORDINARY_BITS);
const ORDINARY_NEGATIVE = -ORDINARY;

export function fromBig(value: bigint): Int {
  return value <= MOST_BIG && value >= -MOST_BIG ? Number(value) : value;
}

/** The integer that a whole, finite double stands for. */
export function fromWhole(value: number): Int {
  return Math.abs(value) <= MOST ? value + 0 : BigInt(value);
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
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MOST) return a + b;
  return checked(BigInt(a) + BigInt(b), meter);
}

export function subtract(a: Int, b: Int, meter: Meter): Int {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MOST) return a - b;
  return checked(BigInt(a) - BigInt(b), meter);
}

export function multiply(a: Int, b: Int, meter: Meter): Int {
  // Adding zero turns the -0 of `0 * -1` into 0.
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MOST) return a * b + 0;
  return checked(BigInt(a) * BigInt(b), meter);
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
  const rest = BigInt(a) % BigInt(b);
  return fromBig(rest !== 0n && rest < 0n !== b < 0 ? rest + BigInt(b) : rest);
}

/** The divisor is not zero. */
export function floorDivide(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return Math.floor(a / b) + 0;
  const [dividend, divisor] = [BigInt(a), BigInt(b)];
  const quotient = dividend / divisor;
  return fromBig(a < 0 !== b < 0 && quotient * divisor !== dividend ? quotient - 1n : quotient);
}

/** The exponent is not negative. */
export function power(base: Int, exponent: Int, meter: Meter): Int {
  if (exponent === 0 || base === 1) return 1;
  if (base === 0) return 0;
  if (base === -1) return floorModulo(exponent, 2) === 0 ? 1 : -1;
  reserveBits(log2(base) * Number(exponent) - 1, meter);
  return checked(BigInt(base) ** BigInt(exponent), meter);
}

/** The count is not negative. */
export function shiftLeft(value: Int, count: Int, meter: Meter): Int {
  if (value === 0) return 0;
  reserveBits(log2(value) + Number(count) - 1, meter);
  return checked(BigInt(value) << BigInt(count), meter);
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
