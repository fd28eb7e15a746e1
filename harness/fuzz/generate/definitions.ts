// Structs, functions, methods, lambdas and pipelines. Each is used as soon as it is defined.

import { callables, callOf } from './calls.js';
import { anyType, structsOf, typeFor } from './choose-type.js';
import { addRaising, RETURN_GUARD } from './control.js';
import { literal } from './literals.js';
import { print } from './observe.js';
import type { Scope } from './scope.js';
import { form } from './template.js';
import { apply, filled, nameOf, pinned } from './tree.js';
import type { Binding, Frame, Parameter, Signature, Stage } from './tree.js';
import { ANY, BOOL, INT, mentions, NONE, typeOf, type Field, type Type } from './types.js';
import { expressionsIn } from './walk.js';

export const RETURN = form('return <0>');
const AT_MOST = form('<0> <= <1>');
const MINUS = form('<0> - <1>');
const HARMLESS = { raises: false, mutates: false, cost: 1 };

export function addStruct(scope: Scope): Type {
  const name = scope.fresh('S');
  const fields = scope.dice.several(1, 3, (i): Field => {
    return { name: 'xyz'[i]!, type: typeFor(scope, 'T'), optional: i > 0 && scope.tries('keywords', 40) };
  });
  fields.forEach((field, i) => (field.optional ||= fields[i - 1]?.optional ?? false));
  const returns: Type = { kind: 'struct', args: [], text: name, fields };
  const defaults = fields.map(({ type, optional }) =>
    optional ? scope.deferred().fitting(type, 0) : undefined,
  );
  const binding: Binding = {
    name,
    type: ANY,
    signature: {
      ...HARMLESS,
      style: 'struct',
      parameters: fields.map((it) => ({ ...it, hinted: true })),
      returns,
    },
  };
  scope.add({ kind: 'struct', binding, defaults });
  scope.bind(binding);
  return returns;
}

function parametersFor(scope: Scope, first?: Type): Parameter[] {
  const { dice } = scope;
  const types = [...(first ? [first] : []), ...dice.several(0, first ? 2 : 3, () => anyType(scope))];
  const required = scope.tries('keywords', 45) ? dice.between(1, 3) : Infinity;
  return types.map((type, i) => {
    const hinted = scope.has('generics') || (i === 0 && first !== undefined) || dice.percent(70);
    const binding: Binding = { name: scope.fresh('p'), type, hinted };
    return { binding, default: i >= required ? scope.with({ frozen: true }).fitting(type, 0) : undefined };
  });
}

/** `n = n + 1` in a function reads the outer `n` and binds a local one. */
function addShadow(scope: Scope): void {
  const isOuter = (it: Binding) => it.owner && it.owner !== scope.frame && !it.name.includes(':');
  const outer = scope.dice.pickIfAny(
    scope.variables().filter((it) => isOuter(it) && !mentions(it.type, 'union')),
  );
  if (!outer) return;
  const names = scope.names.filter((it) => it === outer || it.signature?.style === 'struct');
  const value = scope.with({ names }).exact(outer.type, 1);
  // A lambda would capture the new variable, before that is bound.
  if (expressionsIn(value).some(({ kind }) => kind === 'lambda')) return;
  const pythonName = scope.fresh(`${outer.name}_`);
  const binding: Binding = { name: outer.name, type: outer.type, owner: scope.frame, pythonName };
  scope.add({ kind: 'declare', targets: [binding], value });
  scope.bind(binding);
}

/** The base case, and then a call with a smaller count whose result the rest can use. */
function addRecursion(scope: Scope, self: Binding, counter: Binding): void {
  const { exit } = scope.frame;
  const step = (made: typeof MINUS, type: Type, by: string) =>
    pinned(apply(type, made, pinned(nameOf(counter)), pinned(literal(INT, by))));
  // The call needs this name, so that the shrinker cannot drop the base case and keep the call.
  const passed: Binding = { ...counter };
  scope.add({
    ...filled(RETURN_GUARD, step(AT_MOST, BOOL, '0'), scope.fitting(exit!.type, 0)),
    needs: [exit!],
    leaves: passed,
  });
  scope.bind((counter = passed));
  const result: Binding = { name: scope.fresh('v'), type: exit!.type, hinted: mentions(exit!.type, 'union') };
  scope.add({ kind: 'declare', targets: [result], value: callOf(scope, self, 1, step(MINUS, INT, '1')) });
  scope.bind(result);
}

interface Plan {
  name: string;
  style: Signature['style'];
  first?: Type;
  returns?: Type;
}

