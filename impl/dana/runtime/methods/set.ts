// methods.set

import { missingKey } from '../errors.js';
import { accepts, ANY, ITEMS, ITERABLE, many, native, SET } from '../native.js';
import type { Runtime } from '../runtime.js';
import { itemsOf } from '../sequences.js';
import { DanaSet, type SetOperator } from '../tables.js';

const COPY = accepts(SET.tags, (set, meter) => new DanaSet(itemsOf(set, meter)));
const OTHER = accepts(ITEMS.tags, (other, meter) =>
  other instanceof DanaSet ? other : COPY.prepare!(other, meter),
);

/** Each makes a new set, and has a twin that changes the receiver. */
const COMBINATIONS: [name: string, twin: string, SetOperator][] = [
  ['union', 'update', '|'],
  ['intersection', 'intersection_update', '&'],
  ['difference', 'difference_update', '-'],
];

export const SET_METHODS = [
  native('add(self, item)', [SET, ANY], ({ meter }, set, item) => meter.checkSize(set.add(item).size)),
  // As with `in`, a set may be looked for in a set.
  native(
    'discard(self, item)',
    [SET, ANY],
    (_, set, item) => void (item instanceof DanaSet || set.remove(item)),
  ),
  native('remove(self, item)', [SET, ANY], (_, set, item) => {
    if (item instanceof DanaSet || !set.remove(item)) throw missingKey(item);
  }),
  native('pop(self)', [SET], (_, set) => {
    if (set.size === 0) throw missingKey('pop from an empty set');
    return set.popFirst();
  }),
  native('clear(self)', [SET], (_, set) => set.clear()),
  native('copy(self)', [COPY], (_, copy) => copy),
  ...COMBINATIONS.flatMap(([name, twin, operator]) => {
    const combineAll = ({ meter }: Runtime, set: DanaSet, others: DanaSet[]) =>
      others.reduce((result, other) => result.combine(operator, other, meter), set);
    return [
      native(`${name}(self, *others)`, [COPY, many(OTHER)], combineAll),
      native(`${twin}(self, *others)`, [SET, many(OTHER)], (...args) => void combineAll(...args)),
    ];
  }),
  native('symmetric_difference(self, other)', [COPY, OTHER], ({ meter }, copy, other) =>
    copy.combine('^', other, meter),
  ),
  native(
    'symmetric_difference_update(self, other)',
    [SET, OTHER],
    ({ meter }, set, other) => void set.combine('^', other, meter),
  ),
  native('issubset(self, other)', [SET, OTHER], (_, set, other) => set.isSubsetOf(other)),
  native('issuperset(self, other)', [SET, ITEMS], (_, set, items) => items.every((item) => set.has(item))),
  native('isdisjoint(self, other)', [SET, ITERABLE], ({ meter }, set, other) =>
    other instanceof DanaSet
      ? set.sharedWith(other, meter).length === 0
      : !itemsOf(other, meter).some((item) => set.has(item)),
  ),
];
