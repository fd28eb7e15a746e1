// Built-in functions and methods: each declares its parameters, and its arguments are checked against them.

import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { type DanaError, fail } from './errors.js';
import type { Runtime } from './runtime.js';
import { ITERABLES, itemsOf } from './sequences.js';
import { textOf } from './strings.js';
import type { DanaSet, Dict } from './tables.js';
import {
  asInt,
  Callable,
  Float,
  type Keywords,
  type Str,
  Tag,
  tagOf,
  typeName,
  type Value,
} from './values.js';

/** The types that a parameter takes, and the form in which the function gets the argument. */
export interface Accepts<Form = unknown> {
  tags: number;
  optional: boolean;
  prepare: ((value: Value, meter: Meter) => Form) | undefined;
}

export function accepts<Form = Value>(tags: number, prepare?: Accepts<Form>['prepare']): Accepts<Form> {
  return { tags, optional: false, prepare };
}

export function optional<Form>(kind: Accepts<Form>): Accepts<Form | undefined> {
  return { ...kind, optional: true };
}

/** May be left out or be None, which mean the same. */
export function orNone<Form>({ tags, prepare }: Accepts<Form>): Accepts<Form | undefined> {
  const orNothing = (value: Value, meter: Meter) =>
    value === null ? undefined : prepare ? prepare(value, meter) : (value as Form);
  return optional(accepts(tags | Tag.none, orNothing));
}

/** For `*name`: the function gets the list of the remaining arguments. */
export function many<Form>(kind: Accepts<Form>): Accepts<Form[]> {
  return kind as Accepts<never>;
}

export const ANY = accepts(Tag.any);
export const INT = accepts<Int>(Tag.int | Tag.bool, (value) => asInt(value)!);
/** An int used as a position or count, where it does no harm that a huge one is not exact. */
export const COUNT = accepts(INT.tags, (value) => Number(value));
export const NUMBER = accepts<Int | Float>(INT.tags | Tag.float, (value) => asInt(value) ?? (value as Float));
export const STR = accepts<Str>(Tag.str);
export const TEXT = accepts(Tag.str, (value, meter) => {
  meter.work((value as Str).length);
  return textOf(value as Str);
});
export const LIST = accepts<Value[]>(Tag.list);
export const DICT = accepts<Dict>(Tag.dict);
export const SET = accepts<DanaSet>(Tag.set);
export const ITERABLE = accepts(ITERABLES);
export const ITEMS = accepts(ITERABLES, itemsOf);
export const FUNCTION = accepts<Callable>(Tag.function);
/** For `**name`. */
export const KEYWORDS = accepts<Keywords>(Tag.any);

interface NativeParameter extends Accepts {
  /** More than one where Dana's documents and Python name it differently. */
  names: string[];
  role: 'plain' | 'keyword' | '*' | '**';
}

type Forms<Kinds> = { [Index in keyof Kinds]: Kinds[Index] extends Accepts<infer Form> ? Form : never };
type Body = (runtime: Runtime, ...args: unknown[]) => Value | void;

/**
 * `signature` is written as in Python, without defaults: `sorted(iterable, *, key, reverse)`. A parameter
 * written `/name` takes no keyword. There are at most four.
 */
export function native<const Kinds extends Accepts[]>(
  signature: string,
  kinds: Kinds,
  body: (runtime: Runtime, ...args: Forms<Kinds>) => Value | void,
): Native {
  return new Native(signature, kinds, body as Body);
}

export function byName(natives: Native[]): ReadonlyMap<string, Native> {
  return new Map(natives.map((item) => [item.name, item]));
}

export function invalidArguments(name: string, explanation: string): DanaError {
  return fail('TypeError', `Invalid arguments for '${name}': ${explanation}`);
}

const TYPE_NAMES = new Set(['int', 'float', 'str', 'bool', 'list', 'dict', 'tuple', 'set']);

export class Native extends Callable {
  readonly parameters: NativeParameter[] = [];
  private readonly required: number;
  private readonly mostPlain: number;

  constructor(
    signature: string,
    kinds: Accepts[],
    private readonly body: Body,
  ) {
    const [name, ...words] = signature.match(/[\w*|/]+/g)!;
    super(name);
    let plainRole: 'plain' | 'keyword' = 'plain';
    for (const word of words) {
      const role = word.startsWith('**') ? '**' : word.startsWith('*') ? '*' : plainRole;
      if (role === '*') plainRole = 'keyword';
      if (word === '*') continue;
      const { tags, optional, prepare } = kinds[this.parameters.length]!;
      this.parameters.push({ tags, optional, prepare, role, names: word.split('|') });
    }
    this.required = kinds.filter((kind) => !kind.optional).length;
    const gathers = this.parameters.some(({ role }) => role === '*' || role === '**');
    this.mostPlain = gathers ? -1 : this.mostPositional;
  }

  override get isType(): boolean {
    return TYPE_NAMES.has(this.name);
  }

  override get mostPositional(): number {
    const roles = this.parameters.map(({ role }) => role);
    return roles.includes('*') ? Infinity : roles.filter((role) => role === 'plain').length;
  }

