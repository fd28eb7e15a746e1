import { add, floorModulo, fromBig, type Int, negate } from '../../../common/integers.js';
import type { Meter } from '../../../common/limits.js';
import { fail } from '../errors.js';
import { divideHalfEven, isNegative, MOST_DECIMALS, scaledDigits, toFixed } from '../floats.js';
import {
  accepts,
  ANY,
  COUNT,
  FUNCTION,
  INT,
  invalidArguments,
  many,
  native,
  NUMBER,
  optional,
  orNone,
} from '../native.js';
import { floatToInt, toDouble } from '../numbers.js';
import { applyBinary } from '../operators.js';
import { ITERABLES, itemsOf } from '../sequences.js';
import { extreme } from '../sorting.js';
import { asInt, Float, isInt, isStr, Tag, tagOf, Tuple, typeName, type Value } from '../values.js';

export const NUMERIC = [
  // builtins.abs
  native('abs(x)', [NUMBER], (_, x) =>
    x instanceof Float ? new Float(Math.abs(x.value)) : x < 0 ? negate(x) : x,
  ),
  // builtins.round
  native('round(x|number, digits|ndigits)', [NUMBER, orNone(COUNT)], ({ meter }, x, digits) => {
    if (!(x instanceof Float)) return roundInt(x, digits ?? 0, meter);
    return digits === undefined ? floatToInt(roundHalfEven(x.value)) : new Float(roundFloat(x.value, digits));
  }),
  // builtins.sum
  native(
    'sum(iterable, start)',
    [accepts(ITERABLES & ~Tag.str, itemsOf), optional(ANY)],
    ({ meter }, items, start) => sum(items, start === undefined ? 0 : start, meter),
  ),
  // builtins.max, builtins.min
  ...(['max', 'min'] as const).map((name) =>
    native(
      `${name}(*values, key, default)`,
      [many(ANY), orNone(FUNCTION), optional(ANY)],
      (runtime, values, key, fallback) => {
        const isValid =
          values.length === 1 ? tagOf(values[0]!) & ITERABLES : values.length > 1 && fallback === undefined;
        if (!isValid) {
          const given = values.map(typeName).join(', ');
          throw invalidArguments(name, `expected one collection or several values, got (${given})`);
        }
        const items = values.length === 1 ? itemsOf(values[0]!, runtime.meter) : values;
        if (items.length > 0) return extreme(name, runtime, items, key);
        if (fallback === undefined) throw fail('ValueError', `${name}() iterable argument is empty`);
        return fallback;
      },
    ),
  ),
  // builtins.divmod
  native('divmod(a, b)', [NUMBER, NUMBER], ({ meter }, a, b) => {
    if ((a instanceof Float || b instanceof Float) && toDouble(b) === 0)
      throw fail('ZeroDivisionError', 'float divmod()');
    return new Tuple([applyBinary('//', a, b, meter), applyBinary('%', a, b, meter)]);
  }),
  // builtins.pow
  native('pow(base, exp, mod)', [NUMBER, NUMBER, orNone(INT)], ({ meter }, base, exponent, modulus) => {
    if (modulus === undefined) return applyBinary('**', base, exponent, meter);
    if (base instanceof Float || exponent instanceof Float) {
      throw invalidArguments('pow', 'expected three integers where there is a modulus');
    }
    if (modulus === 0) throw fail('ValueError', 'pow() 3rd argument cannot be 0');
    return floorModulo(
      fromBig(modularPower(BigInt(base), BigInt(exponent), BigInt(modulus), meter)),
      modulus,
    );
  }),
];

function roundHalfEven(value: number): number {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

function roundFloat(value: number, digits: number): number {
  if (!Number.isFinite(value) || digits > MOST_DECIMALS) return value;
  const scale = 10 ** digits;
  const scaled = value * scale;
  // Away from a tie, the product's own error cannot change which whole number is nearest.
  const isClear =
    digits >= 0 &&
    digits <= 15 &&
    Math.abs(scaled) < 2 ** 40 &&
    Math.abs(Math.round(scaled) - scaled) < 0.499;
  if (isClear) return Math.round(scaled) / scale;
  const magnitude = Math.abs(value);
  const decimals = Math.max(digits, -MOST_DECIMALS);
  const rounded = Number(
    decimals >= 0 ? toFixed(magnitude, decimals) : `${scaledDigits(magnitude, decimals)}e${-decimals}`,
  );
  if (rounded === Infinity) throw fail('OverflowError', 'rounded value too large to represent');
  return isNegative(value) ? -rounded : rounded;
}

function roundInt(value: Int, digits: number, meter: Meter): Int {
  if (digits >= 0) return value;
  if (-digits > meter.limits.digits) return 0;
  const unit = 10n ** BigInt(-digits);
  const rounded = divideHalfEven(BigInt(value < 0 ? -value : value), unit) * unit;
  return fromBig(value < 0 ? -rounded : rounded);
}

/** Floats are added with Neumaier's compensation, as in Python 3.12: the sum of 0.1, 0.2 and 0.3 is 0.6. */
function sum(items: readonly Value[], start: Value, meter: Meter): Value {
  const startsAsNumber = tagOf(start) & NUMBER.tags;
  const stray = startsAsNumber
    ? items.find((item) => !(tagOf(item) & NUMBER.tags))
    : isStr(start)
      ? start
      : undefined;
  if (stray !== undefined) throw invalidArguments('sum', `expected numbers, got ${typeName(stray)}`);
  let total = start;
  let index = 0;
  while (index < items.length && !(total instanceof Float)) {
    const item = items[index++]!;
    total = isInt(total) && isInt(item) ? add(total, item, meter) : applyBinary('+', total, item, meter);
  }
  if (!(total instanceof Float)) return total;
  let running = total.value;
  let lost = 0;
  for (; index < items.length; index++) {
    const item = items[index]!;
    const term = item instanceof Float ? item.value : toDouble(asInt(item)!);
    const next = running + term;
    if (item instanceof Float)
      lost += Math.abs(running) >= Math.abs(term) ? running - next + term : term - next + running;
    running = next;
  }
  return new Float(lost !== 0 && Number.isFinite(lost) ? running + lost : running);
}

function modularPower(base: bigint, exponent: bigint, modulus: bigint, meter: Meter): bigint {
  if (exponent < 0n)
    return modularPower(invert(base, modulus < 0n ? -modulus : modulus), -exponent, modulus, meter);
  const weight = modulus.toString(16).length;
  let result = 1n;
  base %= modulus;
  for (const bit of exponent.toString(2)) {
    meter.work(weight);
    result = (result * result * (bit === '1' ? base : 1n)) % modulus;
  }
  return result;
}

/** By the extended Euclidean algorithm. */
function invert(value: bigint, modulus: bigint): bigint {
  let [rest, nextRest] = [modulus, ((value % modulus) + modulus) % modulus];
  let [factor, nextFactor] = [0n, 1n];
  while (nextRest !== 0n) {
    const quotient = rest / nextRest;
    [rest, nextRest] = [nextRest, rest - quotient * nextRest];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  if (rest !== 1n) throw fail('ValueError', 'base is not invertible for the given modulus');
  return factor;
}
