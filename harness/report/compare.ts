// What changed between an earlier run and this one.

import type { ResultDocument } from '../model/document.js';
import { allPartsOf, idOf, type Part, type Verdict } from '../model/result.js';

const CHANGE_TITLES = {
  broke: 'Broke',
  'new-failure': 'New and failing',
  fixed: 'Fixed',
  dropped: 'No longer run',
} as const;

export type ChangeKind = keyof typeof CHANGE_TITLES;

/** A test has no verdict on the side where it does not exist. */
interface Change {
  file: string;
  /** Of a test function. */
  name?: string;
  impl: string;
  before?: Verdict;
  after?: Verdict;
}

/** Only the kinds of change that occurred, in the order of `CHANGE_TITLES`. */
export type Comparison = { kind: ChangeKind; title: string; changes: Change[] }[];

export function compareRuns(earlier: ResultDocument, later: ResultDocument): Comparison {
  // With one implementation on each side its name does not matter: it may be another build.
  const isOneToOne = earlier.implementations.length === 1 && later.implementations.length === 1;
  const changes = new Map<string, Change>();
  const note = (part: Part, side: 'before' | 'after') => {
    const key = isOneToOne ? idOf(part) : `${part.impl}\0${idOf(part)}`;
    changes.set(key, {
      ...changes.get(key),
      file: part.file,
      name: part.name,
      impl: part.impl,
      [side]: part.verdict,
    });
  };
  for (const part of earlier.results.flatMap(allPartsOf)) note(part, 'before');
  for (const part of later.results.flatMap(allPartsOf)) note(part, 'after');
  const all = [...changes.values()];
  return (Object.keys(CHANGE_TITLES) as ChangeKind[])
    .map((kind) => ({
      kind,
      title: CHANGE_TITLES[kind],
      changes: all.filter((change) => kindOf(change) === kind),
    }))
    .filter((group) => group.changes.length > 0);
}

export function describeChange({ before, after }: Change): string {
  return `${before ?? 'absent'} → ${after ?? 'absent'}`;
}

function kindOf(change: Change): ChangeKind | undefined {
  const before = stateOf(change.before);
  const after = stateOf(change.after);
  if (before === after) return undefined;
  if (after === 'not run') return 'dropped';
  if (after === 'wrong') return before === 'right' ? 'broke' : 'new-failure';
  return before === 'wrong' ? 'fixed' : undefined;
}

/** What the implementation did, whatever a baseline made of it. */
function stateOf(verdict: Verdict | undefined): 'right' | 'wrong' | 'not run' {
  if (verdict === undefined || verdict === 'skip') return 'not run';
  return verdict === 'pass' || verdict === 'xpass' ? 'right' : 'wrong';
}
