// A call of a built-in function or method. Its parameters are the interpreter's, and its result is the checker's.

import { INT, type Native as Declared, NUMBER } from '../../runtime/native.js';
import { ITERABLES } from '../../runtime/sequences.js';
import { Tag } from '../../runtime/values.js';
import { bindArguments, calledAtOnce, typeOfArgument } from '../rules/arguments.js';
import type { Making } from '../rules/collections.js';
import type { Argument, Frame, Invocation } from '../program/frame.js';
import { howToNarrow } from '../types/advice.js';
import { itemOf, shapeOf } from '../types/contents.js';
import { display } from '../types/display.js';
import {
  ANY,
  CHAR,
  isCallable,
  isInteger,
  isNumber,
  NEVER,
  type Member,
  type Slot,
  type Type,
} from '../types/types.js';

/** A call whose arguments are of the kinds that the signature asks for. */
export interface NativeCall extends Making {
  frame: Frame;
  name: string;
  /** A method's receiver. */
  self: Type;
  /** Its text, if it is written as a literal. */
  literal?: string;
  /** By parameter, without those that take many. */
  args: (Argument | undefined)[];
  /** What `*` and `**` parameters took. */
  rest: Argument[];
}

export type Result = Type | ((call: NativeCall) => Type);

export class Native {
  private known?: NativeSlot[];

  constructor(
    private readonly parameters: Declared['parameters'],
    readonly result: Result,
  ) {}

  /** Made when first needed, since a run that checks nothing loads the checker too. */
  get slots(): NativeSlot[] {
    return (this.known ??= this.parameters.map(slotOf));
  }
}

/** Names that share a result are written together. */
export type Table = Record<string, Result>;

/** For methods, `skipped` is 1: the receiver. */
export function signaturesOf(
  declared: ReadonlyMap<string, Declared>,
  table: Table,
  skipped = 0,
): Map<string, Native> {
  return new Map(
    Object.entries(table).flatMap(([names, result]) =>
      names
        .split(' ')
        .map((name) => [name, new Native(declared.get(name)!.parameters.slice(skipped), result)]),
    ),
  );
}

interface NativeSlot extends Slot {
  aliases: string[];
  /** Empty if it takes anything. */
  kinds: string[];
}

const ITERABLE = ['str', 'list', 'tuple', 'dict', 'set'];

const KINDS: Record<string, (member: Member, frame: Frame) => boolean> = {
  int: isInteger,
  number: isNumber,
  character: (member, frame) => member === CHAR || (member.kind === 'str' && !frame.isStrict),
  function: isCallable,
  iterable: ({ kind }) => ITERABLE.includes(kind),
};

/** The words for what a parameter takes, the widest first. */
const WORDS = Object.entries({
  iterable: ITERABLES,
  number: NUMBER.tags,
  int: INT.tags,
  str: Tag.str,
  list: Tag.list,
  tuple: Tag.tuple,
  dict: Tag.dict,
  set: Tag.set,
  function: Tag.function,
  None: Tag.none,
});
/** The interpreter looks at their length only when it has the value. */
const CHARACTERS = ['character', 'fillchar'];

function slotOf({
  names: [written, ...aliases],
  role,
  optional,
  tags,
}: Declared['parameters'][number]): NativeSlot {
  const name = written!.replace(/^[*/]+/, '');
  const fitting = tags === Tag.any ? [] : WORDS.filter(([, mask]) => (tags & mask) === mask);
  const kinds = fitting.filter(([, mask], at) => !fitting.slice(0, at).some(([, wider]) => wider & mask));
  return {
    name,
    aliases,
    kind: written!.startsWith('/') ? 'positional' : role,
    isOptional: optional || role.startsWith('*'),
    kinds: CHARACTERS.includes(name) ? ['character'] : kinds.map(([word]) => word),
  };
}

export function takes(frame: Frame, slot: NativeSlot, member: Member): boolean {
  return (
    slot.kinds.length === 0 || slot.kinds.some((kind) => KINDS[kind]?.(member, frame) ?? member.kind === kind)
  );
}

