// Several definitions under one name, as eval/dispatch.ts keeps them, and the choice among them.

import type { Span } from '../../../common/source.js';
import { BUILTINS } from '../../runtime/builtins/index.js';
import type { Hint, Parameter } from '../../syntax/ast.js';
import { alternativesOf, spellHint } from '../../syntax/hints.js';
import type { Frame } from '../program/frame.js';
import { Variable, type Struct, type Unit } from '../program/scopes.js';
import { joinAll } from '../types/lattice.js';
import {
  ANY,
  filterMembers,
  FLOAT,
  INT,
  isCallable,
  isInterface,
  membersOf,
  NONE,
  OBJECT,
  type Case,
  type Member,
  type Overloads,
  type Signature,
  type Type,
} from '../types/types.js';
import { isBuiltinType, resolve, type Named } from './hints.js';
import { assignVariable, noteUse, sight } from './variables.js';

function isFunction(type: Type): boolean {
  return isCallable(type) && type.kind !== 'constructor';
}

/** A value hinted as a function, for one, may hold any definitions, so which receivers it takes is not known. */
export function isOpaque(member: Member | undefined): boolean {
  if (member?.kind === 'builtin') return member.name.includes('.');
  return member === OBJECT || (member?.kind === 'function' && member.isOpaque === true);
}

/** The structs in the hint of the first parameter. A definition that has some is one for structs. */
export function structHintsOf([first]: Parameter[]): Named[] {
  const hint = first?.kind === 'plain' ? first.hint : undefined;
  const members = hint ? alternativesOf(hint) : [];
  return members.flatMap((member) => (member.kind === 'named' && !isBuiltinType(member.name) ? member : []));
}

/** A hint that names a struct which is not defined yet lets everything in, and would take other structs' calls. */
export function awaitReceivers(frame: Frame, variable: Variable, hints: Named[]): void {
  for (const hint of hints) {
    const passed: Variable[] = [];
    resolve(frame.scope, hint, passed);
    for (const struct of passed) {
      const owner = struct.scope?.unit;
      const flow =
        !owner || owner === frame.unit ? frame.flow : owner.module !== frame.unit.module && owner.end;
      if (flow && (owner ?? frame.unit).factIn(flow, struct)?.isBound) continue;
      if (owner === frame.unit || !frame.unit.parent) (variable.awaited ??= new Set()).add(struct);
      else noteUse(frame, struct, hint);
    }
  }
}

export function markerOf(unit: Unit, name: string): Variable {
  if (!unit.marker) {
    unit.marker = new Variable(name, unit.scope.parent);
    unit.marker.bodies = [unit];
  }
  return unit.marker;
}

export function* casesOf({ latest }: Overloads): Generator<Signature> {
  for (let each: Case | undefined = latest; each; each = each.earlier) yield each.signature;
}

/** The same case on the same earlier ones is always the same object, so that a run can repeat the last. */
function caseOn(signature: Signature, earlier: Case | undefined): Case {
  const cases = (signature.unit!.cases ??= new Map<Case | undefined, Case>());
  let made = cases.get(earlier);
  if (made) return made;
  cases.set(earlier, (made = { signature, earlier, count: (earlier?.count ?? 0) + 1, types: new Map() }));
  addToIndex(made);
  return made;
}

/** A definition replaces one of its module whose first hint is written alike, and so also itself. */
function replaces({ unit }: Signature, { unit: old }: Signature): boolean {
  const written = ({ body }: Unit) => body.kind === 'def' && spellHint(body.parameters[0]!.hint!);
  return unit!.module === old!.module && written(unit!) === written(old!);
}

/** The cases that stay when these are added. */
function without(previous: Overloads, added: Signature[]): Case | undefined {
  const { index } = previous.latest;
  const isNew = ({ parameters }: Signature) =>
    membersOf(parameters[0]!.type).some(
      (member) =>
        member.kind === 'struct' &&
        index &&
        !index.byStruct.get(member.struct)?.some(({ count }) => count <= previous.latest.count),
    );
  const rivals = added.filter((signature) => !isNew(signature));
  if (rivals.length === 0) return previous.latest;
  return [...casesOf(previous)]
    .filter((old) => !rivals.some((signature) => replaces(signature, old)))
    .reduceRight((earlier: Case | undefined, signature) => caseOn(signature, earlier), undefined);
}

function addToIndex(added: Case): void {
  const { earlier, signature } = added;
  const index = earlier ? earlier.index : { count: 0, byStruct: new Map<Struct, Case[]>() };
  const receivers = membersOf(signature.parameters[0]!.type);
  const takesAll = receivers.some(
    (member) => member === ANY || member.kind === 'error' || isInterface(member),
  );
  if (!index || index.count !== added.count - 1 || takesAll) return;
  index.count++;
  added.index = index;
  for (const receiver of receivers) {
    if (receiver.kind !== 'struct') continue;
    if (!index.byStruct.has(receiver.struct)) index.byStruct.set(receiver.struct, []);
    index.byStruct.get(receiver.struct)!.push(added);
  }
}

function overloadsOf(latest: Case, general: Member | undefined): Overloads {
  let type = latest.types.get(general);
  if (!type) latest.types.set(general, (type = { kind: 'overloads', latest, general }));
  return type;
}

export function forStructs(signature: Signature): Overloads {
  return overloadsOf(caseOn(signature, undefined), undefined);
}

export function generalOf(member: Member | undefined): Member | undefined {
  return member?.kind === 'overloads' ? member.general : member;
}

function combine(added: Member, previous: Member | undefined): Member {
  const signatures = added.kind === 'overloads' ? [...casesOf(added)].reverse() : [];
  let latest = previous?.kind === 'overloads' ? without(previous, signatures) : undefined;
  for (const signature of signatures) latest = caseOn(signature, latest);
  return latest ? overloadsOf(latest, generalOf(added) ?? generalOf(previous)) : added;
}

