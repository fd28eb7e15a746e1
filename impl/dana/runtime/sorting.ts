import type { Meter } from '../../common/limits.js';
import { order } from './compare.js';
import { DanaError } from './errors.js';
import { invalidArguments } from './native.js';
import { toDouble } from './numbers.js';
import type { Runtime } from './runtime.js';
import { type Callable, Float, type Value } from './values.js';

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
    indexes.sort(comparatorOf(keys, runtime.meter));
  } catch (error) {
    throw blame(name, error);
  }
  return (reverse ? indexes.reverse() : indexes).map((index) => values[index]!);
}

/** Compares two indexes by their keys. */
function comparatorOf(keys: Value[], meter: Meter): (a: number, b: number) => number {
  if (!keys.every((key) => typeof key === 'number' || key instanceof Float)) {
    return (a, b) => order('<', keys[a]!, keys[b]!, meter);
  }
  const doubles = new Float64Array(keys.map(toDouble));
  return (a, b) => (doubles[a]! < doubles[b]! ? -1 : doubles[a]! > doubles[b]! ? 1 : 0);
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
