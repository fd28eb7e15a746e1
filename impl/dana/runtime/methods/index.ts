import { byName, type Native } from '../native.js';
import { Tag, tagOf, type Value } from '../values.js';
import { DICT_METHODS, FROM_KEYS } from './dict.js';
import { LIST_METHODS, TUPLE_METHODS } from './list.js';
import { INT_METHODS, NUMBER_METHODS } from './number.js';
import { SET_METHODS } from './set.js';
import { CASE_METHODS } from './str-case.js';
import { FORMAT_METHODS } from './str-format.js';
import { STR_METHODS } from './str.js';

/** By the name of the type, then of the method. The receiver is the first argument. */
export const METHODS: ReadonlyMap<string, ReadonlyMap<string, Native>> = new Map([
  ['str', byName([...STR_METHODS, ...CASE_METHODS, ...FORMAT_METHODS])],
  ['list', byName(LIST_METHODS)],
  ['tuple', byName(TUPLE_METHODS)],
  ['dict', byName(DICT_METHODS)],
  ['set', byName(SET_METHODS)],
  ['bool', byName(INT_METHODS)],
  ['int', byName(INT_METHODS)],
  ['float', byName(NUMBER_METHODS)],
]);

/** Called on the type itself, with no receiver. */
export const STATIC_METHODS: ReadonlyMap<string, Native> = new Map([['dict.fromkeys', FROM_KEYS]]);

export function methodsOf(value: Value): ReadonlyMap<string, Native> | undefined {
  return METHODS.get(Tag[tagOf(value)]);
}
