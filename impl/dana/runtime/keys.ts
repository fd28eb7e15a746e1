// What makes two keys of a dict or set the same, and the hash that such keys share.

import { LimitExceeded } from '../../common/halts.js';
import { DEFAULT_LIMITS } from '../../common/limits.js';
import { fail, tooDeep } from './errors.js';
import { textOf } from './strings.js';
import { asReal, isStr, Tag, tagOf, Tuple, typeName, type Value } from './values.js';

const UNHASHABLE = Tag.list | Tag.dict | Tag.set | Tag.struct;
const BITS = new DataView(new ArrayBuffer(8));

export function hashOf(key: Value): number {
  if (typeof key === 'number' && (key | 0) === key) return mix(0, key);
  return key instanceof Tuple ? hashOfItems(key.items, 0, { parts: 0 }) : hashOfPart(key);
}

/** Tuples that share their parts can have far more of them than memory holds, so they are counted. */
function hashOfItems(items: readonly Value[], depth: number, seen: { parts: number }): number {
  if (depth > DEFAULT_LIMITS.callDepth) throw tooDeep('while hashing a tuple');
  if ((seen.parts += items.length) > DEFAULT_LIMITS.size)
    throw new LimitExceeded('size', 'a tuple is too large to be a key');
  let hash = items.length;
  for (let index = 0; index < items.length; index++) {
    const item = items[index]!;
    hash = mix(hash, item instanceof Tuple ? hashOfItems(item.items, depth + 1, seen) : hashOf(item));
  }
  return hash;
}

function hashOfPart(part: Value): number {
  if (isStr(part)) return hashOfText(textOf(part));
  const real = asReal(part);
  if (real !== undefined) return hashOfReal(real);
  if (tagOf(part) & UNHASHABLE) throw fail('TypeError', `unhashable type: '${typeName(part)}'`);
  return part === null ? 0 : identityOf(part as object);
}

function hashOfText(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

/** Equal numbers get one hash, whatever their types. */
function hashOfReal(real: number | bigint): number {
  const double = Number(real);
  if (double != real) return typeof real === 'bigint' ? hashOfText(real.toString(16)) : 0;
  if ((double | 0) === double) return mix(0, double);
  BITS.setFloat64(0, double);
  return mix(mix(0, BITS.getInt32(0)), BITS.getInt32(4));
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, mix(0, identityCount++));
  return identities.get(value)!;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1) + 0x7f4a7c15;
  return product ^ (product >>> 15);
}

export function isSameKey(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a === b;
  if (typeof a === 'string' && typeof b === 'string') return a === b;
  return a instanceof Tuple
    ? a === b || (b instanceof Tuple && areSameKeys(a.items, b.items))
    : isSamePart(a, b);
}

function areSameKeys(a: readonly Value[], b: readonly Value[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!isSameKey(a[index]!, b[index]!)) return false;
  return true;
}

function isSamePart(a: Value, b: Value): boolean {
  if (isStr(a)) return isStr(b) && textOf(a) === textOf(b);
  const real = asReal(a);
  return a === b || (real !== undefined && real == asReal(b));
}
