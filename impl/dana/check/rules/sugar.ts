// What `value.name(arguments)` calls. The order is that of eval/calls.ts and eval/dispatch.ts.

import { contractOf } from '../../agents/check/contracts.js';
import { FAMILY_METHODS } from '../../agents/methods.js';
import { BUILTINS } from '../../runtime/builtins/index.js';
import { isPrivateName } from '../../runtime/values.js';
import type { Attribute, Identifier } from '../../syntax/ast.js';
import { BUILTIN_SIGNATURES } from '../library/builtins.js';
import { takes } from '../library/native.js';
import type { Argument, Frame, Invocation } from '../program/frame.js';
import type { Unit, Variable } from '../program/scopes.js';
import { type Struct } from '../program/scopes.js';
import { noteUntypedStore } from '../types/contents.js';
import { display } from '../types/display.js';
import { joinAll } from '../types/lattice.js';
import {
  ANY,
  CHAR,
  filterMembers,
  isCallable,
  isInterface,
  membersOf,
  NEVER,
  OBJECT,
  unionOf,
  withOrigin,
  type Member,
  type Signature,
  type Type,
} from '../types/types.js';
import { delegatesOf, fieldType, hasMethod, memberOf, refuseAttribute } from './access.js';
import { callMethod, callUnknown } from './calls.js';
import { isInOpenScope } from './hints.js';
import { chooseCase, generalOf, isForAgent, isOpaque, takesFirst } from './overloads.js';
import { forgetPart, narrowedAt } from './paths.js';
import { noteUse, sight, type Sighting } from './variables.js';

const STORING_METHODS = new Set(['append', 'extend', 'insert', 'add', 'update', 'setdefault']);

export function callOnReceiver(frame: Frame, node: Attribute, receiver: Type, invocation: Invocation): Type {
  const { name } = node.member;
  if (receiver === ANY) {
    if (STORING_METHODS.has(name)) noteUntypedStore(frame);
    return callUnknown(frame, invocation);
  }
  const self: Argument = { kind: 'positional', span: node.object, node: node.object, type: receiver };
  // Collections of one kind take the call together, so that a lambda in it is checked once for them all.
  const results = new Map<string, Type | undefined>();
  return frame.eachReporting(receiver, (member) => {
    if (!hasMethod(member, name)) return callOnMember(frame, node, { ...self, type: member }, invocation);
    const known = results.get(member.kind);
    if (known) return known;
    const count = frame.unit.problems.length;
    const type = filterMembers(receiver, ({ kind }) => kind === member.kind);
    const result = callMethod(frame, { ...self, type }, name, invocation);
    if (frame.unit.problems.length === count) results.set(member.kind, result);
    return result;
  });
}

