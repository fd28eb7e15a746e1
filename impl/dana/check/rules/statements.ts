// Statements, and the run of a whole unit.

import { didYouMean } from '../../../common/suggest.js';
import { breachOf, checkAgent } from '../../agents/check/agents.js';
import { contractOf } from '../../agents/check/contracts.js';
import { isPrivateName } from '../../runtime/values.js';
import type { Identifier, ModuleName, Statement } from '../../syntax/ast.js';
import { importedNames } from '../program/declare.js';
import { merge } from '../program/flow.js';
import { Frame, type Rules } from '../program/frame.js';
import type { Module } from '../program/modules.js';
import type { Program } from '../program/program.js';
import type { Unit } from '../program/scopes.js';
import { ANY, BOOL, NEVER, type Type } from '../types/types.js';
import { attributeNames, exportOf } from './access.js';
import { checkAssign, checkDelete, checkHinted, checkUpdate } from './assignments.js';
import { call } from './calls.js';
import { checkCondition } from './conditions.js';
import { checkIf, checkJump, checkLoop, checkRaise, checkTry } from './control.js';
import { infer } from './expressions.js';
import { checkBody, checkDefinition, checkFieldDefaults, checkReturn } from './functions.js';
import { checkTypeName } from './hints.js';
import { define, structHintsOf } from './overloads.js';
import { forgetAfterCall, isLiteral } from './paths.js';
import { assignName, create, readVariable } from './variables.js';
import { warnOfAssertOnTuple } from './warnings.js';

type Node<Kind> = Statement & { kind: Kind };

const RULES: Rules = { infer, call, checkBlock, breachOf };

export function checkUnit(program: Program, unit: Unit): void {
  const frame = new Frame(program, unit, RULES);
  const { body, module } = unit;
  if (body.kind === 'def') return checkBody(frame, body);
  if (body.kind === 'struct') return checkFieldDefaults(frame, body.fields);
  frame.checkOutermost(module.statements);
  if (module.isEntry) callMain(frame, module.statements);
  unit.end = frame.flow;
}

/** A top-level `def __main__():` is called after the file has run. */
function callMain(frame: Frame, statements: Statement[]): void {
  const main = statements.findLast((node) => node.kind === 'def' && node.name.name === '__main__');
  if (main?.kind !== 'def') return;
  const callee = readVariable(frame, { ...main.name, kind: 'variable', scope: 'local' });
  frame.call(callee, { span: main.name, args: [] });
}

function checkBlock(frame: Frame, statements: Statement[]): void {
  for (const statement of statements) {
    frame.program.meter.step();
    frame.at = statement.start;
    checkStatement(frame, statement);
  }
}

function checkStatement(frame: Frame, node: Statement): void {
  switch (node.kind) {
    case 'expression':
      // An `and` or `or` whose value is dropped serves as a test.
      return void frame.infer(node.value, BOOL);
    case 'assign':
      return checkAssign(frame, node);
    case 'hinted':
      return checkHinted(frame, node);
    case 'update':
      return checkUpdate(frame, node);
    case 'delete':
      return node.targets.forEach((target) => checkDelete(frame, target));
    case 'if':
      return checkIf(frame, node);
    case 'while':
    case 'for':
      return checkLoop(frame, node);
    case 'break':
    case 'continue':
      return checkJump(frame, node.kind);
    case 'pass':
      return;
    case 'return':
      return checkReturn(frame, node.value, node);
    case 'assert':
      return checkAssert(frame, node);
    case 'raise':
      return checkRaise(frame, node);
    case 'try':
      return checkTry(frame, node);
    case 'def':
      return checkDefinition(frame, node);
    case 'struct':
    case 'interface':
      return checkStruct(frame, node);
    case 'agent':
      return checkAgent(frame, node);
    case 'with':
      return checkWith(frame, node);
    case 'import':
      return checkImport(frame, node);
    case 'from':
      return checkFrom(frame, node);
  }
}

function checkAssert(frame: Frame, { test, message }: Node<'assert'>): void {
  warnOfAssertOnTuple(frame, test);
  const { whenTrue, whenFalse } = checkCondition(frame, test);
  frame.flow = whenFalse;
  if (message) frame.infer(message);
  frame.flow = whenTrue;
}

function checkWith(frame: Frame, node: Node<'with'>): void {
  const { value, binding, body } = node;
  frame.infer(value);
  if (frame.isStrict) frame.report(node, 'unsupported', "the checker does not know what 'with' does");
  if (binding) assignName(frame, binding, ANY);
  frame.checkBlock(body);
}

