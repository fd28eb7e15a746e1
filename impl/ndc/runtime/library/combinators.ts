// Functions that arrange the elements of sequences in new ones.

import type { Int } from '../../../common/integers.js';
import { cursorOver, isSequence, itemsOf, lengthOf } from '../sequences.js';
import {
  fail,
  List,
  Stream,
  Text,
  Tuple,
  type Cursor,
  type Host,
  type Sequence,
  type Value,
} from '../values.js';
import { native, readable, type Fn, type Native } from './native.js';

/** Holds the rows to the size limit as they come, since there may be very many. */
function collect({ meter }: Host, rows: Iterable<Value[]>, Row: typeof List | typeof Tuple = List): List {
  const items: Value[] = [];
  let size = 0;
  for (const row of rows) {
    meter.work(row.length + 1);
    meter.checkSize((size += row.length || 1));
    items.push(new Row(row));
  }
  return new List(items);
}

function* tabulate(count: number, row: (position: number) => Value[]): Iterable<Value[]> {
  for (let i = 0; i < count; i++) yield row(i);
}

/** In the order of their positions. No more is drawn from the source than is needed. */
function* combinations({ meter }: Host, next: Cursor, size: number): Generator<Value[], undefined> {
  const pool: Value[] = [];
  const has = (position: number) => {
    for (let item; pool.length <= position && (item = next()) !== undefined; meter.step())
      meter.checkSize(pool.push(item));
    return position < pool.length;
  };
  if (!has(size - 1)) return;
  const chosen = Array.from({ length: size }, (_, i) => i);
  for (;;) {
    meter.work(size);
    yield chosen.map((position) => pool[position]!);
    const moved = chosen.findLastIndex((position, i) => has(position + size - i));
    if (moved < 0) return;
    for (let i = moved, position = chosen[moved]!; i < size; i++) chosen[i] = ++position;
  }
}

function* subsequences(host: Host, items: Value[], shortest: number, longest: number): Iterable<Value[]> {
  for (let size = shortest; size <= Math.min(longest, items.length); size++) {
    yield* combinations(host, cursorOver(new List(items), host.meter), size);
  }
}

function* permutations(items: Value[], size: number): Iterable<Value[]> {
  if (size === 0) yield [];
  if (size === 0 || size > items.length) return;
  for (const [i, item] of items.entries()) {
    for (const rest of permutations(size > 1 ? items.toSpliced(i, 1) : [], size - 1)) yield [item, ...rest];
  }
}

/** The last factor changes fastest. */
function product(factors: Value[][]): Iterable<Value[]> {
  const count = factors.reduce((soFar, { length }) => length && soFar * length, 1);
  return tabulate(count, (rest) =>
    factors
      .toReversed()
      .map((factor) => {
        const item = factor[rest % factor.length]!;
        rest = Math.floor(rest / factor.length);
        return item;
      })
      .reverse(),
  );
}

function* transposed(rows: Cursor[]): Iterable<Value[]> {
  for (;;) {
    const round = rows.map((next) => next());
    rows = rows.filter((_, i) => round[i] !== undefined);
    if (rows.length === 0) return;
    yield round.filter((item) => item !== undefined);
  }
}

function windows(items: Value[], size: number): Iterable<Value[]> {
  if (size === 0) fail('window size must be non-zero');
  return tabulate(items.length - size + 1, (i) => items.slice(i, i + size));
}

/** Of a string they are strings. */
function affixes(name: string, part: (items: Value[], position: number) => Value[]): Native {
  return native(`${name}(Sequence) List`, (host, from: Sequence) => {
    const items = itemsOf(readable(from, name), host.meter);
    const parts = collect(
      host,
      tabulate(items.length, (i) => part(items, i)),
    );
    if (!(from instanceof Text)) return parts;
    return parts.items.map((row) => (row as List).items.map((item) => (item as Text).value).join(''));
  });
}

