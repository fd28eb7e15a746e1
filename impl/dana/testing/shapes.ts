// From a test function's hints to the shape of its calls, with the structs that they name, in whatever module.

import type { Calls, Shape, SourceOptions } from '../../common/api.js';
import { Halt } from '../../common/halts.js';
import { Meter } from '../../common/limits.js';
import { Source } from '../../common/source.js';
import { findRoot, joinPath, readModuleFile } from '../runtime/module-paths.js';
import type { Definition, Hint, ModuleName, Statement, StructDefinition } from '../syntax/ast.js';
import { spellHint } from '../syntax/hints.js';
import { parse } from '../syntax/parser.js';

interface Unit {
  path: string;
  /** As the test's file would import it. */
  name: string[];
  statements: Statement[];
}

type Found = { unit: Unit; struct?: StructDefinition };

const BASIC = (['int', 'bool', 'float', 'str'] as const).map((kind): Shape => ({ kind }));
const ANY: Shape = { kind: 'union', members: [...BASIC, { kind: 'none' }] };

class Undrawable extends Error {}

export function callsOf(source: string, name: string, options: SourceOptions): Calls | string {
  try {
    return new Shapes(source, options).callsOf(name);
  } catch (error) {
    if (error instanceof Undrawable) return error.message;
    if (error instanceof Halt) return `its hints cannot be read: ${error.message}`;
    throw error;
  }
}

class Shapes {
  private readonly units = new Map<string, Unit>();
  private readonly structs = new Map<StructDefinition, Shape>();
  private readonly imports: string[] = [];
  private readonly entry: Unit;

  constructor(
    source: string,
    private readonly options: SourceOptions,
  ) {
    this.entry = this.unitOf(options.file ?? '', source, []);
  }

  callsOf(name: string): Calls {
    const { parameters } = this.entry.statements.findLast(
      (node): node is Definition => node.kind === 'def' && node.name.name === name,
    )!;
    let isByKeyword = false;
    const parts = parameters.flatMap(({ name: keyword, kind, hint, default: usual }) => {
      if (kind === 'plain' && hint)
        return { ...(isByKeyword && { keyword }), shape: this.shapeOf(hint, this.entry) };
      if (kind === 'plain' && !usual)
        throw new Undrawable(`its parameter '${keyword}' has no hint to draw values from`);
      isByKeyword = true;
      return [];
    });
    if (parts.length === 0) throw new Undrawable('it has no hinted parameter to draw values for');
    return { shape: { kind: 'call', callee: name, parts }, imports: this.imports };
  }

  private shapeOf(hint: Hint, unit: Unit): Shape {
    if (hint.kind === 'union')
      return { kind: 'union', members: hint.members.map((it) => this.shapeOf(it, unit)) };
    const { name = '...', args = [] } = hint.kind === 'named' ? hint : {};
    const members = args.filter(({ kind }) => kind !== 'ellipsis').map((it) => this.shapeOf(it, unit));
    const [first = ANY, second = ANY] = members;
    const { struct, unit: home } = this.lookUp(name.split('.'), unit) ?? {};
    if (struct) return this.structShape(struct, home!, name);
    const kind = name.toLowerCase();
    switch (kind) {
      case 'none':
      case 'bool':
      case 'int':
      case 'float':
      case 'str':
        return { kind };
      case 'any':
        return ANY;
      case 'list':
      case 'set':
        return { kind, item: first };
      case 'dict':
        return { kind, key: members[0] ?? { kind: 'str' }, value: second };
      case 'tuple':
        return members.length === args.length && args[0]
          ? { kind, members }
          : { kind: 'any-tuple', item: first };
      default:
        throw new Undrawable(`no value can be drawn for the hint '${spellHint(hint)}'`);
    }
  }

  private structShape(struct: StructDefinition, home: Unit, written: string): Shape {
    const known = this.structs.get(struct);
    if (known) return known;
    const { name } = struct.name;
    let callee = [written, name].find((it) => this.lookUp(it.split('.'), this.entry)?.struct === struct);
    if (!callee) {
      const isTaken =
        this.lookUp([name], this.entry) ?? this.imports.some((line) => line.endsWith(` ${name}`));
      callee = isTaken ? `${name}${this.structs.size}` : name;
      this.imports.push(`from ${home.name.join('.')} import ${name}${isTaken ? ` as ${callee}` : ''}`);
    }
    const shape: Shape = { kind: 'call', callee, parts: [] };
    this.structs.set(struct, shape);
    // What a family adds is its machinery, and stands nowhere in the struct's text.
    const own = struct.fields.filter((field) => !struct.family || !field.default);
    shape.parts.push(...own.map(({ name: keyword, hint }) => ({ keyword, shape: this.shapeOf(hint, home) })));
    return shape;
  }

  /** The struct or module that a dotted name means in a file. */
  private lookUp(path: string[], unit: Unit, trail: Unit[] = []): Found | undefined {
    const [first, ...rest] = path;
    if (first === undefined) return { unit };
    if (trail.includes(unit)) return undefined;
    const inside = (module: ModuleName, names: string[]): Found | undefined => {
      const found = this.load(module, unit);
      const own = found && this.lookUp(names, found, [...trail, unit]);
      const submodule = { ...module, parts: [...module.parts, names[0]!] };
      return own ?? (names.length > 1 ? inside(submodule, names.slice(1)) : undefined);
    };
    for (const node of unit.statements.toReversed()) {
      if (node.kind === 'struct' && node.name.name === first) return { unit, struct: node };
      const candidates: [ModuleName, string[]][] = [];
      if (node.kind === 'from' && node.names === '*') candidates.push([node.module, path]);
      for (const { name, alias = name } of node.kind === 'from' && node.names !== '*' ? node.names : []) {
        if (node.kind === 'from' && alias.name === first)
          candidates.push([node.module, [name.name, ...rest]]);
      }
      for (const { module, alias } of node.kind === 'import' ? node.modules : []) {
        if (alias?.name === first) candidates.push([module, rest]);
        else if (!alias && module.parts[0] === first) candidates.push([{ ...module, parts: [first] }, rest]);
      }
      const found = candidates.map(([module, names]) => inside(module, names)).find(Boolean);
      if (found) return found;
    }
    return undefined;
  }

  private load(module: ModuleName, importer: Unit): Unit | undefined {
    const { dots, parts, isPython } = module;
    const root = isPython ? undefined : findRoot(module, [], importer.path, this.entry.path, this.options);
    const file = root === undefined ? undefined : readModuleFile(joinPath(root, ...parts), this.options);
    const isBeside = importer !== this.entry && root === joinPath(importer.path, '..');
    const folder = importer.path.endsWith('__init__.na') ? importer.name : importer.name.slice(0, -1);
    const above = dots > 0 || isBeside ? folder.slice(0, folder.length - Math.max(0, dots - 1)) : [];
    return file && this.unitOf(file.path, file.text, [...above, ...parts]);
  }

  private unitOf(path: string, text: string, name: string[]): Unit {
    if (!this.units.has(path)) {
      this.units.set(path, { path, name, statements: parse(new Source(path, text), new Meter()).statements });
    }
    return this.units.get(path)!;
  }
}
