// Copies between Dana's values and plain JavaScript ones, so that neither side can reach into the other.

import { fromBig } from '../../common/integers.js';
import { toStr } from './strings.js';
import { Struct } from './structs.js';
import { DanaSet, Dict } from './tables.js';
import { BoxedStr, Float, isStr, Tuple, type Value } from './values.js';

/** A whole number becomes an int, and an object or Map a dict. */
export function fromHost(value: unknown, copies = new Map<unknown, Value>()): Value {
  if (value === null || value === undefined) return null;
  if (typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? value + 0 : new Float(value);
  if (typeof value === 'bigint') return fromBig(value);
  if (typeof value === 'string') return toStr(value);
  if (copies.has(value)) return copies.get(value)!;
  if (Array.isArray(value)) {
    const list: Value[] = [];
    copies.set(value, list);
    for (const item of value) list.push(fromHost(item, copies));
    return list;
  }
  const toKey = (key: unknown): Value => {
    if (Array.isArray(key)) return new Tuple(key.map(toKey));
    if (typeof key === 'object' && key !== null) throw new TypeError('an object cannot be a key in Dana');
    return fromHost(key);
  };
  if (value instanceof Set) return new DanaSet(Array.from(value, toKey));
  if (!(value instanceof Map) && Object.prototype.toString.call(value) !== '[object Object]') {
    throw new TypeError(`Dana has no value for ${Object.prototype.toString.call(value)}: pass plain data`);
  }
  const dict = new Dict();
  copies.set(value, dict);
  for (const [key, item] of value instanceof Map ? value : Object.entries(value)) {
    dict.set(toKey(key), fromHost(item, copies));
  }
  return dict;
}

/** A struct or a dict with string keys becomes an object, and any other dict a Map. What is no data is undefined. */
export function toHost(value: Value, copies = new Map<Value, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Float) return value.value;
  if (value instanceof BoxedStr) return value.text;
  if (copies.has(value)) return copies.get(value);
  const copy = (item: Value) => toHost(item, copies);
  if (value instanceof DanaSet) return new Set(value.keys().map(copy));
  if (Array.isArray(value) || value instanceof Tuple) {
    const array: unknown[] = [];
    copies.set(value, array);
    for (const item of value instanceof Tuple ? value.items : value) array.push(copy(item));
    return array;
  }
  if (!(value instanceof Struct || value instanceof Dict)) return undefined;
  const result = value instanceof Struct || value.keys().every(isStr) ? {} : new Map<unknown, unknown>();
  copies.set(value, result);
  const add = (item: Value, key: Value) => {
    if (result instanceof Map) return result.set(copy(key), copy(item));
    // Plain assignment would let the key "__proto__" change the object's prototype.
    const property = { value: copy(item), enumerable: true, writable: true, configurable: true };
    return Object.defineProperty(result, copy(key) as string, property);
  };
  if (value instanceof Dict) value.forEach(add);
  else value.type.fields.forEach(({ name }, index) => add(value.values[index]!, name));
  return result;
}