function callOnMember(frame: Frame, node: Attribute, self: Argument, invocation: Invocation): Type {
  const receiver = self.type as Member;
  const { name } = node.member;
  const promised = receiver.kind === 'struct' ? contractOf(frame, receiver.struct).get(name) : undefined;
  if (promised && receiver.kind === 'struct') {
    confirmPromise(frame, receiver.struct, node.member);
    frame.program.focus?.member(frame.unit, node.member, promised, receiver);
    return frame.call(promised, invocation);
  }
  // Whatever fits the interface may have a method of its own under that name.
  if (frame.isStrict && isInterface(receiver)) return refuseMethod(frame, receiver, node.member);
  const declared =
    receiver.kind === 'struct'
      ? fieldType(frame, receiver.struct, name)
      : memberOf(frame, receiver, node.member);
  const held = declared && narrowedAt(frame, node, declared);
  if (held) frame.program.focus?.member(frame.unit, node.member, held, receiver);
  // A function in a field comes first. A dict may lack the key, and then the search goes on.
  const direct = held ? filterMembers(held, (member) => member === ANY || isCallable(member)) : NEVER;
  const isSettled =
    held && direct === held && (receiver.kind !== 'dict' || !frame.isStrict) && held !== NEVER;
  if (isSettled || (held && receiver.kind === 'module')) return frame.call(held, invocation);
  const mayHideFunction = frame.isStrict && (receiver === OBJECT || held === OBJECT);
  const functions =
    receiver.kind === 'module' || mayHideFunction ? [] : findFunctions(frame, node.member, receiver);
  if (!functions) return refuseMethod(frame, receiver, node.member);
  if (functions.length > 0) {
    const callee = unionOf(functions, 'mixed');
    frame.program.focus?.definition(frame.unit, node.member, callee);
    const result = frame.call(callee, { ...invocation, args: [self, ...invocation.args] });
    return frame.isStrict ? joinAll([result, frame.call(direct, invocation)]) : result;
  }
  if (!frame.isStrict && (direct !== NEVER || isInOpenScope(frame.scope))) {
    return frame.call(direct === NEVER ? ANY : withOrigin(direct, 'mixed'), invocation);
  }
  if (held && receiver.kind !== 'dict') {
    return frame.report(node.member, 'not-callable', `${display(held)} is not callable`);
  }
  const delegate =
    receiver.kind === 'struct' &&
    delegatesOf(frame, receiver.struct).find((each) => answers(frame, each, node.member));
  if (delegate) {
    if (frame.isStrict) forgetPart(frame, `.${name}`);
    return callOnReceiver(frame, node, delegate, invocation);
  }
  if (name === 'unwrap' && frame.program.usesPoet && !frame.isStrict) return receiver;
  return refuseMethod(frame, receiver, node.member);
}

/** A method is looked up where it is called, which may find another than where the value met the interface. */
function confirmPromise(frame: Frame, contract: Struct, method: Identifier): void {
  if (frame.comparing.length > 0) return;
  for (const member of membersOf(frame.read(contract.admitted))) {
    const breach = frame.breachOf(member, contract, method.name);
    if (breach)
      frame.report(
        method,
        'type-mismatch',
        `this may be a ${display(member)}, which does not fit ${contract.name} here: ${breach}`,
      );
  }
}

/** Whether a delegate may have such a method itself. */
function answers(frame: Frame, delegate: Member, identifier: Identifier): boolean {
  const { name } = identifier;
  if (delegate.kind !== 'struct') return delegate === ANY || hasMethod(delegate, name);
  const field = fieldType(frame, delegate.struct, name) ?? NEVER;
  if (field === ANY || membersOf(field).some(isCallable) || contractOf(frame, delegate.struct).has(name))
    return true;
  return findFunctions(frame, identifier, delegate)?.length !== 0;
}

/**
 * The functions that the call may reach. It is one, unless that depends on which definitions have run.
 * Undefined if `--strict` cannot tell whether it reaches any.
 */
