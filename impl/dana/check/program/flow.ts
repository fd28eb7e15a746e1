// What is known at one point of a function. A flow never changes, so keeping one for later costs nothing,
// and merging two costs only as much as they differ.

import type { Site } from '../../../common/source.js';
import { covers, join } from '../types/lattice.js';
import type { Type } from '../types/types.js';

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
  lock?: Lock;
}

/** A persistent trie on the bits of a variable's slot, which counts from 1. */
export type Facts = { fact?: Fact; even: Facts; odd: Facts } | undefined;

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
  isLive: boolean;
  facts: Facts;
  narrowings: readonly Narrowing[];
}

export const START: Flow = { isLive: true, facts: undefined, narrowings: [] };

export function factAt({ facts }: Flow, slot: number): Fact | undefined {
  for (; facts && slot > 1; slot >>= 1) facts = slot & 1 ? facts.odd : facts.even;
  return facts?.fact;
}

export function withFact(flow: Flow, slot: number, fact: Fact): Flow {
  return { isLive: flow.isLive, facts: put(flow.facts, slot, fact), narrowings: flow.narrowings };
}

function put(node: Facts, slot: number, fact: Fact): Facts {
  if (slot === 1) return { fact, even: node?.even, odd: node?.odd };
  if (slot & 1) return { fact: node?.fact, even: node?.even, odd: put(node?.odd, slot >> 1, fact) };
  return { fact: node?.fact, even: put(node?.even, slot >> 1, fact), odd: node?.odd };
}

/** Code that cannot be reached is still checked, with what was last known. */
export function ended(flow: Flow): Flow {
  return flow.isLive ? { isLive: false, facts: flow.facts, narrowings: flow.narrowings } : flow;
}

/** Where two paths meet. It is `a` itself if `b` adds nothing. */
export function merge(a: Flow, b: Flow): Flow {
  if (a === b || !b.isLive) return a;
  if (!a.isLive) return b;
  const facts = mergeFacts(a.facts, b.facts);
  const narrowings = mergeNarrowings(a.narrowings, b.narrowings);
  return facts === a.facts && narrowings === a.narrowings ? a : { isLive: true, facts, narrowings };
}

function mergeFacts(a: Facts, b: Facts): Facts {
  if (a === b) return a;
  const fact = mergeFact(a?.fact, b?.fact);
  const even = mergeFacts(a?.even, b?.even);
  const odd = mergeFacts(a?.odd, b?.odd);
  return fact === a?.fact && even === a?.even && odd === a?.odd ? a : { fact, even, odd };
}

export function mergeFact(a: Fact | undefined, b: Fact | undefined): Fact | undefined {
  if (a === b) return a;
  if (!a || !b) {
    const only = (a ?? b)!;
    return only.isBound ? { type: only.type, isBound: false, lock: only.lock } : only;
  }
  const lock = a.lock && b.lock && mergeLock(a.lock, b.lock);
  const joined = join(a.type, b.type);
  const type = lock && joined !== a.type && !covers(lock.type, joined) ? lock.type : joined;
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
