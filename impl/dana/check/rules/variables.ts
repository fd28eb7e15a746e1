// Reading and binding variables.

import type { Span } from '../../../common/source.js';
import { didYouMean, nearest } from '../../../common/suggest.js';
import { LEFT_OUT } from '../../agents/functions.js';
import { BLOCKED, PRELUDE } from '../../runtime/builtins/index.js';
import { ERROR_KINDS } from '../../runtime/errors.js';
import type { Expression, Identifier, Variable as VariableNode } from '../../syntax/ast.js';
import { isLive, withFact, type Flow, type Lock } from '../program/flow.js';
import type { Frame } from '../program/frame.js';
import type { Scope, Unit, Variable } from '../program/scopes.js';
import { Cell } from '../types/cell.js';
import { absorb } from '../types/contents.js';
import { demand, fits } from '../types/fits.js';
import { covers, join, joinAll } from '../types/lattice.js';
import {
  ANY,
  filterMembers,
  membersOf,
  NEVER,
  NONE,
  OBJECT,
  STR,
  withOrigin,
  type Member,
  type Origin,
  type Type,
} from '../types/types.js';
import { isInOpenScope, typeOfHint } from './hints.js';
import { forgetPart, narrowedAt, pathOf, withNarrowing } from './paths.js';

/** What one scope has under a name. */
export interface Sighting {
  variable: Variable;
  type: Type;
  /** Otherwise the name may mean what it means further out. */
  isCertain: boolean;
}

const SYSTEM_VARIABLES = new Map([
  ['system:dana_version', STR],
  ['system:__dana_desired_type', OBJECT],
]);

function preludeType(name: string): Member | undefined {
  const meaning = PRELUDE.get(name);
  if (!meaning) return name === '__name__' ? STR : undefined;
  return { kind: ERROR_KINDS.has(meaning.name) ? 'error-kind' : 'builtin', name: meaning.name };
}

/** The nearest scope from `scope` outwards that may have the name by now. */
export function sight(frame: Frame, name: string, scope: Scope | undefined): Sighting | undefined {
  for (let variable = scope?.find(name); variable; variable = variable.scope!.parent?.find(name)) {
    const fact = frame.factOf(variable);
    if (variable.scope!.activation !== frame.scope.activation) {
      return { variable, type: fact?.isBound ? fact.type : capturedType(frame, variable), isCertain: true };
    }
    if (!fact || fact.isEmpty) continue;
    const isDeclared = fact.lock && fact.type.kind === 'union' && fact.type.origin === 'inferred';
    const type = isDeclared && covers(fact.type, fact.lock!.type) ? fact.lock!.type : fact.type;
    return { variable, type, isCertain: fact.isBound };
  }
  return undefined;
}

/** The function around the current point that was made directly in the variable's scope. */
function closureOver(frame: Frame, variable: Variable): Scope {
  let closure = frame.scope.activation;
  while (closure.parent!.activation !== variable.scope!.activation) closure = closure.parent!.activation;
  return closure;
}

/** A function sees all that the variable is ever assigned, unless that is over by the time it is made. */
function capturedType(frame: Frame, variable: Variable): Type {
  const closure = closureOver(frame, variable);
  const { flow, at } = closure.creation!;
  const fact = variable.scope!.unit.factIn(flow, variable);
  if (variable.lastBoundAt > at) {
    const cover = frame.read(variable.cover);
    // A function that is made under a test is usually called while the test still holds.
    if (fact?.isTested) return withOrigin(cover, 'mixed');
    const builtin = frame.isStrict || fact || variable.bodies ? undefined : preludeType(variable.name);
    return builtin ? withOrigin(join(cover, builtin), 'mixed') : cover;
  }
  if (closure === closure.unit.scope) {
    const captures = (closure.unit.captures ??= new Map<Variable, Cell>());
    if (!captures.has(variable)) captures.set(variable, new Cell(fact?.type));
    frame.read(captures.get(variable)!);
  }
  return fact?.type ?? NEVER;
}

/** Notes where a function or a struct's defaults are made, and has them checked if that tells them anything new. */
export function create(frame: Frame, unit: Unit): void {
  unit.scope.creation = { flow: frame.flow, at: frame.at };
  if (unit.runs === 0) unit.wake();
  unit.captures?.forEach((cell, variable) => {
    const type = frame.factOf(variable)?.type ?? NEVER;
    if (covers(type, cell.type) && covers(cell.type, type)) return;
    cell.type = type;
    cell.wakeReaders();
  });
}

