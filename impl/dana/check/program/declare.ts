// One walk over a module before it is checked, to learn which names each scope binds.

import type { Span } from '../../../common/source.js';
import type { Definition, Identifier, Stage, Statement, Target } from '../../syntax/ast.js';
import { Cell } from '../types/cell.js';
import type { Module, ModuleFinder } from './modules.js';
import type { Program } from './program.js';
import type { Declaration, Scope, Unit, Variable } from './scopes.js';

interface Place {
  program: Program;
  scope: Scope;
  find: ModuleFinder;
  /** The outermost loop around the statement: what is assigned in it may be assigned again until it ends. */
  loop?: Span;
}

export function declareModule(program: Program, module: Module, find: ModuleFinder): void {
  declareAll({ program, scope: module.unit.scope, find }, module.statements);
}

function declareAll(place: Place, statements: Statement[]): void {
  for (const statement of statements) declare(place, statement);
}

function declare(place: Place, statement: Statement): void {
  switch (statement.kind) {
    case 'assign':
      return statement.targets.forEach((target) => declareTarget(place, target, statement));
    case 'update':
      return declareTarget(place, statement.target, statement);
    case 'hinted': {
      const { target, hint } = statement;
      declareTarget(place, target, statement);
      if (target.kind !== 'variable' || target.scope === 'local') return;
      const variable = place.program.sharedVariable(`${target.scope}:${target.name}`);
      return void (variable.hints ??= []).push({ hint, scope: place.scope });
    }
    case 'if':
      for (const { body } of statement.branches) declareAll(place, body);
      return declareAll(place, statement.otherwise);
    case 'while':
    case 'for': {
      const inside = { ...place, loop: place.loop ?? statement };
      if (statement.kind === 'for') declareTarget(inside, statement.target, statement);
      declareAll(inside, statement.body);
      return declareAll(place, statement.otherwise);
    }
    case 'try':
      place.program.usesTry = true;
      declareAll(place, statement.body);
      for (const handler of statement.handlers) {
        if (handler.binding) bind(place, handler.binding.name, handler).isTransient = true;
        declareAll(place, handler.body);
      }
      declareAll(place, statement.otherwise);
      return declareAll(place, statement.cleanup);
    case 'def':
      return declareDefinition(place, statement);
    case 'struct':
    case 'interface':
      return declareStruct(place, statement);
    case 'agent': {
      // An agent that takes its blueprint's name leaves that name's meaning in hints.
      const variable = bind(place, statement.name.name, statement);
      place.program.typeNames.add(variable.name);
      return void (variable.declarations ??= [{ kind: 'agent', at: statement.start }]);
    }
    case 'with':
      if (statement.binding) bind(place, statement.binding.name, statement.binding);
      return declareAll(place, statement.body);
    case 'import':
    case 'from':
      return declareImport(place, statement);
    default:
  }
}

function bind(place: Place, name: string, statement: Span): Variable {
  const variable = place.scope.declare(name);
  variable.lastBoundAt = Math.max(variable.lastBoundAt, (place.loop ?? statement).end);
  variable.bindings++;
  return variable;
}

function bindDeclared(place: Place, name: string, statement: Span, declaration: Declaration): Variable {
  const variable = bind(place, name, statement);
  (variable.declarations ??= []).push(declaration);
  return variable;
}

function declareTarget(place: Place, target: Target, statement: Span): void {
  const { program, scope } = place;
  if (target.kind === 'unpack')
    return target.targets.forEach((part) => declareTarget(place, part, statement));
  if (target.kind === 'variable' && target.scope === 'local') return void bind(place, target.name, statement);
  // An imported module's top level runs in the middle of other code, as a function does.
  const mayInterrupt = scope.parent !== undefined || !scope.unit.module.isEntry;
  if (target.kind === 'attribute' && mayInterrupt) program.changeableParts.add(`.${target.member.name}`);
  if (target.kind !== 'variable') return;
  const variable = program.sharedVariable(`${target.scope}:${target.name}`);
  // An update needs a value to be there already.
  if (!('operation' in statement)) variable.bindings++;
  if (mayInterrupt) program.changeableParts.add(variable.name);
}

