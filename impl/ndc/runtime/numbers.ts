// Arithmetic on the four kinds of number. Mixed operands meet at the later of Int, Rational, Float, Complex.

import * as integers from '../../common/integers.js';
import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { Complex, fail, Float, isInt, isWord, kindOf, Rational, type Numeric, type Real } from './values.js';

type Exact = Int | Rational;
export type Arithmetic = (a: Numeric, b: Numeric, meter: Meter) => Numeric;

/** Charged for dividing a big integer, so that a long run of such divisions can be stopped. */
const BIG_DIVISION_WORK = 256;

export function toFloat(value: Real): number {
  if (isInt(value)) return Number(value);
  return value instanceof Float ? value.value : integers.divideToFloat(value.numerator, value.denominator);
}

function toComplex(value: Numeric): Complex {
  return value instanceof Complex ? value : new Complex(toFloat(value), 0);
}

function partsOf(value: Exact): [numerator: Int, denominator: Int] {
  return isInt(value) ? [value, 1] : [value.numerator, value.denominator];
}

/** Never negative. */
export function gcd(a: Int, b: Int, meter: Meter): Int {
  while (b !== 0) {
    if (typeof b === 'bigint') meter.work(BIG_DIVISION_WORK);
    [a, b] = [b, integers.floorModulo(a, b)];
  }
  return magnitude(a);
}

/** The denominator is not zero. */
function fraction(numerator: Int, denominator: Int, meter: Meter): Rational {
  const size = gcd(numerator, denominator, meter);
  const common = denominator < 0 ? integers.negate(size) : size;
  return new Rational(integers.floorDivide(numerator, common), integers.floorDivide(denominator, common));
}

/** Both numerators over one denominator, and that denominator. */
function overCommon(a: Exact, b: Exact, meter: Meter): [Int, Int, Int] {
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return [integers.multiply(p, s, meter), integers.multiply(r, q, meter), integers.multiply(q, s, meter)];
}

/** Extends to fractions an operation such as `+`, which can be done on numerators over one denominator. */
function onNumerators(operate: (a: Int, b: Int, meter: Meter) => Int) {
  return (a: Exact, b: Exact, meter: Meter): Exact => {
    if (isInt(a) && isInt(b)) return operate(a, b, meter);
    const [left, right, denominator] = overCommon(a, b, meter);
    return fraction(operate(left, right, meter), denominator, meter);
  };
}

function arithmetic(
  exact: (a: Exact, b: Exact, meter: Meter) => Numeric,
  float: (a: number, b: number) => number,
  complex: (a: Complex, b: Complex) => Complex,
): Arithmetic {
  return (a, b, meter) => {
    if (a instanceof Complex || b instanceof Complex) return complex(toComplex(a), toComplex(b));
    if (a instanceof Float || b instanceof Float) return new Float(float(toFloat(a), toFloat(b)));
    return exact(a, b, meter);
  };
}

function nonZero(divisor: Int): Int {
  return divisor === 0 ? fail('division by zero') : divisor;
}

function partwise({ re, im }: Complex, change: (part: number) => number): Complex {
  return new Complex(change(re), change(im));
}

/** The host's own rounds more often than it must, so it is kept for what would overflow. */
export function hypot(x: number, y: number): number {
  const direct = Math.sqrt(x * x + y * y);
  return direct > 1e-150 && direct < 1e150 ? direct : Math.hypot(x, y);
}

export function fromPolar(size: number, angle: number): Complex {
  return new Complex(size * Math.cos(angle), size * Math.sin(angle));
}

function magnitude(value: Int): Int {
  return value < 0 ? integers.negate(value) : value;
}

function modulus(a: Int, b: Int, meter: Meter): Int {
  if (typeof a === 'bigint') meter.work(BIG_DIVISION_WORK);
  return integers.floorModulo(a, magnitude(nonZero(b)));
}

