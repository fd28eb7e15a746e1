// Indexing, slicing and iteration.

import type { Meter } from '../../common/limits.js';
import { cannot, fail, missingKey } from './errors.js';
import { characters, substring, textOf, toStr } from './strings.js';
import { Dict, Table } from './tables.js';
import { asInt, BoxedStr, isStr, Tag, tagOf, Tuple, typeName, type Value } from './values.js';

export const SEQUENCES = Tag.str | Tag.list | Tag.tuple;
export const ITERABLES = SEQUENCES | Tag.dict | Tag.set;

/** The three parts of `[lower:upper:step]`, each None if it is left out. */
export type Bounds = readonly [Value, Value, Value];

/** What a loop over the value would see. For a list it is the list itself, not a copy. */
export function itemsOf(value: Value, meter: Meter): readonly Value[] {
  meter.work(sizeOf(value));
  if (Array.isArray(value)) return value;
  if (value instanceof Tuple) return value.items;
  return isStr(value) ? characters(value) : (value as Table).keys();
}

export function sizeOf(value: Value): number {
  if (Array.isArray(value)) return value.length;
  if (typeof value === 'string') return value.length;
  if (value instanceof Tuple) return value.items.length;
  if (value instanceof Table) return value.size;
  if (value instanceof BoxedStr) return value.length;
  throw cannot(value, 'is not iterable');
}

/** The target at `star` takes a list of the items that the others leave. */
export function unpack(value: Value, count: number, meter: Meter, star?: number): readonly Value[] {
  if (star === undefined && value instanceof Tuple && value.items.length === count) return value.items;
  if (!(tagOf(value) & ITERABLES))
    throw fail('TypeError', `cannot unpack non-iterable ${typeName(value)} object`);
  const size = sizeOf(value);
  if (star !== undefined) {
    if (size < count - 1)
      throw fail('ValueError', `not enough values to unpack (expected at least ${count - 1}, got ${size})`);
    const items = itemsOf(value, meter);
    const taken = size - count + 1;
    return items.toSpliced(star, taken, items.slice(star, star + taken));
  }
  if (size > count) throw fail('ValueError', `too many values to unpack (expected ${count})`);
  if (size < count) throw fail('ValueError', `not enough values to unpack (expected ${count}, got ${size})`);
  return itemsOf(value, meter).slice();
}

export function append(list: Value[], item: Value, meter: Meter): void {
  // Unlike `push`, this stays inline however many kinds of array it has met.
  list[list.length] = item;
  meter.checkSize(list.length);
}

export function extend(list: Value[], items: readonly Value[], meter: Meter): Value[] {
  meter.checkSize(list.length + items.length);
  // The count is read first, as a list may be extended by itself.
  for (let index = 0, count = items.length; index < count; index++) list[list.length] = items[index]!;
  return list;
}

function position(sequence: Value, index: Value, access: string): number {
  const int = asInt(index);
  const length = sizeOf(sequence);
  if (int !== undefined && int < length && int >= -length) return Number(int) + (int < 0 ? length : 0);
  const name = isStr(sequence) ? 'string' : typeName(sequence);
  if (int !== undefined) throw fail('IndexError', `${name} ${access} out of range`);
  const wanted = isStr(sequence) ? `, not '${typeName(index)}'` : ` or slices, not ${typeName(index)}`;
  throw fail('TypeError', `${name} indices must be integers${wanted}`);
}

export function getItem(container: Value, index: Value): Value {
  if (container instanceof Dict) {
    const value = container.get(index);
    if (value === undefined) throw missingKey(index);
    return value;
  }
  if (!(tagOf(container) & SEQUENCES)) throw cannot(container, 'is not subscriptable');
  const at = position(container, index, 'index');
  if (isStr(container)) return substring(container, at, at + 1);
  return (container instanceof Tuple ? container.items : (container as Value[]))[at]!;
}

