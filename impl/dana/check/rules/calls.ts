// Calling a value, once its arguments have been evaluated.

import { FAMILY_SIGNATURES } from '../../agents/check/signatures.js';
import { BUILTIN_SIGNATURES } from '../library/builtins.js';
import { METHOD_SIGNATURES } from '../library/methods.js';
import { callNative } from '../library/native.js';
import type { Argument, Frame, Invocation } from '../program/frame.js';
import type { Struct } from '../program/scopes.js';
import { Cell } from '../types/cell.js';
import { escape } from '../types/contents.js';
import { display } from '../types/display.js';
import { demand, isKindOf } from '../types/fits.js';
import { joinAll } from '../types/lattice.js';
import {
  ANY,
  BOOL,
  isCallable,
  isInterface,
  OBJECT,
  unionOf,
  withOrigin,
  type Member,
  type Overloads,
  type Signature,
  type Type,
  type TypedSlot,
} from '../types/types.js';
import { fieldType } from './access.js';
import { bindArguments, typeOfArgument } from './arguments.js';
import { casesOf, chooseCase, isForAgent, takesFirst } from './overloads.js';
import { forgetAfterCall } from './paths.js';
import { noteUse } from './variables.js';

/** The errors that `--strict` promises not to end in. */
const PROMISED = ['TypeError', 'NameError', 'AttributeError'];

export function call(frame: Frame, callee: Type, given: Invocation): Type {
  if (callee === ANY || (callee === OBJECT && !frame.isStrict)) return callUnknown(frame, given);
  const isOneOfSeveral = callee.kind === 'union' && callee.members.filter(isCallable).length > 1;
  const invocation =
    isOneOfSeveral && !frame.isStrict ? { ...given, args: given.args.map(asMatched) } : given;
  return frame.eachReporting(callee, (member) => {
    switch (member.kind) {
      case 'function':
        return member.signature
          ? callSignature(frame, member.signature, invocation)
          : callUnknown(frame, invocation);
      case 'overloads':
        return callOverloads(frame, member, invocation);
      case 'constructor':
        if (member.struct.contract)
          return frame.report(invocation.span, 'not-callable', `'${member.struct.name}' is an interface`);
        return callSignature(frame, constructorOf(frame, member.struct), invocation, true);
      case 'builtin':
        return callBuiltin(frame, member.name, invocation);
      case 'method':
        return callMethod(
          frame,
          { kind: 'positional', span: invocation.span, type: member.receiver },
          member.name,
          invocation,
        );
      case 'error-kind':
        return makeError(frame, member.name, invocation);
      default:
        // Only an agent that was defined by name can be called, and types do not tell which those are.
        if (member.kind === 'struct' && member.struct.family === 'agent' && !frame.isStrict) {
          callUnknown(frame, invocation);
          return member;
        }
        return frame.report(invocation.span, 'not-callable', `${display(callee)} is not callable`);
    }
  });
}

/** Where the function and its argument are each one of several, the program usually picks them together. */
function asMatched(argument: Argument): Argument {
  const { type } = argument;
  const isInferred = type?.kind === 'union' && type.origin === 'inferred';
  return isInferred ? { ...argument, type: withOrigin(type, 'mixed') } : argument;
}

export function callUnknown(frame: Frame, { args }: Invocation): Type {
  for (const argument of args) escape(frame, typeOfArgument(frame, argument, ANY));
  forgetAfterCall(frame);
  return ANY;
}

function callSignature(
  frame: Frame,
  signature: Signature,
  { span, args }: Invocation,
  isStruct = false,
): Type {
  const { name, parameters, unit, returns } = signature;
  frame.program.focus?.keywords(frame.unit, args, signature, isStruct);
  const slots = bindArguments(frame, { name, parameters, isStruct }, args, span);
  for (const [index, { type, hint }] of slots?.entries() ?? []) {
    const argument = args[index]!;
    demand(frame, typeOfArgument(frame, argument, type), type, argument.span, hint);
  }
  if (unit?.marker) noteUse(frame, unit.marker, span);
  if (unit) frame.program.detour(unit);
  if (!isStruct || parameters.some(({ isOptional }) => isOptional)) forgetAfterCall(frame);
  return frame.read(returns);
}

export function constructorOf(frame: Frame, struct: Struct): Signature {
  return frame.made(struct, 0, () => {
    const parameters = [...struct.fields.values()].map((field): TypedSlot => ({
      name: field.name,
      kind: 'plain',
      isOptional: field.default !== undefined,
      type: fieldType(frame, struct, field.name)!,
      hint: struct.unit.siteOf(field.hint),
    }));
    const returns = new Cell({ kind: 'struct', struct }, { spelling: struct.name });
    return { kind: 'function', signature: { name: struct.name, parameters, returns } } as const;
  }).signature;
}

