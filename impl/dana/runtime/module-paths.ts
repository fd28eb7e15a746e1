// Where an import leads. The interpreter and the checker both ask here, so that they cannot disagree.

import type { SourceOptions } from '../../common/api.js';
import { PRELUDE_MODULE, PRELUDE_TEXT } from '../agents/prelude.js';
import type { ModuleName } from '../syntax/ast.js';

type Files = Pick<SourceOptions, 'readModule' | 'isFolder' | 'importPaths'>;

export interface ModuleFile {
  path: string;
  text: string;
}

/** The top-level modules of Dana's own library. A program's own module of such a name comes first. */
const LIBRARY = new Set(
  'dana stdlib corelib core na_modules core_resources a2a_agent basic_agent workflows blueprints domain_packs resources vision'.split(
    ' ',
  ),
);

export function isLibraryModule({ dots, parts }: ModuleName): boolean {
  return dots === 0 && LIBRARY.has(parts[0]!);
}

/** As messages show it. */
export function spellModule({ dots, parts, isPython }: ModuleName): string {
  return '.'.repeat(dots) + parts.join('.') + (isPython ? '.py' : '');
}

export function joinPath(folder: string, ...parts: string[]): string {
  const kept: string[] = [];
  for (const part of [...folder.split('/'), ...parts]) {
    if (part === '..' && kept.length > 0 && kept.at(-1) !== '..') {
      if (kept.at(-1) !== '') kept.pop();
    } else if (part !== '.' && (part !== '' || (kept.length === 0 && folder.startsWith('/'))))
      kept.push(part);
  }
  return kept.length === 0 ? '.' : kept.join('/') || '/';
}

export function readPackageFile(folder: string, files: Files): ModuleFile | undefined {
  return read(joinPath(folder, '__init__.na'), files);
}

/** The code of the module at `base`, a path without its extension. A package comes before a file. */
export function readModuleFile(base: string, files: Files): ModuleFile | undefined {
  if (base === PRELUDE_MODULE) return { path: base, text: PRELUDE_TEXT };
  return readPackageFile(base, files) ?? read(`${base}.na`, files);
}

function read(path: string, files: Files): ModuleFile | undefined {
  const text = files.readModule?.(path);
  return text === undefined ? undefined : { path, text };
}

/**
 * The folder from which the parts of the module's name lead to it, or undefined if there is no such module.
 * `members` are the names that a `from` imports, any of which may be a module in a package with no code.
 */
export function findRoot(
  module: ModuleName,
  members: string[],
  importer: string,
  entry: string,
  files: Files,
) {
  const { dots, parts } = module;
  if (parts[0] === PRELUDE_MODULE) return '.';
  const beside = joinPath(importer, ...Array<string>(Math.max(dots, 1)).fill('..'));
  if (parts.length === 0) return beside;
  const roots =
    dots > 0 ? [beside] : [...new Set([beside, joinPath(entry, '..'), ...(files.importPaths ?? [])])];
  const holds = (root: string, ...rest: string[]) => readModuleFile(joinPath(root, ...parts, ...rest), files);
  return (
    roots.find((root) => holds(root)) ??
    roots.find((root) => members.some((member) => holds(root, member))) ??
    // A project's folder `resources` or `workflows` may hold anything, and must not hide Dana's library.
    roots.find(
      (root) => (root === beside || !isLibraryModule(module)) && files.isFolder?.(joinPath(root, ...parts)),
    )
  );
}
