import { Halt, Unsupported } from '../../common/halts.js';
import { Source } from '../../common/source.js';
import { didYouMean } from '../../common/suggest.js';
import { fail, ON_REAL_DANA } from '../runtime/errors.js';
import {
  findRoot,
  isLibraryModule,
  joinPath,
  readModuleFile,
  readPackageFile,
  spellModule,
} from '../runtime/module-paths.js';
import type { Runtime } from '../runtime/runtime.js';
import { isPrivateName, Module, type Value } from '../runtime/values.js';
import type { ModuleName, Statement } from '../syntax/ast.js';
import { compileDefine } from './definitions.js';
import type { Execute, Scope, Unit } from './scope.js';
import { compileWrite, localVariable } from './variables.js';

/** Finds, runs and remembers the modules of one run. */
export class Importer {
  /** By path without extension. A module is here from before it runs, which is what ends a cycle. */
  private readonly loaded = new Map<string, Module>();
  private readonly bases = new Map<Module, string>();

  constructor(
    private readonly runtime: Runtime,
    private readonly entry: string,
    private readonly runModule: (source: Source, module: Module) => void,
  ) {}

  /** Loads each package on the way to the module. Gives them in order, with the module last. */
  import(name: ModuleName, members: string[], importer: Unit): Module[] {
    const written = spellModule(name);
    if (name.isPython) throw new Unsupported(`imports of Python modules ('${written}')`, ON_REAL_DANA);
    const root = this.reading(() =>
      findRoot(name, members, importer.source.file, this.entry, this.runtime.options),
    );
    if (root === undefined && isLibraryModule(name))
      throw new Unsupported(`imports of Dana's library ('${written}')`, ON_REAL_DANA);
    if (root === undefined) throw fail('ModuleNotFoundError', `No module named '${written}'`);
    const packageParts = name.dots === 0 ? [] : packageOf(importer, name.dots);
    if (name.parts.length === 0) return [this.load(root, packageParts.join('.') || written, readPackageFile)];
    const [first, ...rest] = name.parts as [string, ...string[]];
    const chain = [this.load(joinPath(root, first), [...packageParts, first].join('.'))];
    for (const part of rest) chain.push(this.submodule(chain.at(-1)!, part));
    return chain;
  }

  /** What `from module import name` gives. */
  member(module: Module, name: string): Value {
    const refuse = (why: string) =>
      fail('ImportError', `cannot import name '${name}' from '${module.name}'${why}`);
    if (isPrivateName(name)) throw refuse(": a name that starts with '_' is private");
    const value = module.variables.get(name);
    if (value !== undefined) return value;
    const base = joinPath(this.bases.get(module)!, name);
    const { options } = this.runtime;
    if (this.reading(() => readModuleFile(base, options) ?? options.isFolder?.(base)))
      return this.submodule(module, name);
    throw refuse(didYouMean(name, publicNames(module)));
  }

  private submodule(parent: Module, name: string): Module {
    const module = this.load(
      joinPath(this.bases.get(parent)!, name),
      `${parent.name}.${name}`.replace(/^\.+/, ''),
    );
    if (parent.variables.get(name) === undefined) parent.variables.set(name, module);
    return module;
  }

  private load(base: string, name: string, read = readModuleFile): Module {
    const known = this.loaded.get(base);
    if (known) return known;
    const file = this.reading(() => read(base, this.runtime.options));
    const module = new Module(name);
    this.loaded.set(base, module);
    this.bases.set(module, base);
    try {
      if (file) this.runModule(new Source(file.path, file.text), module);
    } catch (error) {
      this.loaded.delete(base);
      throw error;
    }
    return module;
  }

  /** A file that the host cannot read is the program's import error, not our bug. */
  private reading<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Error) || error instanceof Halt || error instanceof RangeError) throw error;
      throw fail('ImportError', error.message);
    }
  }
}

/** The name of the package that so many dots mean in this file. */
function packageOf({ module, source }: Unit, dots: number): string[] {
  const parts = module.name.split('.');
  const levels = source.file.endsWith('__init__.na') ? dots - 1 : dots;
  return parts.slice(0, Math.max(0, parts.length - levels));
}

function publicNames(module: Module): string[] {
  return module.variables.names().filter((name) => !name.startsWith('_'));
}

export function compileImport(node: Statement & { kind: 'import' }, scope: Scope): Execute[] {
  return node.modules.map(({ module, alias }) => {
    const write = compileWrite(localVariable(alias?.name ?? module.parts[0]!, module), scope);
    return (frame) => {
      scope.runtime.at = scope.place(module);
      const chain = scope.unit.importer.import(module, [], scope.unit);
      return void write(frame, chain.at(alias ? -1 : 0));
    };
  });
}

export function compileFrom({ module: name, names }: Statement & { kind: 'from' }, scope: Scope): Execute {
  const { runtime, unit } = scope;
  const members = names === '*' ? [] : names.map((imported) => imported.name.name);
  return (frame) => {
    runtime.at = scope.place(name);
    const module = unit.importer.import(name, members, unit).at(-1)!;
    const wanted =
      names === '*'
        ? publicNames(module).map((each) => ({ name: localVariable(each, name), alias: undefined }))
        : names;
    for (const { name: member, alias } of wanted) {
      runtime.at = scope.place(member);
      compileDefine(alias ?? member, scope)(frame, unit.importer.member(module, member.name));
    }
    return undefined;
  };
}
