// Reading and writing elements and slices, and taking a sequence apart for a pattern.

import { Unsupported } from '../../common/halts.js';
import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { keyOf } from './compare.js';
import { show } from './format.js';
import { describe, isSequence, itemsOf, lengthOf } from './sequences.js';
import { Deque, Dictionary, isInt, List, Range, RuntimeFault, Text, Tuple, type Value } from './values.js';

function position(index: Value, length: number): number {
  if (!isInt(index)) throw new RuntimeFault(`Invalid list index: expected Int, found ${describe(index)}`);
  if (index >= length || index < -length) throw new RuntimeFault('index out of bounds');
  return Number(index) + (index < 0 ? length : 0);
}

/** The part that an index or a range picks. A range's ends are cut to the sequence. */
function bounds(index: Value, length: number): [from: number, to: number] {
  if (!(index instanceof Range)) {
    const from = position(index, length);
    return [from, from + 1];
  }
  const forward = (end: Int) => Math.max(0, Number(end) + (end < 0 ? length : 0));
  const from = Math.min(length, forward(index.next));
  const to = Math.min(length, forward(index.last) + (index.inclusive ? 1 : 0));
  if (from > to) throw new RuntimeFault(`index out of bounds: the slice ${from}..${to} runs backwards`);
  return [from, to];
}

function substring({ characters }: Text, from: number, to?: number): string {
  const part = characters.slice(from, to);
  return typeof part === 'string' ? part : part.join('');
}

export function readIndex(object: Value, index: Value, meter: Meter): Value {
  if (object instanceof Dictionary) {
    const entry = object.entries.get(keyOf(index, meter));
    if (!entry) throw new RuntimeFault(`Key not found in map: ${show(index, meter, { inMessage: true })}`);
    return entry.items[1]!;
  }
  if (object instanceof Text) {
    const [from, to] = bounds(index, object.characters.length);
    meter.work(to - from);
    return new Text(substring(object, from, to));
  }
  if (object instanceof List || object instanceof Tuple) {
    if (!(index instanceof Range)) return object.items[position(index, object.items.length)]!;
    const items = object.items.slice(...bounds(index, object.items.length));
    meter.work(items.length);
    return object instanceof List ? new List(items) : new Tuple(items);
  }
  if (object instanceof Deque && !(index instanceof Range)) return object.at(position(index, object.length))!;
  if (isSequence(object)) throw new Unsupported(`this index into a value of type ${object.kind}`);
  throw new RuntimeFault(`Unable to index into ${describe(object)}`);
}

export function insert(map: Dictionary, entry: Tuple, meter: Meter): void {
  map.entries.set(keyOf(entry.items[0]!, meter), entry);
  meter.checkSize(map.entries.size);
}

export function writeIndex(object: Value, index: Value, value: Value, meter: Meter): void {
  if (object instanceof Dictionary) {
    insert(object, new Tuple([index, value]), meter);
  } else if (object instanceof List && !(index instanceof Range)) {
    object.items[position(index, object.items.length)] = value;
  } else if (object instanceof List && isSequence(value)) {
    const [from, to] = bounds(index, object.items.length);
    const middle = itemsOf(value, meter);
    meter.allocate(object.items.length - (to - from) + middle.length);
    object.items = object.items.slice(0, from).concat(middle, object.items.slice(to));
  } else if (object instanceof Text && value instanceof Text) {
    const [from, to] = bounds(index, object.characters.length);
    meter.allocate(object.characters.length - (to - from) + value.characters.length);
    object.value = substring(object, 0, from) + value.value + substring(object, to);
  } else if (object instanceof Deque) {
    throw new Unsupported('assigning to an element of a Deque');
  } else {
    throw new RuntimeFault(`cannot insert ${describe(value)} into ${describe(object)} at this index`);
  }
}

export function unpack(value: Value, count: number, meter: Meter): readonly Value[] {
  if (value instanceof Tuple && value.items.length === count) return value.items;
  if (!isSequence(value)) throw new RuntimeFault(`cannot unpack: ${describe(value)} is not iterable`);
  const length = lengthOf(value, meter);
  if (length === count) return itemsOf(value, meter);
  throw new RuntimeFault(
    `cannot unpack a ${value.kind.toLowerCase()} of length ${length} into ${count} variables`,
  );
}
