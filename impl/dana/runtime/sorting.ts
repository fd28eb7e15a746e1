import { order } from './compare.js';
import { DanaError } from './errors.js';
import { invalidArguments } from './native.js';
import type { Runtime } from './runtime.js';
import { type Callable, doubleOf, Tuple, type Value } from './values.js';

/** Below this, making typed arrays takes longer than sorting. */
const FEW = 64;
const MOST_COLUMNS = 4;

/** A stable sort into a new list, on behalf of the function `name`. */
export function sort(
  name: string,
  runtime: Runtime,
  items: readonly Value[],
  key?: Callable,
  reverse = false,
) {
  const values = items.slice();
  const keys = key ? values.map((item) => key.call(runtime, [item])) : values;
  runtime.meter.work(values.length);
  if (!key && values.every((item) => typeof item === 'number')) {
    const ascending = new Float64Array(values).sort();
    if (reverse) ascending.reverse();
    for (let index = 0; index < values.length; index++) values[index] = ascending[index]!;
    return values;
  }
  if (!key && values.every((item) => typeof item === 'string'))
    return reverse ? values.sort().reverse() : values.sort();
  // Reversing before and after keeps equal items in their order.
  const indexes = values.map((_, index) => (reverse ? values.length - 1 - index : index));
  try {
    if (keys.length < FEW || !sortByColumns(indexes, keys))
      indexes.sort((a, b) => order('<', keys[a]!, keys[b]!, runtime.meter));
  } catch (error) {
    throw blame(name, error);
  }
  return (reverse ? indexes.reverse() : indexes).map((index) => values[index]!);
}

/**
 * Most keys are numbers or strings, or tuples of them. Those are sorted without calls from the engine's sort back
 * to ours, which are most of its cost. Says whether these keys were such.
 */
function sortByColumns(indexes: number[], keys: Value[]): boolean {
  const [first] = keys;
  const width = first instanceof Tuple ? first.items.length : 0;
  if (
    width > MOST_COLUMNS ||
    (width > 0 && !keys.every((key) => key instanceof Tuple && key.items.length === width))
  )
    return false;
  const columns = Array.from({ length: Math.max(width, 1) }, (_, at) =>
    ranksOf(width > 0 ? keys.map((key) => (key as Tuple).items[at]!) : keys),
  );
  if (!columns.every((column) => column !== undefined)) return false;
  // The last column goes first. Each rank carries the item's place so far, which keeps the sort stable.
  const { length } = indexes;
  for (const ranks of columns.reverse()) {
    const before = indexes.slice();
    const sorted = new Float64Array(length).map((_, place) => ranks[before[place]!]! * length + place).sort();
    for (let at = 0; at < length; at++)
      indexes[at] = before[sorted[at]! - Math.floor(sorted[at]! / length) * length]!;
  }
  return true;
}

/** Small whole numbers that are in the same order as the values. */
function ranksOf(values: Value[]): number[] | undefined {
  const most = 2 ** 52 / values.length;
  if (values.every((value): value is number => typeof value === 'number' && Math.abs(value) < most))
    return values;
  if (values.every((value) => typeof value === 'string')) return rank(values, [...new Set(values)].sort());
  const doubles = values.map(doubleOf);
  return doubles.includes(NaN) ? undefined : rank(doubles, new Float64Array(doubles).sort());
}

function rank<Key>(keys: Key[], ascending: Iterable<Key>): number[] {
  const ranks = new Map<Key, number>();
  for (const key of ascending) if (!ranks.has(key)) ranks.set(key, ranks.size);
  return keys.map((key) => ranks.get(key)!);
}

/** The first of the greatest (`max`) or least (`min`) items, of which there is at least one. */
export function extreme(
  name: 'max' | 'min',
  runtime: Runtime,
  items: readonly Value[],
  key?: Callable,
): Value {
  const values = key ? items.slice() : items;
  const keys = key ? values.map((item) => key.call(runtime, [item])) : values;
  const isMax = name === 'max';
  let best = 0;
  try {
    for (let index = 1; index < keys.length; index++) {
      const difference = order(isMax ? '>' : '<', keys[index]!, keys[best]!, runtime.meter);
      if (isMax ? difference > 0 : difference < 0) best = index;
    }
  } catch (error) {
    throw blame(name, error);
  }
  return values[best]!;
}

function blame(name: string, error: unknown): unknown {
  const isMismatch = error instanceof DanaError && error.kind.name === 'TypeError';
  return isMismatch ? invalidArguments(name, `expected comparable values; ${error.message}`) : error;
}