function findFunctions(frame: Frame, identifier: Identifier, receiver: Member): Member[] | undefined {
  const { name } = identifier;
  const sightings: Sighting[] = [];
  for (
    let seen = sight(frame, name, frame.scope);
    seen;
    seen = sight(frame, name, seen.variable.scope!.parent)
  ) {
    sightings.push(seen);
  }
  if (sightings.some(({ type }) => type === ANY) && !frame.isStrict) return [ANY];
  if (frame.isStrict && sightings.some(({ type }) => membersOf(type).map(generalOf).some(isOpaque)))
    return undefined;
  for (const { variable } of sightings) noteAwaited(frame, variable, identifier);
  const found = new Set<Member>();
  const search = (pick: (candidate: Member) => Member | undefined) =>
    sightings.some(({ variable, type, isCertain }) => {
      const picks = membersOf(type).map(pick);
      for (const picked of picks) if (picked) found.add(picked);
      const isPicked = picks.some((picked) => picked);
      if (isPicked) noteUse(frame, variable, identifier);
      return isPicked && isCertain && !picks.includes(undefined);
    });
  if (
    search((candidate) =>
      candidate.kind === 'overloads' ? typeOf(chooseCase(candidate, receiver)) : undefined,
    )
  ) {
    const isOneOfSeveral = [...found].some((one) => one.kind === 'function' && isForAgent(one.signature));
    if (frame.isStrict || !isOneOfSeveral) return [...found];
    return [...new Set([...found, ...topLevelMethods(frame, identifier, receiver)])];
  }
  const methods = receiver.kind === 'struct' ? topLevelMethods(frame, identifier, receiver) : [];
  for (const method of methods) found.add(method);
  // A third module may not have been imported yet.
  const homes = [frame.unit.module, receiver.kind === 'struct' && receiver.struct.unit.module];
  if (methods.some(({ signature }) => homes.includes(signature.unit!.module))) return [...found];
  const family = receiver.kind === 'struct' ? receiver.struct.family : undefined;
  if (family && FAMILY_METHODS[family].has(name))
    return [...found, { kind: 'builtin', name: `${family}.${name}` }];
  const isSettled = search((candidate) => pickGeneral(frame, generalOf(candidate), receiver));
  const builtin = BUILTINS.has(name) ? pickGeneral(frame, { kind: 'builtin', name }, receiver) : undefined;
  if (builtin && !isSettled) found.add(builtin);
  return frame.isStrict && !isSettled && !builtin && found.size > 0 ? undefined : [...found];
}

function noteAwaited(frame: Frame, { awaited }: Variable, span: Identifier): void {
  for (const struct of awaited ?? []) noteUse(frame, struct, span);
}

function typeOf(signature: Signature | undefined): Member | undefined {
  return signature?.unit!.type;
}

function pickGeneral(frame: Frame, general: Member | undefined, receiver: Member): Member | undefined {
  if (general?.kind === 'function')
    return !general.signature || takesFirst(general.signature, receiver) ? general : undefined;
  const native = general?.kind === 'builtin' ? BUILTIN_SIGNATURES.get(general.name) : undefined;
  const first = native?.slots[0];
  // The interpreter chooses by the type alone, so `ord` is given a string of any length.
  return first && takes(frame, first, receiver.kind === 'str' ? CHAR : receiver) ? general : undefined;
}

/** A top-level definition for structs stays a method even where its name is not in reach. */
export function topLevelMethods(
  frame: Frame,
  identifier: Identifier,
  receiver: Member,
): NonNullable<Unit['type']>[] {
  const { name } = identifier;
  const units = frame.program.topLevelDefinitions.get(name) ?? [];
  return units.flatMap((unit) => {
    const { type, marker, module } = unit;
    // One that has not been reached yet has no type, and wakes this unit when it gets one.
    const variable = unit.scope.parent!.variables.get(name)!;
    frame.read(variable.cover);
    noteAwaited(frame, variable, identifier);
    if (!type || !marker || !unit.cases || (isPrivateName(name) && module !== frame.unit.module)) return [];
    const isLater =
      unit.parent === frame.unit && frame.scope.activation === frame.unit.scope && !frame.factOf(marker);
    return !isLater && takesFirst(type.signature, receiver) ? type : [];
  });
}

function refuseMethod(frame: Frame, receiver: Member, identifier: Identifier): Type {
  const { topLevelDefinitions } = frame.program;
  const { name } = identifier;
  const namesake = topLevelDefinitions.get(name)?.at(-1)?.type?.signature;
  const first = namesake?.parameters[0];
  if (first?.hint && receiver.kind !== 'module' && !takesFirst(namesake!, receiver)) {
    const note = { site: first.hint, message: `the function '${name}' takes ${display(first.type)} first` };
    return frame.report(identifier, 'unknown-method', `${display(receiver)} has no method '${name}'`, note);
  }
  const names = frame.unit.module.maySuggest() ? topLevelDefinitions.keys() : [];
  return refuseAttribute(frame, receiver, identifier, 'method', names);
}
