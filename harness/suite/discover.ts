// From paths and globs to test files. Whatever cannot be searched is an error: a test that is silently
// left out is a false pass.

import { readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UsageError } from '../model/usage-error.js';
import type { Config } from '../config/config.js';
import { causeOf, displayPath } from '../files/text.js';
import { EXTENSIONS, languageOf } from '../config/languages.js';

/** Absolute paths, in the order of their names. No path means the config's `include`, else the current folder. */
export async function discover(
  paths: readonly string[],
  config: Pick<Config, 'root' | 'include' | 'exclude'>,
): Promise<string[]> {
  const isIncluded = paths.length === 0 && config.include.length > 0;
  const base = isIncluded ? config.root : process.cwd();
  const patterns = isIncluded ? config.include : paths.length > 0 ? paths : ['.'];
  const search = new Search(await excludedBy(config));

  for (const pattern of patterns) {
    const path = resolve(base, pattern);
    // A name that exists is never a glob, so that `a[1].na` means itself.
    const stats = statOf(path);
    if (stats?.isDirectory()) search.folder(path);
    else if (stats) search.namedFile(path, stats, { mayExclude: isIncluded });
    else if (!/[*?[{(]/.test(pattern)) throw new MissingPath(pattern, isIncluded);
    else {
      const matches = await expand(pattern, base);
      if (matches.length === 0 && !isIncluded) throw new UsageError(`no file matches '${pattern}'`);
      for (const match of matches) search.entry(match);
    }
  }
  return inNameOrder(search.found);
}

export class MissingPath extends UsageError {
  constructor(
    readonly path: string,
    isIncluded: boolean,
  ) {
    super(`no such file or folder: '${path}'${isIncluded ? " (in the config's include)" : ''}`);
  }
}

class Search {
  readonly found = new Set<string>();

  constructor(private readonly isExcluded: (path: string) => boolean) {}

  namedFile(path: string, stats: Stats, { mayExclude }: { mayExclude: boolean }): void {
    if (!languageOf(path) || !stats.isFile()) {
      throw new UsageError(`'${displayPath(path)}' is not a ${EXTENSIONS} file`);
    }
    if (!mayExclude || !this.isExcluded(path)) this.found.add(path);
  }

  /** `above` holds the real paths of the folders on the way here. */
  folder(path: string, above: string[] = []): void {
    const real = searching(path, () => realpathSync.native(path));
    if (above.includes(real)) throw cannotSearch(path, 'it is a loop of symbolic links');
    const trail = [...above, real];
    for (const entry of searching(path, () => readdirSync(path, { withFileTypes: true }))) {
      if (!isPassedOver(entry.name)) this.entry(join(path, entry.name), entry, trail);
    }
  }

  entry(path: string, listed?: Dirent, above?: string[]): void {
    if (this.isExcluded(path)) return;
    const kind = listed && !listed.isSymbolicLink() ? listed : statOf(path);
    if (kind?.isDirectory()) this.folder(path, above);
    // A link that leads nowhere is kept, and is reported as a test that cannot be read.
    else if (languageOf(path) && (!kind || kind.isFile())) this.found.add(path);
  }
}

function isPassedOver(name: string): boolean {
  return name.startsWith('_') || name.startsWith('.') || name === 'node_modules';
}

async function expand(pattern: string, cwd: string): Promise<string[]> {
  const { globSync } = await import('glob');
  // A wildcard passes over what a folder search does, unless the pattern or the way to it spells the name out.
  const spelled = new Set(resolve(cwd, pattern).split(/[\\/]/));
  const isHidden = ({ name }: { name: string }) => isPassedOver(name) && !spelled.has(name);
  let refusal: UsageError | undefined;
  const list = (folder: string, options: { withFileTypes: true }): Dirent[] => {
    try {
      return readdirSync(folder, options);
    } catch (error) {
      if (!isAbsence(error)) refusal ??= cannotSearch(folder, causeOf(error));
      throw error;
    }
  };
  const matches = globSync(withAnyCaseExtension(pattern), {
    cwd,
    absolute: true,
    ignore: { ignored: isHidden, childrenIgnored: isHidden },
    fs: { readdirSync: list as typeof readdirSync },
  });
  if (refusal) throw refusal;
  return matches;
}

/** `*.na` also finds `A.NA`, as a folder search does. */
function withAnyCaseExtension(pattern: string): string {
  if (!languageOf(pattern)) return pattern;
  return pattern.replace(
    /[a-z](?=[a-z]*$)/gi,
    (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`,
  );
}

async function excludedBy({
  root,
  exclude,
}: Pick<Config, 'root' | 'exclude'>): Promise<(path: string) => boolean> {
  if (exclude.length === 0) return () => false;
  const { globSync } = await import('glob');
  const ignore = { childrenIgnored: ({ name }: { name: string }) => name === 'node_modules' };
  const matches = globSync(exclude.map(withAnyCaseExtension), { cwd: root, absolute: true, ignore });
  const excluded = new Set([...matches, ...exclude.map((pattern) => resolve(root, pattern))]);
  const isExcluded = (path: string): boolean =>
    excluded.has(path) || (path !== dirname(path) && isExcluded(dirname(path)));
  return isExcluded;
}

function inNameOrder(paths: Iterable<string>): string[] {
  const cwd = process.cwd();
  const named = Array.from(paths, (path) => ({ path, name: displayPath(path, cwd) }));
  return named.sort((a, b) => (a.name < b.name ? -1 : 1)).map(({ path }) => path);
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw cannotSearch(path, causeOf(error));
  }
}

function isAbsence(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR';
}

function searching<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw cannotSearch(path, causeOf(error));
  }
}

function cannotSearch(path: string, cause: string): UsageError {
  return new UsageError(`cannot search '${displayPath(path)}': ${cause}`);
}
