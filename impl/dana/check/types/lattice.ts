// The order of types and their join. Whether a value may go where a hint stands is decided in fits.ts.

import type { Cell } from './cell.js';
import { display } from './display.js';
import {
  ANY,
  cellsOf,
  CHAR,
  isMixed,
  membersOf,
  NEVER,
  OBJECT,
  STR,
  tupleOf,
  tupleOfMany,
  unionOf,
  withOrigin,
  type Member,
  type Tuple,
  type Type,
} from './types.js';

// These bounds keep every type small, and so the work for each expression.
const MOST_TUPLE_LENGTHS = 4;
const MOST_SEPARATE_COLLECTIONS = 8;
const MOST_MEMBERS = 64;

/** Whether every value of `narrow` is one of `wide`. An int is no float here: a union keeps both. */
export function covers(wide: Type, narrow: Type): boolean {
  if (wide === narrow || narrow === NEVER || wide === ANY) return true;
  if (wide === OBJECT) return narrow !== ANY;
  if (narrow.kind === 'union') return narrow.members.every((member) => covers(wide, member));
  if (wide.kind === 'union') return wide.members.some((member) => covers(member, narrow));
  if (wide.kind !== narrow.kind) return false;
  switch (narrow.kind) {
    case 'str':
      return narrow === CHAR && wide === STR;
    case 'list':
    case 'set':
    case 'dict':
      return cellsOf(wide).every((cell, index) => isSameCell(cell, cellsOf(narrow)[index]!));
    case 'tuple':
      return relatesItems(wide as Tuple, narrow, covers);
    case 'function':
      return narrow.spelling !== undefined && narrow.spelling === (wide as typeof narrow).spelling;
    case 'struct':
    case 'constructor':
      return narrow.struct === (wide as typeof narrow).struct;
    case 'builtin':
    case 'error':
    case 'error-kind':
      return narrow.name === (wide as typeof narrow).name;
    case 'method':
      return (
        narrow.name === (wide as typeof narrow).name &&
        covers((wide as typeof narrow).receiver, narrow.receiver)
      );
    case 'module':
      return narrow.module === (wide as typeof narrow).module;
    default:
      return false;
  }
}

function isSameCell(a: Cell, b: Cell): boolean {
  return a.fixture ? a.fixture.spelling === b.fixture?.spelling : a.root === b.root;
}

/** Tuples are covariant, whatever the relation. */
export function relatesItems(
  wide: Tuple,
  narrow: Tuple,
  holds: (wide: Type, narrow: Type) => boolean,
): boolean {
  const { rest } = wide;
  if (rest) return narrow.items.every((item) => holds(rest, item)) && holds(rest, narrow.rest ?? NEVER);
  if (narrow.rest || wide.items.length !== narrow.items.length) return false;
  return wide.items.every((item, index) => holds(item, narrow.items[index]!));
}

/** A type that covers both. It is `a` itself if that does, which is how a fixed point is noticed. */
export function join(a: Type, b: Type): Type {
  if (covers(a, b)) return a;
  if (covers(b, a)) return b;
  const added = membersOf(b).filter((member) => !covers(a, member));
  // A wider member takes the place of the one that it covers, so that the order stays that of meeting them.
  const kept = membersOf(a).map((member) => added.find((other) => covers(other, member)) ?? member);
  const members = mergeCollections(mergeTuples([...new Set([...kept, ...added])]));
  if (members.length > MOST_MEMBERS) return OBJECT;
  return unionOf(members, isMixed(a) || isMixed(b) ? 'mixed' : 'inferred');
}

export function joinAll(types: readonly Type[]): Type {
  return types.reduce(join, NEVER);
}

export function grow(cell: Cell, type: Type): void {
  const { root } = cell;
  for (let before = root.type; !covers(before, type); before = root.type) {
    const joined = join(before, type);
    // Merging collections can grow this very cell, if it holds itself.
    if (root.root !== root) return grow(root, joined);
    if (root.type !== before) continue;
    root.type = joined;
    return root.wakeReaders();
  }
}

export function tupleItem(tuple: Tuple): Type {
  return tuple.rest ?? joinAll(tuple.items);
}

/** In `(true, 4)` and `(false, "bad")`, one element tells the program which type the other has. */
function joinTuples(a: Tuple, b: Tuple): Tuple {
  const tuple = tupleOf(a.items.map((item, index) => join(item, b.items[index]!)));
  const picked = tuple.items.map((item, index) => {
    const isShown = (side: Tuple) => item === (side.picked ?? side.items)[index];
    return tuple.items.length === 1 || isShown(a) || isShown(b) ? item : withOrigin(item, 'mixed');
  });
  return { ...tuple, picked };
}

function mergeTuples(members: Member[]): Member[] {
  const tuples = members.filter((member) => member.kind === 'tuple');
  if (tuples.length < 2) return members;
  const others = members.filter((member) => member.kind !== 'tuple');
  const byLength = new Map<number, Tuple>();
  for (const tuple of tuples) {
    const earlier = byLength.get(tuple.items.length);
    const merged = earlier && joinTuples(earlier, tuple);
    byLength.set(tuple.items.length, merged ?? tuple);
  }
  const isUnbounded = byLength.size > MOST_TUPLE_LENGTHS || tuples.some((tuple) => tuple.rest);
  return [...others, ...(isUnbounded ? [tupleOfMany(joinAll(tuples.map(tupleItem)))] : byLength.values())];
}

/** Collections built at different places stay apart, until there are many: then those that look alike share cells. */
function mergeCollections(members: Member[]): Member[] {
  const isOpen = (member: Member) => cellsOf(member).some((cell) => !cell.fixture);
  if (members.length <= MOST_SEPARATE_COLLECTIONS) return members;
  if (members.filter(isOpen).length <= MOST_SEPARATE_COLLECTIONS) return members;
  const firstByLook = new Map<string, Member>();
  return members.filter((member) => {
    if (!isOpen(member)) return true;
    const look = display(member);
    const first = firstByLook.get(look);
    if (first) cellsOf(member).forEach((cell, index) => mergeCells(cellsOf(first)[index]!.root, cell.root));
    else firstByLook.set(look, member);
    return !first;
  });
}

function mergeCells(kept: Cell, dropped: Cell): void {
  if (kept === dropped) return;
  dropped.mergeInto(kept);
  grow(kept, dropped.type);
}
