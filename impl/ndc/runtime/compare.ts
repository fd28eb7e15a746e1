// Equality, order and map keys.

import { fromWhole } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { joined } from './format.js';
import { compareNumbers } from './numbers.js';
import { deeper, describe, itemsOf } from './sequences.js';
import { Deque, Dictionary, fail, isNumeric, isWord, kindOf, List, Option, Text, Tuple } from './values.js';
import type { Key, Numeric, Value } from './values.js';

/** The parts of a value that is compared part by part. */
function partsOf(value: Value, meter: Meter): readonly Value[] | undefined {
  if (value instanceof List || value instanceof Tuple) return value.items;
  if (value instanceof Deque) return itemsOf(value, meter);
  if (value instanceof Option) return value.value === undefined ? [] : [value.value];
  return undefined;
}

export function equal(a: Value, b: Value, meter: Meter, depth = 0): boolean {
  if (typeof a !== 'object' && typeof b !== 'object') return a === b;
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b, meter) === 0;
  if (a === b || kindOf(a) !== kindOf(b)) return a === b;
  if (a instanceof Text && b instanceof Text) {
    meter.work(Math.min(a.value.length, b.value.length));
    return a.value === b.value;
  }
  const inner = deeper(depth, meter);
  if (a instanceof Dictionary && b instanceof Dictionary) {
    if (a.entries.size !== b.entries.size) return false;
    for (const [key, entry] of a.entries) {
      const other = b.entries.get(key);
      if (!other || !equal(entry.items[1]!, other.items[1]!, meter, inner)) return false;
    }
    meter.work(a.entries.size);
    return true;
  }
  const [left, right] = [partsOf(a, meter), partsOf(b, meter)];
  if (!left || !right || left.length !== right.length) return false;
  meter.work(left.length);
  return left.every((part, i) => equal(part, right[i]!, meter, inner));
}

/** -1, 0 or 1, or undefined if the two have no order. */
export function orderOf(a: Value, b: Value, meter: Meter, depth = 0): number | undefined {
  if (typeof a === 'number' && typeof b === 'number') return Math.sign(a - b);
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b, meter);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (a instanceof Text && b instanceof Text) return compareText(a.value, b.value, meter);
  if (!(a instanceof List && b instanceof List) && !(a instanceof Tuple && b instanceof Tuple))
    return undefined;
  const [left, right] = [a.items, b.items];
  const inner = deeper(depth, meter);
  for (let i = 0; i < left.length && i < right.length; i++) {
    meter.step();
    const order = orderOf(left[i]!, right[i]!, meter, inner);
    if (order !== 0) return order;
  }
  return Math.sign(left.length - right.length);
}

export function compare(a: Value, b: Value, meter: Meter): number {
  return orderOf(a, b, meter) ?? fail(`cannot compare ${describe(a)} and ${describe(b)}`);
}

/** By code point. The host's `<` goes by UTF-16 unit. */
export function compareText(a: string, b: string, meter: Meter): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  meter.work(i);
  return Math.sign((a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1));
}

/** Functions, iterators and heaps are keys by their identity. */
const identities = new WeakMap<object, string>();
let identityCount = 0;

function identityOf(value: object): Key {
  if (!identities.has(value)) identities.set(value, `@${identityCount++}`);
  return identities.get(value)!;
}

export function keyOf(value: Value, meter: Meter, depth = 0): Key {
  if (isNumeric(value)) return numberKey(value);
  if (typeof value === 'boolean') return String(value);
  if (value instanceof Text) {
    meter.work(value.value.length);
    return `"${value.value.length}"${value.value}`;
  }
  const parts = value instanceof Dictionary ? entriesInOrder(value) : partsOf(value, meter);
  if (!parts) return identityOf(value);
  const inner = deeper(depth, meter);
  const keyOfPart = (part: Value) => String(keyOf(part, meter, inner));
  return `${value.kind}(${joined(parts, ',', meter, keyOfPart)})`;
}

/** Equal maps give the same order, however each was filled. */
function entriesInOrder({ entries }: Dictionary): Value[] {
  return [...entries.keys()].sort().map((key) => entries.get(key)!);
}

function numberKey(value: Numeric): Key {
  if (typeof value === 'number') return value;
  if (typeof value === 'bigint') return `#${value.toString(16)}`;
  switch (value.kind) {
    case 'Float': {
      const whole = Number.isInteger(value.value) && fromWhole(value.value);
      return isWord(whole) ? numberKey(whole) : `~${value.value}`;
    }
    case 'Complex':
      return `${value.re}+${value.im}i`;
    case 'Rational':
      return `${numberKey(value.numerator)}/${numberKey(value.denominator)}`;
  }
}
