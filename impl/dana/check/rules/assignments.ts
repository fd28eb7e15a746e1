// Assignment in all its forms, and `del`.

import type { Span } from '../../../common/source.js';
import { plural } from '../../runtime/errors.js';
import type { Attribute, Expression, Index, Slice, Statement, Target } from '../../syntax/ast.js';
import type { Frame } from '../program/frame.js';
import { elementOf, escape, itemOf, noteUntypedStore, shapeOf } from '../types/contents.js';
import { display } from '../types/display.js';
import { demand } from '../types/fits.js';
import { grow, join, joinAll } from '../types/lattice.js';
import {
  ANY,
  isMixed,
  membersOf,
  NEVER,
  NONE,
  OBJECT,
  STR,
  tupleOf,
  withOrigin,
  type Member,
  type Type,
} from '../types/types.js';
import {
  asPicked,
  checkBounds,
  checkLookup,
  demandPosition,
  fieldType,
  holderOf,
  readAttribute,
  readIndex,
  refuseAttribute,
} from './access.js';
import { demandHashable, demandItem, expectedOf, makeList, noteChange, store } from './collections.js';
import { noteSavedTest } from './conditions.js';
import { typeOfHint } from './hints.js';
import { applyBinary } from './operators.js';
import { forgetPart, narrowedAt, pathOf, withNarrowing } from './paths.js';
import { takesGuidance } from './postfix.js';
import { assignVariable, bindVariable, lockOf, narrowTo, variableOf } from './variables.js';

type Node<Kind> = Statement & { kind: Kind };

/** A field or an element, with the types of the parts that lead to it. */
interface Place {
  node: Attribute | Index;
  object: Type;
  index: Type;
}

export function checkAssign(frame: Frame, { targets, value }: Node<'assign'>): void {
  const isGuided = takesGuidance(value) || value.kind === 'lambda';
  const expected = isGuided ? expectedAt(frame, targets[0]!) : undefined;
  const before = expected || frame.isStrict ? undefined : convertedElement(frame, targets[0]!, value);
  const inferred = frame.infer(value, expected);
  const type = before ? withOrigin(join(before, inferred), 'mixed') : inferred;
  noteSavedTest(frame, value);
  for (const target of targets) assignTarget(frame, target, type, value);
}

/** In `row[i] = int(row[i])`, the type that the element had. The program knows which it has converted. */
function convertedElement(frame: Frame, target: Target, value: Expression): Type | undefined {
  const path = target.kind === 'index' && pathOf(target);
  const source =
    path && value.kind === 'call' && value.args.find((one) => pathOf(one.value)?.spelling === path.spelling);
  return source ? frame.attempt(() => frame.infer(source.value)) : undefined;
}

/** What a hint expects at a target. The value runs first, so the target is only looked at here. */
function expectedAt(frame: Frame, target: Target): Type | undefined {
  if (target.kind === 'variable') return lockOf(frame, variableOf(frame, target))?.type;
  if (target.kind === 'unpack' && target.star !== undefined) return undefined;
  if (target.kind === 'unpack')
    return tupleOf(target.targets.map((part) => expectedAt(frame, part) ?? NEVER));
  const { flow } = frame;
  const object = frame.attempt(() => frame.infer(target.object));
  frame.flow = flow;
  const member = membersOf(object ?? NEVER).find((candidate) => candidate !== NONE);
  if (member?.kind === 'dict') return expectedOf(member.value);
  if (member?.kind === 'list') return target.kind === 'slice' ? member : expectedOf(member.item);
  const isField = member?.kind === 'struct' && target.kind === 'attribute';
  return isField ? fieldType(frame, member.struct, target.member.name) : undefined;
}

export function checkHinted(frame: Frame, { target, hint, value }: Node<'hinted'>): void {
  const type = typeOfHint(frame.program, frame.scope, hint);
  const site = frame.unit.siteOf(hint);
  frame.desired = type;
  if (value) demand(frame, frame.infer(value, type), type, value, site);
  frame.desired = undefined;
  if (value) noteSavedTest(frame, value);
  if (target.kind !== 'variable') return value && assignTarget(frame, target, type, value);
  const variable = variableOf(frame, target);
  frame.program.focus?.binding(frame, target, variable, type);
  if (value) return bindVariable(frame, variable, type, { type, site });
  // A bare hint leaves the value as it is, and holds what is assigned from here on.
  const fact = frame.factOf(variable);
  if (fact) demand(frame, fact.type, type, target, site);
  frame.setFact(variable, {
    ...(fact ?? { type: NEVER, isBound: false, isEmpty: true }),
    lock: { type, site },
  });
}

