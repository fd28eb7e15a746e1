// What the name at one place of the entry file means. The rules report to it only when an editor asks.

import type { Meaning } from '../../../common/api.js';
import type { Site, Source } from '../../../common/source.js';
import { PRELUDE_MODULE } from '../../agents/prelude.js';
import type { Identifier } from '../../syntax/ast.js';
import { display } from '../types/display.js';
import { membersOf, type Member, type Signature, type Type } from '../types/types.js';
import type { Argument, Frame } from './frame.js';
import type { Module } from './modules.js';
import type { Unit, Variable } from './scopes.js';

/** It is asked for at the end, when all bindings are known and no type grows any more. */
type Answer = () => { type: Type; sites: Site[] };

export class Focus {
  private readonly firstBindings = new Map<Variable, Site>();
  private found?: { name: Identifier; answer: Answer };

  constructor(
    private readonly source: Source,
    private readonly offset: number,
  ) {}

  binding(
    frame: Frame,
    name: Identifier,
    variable: Variable,
    hinted = frame.factOf(variable)?.lock?.type,
  ): void {
    const site = frame.unit.siteOf(name);
    const first = this.firstBindings.get(variable);
    if (!first || (first.source === site.source && name.start < first.span.start))
      this.firstBindings.set(variable, site);
    this.note(frame.unit, name, () => ({
      type: hinted ?? variable.cover.type,
      sites: this.sitesOf(variable),
    }));
  }

  reading(unit: Unit, name: Identifier, type: Type, variable: Variable): void {
    this.note(unit, name, () => ({ type, sites: this.sitesOf(variable) }));
  }

  /** A field of a struct, a method of an interface, or a name of a module. */
  member(unit: Unit, name: Identifier, type: Type, owner: Type): void {
    const sitesIn = (member: Member): Site[] => {
      if (member.kind === 'module') return this.exported(member.module, name.name);
      if (member.kind !== 'struct') return [];
      const { fields, contract, unit } = member.struct;
      const span =
        fields.get(name.name) ?? contract?.methods.find((one) => one.name.name === name.name)?.name;
      return span ? [unit.siteOf(span)] : [];
    };
    this.note(unit, name, () => ({ type, sites: membersOf(owner).flatMap(sitesIn) }));
  }

  field(unit: Unit, field: Identifier, type: Type): void {
    this.note(unit, field, () => ({ type, sites: [unit.siteOf(field)] }));
  }

  /** Each names a parameter, or a field of the struct that is made. */
  keywords(
    unit: Unit,
    args: Argument[],
    { parameters, returns, unit: callee }: Signature,
    isStruct: boolean,
  ): void {
    for (const { keyword } of args) {
      const slot = keyword && parameters.find(({ name }) => name === keyword.name);
      const variable = slot && callee?.scope.variables.get(slot.name);
      if (slot && isStruct) this.member(unit, keyword, slot.type, returns.type);
      else if (variable) this.reading(unit, keyword, slot.type, variable);
    }
  }

  /** A name that stands for a struct, a module or a function by way of no variable. */
  definition(unit: Unit, name: Identifier, type: Type): void {
    this.note(unit, name, () => ({ type, sites: membersOf(type).flatMap(definitionsOf) }));
  }

  meaning(): Meaning | undefined {
    if (!this.found) return undefined;
    const { name, answer } = this.found;
    const { type, sites } = answer();
    const written = this.source.text.slice(name.start, name.end);
    return {
      ...this.source.locate(name),
      summary: summaryOf(written, type),
      definitions: sites
        .filter(({ source }) => source.file !== PRELUDE_MODULE)
        .map(({ source, span }) => source.locate(span)),
    };
  }

  /** The last run over a name knows most. One that the parser implied has the span of some other text. */
  private note(unit: Unit, name: Identifier, answer: Answer): void {
    if (!unit.module.isEntry || this.offset < name.start || this.offset > name.end) return;
    if (this.source.text.endsWith(name.name, name.end)) this.found = { name, answer };
  }

  /** An import is followed to what it imports. `seen` ends a circle of them. */
  private sitesOf(variable: Variable, seen = new Set<Variable>()): Site[] {
    if (seen.has(variable)) return [];
    seen.add(variable);
    const imported = (variable.declarations ?? []).flatMap((declaration) => {
      if (!('module' in declaration) || !declaration.module) return [];
      const { module } = declaration;
      return declaration.kind === 'import' ? this.exported(module, declaration.name, seen) : startOf(module);
    });
    const sites = [...imported, ...(variable.bodies ?? []).flatMap(nameOf)];
    const first = this.firstBindings.get(variable);
    return sites.length > 0 || !first ? sites : [first];
  }

  private exported(module: Module, name: string, seen?: Set<Variable>): Site[] {
    const variable = module.unit.scope.variables.get(name);
    const sites = variable ? this.sitesOf(variable, seen) : [];
    const submodule = module.submodules.get(name);
    return sites.length === 0 && submodule ? startOf(submodule) : sites;
  }
}

function definitionsOf(member: Member): Site[] {
  if (member.kind === 'module') return startOf(member.module);
  if (member.kind === 'constructor') return [member.struct.unit.siteOf(member.struct.identifier)];
  return member.kind === 'function' && member.signature?.unit ? nameOf(member.signature.unit) : [];
}

function nameOf(unit: Unit): Site[] {
  return unit.body.kind === 'def' ? [unit.siteOf(unit.body.name)] : [];
}

/** A package without an `__init__` file has no text to go to. */
function startOf({ source, base }: Module): Site[] {
  return source.file === base ? [] : [{ source, span: { start: 0, end: 0 } }];
}

function summaryOf(written: string, type: Type): string {
  if (type.kind === 'module') return `module ${type.module.name}`;
  if (type.kind !== 'constructor') return `${written}: ${display(type)}`;
  const { contract, family, name } = type.struct;
  return `${contract ? 'interface' : (family ?? 'struct')} ${name}`;
}
