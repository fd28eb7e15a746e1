// Code that is well typed, but probably does not do what was meant.

import type { Span } from '../../../common/source.js';
import type { Expression } from '../../syntax/ast.js';
import type { Frame } from '../program/frame.js';
import { ANY, BOOL, membersOf, NEVER, OBJECT, type Member, type Type } from '../types/types.js';
import { bareType } from './hints.js';

/** For `type(x) == int`, also where the result of `type` was saved. */
export function warnOfTypeAsName(frame: Frame, span: Span, text: Type, other: Type): void {
  const names = membersOf(other).map(nameOfType);
  if (text.kind !== 'str' || names.length === 0 || names.includes(undefined)) return;
  const message = `a str never equals a type, and 'type' gives a str; write "${names[0]}" in quotes, or use isinstance(..., ${names[0]})`;
  frame.unit.warnings.push({ span, code: 'type-as-name', message });
}

function nameOfType(member: Member): string | undefined {
  if (member.kind === 'constructor') return member.struct.name;
  const isType = member.kind === 'builtin' && member.name !== 'any' && bareType(member.name);
  return isType || member.kind === 'error-kind' ? member.name : undefined;
}

/** For `name or "guest"`. `last` is the type of the last operand, unless that is a test. */
export function warnOfLogicAsValue(frame: Frame, node: Span & { kind: string }, last: Type = BOOL): void {
  if ([ANY, OBJECT, NEVER].includes(last as Member) || membersOf(last).includes(BOOL)) return;
  const choice = node.kind === 'or' ? 'a if a else b' : 'b if a else a';
  const message = `'a ${node.kind} b' gives a bool, never one of its operands; write '${choice}', or 'bool(a ${node.kind} b)' if a bool is meant`;
  frame.unit.warnings.push({ span: node, code: 'logic-as-value', message });
}

/** For `assert (x == 1, "message")`. */
export function warnOfAssertOnTuple(frame: Frame, test: Expression): void {
  if (test.kind !== 'tuple' || test.items.every(({ kind }) => kind === 'starred')) return;
  const message = `this assert can never fail, since it tests a tuple that is not empty; write 'assert test, "message"' with no brackets around both`;
  frame.unit.warnings.push({ span: test, code: 'assert-on-tuple', message });
}
