// From a written hint to its type.

import { didYouMean } from '../../../common/suggest.js';
import { LEFT_OUT } from '../../agents/functions.js';
import { ERROR_KINDS, plural } from '../../runtime/errors.js';
import type { Hint, Identifier } from '../../syntax/ast.js';
import type { Code } from '../program/codes.js';
import type { Frame } from '../program/frame.js';
import type { Module } from '../program/modules.js';
import type { Program } from '../program/program.js';
import type { Declaration, Scope, Variable } from '../program/scopes.js';
import { Cell } from '../types/cell.js';
import { covers } from '../types/lattice.js';
import {
  ANY,
  BOOL,
  cellsOf,
  FLOAT,
  INT,
  membersOf,
  NONE,
  OBJECT,
  STR,
  tupleOfMany,
  unionOf,
  type Member,
  type Type,
  type TypedSlot,
} from '../types/types.js';

export type Named = Hint & { kind: 'named' };

interface Reading {
  program: Program;
  scope: Scope;
  whole: Hint;
  /** Where its names are looked up at run time. A return hint's are looked up inside the function. */
  checkedIn: Scope;
}

const SIMPLE_TYPES = new Map<string, Member>([
  ['int', INT],
  ['float', FLOAT],
  ['str', STR],
  ['bool', BOOL],
  ['None', NONE],
  ['any', ANY],
  ['Any', ANY],
]);

/** The types that take arguments, with an example for messages. */
const GENERIC_TYPES = new Map([
  ['list', 'list[int]'],
  ['set', 'set[int]'],
  ['dict', 'dict[str, int]'],
  ['tuple', 'tuple[int, str]'],
  ['function', 'function[[int], str]'],
  ['callable', 'callable[[int], str]'],
]);

/** Names that people bring from other languages, and that look like none of Dana's. */
const FOREIGN_TYPES = new Map([
  ['string', 'str'],
  ['integer', 'int'],
  ['boolean', 'bool'],
  ['number', 'float'],
  ['object', 'any'],
  ['Optional', 'int | None'],
  ['Union', 'int | str'],
]);

/** Under `--strict`, `FLOAT` is a true float, and the hint also lets an int in. */
const ANY_FLOAT = unionOf([INT, FLOAT], 'declared');

/** A hint is read once, and its faults belong to its module rather than to a run. */
export function typeOfHint(program: Program, scope: Scope, hint: Hint, checkedIn = scope): Type {
  let type = program.hintTypes.get(hint);
  if (!type) program.hintTypes.set(hint, (type = read({ program, scope, whole: hint, checkedIn }, hint)));
  return type;
}

export function isBuiltinType(name: string): boolean {
  return SIMPLE_TYPES.has(name) || GENERIC_TYPES.has(name);
}

/** A test by `type` or `isinstance` could not tell such a struct or agent from the built-in type. */
export function checkTypeName(frame: Frame, identifier: Identifier): void {
  const { name } = identifier;
  if (!frame.isStrict || !(isBuiltinType(name) || name === 'NoneType')) return;
  frame.report(identifier, 'unprovable', `'${name}' is the name of a built-in type; choose another`);
}

/** The type with its arguments left open, as `isinstance` names it. */
export function bareType(name: string): Member | undefined {
  const open = () => new Cell(ANY, { spelling: 'any' });
  if (name === 'list' || name === 'set') return { kind: name, item: open() };
  if (name === 'dict') return { kind: name, key: open(), value: open() };
  if (name === 'tuple') return tupleOfMany(ANY);
  return GENERIC_TYPES.has(name) ? { kind: 'function', spelling: 'function' } : SIMPLE_TYPES.get(name);
}

function refuse({ scope }: Reading, hint: Hint, code: Code, message: string): Type {
  scope.unit.module.problems.push({ span: hint, code, message });
  return ANY;
}

function read(reading: Reading, hint: Hint): Type {
  if (hint.kind === 'ellipsis') {
    return refuse(reading, hint, 'type-arguments', "'...' stands only in a hint like tuple[int, ...]");
  }
  if (hint.kind === 'union') {
    const members = hint.members.flatMap((member) => membersOf(read(reading, member)));
    const distinct = new Map(members.map((member) => [spell(member), member]));
    return members.includes(ANY) ? ANY : unionOf([...distinct.values()], 'declared');
  }
  if (GENERIC_TYPES.has(hint.name)) return readGeneric(reading, hint);
  const type = SIMPLE_TYPES.get(hint.name) ?? readDeclared(reading, hint);
  if (hint.args.length > 0 && (type !== ANY || SIMPLE_TYPES.has(hint.name))) {
    return refuse(reading, hint, 'type-arguments', `type '${hint.name}' does not take type arguments`);
  }
  return type === FLOAT && reading.program.isStrict ? ANY_FLOAT : type;
}

