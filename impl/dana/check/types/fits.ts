// Whether a value may go where a hint stands.

import type { Site, Span } from '../../../common/source.js';
import { ERROR_KINDS } from '../../runtime/errors.js';
import type { Argument, Frame } from '../program/frame.js';
import { howToNarrow, howToShare } from './advice.js';
import type { Cell } from './cell.js';
import { contentsOf, escape, widen } from './contents.js';
import { display } from './display.js';
import { covers, join, relatesItems } from './lattice.js';
import {
  ANY,
  cellsOf,
  FLOAT,
  INT,
  isCallable,
  isInterface,
  membersOf,
  NEVER,
  NONE,
  OBJECT,
  withOrigin,
  withoutNone,
  type FunctionType,
  type Member,
  type Tuple,
  type Type,
} from './types.js';

/** An unhinted collection that fits takes on the hint's element type, since the hint's holder may store any of it. */
export function fits(frame: Frame, found: Type, expected: Type): boolean {
  if (expected === ANY) escape(frame, found);
  if (found === ANY || covers(expected, found)) return true;
  if (found === OBJECT || found === NONE) return !frame.isStrict;
  if (found.kind === 'union') {
    const fitsMember = (member: Member) => fits(frame, member, expected);
    if (frame.isStrict || found.origin !== 'mixed') return found.members.every(fitsMember);
    return membersOf(withoutNone(found)).some(fitsMember);
  }
  if (expected.kind === 'union') return expected.members.some((member) => fits(frame, found, member));
  if (expected.kind === 'struct' && expected.struct.contract) return !frame.breachOf(found, expected.struct);
  if (expected === FLOAT) return found === INT;
  if (expected.kind === 'function') return isCallable(found) && fitsFunction(frame, found, expected);
  if (found.kind === 'error' && expected.kind === 'error') return isKindOf(found.name, expected.name);
  if (found.kind !== expected.kind) return false;
  if (found.kind !== 'tuple') return haveSameCells(frame, found, expected);
  const fitsItem = (wide: Type, narrow: Type) => fits(frame, narrow, wide);
  const { items, rest } = expected as Tuple;
  if (found.isConverted && !rest && !frame.isStrict)
    return items.every((item) => fitsItem(item, withOrigin(found.rest!, 'mixed')));
  return found.rest === ANY || relatesItems(expected as Tuple, found, fitsItem);
}

/** Reports a value that does not fit, with the place of the hint. */
export function demand(frame: Frame, found: Type, expected: Type, span: Span, hint?: Site): boolean {
  if (fits(frame, found, expected)) return true;
  const wanted = membersOf(expected).find(isInterface);
  const contract = wanted?.kind === 'struct' && wanted.struct;
  const breach = contract && found.kind !== 'union' && found !== NONE && frame.breachOf(found, contract);
  const works = (part: Type, hinted = expected) => fits(frame, part, hinted);
  const advice = breach ? `: ${breach}` : howToNarrow(found, works) || howToShare(found, expected, works);
  const message = `mismatched types: found ${display(found)} but expected ${display(expected)}${advice}`;
  frame.report(
    span,
    'type-mismatch',
    message,
    hint && { site: hint, message: 'expected because of this hint' },
  );
  return false;
}

export function isKindOf(name: string, ancestor: string): boolean {
  return ERROR_KINDS.get(name)!.isA(ancestor);
}

function fitsFunction(frame: Frame, found: Type, expected: FunctionType): boolean {
  const { signature } = expected;
  if (!signature) return true;
  // Built-ins make collections for a call's span, so each hint has one of its own.
  const span = signature.returns.fixture?.site?.span;
  if (!span) return false;
  const args = signature.parameters.map(({ type }): Argument => ({ kind: 'positional', span, type }));
  const { flow } = frame;
  const result = frame.attempt(() => frame.call(found, { span, args, expected: signature.returns.type }));
  frame.flow = flow;
  return result !== undefined && fits(frame, result, signature.returns.type);
}

function haveSameCells(frame: Frame, found: Member, expected: Member): boolean {
  const cells = cellsOf(found);
  return cells.length > 0 && cellsOf(expected).every((cell, index) => holdsSame(frame, cells[index]!, cell));
}

function holdsSame(frame: Frame, found: Cell, expected: Cell): boolean {
  if (!expected.fixture) return found.root === expected.root;
  const wanted = expected.type;
  const held = contentsOf(frame, found);
  if (found.fixture) return areAlike(frame, held, wanted);
  if (wanted === ANY) {
    escape(frame, { kind: 'list', item: found });
    return true;
  }
  if (!fits(frame, held, wanted)) return false;
  const { root } = found;
  root.loseShape();
  // The hint's holder may store more than the collection had. By default it is not assumed that it does.
  const isWider = !staysWithin(wanted, held);
  root.isLent ||= isWider;
  if (frame.isStrict || held === NEVER || held === NONE) widen(frame, root, wanted);
  else if (isWider) widen(frame, root, asMixed(join(held, wanted)));
  return true;
}

function asMixed(type: Type): Type {
  return type.kind === 'tuple' && type.picked ? { ...type, items: type.picked } : withOrigin(type, 'mixed');
}

/** Whether a hint allows no other sort of element than these. What is inside a collection is asked on its own. */
function staysWithin(hinted: Type, held: Type): boolean {
  const isHeld = (member: Member) =>
    membersOf(held).some((other) => {
      if (other.kind !== member.kind) return false;
      if (other.kind === 'tuple')
        return relatesItems(other, member as Tuple, (wide, narrow) => staysWithin(narrow, wide));
      return other.kind !== 'struct' || covers(other, member);
    });
  return held === ANY || membersOf(hinted).every(isHeld);
}

/** Invariance, between the elements of two hinted collections. */
function areAlike(frame: Frame, found: Type, expected: Type): boolean {
  if (found === ANY || expected === ANY) return true;
  if (!frame.isStrict && found === NONE) return true;
  const wanted = significantMembers(frame, expected);
  const unmatched = new Set(wanted);
  const allMatch = significantMembers(frame, found).every((member) => {
    const match = wanted.find((candidate) => areMembersAlike(frame, member, candidate));
    return match && (unmatched.delete(match) || true);
  });
  return allMatch && unmatched.size === 0;
}

function significantMembers(frame: Frame, type: Type): Member[] {
  const members = membersOf(frame.isStrict ? type : withoutNone(type));
  return members.filter((member) => member !== INT || !members.includes(FLOAT));
}

function areMembersAlike(frame: Frame, found: Member, expected: Member): boolean {
  if (expected.kind === 'function' || expected.kind === 'error' || isInterface(expected)) {
    if (!frame.isStrict) return fits(frame, found, expected);
  }
  if (found.kind !== expected.kind) return false;
  if (found.kind !== 'tuple') return covers(expected, found) || haveSameCells(frame, found, expected);
  const tuple = expected as Tuple;
  if (!frame.isStrict && (found.rest === ANY || tuple.rest === ANY)) return true;
  if (tuple.rest && !found.rest) return false;
  return relatesItems(tuple, found, (wide, narrow) => areAlike(frame, narrow, wide));
}
