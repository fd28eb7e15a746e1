// Functions of numbers, conversions to them, and chance.

import * as integers from '../../../common/integers.js';
import type { Int } from '../../../common/integers.js';
import { Unsupported } from '../../../common/halts.js';
import { parseInteger } from '../../syntax/lexer.js';
import { show } from '../format.js';
import {
  absolute,
  add,
  compareNumbers,
  divide,
  fromPolar,
  gcd,
  hypot,
  multiply,
  rounded,
  subtract,
  toFloat,
} from '../numbers.js';
import type { Arithmetic } from '../numbers.js';
import { describe } from '../sequences.js';
import { Complex, fail, Float, Heap, isInt, isNumeric, LARGEST_WORD, Rational, Text } from '../values.js';
import type { Host, List, Numeric, Sequence, Value } from '../values.js';
import { each, native, type Native } from './native.js';

const FLOAT_TEXT = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf|infinity)$/i;
const REAL_FUNCTIONS = [
  'sqrt',
  'cbrt',
  'exp',
  'log2',
  'log10',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
  'ln',
] as const;

const ON_COMPLEX: Record<string, (re: number, im: number) => Complex> = {
  exp: (re, im) => fromPolar(Math.exp(re), im),
  ln: (re, im) => new Complex(Math.log(hypot(re, im)), Math.atan2(im, re)),
  sin: (re, im) => new Complex(Math.sin(re) * Math.cosh(im), Math.cos(re) * Math.sinh(im)),
  cos: (re, im) => new Complex(Math.cos(re) * Math.cosh(im), -Math.sin(re) * Math.sinh(im)),
  sqrt(re, im) {
    if (im === 0) return re < 0 ? new Complex(0, Math.sqrt(-re)) : new Complex(Math.sqrt(re), im);
    if (re === 0)
      return new Complex(Math.sqrt(Math.abs(im) / 2), Math.sign(im) * Math.sqrt(Math.abs(im) / 2));
    return fromPolar(Math.sqrt(hypot(re, im)), Math.atan2(im, re) / 2);
  },
};

function elementary(name: (typeof REAL_FUNCTIONS)[number]): Native {
  return native(`${name}(Number) Number`, (_, x: Numeric) => {
    if (!(x instanceof Complex)) return new Float(Math[name === 'ln' ? 'log' : name](toFloat(x)));
    if (!ON_COMPLEX[name]) throw new Unsupported(`'${name}' of a complex number`);
    return ON_COMPLEX[name](x.re, x.im);
  });
}

function roundHalfAway(x: number): number {
  return Math.sign(x) * Math.round(Math.abs(x));
}

function signum({ meter }: Host, x: Numeric): Numeric {
  if (x instanceof Float)
    return new Float(Object.is(x.value, -0) ? -1 : x.value === 0 ? 1 : Math.sign(x.value));
  const sign = compareNumbers(x, 0, meter);
  if (x instanceof Complex) return sign === 0 ? x : divide(x, absolute(x), meter);
  return x instanceof Rational ? new Rational(sign, 1) : sign;
}

function factorial({ meter }: Host, n: Int): Int {
  if (n < 0) fail('cannot compute the factorial of a negative number');
  if (n > 3) integers.reserveBits(Number(n) * Math.log2(Number(n) / Math.E), meter);
  // By halves, so that the factors of each product are about the same size.
  const product = (from: number, to: number): Int => {
    const middle = Math.floor((from + to) / 2);
    return from >= to ? from : integers.multiply(product(from, middle), product(middle + 1, to), meter);
  };
  return product(1, Number(n));
}

function toInt({ meter }: Host, value: Value): Int {
  if (typeof value === 'boolean') return Number(value);
  if (value instanceof Text) {
    const digits = value.value.replace(/^[+-]/, '');
    if (digits === '') fail('cannot parse integer from empty string');
    if (!/^\d[\d_]*$/.test(digits)) fail('invalid digit found in string');
    const size = parseInteger(digits.replaceAll('_', ''), 10, meter);
    return value.value.startsWith('-') ? integers.negate(size) : size;
  }
  if (!isNumeric(value)) fail(`cannot convert ${describe(value)} to int`);
  const whole = rounded(value, Math.trunc);
  return isInt(whole)
    ? whole
    : fail(`cannot convert ${value instanceof Complex ? 'complex number ' : ''}${show(value, meter)} to int`);
}