function checkStruct(frame: Frame, node: Node<'struct' | 'interface'>): void {
  const struct = frame.program.structs.get(node)!;
  // This reads an interface's hints, and so reports their faults.
  contractOf(frame, struct);
  if (node.kind === 'struct' && node.stray) {
    frame.report(
      node.stray,
      'unknown-field',
      `'${struct.name}' holds only fields: define its methods after it`,
    );
  }
  if (frame.isStrict && (frame.unit.parent || frame.nest)) {
    const message = `each run of this statement makes a new type '${struct.name}'; define it at the top level`;
    frame.report(node.name, 'unprovable', message);
  }
  checkTypeName(frame, node.name);
  assignName(frame, node.name, { kind: 'constructor', struct });
  create(frame, struct.unit);
}

/** The modules on the way to the one that is named. They have run after this, with all that they assign. */
function enter(frame: Frame, name: ModuleName): Module[] {
  const chain = frame.unit.module.imports.get(name)!;
  const module = chain.at(-1);
  if (module) frame.program.focus?.definition(frame.unit, { ...name, name: '' }, { kind: 'module', module });
  forgetAfterCall(frame);
  const { usesTry, usesPoet } = frame.program;
  const maySurvive = frame.assignments || (frame.unit.parent && (usesTry || usesPoet));
  const risky = frame.isStrict && maySurvive && mayStopHalfway(frame.unit.module.runs.get(name) ?? []);
  if (risky) {
    const message = `an error in '${risky.name}' could be caught, and leave its structs and methods half made; import it at the top level, outside 'try'`;
    frame.report(name, 'unprovable', message);
  }
  for (const module of chain) noteRun(frame, module);
  return chain;
}

/** The first module that these run in which something that can fail comes after a struct or a method. */
function mayStopHalfway(modules: Module[]): Module | undefined {
  const reached = new Set(modules);
  const isLasting = (node: Statement) =>
    node.kind === 'struct' ||
    'otherwise' in node ||
    (node.kind === 'def' && structHintsOf(node.parameters).length > 0);
  const isSafe = (node: Statement) =>
    node.kind === 'def'
      ? node.decorators.length === 0 && node.parameters.every((one) => !one.default || isLiteral(one.default))
      : node.kind === 'struct' || node.kind === 'interface';
  for (const module of reached) {
    const first = module.statements.findIndex(isLasting);
    if (first >= 0 && !module.statements.slice(first).every(isSafe)) return module;
    for (const next of [...module.runs.values()].flat()) reached.add(next);
  }
  return undefined;
}

function noteRun(frame: Frame, { unit, presence }: Module): void {
  if (!frame.isStrict || frame.factOf(presence)?.isBound) return;
  for (const variable of frame.program.shared.values()) {
    const isSet = variable === presence || (unit.end && unit.factIn(unit.end, variable)?.isBound);
    const fact = frame.factOf(variable);
    if (isSet && !fact?.isBound) frame.setFact(variable, { type: NEVER, isBound: true, lock: fact?.lock });
  }
}

function checkImport(frame: Frame, { modules }: Node<'import'>): void {
  for (const { module: name, alias } of modules) {
    const module = enter(frame, name).at(alias ? -1 : 0);
    assignName(frame, alias ?? { ...name, name: name.parts[0]! }, module ? { kind: 'module', module } : ANY);
  }
}

function checkFrom(frame: Frame, node: Node<'from'>): void {
  const module = enter(frame, node.module).at(-1);
  // A function's caller answers for what the imported names need, and cannot see the function's own variables.
  const isUsed = frame.unit.parent !== undefined;
  for (const { name, alias } of importedNames(node, module)) {
    const exported = module && !isPrivateName(name.name) ? exportOf(frame, module, name, isUsed) : undefined;
    const type = module ? (exported ?? refuseImport(frame, module, name)) : ANY;
    const { flow } = frame;
    // `*` imports no module of a package, but takes those that anything has imported by then.
    const isFound = node.names === '*' && type.kind === 'module' && module?.submodules.has(name.name);
    if (type.kind === 'module' && !isFound) noteRun(frame, type.module);
    const variable = frame.scope.declare((alias ?? name).name);
    define(frame, variable, type, alias ?? name);
    frame.program.focus?.binding(frame, alias ?? name, variable);
    if (alias) frame.program.focus?.reading(frame.unit, name, type, variable);
    if (isFound && !frame.factOf(type.module.presence)?.isBound) frame.flow = merge(flow, frame.flow);
  }
}

function refuseImport(frame: Frame, module: Module, identifier: Identifier): Type {
  const { name } = identifier;
  const why = isPrivateName(name)
    ? ": a name that starts with '_' is private"
    : didYouMean(name, attributeNames({ kind: 'module', module }));
  return frame.report(identifier, 'import-error', `cannot import name '${name}' from '${module.name}'${why}`);
}