export function callNative(
  frame: Frame,
  name: string,
  { slots: parameters, result }: Native,
  { span, args, expected }: Invocation,
  receiver?: Argument,
): Type {
  const given = args.map((argument) => withMainName(argument, parameters));
  const slots = bindArguments(frame, { name, parameters }, given, span);
  if (!slots) return typeof result === 'function' ? (frame.isStrict ? NEVER : ANY) : result;
  const literal = receiver?.node?.kind === 'str' ? receiver.node.value : undefined;
  const call: NativeCall = {
    frame,
    name,
    span,
    expected,
    self: receiver?.type ?? NEVER,
    literal,
    args: [],
    rest: [],
  };
  let isValid = true;
  for (const [index, slot] of slots.entries()) {
    const argument = given[index]!;
    if (slot.kind === '*' || slot.kind === '**') call.rest.push(argument);
    else call.args[parameters.filter(isSingle).indexOf(slot)] = argument;
    if (!argument.type && (slot.kinds.length === 0 || slot.kinds.includes('function'))) continue;
    const type = typeOfArgument(frame, argument);
    const isTaken = (member: Member) => takes(frame, slot, member);
    if (frame.holds(type, isTaken)) continue;
    refuseArgument(call, argument, slot.kinds.join(' | ') + howToNarrow(type, isTaken));
    isValid = false;
  }
  return typeof result !== 'function' ? result : isValid ? result(call) : NEVER;
}

function isSingle({ kind }: Slot): boolean {
  return kind !== '*' && kind !== '**';
}

function withMainName(argument: Argument, parameters: NativeSlot[]): Argument {
  const { keyword } = argument;
  const slot = keyword && parameters.find(({ aliases }) => aliases.includes(keyword.name));
  return slot ? { ...argument, keyword: { ...keyword, name: slot.name } } : argument;
}

export function refuseArgument({ frame, name }: NativeCall, argument: Argument, expected: string): Type {
  const found = display(typeOfArgument(frame, argument));
  const message = `Invalid arguments for '${name}': mismatched types: found ${found} but expected ${expected}`;
  return frame.report(argument.span, 'invalid-argument', message);
}

/** Tells whether all the elements of an argument pass. */
export function demandElements(
  call: NativeCall,
  argument: Argument,
  what: string,
  test: (member: Member) => boolean,
): boolean {
  if (itemsIn(call, argument).every((item) => call.frame.holds(item, test))) return true;
  refuseArgument(
    call,
    argument,
    `a collection of ${what}${howToNarrow(itemIn(call, argument), test, 'an element')}`,
  );
  return false;
}

/** The type of an argument, or `never` for one that was left out. */
export function typeIn({ frame }: NativeCall, argument: Argument | undefined): Type {
  return argument ? typeOfArgument(frame, argument) : NEVER;
}

/** The elements of an argument that is known to be iterable. */
export function itemIn(call: NativeCall, argument: Argument | undefined): Type {
  return itemOf(call.frame, typeIn(call, argument)) ?? NEVER;
}

/** The same one by one, where that is known, since a function that goes through them all meets every one. */
export function itemsIn(call: NativeCall, argument: Argument): Type[] {
  const type = typeIn(call, argument);
  return (type.kind !== 'union' && shapeOf(call.frame, type)) || [itemIn(call, argument)];
}

/** Calls a function that was passed in, such as a `key`. None stands for the function that changes nothing. */
export function callBack(
  call: NativeCall,
  argument: Argument | undefined,
  types: Type[],
  expected?: Type,
): Type {
  if (!argument) return types[0]!;
  const { frame } = call;
  const { span } = argument;
  const callee = calledAtOnce(frame, argument, types, expected);
  const args = types.map((type): Argument => ({ kind: 'positional', span, type }));
  return frame.eachReporting(callee, (member) =>
    member.kind === 'None' ? types[0]! : frame.call(member, { span, args }),
  );
}
