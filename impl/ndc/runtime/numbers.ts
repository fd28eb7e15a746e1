// Arithmetic on the four kinds of number. Mixed operands meet at the later of Int, Rational, Float, Complex.

import { Unsupported } from '../../common/halts.js';
import * as integers from '../../common/integers.js';
import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { Complex, Float, isInt, Rational, RuntimeFault, type Numeric, type Real } from './values.js';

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

/** The denominator is not zero. */
function fraction(numerator: Int, denominator: Int, meter: Meter): Exact {
  // Each remainder has its divisor's sign, so dividing by the last makes the denominator positive.
  let [common, rest] = [denominator, integers.floorModulo(numerator, denominator)];
  while (rest !== 0) {
    if (typeof rest === 'bigint') meter.work(BIG_DIVISION_WORK);
    [common, rest] = [rest, integers.floorModulo(common, rest)];
  }
  const [top, bottom] = [integers.floorDivide(numerator, common), integers.floorDivide(denominator, common)];
  return bottom === 1 ? top : new Rational(top, bottom);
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

function notOnComplex(operator: string): () => never {
  return () => {
    throw new Unsupported(`'${operator}' on complex numbers`);
  };
}

function nonZero(divisor: Int): Int {
  if (divisor === 0) throw new RuntimeFault('division by zero');
  return divisor;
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

export const floorDivide = arithmetic(
  (a, b, meter) => {
    const [left, right] = overCommon(a, b, meter);
    return integers.floorDivide(left, nonZero(right));
  },
  (a, b) => Math.floor(a / b),
  notOnComplex('\\'),
);

/** Has the dividend's sign. */
export const remainder = arithmetic(
  onNumerators((a, b, meter) => {
    const rest = modulus(magnitude(a), b, meter);
    return a < 0 ? integers.negate(rest) : rest;
  }),
  (a, b) => a % b,
  notOnComplex('%'),
);

/** Is never negative. */
export const modulo = arithmetic(
  onNumerators(modulus),
  (a, b) => (a % b < 0 ? (a % b) + Math.abs(b) : a % b),
  notOnComplex('%%'),
);

export const power: Arithmetic = (base, exponent, meter) => {
  if (base instanceof Complex && typeof exponent === 'number') return complexPower(base, exponent);
  if (base instanceof Complex || exponent instanceof Complex) {
    throw new Unsupported("'^' on complex numbers, other than with an integer exponent");
  }
  if (base instanceof Float || !isInt(exponent)) {
    const [x, y] = [toFloat(base), toFloat(exponent)];
    // JavaScript alone says NaN where the base is 1, or -1 with an infinite exponent.
    return new Float(x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y);
  }
  const raised = (part: Int) => integers.power(part, magnitude(exponent), meter);
  const [numerator, denominator] = partsOf(base);
  const [top, bottom] = exponent < 0 ? [denominator, nonZero(numerator)] : [numerator, denominator];
  // Powers of coprime numbers are coprime, so the result is in lowest terms already.
  const signed = raised(bottom < 0 ? integers.negate(top) : top);
  return magnitude(bottom) === 1 || exponent === 0 ? signed : new Rational(signed, raised(magnitude(bottom)));
};

function complexPower(base: Complex, exponent: number): Complex {
  if (exponent < 0) return complexQuotient(new Complex(1, 0), complexPower(base, -exponent));
  if (exponent <= 1) return exponent === 1 ? base : new Complex(1, 0);
  const half = complexPower(complexProduct(base, base), Math.floor(exponent / 2));
  return exponent % 2 === 0 ? half : complexProduct(half, base);
}

export function negate(value: Numeric): Numeric {
  if (isInt(value)) return integers.negate(value);
  if (value instanceof Float) return new Float(-value.value);
  if (value instanceof Complex) return new Complex(-value.re, -value.im);
  return new Rational(integers.negate(value.numerator), value.denominator);
}

export function absolute(value: Numeric): Numeric {
  if (value instanceof Complex) return new Float(Math.hypot(value.re, value.im));
  if (value instanceof Float) return new Float(Math.abs(value.value));
  return partsOf(value)[0] < 0 ? negate(value) : value;
}

/** Rounds the real part toward zero. An infinity or NaN has no integer. */
export function truncate(value: Numeric): Int | undefined {
  if (isInt(value)) return value;
  if (value instanceof Rational) return integers.fromBig(BigInt(value.numerator) / BigInt(value.denominator));
  const real = value instanceof Complex ? value.re : value.value;
  return Number.isFinite(real) ? integers.fromWhole(Math.trunc(real)) : undefined;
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

function order(a: Int, b: Int): number {
  if (Number.isNaN(a) || Number.isNaN(b)) throw new Unsupported('comparing NaN');
  return a < b ? -1 : a > b ? 1 : 0;
}
