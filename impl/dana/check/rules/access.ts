// Reading an element, a slice or an attribute.

import type { Span } from '../../../common/source.js';
import { didYouMean } from '../../../common/suggest.js';
import { FAMILY_METHODS } from '../../agents/methods.js';
import { namesOwnType } from '../../runtime/attributes.js';
import { METHODS, STATIC_METHODS } from '../../runtime/methods/index.js';
import { isPrivateName } from '../../runtime/values.js';
import type { Identifier, Index, Slice } from '../../syntax/ast.js';
import type { Frame } from '../program/frame.js';
import type { Module } from '../program/modules.js';
import type { Struct } from '../program/scopes.js';
import { howToNarrow } from '../types/advice.js';
import { contentsOf, elementOf, shapeOf, valueAt } from '../types/contents.js';
import { display } from '../types/display.js';
import { demand, fits } from '../types/fits.js';
import { tupleItem } from '../types/lattice.js';
import {
  ANY,
  CHAR,
  filterMembers,
  isInteger,
  isInterface,
  isNumber,
  membersOf,
  NONE,
  OBJECT,
  STR,
  tupleOf,
  tupleOfMany,
  withOrigin,
  withoutNone,
  type Dict,
  type Member,
  type Tuple,
  type Type,
} from '../types/types.js';
import { demandHashable, makeList } from './collections.js';
import { typeOfHint } from './hints.js';
import { integerLiteral } from './operators.js';
import { forgetPart } from './paths.js';
import { noteUse } from './variables.js';

const ERROR_FIELDS = new Map<string, Type>([
  ['type', STR],
  ['message', STR],
  ['args', tupleOfMany(OBJECT)],
]);

export function readIndex(frame: Frame, node: Index, object: Type, index: Type): Type {
  const type = frame.eachReporting(object, (member) => {
    if (member.kind === 'dict') {
      checkLookup(frame, member, index, node.index);
      return valueAt(frame, member.value, node.index.kind === 'str' ? node.index.value : undefined);
    }
    if (member.kind !== 'str' && member.kind !== 'list' && member.kind !== 'tuple') {
      return frame.report(node, 'not-indexable', `${display(object)} cannot be indexed`);
    }
    demandPosition(frame, member, index, node.index);
    if (member.kind === 'str') return CHAR;
    const position = integerLiteral(node.index);
    const shape = position === undefined ? undefined : shapeOf(frame, member);
    const known = shape?.at(position!);
    if (known) return known;
    if (member.kind === 'list') return elementOf(frame, member.item);
    if (!shape) return member.rest ?? withOrigin(tupleItem(member), 'mixed');
    return frame.report(
      node.index,
      'invalid-index',
      `index ${position} is out of range for ${display(member)}`,
    );
  });
  return asPicked(object, type);
}

/** Of several unhinted records, another key or position usually tells which one it is. */
export function asPicked(object: Type, value: Type): Type {
  if (object.kind !== 'union') return value;
  const isRecord = (member: Member) => {
    if (member.kind === 'dict') return !member.value.fixture;
    if (member.kind === 'list') return (member.item.root.shape?.length ?? 0) > 1;
    return member.kind === 'tuple' && member.items.length > 1 && object.origin !== 'declared';
  };
  return object.members.some(isRecord) ? withOrigin(value, 'mixed') : value;
}

export function demandPosition(frame: Frame, sequence: Member, index: Type, span: Span): void {
  if (frame.holds(index, isInteger)) return;
  frame.report(
    span,
    'invalid-index',
    `${sequence.kind} indices must be integers, found ${display(index)}${howToNarrow(index, isInteger)}`,
  );
}

/** A key that the hint rules out can never be found. Numbers of different types can be equal keys. */
export function checkLookup(frame: Frame, dict: Dict, key: Type, span: Span): void {
  const { type, fixture } = dict.key;
  if (!demandHashable(frame, key, span) || !fixture) return;
  const mayBeFound = (member: Member) => fits(frame, member, type) || (isNumber(member) && isNumber(type));
  if (filterMembers(key, mayBeFound).kind === 'never') demand(frame, key, type, span, fixture.site);
}

export function checkBounds(frame: Frame, { lower, upper, step }: Slice): void {
  for (const bound of [lower, upper, step]) {
    const type = bound && frame.infer(bound);
    const isBound = (member: Member) => member === NONE || isInteger(member);
    if (!type || frame.holds(type, isBound)) continue;
    frame.report(
      bound,
      'invalid-index',
      `slice indices must be integers or None, found ${display(type)}${howToNarrow(type, isBound)}`,
    );
  }
}

export function readSlice(frame: Frame, node: Slice, object: Type, expected?: Type): Type {
  checkBounds(frame, node);
  return frame.eachReporting(object, (member) => {
    if (member.kind === 'list')
      return makeList(frame, { span: node, expected }, contentsOf(frame, member.item));
    if (member.kind === 'tuple') return sliceTuple(member, node);
    return member.kind === 'str'
      ? STR
      : frame.report(node, 'not-indexable', `${display(object)} cannot be sliced`);
  });
}

function sliceTuple(tuple: Tuple, node: Slice): Type {
  const bounds = [node.lower, node.upper, node.step];
  const [lower, upper, step = 1] = bounds.map(integerLiteral);
  const isKnown = !tuple.rest && bounds.every((bound) => !bound || integerLiteral(bound) !== undefined);
  if (isKnown && step === 1) return tupleOf(tuple.items.slice(lower, upper));
  if (isKnown && step === -1 && !node.lower && !node.upper) return tupleOf(tuple.items.toReversed());
  return tupleOfMany(tupleItem(tuple));
}