function callOverloads(frame: Frame, overloads: Overloads, invocation: Invocation): Type {
  const { latest, general } = overloads;
  if (!latest.earlier && !general) return callSignature(frame, latest.signature, invocation);
  const { args } = invocation;
  const [first] = args;
  if (!first)
    return general ? call(frame, general, invocation) : callSignature(frame, latest.signature, invocation);
  if (first.kind !== 'positional') return callByKeyword(frame, overloads, invocation);
  const type = typeOfArgument(frame, first);
  if (type === ANY) return callOneOf(frame, [...casesOf(overloads)], invocation, general);
  return frame.eachReporting(type, (member) => {
    const narrowed = { ...invocation, args: args.with(0, { ...first, type: member }) };
    if (frame.isStrict && isInterface(member)) {
      return frame.report(
        first.span,
        'unprovable',
        `which definition a ${display(member)} goes to is not known`,
      );
    }
    const chosen = chooseCase(overloads, member);
    if (isForAgent(chosen) && !frame.isStrict) {
      const possible = [...casesOf(overloads)].filter((signature) => takesFirst(signature, member));
      return call(
        frame,
        unionOf(
          possible.map(({ unit }) => unit!.type!),
          'mixed',
        ),
        narrowed,
      );
    }
    if (chosen) return callSignature(frame, chosen, narrowed);
    if (general && member !== OBJECT) return call(frame, general, narrowed);
    const wanted = joinAll([...casesOf(overloads)].reverse().map(({ parameters }) => parameters[0]!.type));
    const message = `mismatched types: found ${display(type)} but expected ${display(wanted)}`;
    return frame.report(first.span, 'type-mismatch', message);
  });
}

/** Each definition looks for its first parameter under its own name. */
function callByKeyword(frame: Frame, overloads: Overloads, invocation: Invocation): Type {
  const { args, span } = invocation;
  const isKnown = args.every(
    ({ kind, type }) => kind === 'keyword' && type?.kind !== 'union' && type !== OBJECT,
  );
  if (!isKnown || args.some(({ type }) => type === ANY)) {
    if (!frame.isStrict) return callUnknown(frame, invocation);
    return frame.report(
      span,
      'unprovable',
      'which definition this calls is not known; pass the first argument by position',
    );
  }
  for (const signature of casesOf(overloads)) {
    const first = args.find(({ keyword }) => keyword!.name === signature.parameters[0]!.name);
    if (first && takesFirst(signature, typeOfArgument(frame, first) as Member))
      return callSignature(frame, signature, invocation);
  }
  const { general, latest } = overloads;
  return general ? call(frame, general, invocation) : callSignature(frame, latest.signature, invocation);
}

/** For a first argument of unknown type. The result is known only if the definitions agree on it. */
function callOneOf(frame: Frame, signatures: Signature[], invocation: Invocation, general?: Member): Type {
  callUnknown(frame, invocation);
  if (general || signatures.some(({ returns }) => !returns.fixture)) return ANY;
  return withOrigin(joinAll(signatures.map(({ returns }) => returns.type)), 'mixed');
}

function callBuiltin(frame: Frame, name: string, invocation: Invocation): Type {
  const native = BUILTIN_SIGNATURES.get(name);
  if (native) return callNative(frame, name, native, invocation);
  // A method taken from its type, as in `str.lower`.
  const [kind, method] = name.split('.') as [string, string];
  const [receiver, ...args] = invocation.args;
  if (receiver?.kind !== 'positional') {
    return frame.report(invocation.span, 'argument-count', `'${name}' takes a ${kind} as its first argument`);
  }
  const ofFamily = FAMILY_SIGNATURES.get(kind)?.get(method);
  if (ofFamily) return callNative(frame, method, ofFamily, { ...invocation, args }, receiver);
  const type = typeOfArgument(frame, receiver);
  return frame.eachReporting(type, (member) => {
    if (member.kind === kind || (member === BOOL && kind === 'int'))
      return callMethod(frame, { ...receiver, type: member }, method, { ...invocation, args });
    return frame.report(
      receiver.span,
      'invalid-argument',
      `Invalid arguments for '${name}': found ${display(type)}`,
    );
  });
}

/** The receiver's members are all of one kind, which has the method. */
export function callMethod(frame: Frame, receiver: Argument, name: string, invocation: Invocation): Type {
  const type = receiver.type!;
  const { kind } = type.kind === 'union' ? type.members[0]! : type;
  return callNative(frame, name, METHOD_SIGNATURES.get(kind)!.get(name)!, invocation, receiver);
}

function makeError(frame: Frame, name: string, { span, args }: Invocation): Type {
  const keyword = args.find(({ kind }) => kind === 'keyword' || kind === '**');
  if (keyword) frame.report(keyword.span, 'unknown-keyword', `'${name}' takes no keyword arguments`);
  return refusePromised(frame, name, span) ?? { kind: 'error', name };
}

export function refusePromised(frame: Frame, name: string, span: Invocation['span']): Type | undefined {
  if (!frame.isStrict || !PROMISED.some((kind) => isKindOf(name, kind))) return undefined;
  return frame.report(
    span,
    'unprovable',
    `--strict promises that a program never ends in a ${name}; raise another kind`,
  );
}