function readGeneric(reading: Reading, hint: Named): Type {
  const { name, args } = hint;
  const example = GENERIC_TYPES.get(name)!;
  if (args.length === 0) {
    const message = `'${name}' without type arguments is implicitly any; write it like ${example}`;
    if (reading.program.isStrict) refuse(reading, hint, 'implicit-any', message);
    return bareType(name)!;
  }
  if (name === 'tuple') return readTuple(reading, args);
  const count = name === 'list' || name === 'set' ? 1 : 2;
  if (args.length !== count) {
    const message = `type '${name}' expects exactly ${plural(count, 'type argument')}, as in ${example}`;
    refuse(reading, hint, 'type-arguments', message);
    return bareType(name)!;
  }
  if (name === 'list' || name === 'set') return { kind: name, item: readCell(reading, args[0]!) };
  if (name === 'dict')
    return { kind: name, key: readCell(reading, args[0]!), value: readCell(reading, args[1]!) };
  return readFunction(reading, hint);
}

function readCell(reading: Reading, hint: Hint, span = reading.whole): Cell {
  const type = read(reading, hint);
  return new Cell(type, { spelling: spell(type), site: reading.scope.unit.siteOf(span) });
}

function readTuple(reading: Reading, args: Hint[]): Type {
  // Their size counts as nothing, because what a hint spells out cannot grow.
  if (args.length === 2 && args[1]!.kind === 'ellipsis') {
    return { kind: 'tuple', items: [], rest: read(reading, args[0]!), size: 1 };
  }
  return { kind: 'tuple', items: args.map((item) => read(reading, item)), size: 1 };
}

function readFunction(reading: Reading, hint: Named): Type {
  const [takes, gives] = hint.args as [Hint, Hint];
  const returns = readCell(reading, gives, gives);
  if (takes.kind === 'ellipsis') return readGeneric(reading, { ...hint, args: [] });
  if (takes.kind !== 'named' || takes.name !== 'tuple') {
    const message = `the parameters of '${hint.name}' are a list, as in ${GENERIC_TYPES.get(hint.name)}`;
    return refuse(reading, takes, 'type-arguments', message);
  }
  const parameters = takes.args.map((parameter, index): TypedSlot => ({
    name: `argument ${index + 1}`,
    kind: 'positional',
    isOptional: false,
    type: read(reading, parameter),
    hint: reading.scope.unit.siteOf(parameter),
  }));
  const spelling = `function[[${parameters.map(({ type }) => spell(type)).join()}],${returns.fixture!.spelling}]`;
  return { kind: 'function', signature: { name: 'function', parameters, returns }, spelling, isOpaque: true };
}

function readDeclared(reading: Reading, hint: Named): Type {
  const { scope, checkedIn } = reading;
  const first = hint.name.split('.')[0]!;
  const variable = scope.find(first);
  const passed: Variable[] = [];
  const isError = !variable && ERROR_KINDS.has(hint.name);
  const meaning: Member | undefined = isError ? { kind: 'error', name: first } : resolve(scope, hint, passed);
  if (reading.program.isStrict && (isError || meaning?.kind === 'struct')) {
    const rebound = isHidden(checkedIn, variable, first) ? first : passed.find(isRebound)?.name;
    const message = `'${rebound}' is bound more than once, so what this hint means depends on when it is checked`;
    if (rebound) return refuse(reading, hint, 'unprovable', message);
  }
  if (meaning === OBJECT) {
    const message = `'${hint.name}' is one agent, which the checker does not tell from others; name its blueprint`;
    return reading.program.isStrict ? refuse(reading, hint, 'unprovable', message) : ANY;
  }
  if (meaning?.kind === 'struct')
    reading.program.focus?.definition(scope.unit, hint, { kind: 'constructor', struct: meaning.struct });
  if (meaning && meaning.kind !== 'module') return meaning;
  if (
    !variable &&
    (isInOpenScope(scope) || ((LEFT_OUT.has(first) || hint.name === 'object') && !reading.program.isStrict))
  )
    return ANY;
  const usual = FOREIGN_TYPES.get(hint.name);
  const advice = usual
    ? `; write it like ${usual}`
    : didYouMean(hint.name, [...SIMPLE_TYPES.keys(), ...GENERIC_TYPES.keys(), ...declaredNames(scope)]);
  return refuse(reading, hint, 'unknown-type', `unknown type '${hint.name}'${advice}`);
}

