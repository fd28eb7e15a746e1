import { hashOf, isSameKey } from './keys.js';
import { textOf } from './strings.js';
import { isStr, type Value } from './values.js';

const FREE = -1;
const REMOVED = -2;
const FIRST_LENGTH = 64;

/** Knows the place of each key in a table's list. */
export class KeyIndex {
  /** Strings have a Map, since the engine remembers their hashes. */
  private texts: Map<string, number> | undefined = undefined;
  /** For the other keys: pairs of a hash and a place, searched by linear probing. */
  private slots: Int32Array | undefined = undefined;
  private slotsUsed = 0;

  constructor(private readonly keys: readonly (Value | undefined)[]) {
    keys.forEach((key, place) => key !== undefined && this.enter(key, place));
  }

  /** Negative if it is missing. */
  placeOf(key: Value): number {
    if (isStr(key)) return this.texts?.get(textOf(key)) ?? FREE;
    const hash = hashOf(key);
    return this.slots ? this.slots[this.probe(this.slots, key, hash) + 1]! : FREE;
  }

  /** Gives the key this place, unless it has one. */
  enter(key: Value, place: number): number {
    if (isStr(key)) {
      const known = (this.texts ??= new Map()).get(textOf(key));
      if (known === undefined) this.texts.set(textOf(key), place);
      return known ?? place;
    }
    const hash = hashOf(key);
    const slots = this.slots && this.slotsUsed * 3 < this.slots.length ? this.slots : this.grow();
    const at = this.probe(slots, key, hash);
    if (slots[at + 1]! >= 0) return slots[at + 1]!;
    if (slots[at + 1] === FREE) this.slotsUsed++;
    slots[at] = hash;
    return (slots[at + 1] = place);
  }

  /** The key is there. */
  remove(key: Value): void {
    if (isStr(key)) this.texts!.delete(textOf(key));
    else this.slots![this.probe(this.slots!, key, hashOf(key)) + 1] = REMOVED;
  }

  /** The key's pair, or else the first that it could take. */
  private probe(slots: Int32Array, key: Value, hash: number): number {
    const mask = slots.length - 2;
    let spare = -1;
    for (let at = hash & mask; ; at = (at + 2) & mask) {
      const place = slots[at + 1]!;
      if (place === FREE) return spare < 0 ? at : spare;
      if (place === REMOVED) spare = spare < 0 ? at : spare;
      else if (slots[at] === hash && isSameKey(this.keys[place] as Value, key)) return at;
    }
  }

  private grow(): Int32Array {
    const old = this.slots ?? new Int32Array();
    let length = FIRST_LENGTH;
    while (length < Math.min(this.slotsUsed, this.keys.length) * 5) length *= 2;
    const slots = new Int32Array(length).fill(FREE);
    this.slotsUsed = 0;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1]! < 0) continue;
      let at = old[from]! & (length - 2);
      while (slots[at + 1] !== FREE) at = (at + 2) & (length - 2);
      slots[at] = old[from]!;
      slots[at + 1] = old[from + 1]!;
      this.slotsUsed++;
    }
    return (this.slots = slots);
  }
}
