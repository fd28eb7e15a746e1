// methods.list, methods.sequence

import { indexOf, isSame } from '../compare.js';
import { fail } from '../errors.js';
import {
  accepts,
  type Accepts,
  ANY,
  COUNT,
  FUNCTION,
  ITEMS,
  LIST,
  native,
  optional,
  orNone,
} from '../native.js';
import { append, clampIndex, extend, removeAt } from '../sequences.js';
import { repr } from '../show.js';
import { sort } from '../sorting.js';
import { isTrue, Tag, type Tuple, type Value } from '../values.js';

function searchMethods(self: Accepts<readonly Value[]>) {
  return [
    native('count(self, value)', [self, ANY], ({ meter }, items, wanted) => {
      meter.work(items.length);
      return items.reduce((count: number, item) => count + Number(isSame(item, wanted, meter)), 0);
    }),
    native(
      'index(self, value, start, stop)',
      [self, ANY, optional(COUNT), optional(COUNT)],
      ({ meter }, items, wanted, start = 0, stop = Infinity) => {
        const [from, to] = [start, stop].map((bound) => clampIndex(bound, items.length));
        const index = indexOf(items, wanted, meter, from, to);
        if (index >= 0) return index;
        const why =
          self === LIST ? `${repr(wanted, meter)} is not in list` : 'tuple.index(x): x not in tuple';
        throw fail('ValueError', why);
      },
    ),
  ];
}

export const TUPLE_METHODS = searchMethods(accepts(Tag.tuple, (tuple) => (tuple as Tuple).items));

export const LIST_METHODS = [
  ...searchMethods(LIST),
  native('append(self, item)', [LIST, ANY], ({ meter }, list, item) => append(list, item, meter)),
  native(
    'extend(self, iterable)',
    [LIST, ITEMS],
    ({ meter }, list, items) => void extend(list, items, meter),
  ),
  native('insert(self, index, item)', [LIST, COUNT, ANY], ({ meter }, list, index, item) => {
    meter.allocate(list.length + 1);
    list.splice(clampIndex(index, list.length), 0, item);
  }),
  native('pop(self, index)', [LIST, optional(COUNT)], ({ meter }, list, index = -1) => {
    if (list.length === 0) throw fail('IndexError', 'pop from empty list');
    if (index >= list.length || index < -list.length) throw fail('IndexError', 'pop index out of range');
    return removeAt(list, clampIndex(index, list.length), meter);
  }),
  native('remove(self, value)', [LIST, ANY], ({ meter }, list, wanted) => {
    const index = indexOf(list, wanted, meter);
    if (index < 0) throw fail('ValueError', 'list.remove(x): x not in list');
    removeAt(list, index, meter);
  }),
  native('clear(self)', [LIST], (_, list) => void (list.length = 0)),
  native('copy(self)', [LIST], ({ meter }, list) => {
    meter.work(list.length);
    return list.slice();
  }),
  native('reverse(self)', [LIST], ({ meter }, list) => meter.work(list.reverse().length)),
  native(
    'sort(self, *, key, reverse)',
    [LIST, orNone(FUNCTION), optional(ANY)],
    (runtime, list, key, reverse = false) => {
      const sorted = sort('sort', runtime, list, key, isTrue(reverse));
      if (sorted.length !== list.length) throw fail('ValueError', 'list modified during sort');
      sorted.forEach((item, index) => (list[index] = item));
    },
  ),
];