export function isInOpenScope(scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.isOpen || isInOpenScope(scope.parent));
}

function declaredNames(scope: Scope | undefined): string[] {
  if (!scope?.unit.module.maySuggest()) return [];
  const known = [...scope.variables.values()].filter(({ declarations }) => declarations);
  return [...known.map(({ name }) => name), ...declaredNames(scope.parent)];
}

/** `passed` gets each variable on the way, all of which must be bound for the hint to be checked at run time. */
export function resolve(scope: Scope, { name, start }: Named, passed: Variable[]): Member | undefined {
  const [first, ...rest] = name.split('.') as [string, ...string[]];
  const variable = scope.find(first);
  let meaning = variable && meaningOf(variable, start, passed);
  for (const part of rest) {
    if (meaning !== ANY)
      meaning = meaning?.kind === 'module' ? memberOf(meaning.module, part, passed) : undefined;
  }
  return meaning;
}

/** The latest declaration before the hint counts, or else the first: a struct may be named before it is defined. */
function meaningOf(variable: Variable, at: number, passed: Variable[]): Member | undefined {
  const { declarations = [] } = variable;
  const declaration = declarations.findLast((candidate) => candidate.at <= at) ?? declarations[0];
  if (!declaration) return undefined;
  passed.push(variable);
  return declared(declaration, passed);
}

function declared(declaration: Declaration, passed: Variable[]): Member | undefined {
  if (declaration.kind === 'struct') return { kind: 'struct', struct: declaration.struct };
  if (declaration.kind === 'agent') return OBJECT;
  const { module } = declaration;
  if (!module) return ANY;
  if (declaration.kind === 'module') return { kind: 'module', module };
  // A name that the module lacks is reported at the import.
  return module.has(declaration.name) ? memberOf(module, declaration.name, passed) : ANY;
}

function memberOf(module: Module, name: string, passed: Variable[]): Member | undefined {
  const variable = module.unit.scope.variables.get(name);
  const meaning = variable && !passed.includes(variable) ? meaningOf(variable, Infinity, passed) : undefined;
  const submodule = module.submodules.get(name);
  if (meaning || !submodule) return meaning;
  passed.push(variable ?? submodule.presence);
  return { kind: 'module', module: submodule };
}

/** Importing the same thing twice does no harm. */
function isRebound(variable: Variable): boolean {
  return variable.scope !== undefined && !agree([variable]);
}

/** Whether another variable of that name, further in or further out, may be the one that is found. */
function isHidden(scope: Scope, variable: Variable | undefined, name: string): boolean {
  const namesakes: Variable[] = [];
  for (let each = scope.find(name); each; each = each.scope!.parent?.find(name)) namesakes.push(each);
  return variable ? !agree(namesakes) : namesakes.length > 0;
}

function agree(variables: Variable[]): boolean {
  if (variables.some(({ bindings, declarations }) => bindings !== declarations?.length)) return false;
  const all = variables.flatMap(({ declarations }) => declarations!);
  if (all.length === 1) return true;
  const meaning = declared(all[0]!, []);
  return all.every((other) => {
    const passed: Variable[] = [];
    const rival = declared(other, passed);
    return (
      meaning &&
      rival &&
      covers(meaning, rival) &&
      covers(rival, meaning) &&
      passed.every(({ bindings }) => bindings <= 1)
    );
  });
}

/** Equal for hints that mean the same. */
export function spell(type: Type): string {
  switch (type.kind) {
    case 'union':
      return type.members.map(spell).sort().join('|');
    case 'tuple':
      return `tuple[${type.rest ? `${spell(type.rest)}...` : type.items.map(spell).join()}]`;
    case 'struct':
      return `${type.struct.unit.module.base ?? ''}:${type.struct.identifier.start}`;
    case 'error':
      return type.name;
    case 'function':
      return type.spelling!;
    default:
      return `${type.kind}[${cellsOf(type)
        .map((cell) => cell.fixture!.spelling)
        .join()}]`;
  }
}
