// From paths and globs to test files. Whatever cannot be searched is an error: a test that is silently
// left out is a false pass.

import { readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { Config } from '../config/config.js';
import { extensionsOf, languageOf } from '../config/languages.js';
import { displayPath, packagePath } from '../files/paths.js';
import { causeOf } from '../files/text.js';
import type { TestFile } from '../model/case.js';
import type { Language } from '../model/language.js';
import { UsageError } from '../model/usage-error.js';
import type { Warning } from '../model/warning.js';

/** Folders of other people's code. */
export const INSTALLED = new Set(['node_modules', 'site-packages']);
const WILDCARD = /[*?[{(]/;

/**
 * In the order of their names, which start from `from`. No path means the config's `include`, else the current folder.
 * A pattern that finds no test is an error or a warning.
 */
export async function discover(
  paths: readonly string[],
  config: Pick<Config, 'root' | 'include' | 'exclude' | 'languages'>,
  from = process.cwd(),
): Promise<{ found: TestFile[]; warnings: Warning[] }> {
  const [given, included] = [sortPatterns(paths, process.cwd()), sortPatterns(config.include, config.root)];
  const isIncluded = given.wanted.length === 0 && included.wanted.length > 0;
  const base = isIncluded ? config.root : process.cwd();
  const patterns = isIncluded ? included.wanted : given.wanted.length > 0 ? given.wanted : ['.'];
  const origin = isIncluded ? " (in the config's include)" : '';
  const { languages } = config;
  const search = new Search(languages, [
    ...(await excludedBy([...config.exclude, ...included.unwanted], config.root, languages)),
    ...(await excludedBy(given.unwanted, process.cwd(), languages)),
  ]);
  const warnings = sortPatterns(config.exclude, config.root).unwanted.map((pattern): Warning => ({
    code: 'negated-exclude',
    message: `'!${pattern}' (in the config's exclude) brings no test back`,
    cure: 'exclude less instead',
  }));

  for (const pattern of patterns) {
    const path = resolve(base, pattern);
    // A name that exists is never a glob, so that `a[1].na` means itself.
    const stats = statOf(path);
    const start = stats ? pattern : folderOfGlob(pattern);
    search.begin(resolve(base, start));
    if (stats?.isDirectory()) search.folder(path);
    else if (stats) search.namedFile(path, stats, { mayExclude: isIncluded || given.unwanted.length > 0 });
    else if (!WILDCARD.test(pattern)) throw new MissingPath(pattern, origin);
    else {
      const matches = await expand(pattern, base, languages);
      if (matches.length === 0 && !isIncluded) throw new UsageError(`no file matches '${pattern}'`);
      if (matches.length === 0 && !statOf(resolve(base, start))) throw new MissingPath(start, origin);
      for (const match of matches) search.entry(match);
    }
    const advice = sep === '/' && pattern.includes('\\') ? "write '/' between folders" : undefined;
    if (!search.hasFound) warnings.push(unmatched(`'${pattern}'${origin}`, advice));
  }
  const found = inNameOrder(search.found).map((path) => {
    return { path, file: displayPath(path, from), language: languageOf(path, languages)! };
  });
  return { found, warnings };
}

export function unmatched(what: string, cure = 'correct it, or remove it'): Warning {
  return { code: 'unmatched-pattern', message: `${what} matches no test`, cure };
}

/** `!pattern` excludes, unless it is a name that exists or the glob `!(a|b)`. */
function sortPatterns(patterns: readonly string[], base: string): { wanted: string[]; unwanted: string[] } {
  const excludes = (pattern: string) => /^![^(]/.test(pattern) && !statOf(resolve(base, pattern));
  return {
    wanted: patterns.filter((pattern) => !excludes(pattern)),
    unwanted: patterns.filter(excludes).map((pattern) => pattern.slice(1)),
  };
}

/** The part of a glob before the first name with a wildcard or an escape. */
function folderOfGlob(pattern: string): string {
  const written = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
  return /^[^*?[{(\\]*\//.exec(written)?.[0] ?? '.';
}

export class MissingPath extends UsageError {
  constructor(
    readonly path: string,
    origin: string,
  ) {
    super(`no such file or folder: '${path}'${origin}`);
  }
}

class Search {
  readonly found = new Set<string>();
  /** Whether the current pattern has found a test, new or not. */
  hasFound = false;
  private readonly excluded: Set<string>;
  private ownFolder = new Set<string>();

  constructor(
    private readonly languages: readonly Language[],
    excluded: string[],
  ) {
    this.excluded = new Set(excluded);
  }

  /** A checkout of dana-test inside a project, as a submodule is, holds none of that project's tests. */
  begin(start: string): void {
    this.hasFound = false;
    this.ownFolder = new Set(packagePath().startsWith(join(start, sep)) ? [packagePath()] : []);
  }

  namedFile(path: string, stats: Stats, { mayExclude }: { mayExclude: boolean }): void {
    if (!languageOf(path, this.languages) || !stats.isFile()) {
      throw new UsageError(`'${displayPath(path)}' is not a ${extensionsOf(this.languages)} file`);
    }
    if (!mayExclude || !this.isExcluded(path)) this.add(path);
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
    else if (languageOf(path, this.languages) && (!kind || kind.isFile())) this.add(path);
  }

  private add(path: string): void {
    this.hasFound = true;
    this.found.add(path);
  }

  private isExcluded(path: string): boolean {
    return liesIn(this.excluded, path) || liesIn(this.ownFolder, path);
  }
}

/** Whether it is one of these paths, or inside one. */
export function liesIn(paths: ReadonlySet<string>, path: string): boolean {
  return paths.size > 0 && (paths.has(path) || (path !== dirname(path) && liesIn(paths, dirname(path))));
}

function isPassedOver(name: string): boolean {
  return name.startsWith('_') || name.startsWith('.') || INSTALLED.has(name);
}

async function expand(pattern: string, cwd: string, languages: readonly Language[]): Promise<string[]> {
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
  const matches = globSync(withAnyCaseExtension(pattern, languages), {
    ...globbing(cwd),
    ignore: { ignored: isHidden, childrenIgnored: isHidden },
    fs: { readdirSync: list as typeof readdirSync },
  });
  if (refusal) throw refusal;
  return matches;
}

/** `*.na` also finds `A.NA`, as a folder search does. */
function withAnyCaseExtension(pattern: string, languages: readonly Language[]): string {
  if (!languageOf(pattern, languages)) return pattern;
  return pattern.replace(
    /[a-z](?=[a-z]*$)/gi,
    (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`,
  );
}

/** On Windows a backslash parts folders, as it does in every other path there. */
function globbing(cwd: string) {
  return { cwd, absolute: true, windowsPathsNoEscape: process.platform === 'win32' };
}

export async function excludedBy(
  patterns: string[],
  base: string,
  languages: readonly Language[],
): Promise<string[]> {
  if (patterns.length === 0) return [];
  const { globSync } = await import('glob');
  const ignore = { childrenIgnored: ({ name }: { name: string }) => INSTALLED.has(name) };
  const matches = globSync(
    patterns.map((pattern) => withAnyCaseExtension(pattern, languages)),
    { ...globbing(base), ignore },
  );
  return [...matches, ...patterns.map((pattern) => resolve(base, pattern))];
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
