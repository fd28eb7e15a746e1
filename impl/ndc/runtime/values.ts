// Run-time values. Integers and booleans are the host's own; each other value names its type in `kind`.

import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import type { Signature, Type, TypeName } from '../types/type.js';

export type Real = Int | Rational | Float;
export type Numeric = Real | Complex;
export type Sequence = Text | List | Tuple | Dictionary | Range | Deque | Heap;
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

/** In lowest terms, with a denominator above 1. */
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

export class List {
  readonly kind = 'List';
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
  /** Each entry is the pair of key and value that a loop over the map meets. */
  constructor(readonly entries = new Map<Key, Tuple>()) {}
}

/** The integers from `next` up to `last`, which `..=` includes. Iterating uses them up. */
export class Range {
  readonly kind = 'Iterator';
  constructor(
    public next: Int,
    readonly last: Int,
    readonly inclusive: boolean,
  ) {}
}

export class Deque {
  readonly kind = 'Deque';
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
  readonly items: Value[] = [];

  constructor(
    readonly kind: 'MinHeap' | 'MaxHeap',
    /** Negative if the first leaves the heap before the second. */
    readonly order: (a: Value, b: Value) => number,
  ) {}

  push(value: Value): void {
    const { items } = this;
    let hole = items.length;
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
      if (child + 1 < items.length && this.order(items[child + 1]!, items[child]!) < 0) child++;
      if (this.order(last, items[child]!) <= 0) break;
      items[hole] = items[child]!;
    }
    items[hole] = last;
    return top;
  }
}

/** Holds a variable that a closure shares with the function around it. */
export interface Cell {
  value: Value;
}

/** One call's variables: first the cells of its closure, then its arguments, then its locals. */
export type Frame = (Value | Cell | Cell[])[];

/** A compiled function, apart from what it captures. */
export interface Routine extends Signature {
  name: string;
  frameSize: number;
  body: (frame: Frame) => Value;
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
  call(callee: Value, args: Value[]): Value;
}

export interface Overload {
  /** Without them, it takes any arguments. */
  parameters?: readonly Type[];
  result: Type | ((args: readonly Type[]) => Type);
  apply(args: Value[], host: Host): Value;
}

/** Pairs a signature with its code, which may rely on the arguments having the parameters' types. */
export function overload<Args extends Value[]>(
  parameters: { [I in keyof Args]: Type },
  result: Overload['result'],
  apply: (args: Args, host: Host) => Value,
): Overload {
  return { parameters, result, apply };
}

/** A function or operator of the core. The first overload that fits is taken. */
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
export class RuntimeFault extends Error {
  readonly kind: string = 'RuntimeError';

  constructor(
    message: string,
    readonly perhapsUnsupported?: string,
  ) {
    super(message);
  }
}

export class AssertionFault extends RuntimeFault {
  override readonly kind = 'AssertionError';
}
