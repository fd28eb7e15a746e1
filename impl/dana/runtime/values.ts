// None is null, a bool a boolean, an int a number or bigint, and a list an array. The rest are classes.

import type { Int } from '../../common/integers.js';
import type { DanaError } from './errors.js';
import type { Runtime } from './runtime.js';
import type { Struct } from './structs.js';
import type { DanaSet, Dict } from './tables.js';

export type Value =
  | null
  | boolean
  | Int
  | Float
  | Str
  | Value[]
  | Tuple
  | Dict
  | DanaSet
  | Struct
  | Callable
  | DanaError
  | Module;

/** One bit a type, so that a hint or a built-in's parameter is a mask. */
export enum Tag {
  none = 1 << 0,
  bool = 1 << 1,
  int = 1 << 2,
  float = 1 << 3,
  str = 1 << 4,
  list = 1 << 5,
  tuple = 1 << 6,
  dict = 1 << 7,
  set = 1 << 8,
  struct = 1 << 9,
  function = 1 << 10,
  error = 1 << 11,
  module = 1 << 12,
  any = (1 << 13) - 1,
}

export class Float {
  /** Only an operation that reuses its own result changes it. */
  constructor(public value: number) {}

  get tag(): Tag {
    return Tag.float;
  }
}

/** A plain string has no surrogates, so its indexes are code points. Any text may also be a `BoxedStr`. */
export type Str = string | BoxedStr;

/** A text with a character beyond U+FFFF, or a long one that was made by joining two. */
export class BoxedStr {
  /** Where each code point starts in `text`, and where the last ends. Filled when first indexed. */
  offsets: Uint32Array | undefined = undefined;

  constructor(
    private whole: string | undefined,
    readonly length: number,
    /** It is these two until the whole is asked for. */
    public head?: Str,
    public tail?: Str,
    /** What was appended last, which is also what is mostly read. */
    readonly ending: Str = '',
  ) {}

  get text(): string {
    if (this.whole === undefined) {
      const [head, tail] = [this.head!, this.tail!];
      this.whole =
        (typeof head === 'string' ? head : head.text) + (typeof tail === 'string' ? tail : tail.text);
      this.head = this.tail = undefined;
    }
    return this.whole;
  }

  get tag(): Tag {
    return Tag.str;
  }
}

export class Tuple {
  constructor(readonly items: readonly Value[]) {}

  get tag(): Tag {
    return Tag.tuple;
  }
}

export type Keywords = ReadonlyMap<string, Value>;

export abstract class Callable {
  constructor(readonly name: string) {}

  get tag(): Tag {
    return Tag.function;
  }

  /** Whether it also names a type, as `int`, a struct or an error kind does. */
  get isType(): boolean {
    return false;
  }

  /** How many arguments it takes by position. */
  get mostPositional(): number {
    return Infinity;
  }

  /** May keep or change `args`. */
  abstract call(runtime: Runtime, args: Value[], keywords?: Keywords): Value;
}

/** A variable outside any function. Compiled code holds the cell, so it never looks up the name. */
export interface Cell {
  value: Value | undefined;
}

export class Namespace {
  private readonly cells = new Map<string, Cell>();

  cell(name: string): Cell {
    let cell = this.cells.get(name);
    if (!cell) this.cells.set(name, (cell = { value: undefined }));
    return cell;
  }

  get(name: string): Value | undefined {
    return this.cells.get(name)?.value;
  }

  set(name: string, value: Value): void {
    this.cell(name).value = value;
  }

  names(): string[] {
    return [...this.cells.keys()].filter((name) => this.get(name) !== undefined);
  }
}

export class Module {
  constructor(
    readonly name: string,
    readonly variables = new Namespace(),
  ) {
    variables.set('__name__', name);
  }

  get tag(): Tag {
    return Tag.module;
  }
}

export function isPrivateName(name: string, isAttribute = false): boolean {
  return name.startsWith('_') && !(isAttribute ? /^__.+__$/.test(name) : name === '__name__');
}

export function tagOf(value: Value): Tag {
  if (typeof value === 'number') return Tag.int;
  if (typeof value === 'string') return Tag.str;
  if (typeof value !== 'object') return typeof value === 'boolean' ? Tag.bool : Tag.int;
  return value === null ? Tag.none : Array.isArray(value) ? Tag.list : value.tag;
}

/** What `type(value)` gives. */
export function typeName(value: Value): string {
  const tag = tagOf(value);
  if (tag === Tag.struct) return (value as Struct).type.name;
  if (tag === Tag.error) return (value as DanaError).kind.name;
  if (value instanceof Callable && value.isType) return 'type';
  return tag === Tag.none ? 'NoneType' : Tag[tag];
}

export function isTrue(value: Value): boolean {
  return value === true || (value !== false && isNonEmpty(value));
}

function isNonEmpty(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return !!value;
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Float) return value.value !== 0;
  if (value instanceof Tuple) return value.items.length > 0;
  return !('size' in value) || value.size > 0;
}

export function isInt(value: Value): value is Int {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** A float, or an int that a double holds. NaN for any other value, so that arithmetic on it comes to NaN. */
export function doubleOf(value: Value): number {
  // Written so, the engine sees a double on every path and boxes none.
  return typeof value === 'number' ? +value : value instanceof Float ? +value.value : Number.NaN;
}

export function isStr(value: Value): value is Str {
  return typeof value === 'string' || value instanceof BoxedStr;
}

/** The integer that an int or a bool stands for. */
export function asInt(value: Value): Int | undefined {
  if (isInt(value)) return value;
  return typeof value === 'boolean' ? Number(value) : undefined;
}

/** A number as JavaScript compares it, which is exactly, also between a bigint and a double. */
export function asReal(value: Value): number | bigint | undefined {
  return value instanceof Float ? value.value : asInt(value);
}
