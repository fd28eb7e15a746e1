// Dicts and sets. Both keep their keys in a list, in the order in which they came.

import type { Meter } from '../../common/limits.js';
import { KeyIndex } from './key-index.js';
import { hashOf, isSameKey } from './keys.js';
import { Tag, type Value } from './values.js';

/** Most dicts are records of a few names, which are searched sooner than an index of them is built. */
const MOST_UNINDEXED = 8;
/** Beyond one for each key. Packing builds the index anew. */
const MOST_GAPS = 256;

export abstract class Table {
  size = 0;
  /** How many loops are going through it. They need its keys to stay in their places. */
  loops = 0;
  /** A removed key leaves a gap, until the list is packed. */
  private keyList: (Value | undefined)[] = [];
  private index: KeyIndex | undefined = undefined;
  /** There is no key before this place. */
  private front = 0;

  has(key: Value): boolean {
    return this.placeOf(key) >= 0;
  }

  keys(most = Infinity): Value[] {
    return this.gather(this.keyList, most);
  }

  keyAt(place: number): Value {
    return this.keyList[place] as Value;
  }

  /** The first place from `start` on that has a key, or -1. */
  nextPlace(start: number): number {
    let place = Math.max(start, this.front);
    while (place < this.keyList.length && this.keyList[place] === undefined) place++;
    if (start === 0) this.front = place;
    return place < this.keyList.length ? place : -1;
  }

  clear(): void {
    this.adopt([]);
  }

  /** Negative if it is missing. */
  protected placeOf(key: Value): number {
    if (this.index) return this.index.placeOf(key);
    // What cannot be a key is refused, however small the table.
    if (typeof key === 'object') hashOf(key);
    const { keyList } = this;
    for (let place = 0; place < keyList.length; place++) {
      const other = keyList[place];
      if (other !== undefined && isSameKey(other, key)) return place;
    }
    return -1;
  }

  /** Adds the key if it is missing, and gives its place. */
  protected enter(key: Value): number {
    if (this.keyList.length > 2 * this.size + (this.index ? MOST_GAPS : MOST_UNINDEXED) && this.loops === 0)
      this.pack();
    const end = this.keyList.length;
    const place = this.index ? this.index.enter(key, end) : this.placeOf(key);
    if (place >= 0 && place < end) return place;
    this.keyList[end] = key;
    if (++this.size > MOST_UNINDEXED || end > 2 * MOST_UNINDEXED) this.index ??= new KeyIndex(this.keyList);
    return end;
  }

  protected removeAt(place: number): void {
    this.index?.remove(this.keyAt(place));
    this.keyList[place] = undefined;
    this.size--;
  }

  /** The table is not empty. */
  protected lastPlace(): number {
    while (this.keyList.at(-1) === undefined) this.keyList.pop();
    return this.keyList.length - 1;
  }

  /** What a list that runs beside the keys holds, without the gaps. */
  protected gather(list: (Value | undefined)[], most: number): Value[] {
    if (this.size === this.keyList.length) return list.slice(0, Math.min(most, this.size)) as Value[];
    const items: Value[] = [];
    for (let place = this.nextPlace(0); place >= 0 && items.length < most; place = this.nextPlace(place + 1))
      items.push(list[place] as Value);
    return items;
  }

  protected pack(): void {
    this.adopt(this.keys());
  }

  protected adopt(keys: Value[]): void {
    this.keyList = keys;
    this.size = keys.length;
    this.front = 0;
    this.index = keys.length > MOST_UNINDEXED ? new KeyIndex(keys) : undefined;
  }
}

export class Dict extends Table {
  private valueList: (Value | undefined)[] = [];

  /** It keeps both lists. No two keys are the same. */
  static of(keys: Value[], values: Value[]): Dict {
    const dict = new Dict();
    dict.adopt(keys);
    dict.valueList = values;
    return dict;
  }

  get tag(): Tag {
    return Tag.dict;
  }

  get(key: Value): Value | undefined {
    const place = this.placeOf(key);
    return place < 0 ? undefined : this.valueList[place];
  }

  set(key: Value, value: Value): this {
    const place = this.enter(key);
    this.valueList[place] = value;
    return this;
  }

  /** Gives the value that the key had. */
  remove(key: Value): Value | undefined {
    const place = this.placeOf(key);
    if (place < 0) return undefined;
    const value = this.valueList[place];
    this.valueList[place] = undefined;
    this.removeAt(place);
    return value;
  }

  /** The dict is not empty. */
  popLast(): [Value, Value] {
    const key = this.keyAt(this.lastPlace());
    return [key, this.remove(key) as Value];
  }

  override clear(): void {
    super.clear();
    this.valueList = [];
  }

  merge(other: Dict, meter: Meter): this {
    meter.work(other.size);
    other.forEach((value, key) => this.set(key, value));
    meter.checkSize(this.size);
    return this;
  }

  forEach(visit: (value: Value, key: Value) => void): void {
    const values = this.values();
    this.keys().forEach((key, index) => visit(values[index] as Value, key));
  }

  values(most = Infinity): Value[] {
    return this.gather(this.valueList, most);
  }

  protected override pack(): void {
    this.valueList = this.values();
    super.pack();
  }
}

export class DanaSet extends Table {
  constructor(members: readonly Value[] = []) {
    super();
    for (const member of members) this.add(member);
  }

  get tag(): Tag {
    return Tag.set;
  }

  add(member: Value): this {
    this.enter(member);
    return this;
  }

  remove(member: Value): boolean {
    const place = this.placeOf(member);
    if (place >= 0) this.removeAt(place);
    return place >= 0;
  }

  /** The set is not empty. */
  popFirst(): Value {
    const member = this.keyAt(this.nextPlace(0));
    this.remove(member);
    return member;
  }

  isSubsetOf(other: DanaSet): boolean {
    return this.size <= other.size && this.keys().every((member) => other.has(member));
  }

  /** What it shares with `other`, in its own order. Only the smaller of the two is gone through. */
  sharedWith(other: DanaSet, meter: Meter): Value[] {
    meter.work(Math.min(this.size, other.size));
    if (this.size <= other.size) return this.keys().filter((member) => other.has(member));
    const places = other.keys().map((member) => this.placeOf(member));
    return places
      .filter((place) => place >= 0)
      .sort((a, b) => a - b)
      .map((place) => this.keyAt(place));
  }

  /** Becomes its union (`|`), intersection (`&`), difference (`-`) or symmetric difference (`^`) with `other`. */
  combine(operator: SetOperator, other: DanaSet, meter: Meter): this {
    const filtersItself = operator === '&' || (operator === '-' && this.size < other.size);
    meter.work(filtersItself ? this.size : other.size);
    if (filtersItself) {
      for (const member of this.keys()) if (other.has(member) !== (operator === '&')) this.remove(member);
      return this;
    }
    for (const member of other.keys()) {
      const wasRemoved = operator !== '|' && this.remove(member);
      if (!wasRemoved && operator !== '-') this.add(member);
    }
    meter.checkSize(this.size);
    return this;
  }
}

export type SetOperator = '|' | '&' | '-' | '^';
