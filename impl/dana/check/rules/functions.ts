// `def`, `lambda` and the defaults of a struct.

import type { Span } from '../../../common/source.js';
import type { Definition, Expression, Field, Hint, Parameter } from '../../syntax/ast.js';
import { ended, isLive, START, type Flow } from '../program/flow.js';
import type { Frame } from '../program/frame.js';
import { Scope } from '../program/scopes.js';
import { Cell } from '../types/cell.js';
import { absorb } from '../types/contents.js';
import { display } from '../types/display.js';
import { demand, fits } from '../types/fits.js';
import { grow } from '../types/lattice.js';
import {
  ANY,
  isCallable,
  membersOf,
  NONE,
  OBJECT,
  STR,
  tupleOfMany,
  type FunctionType,
  type Signature,
  type Type,
  type TypedSlot,
} from '../types/types.js';
import { makeDict } from './collections.js';
import { spell, typeOfHint } from './hints.js';
import { awaitReceivers, define, forStructs, markerOf, structHintsOf } from './overloads.js';
import { forgetAfterCall, pathOf } from './paths.js';
import { inferPipeline } from './pipelines.js';
import { bindVariable, create } from './variables.js';

type Lambda = Expression & { kind: 'lambda' };

/** `given` holds the types that a lambda is known to be called with. */
export function slotsOf(
  frame: Frame,
  parameters: Parameter[],
  given: Type[] = [],
  scope = frame.scope,
): TypedSlot[] {
  let isKeywordOnly = false;
  return parameters.flatMap(({ name, kind, hint, default: fallback }, index): TypedSlot[] => {
    const isPlain = kind === 'plain';
    isKeywordOnly ||= !isPlain;
    if (name === '') return [];
    const type = hint
      ? typeOfParameter(frame, scope, hint, isPlain)
      : (!isKeywordOnly && given[index]) || ANY;
    const role = !isPlain ? kind : isKeywordOnly ? 'keyword' : 'plain';
    return [
      { name, kind: role, isOptional: !isPlain || !!fallback, type, hint: hint && scope.unit.siteOf(hint) },
    ];
  });
}

/** People write `*args: list` and `**options: dict` for the whole rather than for each, and nothing checks it. */
function typeOfParameter(frame: Frame, scope: Scope, hint: Hint, isPlain: boolean): Type {
  const type = typeOfHint(frame.program, scope, hint);
  return isPlain || frame.isStrict || !['list', 'tuple', 'dict'].includes(type.kind) ? type : ANY;
}

function checkDefaults(frame: Frame, parameters: Parameter[], slots: TypedSlot[], given = 0): void {
  for (const [index, parameter] of parameters.filter(({ name }) => name !== '').entries()) {
    const { type, hint } = slots[index]!;
    if (frame.isStrict && !parameter.hint && (index >= given || parameter.kind !== 'plain')) {
      frame.report(
        parameter,
        'implicit-any',
        `parameter '${parameter.name}' has no hint, so it is implicitly any`,
      );
    }
    const { default: fallback } = parameter;
    if (fallback) demand(frame, frame.infer(fallback, type), type, fallback, hint);
  }
}

function bindParameters(frame: Frame, parameters: Parameter[], slots: TypedSlot[]): void {
  for (const [index, parameter] of parameters.filter(({ name }) => name !== '').entries()) {
    const { kind, type, hint } = slots[index]!;
    const variable = frame.scope.declare(parameter.name);
    if (kind === '*') bindVariable(frame, variable, tupleOfMany(type));
    else if (kind === '**')
      bindVariable(frame, variable, makeDict(frame, { span: parameter }, [STR], [type]));
    else bindVariable(frame, variable, type, hint && { type, site: hint });
    frame.program.focus?.binding(frame, parameter, variable);
    if (!hint)
      frame.unit.inlays.push({
        kind: 'parameter',
        name: parameter.name,
        at: parameter.end,
        cell: new Cell(frame.factOf(variable)!.type),
      });
  }
}

