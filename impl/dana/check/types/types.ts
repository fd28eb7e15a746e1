// What the checker knows about a value.

import type { Site } from '../../../common/source.js';
import type { Module } from '../program/modules.js';
import type { Struct, Unit } from '../program/scopes.js';
import type { Cell } from './cell.js';

/**
 * Where a union comes from decides how much the default mode asks of it; `--strict` always asks all.
 * Every member of a `declared` one must work. One member of an `inferred` one is enough for an operation.
 * For an element of a `mixed` collection, such as a dict used as a record, one is enough for a hint too.
 */
export type Origin = 'declared' | 'inferred' | 'mixed';

export type Collection = { kind: 'list'; item: Cell } | { kind: 'set'; item: Cell };

export interface Dict {
  kind: 'dict';
  key: Cell;
  value: Cell;
}

/** With `rest`, it has any length and no `items`. */
export interface Tuple {
  kind: 'tuple';
  items: Type[];
  rest?: Type;
  /** For a join of tuples: its items as they count when one is taken out. */
  picked?: Type[];
  /** `tuple(...)` made it, and the program often knows its length. */
  isConverted?: boolean;
  size: number;
}

export interface Slot {
  name: string;
  kind: 'positional' | 'plain' | 'keyword' | '*' | '**';
  isOptional: boolean;
}

export interface TypedSlot extends Slot {
  type: Type;
  hint?: Site;
}

export interface Signature {
  name: string;
  parameters: TypedSlot[];
  returns: Cell;
  /** The body, if it is a `def`. */
  unit?: Unit;
}

/** The bare hint `function` has no signature. Only a hint has a `spelling`. */
export interface FunctionType {
  kind: 'function';
  signature?: Signature;
  spelling?: string;
  /** Its signature does not tell which calls it takes at run time, where several functions share a name. */
  isOpaque?: boolean;
  /** As what is expected of a lambda: it is called here and now, and is not kept. */
  isCalledAtOnce?: boolean;
}

/** A definition for structs, and those made before it under the same name. */
export interface Case {
  signature: Signature;
  earlier?: Case;
  /** How many cases there are up to this one. */
  count: number;
  /** Finds the cases of a struct without a walk. Later cases add to it. Absent where the chain forks. */
  index?: { count: number; byStruct: Map<Struct, Case[]> };
  /** The types that are built on it, by their general function. */
  types: Map<Member | undefined, Overloads>;
}

/** A call takes the latest case that its first argument fits, or else the general function. */
export interface Overloads {
  kind: 'overloads';
  latest: Case;
  general?: Member;
}

/**
 * `never` has no values: it is the type of what is not known yet, and of what was already reported.
 * `object` has all values, as `any` has, but `--strict` lets nothing be done with it.
 */
export type Member =
  | { kind: 'never' | 'any' | 'object' | 'None' | 'bool' | 'int' | 'float' }
  | { kind: 'str' }
  | Collection
  | Dict
  | Tuple
  | FunctionType
  | Overloads
  | { kind: 'struct' | 'constructor'; struct: Struct }
  | { kind: 'builtin' | 'error' | 'error-kind'; name: string }
  | { kind: 'method'; name: string; receiver: Type }
  | { kind: 'module'; module: Module };

export type Type = Member | { kind: 'union'; members: Member[]; origin: Origin };

export const NEVER: Member = { kind: 'never' };
export const ANY: Member = { kind: 'any' };
export const OBJECT: Member = { kind: 'object' };
export const NONE: Member = { kind: 'None' };
export const BOOL: Member = { kind: 'bool' };
export const INT: Member = { kind: 'int' };
export const FLOAT: Member = { kind: 'float' };
export const STR: Member = { kind: 'str' };
/** A string of one character. Any other length is a TypeError for `ord` and as a fill character. */
export const CHAR: Member = { kind: 'str' };

/** Tuples are the only types that can grow without end, as in `t = (t, t)`. */
const LARGEST_TUPLE = 256;

export function membersOf(type: Type): readonly Member[] {
  return type.kind === 'union' ? type.members : type === NEVER ? [] : [type];
}

/** The members must be distinct; `join` is for those that may not be. */
export function unionOf(members: Member[], origin: Origin): Type {
  return members.length > 1 ? { kind: 'union', members, origin } : (members[0] ?? NEVER);
}

export function withOrigin(type: Type, origin: Origin): Type {
  return type.kind === 'union' && type.origin !== origin ? { ...type, origin } : type;
}

export function isMixed(type: Type): boolean {
  return type.kind === 'union' && type.origin === 'mixed';
}

export function filterMembers(type: Type, keeps: (member: Member) => boolean): Type {
  if (type.kind !== 'union') return keeps(type) ? type : NEVER;
  const members = type.members.filter(keeps);
  return members.length === type.members.length ? type : unionOf(members, type.origin);
}

export function withoutNone(type: Type): Type {
  return filterMembers(type, (member) => member !== NONE);
}

export function tupleOf(items: Type[]): Tuple {
  const size = items.reduce((sum, item) => sum + sizeOf(item), 1);
  if (size <= LARGEST_TUPLE) return { kind: 'tuple', items, size };
  const flat = items.map((item) => (sizeOf(item) > LARGEST_TUPLE / 16 ? OBJECT : item));
  return { kind: 'tuple', items: flat, size };
}

export function tupleOfMany(rest: Type): Tuple {
  const size = sizeOf(rest) + 1;
  return size <= LARGEST_TUPLE ? { kind: 'tuple', items: [], rest, size } : tupleOfMany(OBJECT);
}

function sizeOf(type: Type): number {
  if (type.kind === 'union') return type.members.reduce((sum, member) => sum + sizeOf(member), 0);
  if (type.kind === 'method') return sizeOf(type.receiver) + 1;
  return type.kind === 'tuple' ? type.size : 1;
}

export function cellsOf(type: Type): Cell[] {
  if (type.kind === 'dict') return [type.key, type.value];
  return type.kind === 'list' || type.kind === 'set' ? [type.item] : [];
}

export function isInterface(type: Type): boolean {
  return type.kind === 'struct' && type.struct.contract !== undefined;
}

export function isInteger(type: Type): boolean {
  return type === INT || type === BOOL;
}

export function isNumber(type: Type): boolean {
  return type === FLOAT || isInteger(type);
}

const CALLABLE_KINDS = new Set(['function', 'overloads', 'builtin', 'method', 'constructor', 'error-kind']);

export function isCallable(type: Type): boolean {
  return CALLABLE_KINDS.has(type.kind);
}