export function fieldType(frame: Frame, struct: Struct, name: string): Type | undefined {
  const field = struct.fields.get(name);
  return field && typeOfHint(frame.program, struct.unit.scope.parent!, field.hint);
}

/** As at run time, where a struct looks for what it lacks. `--strict` stops where that is not certain. */
export function delegatesOf(frame: Frame, struct: Struct, seen = new Set([struct])): Member[] {
  const found = [...struct.fields.keys()]
    .filter((name) => name.startsWith('_'))
    .flatMap((name) => {
      const type = fieldType(frame, struct, name)!;
      if (frame.isStrict && (type.kind === 'union' || isInterface(type))) return OBJECT;
      return membersOf(withoutNone(type)).flatMap((member): Member[] => {
        if (member.kind !== 'struct') return [member];
        if (seen.has(member.struct)) return [];
        return [member, ...delegatesOf(frame, member.struct, seen.add(member.struct))];
      });
    });
  return found.includes(OBJECT) ? found.slice(0, found.indexOf(OBJECT) + 1) : found;
}

/** The struct that has the field: this one, a delegate, or `any` for a delegate of which nothing is known. */
export function holderOf(frame: Frame, owner: Member & { struct: Struct }, name: string): Member | undefined {
  if (owner.struct.fields.has(name)) return owner;
  // Replacing the delegate would change the field unnoticed.
  if (frame.isStrict) forgetPart(frame, `.${name}`);
  return delegatesOf(frame, owner.struct).find(
    (member) => member === ANY || (member.kind === 'struct' && member.struct.fields.has(name)),
  );
}

export function hasMethod(member: Member, name: string): boolean {
  return METHODS.get(member.kind)?.has(name) ?? false;
}

export function readAttribute(frame: Frame, object: Type, name: Identifier): Type {
  const type = frame.eachReporting(object, (member) => {
    if (hasMethod(member, name.name)) return { kind: 'method', name: name.name, receiver: member };
    if (member.kind === 'dict' && frame.isStrict) {
      const message = `the dict may lack the key '${name.name}', which would be an AttributeError; write ["${name.name}"]`;
      return frame.report(name, 'unprovable', message);
    }
    if (name.name === '_poet' && frame.program.usesPoet && !frame.isStrict) return ANY;
    const isOwnType =
      member.kind === 'struct' && !frame.isStrict && namesOwnType(name.name, member.struct.family);
    const found = memberOf(frame, member, name) ?? (isOwnType ? ANY : undefined);
    return found ?? refuseAttribute(frame, member, name, 'field');
  });
  return asPicked(object, type);
}

/** An attribute other than a method of the value's own type. */
export function memberOf(frame: Frame, object: Member, identifier: Identifier): Type | undefined {
  const { name } = identifier;
  switch (object.kind) {
    case 'struct': {
      const holder = holderOf(frame, object, name);
      return holder?.kind === 'struct' ? fieldType(frame, holder.struct, name) : holder;
    }
    case 'dict':
      return fits(frame, STR, object.key.fixture ? object.key.type : ANY)
        ? valueAt(frame, object.value, name)
        : undefined;
    case 'module':
      return exportOf(frame, object.module, identifier);
    case 'error':
      return ERROR_FIELDS.get(name);
    case 'builtin': {
      const dotted = `${object.name}.${name}`;
      const exists = STATIC_METHODS.has(dotted) || METHODS.get(object.name)?.has(name);
      return exists ? { kind: 'builtin', name: dotted } : undefined;
    }
    default:
      return undefined;
  }
}

export function exportOf(
  frame: Frame,
  module: Module,
  identifier: Identifier,
  isUsed = true,
): Type | undefined {
  const { name } = identifier;
  if (isPrivateName(name, true)) return undefined;
  const { scope } = module.unit;
  const variable = scope.variables.get(name);
  const submodule = module.submodules.get(name);
  const ownImports = variable?.declarations?.filter(
    (one) => one.kind === 'import' && one.module === module && one.name === name,
  );
  if (submodule && (!variable || ownImports?.length === variable.bindings)) {
    if (isUsed && !frame.factOf(submodule.presence)?.isBound) noteUse(frame, submodule.presence, identifier);
    return { kind: 'module', module: submodule };
  }
  if (!variable) return scope.isOpen ? ANY : name === '__name__' ? STR : undefined;
  if (isUsed) noteUse(frame, variable, identifier);
  return frame.read(variable.cover);
}

export function refuseAttribute(
  frame: Frame,
  object: Member,
  identifier: Identifier,
  what: 'field' | 'method',
  others: Iterable<string> = [],
): Type {
  const { name } = identifier;
  const code = `unknown-${what}` as const;
  const advice = frame.unit.module.maySuggest()
    ? didYouMean(name, [...attributeNames(object), ...others])
    : '';
  if (object.kind !== 'module') {
    return frame.report(identifier, code, `${display(object)} has no ${what} '${name}'${advice}`);
  }
  const why = isPrivateName(name, true) ? "; a name that starts with '_' is private" : advice;
  return frame.report(
    identifier,
    'unknown-name',
    `module '${object.module.name}' has no name '${name}'${why}`,
  );
}

export function attributeNames(object: Member): Iterable<string> {
  if (object.kind === 'struct') {
    const { fields, family } = object.struct;
    return [...fields.keys(), ...(family ? FAMILY_METHODS[family].keys() : [])];
  }
  if (object.kind === 'module') return object.module.unit.scope.variables.keys();
  return (object.kind === 'error' ? ERROR_FIELDS : METHODS.get(object.kind))?.keys() ?? [];
}