  /** Whether it takes this as its first argument. */
  takesFirst(value: Value): boolean {
    return (tagOf(value) & (this.parameters[0]?.tags ?? 0)) !== 0;
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    if (!keywords && this.takesPlainly(args.length)) {
      return this.callPlainly(runtime, args[0], args[1], args[2], args[3]);
    }
    const forms = this.bind(args, keywords, runtime.meter);
    if (!forms) throw this.refuse(args, keywords);
    return this.body(runtime, forms[0], forms[1], forms[2], forms[3]) ?? null;
  }

  takesPlainly(count: number): boolean {
    return count >= this.required && count <= this.mostPlain;
  }

  /** The usual call, by position alone. It needs no list of arguments. */
  callPlainly(runtime: Runtime, a?: Value, b?: Value, c?: Value, d?: Value): Value {
    const { parameters } = this;
    const { meter } = runtime;
    const first = a === undefined ? a : formOf(a, parameters[0]!, meter);
    const second = b === undefined ? b : formOf(b, parameters[1]!, meter);
    const third = c === undefined ? c : formOf(c, parameters[2]!, meter);
    const fourth = d === undefined ? d : formOf(d, parameters[3]!, meter);
    if (first === MISFIT || second === MISFIT || third === MISFIT || fourth === MISFIT)
      throw this.refuse([a, b, c, d].filter((value) => value !== undefined));
    return this.body(runtime, first, second, third, fourth) ?? null;
  }

  /** The same for a method that was found on its receiver, which therefore fits. */
  callMethod(runtime: Runtime, receiver: Value, a?: Value, b?: Value): Value {
    const { parameters } = this;
    const { meter } = runtime;
    const { prepare } = parameters[0]!;
    const self = prepare ? prepare(receiver, meter) : receiver;
    const first = a === undefined ? a : formOf(a, parameters[1]!, meter);
    const second = b === undefined ? b : formOf(b, parameters[2]!, meter);
    if (first === MISFIT || second === MISFIT) return this.callPlainly(runtime, receiver, a, b);
    return this.body(runtime, self, first, second) ?? null;
  }

  private bind(args: Value[], keywords: Keywords | undefined, meter: Meter): unknown[] | undefined {
    const { parameters } = this;
    const unused = keywords && new Map(keywords);
    const forms: unknown[] = [undefined, undefined, undefined, undefined];
    let position = 0;
    for (let index = 0; index < parameters.length; index++) {
      const parameter = parameters[index]!;
      const { role } = parameter;
      if (role === '**') {
        forms[index] = new Map(unused);
        unused?.clear();
      } else if (role === '*') {
        const rest: unknown[] = position === 0 ? args : args.slice(position);
        const gathered =
          parameter.tags === Tag.any ? rest : rest.map((value) => formOf(value as Value, parameter, meter));
        if (gathered !== rest && gathered.includes(MISFIT)) return undefined;
        forms[index] = gathered;
        position = args.length;
      } else if (role === 'plain' && position < args.length)
        forms[index] = formOf(args[position++]!, parameter, meter);
      else {
        const name = unused && parameter.names.find((candidate) => unused.delete(candidate));
        if (name !== undefined) forms[index] = formOf(keywords!.get(name)!, parameter, meter);
        else if (!parameter.optional) return undefined;
      }
      if (forms[index] === MISFIT) return undefined;
    }
    return position === args.length && !unused?.size ? forms : undefined;
  }

  private refuse(args: Value[], keywords?: Keywords): DanaError {
    const skipped =
      this.parameters[0]?.names[0]!.endsWith('self') && args.length > 0 && this.takesFirst(args[0]!) ? 1 : 0;
    const expected = this.parameters.slice(skipped).map(describeParameter).join(', ');
    const named = [...(keywords ?? [])].map(([name, value]) => `${name}=${typeName(value)}`);
    const given = [...args.slice(skipped).map(typeName), ...named].join(', ');
    return invalidArguments(this.name, `expected (${expected}), got (${given})`);
  }
}

const MISFIT = Symbol('misfit');

function formOf(value: Value, { tags, prepare }: Accepts, meter: Meter): unknown {
  if (tags !== Tag.any && (tagOf(value) & tags) === 0) return MISFIT;
  return prepare ? prepare(value, meter) : value;
}

function describeParameter({ names, tags, optional, role }: NativeParameter): string {
  const types = [];
  for (let tag = Tag.bool; tag < Tag.any; tag <<= 1) if (tags & tag) types.push(Tag[tag]);
  const hint = tags === Tag.any ? '' : `: ${types.join(' | ')}`;
  return `${names[0]!.replace('/', '')}${hint}${role === 'keyword' ? ' = ...' : optional ? ' (optional)' : ''}`;
}

/** A method with its receiver, as a value: `add = items.append`. */
export class BoundMethod extends Callable {
  constructor(
    private readonly receiver: Value,
    private readonly method: Native,
  ) {
    super(method.name);
  }

  override get mostPositional(): number {
    return this.method.mostPositional - 1;
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return this.method.call(runtime, [this.receiver, ...args], keywords);
  }
}
