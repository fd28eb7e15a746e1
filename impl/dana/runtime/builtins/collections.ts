import { add, floorDivide, type Int, negate, subtract } from '../../../common/integers.js';
import type { Meter } from '../../../common/limits.js';
import { fail } from '../errors.js';
import { fillDict } from '../methods/dict.js';
import {
  accepts,
  ANY,
  FUNCTION,
  INT,
  ITEMS,
  ITERABLE,
  KEYWORDS,
  LIST,
  many,
  native,
  optional,
  orNone,
} from '../native.js';
import { ITERABLES, itemsOf, removeAt, sizeOf } from '../sequences.js';
import { sort } from '../sorting.js';
import { DanaSet, Dict } from '../tables.js';
import { isTrue, Tag, Tuple, type Value } from '../values.js';

// builtins.range
export const RANGE = native(
  'range(start, stop, step)',
  [INT, orNone(INT), optional(INT)],
  ({ meter }, first, second, step = 1) => {
    const start = second === undefined ? 0 : first;
    const count = countRange(start, second ?? first, step, meter);
    meter.allocate(count);
    const list: Value[] = [];
    for (let value = start; list.length < count; value = add(value, step, meter)) list.push(value);
    return list;
  },
);

export function countRange(start: Int, stop: Int, step: Int, meter: Meter): number {
  if (step === 0) throw fail('ValueError', 'range() arg 3 must not be zero');
  return Math.max(0, Number(negate(floorDivide(subtract(start, stop, meter), step))));
}

export const COLLECTIONS = [
  RANGE,
  // builtins.len
  native('len(obj)', [ITERABLE], (_, collection) => sizeOf(collection)),
  // builtins.list, builtins.tuple, builtins.set, builtins.dict
  native('list(iterable)', [optional(ITEMS)], (_, items = []) => items.slice()),
  native('tuple(iterable)', [optional(ITEMS)], (_, items = []) => new Tuple(items.slice())),
  native('set(iterable)', [optional(ITEMS)], (_, items) => new DanaSet(items)),
  native('dict(/source, **entries)', [optional(ITERABLE), KEYWORDS], ({ meter }, source, entries) =>
    fillDict(new Dict(), source, entries, meter),
  ),
  // builtins.sorted
  native(
    'sorted(iterable, *, key, reverse)',
    [ITEMS, orNone(FUNCTION), optional(ANY)],
    (runtime, items, key, reverse = false) => sort('sorted', runtime, items, key, isTrue(reverse)),
  ),
  // builtins.reversed
  native('reversed(iterable)', [accepts(ITERABLES & ~Tag.set, itemsOf)], (_, items) => items.toReversed()),
  // builtins.enumerate
  native('enumerate(iterable, start)', [ITEMS, optional(INT)], ({ meter }, items, start = 0) =>
    build(items.length, meter, (index) => [add(start, index, meter), items[index]!]),
  ),
  // builtins.next
  native('iter(iterable)', [ITEMS], (_, items) => items.slice()),
  native('next(iterator, default)', [LIST, optional(ANY)], ({ meter }, items, fallback) => {
    if (items.length > 0) return removeAt(items, 0, meter);
    if (fallback !== undefined) return fallback;
    throw fail('StopIteration', '');
  }),
  // builtins.all, builtins.any
  native('all(iterable)', [ITEMS], (_, items) => items.every(isTrue)),
  native('any(iterable)', [ITEMS], (_, items) => items.some(isTrue)),
  // builtins.zip
  native('zip(*iterables, strict)', [many(ITEMS), optional(ANY)], ({ meter }, columns, strict = false) => {
    if (isTrue(strict) && columns.some((column) => column.length !== columns[0]!.length)) {
      throw fail('ValueError', 'zip() arguments differ in length');
    }
    return mapRows(columns, meter, (row) => new Tuple(row));
  }),
  // builtins.map-filter
  native(
    'map(function, iterable, *others)',
    [FUNCTION, ITEMS, many(ITEMS)],
    (runtime, apply, items, others) => {
      const columns = [items, ...others].map((column) => column.slice());
      return mapRows(columns, runtime.meter, (row) => apply.call(runtime, row));
    },
  ),
  native(
    'filter(function, iterable)',
    [{ ...orNone(FUNCTION), optional: false }, ITEMS],
    (runtime, test, items) => items.filter((item) => isTrue(test ? test.call(runtime, [item]) : item)),
  ),
];

/** Counts a step for each item, so that the host sees memory grow. */
function build(count: number, meter: Meter, makeItem: (index: number) => Value): Value[] {
  const list: Value[] = [];
  for (let index = 0; index < count; index++) {
    meter.step();
    list[index] = makeItem(index);
  }
  return list;
}

function mapRows(columns: (readonly Value[])[], meter: Meter, transform: (row: Value[]) => Value): Value[] {
  const count = columns.reduce((least, column) => Math.min(least, column.length), columns[0]?.length ?? 0);
  const [first, second] = columns;
  if (columns.length === 2)
    return build(count, meter, (index) => transform([first![index]!, second![index]!]));
  return build(count, meter, (index) => transform(columns.map((column) => column[index]!)));
}