/** Under `--strict`, records that the variable must be bound when this point is reached: see readiness.ts. */
export function noteUse(frame: Frame, variable: Variable, span: Span): void {
  if (!frame.isStrict) return;
  const owner = variable.scope?.unit;
  let unit = frame.unit;
  for (; unit !== owner && unit.parent; unit = unit.parent) unit.needs.add(variable);
  if (unit !== frame.unit) return;
  // A lambda may be called as soon as it is made.
  let { flow } = frame;
  const home = (unit === owner ? variable.scope! : unit.scope).activation;
  for (
    let scope = frame.scope.activation;
    scope !== home && scope !== unit.scope;
    scope = scope.parent!.activation
  ) {
    flow = scope.creation!.flow;
  }
  const mayChange = variable.bodies || variable.sources || (variable.isTransient && flow !== frame.flow);
  const isPlain = !mayChange && unit.factIn(flow, variable)?.isBound;
  if (!isPlain && isLive(flow)) unit.uses.push({ variable, flow, settled: frame.settled, span });
}

export function readVariable(frame: Frame, node: VariableNode): Type {
  if (node.scope !== 'local') return readShared(frame, node);
  let type: Type = NEVER;
  let nearest: Sighting | undefined;
  for (let seen = sight(frame, node.name, frame.scope); seen;) {
    type = nearest && !frame.isStrict ? withOrigin(join(type, seen.type), 'mixed') : join(type, seen.type);
    nearest ??= seen;
    const next = seen.isCertain ? undefined : sight(frame, node.name, seen.variable.scope!.parent);
    if (!next || seen.variable.bodies || seen.variable.sources) noteUse(frame, seen.variable, node);
    seen = next;
  }
  if (nearest) {
    frame.program.focus?.reading(frame.unit, node, type, nearest.variable);
    return type;
  }
  const builtin = preludeType(node.name);
  // Once it is imported, a module of this package hides the built-in of its name.
  const module = frame.unit.module.submodules.get(node.name);
  if (!builtin) return refuseName(frame, node);
  return module ? join(builtin, { kind: 'module', module }) : builtin;
}

function refuseName(frame: Frame, node: Identifier): Type {
  const { name } = node;
  if (frame.scope.find(name)) {
    return isLive(frame.flow)
      ? frame.report(node, 'unbound-variable', `'${name}' is used before it is assigned`)
      : NEVER;
  }
  const blocked = BLOCKED.get(name);
  // A program may try a blocked function in order to handle the refusal.
  if (blocked) return frame.handlers > 0 ? NEVER : frame.report(node, 'blocked-function', blocked);
  if (LEFT_OUT.has(name) && frame.isStrict) {
    return frame.report(node, 'unsupported', `the checker does not know the library function '${name}'`);
  }
  if (LEFT_OUT.has(name) || isInOpenScope(frame.scope)) return ANY;
  const guess = frame.unit.module.maySuggest() ? didYouMean(name, visibleNames(frame.scope)) : '';
  return frame.report(node, 'unknown-name', `unknown name '${name}'${inOtherScope(frame, name) || guess}`);
}

function visibleNames(scope: Scope | undefined): string[] {
  return scope ? [...scope.variables.keys(), ...visibleNames(scope.parent)] : [...PRELUDE.keys()];
}

function inOtherScope(frame: Frame, name: string): string {
  const other = ['private', 'public', 'system'].find((scope) => isAssigned(frame, `${scope}:${name}`));
  return other ? `; did you mean '${other}:${name}'?` : '';
}

function isAssigned(frame: Frame, sharedName: string): boolean {
  return (frame.program.shared.get(sharedName)?.bindings ?? 0) > 0;
}

function readShared(frame: Frame, node: VariableNode): Type {
  const variable = variableOf(frame, node);
  const preset = SYSTEM_VARIABLES.get(variable.name);
  frame.followsDesiredType ||= preset === OBJECT;
  if (!preset && !isAssigned(frame, variable.name)) return readHostVariable(frame, node, variable.name);
  if (!preset && !frame.factOf(variable)?.isBound) noteUse(frame, variable, node);
  // Any hinted assignment changes the desired type.
  if (preset === OBJECT && frame.isStrict) return OBJECT;
  const type = narrowedAt(frame, node, join(frame.read(variable.cover), preset ?? NEVER));
  frame.program.focus?.reading(frame.unit, node, type, variable);
  return type;
}

