import { UNWRAP } from '../agents/functions.js';
import { getMember, noAttribute } from '../runtime/attributes.js';
import { BUILTINS, CORE_FUNCTIONS } from '../runtime/builtins/index.js';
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
import { Closure, type Code } from './closure.js';
import { compileSugar } from './dispatch.js';
import { compileOperand, type Operand } from './operand.js';
import type { Evaluate, Frame, Scope } from './scope.js';

export function compileCall(node: Call, scope: Scope): Evaluate {
  const { callee } = node;
  // A chain of calls may run over several lines, so a method's call starts at its name.
  const place = scope.place(
    callee.kind === 'attribute' ? { start: callee.member.start, end: node.end } : node,
  );
  const site = new CallSite(node.args, scope, place);
  if (callee.kind === 'attribute') return compileMethodCall(callee, site, scope);
  const name = callee.kind === 'variable' && callee.scope === 'local' ? callee.name : '';
  const core = CORE_FUNCTIONS.get(name);
  if (core) return (frame) => site.invoke(frame, core);
  const target = compileOperand(callee, scope);
  const builtin = BUILTINS.get(name);
  if (builtin && site.isPlainFor(builtin, 0) && !scope.compileWatched && scope.slotsOf(name).length === 0) {
    const cell = scope.cellOf(name);
    return (frame) =>
      cell.value === undefined ? site.callNative(frame, builtin) : site.invoke(frame, cell.value);
  }
  return (frame) => site.invoke(frame, target.get(frame));
}

export function callValue(runtime: Runtime, callee: Value, args: Value[], keywords?: Keywords): Value {
  if (callee instanceof Callable) return callee.call(runtime, args, keywords);
  // Calling an agent makes another like it.
  if (callee instanceof Struct && callee.type.base) return callee.type.call(runtime, args, keywords);
  throw cannot(callee, 'is not callable');
}

function compileMethodCall({ object, member }: Attribute, site: CallSite, scope: Scope): Evaluate {
  const { runtime, unit } = scope;
  const { name } = member;
  const target = compileOperand(object, scope);
  const findFunction = compileSugar(name, scope);
  const place = scope.place(member);
  let lastTag: Tag | undefined;
  let builtin: Native | undefined;
  let isPlain = false;
  /** The last struct type that had no field of this name. */
  let lacking: StructType | undefined;

  const callOther = (frame: Frame, receiver: Value, tag: Tag) => {
    const field = tag === Tag.struct ? (receiver as Struct).get(name) : getMember(runtime, receiver, name);
    if (field === undefined && receiver instanceof Struct) lacking = receiver.type;
    if (field instanceof Callable || (tag === Tag.module && field instanceof Struct))
      return site.invoke(frame, field);
    const found = tag === Tag.module ? undefined : findFunction(frame, receiver);
    if (found) return site.invoke(frame, found, receiver);
    runtime.at = place;
    if (field !== undefined) throw cannot(field, 'is not callable');
    for (const delegate of receiver instanceof Struct ? receiver.delegates() : []) {
      const held = delegate instanceof Struct ? delegate.get(name) : undefined;
      if (held instanceof Callable) return site.invoke(frame, held);
      const method =
        delegate instanceof Struct ? findFunction(frame, delegate) : methodsOf(delegate)?.get(name);
      if (method) return site.invoke(frame, method, delegate);
    }
    if (name === 'unwrap' && runtime.poetResults.has(receiver)) return site.invoke(frame, UNWRAP, receiver);
    throw noAttribute(receiver, name, unit.methods.namesFor(receiver, unit.module));
  };

  return (frame) => {
    const receiver = target.get(frame);
    const method = receiver instanceof Struct && receiver.type === lacking && findFunction(frame, receiver);
    if (method) return site.invoke(frame, method, receiver);
    const tag = tagOf(receiver);
    if (tag !== lastTag) {
      builtin = METHODS.get(Tag[(lastTag = tag)])?.get(name);
      isPlain = builtin !== undefined && site.isPlainFor(builtin, 1);
    }
    if (isPlain) return site.callNative(frame, builtin!, receiver);
    return builtin ? site.invoke(frame, builtin, receiver) : callOther(frame, receiver, tag);
  };
}

/** The arguments of one call in the source. It evaluates them and makes the call; a receiver goes before them. */
class CallSite {
  private readonly runtime: Runtime;
  private readonly values: Operand[];
  private readonly isPositional: boolean;
  /** What `learn` found for the last callee. */
  private known?: { callee: Code | StructType; offset: number; indexes: number[]; areOwn: boolean };

