// Equality, order and membership.

import type { Meter } from '../../common/limits.js';
import type { Comparison } from '../syntax/ast.js';
import { fail, tooDeep } from './errors.js';
import { compareText, textOf } from './strings.js';
import { Struct } from './structs.js';
import { DanaSet, Dict } from './tables.js';
import { asReal, isStr, Tuple, typeName, type Value } from './values.js';

export const COMPARISONS: Record<Comparison, (a: Value, b: Value, meter: Meter) => boolean> = {
  '==': (a, b, meter) => equals(a, b, meter),
  '!=': (a, b, meter) => !equals(a, b, meter),
  '<': (a, b, meter) => order('<', a, b, meter) < 0,
  '<=': (a, b, meter) => order('<=', a, b, meter) <= 0,
  '>': (a, b, meter) => order('>', a, b, meter) > 0,
  '>=': (a, b, meter) => order('>=', a, b, meter) >= 0,
  in: (a, b, meter) => contains(b, a, meter),
  'not in': (a, b, meter) => !contains(b, a, meter),
  is: (a, b, meter) => (isStr(a) ? equals(a, b, meter) : a === b),
  'is not': (a, b, meter) => !COMPARISONS.is(a, b, meter),
};

export function equals(a: Value, b: Value, meter: Meter, depth = 0): boolean {
  if (a === null || (typeof a === 'number' && typeof b === 'number')) return a === b;
  if (isStr(a)) return isStr(b) && a.length === b.length && textOf(a) === textOf(b);
  const real = asReal(a);
  if (real !== undefined) return real == asReal(b); // `==` is exact between a bigint and a double
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && allSame(a, b, meter, depth);
  if (a instanceof Tuple) return b instanceof Tuple && allSame(a.items, b.items, meter, depth);
  if (a instanceof Struct)
    return b instanceof Struct && a.type === b.type && allSame(a.values, b.values, meter, depth);
  if (a instanceof DanaSet) return b instanceof DanaSet && order('==', a, b, meter) === 0;
  if (!(a instanceof Dict && b instanceof Dict) || a.size !== b.size) return false;
  const others = a.keys().map((key) => b.get(key));
  return !others.includes(undefined) && allSame(a.values(), others as Value[], meter, depth);
}

/** Inside a collection a value always counts as itself, even NaN. */
export function isSame(a: Value, b: Value, meter: Meter, depth = 0): boolean {
  return a === b || equals(a, b, meter, depth);
}

function allSame(a: readonly Value[], b: readonly Value[], meter: Meter, depth: number): boolean {
  return a.length === b.length && firstDifference(a, b, meter, depth) === a.length;
}

function firstDifference(a: readonly Value[], b: readonly Value[], meter: Meter, depth: number): number {
  if (depth >= meter.limits.callDepth) throw tooDeep('in comparison');
  const shared = Math.min(a.length, b.length);
  let index = 0;
  while (index < shared && isSame(a[index]!, b[index]!, meter, depth + 1)) index++;
  meter.work(index + 1);
  return index;
}

/** Negative, zero or positive as `a` is below, at or above `b`. NaN if it is none, as with NaN or two sets. */
export function order(operator: string, a: Value, b: Value, meter: Meter, depth = 0): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (a instanceof Tuple && b instanceof Tuple) return orderItems(operator, a.items, b.items, meter, depth);
  const left = asReal(a);
  const right = asReal(b);
  if (left !== undefined && right !== undefined)
    return left < right ? -1 : left > right ? 1 : left == right ? 0 : NaN;
  if (isStr(a) && isStr(b)) return compareText(a, b);
  if (Array.isArray(a) && Array.isArray(b)) return orderItems(operator, a, b, meter, depth);
  if (a instanceof DanaSet && b instanceof DanaSet) {
    meter.work(a.size + b.size);
    return a.isSubsetOf(b) || b.isSubsetOf(a) ? a.size - b.size : NaN;
  }
  throw fail(
    'TypeError',
    `'${operator}' not supported between instances of '${typeName(a)}' and '${typeName(b)}'`,
  );
}

function orderItems(operator: string, a: readonly Value[], b: readonly Value[], meter: Meter, depth: number) {
  // Sorting spends its time here, and the first items mostly decide.
  const first = a[0];
  if (typeof first === 'number' && typeof b[0] === 'number' && first !== b[0]) return first - b[0];
  const index = firstDifference(a, b, meter, depth);
  if (index === a.length || index === b.length) return a.length - b.length;
  return order(operator, a[index]!, b[index]!, meter, depth + 1);
}

export function indexOf(items: readonly Value[], wanted: Value, meter: Meter, start = 0, end = items.length) {
  let index = start;
  while (index < end && !isSame(items[index]!, wanted, meter)) index++;
  meter.work(index - start);
  return index < end ? index : -1;
}

function contains(container: Value, item: Value, meter: Meter): boolean {
  if (container instanceof Dict) return container.has(item);
  // Python lets a set be looked for in a set, where it is never found.
  if (container instanceof DanaSet) return !(item instanceof DanaSet) && container.has(item);
  if (Array.isArray(container)) return indexOf(container, item, meter) >= 0;
  if (container instanceof Tuple) return indexOf(container.items, item, meter) >= 0;
  if (!isStr(container)) throw fail('TypeError', `argument of type '${typeName(container)}' is not iterable`);
  if (!isStr(item))
    throw fail('TypeError', `'in <string>' requires string as left operand, not ${typeName(item)}`);
  meter.work(container.length);
  return textOf(container).includes(textOf(item));
}