function declareDefinition(place: Place, definition: Definition): void {
  const { program, scope, find } = place;
  const { name } = definition.name;
  const unit = program.addUnit(scope.unit.module, definition, scope);
  program.definitions.set(definition, unit);
  program.usesPoet ||= definition.decorators.length > 0;
  (bind(place, name, definition).bodies ??= []).push(unit);
  if (!scope.parent) append(program.topLevelDefinitions, name, unit);
  for (const parameter of definition.parameters) unit.scope.declare(parameter.name).bindings++;
  const inside = { program, scope: unit.scope, find };
  if (definition.body.kind === 'block') declareAll(inside, definition.body.statements);
  else for (const capture of capturesOf(definition.body.stages)) bind(inside, capture.name, capture);
}

function append(lists: Map<string, Unit[]>, name: string, unit: Unit): void {
  const list = lists.get(name);
  if (list) list.push(unit);
  else lists.set(name, [unit]);
}

function capturesOf(stages: Stage[]): Identifier[] {
  return stages.flatMap((stage) => [
    ...(stage.kind === 'fan' ? capturesOf(stage.stages) : []),
    ...(stage.capture ? [stage.capture] : []),
  ]);
}

function declareStruct(place: Place, statement: Statement & { kind: 'struct' | 'interface' }): void {
  const { program, scope } = place;
  const { name: identifier } = statement;
  const fields = statement.kind === 'struct' ? statement.fields : [];
  const struct = {
    name: identifier.name,
    identifier,
    ...(statement.kind === 'struct' ? { family: statement.family } : { contract: statement }),
    admitted: new Cell(),
    fields: new Map(fields.map((field) => [field.name, field])),
    unit: program.addUnit(scope.unit.module, { kind: 'struct', fields }, scope),
  };
  program.structs.set(statement, struct);
  program.typeNames.add(struct.name);
  // A resource's own methods assign it.
  if (statement.kind === 'struct' && statement.family === 'resource') program.changeableParts.add('.state');
  const variable = bindDeclared(place, struct.name, statement, {
    kind: 'struct',
    struct,
    at: statement.start,
  });
  (variable.bodies ??= []).push(struct.unit);
}

function declareImport(place: Place, statement: Statement & { kind: 'import' | 'from' }): void {
  const at = statement.start;
  if (statement.kind === 'import') {
    for (const { module: name, alias } of statement.modules) {
      const declaration = { kind: 'module', module: place.find(name, []).at(alias ? -1 : 0), at } as const;
      bindDeclared(place, alias?.name ?? name.parts[0]!, statement, declaration);
    }
    return;
  }
  const wanted = statement.names === '*' ? [] : statement.names.map(({ name }) => name.name);
  const module = place.find(statement.module, wanted).at(-1);
  place.scope.isOpen ||= statement.names === '*' && (module?.unit.scope.isOpen ?? true);
  const seen = new Set<string>();
  const bindNames = () => {
    for (const { name, alias } of importedNames(statement, module)) {
      if (statement.names === '*' && seen.has(name.name)) continue;
      seen.add(name.name);
      const declaration = { kind: 'import', module, name: name.name, at } as const;
      const variable = bindDeclared(place, (alias ?? name).name, statement, declaration);
      const source = module?.unit.scope.variables.get(name.name);
      if (source) (variable.sources ??= []).push(source);
    }
  };
  bindNames();
  if (statement.names === '*') place.program.afterLoading.push(bindNames);
}

/** Spells out what a `*` stands for. */
export function importedNames(
  statement: Statement & { kind: 'from' },
  module: Module | undefined,
): { name: Identifier; alias?: Identifier }[] {
  if (statement.names !== '*') return statement.names;
  const { start, end } = statement.module;
  const names = new Set(module && [...module.unit.scope.variables.keys(), ...module.submodules.keys()]);
  return [...names].filter((name) => !name.startsWith('_')).map((name) => ({ name: { name, start, end } }));
}