export function checkDefinition(frame: Frame, node: Definition): void {
  const unit = frame.program.definitions.get(node)!;
  const { name } = node.name;
  const signature = (unit.signature ??= {
    name,
    parameters: slotsOf(frame, node.parameters),
    returns: resultCell(frame, node, unit.scope),
    unit,
  });
  const isChanged = checkDecorators(frame, node);
  checkDefaults(frame, node.parameters, signature.parameters);
  unit.type ??= { kind: 'function', signature: isChanged ? decorated(signature, node) : signature };
  const variable = frame.scope.declare(name);
  const structHints = structHintsOf(node.parameters);
  if (structHints.length > 0) markerOf(unit, name);
  const type = structHints.length > 0 ? forStructs(unit.type.signature) : isChanged ? ANY : unit.type;
  define(frame, variable, type, node.name);
  frame.program.focus?.definition(frame.unit, node.name, unit.type);
  if (unit.marker) frame.setFact(unit.marker, { type: unit.type, isBound: true });
  if (frame.isStrict) awaitReceivers(frame, variable, structHints);
  create(frame, unit);
}

/** Tells whether any of them is not `@poet`, which alone is known to keep the signature. */
function checkDecorators(frame: Frame, { decorators, name }: Definition): boolean {
  const others = decorators.filter((decorator) => {
    const type = frame.infer(decorator);
    if (isPoet(frame, decorator)) return false;
    if (frame.isStrict)
      frame.report(decorator, 'unprovable', 'what a decorator makes of a function is not followed');
    else frame.call(type, { span: decorator, args: [{ kind: 'positional', span: name, type: ANY }] });
    return true;
  });
  return others.length > 0;
}

function isPoet(frame: Frame, decorator: Expression): boolean {
  const { callee, args } = decorator.kind === 'call' ? decorator : { callee: decorator, args: [] };
  if (pathOf(callee)?.spelling !== 'poet' || frame.scope.find('poet')) return false;
  // Given a function as its domain, it wraps that one, which then acts as the decorator.
  const domain = args.find((argument) => argument.kind !== 'keyword' || argument.keyword.name === 'domain');
  if (!domain || !frame.isStrict) return true;
  const type = frame.attempt(() => frame.infer(domain.value)) ?? NONE;
  return (
    !domain.kind.includes('*') && !membersOf(type).some((member) => member === OBJECT || isCallable(member))
  );
}

/** It takes anything, but is still chosen by its receiver. */
function decorated(signature: Signature, node: Definition): Signature {
  const isForStructs = structHintsOf(node.parameters).length > 0;
  const type = isForStructs ? signature.parameters[0]!.type : ANY;
  const parameters = (['positional', '*', '**'] as const).map((kind, index) => ({
    name: '',
    kind,
    isOptional: true,
    type: index === 0 ? type : ANY,
  }));
  return { ...signature, parameters, returns: new Cell(ANY) };
}

function resultCell(frame: Frame, { returns }: Definition, inside: Scope): Cell {
  if (!returns) return new Cell();
  const type = typeOfHint(frame.program, frame.scope, returns, inside);
  return new Cell(type, { spelling: spell(type), site: frame.unit.siteOf(returns) });
}

export function checkBody(frame: Frame, { name, parameters, parametersEnd, body }: Definition): void {
  const signature = frame.unit.signature!;
  const { returns } = signature;
  bindParameters(frame, parameters, signature.parameters);
  if (!returns.fixture)
    frame.unit.inlays.push({ kind: 'return', name: name.name, at: parametersEnd, cell: returns });
  if (body.kind === 'pipeline') {
    const result = inferPipeline(frame, parameters, body.stages, returns.fixture && returns.type);
    return giveResult(frame, returns, result, body.stages.at(-1)!);
  }
  frame.checkOutermost(body.statements);
  if (frame.followsDesiredType && !frame.isStrict && !returns.fixture) grow(returns, ANY);
  if (!isLive(frame.flow)) return;
  if (!returns.fixture) grow(returns, NONE);
  else if (!fits(frame, NONE, returns.type)) {
    const message = `'${name.name}' must return ${display(returns.type)}, but can reach its end without a return`;
    frame.report(name, 'missing-return', message, {
      site: returns.fixture.site!,
      message: 'expected because of this hint',
    });
  }
}

