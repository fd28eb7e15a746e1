// What is known at one point of a function. A flow never changes, so keeping one for later costs nothing,
// and merging two costs only as much as they differ.

import type { Site } from '../../../common/source.js';
import { covers, join } from '../types/lattice.js';
import { withOrigin, type Origin, type Type } from '../types/types.js';

/** The hint that a variable is held to. */
export interface Lock {
  type: Type;
  site: Site;
}

export interface Fact {
  type: Type;
  /** On every path. */
  isBound: boolean;
  /** On no path: it has only a bare hint, or an `except ... as` has unbound it. */
  isEmpty?: boolean;
  /** A test has narrowed it. */
  isTested?: boolean;
  /** That test made its union `mixed`. It gets this origin back where paths meet. */
  usualOrigin?: Origin;
  lock?: Lock;
}

/** A persistent trie on the digits of a variable's slot. The nodes at height 0 hold the facts. */
type Trie = (Trie | Fact | undefined)[];

const BITS = 4;
const MASK = (1 << BITS) - 1;

/** A field, an element or a shared variable: `node.next`, `row[0]`, `private:user`. */
export interface Path {
  spelling: string;
  /** What it depends on: variables' ids, `.field`, and `[]` for any element. */
  parts: string[];
}

export interface Narrowing extends Path {
  /** Absent once something may have undone it, which the default mode takes in the program's favour. */
  type?: Type;
}

export interface Flow {
  /** The weight of the jumps and impossible tests on the way here. With none, the code can be reached. */
  deadEnds: number;
  facts: Trie;
  height: number;
  narrowings: readonly Narrowing[];
}

/** After `if test: return`, the code goes on from the failed test, even if that cannot fail. */
const WEIGHT_OF_A_JUMP = 2 ** 12;

export const START: Flow = { deadEnds: 0, facts: [], height: 0, narrowings: [] };

export function isLive({ deadEnds }: Flow): boolean {
  return deadEnds === 0;
}

export function factAt({ facts, height }: Flow, slot: number): Fact | undefined {
  let node = slot >> (BITS * height) > MASK ? undefined : facts;
  for (; node && height > 0; height--) node = node[(slot >> (BITS * height)) & MASK] as Trie | undefined;
  return node?.[slot & MASK] as Fact | undefined;
}

export function withFact(flow: Flow, slot: number, fact: Fact): Flow {
  let { height } = flow;
  while (slot >> (BITS * height) > MASK) height++;
  const facts = put(raised(flow, height), height, slot, fact);
  return { deadEnds: flow.deadEnds, facts, height, narrowings: flow.narrowings };
}

function raised({ facts, height }: Flow, wanted: number): Trie {
  for (; height < wanted; height++) facts = [facts];
  return facts;
}

function put(node: Trie | undefined, height: number, slot: number, fact: Fact): Trie {
  const copy = node ? node.slice() : [];
  const digit = (slot >> (BITS * height)) & MASK;
  copy[digit] = height === 0 ? fact : put(copy[digit] as Trie | undefined, height - 1, slot, fact);
  return copy;
}

/** Code that cannot be reached is still checked, with what was last known. */
export function ended({ deadEnds, facts, height, narrowings }: Flow): Flow {
  return { deadEnds: deadEnds + WEIGHT_OF_A_JUMP, facts, height, narrowings };
}

/** The branch of a test that cannot go this way. */
export function ruledOut({ deadEnds, facts, height, narrowings }: Flow): Flow {
  return { deadEnds: deadEnds + 1, facts, height, narrowings };
}

/** Where two paths meet. It is `a` itself if `b` adds nothing. Paths meet alike in code that cannot be reached. */
export function merge(a: Flow, b: Flow): Flow {
  const { deadEnds } = a;
  if (a === b || b.deadEnds > deadEnds) return a;
  if (b.deadEnds < deadEnds) return b;
  const height = Math.max(a.height, b.height);
  const facts = mergeTries(raised(a, height), raised(b, height), height)!;
  const narrowings = mergeNarrowings(a.narrowings, b.narrowings);
  return facts === a.facts && narrowings === a.narrowings ? a : { deadEnds, facts, height, narrowings };
}

function mergeTries(a: Trie | undefined, b: Trie | undefined, height: number): Trie | undefined {
  let merged = a;
  const length = Math.max(a?.length ?? 0, b?.length ?? 0);
  for (let digit = 0; digit < length; digit++) {
    const mine = a?.[digit];
    const theirs = b?.[digit];
    if (mine === theirs) continue;
    const child =
      height === 0
        ? mergeFact(mine as Fact | undefined, theirs as Fact | undefined)
        : mergeTries(mine as Trie | undefined, theirs as Trie | undefined, height - 1);
    if (child === mine) continue;
    if (merged === a) merged = a ? a.slice() : [];
    merged![digit] = child;
  }
  return merged;
}

export function mergeFact(a: Fact | undefined, b: Fact | undefined): Fact | undefined {
  if (a === b) return a;
  if (!a || !b) {
    const only = (a ?? b)!;
    return only.isBound ? { type: only.type, isBound: false, lock: only.lock } : only;
  }
  const lock = a.lock && b.lock && mergeLock(a.lock, b.lock);
  const origin = a.usualOrigin ?? b.usualOrigin;
  const joined = origin ? withOrigin(join(a.type, b.type), origin) : join(a.type, b.type);
  const type = lock && !covers(lock.type, joined) ? lock.type : joined;
  const isBound = a.isBound && b.isBound;
  const isEmpty = a.isEmpty && b.isEmpty;
  const isSame = type === a.type && isBound === a.isBound && lock === a.lock && !isEmpty === !a.isEmpty;
  return isSame ? a : { type, isBound, isEmpty, lock };
}

function mergeLock(a: Lock, b: Lock): Lock {
  const type = join(a.type, b.type);
  return type === a.type ? a : { type, site: b.site };
}

function mergeNarrowings(a: readonly Narrowing[], b: readonly Narrowing[]): readonly Narrowing[] {
  if (a === b || a.length === 0) return a;
  const merged = a.flatMap((mine) => {
    const theirs = b.find(({ spelling }) => spelling === mine.spelling);
    if (!theirs) return [];
    const type = mine.type && theirs.type && join(mine.type, theirs.type);
    return type === mine.type ? mine : { ...mine, type };
  });
  return merged.length === a.length && merged.every((entry, index) => entry === a[index]) ? a : merged;
}