  constructor(
    private readonly nodes: Argument[],
    scope: Scope,
    private readonly place: Place,
  ) {
    this.runtime = scope.runtime;
    this.values = nodes.map((argument) => compileOperand(argument.value, scope));
    this.isPositional = nodes.every((argument) => argument.kind === 'positional');
  }

  /** Whether `callNative` can call it. */
  isPlainFor(callee: Native, offset: number): boolean {
    return this.isPositional && this.values.length < 3 && callee.takesPlainly(offset + this.values.length);
  }

  callNative(frame: Frame, callee: Native, receiver?: Value): Value {
    const { runtime, values } = this;
    const a = values.length > 0 ? values[0]!.get(frame) : undefined;
    const b = values.length > 1 ? values[1]!.get(frame) : undefined;
    runtime.at = this.place;
    return receiver === undefined
      ? callee.callPlainly(runtime, a, b)
      : callee.callMethod(runtime, receiver, a, b);
  }

  invoke(frame: Frame, callee: Value, receiver?: Value): Value {
    const { values } = this;
    const offset = receiver === undefined ? 0 : 1;
    if (!(this.isPositional && callee instanceof Closure && callee.plainArity === offset + values.length))
      return this.invokeOther(frame, callee, receiver);
    const inner = callee.newFrame();
    if (offset) inner[1] = receiver;
    for (let index = 0; index < values.length; index++) {
      const value = values[index]!;
      inner[1 + offset + index] = value.peek(frame) ?? value.evaluate(frame);
    }
    return callee.enter(this.runtime, inner, this.place);
  }

  private invokeOther(frame: Frame, callee: Value, receiver: Value | undefined): Value {
    const { runtime, values } = this;
    const offset = receiver === undefined ? 0 : 1;
    if (callee instanceof StructType && this.learn(callee, callee.fields, offset))
      return callee.build(runtime, this.fill(new Array(callee.fields.length), 0, frame, receiver));
    if (
      callee instanceof Closure &&
      callee.plainArity >= 0 &&
      this.learn(callee.code, callee.code.parameters, offset)
    )
      return callee.enter(
        runtime,
        callee.withDefaults(this.fill(callee.newFrame(), 1, frame, receiver)),
        this.place,
      );
    if (!this.isPositional) return this.invokeInGeneral(frame, callee, receiver);
    const args = new Array<Value>(offset + values.length);
    if (offset) args[0] = receiver as Value;
    for (let index = 0; index < values.length; index++) args[offset + index] = values[index]!.get(frame);
    runtime.at = this.place;
    return callValue(runtime, callee, args);
  }

  /** Finds the parameter or field that each argument fills, and says whether each has one of its own. */
  private learn(callee: Code | StructType, named: readonly { name: string }[], offset: number): boolean {
    if (this.known?.callee === callee && this.known.offset === offset) return this.known.areOwn;
    const indexes = this.nodes.map((node, index) => {
      if (node.kind === 'keyword') return named.findIndex(({ name }) => name === node.keyword.name);
      return node.kind === 'positional' ? offset + index : -1;
    });
    const areOwn =
      offset <= named.length &&
      indexes.every((index, at) => index >= offset && index < named.length && indexes.indexOf(index) === at);
    this.known = { callee, offset, indexes, areOwn };
    return areOwn;
  }

  private fill(slots: Frame, first: number, frame: Frame, receiver: Value | undefined): Frame {
    const { values } = this;
    const { indexes } = this.known!;
    if (receiver !== undefined) slots[first] = receiver;
    for (let index = 0; index < values.length; index++)
      slots[first + indexes[index]!] = values[index]!.get(frame);
    this.runtime.at = this.place;
    return slots;
  }

  private invokeInGeneral(frame: Frame, callee: Value, receiver: Value | undefined): Value {
    const { runtime } = this;
    const args = receiver === undefined ? [] : [receiver];
    const keywords = new Map<string, Value>();
    for (const [index, node] of this.nodes.entries()) {
      const value = this.values[index]!.get(frame);
      runtime.at = this.place;
      if (node.kind === 'keyword') addKeyword(keywords, node.keyword.name, value);
      else if (node.kind === 'positional') args.push(value);
      else if (node.kind === '*') extend(args, itemsOf(value, runtime.meter), runtime.meter);
      else spreadKeywords(keywords, value);
    }
    return callValue(runtime, callee, args, keywords);
  }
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
