// Whether a value may go where a hint stands.

import type { Site, Span } from '../../../common/source.js';
import { ERROR_KINDS } from '../../runtime/errors.js';
import type { Argument, Frame } from '../program/frame.js';
import type { Cell } from './cell.js';
import { contentsOf, escape, widen } from './contents.js';
import { display } from './display.js';
import { covers, relatesItems } from './lattice.js';
import {
  ANY,
  cellsOf,
  FLOAT,
  INT,
  isCallable,
  isInterface,
  isMixed,
  membersOf,
  NEVER,
  NONE,
  OBJECT,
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
  return found.rest === ANY || relatesItems(expected as Tuple, found, fitsItem);
}

/** Reports a value that does not fit, with the place of the hint. */
export function demand(frame: Frame, found: Type, expected: Type, span: Span, hint?: Site): boolean {
  if (fits(frame, found, expected)) return true;
  const wanted = membersOf(expected).find(isInterface);
  const contract = wanted?.kind === 'struct' && wanted.struct;
  const breach = contract && found.kind !== 'union' && found !== NONE && frame.breachOf(found, contract);
  const message = `mismatched types: found ${display(found)} but expected ${display(expected)}${breach ? `: ${breach}` : ''}`;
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
  if (found.fixture) return areAlike(frame, held, wanted, false);
  if (wanted === ANY) {
    escape(frame, { kind: 'list', item: found });
    return true;
  }
  const isEmpty = held === NEVER || (held === NONE && !frame.isStrict);
  if (!isEmpty && !areAlike(frame, held, wanted, true)) return false;
  found.root.loseShape();
  if (isEmpty || frame.isStrict) widen(frame, found, wanted);
  return true;
}

/** Invariance. Elements that `mayWiden` need only come close, since they are then widened to the hint. */
function areAlike(frame: Frame, found: Type, expected: Type, mayWiden: boolean): boolean {
  if (found === ANY || expected === ANY || found === NEVER) return true;
  if (!frame.isStrict && (found === OBJECT || found === NONE || isMixed(found))) {
    return fits(frame, found, expected);
  }
  const wanted = significantMembers(frame, expected, mayWiden);
  const unmatched = new Set(wanted);
  const allMatch = significantMembers(frame, found, mayWiden && covers(expected, NONE)).every((member) => {
    const match = wanted.find((candidate) => areMembersAlike(frame, member, candidate, mayWiden));
    return match && (unmatched.delete(match) || true);
  });
  return allMatch && (unmatched.size === 0 || (mayWiden && found === NONE));
}

function significantMembers(frame: Frame, type: Type, ignoresNone: boolean): Member[] {
  const members = membersOf(ignoresNone || !frame.isStrict ? withoutNone(type) : type);
  return members.filter((member) => member !== INT || !members.includes(FLOAT));
}

function areMembersAlike(frame: Frame, found: Member, expected: Member, mayWiden: boolean): boolean {
  if (expected.kind === 'function' || expected.kind === 'error' || isInterface(expected)) {
    if (mayWiden || !frame.isStrict) return fits(frame, found, expected);
  }
  if (found.kind !== expected.kind) return false;
  if (found.kind !== 'tuple') return covers(expected, found) || haveSameCells(frame, found, expected);
  const tuple = expected as Tuple;
  if (!frame.isStrict && (found.rest === ANY || tuple.rest === ANY)) return true;
  if (tuple.rest && !found.rest && !mayWiden) return false;
  return relatesItems(tuple, found, (wide, narrow) => areAlike(frame, narrow, wide, mayWiden));
}
