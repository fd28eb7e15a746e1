// Dicts and sets. Both are Maps over hash keys, which are the same exactly when the values are equal.

import { LimitExceeded } from '../../common/halts.js';
import { fromWhole } from '../../common/integers.js';
import { DEFAULT_LIMITS, type Meter } from '../../common/limits.js';
import { fail, tooDeep } from './errors.js';
import { AstralStr, Float, Tag, tagOf, Tuple, typeName, type Value } from './values.js';

type HashKey = Value;

const UNHASHABLE = Tag.list | Tag.dict | Tag.set | Tag.struct;
/** A lone surrogate, with which no string starts. */
const TUPLE_MARK = '\udc00';

/** Numbers the values that equal only themselves, so that they can stand in a tuple's key. */
class Identities {
  private readonly numbers = new WeakMap<object, number>();
  private count = 0;

  of(value: object): number {
    if (!this.numbers.has(value)) this.numbers.set(value, this.count++);
    return this.numbers.get(value)!;
  }
}
const identities = new Identities();

function hashKey(value: Value, depth = 0): HashKey {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (typeof value === 'boolean') return Number(value);
  if (value instanceof Tuple) return tupleKey(value, depth);
  if (value instanceof AstralStr) return value.text;
  if (value instanceof Float && !Number.isNaN(value.value)) {
    return Number.isInteger(value.value) ? fromWhole(value.value) : value.value;
  }
  if (tagOf(value) & UNHASHABLE) throw fail('TypeError', `unhashable type: '${typeName(value)}'`);
  return value;
}

function tupleKey({ items }: Tuple, depth: number): string {
  if (depth > DEFAULT_LIMITS.callDepth) throw tooDeep('while hashing a tuple');
  let text = TUPLE_MARK;
  for (const item of items) {
    const key = hashKey(item, depth + 1);
    if (typeof key === 'string') text += `${key.length}:${key}`;
    else text += typeof key === 'object' && key !== null ? `#${identities.of(key)},` : `${key},`;
    if (text.length > DEFAULT_LIMITS.size)
      throw new LimitExceeded('size', 'a tuple is too large to be a key');
  }
  return text;
}

export class Dict {
  private readonly table = new Map<HashKey, Value>();
  /** The keys that are not their own hash key, as they were first written. */
  private spellings?: Map<HashKey, Value>;
  /** Kept once `popLast` is used, as a Map cannot be read from its end. May hold removed keys. */
  private order?: HashKey[];

  get tag(): Tag {
    return Tag.dict;
  }

  get size(): number {
    return this.table.size;
  }

  get(key: Value): Value | undefined {
    return this.table.get(hashKey(key));
  }

  set(key: Value, value: Value): this {
    const hashed = hashKey(key);
    if ((hashed !== key || this.order) && !this.table.has(hashed)) {
      if (hashed !== key) (this.spellings ??= new Map()).set(hashed, key);
      this.order?.push(hashed);
    }
    this.table.set(hashed, value);
    return this;
  }

  /** Gives the value that the key had. */
  remove(key: Value): Value | undefined {
    const hashed = hashKey(key);
    const value = this.table.get(hashed);
    this.table.delete(hashed);
    this.spellings?.delete(hashed);
    return value;
  }

  /** The dict is not empty. */
  popLast(): [Value, Value] {
    const order = (this.order ??= [...this.table.keys()]);
    while (!this.table.has(order.at(-1)!)) order.pop();
    const key = this.spell(order.pop()!);
    return [key, this.remove(key)!];
  }

  clear(): void {
    this.table.clear();
    this.spellings?.clear();
    this.order = undefined;
  }

  merge(other: Dict, meter: Meter): this {
    meter.work(other.size);
    other.forEach((value, key) => this.set(key, value));
    meter.checkSize(this.size);
    return this;
  }

  forEach(visit: (value: Value, key: Value) => void): void {
    this.table.forEach((value, hashed) => visit(value, this.spell(hashed)));
  }

  keys(): IterableIterator<Value> {
    return this.spellings ? this.spelledKeys() : this.table.keys();
  }

  values(): IterableIterator<Value> {
    return this.table.values();
  }

  private *spelledKeys(): IterableIterator<Value> {
    for (const hashed of this.table.keys()) yield this.spell(hashed);
  }

  private spell(hashed: HashKey): Value {
    return this.spellings?.get(hashed) ?? hashed;
  }
}

export class DanaSet {
  private readonly table = new Map<HashKey, Value>();
  /** Stays at the front between pops, where a new iterator would pass every removed member again. */
  private front?: Iterator<Value>;

  constructor(members: Iterable<Value> = []) {
    for (const member of members) this.add(member);
  }

  get tag(): Tag {
    return Tag.set;
  }

  get size(): number {
    return this.table.size;
  }

  has(member: Value): boolean {
    return this.table.has(hashKey(member));
  }

  add(member: Value): this {
    const hashed = hashKey(member);
    if (!this.table.has(hashed)) this.table.set(hashed, member);
    return this;
  }

  remove(member: Value): boolean {
    return this.table.delete(hashKey(member));
  }

  /** The set is not empty. */
  popFirst(): Value {
    const value = (this.front ??= this.table.values()).next().value as Value;
    this.remove(value);
    return value;
  }

  clear(): void {
    this.table.clear();
  }

  keys(): IterableIterator<Value> {
    return this.table.values();
  }

  isSubsetOf(other: DanaSet): boolean {
    return this.size <= other.size && [...this.table.keys()].every((hashed) => other.table.has(hashed));
  }

  /** Becomes its union (`|`), intersection (`&`), difference (`-`) or symmetric difference (`^`) with `other`. */
  combine(operator: SetOperator, other: DanaSet, meter: Meter): this {
    meter.work(operator === '&' ? this.size : other.size);
    if (operator === '&') {
      for (const hashed of this.table.keys()) if (!other.table.has(hashed)) this.table.delete(hashed);
      return this;
    }
    for (const [hashed, member] of other.table) {
      if (this.table.has(hashed)) {
        if (operator !== '|') this.table.delete(hashed);
      } else if (operator !== '-') this.table.set(hashed, member);
    }
    meter.checkSize(this.size);
    return this;
  }
}

export type SetOperator = '|' | '&' | '-' | '^';
