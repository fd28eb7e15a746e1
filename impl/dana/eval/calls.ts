import { UNWRAP } from '../agents/functions.js';
import { getMember, noAttribute } from '../runtime/attributes.js';
import { CORE_FUNCTIONS } from '../runtime/builtins/index.js';
import { cannot, fail } from '../runtime/errors.js';
import { METHODS, methodsOf } from '../runtime/methods/index.js';
import { Native } from '../runtime/native.js';
import type { Place, Runtime } from '../runtime/runtime.js';
import { extend, itemsOf } from '../runtime/sequences.js';
import { textOf } from '../runtime/strings.js';
import { Struct, StructType } from '../runtime/structs.js';
import { Dict } from '../runtime/tables.js';
import { Callable, isStr, type Keywords, Tag, tagOf, typeName, type Value } from '../runtime/values.js';
import type { Argument, Attribute, Call } from '../syntax/ast.js';
import { Closure } from './closure.js';
import { compileSugar } from './dispatch.js';
import { compileOperand, type Operand } from './operand.js';
import type { Evaluate, Frame, Scope } from './scope.js';

/** Evaluates a call's arguments and makes the call. A receiver goes before them. */
type Invoke = (frame: Frame, callee: Value, receiver?: Value) => Value;

export function compileCall(node: Call, scope: Scope): Evaluate {
  const { callee } = node;
  // A chain of calls may run over several lines, so a method's call starts at its name.
  const place = scope.place(
    callee.kind === 'attribute' ? { start: callee.member.start, end: node.end } : node,
  );
  const invoke = compileInvoke(node.args, scope, place);
  if (callee.kind === 'attribute') return compileMethodCall(callee, invoke, scope);
  const core = callee.kind === 'variable' && callee.scope === 'local' && CORE_FUNCTIONS.get(callee.name);
  if (core) return (frame) => invoke(frame, core);
  const target = compileOperand(callee, scope);
  return (frame) => invoke(frame, target.get(frame));
}

export function callValue(runtime: Runtime, callee: Value, args: Value[], keywords?: Keywords): Value {
  if (callee instanceof Callable) return callee.call(runtime, args, keywords);
  // Calling an agent makes another like it.
  if (callee instanceof Struct && callee.type.base) return callee.type.call(runtime, args, keywords);
  throw cannot(callee, 'is not callable');
}

function compileMethodCall({ object, member }: Attribute, invoke: Invoke, scope: Scope): Evaluate {
  const { runtime, unit } = scope;
  const { name } = member;
  const target = compileOperand(object, scope);
  const findFunction = compileSugar(name, scope);
  const place = scope.place(member);
  let lastTag: Tag | undefined;
  let builtin: Native | undefined;
  return (frame) => {
    const receiver = target.get(frame);
    const tag = tagOf(receiver);
    if (tag !== lastTag) builtin = METHODS.get(Tag[(lastTag = tag)])?.get(name);
    if (builtin) return invoke(frame, builtin, receiver);
    const field = tag === Tag.struct ? (receiver as Struct).get(name) : getMember(runtime, receiver, name);
    if (field instanceof Callable || (tag === Tag.module && field instanceof Struct))
      return invoke(frame, field);
    const found = tag === Tag.module ? undefined : findFunction(frame, receiver);
    if (found) return invoke(frame, found, receiver);
    runtime.at = place;
    if (field !== undefined) throw cannot(field, 'is not callable');
    for (const delegate of receiver instanceof Struct ? receiver.delegates() : []) {
      const held = delegate instanceof Struct ? delegate.get(name) : undefined;
      if (held instanceof Callable) return invoke(frame, held);
      const method =
        delegate instanceof Struct ? findFunction(frame, delegate) : methodsOf(delegate)?.get(name);
      if (method) return invoke(frame, method, delegate);
    }
    if (name === 'unwrap' && runtime.poetResults.has(receiver)) return invoke(frame, UNWRAP, receiver);
    throw noAttribute(receiver, name, unit.methods.namesFor(receiver, unit.module));
  };
}

