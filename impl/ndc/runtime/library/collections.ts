// Functions of lists, maps, deques and heaps.

import type { Int } from '../../../common/integers.js';
import { equal, keyOf, orderOf } from '../compare.js';
import { admit } from '../hints.js';
import { extend, insert } from '../indexing.js';
import { combine, contains, OPERATORS } from '../operators.js';
import { describe, itemsOf, lengthOf } from '../sequences.js';
import {
  Deque,
  Dictionary,
  fail,
  Heap,
  NOTHING,
  Tuple,
  type Host,
  type List,
  type Sequence,
  type Value,
} from '../values.js';
import { native, withOption, type Native } from './native.js';

/** `position` as a number, if it is below `limit`. */
function below(limit: number, position: Int): number {
  return position < limit ? Number(position) : fail(`index ${position} is out of bounds`);
}

/** Takes up to `count` elements out, from `position` on. */
function cut({ meter }: Host, { items }: List, position: number, count = Infinity): Value[] {
  meter.work(items.length - position);
  return items.splice(position, count);
}

function findRun({ meter }: Host, { items }: List, run: List): number | undefined {
  for (let start = 0; start + run.items.length <= items.length; start++) {
    if (run.items.every((item, i) => (meter.step(), equal(item, items[start + i]!, meter)))) return start;
  }
  return undefined;
}

function column({ meter }: Host, map: Dictionary, side: 0 | 1): Value[] {
  return itemsOf(map, meter).map((entry) => (entry as Tuple).items[side]!);
}

function dequeEnd(end: 'front' | 'back'): Native[] {
  const peek = (deque: Deque) => deque.at(end === 'front' ? 0 : deque.length - 1);
  return [
    native(`push_${end}(Deque, Any) Unit`, ({ meter }, deque: Deque, item: Value) =>
      deque.push(end, admit(deque, item, meter)),
    ),
    ...withOption(`pop_${end}`, 'Deque', (deque: Deque) => deque.pop(end), 'the queue is empty'),
    ...withOption(end, 'Deque', peek, 'the queue is empty'),
  ];
}

/** Values that have no order count as equal. */
function heap(kind: Heap['kind'], sign: 1 | -1): Native[] {
  return [
    native(`${kind}() ${kind}`, ({ meter }) => new Heap(kind, (a, b) => sign * (orderOf(a, b, meter) ?? 0))),
    native(`push(${kind}, Any) Unit`, ({ meter }, target: Heap, item: Value) =>
      target.push(admit(target, item, meter)),
    ),
    ...withOption('pop', kind, (from: Heap) => from.pop(), 'heap is empty'),
  ];
}

const removeKeys = combine((_, inOther) => !inOther);
const SET_OPERATORS = { union: '|', intersection: '&', symmetric_difference: '~' };

