// The end of a message that says what to write instead. Each is empty where it has nothing to offer.

import { display } from './display.js';
import {
  BOOL,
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
export function howToNarrow(type: Type, works: (member: Member) => unknown, subject = 'it'): string {
  if (type.kind !== 'union') return '';
  const failing = type.members.filter((member) => !works(member));
  const working = type.members.filter((member) => !failing.includes(member) && member !== NONE);
  if (failing.length === 0 || working.length === 0) return '';
  if (failing.every((member) => member === NONE))
    return `; ${subject} may be None, so first test it with 'is not None'`;
  // A hint of `float` is no union to its reader.
  if (failing.length === 1 && failing[0] === FLOAT && type.members.includes(INT)) return '';
  const ruledOut = failing.map(testedName);
  const names = new Set(working.map(testedName).filter((name) => name && !ruledOut.includes(name)));
  // What is hinted `float` may be an int, and a bool passes for an int.
  if (names.has('float') && !ruledOut.includes('int')) names.add('int');
  if (names.size === 0) return '';
  const tested = names.size > 1 ? `(${[...names].join(', ')})` : [...names].join();
  const test =
    tested === 'int' && failing.includes(BOOL) ? 'type(...) == "int"' : `isinstance(..., ${tested})`;
  return `; ${subject} may be ${display({ ...type, members: failing })}, so first test it with '${test}'`;
}

function testedName(member: Member): string | undefined {
  if (isCallable(member) || isInterface(member) || member.kind === 'module') return undefined;
  return member.kind === 'struct' || member.kind === 'error' ? display(member) : member.kind;
}

/** For a collection that is refused because collections are invariant, or for some of its elements. */
export function howToShare(
  found: Type,
  expected: Type,
  fits: (found: Type, expected: Type) => boolean,
): string {
  const cells = cellsOf(found);
  const wanted = membersOf(expected).find(({ kind }) => kind === found.kind);
  if (!wanted || cells.length === 0) return '';
  const copy = `a copy, '${found.kind}(...)'`;
  const hints = cellsOf(wanted).map(({ type }) => type);
  if (
    cells.some(({ root }) => root.isLent) &&
    cells.every(({ root }, index) => fits(root.initial, hints[index]!))
  ) {
    return `; a wider hint has this ${found.kind} too and may add to it, so give that one ${copy}`;
  }
  const pairs = hints.map((hint, index) => [cells[index]!.root.type, hint] as const);
  const misfit = pairs.find(([held, hint]) => !fits(held, hint));
  const why = `; other elements could be stored through that hint, so hint it ${display(wanted)} where it is made`;
  if (!misfit) return `${why}, or pass ${copy}`;
  const [held, hint] = misfit;
  // A copy of the outer collection would still share the inner ones.
  if (howToShare(held, hint, fits).includes('other elements')) return why;
  return howToNarrow(held, (member) => fits(member, hint), 'an element');
}
