// Several definitions under one name, as eval/dispatch.ts keeps them, and the choice among them.

import type { Span } from '../../../common/source.js';
import { BUILTINS } from '../../runtime/builtins/index.js';
import type { Hint } from '../../syntax/ast.js';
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
  type Case,
  type Member,
  type Overloads,
  type Signature,
  type Type,
} from '../types/types.js';
import { isBuiltinType } from './hints.js';
import { assignVariable, noteUse, sight } from './variables.js';

export function isFunction(type: Type): boolean {
  return isCallable(type) && type.kind !== 'constructor';
}

/** The names of structs in the hint of the first parameter. A definition that has some is one for structs. */
export function structNamesOf({ body }: Unit): string[] {
  const first = body.kind === 'def' ? body.parameters[0] : undefined;
  const hint = first?.kind === 'plain' ? first.hint : undefined;
  const members: Hint[] = !hint ? [] : hint.kind === 'union' ? hint.members : [hint];
  return members.flatMap((member) =>
    member.kind === 'named' && !isBuiltinType(member.name) ? member.name : [],
  );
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
  if (earlier && includes(earlier, signature)) return earlier;
  cases.set(earlier, (made = { signature, earlier, count: (earlier?.count ?? 0) + 1, types: new Map() }));
  addToIndex(made);
  return made;
}

function includes(latest: Case, signature: Signature): boolean {
  const receiver = membersOf(signature.parameters[0]!.type).find((member) => member.kind === 'struct');
  if (latest.index && receiver?.kind === 'struct') {
    const cases = latest.index.byStruct.get(receiver.struct) ?? [];
    return cases.some((each) => each.signature === signature && each.count <= latest.count);
  }
  let each: Case | undefined = latest;
  while (each && each.signature !== signature) each = each.earlier;
  return each !== undefined;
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
  let latest = previous?.kind === 'overloads' ? previous.latest : undefined;
  if (added.kind === 'overloads') {
    for (const signature of [...casesOf(added)].reverse()) latest = caseOn(signature, latest);
  }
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
  const found = membersOf(seen.type).map((member) => (isFunction(member) ? member : undefined));
  return seen.isCertain && found.length > 0 ? found : [...found, undefined];
}

/** Binds a name as `def` and `from ... import` do. */
export function define(frame: Frame, variable: Variable, value: Type, span: Span): void {
  const results = membersOf(value).flatMap((added) => {
    if (!isFunction(added)) return added;
    return predecessorsOf(frame, variable, added, span).map((previous) => {
      const combined = combine(added, previous);
      if (previous && combined !== previous && onlyAdds(added, previous)) outgrow(variable, previous, added);
      return combined;
    });
  });
  assignVariable(frame, variable, joinAll(results), span);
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

/** As at run time, where only the outer type counts and None fits every hint. */
export function takesFirst({ parameters: [first] }: Signature, value: Member): boolean {
  if (first?.kind !== 'plain' && first?.kind !== 'positional') return false;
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