/** What a new function joins: a general one only what its own scope had, one for structs whatever was visible. */
function predecessorsOf(frame: Frame, variable: Variable, added: Member, span: Span): (Member | undefined)[] {
  const { name } = variable;
  const seen = sight(frame, name, frame.scope);
  const isGeneral = generalOf(added) !== undefined;
  if (!seen) return [!isGeneral && BUILTINS.has(name) ? { kind: 'builtin', name } : undefined];
  if (seen.variable !== variable) {
    if (isGeneral) return [undefined];
    noteUse(frame, seen.variable, span);
  }
  const found = membersOf(seen.type).map((member) =>
    isFunction(member) || (member === OBJECT && frame.isStrict) ? member : undefined,
  );
  return seen.isCertain && found.length > 0 ? found : [...found, undefined];
}

/** Binds a name as `def` and `from ... import` do. */
export function define(frame: Frame, variable: Variable, value: Type, span: Span): void {
  const results = membersOf(value).flatMap((added) => {
    if (!isFunction(added) && !(added === OBJECT && frame.isStrict)) return added;
    return predecessorsOf(frame, variable, added, span).map((previous) => {
      if (frame.isStrict && hidesCases(added, previous)) {
        const message = `'${variable.name}' may hold definitions for structs that this one would join; choose another name`;
        frame.report(span, 'unprovable', message);
      }
      const combined = combine(added, previous);
      if (previous && combined !== previous && onlyAdds(added, previous)) outgrow(variable, previous, added);
      return combined;
    });
  });
  assignVariable(frame, variable, joinAll(results), span);
}

/** The definitions for structs in an opaque function outlive a general one, and go before those that it joins. */
function hidesCases(added: Member, previous: Member | undefined): boolean {
  const general = generalOf(added);
  if (general && isOpaque(generalOf(previous)) && generalOf(previous) !== general) return true;
  return isOpaque(general) && previous?.kind === 'overloads' && previous.general !== general;
}

function onlyAdds(added: Member, previous: Member): boolean {
  if (generalOf(added)) return generalOf(previous) === undefined;
  if (previous.kind !== 'overloads') return true;
  const { latest } = added as Overloads;
  const receiver = latest.signature.parameters[0]!.type;
  return !latest.earlier && !membersOf(receiver).some((member) => chooseCase(previous, member));
}

/** A function that runs later sees only the full set. `--strict` asks that the one it chooses be defined by then. */
function outgrow(variable: Variable, previous: Member, added: Member): void {
  const unit = added.kind === 'function' ? added.signature?.unit : undefined;
  const isOwn =
    (added.kind === 'overloads' ? added.latest.signature.unit : unit)?.scope.parent === variable.scope;
  const isOnlyDefined =
    variable.bindings === (variable.bodies?.length ?? 0) + (variable.declarations?.length ?? 0);
  if (!isOwn || !isOnlyDefined) return;
  if (unit) markerOf(unit, variable.name);
  (variable.outgrown ??= new Set()).add(previous);
  variable.cover.type = filterMembers(variable.cover.type, (member) => member !== previous);
}

/** Whether its receiver is hinted with an agent's name. That takes only agents, though types do not tell which. */
export function isForAgent(signature: Signature | undefined): boolean {
  const unit = signature?.unit;
  const hint =
    unit?.body.kind === 'def' && signature!.parameters[0]?.type === ANY && unit.body.parameters[0]?.hint;
  const isAgent = (part: Hint) => part.kind === 'named' && resolve(unit!.scope.parent!, part, []) === OBJECT;
  return !!hint && alternativesOf(hint).every(isAgent);
}

/** As at run time, where only the outer type counts and None fits every hint. */
export function takesFirst(signature: Signature, value: Member): boolean {
  const [first] = signature.parameters;
  if (first?.kind !== 'plain' && first?.kind !== 'positional') return false;
  const mayBeAgent =
    value === ANY || isInterface(value) || (value.kind === 'struct' && value.struct.family === 'agent');
  if (!mayBeAgent && isForAgent(signature)) return value === NONE;
  const accepts = (wanted: Member) => {
    if (isInterface(wanted)) return true;
    if (wanted.kind === 'struct') return value.kind === 'struct' && value.struct === wanted.struct;
    if (wanted.kind === 'function') return isCallable(value);
    return (
      wanted === ANY ||
      wanted.kind === 'error' ||
      wanted.kind === value.kind ||
      (wanted === FLOAT && value === INT)
    );
  };
  return (
    value === NONE || (first.type.kind === 'union' ? first.type.members.some(accepts) : accepts(first.type))
  );
}

export function chooseCase({ latest }: Overloads, first: Member): Signature | undefined {
  if (first.kind === 'struct' && latest.index) {
    return latest.index.byStruct.get(first.struct)?.findLast(({ count }) => count <= latest.count)?.signature;
  }
  let each: Case | undefined = latest;
  while (each && !takesFirst(each.signature, first)) each = each.earlier;
  return each?.signature;
}

/** A function that is handed on as a value may be called with anything, so each of its definitions is used. */
export function noteHandedOn(frame: Frame, type: Type, span: Span): void {
  if (!frame.isStrict) return;
  for (const member of membersOf(type)) {
    const general = generalOf(member);
    const signatures = member.kind === 'overloads' ? [...casesOf(member)] : [];
    if (general?.kind === 'function' && general.signature) signatures.push(general.signature);
    for (const { unit } of signatures) if (unit?.marker) noteUse(frame, unit.marker, span);
  }
}
