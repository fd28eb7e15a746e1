// Which files are the user's modules, and what a run's counters say about each.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join, relative, resolve, sep } from 'node:path';
import type { Point } from '../../impl/common/coverage.js';
import type { Config } from '../config/config.js';
import { languageOf, LANGUAGES } from '../config/languages.js';
import { displayPath, packagePath, realPathOf } from '../files/paths.js';
import { causeOf, readText } from '../files/text.js';
import type { TestFile } from '../model/case.js';
import { type Count, countersOf, type Hits, type ModuleCoverage, moveHits } from '../model/coverage.js';
import { type ResultDocument, withWarnings } from '../model/document.js';
import type { Implementation } from '../model/implementation.js';
import { UsageError } from '../model/usage-error.js';
import type { Warning } from '../model/warning.js';
import { readCase } from '../suite/case.js';
import { discover } from '../suite/discover.js';

/** Folders of other people's code. */
const INSTALLED = new Set(['node_modules', 'site-packages']);

export interface CountedRun {
  run: () => Promise<ResultDocument>;
  implementations: Implementation[];
  config: Config;
  /** All the suite's tests, before any filter or shard. */
  found: TestFile[];
}

/** Makes the run with counters on, and adds its coverage. */
export async function withCoverage({
  run,
  implementations,
  config,
  found,
}: CountedRun): Promise<ResultDocument> {
  const counting = implementations.find((each) => each.countInto);
  if (!counting) throw new UsageError('only the reference measures coverage; add --impl reference');
  const hits: Hits = new Map();
  counting.countInto!(hits);
  const document = await run();
  // Its counts would depend on which tests were under way.
  if (document.stopped) return document;

  // One file may have been imported by several names.
  const byRealPath: Hits = new Map();
  for (const [name, points] of hits) moveHits(new Map([[realPathOf(name), points]]), byRealPath);
  const isTest = await testsOf(config, found);
  const { isModule, pointsOf } = await import('../../impl/dana/index.js');
  // With no `include`, a module that nothing imports is run as if it were a test.
  const isStrayModule = (path: string) => {
    if (config.include.length > 0) return false;
    const { text, directives } = readCase({ path, file: path, language: LANGUAGES.dana });
    return directives.length === 0 && isModule(text);
  };
  const warnings: Warning[] = [];
  const coverage = [...sourcesOf(config)].flatMap(([real, path]) => {
    if (isTest(real, path) && !byRealPath.has(real) && !isStrayModule(path)) return [];
    const [file, { text }] = [displayPath(path), readText(path)];
    const points = pointsOf(text, config.limits);
    if (!points)
      warnings.push({
        code: 'not-measured',
        file,
        message: 'it does not parse, so all its lines count as missed',
        cure: "mend it, or list it under 'coverage-exclude' in the config",
      });
    const module = tally(file, points ?? linesOf(text), (id) => countersOf(byRealPath)(real, id).count);
    return module.lines.length > 0 ? module : [];
  });
  coverage.sort((a, b) => (a.file < b.file ? -1 : 1));
  return withWarnings({ ...document, coverage }, warnings);
}

function tally(file: string, points: Point[], countOf: (id: number) => number): ModuleCoverage {
  const module: ModuleCoverage = { file, lines: [], branches: [], functions: [] };
  const lines = new Map<number, Count>();
  for (const [index, { id, kind, line, name }] of points.entries()) {
    const count = countOf(id);
    if (kind === 'function') module.functions.push({ line, name, count });
    else if (kind !== 'statement') module.branches.push({ line, count });
    // A line ran as often as its first point. For an `elif`, that is both its ways together.
    if (lines.has(line) || kind === 'function') continue;
    lines.set(line, { line, count: count + (kind === 'true' ? countOf(points[index + 1]!.id) : 0) });
  }
  for (const { line, count } of module.functions) if (!lines.has(line)) lines.set(line, { line, count });
  return { ...module, lines: [...lines.values()].sort((a, b) => a.line - b.line) };
}

function linesOf(text: string): Point[] {
  return text
    .split(/\r\n?|\n/)
    .flatMap((code, index) => (/^\s*(#|$)/.test(code) ? [] : { id: -1, kind: 'statement', line: index + 1 }));
}

/** Running one test, or excluding a draft, must not turn the tests around it into modules that nobody imports. */
async function testsOf(config: Config, found: TestFile[]) {
  const matching = async (exclude: string[]) =>
    config.include.length > 0
      ? (await discover([], { ...config, exclude })).found.map(({ path }) => path)
      : undefined;
  const tests = [...found.map(({ path }) => path), ...((await matching(config.exclude)) ?? [])];
  const withExcluded = await matching([]);
  const [known, included] = [new Set(tests.map(realPathOf)), withExcluded && new Set(withExcluded)];
  const topFolderOf = (path: string) => relative(config.root, path).split(sep).slice(0, -1)[0];
  const homes = new Set(tests.map(topFolderOf));
  const mayBeTest = (path: string) => included?.has(path) ?? !/(^|\/)_/.test(displayPath(path, config.root));
  return (real: string, path: string) => known.has(real) || (mayBeTest(path) && homes.has(topFolderOf(path)));
}

/** The path of every Dana file under the root and the config's `import-paths`, by its real path. */
function sourcesOf({ root, importPaths }: Config): Map<string, string> {
  const sources = new Map<string, string>();
  const visited = new Set<string>();
  const links: string[] = [];
  function visit(path: string, isFolder = statSync(path).isDirectory()): void {
    if (!isFolder && !languageOf(path, [LANGUAGES.dana])) return;
    const real = realPathOf(path);
    if (visited.has(real)) return;
    visited.add(real);
    if (!isFolder) return void sources.set(real, path);
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      const inside = join(path, entry.name);
      if (entry.name.startsWith('.') || INSTALLED.has(entry.name) || inside === ownFolder) continue;
      if (entry.isSymbolicLink()) links.push(inside);
      else if (entry.isDirectory() || entry.isFile()) visit(inside, entry.isDirectory());
    }
  }
  const ownFolder = packagePath();
  const inherited = (process.env.DANAPATH ?? '').split(delimiter).map((folder) => resolve(folder));
  try {
    for (const folder of [root, ...importPaths.filter((each) => !inherited.includes(each))]) visit(folder);
    // Links come last, so that a file is known by its own name.
    for (const link of links) if (existsSync(link)) visit(link);
  } catch (error) {
    const { path = root } = error as NodeJS.ErrnoException;
    throw new UsageError(`cannot search '${displayPath(path)}' for modules: ${causeOf(error)}`);
  }
  return sources;
}