export function checkReturn(frame: Frame, value: Expression | undefined, span: Span): void {
  const returns = frame.unit.signature?.returns;
  const type = value ? frame.infer(value, returns?.fixture && returns.type) : NONE;
  if (returns) giveResult(frame, returns, type, value ?? span);
  // A `return` outside a function has been reported, and should not hide what follows it.
  if (returns) frame.flow = ended(frame.flow);
}

function giveResult(frame: Frame, returns: Cell, type: Type, span: Span): void {
  if (returns.fixture) demand(frame, type, returns.type, span, returns.fixture.site);
  else if (isLive(frame.flow)) absorb(frame, returns, type);
}

export function checkFieldDefaults(frame: Frame, fields: Field[]): void {
  for (const field of fields) {
    const { hint, default: fallback } = field;
    const type = typeOfHint(frame.program, frame.scope.parent!, hint);
    frame.program.focus?.field(frame.unit, field, type);
    if (fallback) demand(frame, frame.infer(fallback, type), type, fallback, frame.unit.siteOf(hint));
  }
}

/** A lambda is checked in place, with the parameter types that its context gives. */
export function inferLambda(frame: Frame, node: Lambda, expected?: Type): Type {
  const context =
    expected && membersOf(expected).find((member): member is FunctionType => member.kind === 'function');
  const wanted = context?.signature;
  const isUnknown = expected === ANY || (context && !wanted);
  const given = wanted?.parameters.map(({ type }) => type) ?? [];
  const slots = slotsOf(frame, node.parameters, given);
  checkDefaults(frame, node.parameters, slots, isUnknown ? Infinity : given.length);

  // One call of it may undo, for the next, what was known of fields and elements.
  if (context?.isCalledAtOnce) forgetAfterCall(frame);
  const { flow, scope } = frame;
  const inner = frame.scopeFor(node, () => new Scope(frame.unit, scope));
  inner.creation = { flow, at: frame.at };
  const { assignments, placeholder } = frame;
  // `$$` moves on with the pipeline, and the lambda may be called later.
  if (frame.isStrict) frame.placeholder = OBJECT;
  Object.assign(frame, {
    scope: inner,
    flow: context?.isCalledAtOnce ? flow : later(frame),
    assignments: undefined,
  });
  bindParameters(frame, node.parameters, slots);
  const result = frame.infer(node.body, wanted?.returns.type);
  Object.assign(frame, { scope, flow, assignments, placeholder });

  const signature: Signature = {
    name: 'lambda',
    parameters: slots,
    returns: new Cell(result, { spelling: '' }),
  };
  // A call as a method goes by the hint as it is written, and prefers a lambda for structs as it does a `def`.
  const isOpaque =
    structHintsOf(node.parameters).length > 0 || (given.length > 0 && !node.parameters[0]?.hint);
  if (wanted) return { kind: 'function', signature, isOpaque };
  const type = frame.made(
    node,
    0,
    () => ({ kind: 'function', signature: { ...signature, returns: new Cell() }, isOpaque }) as const,
  );
  grow(type.signature.returns, result);
  return type;
}

/** What a lambda that is kept can count on. By default, that a tested field is still of some type that works. */
function later({ flow, isStrict }: Frame): Flow {
  const narrowings = isStrict ? [] : flow.narrowings.filter(({ parts }) => parts.length > 1);
  const start = { ...START, narrowings: narrowings.map((path) => ({ ...path, type: undefined })) };
  return isLive(flow) ? start : ended(start);
}
