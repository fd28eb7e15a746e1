// Conditions, and what each outcome shows about the types in them.

import { ERROR_KINDS } from '../../runtime/errors.js';
import type { Call, Expression } from '../../syntax/ast.js';
import { ended, merge, ruledOut } from '../program/flow.js';
import type { Branches, Frame } from '../program/frame.js';
import { itemOf } from '../types/contents.js';
import { isKindOf } from '../types/fits.js';
import { joinAll } from '../types/lattice.js';
import {
  ANY,
  BOOL,
  filterMembers,
  FLOAT,
  INT,
  isCallable,
  isInterface,
  isMixed,
  isNumber,
  membersOf,
  NEVER,
  NONE,
  OBJECT,
  withOrigin,
  withoutNone,
  type Member,
  type Type,
} from '../types/types.js';
import { bareType } from './hints.js';
import { checkComparison } from './operators.js';
import { isPlain, pathOf } from './paths.js';
import { assume } from './variables.js';
import { warnOfTypeAsName } from './warnings.js';

type Compare = Expression & { kind: 'compare' };

/** Whether a value of this type passes a test: always, never, or only sometimes (undefined). */
type Verdict = boolean | undefined;

/** A type as `isinstance` and `type` name it. */
type Named = Member | string;

export function checkCondition(frame: Frame, node: Expression): Branches {
  switch (node.kind) {
    case 'bool':
    case 'int': {
      const [live, dead] = [frame.flow, ruledOut(frame.flow)];
      const branches = { whenTrue: live, whenFalse: dead };
      return { ...(node.value ? branches : swap(branches)), last: node.kind === 'int' ? INT : BOOL };
    }
    case 'and':
    case 'or':
      return checkLogical(frame, node.kind === 'and', node.operands);
    case 'compare':
      return checkCompare(frame, node);
    default:
  }
  if (node.kind === 'unary' && node.operator === 'not') return swap(checkCondition(frame, node.operand));
  const type = frame.infer(node);
  const tested = node.kind === 'call' ? argumentsOf(frame, node, 'isinstance') : undefined;
  if (tested?.length === 2) return splitByClass(frame, tested[0]!, namedBy(frame, tested[1]!), true);
  const whenTrue = pastMarker(frame, withoutNone(type), BOOL);
  return { ...split(frame, node, type, whenTrue, type), last: type };
}

/** A union often has a member only for a marker, as `false` or `"auto"`. Once that is ruled out, any member will do. */
function pastMarker(frame: Frame, type: Type, marker: Type): Type {
  const hasMarker = membersOf(type).some(({ kind }) => kind === marker.kind);
  const isOnlyOptional = membersOf(withoutNone(type)).length < 2;
  return hasMarker && !isOnlyOptional && !frame.isStrict ? withOrigin(type, 'mixed') : type;
}

function undecided({ flow }: Frame): Branches {
  return { whenTrue: flow, whenFalse: flow };
}

function swap({ whenTrue, whenFalse }: Branches): Branches {
  return { whenTrue: whenFalse, whenFalse: whenTrue };
}

function checkLogical(frame: Frame, isAnd: boolean, operands: Expression[]): Branches {
  let stopped = ended(frame.flow);
  let last: Type | undefined;
  for (const operand of operands) {
    const branches = checkCondition(frame, operand);
    const { whenTrue: goesOn, whenFalse: stops } = isAnd ? branches : swap(branches);
    stopped = merge(stopped, stops);
    frame.flow = goesOn;
    last = branches.last;
  }
  const branches = { whenTrue: frame.flow, whenFalse: stopped };
  return { ...(isAnd ? branches : swap(branches)), last };
}