export function checkUpdate(frame: Frame, { target, operation }: Node<'update'>): void {
  const { operator, operand } = operation;
  const apply = (current: Type) => {
    const right = frame.infer(operand, current);
    return applyBinary(frame, current, right, {
      span: operation,
      operator,
      rightNode: operand,
      isInPlace: true,
    });
  };
  const span = { start: target.start, end: operand.end };
  if (target.kind === 'variable') {
    const variable = variableOf(frame, target);
    const current = frame.infer(target);
    const result = apply(current);
    assignVariable(frame, variable, result === NEVER ? current : result, span);
    // An update shows the type only where it may be what widened the variable.
    if (variable.cover.type.kind === 'union') frame.noteBinding(variable, target);
    return;
  }
  const count = frame.unit.problems.length;
  const place = placeOf(frame, target);
  const { object, index } = place;
  const read =
    target.kind === 'index'
      ? readIndex(frame, target, object, index)
      : readAttribute(frame, object, target.member);
  const isReadable = frame.unit.problems.length === count;
  const { changes } = frame;
  const result = apply(narrowedAt(frame, target, read));
  if (isReadable) assignPlace(frame, place, result, span, frame.changes === changes);
}

/** `span` is where a mismatch is shown. */
export function assignTarget(frame: Frame, target: Target, value: Type, span: Span): void {
  switch (target.kind) {
    case 'variable': {
      const variable = variableOf(frame, target);
      assignVariable(frame, variable, value === OBJECT && !frame.isStrict ? ANY : value, span);
      return frame.noteBinding(variable, target);
    }
    case 'unpack': {
      const parts = unpack(frame, value, target);
      return target.targets.forEach((part, index) => assignTarget(frame, part, parts[index]!, part));
    }
    case 'slice':
      return changeSlice(frame, target, (list) =>
        store(frame, list.item, demandItem(frame, value, span), span),
      );
    default:
      return assignPlace(frame, placeOf(frame, target), value, span, true);
  }
}

function unpack(frame: Frame, value: Type, span: Target & { kind: 'unpack' }): Type[] {
  const { targets, star } = span;
  const count = targets.length;
  let parts = new Array<Type>(count).fill(NEVER);
  const whole = frame.eachReporting(value, (member) => {
    const shape = gathered(shapeOf(frame, member), count, star);
    // Joining what is known one by one would make many collections share their elements' type.
    const item = shape
      ? NEVER
      : member.kind === 'list'
        ? elementOf(frame, member.item)
        : itemOf(frame, member);
    if (!item)
      return frame.report(span, 'not-iterable', `cannot unpack ${display(value)}, which is not iterable`);
    if (shape && shape.length !== count) {
      const message = `mismatched tuple arity: cannot unpack ${plural(shape.length, 'value')} into ${star === undefined ? plural(count, 'target') : `at least ${plural(count - 1, 'target')}`}`;
      return frame.report(span, 'unpack-arity', message);
    }
    parts = parts.map((part, index) => join(part, shape?.[index] ?? item));
    return NONE;
  });
  const types =
    whole === NONE
      ? parts.map((part) => (isMixed(value) ? withOrigin(part, 'mixed') : asPicked(value, part)))
      : parts.fill(whole);
  if (star === undefined) return types;
  const making = { span, expected: expectedAt(frame, targets[star]!) };
  return types.with(star, makeList(frame, making, types[star]!));
}

/** With those that a starred target takes joined into one. A shape that is too short stays shorter than `count`. */
function gathered(shape: Type[] | undefined, count: number, star: number | undefined): Type[] | undefined {
  const taken = (shape?.length ?? 0) - count + 1;
  if (!shape || star === undefined || taken < 0) return shape;
  return shape.toSpliced(star, taken, joinAll(shape.slice(star, star + taken)));
}