function define(scope: Scope, { name, style, first, returns: wanted }: Plan): Binding {
  const { dice } = scope;
  const parameters = parametersFor(scope, first);
  const returns = wanted ?? (style !== 'recursive' && dice.percent(10) ? NONE : anyType(scope));
  const hinted = style === 'recursive' || mentions(returns, 'union') || dice.percent(70);
  const signature: Signature = {
    parameters: parameters.map((it) => ({ ...it.binding, optional: it.default !== undefined })),
    returns,
    style,
    raises: !wanted && scope.tries('exceptions', 12),
    mutates: !wanted && dice.percent(45),
    cost: 1,
  };
  const binding: Binding = { name, type: ANY, hinted, signature };
  const exit: Binding = { name: '(return)', type: returns, hinted };
  const frame: Frame = { exit, cost: 1 };
  const own = parameters.map((it) => it.binding);
  for (const parameter of own.slice(style === 'recursive' ? 1 : 0)) parameter.owner = frame;

  const inside = {
    frame,
    turns: 1,
    takesDefinitions: true,
    guarded: signature.raises,
    frozen: !signature.mutates,
  };
  const body = scope.deferred().block([...own, exit], inside, (inner) => {
    if (scope.tries('closures', 25)) addShadow(inner);
    if (style === 'recursive') addRecursion(inner, binding, own[0]!);
    if (own.length > 0 && dice.percent(50))
      print(inner, ...own.map(({ name }) => nameOf(inner.names.findLast((it) => it.name === name)!)));
    inner.fill(returns === NONE ? 1 : 0, 2);
    if (signature.raises) addRaising(inner);
    if (returns === NONE) return;
    const result = hinted ? inner.fitting(returns, 2) : inner.exact(returns, 2);
    inner.add({ ...filled(RETURN, result), needs: [exit] });
  });
  signature.cost = frame.cost * (style === 'recursive' ? 4 : 1);
  scope.add({ kind: 'def', binding, parameters, body });
  scope.bind(binding);
  return binding;
}

function use(scope: Scope, binding: Binding): void {
  if (callables(scope).includes(binding)) print(scope, callOf(scope, binding, 1));
}

export function addFunction(scope: Scope): void {
  const name = scope.fresh('f');
  const structs = structsOf(scope);
  const struct = scope.dice.percent(45) ? scope.dice.pickIfAny(structs) : undefined;
  let plan: Plan = { name, style: 'plain', first: struct };
  if (struct && scope.depth === 0 && scope.tries('receivers', 50)) {
    const either = structs.length > 1 && scope.tries('unions', 30);
    plan = { name, style: 'receiver', first: either ? typeOf('union', ...structs.slice(0, 2)) : struct };
  } else if (scope.tries('recursion', 20)) {
    plan = { name, style: 'recursive', first: INT };
  }
  use(scope, define(scope, plan));
}

/** One name, defined for two structs. */
export function addOverloads(scope: Scope): void {
  while (structsOf(scope).length < 2) addStruct(scope);
  const name = scope.fresh('f');
  const receivers = scope.dice.shuffled(structsOf(scope)).slice(0, 2);
  const overloads = receivers.map((first) => define(scope, { name, style: 'overload', first }));
  for (const overload of overloads) use(scope, overload);
}

export function addLambda(scope: Scope): void {
  const parameters = scope.dice.several(0, 2, (): Binding => ({
    name: scope.fresh('p'),
    type: anyType(scope),
    hinted: true,
  }));
  const returns = typeFor(scope, 'P');
  const frame: Frame = { cost: 1 };
  const body = scope
    .deferred(...parameters)
    .with({ frame, turns: 1 })
    .exact(returns, 2);
  const fields = parameters.map((it) => ({ ...it, optional: false }));
  const signature: Signature = { ...HARMLESS, style: 'value', parameters: fields, returns, cost: frame.cost };
  const binding: Binding = { name: scope.fresh('g'), type: ANY, signature };
  scope.add({
    kind: 'declare',
    targets: [binding],
    value: { kind: 'lambda', type: ANY, parameters, body, pinned: true },
  });
  scope.bind(binding);
  use(scope, binding);
}

/** A function that takes the running value, defined now unless there is one. */
function stageFunction(scope: Scope, running: Type): { callee: Binding; place: number } {
  const placeIn = ({ signature }: Binding) =>
    signature!.parameters.findIndex(({ type }) => type.text === running.text);
  const fits = (it: Binding) =>
    it.signature!.style === 'plain' &&
    placeIn(it) >= 0 &&
    it.signature!.returns !== NONE &&
    !mentions(it.signature!.returns, 'union');
  const callee =
    scope.dice.pickIfAny(callables(scope.with({ frozen: true })).filter(fits)) ??
    define(scope, {
      name: scope.fresh('f'),
      style: 'plain',
      first: running,
      returns: scope.dice.percent(50) ? running : typeFor(scope, 'P'),
    });
  return { callee, place: placeIn(callee) };
}

export function addPipeline(scope: Scope): void {
  const { dice } = scope;
  const parameter: Binding = { name: scope.fresh('p'), type: typeFor(scope, 'P'), hinted: true };
  const captures: Binding[] = [];
  let running = parameter.type;
  let cost = 1;
  const stages = dice.several(2, 3, (): Stage => {
    const { callee, place } = stageFunction(scope, running);
    const { parameters, returns } = callee.signature!;
    cost = Math.max(cost, callee.signature!.cost);
    const placeholder = place > 0 || dice.percent(40) ? place : undefined;
    const inner = scope.deferred(...(placeholder === undefined ? [] : captures));
    const given = parameters.filter(({ optional }, i) => i !== place && (i < place || !optional));
    const args = given.map(({ type }) => inner.fitting(type, 0));
    const fans = args.length === 0 && placeholder === undefined && returns.kind !== 'set' && dice.percent(25);
    running = fans ? typeOf('list', returns) : returns;
    const capture = dice.percent(30) ? { name: scope.fresh('c'), type: running } : undefined;
    if (capture) captures.push(capture);
    return { callees: fans ? [callee, callee] : [callee], args, placeholder, capture };
  });
  const parameters = [{ ...parameter, optional: false }];
  const signature: Signature = { ...HARMLESS, style: 'value', parameters, returns: running, cost };
  const binding: Binding = { name: scope.fresh('f'), type: ANY, signature };
  scope.add({ kind: 'pipeline', binding, parameter, stages });
  scope.bind(binding);
  use(scope, binding);
}