function zip(host: Host, ...sources: Value[]): List {
  if (sources.length < 2) fail('zip must be called with 2 or more arguments');
  const columns = sources.map((from) =>
    from instanceof List || from instanceof Tuple ? from.items : fail('zip requires sequences'),
  );
  const length = columns.reduce((least, column) => Math.min(least, column.length), Infinity);
  return collect(
    host,
    tabulate(length, (i) => columns.map((column) => column[i]!)),
    Tuple,
  );
}

function limited(next: Cursor, count: Int): Cursor {
  let left = Number(count);
  return () => (left-- > 0 ? next() : undefined);
}

export const COMBINATORS = [
  native('repeat(Any) Iterator', (_, item: Value) => new Stream(() => item)),
  native(
    'repeat(Any, count) Iterator',
    (_, item: Value, count: Int) =>
      new Stream(
        limited(() => item, count),
        count,
      ),
  ),
  native(
    'take(Sequence, count) Iterator',
    ({ meter }, from: Sequence, count: Int) =>
      new Stream(limited(cursorOver(readable(from, 'take'), meter), count)),
  ),
  native('enumerate(Sequence) Iterator', ({ meter }, from: Sequence) => {
    const next = cursorOver(readable(from, 'enumerate'), meter);
    let position = 0;
    return new Stream(
      () => {
        const item = next();
        return item === undefined ? undefined : new Tuple([position++, item]);
      },
      from.kind === 'Iterator' ? from.length : lengthOf(from),
    );
  }),
  native('combinations(Sequence, count) Iterator', (host, from: Sequence, size: Int) => {
    const rows = combinations(host, cursorOver(readable(from, 'combinations'), host.meter), Number(size));
    return new Stream(() => {
      const row = rows.next().value;
      return row && new Tuple(row);
    });
  }),
  native('permutations(all, count) List', (host, items: Value[], size: Int) =>
    collect(host, permutations(items, Number(size)), Tuple),
  ),
  native('subsequences(all) List', (host, items: Value[]) =>
    collect(host, subsequences(host, items, 0, Infinity)),
  ),
  native('subsequences(all, count) List', (host, items: Value[], size: Int) =>
    collect(host, subsequences(host, items, Number(size), Number(size))),
  ),
  native('cartesian_product(List, List) List', (host, a: List, b: List) =>
    collect(host, product([a.items, b.items]), Tuple),
  ),
  native('multi_cartesian_product(all) List', (host, factors: Value[]) =>
    collect(
      host,
      product(
        factors.map((factor) =>
          isSequence(factor) ? itemsOf(factor, host.meter) : fail('elements of sequence must be iterable'),
        ),
      ),
    ),
  ),
  native('transposed(all) List', (host, rows: Value[]) =>
    collect(
      host,
      transposed(
        rows.map((row) =>
          isSequence(row)
            ? cursorOver(row, host.meter)
            : fail('elements of transposed sequence must be iterable'),
        ),
      ),
    ),
  ),
  native('windows(all, count) List', (host, items: Value[], size: Int) =>
    collect(host, windows(items, Number(size))),
  ),
  native('pairwise(all) List', (host, items: Value[]) => collect(host, windows(items, 2))),
  native('pairwise(all, fn) List', (_, items: Value[], combine: Fn) =>
    Array.from(windows(items, 2), (pair) => combine(...pair)),
  ),
  native('circular_tuple_windows(all) List', (host, items: Value[]) =>
    collect(host, windows([...items, ...items.slice(0, 1)], 2), Tuple),
  ),
  native('chunks(all, count) List', (host, items: Value[], count: Int) => {
    const size = Number(count) || fail('chunk size must be non-zero');
    return collect(
      host,
      tabulate(items.length / size, (i) => items.slice(i * size, (i + 1) * size)),
    );
  }),
  affixes('prefixes', (items, i) => items.slice(0, i + 1)),
  affixes('suffixes', (items, i) => items.slice(i)),
  native('zip(...) Pairs', zip),
];
