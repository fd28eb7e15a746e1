// Functions that go through a sequence to test, pick, fold or sort its elements.

import type { Meter } from '../../../common/limits.js';
import { compare, equal, orderOf } from '../compare.js';
import { admit } from '../hints.js';
import { compareNumbers } from '../numbers.js';
import { describe, isSequence, itemsOf } from '../sequences.js';
import { fail, Heap, isNumeric, List, type Host, type Sequence, type Value } from '../values.js';
import { each, native, type Fn, type Native } from './native.js';

type Items = Iterable<Value>;
type Order = (a: Value, b: Value) => number;

function verdict(answer: Value): boolean {
  return typeof answer === 'boolean' ? answer : fail('return value of predicate must be a boolean');
}

/** The first element that passes, with its position. */
function search(
  items: Items,
  passes: (item: Value) => boolean,
): { item: Value; position: number } | undefined {
  let position = 0;
  for (const item of items) {
    if (passes(item)) return { item, position };
    position++;
  }
  return undefined;
}

/** `any`, `all` or `none`: whether some element gives the answer `sought`, or with `absent` whether none does. */
function quantifier(signature: string, sought: boolean, absent: boolean): Native {
  const isSought = (answer: Value) =>
    typeof answer === 'boolean'
      ? answer === sought
      : fail(`invalid return type, predicate returned ${describe(answer)}`);
  return native(
    signature,
    (_, items: Items, test: Fn) => !search(items, (item) => isSought(test(item))) === absent,
  );
}

function gather({ meter }: Host, items: Items, expand: (item: Value) => Items): Value[] {
  const gathered: Value[] = [];
  for (const item of items) for (const part of expand(item)) meter.checkSize(gathered.push(part));
  return gathered;
}

function fold(items: Items, start: Value | undefined, step: Fn): Value | undefined {
  let soFar = start;
  for (const item of items) soFar = soFar === undefined ? item : step(soFar, item);
  return soFar;
}

function natural(meter: Meter): Order {
  return (a, b) => orderOf(a, b, meter) ?? fail(`${describe(a)} cannot be compared to ${describe(b)}`);
}

function orderBy(comparator: Fn, meter: Meter): Order {
  return (a, b) => {
    const sign = comparator(a, b);
    return isNumeric(sign)
      ? compareNumbers(sign, 0, meter)
      : fail(`comparator must return a number, got ${describe(sign)}`);
  };
}

/** Stable. The later element is the first argument, so a comparator that always gives a negative number reverses. */
function sorted(items: Value[], order: Order, meter: Meter): Value[] {
  return items.sort((a, b) => (meter.step(), order(a, b)));
}

/** The forms of `min` or `max`. The first of equal ones wins, and of a map only the keys count. */
function extremes(name: string, sign: 1 | -1, heap: Heap['kind']): Native[] {
  const best = (items: Items, order: Order) =>
    fold(items, undefined, (a, b) => (order(b, a) === sign ? b : a));
  return [
    native(`${name}(Any, Any) Any`, ({ meter }, a: Value, b: Value) =>
      compare(a, b, meter) === -sign ? b : a,
    ),
    native(`${name}(Sequence) Any`, (host, from: Sequence) => {
      if (from instanceof Heap && from.kind !== heap) fail(`${name} is not supported for ${from.kind}`);
      const order = natural(host.meter);
      if (from.kind === 'Map') from = new List(Array.from(from.entries.values(), ({ items }) => items[0]!));
      return (
        (from instanceof Heap ? from.items[0] : best(each(from, host), (a, b) => -order(b, a))) ??
        fail(`empty input to ${name}`)
      );
    }),
    native(
      `${name}_by(each, fn) Any`,
      ({ meter }, items: Items, comparator: Fn) =>
        best(items, orderBy(comparator, meter)) ?? fail('sequence was empty'),
    ),
    native(`${name}_by_key(each, fn) Any`, ({ meter }, items: Items, keyOf: Fn) => {
      let found: { item: Value; key: Value } | undefined;
      for (const item of items) {
        const key = keyOf(item);
        if (!found || natural(meter)(key, found.key) === sign) found = { item, key };
      }
      return found?.item ?? fail('sequence was empty');
    }),
  ];
}

const LOCATE_FAILS = 'locate did not find anything';

export const SEARCHES = [
  quantifier('any(each, fn) Any', true, false),
  quantifier('all(each, fn) Bool', false, true),
  quantifier('none(each, fn) Any', true, true),
  native(
    'find(each, fn) Any',
    (_, items: Items, test: Fn) =>
      search(items, (item) => verdict(test(item)))?.item ?? fail('find did not find anything'),
  ),
  native(
    'locate(each, fn) Any',
    (_, items: Items, test: Fn) =>
      search(items, (item) => verdict(test(item)))?.position ?? fail(LOCATE_FAILS),
  ),
  native(
    'locate(each, Any) Any',
    ({ meter }, items: Items, sought: Value) =>
      search(items, (item) => equal(item, sought, meter))?.position ?? fail(LOCATE_FAILS),
  ),
  native('first_or(each, Any) Any', (_, [first]: Items, other: Value) => first ?? other),
  native('first_or_else(each, fn) Any', (_, [first]: Items, make: Fn) => first ?? make()),
  native('count(each, fn) Any', (_, items: Items, test: Fn) =>
    fold(items, 0, (count, item) => Number(count) + Number(verdict(test(item)))),
  ),
  native('fold(each, Any, fn) Any', (_, items: Items, start: Value, step: Fn) => fold(items, start, step)),
  native(
    'reduce(each, fn) Any',
    (_, items: Items, step: Fn) =>
      fold(items, undefined, step) ?? fail('first argument to reduce must not be empty'),
  ),
  native('map(each, fn) List', (host, items: Items, change: Fn) =>
    gather(host, items, (item) => [change(item)]),
  ),
  native('filter(each, fn) List', (host, items: Items, test: Fn) =>
    gather(host, items, (item) => (verdict(test(item)) ? [item] : [])),
  ),
  native('flat_map(each, fn) List', (host, items: Items, expand: Fn) =>
    gather(host, items, (item) => {
      const parts = expand(item);
      return isSequence(parts)
        ? each(parts, host)
        : fail('callable argument to flat_map must return a sequence');
    }),
  ),
  ...extremes('min', -1, 'MinHeap'),
  ...extremes('max', 1, 'MaxHeap'),
  native('sorted(all) List', ({ meter }, items: Value[]) => sorted(items, natural(meter), meter)),
  native('sorted_by(all, fn) List', ({ meter }, items: Value[], comparator: Fn) =>
    sorted(items, orderBy(comparator, meter), meter),
  ),
  native(
    'sort(List) Unit',
    ({ meter }, list: List) => void sorted(list.items, (a, b) => compare(a, b, meter), meter),
  ),
  native('sort_by(List, fn) Unit', ({ meter }, list: List, comparator: Fn) => {
    list.items = sorted(itemsOf(list, meter), orderBy(comparator, meter), meter).map((item) =>
      admit(list, item, meter),
    );
  }),
];