function compileInvoke(args: Argument[], scope: Scope, place: Place): Invoke {
  const values = args.map((argument) => compileOperand(argument.value, scope));
  if (args.every((argument) => argument.kind === 'positional'))
    return byPosition(values, scope.runtime, place);
  const general = inGeneral(args, values, scope.runtime, place);
  const names = args.flatMap((argument) => (argument.kind === 'keyword' ? [argument.keyword.name] : []));
  return names.length === args.length ? byFieldName(names, values, general, scope.runtime, place) : general;
}

function byPosition(values: Operand[], runtime: Runtime, place: Place): Invoke {
  const count = values.length;
  const [first, second, third] = values;
  return (frame, callee, receiver) => {
    const offset = receiver === undefined ? 0 : 1;
    if (callee instanceof Closure && callee.plainArity === offset + count) {
      const inner = callee.newFrame();
      if (offset) inner[1] = receiver;
      for (let index = 0; index < count; index++) inner[1 + offset + index] = values[index]!.get(frame);
      return callee.enter(runtime, inner, place);
    }
    if (callee instanceof Native && callee.takesPlainly(offset + count) && count <= 3) {
      const a = first?.get(frame);
      const b = second?.get(frame);
      const c = third?.get(frame);
      runtime.at = place;
      return offset ? callee.callPlainly(runtime, receiver, a, b, c) : callee.callPlainly(runtime, a, b, c);
    }
    const args = new Array<Value>(offset + count);
    if (offset) args[0] = receiver as Value;
    for (let index = 0; index < count; index++) args[offset + index] = values[index]!.get(frame);
    runtime.at = place;
    return callValue(runtime, callee, args);
  };
}

/** The usual way to build a struct. It remembers where the fields go, and needs no table of keywords. */
function byFieldName(
  names: string[],
  values: Operand[],
  otherwise: Invoke,
  runtime: Runtime,
  place: Place,
): Invoke {
  let known: { type: StructType; indexes: number[] } | undefined;
  return (frame, callee, receiver) => {
    if (callee !== known?.type) {
      const isValid = callee instanceof StructType && names.every((name) => callee.indexes.has(name));
      if (!isValid) return otherwise(frame, callee, receiver);
      known = { type: callee, indexes: names.map((name) => callee.indexes.get(name)!) };
    }
    const { type, indexes } = known;
    const fields = new Array<Value | undefined>(type.fields.length);
    for (let index = 0; index < indexes.length; index++) fields[indexes[index]!] = values[index]!.get(frame);
    runtime.at = place;
    return type.build(runtime, fields);
  };
}

function inGeneral(nodes: Argument[], values: Operand[], runtime: Runtime, place: Place): Invoke {
  return (frame, callee, receiver) => {
    const args = receiver === undefined ? [] : [receiver];
    const keywords = new Map<string, Value>();
    for (const [index, node] of nodes.entries()) {
      const value = values[index]!.get(frame);
      runtime.at = place;
      if (node.kind === 'keyword') addKeyword(keywords, node.keyword.name, value);
      else if (node.kind === 'positional') args.push(value);
      else if (node.kind === '*') extend(args, itemsOf(value, runtime.meter), runtime.meter);
      else spreadKeywords(keywords, value);
    }
    return callValue(runtime, callee, args, keywords);
  };
}

function addKeyword(keywords: Map<string, Value>, name: string, value: Value): void {
  if (keywords.has(name)) throw fail('TypeError', `got multiple values for keyword argument '${name}'`);
  keywords.set(name, value);
}

function spreadKeywords(keywords: Map<string, Value>, dict: Value): void {
  if (!(dict instanceof Dict))
    throw fail('TypeError', `argument after ** must be a mapping, not ${typeName(dict)}`);
  dict.forEach((value, key) => {
    if (!isStr(key)) throw fail('TypeError', 'keywords must be strings');
    addKeyword(keywords, textOf(key), value);
  });
}