function floatOf({ meter }: Host, value: Value): number {
  if (typeof value === 'boolean') return Number(value);
  if (isNumeric(value) && !(value instanceof Complex)) return toFloat(value);
  if (!(value instanceof Text)) fail(`cannot convert ${describe(value)} to float`);
  meter.work(value.value.length);
  if (value.value === '') fail('cannot parse float from empty string');
  return FLOAT_TEXT.test(value.value)
    ? Number(value.value.replace(/inf.*/i, 'Infinity'))
    : fail('invalid float literal');
}

function total(name: string, start: Int, operate: Arithmetic, verb: string, participle: string): Native {
  return native(`${name}(Sequence) Number`, (host, sequence: Sequence) => {
    if (sequence instanceof Text) fail(`string cannot be ${participle}`);
    if (sequence instanceof Heap) fail(`cannot ${verb} non-sequence`);
    let soFar: Numeric = start;
    for (const item of each(sequence, host)) {
      soFar = isNumeric(item) ? operate(soFar, item, host.meter) : fail(`cannot ${verb} ${describe(item)}`);
    }
    return soFar;
  });
}

/** `name()`, `name(upper)` and `name(lower, upper)`. */
function random(
  name: string,
  result: string,
  most: Int,
  draw: (host: Host, lower: Numeric, upper: Numeric) => Numeric,
): Native[] {
  return ['', 'Number', 'Number, Number'].map((parameters) =>
    native(`${name}(${parameters}) ${result}`, (host, ...ends: Numeric[]) => {
      const [lower, upper] = [ends.at(-2) ?? 0, ends.at(-1) ?? most];
      const drawn = draw(host, lower, upper);
      if (compareNumbers(lower, upper, host.meter) < 0) return drawn;
      fail(
        `Lower bound (${show(lower, host.meter)}) cannot be greater than upper bound (${show(upper, host.meter)}).`,
      );
    }),
  );
}

function shuffle(host: Host, items: Value[]): Value[] {
  host.meter.work(items.length);
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(host.random() * (i + 1));
    [items[i], items[j]] = [items[j]!, items[i]!];
  }
  return items;
}

export const MATH = [
  ...REAL_FUNCTIONS.map(elementary),
  native('atan2(Float, Float) Float', (_, y: Float, x: Float) => new Float(Math.atan2(y.value, x.value))),
  native('floor(Number) Number', (_, x: Numeric) => rounded(x, Math.floor)),
  native('ceil(Number) Number', (_, x: Numeric) => rounded(x, Math.ceil)),
  native('round(Number) Number', (_, x: Numeric) => rounded(x, roundHalfAway)),
  native('abs(Number) Number', (_, x: Numeric) => absolute(x)),
  native('abs_diff(Number, Number) Number', ({ meter }, a: Numeric, b: Numeric) =>
    absolute(subtract(a, b, meter)),
  ),
  native('signum(Number) Number', signum),
  native('numerator(Rational) Int', (_, x: Rational) => x.numerator),
  native('denominator(Rational) Int', (_, x: Rational) => x.denominator),
  native('real(Complex) Float', (_, z: Complex) => new Float(z.re)),
  native('imag(Complex) Float', (_, z: Complex) => new Float(z.im)),
  native('factorial(Int) Int', factorial),
  native('gcd(Int, Int) Int', ({ meter }, a: Int, b: Int) => gcd(a, b, meter)),
  native('lcm(Int, Int) Int', ({ meter }, a: Int, b: Int) =>
    absolute(integers.multiply(integers.floorDivide(a, gcd(a, b, meter) || 1), b, meter)),
  ),
  native('int(Any) Number', toInt),
  native('float(Any) Float', (host, value: Value) => new Float(floatOf(host, value))),
  total('sum', 0, add, 'sum', 'summed'),
  total('product', 1, multiply, 'multiply', 'multiplied'),

  ...random('randf', 'Float', 1, (host, lower, upper) => {
    const [from, to] = [floatOf(host, lower), floatOf(host, upper)];
    return new Float(from + host.random() * (to - from));
  }),
  ...random('randi', 'Int', LARGEST_WORD, (host, lower, upper) => {
    const [from, to] = [lower, upper].map((end) =>
      isInt(end) ? BigInt(end) : fail(`cannot convert ${describe(end)} to int`),
    );
    return integers.fromBig(from! + (((to! - from!) * BigInt(Math.floor(host.random() * 2 ** 53))) >> 53n));
  }),
  native('shuffle(List) Unit', (host, list: List) => void shuffle(host, list.items)),
  native('shuffled(all) List', shuffle),
];
