import type { Assertion } from '../../common/api.js';
import type { Place, Runtime } from './runtime.js';
import { Callable, type Keywords, Tag, typeName, type Value } from './values.js';

/** Each kind of error and the kind that it belongs to. */
const ERROR_PARENTS = {
  BaseException: undefined,
  Exception: 'BaseException',
  KeyboardInterrupt: 'BaseException',
  SystemExit: 'BaseException',
  ArithmeticError: 'Exception',
  FloatingPointError: 'ArithmeticError',
  OverflowError: 'ArithmeticError',
  ZeroDivisionError: 'ArithmeticError',
  AssertionError: 'Exception',
  AttributeError: 'Exception',
  EOFError: 'Exception',
  ImportError: 'Exception',
  ModuleNotFoundError: 'ImportError',
  LookupError: 'Exception',
  IndexError: 'LookupError',
  KeyError: 'LookupError',
  MemoryError: 'Exception',
  NameError: 'Exception',
  UnboundLocalError: 'NameError',
  OSError: 'Exception',
  ConnectionError: 'OSError',
  FileExistsError: 'OSError',
  FileNotFoundError: 'OSError',
  PermissionError: 'OSError',
  TimeoutError: 'OSError',
  RuntimeError: 'Exception',
  NotImplementedError: 'RuntimeError',
  RecursionError: 'RuntimeError',
  SandboxError: 'Exception',
  StopIteration: 'Exception',
  SyntaxError: 'Exception',
  SystemError: 'Exception',
  TypeError: 'Exception',
  ValueError: 'Exception',
  UnicodeError: 'ValueError',
} as const;

export type ErrorName = keyof typeof ERROR_PARENTS;

export class ErrorKind extends Callable {
  declare readonly name: ErrorName;

  override get isType(): boolean {
    return true;
  }

  /** Whether it is the kind of this name, or lies under it. */
  isA(name: string): boolean {
    let kind: ErrorName | undefined = this.name;
    while (kind !== undefined && kind !== name) kind = ERROR_PARENTS[kind];
    return kind !== undefined;
  }

  call(_runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    if (keywords?.size) throw fail('TypeError', `${this.name}() takes no keyword arguments`);
    return new DanaError(this, args);
  }
}

export const ERROR_KINDS: ReadonlyMap<string, ErrorKind> = new Map(
  Object.keys(ERROR_PARENTS).map((name) => [name, new ErrorKind(name)]),
);

/** An error that a program can catch. It is no JavaScript Error, whose stack trace would only cost time. */
export class DanaError {
  /** The calls in progress when it was raised, then the place that raised it. */
  trace?: Place[];
  /** Set when an `assert` raised it. */
  explain?: () => Assertion | undefined;

  constructor(
    readonly kind: ErrorKind,
    readonly args: readonly Value[],
    /** Set when the interpreter raised it. Otherwise the message is made from `args`. */
    readonly message?: string,
  ) {}

  get tag(): Tag {
    return Tag.error;
  }
}

/** The advice for whatever of Dana the reference leaves out. */
export const ON_REAL_DANA = "run it on Aitomatic's interpreter, with --impl dana";

export function fail(kind: ErrorName, message: string): DanaError {
  return new DanaError(ERROR_KINDS.get(kind)!, [], message);
}

export function missingKey(key: Value): DanaError {
  return new DanaError(ERROR_KINDS.get('KeyError')!, [key]);
}

export function tooDeep(activity: string): DanaError {
  return fail('RecursionError', `maximum recursion depth exceeded ${activity}`);
}

/** For example `'int' object is not iterable`. */
export function cannot(value: Value, complaint: string): DanaError {
  return fail('TypeError', `'${typeName(value)}' object ${complaint}`);
}

export function hintMismatch(expected: string, value: Value): DanaError {
  const found = typeName(value);
  return fail(
    'TypeError',
    `Type hint mismatch: expected ${expected}, got ${found === 'str' ? 'string' : found}`,
  );
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** For example `'a', 'b', and 'c'`. */
export function listNames(names: string[]): string {
  const quoted = names.map((name) => `'${name}'`);
  return quoted.length < 3 ? quoted.join(' and ') : `${quoted.slice(0, -1).join(', ')}, and ${quoted.at(-1)}`;
}
