// Reads the entry file and everything that it imports, before any of it is checked.

import { Halt, Stop } from '../../../common/halts.js';
import { Source } from '../../../common/source.js';
import {
  findRoot,
  isLibraryModule,
  joinPath,
  readModuleFile,
  readPackageFile,
  spellModule,
} from '../../runtime/module-paths.js';
import type { ModuleName, Statement } from '../../syntax/ast.js';
import { parse } from '../../syntax/parser.js';
import type { Code, Note, Problem } from './codes.js';
import { declareModule } from './declare.js';
import type { Program } from './program.js';
import { Variable, type Unit } from './scopes.js';

/** Gives each package on the way to a module, then the module. Gives nothing if it cannot be read. */
export type ModuleFinder = (name: ModuleName, members: string[]) => Module[];

/** Looking for a near name takes time in line with the program, so it is not done for every one of many faults. */
const MOST_SUGGESTIONS = 50;

export class Module {
  readonly unit: Unit;
  statements: Statement[] = [];
  /** Those that do not depend on a run of one of its units. */
  readonly problems: Problem[] = [];
  readonly imports = new Map<ModuleName, Module[]>();
  /** What each import runs: those modules, and the ones that it takes out of a package. */
  readonly runs = new Map<ModuleName, Module[]>();
  readonly submodules = new Map<string, Module>();
  /** Bound once it has been imported, which is when its package gets it as a member. */
  readonly presence: Variable;
  state: 'loading' | 'loaded' | Halt = 'loading';
  private suggestions = 0;

  /** `base` is the path without its extension. The entry file has none. */
  constructor(
    program: Program,
    readonly source: Source,
    readonly name: string,
    readonly base?: string,
  ) {
    this.unit = program.addUnit(this, { kind: 'module' });
    this.presence = new Variable(name);
    if (base !== undefined) program.shared.set(base, this.presence);
  }

  get isEntry(): boolean {
    return this.base === undefined;
  }

  has(name: string): boolean {
    return this.unit.scope.variables.has(name) || this.submodules.has(name);
  }

  maySuggest(): boolean {
    return this.suggestions++ < MOST_SUGGESTIONS;
  }
}

/** Throws a `Halt` if the entry file itself is refused. */
export function loadEntry(program: Program, source: Source): Module {
  const entry = new Module(program, source, '__main__');
  prepare(program, entry, source.file);
  for (const finish of program.afterLoading) finish();
  return entry;
}

function prepare(program: Program, module: Module, entryFile: string): void {
  const { statements, implied, misuses } = parse(module.source, program.meter);
  module.statements = [...implied, ...statements];
  for (const misuse of misuses)
    module.problems.push({ span: misuse, code: misuse.code, message: misuse.message });
  declareModule(program, module, (name, members) => {
    const chain = new Import(program, module, name, entryFile).resolve(members);
    module.imports.set(name, chain);
    return chain;
  });
  module.state = 'loaded';
  program.runOrder.push(module);
}

class Import {
  private readonly written: string;

  constructor(
    private readonly program: Program,
    private readonly importer: Module,
    private readonly name: ModuleName,
    private readonly entryFile: string,
  ) {
    this.written = spellModule(name);
  }

  resolve(members: string[]): Module[] {
    try {
      const chain = this.loadChain(members);
      const module = chain.at(-1);
      const inner = module ? members.flatMap((member) => this.loadMember(module, member)) : [];
      // A package is still loading when its own modules are imported, which does no harm unless it is read.
      const read = members.length === 0 ? chain : inner.length < members.length ? [module, ...inner] : inner;
      if (this.program.isStrict) this.refuseCycle(read);
      const all = [...chain, ...inner];
      if (!all.every((each) => this.isUsable(each))) return [];
      this.importer.runs.set(this.name, all);
      return chain;
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.refuse('import-error', `cannot read the module '${this.written}': ${error.message}`);
      return [];
    }
  }

  private loadChain(members: string[]): Module[] {
    const { program, name, written } = this;
    const { options } = program;
    const root = name.isPython
      ? undefined
      : reading(() => findRoot(name, members, this.importer.source.file, this.entryFile, options));
    if (root === undefined) {
      const isUnknowable = name.isPython || isLibraryModule(name) || !options.readModule;
      if (!isUnknowable) this.refuse('import-error', `No module named '${written}'`);
      else if (program.isStrict)
        this.refuse('unsupported', `the checker cannot read the module '${written}'`);
      return [];
    }
    const [first, ...rest] = name.parts;
    if (first === undefined) return [this.load(root, written, readPackageFile)];
    const chain = [this.load(joinPath(root, first), first)];
    for (const part of rest) chain.push(this.loadSubmodule(chain.at(-1)!, part));
    return chain;
  }

  private loadMember(module: Module, member: string): Module[] {
    if (module.unit.scope.variables.has(member) && module.state !== 'loading') return [];
    const { options } = this.program;
    const base = joinPath(module.base!, member);
    const exists = reading(() => readModuleFile(base, options) ?? options.isFolder?.(base));
    return exists ? [this.loadSubmodule(module, member)] : [];
  }

  private loadSubmodule(parent: Module, name: string): Module {
    const module = this.load(joinPath(parent.base!, name), `${parent.name}.${name}`.replace(/^\.+/, ''));
    parent.submodules.set(name, module);
    return module;
  }

  private load(base: string, name: string, read = readModuleFile): Module {
    const { program } = this;
    const known = program.modules.get(base);
    if (known) return known;
    const file = reading(() => read(base, program.options));
    const module = new Module(program, new Source(file?.path ?? base, file?.text ?? ''), name, base);
    program.modules.set(base, module);
    try {
      prepare(program, module, this.entryFile);
    } catch (error) {
      if (!(error instanceof Halt) || error instanceof Stop) throw error;
      module.state = error;
    }
    return module;
  }

  private isUsable({ state, name }: Module): boolean {
    if (!(state instanceof Halt)) return true;
    const note = state.site && { site: state.site, message: state.message };
    this.refuse('import-error', `the module '${name}' cannot be loaded: ${state.message}`, note);
    return false;
  }

  private refuseCycle(read: (Module | undefined)[]): void {
    const loading = read.find((module) => module?.state === 'loading');
    if (loading)
      this.refuse(
        'unprovable',
        `the import of '${loading.name}' is circular, so its names may not be bound yet`,
      );
  }

  private refuse(code: Code, message: string, note?: Note): void {
    this.importer.problems.push({ span: this.name, code, message, note });
  }
}

class Unreadable extends Error {}

function reading<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Error) || error instanceof Halt || error instanceof RangeError) throw error;
    throw new Unreadable(error.message);
  }
}