/** The host may have set it, so by default it is reported only if it looks like a slip for another name. */
function readHostVariable(frame: Frame, node: VariableNode, name: string): Type {
  const { shared } = frame.program;
  const siblings = (frame.unit.module.maySuggest() ? [...shared.keys()] : [])
    .filter((other) => other.startsWith(`${node.scope}:`) && isAssigned(frame, other))
    .map((other) => other.slice(node.scope.length + 1));
  const near = nearest(node.name, siblings);
  const local = frame.scope.find(node.name);
  const guess = near
    ? `${node.scope}:${near}`
    : local && frame.factOf(local)?.isBound
      ? node.name
      : undefined;
  const advice = inOtherScope(frame, node.name) || (guess ? `; did you mean '${guess}'?` : '');
  return advice || frame.isStrict
    ? frame.report(node, 'unknown-name', `unknown name '${name}'${advice}`)
    : ANY;
}

export function variableOf(frame: Frame, node: VariableNode): Variable {
  if (node.scope === 'local') return frame.scope.declare(node.name);
  return frame.program.sharedVariable(`${node.scope}:${node.name}`);
}

export function lockOf(frame: Frame, variable: Variable): Lock | undefined {
  const fact = frame.factOf(variable);
  const { hints } = variable;
  if (fact?.lock || !hints) return fact?.lock;
  const others = hints.filter(({ scope }) => scope.unit !== frame.unit);
  if (others.length === 0) return undefined;
  const type = joinAll(others.map(({ hint, scope }) => typeOfHint(frame.program, scope, hint)));
  return { type, site: others[0]!.scope.unit.siteOf(others[0]!.hint) };
}

/** What is known of a place of the type `declared` once it holds `value`, which fits. */
export function narrowTo(frame: Frame, declared: Type, value: Type): Type {
  if (declared.kind !== 'union' || value === ANY || value === OBJECT) return declared;
  const given = membersOf(value).filter((member) => member !== NONE || frame.isStrict);
  const narrowed = filterMembers(declared, (member) => given.some((part) => fits(frame, part, member)));
  if (narrowed === NEVER && value !== NEVER) return declared;
  return value.kind === 'union' ? withOrigin(narrowed, value.origin) : narrowed;
}

/** An assignment with no hint of its own. `span` is the value's. */
export function assignVariable(frame: Frame, variable: Variable, value: Type, span: Span): void {
  const lock = lockOf(frame, variable);
  const isForced = frame.nest?.isForced;
  if (!lock) return bindVariable(frame, variable, isForced ? OBJECT : value);
  const isValid = demand(frame, value, lock.type, span, lock.site);
  bindVariable(frame, variable, isValid && !isForced ? narrowTo(frame, lock.type, value) : lock.type, lock);
}

/** Binds the name that a statement introduces. */
export function assignName(frame: Frame, name: Identifier, value: Type): void {
  const variable = frame.scope.declare(name.name);
  assignVariable(frame, variable, value, name);
  frame.program.focus?.binding(frame, name, variable);
}

export function bindVariable(frame: Frame, variable: Variable, type: Type, lock?: Lock): void {
  frame.setFact(variable, { type, isBound: true, lock });
  if (!variable.outgrown?.has(type as Member)) absorb(frame, variable.cover, lock?.type ?? type);
  forgetPart(frame, variable.name);
  if (variable.scope) return;
  frame.flow = withNarrowing(frame.flow, { spelling: variable.name, parts: [variable.name] }, type);
}

/** The flow in which a test has shown the variable, field or element to be of this type. */
export function assume(frame: Frame, flow: Flow, node: Expression, type: Type, usualOrigin?: Origin): Flow {
  if (node.kind !== 'variable' || node.scope !== 'local') {
    const path = pathOf(node);
    return path ? withNarrowing(flow, path, type) : flow;
  }
  const seen = sight(frame, node.name, frame.scope);
  if (!seen) return flow;
  const { variable, isCertain } = seen;
  const fact = { type, isBound: isCertain, lock: frame.factOf(variable)?.lock, isTested: true, usualOrigin };
  return withFact(flow, frame.unit.slotOf(variable), fact);
}