function checkCompare(frame: Frame, node: Compare): Branches {
  const { first, rest } = node;
  const types = [frame.infer(first)];
  for (const operation of rest) {
    types.push(frame.infer(operation.operand));
    checkComparison(frame, types.at(-2)!, types.at(-1)!, operation);
  }
  const { operator, operand } = rest[0]!;
  if (rest.length > 1) return undecided(frame);
  const [left, right] = types as [Type, Type];
  if (operator === 'in' || operator === 'not in') {
    const item = itemOf(frame, right) ?? ANY;
    warnOfTypeAsName(frame, node, left, item);
    const branches =
      splitByNames(frame, first, operand) ??
      splitByEquality(frame, first, left, operand, item) ??
      undecided(frame);
    return operator === 'in' ? branches : swap(branches);
  }
  const isEqual = operator === '==' || operator === 'is';
  if (!(isEqual || operator === '!=' || operator === 'is not')) return undecided(frame);
  warnOfTypeAsName(frame, node, left, right);
  warnOfTypeAsName(frame, node, right, left);
  const branches =
    splitByValue(frame, first, left, operand) ??
    splitByValue(frame, operand, right, first) ??
    splitByEquality(frame, first, left, operand, right) ??
    splitByEquality(frame, operand, right, first, left) ??
    undecided(frame);
  return isEqual ? branches : swap(branches);
}

/** For `subject == None` and `type(subject) == "name"`. */
function splitByValue(
  frame: Frame,
  subject: Expression,
  type: Type,
  value: Expression,
): Branches | undefined {
  if (value.kind === 'none') {
    // By default a hint lets None in unsaid, so `split` keeps that branch. Its value is none of the other members.
    const mayBeNone = type === ANY || type === OBJECT || membersOf(type).includes(NONE);
    const whenNone = type === ANY ? ANY : mayBeNone ? NONE : NEVER;
    return split(frame, subject, type, whenNone, withoutNone(type));
  }
  const [typed] = (subject.kind === 'call' && argumentsOf(frame, subject, 'type')) || [];
  return typed && value.kind === 'str' ? splitByClass(frame, typed, [value.value], false) : undefined;
}

/** What equals a string is a string, and what equals a number is a number. */
function splitByEquality(
  frame: Frame,
  subject: Expression,
  type: Type,
  other: Expression,
  otherType: Type,
): Branches | undefined {
  const values = membersOf(otherType);
  const isScalar = (value: Member) => value === NONE || value.kind === 'str' || isNumber(value);
  if (type.kind !== 'union' || !isPlain(other) || !values.every(isScalar)) return undefined;
  const equal = filterMembers(type, (member) =>
    values.some((value) => value.kind === member.kind || (isNumber(value) && isNumber(member))),
  );
  if (equal === NEVER || equal === type) return undefined;
  return split(frame, subject, type, equal, pastMarker(frame, type, otherType));
}

/** For `type(subject) in ["name", ...]`. */
function splitByNames(frame: Frame, item: Expression, container: Expression): Branches | undefined {
  const [typed] = (item.kind === 'call' && argumentsOf(frame, item, 'type')) || [];
  if (!typed) return undefined;
  const items = 'items' in container ? container.items : [container];
  const names = items.flatMap((one) => (one.kind === 'str' && one !== container ? one.value : []));
  return splitByClass(frame, typed, names.length === items.length ? names : undefined, false);
}

/**
 * After `kind = type(value)` or `is_text = isinstance(value, str)` the program can tell the members of a union
 * apart in ways that are not followed, so by default any one of them will do.
 */
export function noteSavedTest(frame: Frame, node: Expression): void {
  if (frame.isStrict) return;
  if (node.kind === 'compare') return noteSavedTest(frame, node.first);
  if (node.kind === 'unary') return noteSavedTest(frame, node.operand);
  if ('operands' in node) return node.operands.forEach((operand) => noteSavedTest(frame, operand));
  if (node.kind !== 'call') return;
  const [subject] = argumentsOf(frame, node, 'type') ?? argumentsOf(frame, node, 'isinstance') ?? [];
  const type = subject && typeAgain(frame, subject);
  if (type?.kind === 'union') frame.flow = assume(frame, frame.flow, subject!, withOrigin(type, 'mixed'));
}

/** The arguments, if this is a plain call of that built-in function. */
function argumentsOf(frame: Frame, { callee, args }: Call, name: string): Expression[] | undefined {
  const isNamed = callee.kind === 'variable' && callee.scope === 'local' && callee.name === name;
  if (!isNamed || frame.scope.find(name) || args.some(({ kind }) => kind !== 'positional')) return undefined;
  return args.map(({ value }) => value);
}

/** The type of a variable or a path that has just been checked. */
function typeAgain(frame: Frame, node: Expression): Type | undefined {
  return pathOf(node) && frame.attempt(() => frame.infer(node));
}

