// Which files are the user's modules, and what a run's counters say about each.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join, relative, resolve, sep } from 'node:path';
import type { Point } from '../../impl/common/coverage.js';
import { isModule, pointsOf } from '../../impl/dana/index.js';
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
import { INSTALLED, discover, excludedBy, liesIn } from '../suite/discover.js';
import { withoutExcluded } from './pragmas.js';

type Counted = Point & { count: number; isUnseen?: boolean };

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
  const counting = implementations.filter((each) => each.countInto);
  if (counting.length === 0) {
    throw new UsageError(`${implementations[0]!.info.name} does not measure coverage; add --impl reference`);
  }
  const counted = counting.map((implementation) => {
    const hits: Hits = new Map();
    implementation.countInto!(hits);
    return { implementation, hits };
  });
  const document = await run();
  // Its counts would depend on which tests were under way.
  if (document.stopped) return document;

  for (const each of counted) each.hits = byRealPath(each.hits);
  const excluded = new Set(await excludedBy(config.coverageExclude, config.root, [LANGUAGES.dana]));
  const isTest = await testsOf(config, found);
  // With no `include`, a module that nothing imports is run as if it were a test.
  const isStrayModule = (path: string) => {
    if (config.include.length > 0) return false;
    const { text, directives } = readCase({ path, file: path, language: LANGUAGES.dana });
    return directives.length === 0 && isModule(text);
  };
  const warnings: Warning[] = [];
  const coverage: ModuleCoverage[] = [];
  for (const [real, path] of sourcesOf(config)) {
    const wasImported = counted.some(({ hits }) => hits.has(real));
    if (liesIn(excluded, path) || (isTest(real, path) && !wasImported && !isStrayModule(path))) continue;
    const [file, { text }] = [displayPath(path), readText(path)];
    const ours = pointsOf(text, config.limits);
    const measured: Counted[][] = [];
    for (const { implementation, hits } of counted) {
      const points = implementation.pointsIn ? await implementation.pointsIn(real) : ours;
      if (points) measured.push(points.map((point) => ({ ...point, ...countersOf(hits)(real, point.id) })));
    }
    // The reference's points hold wherever it has any, so that the totals are the same on every implementation.
    const points = combined(ours ?? measured[0] ?? linesOf(text), measured);
    const module = withoutExcluded(tally(file, points), text);
    if (module.lines.length === 0) continue;
    coverage.push(module);
    const kept = new Set(module.lines.map(({ line }) => line));
    const unseen = points.find(({ line, isUnseen }) => isUnseen && kept.has(line));
    if (unseen && measured.length > 0) warnings.push(misread(file, unseen.line));
    else if (unseen) warnings.push(unparsed(file, ours ? ` on ${counting[0]!.info.name}` : ''));
  }
  coverage.sort((a, b) => (a.file < b.file ? -1 : 1));
  return withWarnings({ ...document, coverage }, warnings);
}

/** One file may have been imported by several names. */
function byRealPath(hits: Hits): Hits {
  const merged: Hits = new Map();
  for (const [name, points] of hits) moveHits(new Map([[realPathOf(name), points]]), merged);
  return merged;
}

/**
 * Gives each point the highest count that an implementation has for it, so that a test which ran on two counts
 * once. Theirs are matched by line, kind and order, unless they have more or fewer of that kind on the line.
 */
function combined(points: Point[], measured: Counted[][]): Counted[] {
  const keyOf = ({ line, kind }: Point) => `${line} ${kind}`;
  const grouped = <T extends Point>(list: T[]) => {
    const groups = new Map<string, T[]>();
    for (const point of list) groups.set(keyOf(point), [...(groups.get(keyOf(point)) ?? []), point]);
    return groups;
  };
  const [ours, theirs] = [grouped(points), measured.map(grouped)];
  return points.map((point) => {
    const peers = ours.get(keyOf(point))!;
    const counts = theirs
      .map((groups) => groups.get(keyOf(point)))
      .flatMap((group) => (group?.length === peers.length ? group[peers.indexOf(point)]!.count : []));
    return { ...point, count: Math.max(0, ...counts), isUnseen: counts.length === 0 };
  });
}

const unparsed = (file: string, where: string): Warning => ({
  code: 'not-measured',
  file,
  message: `it does not parse${where}, so all its lines count as missed`,
  cure: "mend it, or list it under 'coverage-exclude' in the config",
});

const misread = (file: string, line: number): Warning => ({
  code: 'not-measured',
  file,
  line,
  message: 'the implementation reads this line in another way, so some of it counts as missed',
  cure: "rewrite it, or mark it with '# pragma: no cover'",
});

function tally(file: string, points: Counted[]): ModuleCoverage {
  const module: ModuleCoverage = { file, lines: [], branches: [], functions: [] };
  const lines = new Map<number, Count>();
  for (const [index, { kind, line, name, count }] of points.entries()) {
    if (kind === 'function') module.functions.push({ line, name, count });
    else if (kind !== 'statement') module.branches.push({ line, count });
    // A line ran as often as its first point that ran. For an `elif`, that is both its ways together.
    if (lines.get(line)?.count || kind === 'function') continue;
    lines.set(line, { line, count: count + (kind === 'true' ? (points[index + 1]?.count ?? 0) : 0) });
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