export function setItem(container: Value, index: Value, value: Value, meter: Meter): void {
  if (container instanceof Dict) meter.checkSize(container.set(index, value).size);
  else if (Array.isArray(container)) container[position(container, index, 'assignment index')] = value;
  else throw cannot(container, 'does not support item assignment');
}

export function deleteItem(container: Value, index: Value, meter: Meter): void {
  if (Array.isArray(container)) removeAt(container, position(container, index, 'assignment index'), meter);
  else if (!(container instanceof Dict)) throw cannot(container, "doesn't support item deletion");
  else if (container.remove(index) === undefined) throw missingKey(index);
}

export function removeAt(list: Value[], index: number, meter: Meter): Value {
  if (index === list.length - 1) return list.pop()!;
  meter.work(list.length - index);
  return index === 0 ? list.shift()! : list.splice(index, 1)[0]!;
}

/** Counts a negative index from the end, and brings it within `least` to `most`. */
export function clampIndex(index: number, length: number, least = 0, most = length): number {
  return Math.min(Math.max(index < 0 ? index + length : index, least), most);
}

function boundOf(bound: Value): number | undefined {
  const int = asInt(bound);
  if (int !== undefined)
    return Math.min(Math.max(Number(int), -Number.MAX_SAFE_INTEGER), Number.MAX_SAFE_INTEGER);
  if (bound === null) return undefined;
  throw fail('TypeError', 'slice indices must be integers or None or have an __index__ method');
}

/** The positions that a slice picks: `count` of them, from `start` by `step`. */
function resolve(bounds: Bounds, length: number): { start: number; step: number; count: number } {
  const step = boundOf(bounds[2]) ?? 1;
  if (step === 0) throw fail('ValueError', 'slice step cannot be zero');
  const least = step > 0 ? 0 : -1;
  const start = clampIndex(boundOf(bounds[0]) ?? -step * Infinity, length, least, length + least);
  const end = clampIndex(boundOf(bounds[1]) ?? step * Infinity, length, least, length + least);
  return { start, step, count: Math.max(0, Math.ceil((end - start) / step)) };
}

export function getSlice(sequence: Value, bounds: Bounds, meter: Meter): Value {
  if (!(tagOf(sequence) & SEQUENCES)) throw cannot(sequence, 'cannot be sliced');
  const { start, step, count } = resolve(bounds, sizeOf(sequence));
  meter.work(count);
  if (isStr(sequence)) {
    if (step === 1) return substring(sequence, start, start + count);
    let text = '';
    for (let i = 0, at = start; i < count; i++, at += step) text += textOf(substring(sequence, at, at + 1));
    return toStr(text);
  }
  const items = sequence instanceof Tuple ? sequence.items : (sequence as Value[]);
  const picked =
    step === 1
      ? items.slice(start, start + count)
      : Array.from({ length: count }, (_, i) => items[start + i * step]!);
  return sequence instanceof Tuple ? new Tuple(picked) : picked;
}

export function setSlice(list: Value, bounds: Bounds, value: Value, meter: Meter): void {
  if (!Array.isArray(list)) throw cannot(list, 'does not support item assignment');
  const { start, step, count } = resolve(bounds, list.length);
  const items = itemsOf(value, meter).slice();
  if (items.length === count) items.forEach((item, i) => (list[start + i * step] = item));
  else if (step === 1) {
    meter.work(list.length - start);
    const after = list.splice(start).slice(count);
    extend(extend(list, items, meter), after, meter);
  } else {
    throw fail(
      'ValueError',
      `attempt to assign sequence of size ${items.length} to extended slice of size ${count}`,
    );
  }
}

export function deleteSlice(list: Value, bounds: Bounds, meter: Meter): void {
  if (!Array.isArray(list)) throw cannot(list, "doesn't support item deletion");
  const { start, step, count } = resolve(bounds, list.length);
  const isPicked = (turn: number) => Number.isInteger(turn) && turn >= 0 && turn < count;
  meter.work(list.length);
  extend(
    list,
    list.splice(0).filter((_, at) => !isPicked((at - start) / step)),
    meter,
  );
}
