// A float's exact value, and its decimal digits. Callers deal with signs, infinities and NaN.

import { divideToFloat } from '../../common/integers.js';

/** No double has more decimals than this, so any further ones are zeros. */
export const MOST_DECIMALS = 1100;

export function asFraction(magnitude: number): [top: bigint, bottom: bigint] {
  let doublings = 0n;
  for (; !Number.isInteger(magnitude); doublings++) magnitude *= 2;
  return [BigInt(magnitude), 1n << doublings];
}

/** The nearest integer, and the even one of two that are as near. Neither number is negative. */
export function divideHalfEven(top: bigint, bottom: bigint): bigint {
  const quotient = top / bottom;
  const twiceRest = (top % bottom) * 2n;
  return twiceRest > bottom || (twiceRest === bottom && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The digits of `magnitude * 10 ** decimals`, rounded to a whole number. */
export function scaledDigits(magnitude: number, decimals: number): string {
  if (decimals > MOST_DECIMALS) {
    return scaledDigits(magnitude, MOST_DECIMALS) + '0'.repeat(magnitude && decimals - MOST_DECIMALS);
  }
  const [top, bottom] = asFraction(magnitude);
  const scale = 10n ** BigInt(Math.abs(decimals));
  return String(decimals < 0 ? divideHalfEven(top, bottom * scale) : divideHalfEven(top * scale, bottom));
}

export function toFixed(magnitude: number, decimals: number): string {
  // JavaScript's own is exact too, but rounds a tie up.
  const isTie = (magnitude * 2 ** (decimals + 1)) % 2 === 1;
  if (!isTie && magnitude < 1e21 && decimals <= 100) return magnitude.toFixed(decimals);
  const digits = scaledDigits(magnitude, decimals).padStart(decimals + 1, '0');
  return decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** Digits `d.ddd` times ten to the exponent. */
export interface Scientific {
  digits: string;
  exponent: number;
}

/** With `count` digits, or else the fewest that tell this double from all others. */
export function toScientific(magnitude: number, count?: number): Scientific {
  const [mantissa, power] = magnitude.toExponential(count && 100).split('e') as [string, string];
  const exponent = Number(power);
  if (count === undefined) return { digits: mantissa.replace('.', ''), exponent };
  const digits = scaledDigits(magnitude, count - 1 - exponent).padEnd(count, '0');
  return digits.length > count
    ? { digits: digits.slice(0, count), exponent: exponent + 1 }
    : { digits, exponent };
}

export function withExponent({ digits, exponent }: Scientific): string {
  const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

export function withoutExponent({ digits, exponent }: Scientific): string {
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${digits}`;
  const whole = digits.slice(0, exponent + 1).padEnd(exponent + 1, '0');
  return digits.length > whole.length ? `${whole}.${digits.slice(whole.length)}` : whole;
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

export function showFloat(value: number): string {
  if (isNegative(value)) return `-${showFloat(-value)}`;
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : 'nan';
  if (value >= 1e16 || (value < 1e-4 && value !== 0)) return withExponent(toScientific(value));
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** JavaScript's `**` is often wrong in the last digit, so the usual exponents are computed exactly. */
export function floatPower(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (exponent === 0.5 && base > 0) return Math.sqrt(base);
  const isModest = Math.abs(base) > 1e-15 && Math.abs(base) < 1e15 && exponent >= 1 && exponent <= 16;
  if (isModest && Number.isInteger(exponent)) return modestPower(base, exponent);
  const estimate = base ** exponent;
  const isOrdinary = Number.isFinite(estimate) && estimate !== 0 && exponent !== 0;
  if (!isOrdinary || !Number.isInteger(exponent) || Math.abs(exponent) > MOST_DECIMALS) return estimate;
  const [top, bottom] = asFraction(Math.abs(base)).map((part) => part ** BigInt(Math.abs(exponent)));
  return Math.sign(estimate) * (exponent > 0 ? divideToFloat(top!, bottom!) : divideToFloat(bottom!, top!));
}

/** Carries what each product loses to rounding (Dekker's method), and so works with about 100 bits. */
function modestPower(base: number, exponent: number): number {
  const [baseHigh, baseLow] = [upperHalf(base), base - upperHalf(base)];
  let [product, lost] = [base, 0];
  for (let count = 1; count < exponent; count++) {
    const [high, low, next] = [upperHalf(product), product - upperHalf(product), product * base];
    lost = lost * base + (high * baseHigh - next + high * baseLow + low * baseHigh + low * baseLow);
    product = next;
  }
  return product + lost;
}

function upperHalf(value: number): number {
  const scaled = value * (2 ** 27 + 1);
  return scaled - (scaled - value);
}
