// The unary and binary operators on every type.

import { negate, subtract } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import type { BinaryOperator } from '../syntax/ast.js';
import { fail } from './errors.js';
import { ARITHMETIC, calculate } from './numbers.js';
import { percentFormat } from './percent-format.js';
import { extend, itemsOf, SEQUENCES, sizeOf } from './sequences.js';
import { concatenate, textOf, toStr } from './strings.js';
import { DanaSet, Dict, type SetOperator } from './tables.js';
import { asInt, Float, isStr, tagOf, Tuple, typeName, type Value } from './values.js';

export function applyUnary(operator: '-' | '+' | '~', value: Value, meter: Meter): Value {
  const int = asInt(value);
  if (int !== undefined)
    return operator === '-' ? negate(int) : operator === '+' ? int : subtract(-1, int, meter);
  if (value instanceof Float && operator !== '~') return operator === '-' ? new Float(-value.value) : value;
  throw fail('TypeError', `bad operand type for unary ${operator}: '${typeName(value)}'`);
}

/** `inPlace` is for `a += b` and its like, which change a list, dict or set rather than make a new one. */
export function applyBinary(
  operator: BinaryOperator,
  a: Value,
  b: Value,
  meter: Meter,
  inPlace = false,
): Value {
  const result =
    calculate(ARITHMETIC[operator], a, b, meter) ?? applyToCollections(operator, a, b, meter, inPlace);
  if (result !== undefined) return result;
  const written = inPlace ? `${operator}=` : operator === '**' ? '** or pow()' : operator;
  throw fail(
    'TypeError',
    `unsupported operand type(s) for ${written}: '${typeName(a)}' and '${typeName(b)}'`,
  );
}

function applyToCollections(operator: BinaryOperator, a: Value, b: Value, meter: Meter, inPlace: boolean) {
  if (operator === '+' && tagOf(a) & SEQUENCES) {
    return inPlace && Array.isArray(a) ? extend(a, itemsOf(b, meter), meter) : join(a, b, meter);
  }
  if (operator === '*' && tagOf(a) & SEQUENCES) {
    const repeated = repeat(a, b, meter);
    if (!inPlace || !Array.isArray(a)) return repeated;
    a.length = 0;
    return extend(a, repeated as Value[], meter);
  }
  if (operator === '*' && tagOf(b) & SEQUENCES) return repeat(b, a, meter);
  if (operator === '%' && isStr(a)) return toStr(percentFormat(textOf(a), b, meter));
  if (operator === '|' && a instanceof Dict && b instanceof Dict) {
    return (inPlace ? a : new Dict().merge(a, meter)).merge(b, meter);
  }
  if ('|&-^'.includes(operator) && a instanceof DanaSet && b instanceof DanaSet) {
    if (operator === '&' && !inPlace) return new DanaSet(a.sharedWith(b, meter));
    return (inPlace ? a : new DanaSet(itemsOf(a, meter))).combine(operator as SetOperator, b, meter);
  }
  return undefined;
}

function join(a: Value, b: Value, meter: Meter): Value {
  if (isStr(a) && isStr(b)) return concatenate(a, b, meter);
  if (tagOf(a) !== tagOf(b)) {
    throw fail('TypeError', `can only concatenate ${typeName(a)} (not "${typeName(b)}") to ${typeName(a)}`);
  }
  meter.checkSize(sizeOf(a) + sizeOf(b));
  const items = itemsOf(a, meter).concat(itemsOf(b, meter));
  return a instanceof Tuple ? new Tuple(items) : items;
}

function repeat(sequence: Value, times: Value, meter: Meter): Value {
  const int = asInt(times);
  if (int === undefined)
    throw fail('TypeError', `can't multiply sequence by non-int of type '${typeName(times)}'`);
  const count = sizeOf(sequence) === 0 ? 0 : Math.max(0, Number(int));
  const size = sizeOf(sequence) * count;
  meter.allocate(size);
  if (isStr(sequence)) return toStr(textOf(sequence).repeat(count));
  // Doubling lets the engine copy in bulk.
  let items = itemsOf(sequence, meter).slice(0, size);
  while (items.length < size)
    items = items.concat(items.length * 2 <= size ? items : items.slice(0, size - items.length));
  return sequence instanceof Tuple ? new Tuple(items) : items;
}