export const COLLECTIONS: Native[] = [
  native('len(Sequence) Int', (_, sequence: Sequence) =>
    sequence.kind === 'Iterator' || sequence instanceof Heap
      ? fail(`cannot determine the length of ${describe(sequence)}`)
      : lengthOf(sequence),
  ),
  ...['Deque', 'Map', 'List'].map((type) =>
    native(`is_empty(${type}) Bool`, (_, from: Deque | Dictionary | List) => lengthOf(from) === 0),
  ),
  ...['Deque', 'List'].map((type) =>
    native(`contains(${type}, Any) Bool`, ({ meter }, from: Deque | List, item: Value) =>
      contains(item, from, meter),
    ),
  ),

  ...heap('MinHeap', 1),
  ...heap('MaxHeap', -1),
  native('Deque() Deque', () => new Deque()),
  ...dequeEnd('front'),
  ...dequeEnd('back'),
  native('clear(Deque) Unit', (_, deque: Deque) => {
    while (deque.length > 0) deque.pop('back');
  }),

  native('keys(Map) List', (host, map: Dictionary) => column(host, map, 0)),
  native('values(Map) List', (host, map: Dictionary) => column(host, map, 1)),
  ...['Map, Any, Any', 'Map, Any'].map((parameters) =>
    native(`insert(${parameters}) Unit`, ({ meter }, map: Dictionary, key: Value, value: Value = NOTHING) =>
      insert(map, new Tuple([key, value]), meter),
    ),
  ),
  native(
    'remove(Map, Map) Unit',
    ({ meter }, map: Dictionary, keys: Dictionary) => void removeKeys(map, keys, meter),
  ),
  native(
    'remove(Map, Any) Unit',
    ({ meter }, map: Dictionary, key: Value) => void map.entries.delete(keyOf(key, meter)),
  ),
  ...Object.entries(SET_OPERATORS).map(([name, operator]) => ({
    ...OPERATORS.get(operator)!.overloads[0]!,
    name,
  })),
  native('set(each) Set', ({ meter }, items: Iterable<Value>) => {
    const set = new Dictionary();
    for (const item of items) insert(set, new Tuple([item, NOTHING]), meter);
    return set;
  }),
  native('frequencies(each) Any', ({ meter }, items: Iterable<Value>) => {
    const counts = new Dictionary(0);
    for (const item of items) {
      const key = keyOf(item, meter);
      insert(counts, new Tuple([item, Number(counts.entries.get(key)?.items[1] ?? 0) + 1]), meter, key);
    }
    return counts;
  }),

  native('list(all) List', (_, items: Value[]) => items),
  native('reversed(List) List', ({ meter }, list: List) => itemsOf(list, meter).reverse()),
  native(
    'push(List, Any) Unit',
    ({ meter }, list: List, item: Value) => void list.items.push(admit(list, item, meter)),
  ),
  ...withOption('pop', 'List', (list: List) => list.items.pop()),
  ...withOption('pop_left', 'List', (list: List, host) => cut(host, list, 0, 1)[0]),
  ...withOption('first', 'List', (list: List) => list.items[0], 'collection is empty'),
  ...withOption('last', 'List', (list: List) => list.items.at(-1), 'the list is empty'),
  native('get(List, count) Any', (_, { items }: List, position: Int) => items[below(items.length, position)]),
  native('get?(List, count) Option', (_, { items }: List, position: Int) => items[Number(position)]),
  native(
    'index(List, Int) Any',
    (_, { items }: List, position: Int) => items.at(Number(position)) ?? fail('index out of bounds'),
  ),
  native('index?(List, Int) Option', (_, { items }: List, position: Int) => items.at(Number(position))),
  native('insert(List, count, Any) Unit', ({ meter }, list: List, position: Int, item: Value) => {
    meter.work(list.items.length);
    list.items.splice(below(list.items.length + 1, position), 0, admit(list, item, meter));
  }),
  native(
    'remove(List, count) Any',
    (host, list: List, position: Int) => cut(host, list, below(list.items.length, position), 1)[0],
  ),
  native('split_off(List, count) Any', (host, list: List, position: Int) =>
    cut(host, list, below(list.items.length + 1, position)),
  ),
  native(
    'truncate(List, count) Unit',
    (_, list: List, length: Int) => void list.items.splice(Number(length)),
  ),
  native('clear(List) Unit', (_, list: List) => void (list.items = [])),
  native('remove_element(List, Any) Unit', ({ meter }, list: List, unwanted: Value) => {
    list.items = itemsOf(list, meter).filter((item) => !equal(item, unwanted, meter));
  }),
  native('extend(List, List) Unit', ({ meter }, list: List, more: List) => void extend(list, more, meter)),
  native('append(List, List) Unit', ({ meter }, list: List, more: List) => {
    if (list === more) return;
    extend(list, more, meter);
    more.items = [];
  }),
  native('find_subsequence(List, List) Any', findRun),
  native(
    'contains_subsequence(List, List) Bool',
    (host, list: List, run: List) => findRun(host, list, run) !== undefined,
  ),
];