function complexProduct(a: Complex, b: Complex): Complex {
  return new Complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

function complexQuotient(a: Complex, b: Complex): Complex {
  const norm = b.re * b.re + b.im * b.im;
  return new Complex((a.re * b.re + a.im * b.im) / norm, (a.im * b.re - a.re * b.im) / norm);
}

export const add = arithmetic(
  onNumerators(integers.add),
  (a, b) => a + b,
  (a, b) => new Complex(a.re + b.re, a.im + b.im),
);

export const subtract = arithmetic(
  onNumerators(integers.subtract),
  (a, b) => a - b,
  (a, b) => new Complex(a.re - b.re, a.im - b.im),
);

export const multiply = arithmetic(
  (a, b, meter) => {
    if (isInt(a) && isInt(b)) return integers.multiply(a, b, meter);
    const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
    return fraction(integers.multiply(p, r, meter), integers.multiply(q, s, meter), meter);
  },
  (a, b) => a * b,
  complexProduct,
);

export const divide = arithmetic(
  (a, b, meter) => {
    const [left, right] = overCommon(a, b, meter);
    return right === 0 ? new Float(Number(left) / 0) : fraction(left, right, meter);
  },
  (a, b) => a / b,
  complexQuotient,
);

/** Rounds down, but on two integers of 64 bits it is the quotient that goes with `%%`. */
export const floorDivide: Arithmetic = (a, b, meter) => rounded(quotient(a, b, meter), Math.floor);

const quotient = arithmetic(
  (a, b, meter) => {
    const [left, right] = overCommon(a, b, meter);
    if (right === 0) return new Float(Number(left) / 0);
    if (right > 0 || !isWord(a) || !isWord(b)) return integers.floorDivide(left, right);
    return integers.negate(integers.floorDivide(left, magnitude(right)));
  },
  (a, b) => a / b,
  complexQuotient,
);

/** Has the dividend's sign. */
export const remainder = arithmetic(
  onNumerators((a, b, meter) => {
    const rest = modulus(magnitude(a), b, meter);
    return a < 0 ? integers.negate(rest) : rest;
  }),
  (a, b) => a % b,
  (a, b) => {
    const taken = complexProduct(b, partwise(complexQuotient(a, b), Math.trunc));
    return new Complex(a.re - taken.re, a.im - taken.im);
  },
);

/** Is never negative. */
export const modulo: Arithmetic = (a, b, meter) => {
  if (isInt(a) && isInt(b)) return modulus(a, b, meter);
  if (!(a instanceof Float && b instanceof Float))
    fail(`operator %% is not defined for ${kindOf(a)} and ${kindOf(b)}`);
  const rest = a.value % b.value;
  return new Float(rest < 0 ? rest + Math.abs(b.value) : rest);
};

export const power: Arithmetic = (base, exponent, meter) => {
  const whole = exponent instanceof Rational && exponent.denominator === 1 ? exponent.numerator : exponent;
  if (isInt(whole) && magnitude(whole) >= 2 ** 32) fail('exponent too large to compute');
  if (base instanceof Complex || whole instanceof Complex) return complexPower(toComplex(base), whole);
  if (base instanceof Float || !isInt(whole)) return new Float(floatPower(toFloat(base), toFloat(whole)));
  const raised = (part: Int) => integers.power(part, magnitude(whole), meter);
  if (isInt(base) && whole >= 0) return raised(base);
  const [numerator, denominator] = partsOf(base);
  const [top, bottom] = whole < 0 ? [denominator, nonZero(numerator)] : [numerator, denominator];
  // Powers of coprime numbers are coprime, so the result is in lowest terms already.
  return new Rational(raised(bottom < 0 ? integers.negate(top) : top), raised(magnitude(bottom)));
};

/** JavaScript alone says NaN where the base is 1, or -1 with an infinite exponent. */
function floatPower(x: number, y: number): number {
  return x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y;
}

function complexPower(base: Complex, exponent: Numeric): Complex {
  const { re, im } = toComplex(exponent);
  if (re === 0 && im === 0) return new Complex(1, 0);
  const [size, angle] = [hypot(base.re, base.im), Math.atan2(base.im, base.re)];
  if (!(exponent instanceof Complex)) return fromPolar(floatPower(size, re), angle * re);
  const product = complexProduct(exponent, new Complex(Math.log(size), angle));
  return product.re === -Infinity ? new Complex(0, 0) : fromPolar(Math.exp(product.re), product.im);
}

export function negate(value: Numeric): Numeric {
  if (isInt(value)) return integers.negate(value);
  if (value instanceof Float) return new Float(-value.value);
  if (value instanceof Complex) return new Complex(-value.re, -value.im);
  return new Rational(integers.negate(value.numerator), value.denominator);
}

export function absolute(value: Numeric): Numeric {
  if (value instanceof Complex) return new Float(hypot(value.re, value.im));
  if (value instanceof Float) return new Float(Math.abs(value.value));
  return partsOf(value)[0] < 0 ? negate(value) : value;
}

/** Rounds to an integer as `round` does to a float. What has no integer keeps its kind. */
export function rounded(value: Numeric, round: (float: number) => number): Numeric {
  if (isInt(value)) return value;
  if (value instanceof Complex) return partwise(value, round);
  if (value instanceof Float)
    return Number.isFinite(value.value) ? integers.fromWhole(round(value.value)) : value;
  const [top, bottom] = [BigInt(value.numerator), BigInt(value.denominator)];
  // A stand-in for the part after the point, on the same side of one half, rounds the same way.
  const twice = 2n * (top % bottom) * (top < 0 ? -1n : 1n);
  const part = twice === 0n ? 0 : 0.5 + order(twice, bottom) / 4;
  return integers.fromBig(top / bottom + BigInt(round(top < 0 ? -part : part)));
}

/** -1, 0 or 1. Complex numbers are ordered by their real and then their imaginary part. */
export function compareNumbers(a: Numeric, b: Numeric, meter: Meter): number {
  if (a instanceof Complex || b instanceof Complex) {
    const [x, y] = [toComplex(a), toComplex(b)];
    return order(x.re, y.re) || order(x.im, y.im);
  }
  // The host compares a bigint with a double exactly, so an integer is not converted.
  if (a instanceof Float || b instanceof Float || (isInt(a) && isInt(b))) {
    return order(isInt(a) ? a : toFloat(a), isInt(b) ? b : toFloat(b));
  }
  const [left, right] = overCommon(a, b, meter);
  return order(left, right);
}

/** NaN equals itself and is above all else. */
function order(a: Int, b: Int): number {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return a < b ? -1 : a > b ? 1 : 0;
}
