// From a written hint to its type.

import { didYouMean } from '../../../common/suggest.js';
import { LEFT_OUT } from '../../agents/functions.js';
import { ERROR_KINDS, plural } from '../../runtime/errors.js';
import type { Hint } from '../../syntax/ast.js';
import type { Code } from '../program/codes.js';
import type { Module } from '../program/modules.js';
import type { Program } from '../program/program.js';
import type { Declaration, Scope, Variable } from '../program/scopes.js';
import { Cell } from '../types/cell.js';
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

type Named = Hint & { kind: 'named' };

interface Reading {
  program: Program;
  scope: Scope;
  whole: Hint;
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
export function typeOfHint(program: Program, scope: Scope, hint: Hint): Type {
  let type = program.hintTypes.get(hint);
  if (!type) program.hintTypes.set(hint, (type = read({ program, scope, whole: hint }, hint)));
  return type;
}

export function isBuiltinType(name: string): boolean {
  return SIMPLE_TYPES.has(name) || GENERIC_TYPES.has(name);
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
  const spelling = `function[${parameters.map(({ type }) => spell(type)).join()}]${returns.fixture!.spelling}`;
  return { kind: 'function', signature: { name: 'function', parameters, returns }, spelling };
}

function readDeclared(reading: Reading, hint: Named): Type {
  const { scope } = reading;
  const [first, ...rest] = hint.name.split('.') as [string, ...string[]];
  const variable = scope.find(first);
  if (!variable && ERROR_KINDS.has(hint.name)) return { kind: 'error', name: hint.name };
  let meaning = variable && meaningOf(variable, hint.start, new Set());
  for (const name of rest) {
    if (meaning !== ANY)
      meaning = meaning?.kind === 'module' ? memberOf(meaning.module, name, new Set()) : undefined;
  }
  if (meaning?.kind === 'struct' && reading.program.isStrict && variable!.bindings > 1) {
    const message = `'${first}' is bound more than once, so what this hint means depends on when it is checked`;
    return refuse(reading, hint, 'unprovable', message);
  }
  if (meaning === OBJECT) {
    const message = `'${hint.name}' is one agent, which the checker does not tell from others; name its blueprint`;
    return reading.program.isStrict ? refuse(reading, hint, 'unprovable', message) : ANY;
  }
  if (meaning === ANY || meaning?.kind === 'struct') return meaning;
  if (!variable && (isInOpenScope(scope) || (LEFT_OUT.has(first) && !reading.program.isStrict))) return ANY;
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
  const declared = [...scope.variables.values()].filter(({ declarations }) => declarations);
  return [...declared.map(({ name }) => name), ...declaredNames(scope.parent)];
}

/** The latest declaration before the hint counts, or else the first: a struct may be named before it is defined. */
function meaningOf(variable: Variable, at: number, seen: Set<Declaration>): Member | undefined {
  const { declarations = [] } = variable;
  const declaration = declarations.findLast((candidate) => candidate.at <= at) ?? declarations[0];
  if (!declaration || seen.has(declaration)) return undefined;
  if (declaration.kind === 'struct') return { kind: 'struct', struct: declaration.struct };
  if (declaration.kind === 'agent') return OBJECT;
  const { module } = declaration;
  if (!module) return ANY;
  if (declaration.kind === 'module') return { kind: 'module', module };
  // A name that the module lacks is reported at the import.
  return module.has(declaration.name) ? memberOf(module, declaration.name, seen.add(declaration)) : ANY;
}

function memberOf(module: Module, name: string, seen: Set<Declaration>): Member | undefined {
  const variable = module.unit.scope.variables.get(name);
  const meaning = variable && meaningOf(variable, Infinity, seen);
  const submodule = module.submodules.get(name);
  return meaning ?? (submodule && { kind: 'module', module: submodule });
}

/** Equal for hints that mean the same. */
export function spell(type: Type): string {
  switch (type.kind) {
    case 'union':
      return type.members.map(spell).sort().join('|');
    case 'tuple':
      return `tuple[${type.rest ? `${spell(type.rest)}...` : type.items.map(spell).join()}]`;
    case 'struct':
      return `${type.struct.unit.module.source.file}:${type.struct.identifier.start}`;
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
