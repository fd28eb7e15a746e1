// Holds values to their hints while the program runs, where the analyser's single pass cannot.
// A collection is searched once and remembers the outcome, until some collection takes in an element that belies one.

import type { Meter } from '../../common/limits.js';
import { isNumberName, isSubtype } from '../types/lattice.js';
import { INT, makeType, mismatchOf, STRING, type Type } from '../types/type.js';
import { isSequence, itemsOf, typeOf } from './sequences.js';
import { fail, kindOf, Option, Range, type Mutable, type Tuple, type Value } from './values.js';

/** Proofs of an earlier epoch are void. */
let epoch = 0;

export function fitsHint(value: Value, hint: Type, meter: Meter): boolean {
  const { name, args } = hint;
  if (name === 'Any' || (name === 'Int' && typeof value === 'number')) return true;
  if (name === 'Number') return isNumberName(kindOf(value));
  if (name === 'Sequence' ? !isSequence(value) : kindOf(value) !== name) return false;
  if (name === 'Tuple') return allFitHints((value as Tuple).items, args, meter);
  if (value instanceof Option) return value.value === undefined || fitsHint(value.value, args[0]!, meter);
  if (!isSequence(value) || args.every((arg) => arg.name === 'Any')) return true;
  if (value.kind === 'String') return isSubtype(STRING, hint);
  if (value.kind === 'Iterator') return !(value instanceof Range) || isSubtype(INT, args[0]!);
  const allFit = () => itemsOf(value, meter).every((item) => fitsElement(item, hint, meter));
  if (value.kind === 'Tuple') return allFit();
  if (value.proof?.epoch !== epoch) value.proof = { types: [], epoch };
  const { types } = value.proof;
  return types.includes(hint) || (allFit() && types.push(hint) > 0);
}

export function allFitHints(values: readonly Value[], hints: readonly Type[], meter: Meter): boolean {
  if (values.length !== hints.length) return false;
  for (let i = 0; i < values.length; i++) if (!fitsHint(values[i]!, hints[i]!, meter)) return false;
  return true;
}

function fitsElement(item: Value, { name, args }: Type, meter: Meter): boolean {
  return fitsHint(item, name === 'Map' ? makeType('Tuple', args) : args[0]!, meter);
}

export function heldTo(hint: Type, value: Value, meter: Meter): Value {
  return fitsHint(value, hint, meter) ? value : fail(mismatchOf(typeOf(value), hint));
}

/** Call for every element that is put into a collection. Gives the element back. */
export function admit<Item extends Value>({ proof }: Mutable, item: Item, meter: Meter): Item {
  if (proof?.epoch === epoch && !proof.types.every((hint) => fitsElement(item, hint, meter))) epoch++;
  return item;
}