/** Undefined if the checker cannot tell which types the second argument of `isinstance` names. */
function namedBy(frame: Frame, node: Expression): Named[] | undefined {
  if (node.kind === 'str') return [node.value];
  if (node.kind === 'tuple') {
    const parts = node.items.map((item) => namedBy(frame, item));
    return parts.includes(undefined) ? undefined : (parts as Named[][]).flat();
  }
  const type = typeAgain(frame, node);
  if (type?.kind === 'constructor') {
    const { struct } = type;
    return [struct.contract ? struct.name : { kind: 'struct', struct }];
  }
  return type?.kind === 'builtin' || type?.kind === 'error-kind' ? [type.name] : undefined;
}

function splitByClass(
  frame: Frame,
  subject: Expression,
  names: Named[] | undefined,
  inherits: boolean,
): Branches {
  const type = typeAgain(frame, subject);
  if (!type) return undecided(frame);
  if (!names) return frame.isStrict ? undecided(frame) : split(frame, subject, type, ANY, type);
  const known = () => joinAll(names.map((name) => typeNamed(frame, name, inherits) ?? type));
  if (type === ANY || type === OBJECT) return split(frame, subject, type, known(), type);
  const verdicts = (member: Member) => names.map((name) => judge(member, name, inherits));
  const mayPass = filterMembers(type, (member) => verdicts(member).some((verdict) => verdict !== false));
  const mayFail = filterMembers(type, (member) => !verdicts(member).includes(true));
  if (membersOf(type).some(isInterface)) return split(frame, subject, type, known(), mayFail);
  // By default `FLOAT` also stands for the ints that the hint lets in.
  const passing =
    mayPass === NEVER && membersOf(type).includes(FLOAT) && names.includes('int') && !frame.isStrict;
  return split(frame, subject, type, passing ? INT : mayPass, mayFail);
}

function typeNamed(frame: Frame, name: Named, inherits: boolean): Type | undefined {
  if (typeof name !== 'string') return name;
  if (ERROR_KINDS.has(name)) return frame.program.typeNames.has(name) ? undefined : { kind: 'error', name };
  if (name === 'int' && inherits && frame.isStrict) return joinAll([INT, BOOL]);
  const isScalar = ['int', 'float', 'str', 'bool'].includes(name);
  return name !== 'None' && (isScalar || !frame.isStrict) ? bareType(name) : undefined;
}

function judge(member: Member, name: Named, inherits: boolean): Verdict {
  if (isInterface(member)) return undefined;
  if (typeof name !== 'string') {
    return member.kind === 'struct' && name.kind === 'struct' && member.struct === name.struct;
  }
  if (member.kind === 'error') {
    if (!ERROR_KINDS.has(name)) return false;
    if (inherits && isKindOf(member.name, name)) return true;
    return isKindOf(name, member.name) ? undefined : false;
  }
  // A function may be a type, as `int` and a struct's name are.
  if (isCallable(member)) return name === 'function' || name === 'type' ? undefined : false;
  // An agent's type has the agent's name.
  const isAgent = member.kind === 'struct' && member.struct.family === 'agent';
  if (isAgent && !bareType(name) && !(inherits && name === member.struct.name)) return undefined;
  // A struct that is named like a kind of error passes a test for the name, but not one for the kind.
  if (member.kind === 'struct' && member.struct.name === name && inherits && ERROR_KINDS.has(name))
    return undefined;
  if (member === BOOL && name === 'int') return inherits;
  return (
    name === (member.kind === 'struct' ? member.struct.name : member === NONE ? 'NoneType' : member.kind)
  );
}

function split(frame: Frame, subject: Expression, type: Type, whenTrue: Type, whenFalse: Type): Branches {
  const branch = (narrowed: Type) => {
    if (narrowed === type) return frame.flow;
    const usualOrigin =
      type.kind === 'union' && !isMixed(type) && isMixed(narrowed) ? type.origin : undefined;
    const flow = assume(frame, frame.flow, subject, narrowed, usualOrigin);
    return narrowed === NEVER && frame.isStrict ? ruledOut(flow) : flow;
  };
  return { whenTrue: branch(whenTrue), whenFalse: branch(whenFalse) };
}
