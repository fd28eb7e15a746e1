// Reading and writing elements and slices, and taking a sequence apart for a pattern.

import { add, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { keyOf } from './compare.js';
import { show } from './format.js';
import { admit } from './hints.js';
import { describe, itemsOf, lengthOf } from './sequences.js';
import {
  Deque,
  Dictionary,
  fail,
  isInt,
  isWord,
  kindOf,
  List,
  Range,
  Stream,
  Text,
  Tuple,
} from './values.js';
import type { Host, Value } from './values.js';

function position(index: Value, length: number): number {
  if (index instanceof Stream) fail('cannot use non-range iterator as index');
  if (!isInt(index)) fail('Invalid list index. List indices must be convertible to a signed 64-bit integer.');
  if (!isWord(index)) fail('index too large for i64');
  if (index >= length || index < -length) fail('index out of bounds');
  return Number(index) + (index < 0 ? length : 0);
}

/** The part that an index or a range picks. A range's ends are cut to the sequence once they are known to be in order. */
function bounds(index: Value, length: number, meter: Meter): [from: number, to: number] {
  if (!(index instanceof Range)) {
    const from = position(index, length);
    return [from, from + 1];
  }
  const forward = (end: Int) => (end < 0 ? add(end, length, meter) : end);
  const [from, to] = [forward(index.next), forward(index.last ?? index.end)];
  if (to < from) fail(`${from}..${to} out of bounds`);
  const cut = (end: Int) => Math.min(length, Math.max(0, Number(end)));
  return [cut(from), cut(cut(to) + Number(index.inclusive))];
}

function substring({ characters }: Text, from: number, to?: number): string {
  const part = characters.slice(from, to);
  return typeof part === 'string' ? part : part.join('');
}

function lookUp(map: Dictionary, index: Value, host: Host): Value {
  const { meter } = host;
  if (index instanceof Range) fail('cannot use range expression as index in map');
  const entry = map.entries.get(keyOf(index, meter));
  if (entry) return entry.items[1]!;
  const fallback = map.fallback ?? fail(`Key not found in map: ${show(index, meter)}`);
  const value = kindOf(fallback) === 'Function' ? host.call(fallback, []) : fallback;
  insert(map, new Tuple([index, value]), meter);
  return value;
}

export function readIndex(object: Value, index: Value, host: Host): Value {
  const { meter } = host;
  if (object instanceof Dictionary) return lookUp(object, index, host);
  if (!(
    object instanceof Text ||
    object instanceof List ||
    object instanceof Tuple ||
    object instanceof Deque
  )) {
    fail(`cannot index into ${describe(object)}`);
  }
  const [from, to] = bounds(index, lengthOf(object), meter);
  meter.work(to - from);
  if (object instanceof Text) return new Text(substring(object, from, to));
  const items =
    object instanceof Deque
      ? Array.from({ length: to - from }, (_, i) => object.at(from + i)!)
      : object.items.slice(from, to);
  if (!(index instanceof Range)) return items[0]!;
  return object instanceof Tuple ? new Tuple(items) : new List(items);
}

/** A key that is already there keeps its first form, as `1` does when `1.0` is stored. */
export function insert(
  map: Dictionary,
  entry: Tuple,
  meter: Meter,
  key = keyOf(entry.items[0]!, meter),
): void {
  const old = map.entries.get(key)?.items[0];
  const kept = old === undefined || old === entry.items[0] ? entry : new Tuple([old, entry.items[1]!]);
  map.entries.set(key, admit(map, kept, meter));
  meter.checkSize(map.entries.size);
}

export function extend(list: List, more: List, meter: Meter): List {
  meter.checkSize(list.items.length + more.items.length);
  for (const item of itemsOf(more, meter)) list.items.push(admit(list, item, meter));
  return list;
}

export function noOverload(name: string, args: readonly Value[]): never {
  fail(`no function called '${name}' found matches the arguments: (${args.map(describe).join(', ')})`);
}

export function writeIndex(object: Value, index: Value, value: Value, meter: Meter): void {
  if (object instanceof Dictionary) {
    if (index instanceof Range) fail('cannot use range expression as index');
    insert(object, new Tuple([index, value]), meter);
  } else if (object instanceof List && !(index instanceof Range)) {
    object.items[position(index, object.items.length)] = admit(object, value, meter);
  } else if (object instanceof List) {
    const [from, to] = bounds(index, object.items.length, meter);
    if (!(value instanceof List || value instanceof Tuple)) fail('cannot assign non-list to list slice');
    meter.allocate(object.items.length - (to - from) + value.items.length);
    const middle = value.items.map((item) => admit(object, item, meter));
    object.items = object.items.slice(0, from).concat(middle, object.items.slice(to));
  } else if (object instanceof Text && value instanceof Text) {
    const [from, to] = bounds(index, object.characters.length, meter);
    meter.allocate(object.characters.length - (to - from) + value.characters.length);
    object.value = substring(object, 0, from) + value.value + substring(object, to);
  } else {
    noOverload('[]=', [object, index, value]);
  }
}

export function unpack(value: Value, count: number, meter: Meter): readonly Value[] {
  if (value instanceof Tuple && value.items.length === count) return value.items;
  if (!(value instanceof List || value instanceof Tuple || value instanceof Text)) {
    fail('cannot unpack: expected a list, tuple, or string');
  }
  const length = lengthOf(value);
  if (length === count) return itemsOf(value, meter);
  if (value instanceof Text && length > count)
    fail(`cannot unpack a string into ${count} variables: string is too long`);
  fail(`cannot unpack a ${value.kind.toLowerCase()} of length ${length} into ${count} variables`);
}
