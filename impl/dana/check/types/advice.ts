// The end of a message that says what to write instead. Each is empty where it has nothing to offer.

import { display } from './display.js';
import {
  cellsOf,
  FLOAT,
  INT,
  isCallable,
  isInterface,
  membersOf,
  NONE,
  type Member,
  type Type,
} from './types.js';

/** For a union of which only some members work. */
export function howToNarrow(type: Type, works: (member: Member) => unknown): string {
  if (type.kind !== 'union') return '';
  const failing = type.members.filter((member) => !works(member));
  const working = type.members.filter((member) => !failing.includes(member) && member !== NONE);
  if (failing.length === 0 || working.length === 0) return '';
  if (failing.every((member) => member === NONE))
    return "; it may be None, so first test it with 'is not None'";
  // A hint of `float` is no union to its reader.
  if (failing.length === 1 && failing[0] === FLOAT && type.members.includes(INT)) return '';
  const ruledOut = failing.map(testedName);
  const names = new Set(working.map(testedName).filter((name) => name && !ruledOut.includes(name)));
  if (names.size === 0) return '';
  const tested = names.size > 1 ? `(${[...names].join(', ')})` : [...names].join();
  return `; it may be ${display({ ...type, members: failing })}, so first test it with 'isinstance(..., ${tested})'`;
}

function testedName(member: Member): string | undefined {
  if (isCallable(member) || isInterface(member) || member.kind === 'module') return undefined;
  return member.kind === 'struct' || member.kind === 'error' ? display(member) : member.kind;
}

/** For a collection that is refused only because collections are invariant. */
export function howToShare(
  found: Type,
  expected: Type,
  fits: (found: Type, expected: Type) => boolean,
): string {
  const cells = cellsOf(found);
  const wanted = membersOf(expected).find(({ kind }) => kind === found.kind);
  if (!wanted || cells.length === 0) return '';
  const copy = `a copy, '${found.kind}(...)'`;
  if (cells.some(({ root }) => root.isLent)) {
    return `; a wider hint has this ${found.kind} too and may add to it, so give that one ${copy}`;
  }
  const holdsAll = (test: typeof fits) =>
    cellsOf(wanted).every(({ type }, index) => test(cells[index]!.root.type, type));
  const why = `; other elements could be stored through that hint, so hint it ${display(wanted)} where it is made`;
  if (holdsAll(fits)) return `${why}, or pass ${copy}`;
  return holdsAll(
    (inner, hint) => fits(inner, hint) || (!!cells[0]!.fixture && howToShare(inner, hint, fits) !== ''),
  )
    ? why
    : '';
}
