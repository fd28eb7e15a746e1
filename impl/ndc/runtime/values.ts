// Run-time values. Integers and booleans are the host's own; each other value names its type in `kind`.

import { add, subtract, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import type { Signature, Type, TypeName } from '../types/type.js';

export type Real = Int | Rational | Float;
export type Numeric = Real | Complex;
export type Sequence = Text | List | Tuple | Dictionary | Range | Stream | Deque | Heap;
export type Mutable = List | Dictionary | Deque | Heap;
export type Callable = Closure | Builtin;
export type Value = Numeric | boolean | Option | Sequence | Callable;

export function kindOf(value: Value): TypeName {
  if (typeof value === 'object') return value.kind;
  return typeof value === 'boolean' ? 'Bool' : 'Int';
}

export function isInt(value: Value): value is Int {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isNumeric(value: Value): value is Numeric {
  return isInt(value) || value instanceof Float || value instanceof Rational || value instanceof Complex;
}

export class Float {
  readonly kind = 'Float';
  constructor(readonly value: number) {}
}

/** In lowest terms, with a positive denominator. A whole one is still no `Int`. */
export class Rational {
  readonly kind = 'Rational';
  constructor(
    readonly numerator: Int,
    readonly denominator: Int,
  ) {}
}

export class Complex {
  readonly kind = 'Complex';
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}
}

export class Option {
  readonly kind = 'Option';
  constructor(readonly value?: Value) {}
}

/** A string, which can be changed in place. */
export class Text {
  readonly kind = 'String';
  private split?: string | string[];

  constructor(private text: string) {}

  get value(): string {
    return this.text;
  }

  set value(text: string) {
    this.text = text;
    this.split = undefined;
  }

  /** Indexed by code point. Without surrogate pairs, the host's string already is. */
  get characters(): string | string[] {
    return (this.split ??= /[\uD800-\uDBFF]/.test(this.text) ? Array.from(this.text) : this.text);
  }
}

/** What `hints.ts` has found of a collection that can change: the types that it fitted, and when. */
interface Proof {
  types: Type[];
  epoch: number;
}

export class List {
  readonly kind = 'List';
  proof?: Proof;
  constructor(public items: Value[]) {}
}

export class Tuple {
  readonly kind = 'Tuple';
  constructor(readonly items: readonly Value[]) {}
}

/** Stands for a value in a map: equal values have the same one. */
export type Key = number | string;

export class Dictionary {
  readonly kind = 'Map';
  proof?: Proof;
  constructor(
    /** The default: the value of an absent key, or a function that makes it. */
    readonly fallback?: Value,
    /** Each entry is the pair of key and value that a loop over the map meets. */
    readonly entries = new Map<Key, Tuple>(),
  ) {}
}

/** Gives the next element at each call, and undefined after the last. */
export type Cursor = () => Value | undefined;

export const LARGEST_WORD = 2n ** 63n - 1n;

/** Whether it is an integer of 64 bits. */
export function isWord(value: Value): value is Int {
  return typeof value === 'number' || (typeof value === 'bigint' && BigInt.asIntN(64, value) === value);
}

/** The integers from `next` up to `last`, which `..=` includes. Iterating uses them up. */
export class Range {
  readonly kind = 'Iterator';
  /** The first integer that it does not give. */
  readonly end: Int;

  constructor(
    public next: Int,
    readonly last: Int | undefined,
    readonly inclusive: boolean,
    private readonly meter: Meter,
  ) {
    this.end = last === undefined ? LARGEST_WORD + 1n : add(last, Number(inclusive), meter);
  }

  get length(): Int | undefined {
    if (this.last === undefined) return undefined;
    return this.end > this.next ? subtract(this.end, this.next, this.meter) : 0;
  }

  pull(): Value | undefined {
    const { next } = this;
    if (next >= this.end) return undefined;
    this.next = add(next, 1, this.meter);
    return next;
  }

  fork(): Range {
    return new Range(this.next, this.last, this.inclusive, this.meter);
  }
}

/** Any other iterator. It makes each element when that is asked for. */
export class Stream {
  readonly kind = 'Iterator';

  constructor(
    private cursor: Cursor,
    /** How many elements are left, if that is known. */
    public length?: Int,
  ) {}

  pull(): Value | undefined {
    if (this.length) this.length--;
    return this.cursor();
  }

  /** A copy with its own position. What one of the two has drawn is kept until the other has it too. */
  fork(): Stream {
    type Link = { item?: Value; rest?: Link };
    const { cursor } = this;
    const readerAt = (link: Link) => () => {
      if (!link.rest) [link.item, link.rest] = [cursor(), {}];
      const { item } = link;
      link = link.rest;
      return item;
    };
    const [mine, other] = Array<Link>(2).fill({}).map(readerAt);
    this.cursor = mine!;
    return new Stream(other!, this.length);
  }
}

export class Deque {
  readonly kind = 'Deque';
  proof?: Proof;
  /** The two halves, each with its outer end last. */
  private readonly halves: Record<'front' | 'back', Value[]> = { front: [], back: [] };

  get length(): number {
    return this.halves.front.length + this.halves.back.length;
  }

  at(index: number): Value | undefined {
    const { front, back } = this.halves;
    return index < front.length ? front[front.length - 1 - index] : back[index - front.length];
  }

  push(end: 'front' | 'back', value: Value): void {
    this.halves[end].push(value);
  }

  pop(end: 'front' | 'back'): Value | undefined {
    if (this.halves[end].length === 0) {
      const other = this.halves[end === 'front' ? 'back' : 'front'];
      this.halves[end] = other.splice(0, Math.ceil(other.length / 2)).reverse();
    }
    return this.halves[end].pop();
  }
}

/** A binary heap. */
export class Heap {
  proof?: Proof;
  readonly items: Value[] = [];

  constructor(
    readonly kind: 'MinHeap' | 'MaxHeap',
    /** Negative if the first leaves the heap before the second. */
    readonly order: (a: Value, b: Value) => number,
  ) {}

  push(value: Value, hole = this.items.length): void {
    const { items } = this;
    for (; hole > 0 && this.order(value, items[(hole - 1) >> 1]!) < 0; hole = (hole - 1) >> 1) {
      items[hole] = items[(hole - 1) >> 1]!;
    }
    items[hole] = value;
  }

  pop(): Value | undefined {
    const { items } = this;
    const [top, last] = [items[0], items.pop()];
    if (last === undefined || items.length === 0) return top;
    let hole = 0;
    for (let child = 1; child < items.length; hole = child, child = 2 * child + 1) {
      if (child + 1 < items.length && this.order(items[child + 1]!, items[child]!) <= 0) child++;
      items[hole] = items[child]!;
    }
    this.push(last, hole);
    return top;
  }
}

/** Holds a variable that a closure shares with the function around it. */
export interface Cell {
  value: Value;
}

/** One call's variables: first the cells of its closure, then its arguments, then its locals and what is on its way. */
export type Frame = (Value | Cell | Cell[] | Cursor | Key)[];

/** A straight run of code. Its exit picks the next one, which after a call or return is another function's. */
export interface Stretch {
  effects: ((frame: Frame) => unknown)[];
  exit: (frame: Frame) => Stretch | undefined;
}

/** A compiled function, apart from what it captures. */
export interface Routine extends Required<Signature> {
  /** That of a function literal is `?`. */
  name: string;
  frameSize: number;
  entry: Stretch;
}

export class Closure {
  readonly kind = 'Function';
  constructor(
    readonly routine: Routine,
    readonly cells: Cell[],
  ) {}
}

/** What a built-in function needs of the running program. */
export interface Host {
  readonly meter: Meter;
  print(text: string): void;
  /** From 0, below 1. Every run gives the same numbers. */
  random(): number;
  call(callee: Value, args: Value[]): Value;
}

export interface Overload extends Signature {
  apply(args: Value[], host: Host): Value;
}

/** Pairs a signature with its code, which may rely on the arguments having the parameters' types. */
export function overload<Args extends Value[]>(
  parameters: { [I in keyof Args]: Type },
  result: Type,
  apply: (args: Args, host: Host) => Value,
): Overload {
  return { parameters, result, apply };
}

/** A function or operator of the library. The first overload that fits is taken. */
export class Builtin {
  readonly kind = 'Function';
  constructor(
    readonly name: string,
    readonly overloads: readonly Overload[],
  ) {}
}

export const NOTHING = new Tuple([]);
export const NONE = new Option();

/** An error of the running program. The evaluator knows its place. */
export class RuntimeFault extends Error {}

export function fail(message: string): never {
  throw new RuntimeFault(message);
}