function placeOf(frame: Frame, node: Attribute | Index): Place {
  return {
    node,
    object: frame.infer(node.object),
    index: node.kind === 'index' ? frame.infer(node.index) : STR,
  };
}

/** `isCurrent` is false if a call since the place was evaluated may have made its path mean another. */
function assignPlace(frame: Frame, place: Place, value: Type, span: Span, isCurrent: boolean): void {
  const { node, object } = place;
  if (object === ANY) {
    noteUntypedStore(frame);
    escape(frame, value);
  }
  const known = frame.eachReporting(object, (member) => assignInMember(frame, place, member, value, span));
  const changed = node.kind === 'index' ? '[]' : `.${node.member.name}`;
  forgetPart(frame, changed);
  const path = isCurrent && known !== ANY && known !== NEVER ? pathOf(node) : undefined;
  // In `a.next.next = b` the store may change what `a.next` is.
  const isStable = path && path.parts.indexOf(changed) === path.parts.lastIndexOf(changed);
  if (isStable) frame.flow = withNarrowing(frame.flow, path, known);
}

/** Gives what is then known of the place. */
function assignInMember(frame: Frame, { node, index }: Place, member: Member, value: Type, span: Span): Type {
  if (member.kind === 'dict' || (member.kind === 'list' && node.kind === 'index')) {
    const keySpan = node.kind === 'index' ? node.index : node.member;
    if (member.kind === 'list') demandPosition(frame, member, index, keySpan);
    else if (demandHashable(frame, index, keySpan)) store(frame, member.key, index, keySpan);
    const cell = member.kind === 'dict' ? member.value : member.item;
    store(frame, cell, value, span);
    noteChange(frame, member);
    // `d.name` is also `d["name"]`, which a later store could change unnoticed.
    if (node.kind === 'attribute') return ANY;
    if (cell.fixture) return narrowTo(frame, cell.type, value);
    return value === NONE && !frame.isStrict ? ANY : value;
  }
  if (node.kind === 'index') {
    return frame.report(node, 'not-assignable', `${display(member)} does not support item assignment`);
  }
  const { name } = node.member;
  if (member.kind === 'module') return assignInModule(frame, member, node, value);
  const holder = member.kind === 'struct' ? holderOf(frame, member, name) : undefined;
  if (holder?.kind !== 'struct') return holder ?? refuseAttribute(frame, member, node.member, 'field');
  const { struct } = holder;
  const type = fieldType(frame, struct, name)!;
  frame.program.focus?.member(frame.unit, node.member, type, holder);
  return demand(frame, value, type, span, struct.unit.siteOf(struct.fields.get(name)!.hint))
    ? narrowTo(frame, type, value)
    : type;
}

function assignInModule(
  frame: Frame,
  { module }: Member & { kind: 'module' },
  node: Attribute,
  value: Type,
): Type {
  if (frame.isStrict) {
    return frame.report(
      node,
      'unprovable',
      "a module's variable is assigned from outside; use a shared scope",
    );
  }
  grow(module.unit.scope.declare(node.member.name).cover, value);
  return value;
}

function changeSlice(frame: Frame, node: Slice, change: (list: Member & { kind: 'list' }) => void): void {
  const object = frame.infer(node.object);
  checkBounds(frame, node);
  frame.eachReporting(object, (member) => {
    if (member.kind !== 'list')
      return frame.report(node, 'not-assignable', `a slice of ${display(member)} cannot be changed`);
    change(member);
    return NONE;
  });
  noteChange(frame, object);
}

export function checkDelete(frame: Frame, node: Index | Slice): void {
  if (node.kind === 'slice') return changeSlice(frame, node, () => {});
  const { object, index } = placeOf(frame, node);
  frame.eachReporting(object, (member) => {
    if (member.kind === 'dict') checkLookup(frame, member, index, node.index);
    else if (member.kind === 'list') demandPosition(frame, member, index, node.index);
    else frame.report(node, 'not-assignable', `${display(member)} does not support item deletion`);
    return NONE;
  });
  noteChange(frame, object);
}
