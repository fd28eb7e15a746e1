// methods.dict

import type { Meter } from '../../../common/limits.js';
import { fail, missingKey } from '../errors.js';
import { accepts, ANY, DICT, ITEMS, ITERABLE, KEYWORDS, native, optional } from '../native.js';
import { ITERABLES, itemsOf, setItem, sizeOf } from '../sequences.js';
import { toStr } from '../strings.js';
import { Dict } from '../tables.js';
import { type Keywords, tagOf, Tuple, type Value } from '../values.js';

/** The receiver of a method that goes through all of it. */
const WHOLE_DICT = accepts(DICT.tags, (dict, meter) => {
  meter.work(sizeOf(dict));
  return dict as Dict;
});

export const FROM_KEYS = native(
  'fromkeys(iterable, value)',
  [ITEMS, optional(ANY)],
  (_, keys, value = null) => withKeys(keys, value),
);

export const DICT_METHODS = [
  native('get(self, key, default)', [DICT, ANY, optional(ANY)], (_, dict, key, fallback) => {
    const value = dict.get(key);
    return value === undefined ? fallback : value;
  }),
  native(
    'setdefault(self, key, default)',
    [DICT, ANY, optional(ANY)],
    ({ meter }, dict, key, fallback = null) => {
      const value = dict.get(key);
      if (value !== undefined) return value;
      setItem(dict, key, fallback, meter);
      return fallback;
    },
  ),
  native('pop(self, key, default)', [DICT, ANY, optional(ANY)], (_, dict, key, fallback) => {
    const value = dict.remove(key);
    if (value === undefined && fallback === undefined) throw missingKey(key);
    return value === undefined ? fallback : value;
  }),
  native('popitem(self)', [DICT], (_, dict) => {
    if (dict.size === 0) throw missingKey('popitem(): dictionary is empty');
    return new Tuple(dict.popLast());
  }),
  native('keys(self)', [WHOLE_DICT], (_, dict) => dict.keys()),
  native('values(self)', [WHOLE_DICT], (_, dict) => dict.values()),
  native('items(self)', [WHOLE_DICT], (_, dict) => {
    const values = dict.values();
    return dict.keys().map((key, index) => new Tuple([key, values[index]!]));
  }),
  native(
    'update(/self, /source, **entries)',
    [DICT, optional(ITERABLE), KEYWORDS],
    ({ meter }, dict, source, entries) => void fillDict(dict, source, entries, meter),
  ),
  native('clear(self)', [DICT], (_, dict) => dict.clear()),
  native('copy(self)', [DICT], ({ meter }, dict) => new Dict().merge(dict, meter)),
  native('fromkeys(self, iterable, value)', [DICT, ITEMS, optional(ANY)], (_, _dict, keys, value = null) =>
    withKeys(keys, value),
  ),
];

function withKeys(keys: readonly Value[], value: Value): Dict {
  return keys.reduce((dict: Dict, key) => dict.set(key, value), new Dict());
}

/** `source` is a dict, or holds pairs. */
export function fillDict(dict: Dict, source: Value | undefined, entries: Keywords, meter: Meter): Dict {
  if (source instanceof Dict) dict.merge(source, meter);
  else if (source !== undefined) {
    for (const [index, pair] of itemsOf(source, meter).entries()) {
      const element = `dictionary update sequence element #${index}`;
      if (!(tagOf(pair) & ITERABLES)) throw fail('TypeError', `cannot convert ${element} to a sequence`);
      if (sizeOf(pair) !== 2)
        throw fail('ValueError', `${element} has length ${sizeOf(pair)}; 2 is required`);
      dict.set(...(itemsOf(pair, meter) as [Value, Value]));
    }
  }
  for (const [name, value] of entries) dict.set(toStr(name), value);
  meter.checkSize(dict.size);
  return dict;
}

export function dictOf(entries: Iterable<readonly [string, Value]>): Dict {
  const dict = new Dict();
  for (const [key, value] of entries) dict.set(toStr(key), value);
  return dict;
}
