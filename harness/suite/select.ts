// Which tests a run is made of.

import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Config } from '../config/config.js';
import { BUILT_IN, extensionsOf } from '../config/languages.js';
import { packagePath } from '../files/paths.js';
import type { TestFile } from '../model/case.js';
import type { Shard } from '../model/document.js';
import { parseId } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import type { Warning } from '../model/warning.js';
import { discover, excludedBy, liesIn, unmatched } from './discover.js';
import { applyFilters, narrowed, requireFunction } from './filter.js';
import type { Spec } from './spec.js';

export interface Suite {
  paths: readonly string[];
  search: Pick<Config, 'root' | 'include' | 'exclude' | 'importPaths' | 'languages'>;
  /** The folder that results name their files from. */
  base: string;
  spec?: Spec;
  /** What is amiss between the specification and the programs. The project's own tests see to the shipped suite. */
  problems?: string[];
}

export interface Selection {
  tests: TestFile[];
  shard?: Shard;
  /** All the suite's tests, before any filter or shard. */
  found?: TestFile[];
  warnings?: Warning[];
}

export function userSuite(paths: readonly string[], config: Config): Suite {
  return { paths, search: config, base: process.cwd() };
}

/**
 * Its files have the same names wherever the package is installed, so results and baselines travel.
 * No module of the user's is in its reach.
 */
export async function shippedSuite(): Promise<Suite> {
  const { readSpec } = await import('./spec.js');
  const base = packagePath();
  return {
    paths: [packagePath('conformance')],
    search: { root: base, include: [], exclude: [], importPaths: [], languages: BUILT_IN },
    base,
    spec: readSpec(packagePath('conformance/spec')),
  };
}

/** A specification and programs of the user's own, laid out as the shipped ones are. */
export async function ownSuite(folder: string, config: Config): Promise<Suite> {
  const [{ readSpec }, { citationProblems }] = await Promise.all([
    import('./spec.js'),
    import('./citations.js'),
  ]);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`no such folder: '${folder}' (given to --suite)`);
  const spec = readSpec(resolve(existsSync(join(folder, 'spec')) ? join(folder, 'spec') : folder));
  const suite = { ...userSuite([folder], config), spec };
  return { ...suite, problems: citationProblems((await select(suite, {})).tests, spec) };
}

/** `FILE::NAME` is one test function, unless a file has that very name. */
function parsePath(path: string): { file: string; name?: string } {
  return path.includes('::') && !existsSync(path) ? parseId(path) : { file: path };
}

/** The tests that paths and globs lead to, without those that `exclude` does. */
async function find({ paths, search, base }: Suite, exclude: readonly string[]) {
  const [wanted, unwanted] = [paths.map(parsePath), exclude.map(parsePath)];
  const filesOf = (named: typeof wanted) => named.filter(({ name }) => !name).map(({ file }) => file);
  const { found, warnings } = await discover(
    wanted.map(({ file }) => file),
    search,
    base,
  );
  const dropped = new Set(await excludedBy(filesOf(unwanted), base, search.languages));
  const tests = found.filter(({ path }) => !liesIn(dropped, path));
  if (filesOf(unwanted).length > 0 && tests.length === found.length) warnings.push(unmatched('--exclude'));
  if (![...wanted, ...unwanted].some(({ name }) => name)) return { found, tests, warnings };

  for (const { file, name } of [...wanted, ...unwanted]) {
    if (name && !found.some(({ path }) => path === resolve(base, file))) {
      throw new UsageError(
        `'${file}::${name}' must start with one test file of this run, and no folder or glob`,
      );
    }
  }
  const whole =
    filesOf(wanted).length > 0 || paths.length === 0 ? (await discover(filesOf(wanted), search)).found : [];
  const wholePaths = new Set(whole.map(({ path }) => path));
  const kept: TestFile[] = [];
  for (const test of tests) {
    const namesOf = (named: typeof wanted) =>
      named.flatMap(({ file, name }) => (name && resolve(base, file) === test.path ? name : []));
    const [chosen, left] = [namesOf(wanted), namesOf(unwanted)];
    for (const name of [...chosen, ...left]) await requireFunction(test, name, search.importPaths);
    const isWhole = wholePaths.has(test.path);
    if (isWhole && left.length === 0) kept.push(test);
    else
      kept.push(
        ...(await narrowed(
          test,
          (name) => (isWhole || chosen.includes(name)) && !left.includes(name),
          search.importPaths,
        )),
      );
  }
  return { found, tests: kept, warnings };
}

/** A run of no tests would pass, so it is refused. Only a shard of a suite that has some may be empty. */
export async function select(
  suite: Suite,
  {
    filter = [],
    exclude = [],
    shard,
  }: { filter?: readonly string[]; exclude?: readonly string[]; shard?: string },
): Promise<Selection> {
  const { paths, search, spec } = suite;
  const { found, tests: included, warnings } = await find(suite, exclude);
  if (found.length === 0) {
    const places = paths.length > 0 ? paths : search.include;
    const where = places.length > 0 ? quoted(places) : 'the current folder';
    const passedOver = search.exclude.length > 0 ? ", and so is the config's exclude" : '';
    throw new UsageError(
      `no tests found in ${where}: a test is a ${extensionsOf(search.languages)} file, and names that start with '_' or '.' are passed over${passedOver}`,
    );
  }
  if (included.length === 0)
    throw new UsageError(`no test is left of the ${found.length} found; --exclude takes them all`);
  const tests = filter.length > 0 ? await applyFilters(included, filter, search.importPaths, spec) : included;
  if (tests.length === 0)
    throw new UsageError(`no tests match the filter ${quoted(filter)}, of ${found.length} found`);
  for (const text of filter.length > 1 ? filter : []) {
    if ((await applyFilters(tests, [text], search.importPaths, spec)).length === 0)
      warnings.push(unmatched(`the filter '${text}'`));
  }
  if (shard === undefined) return { tests, found, warnings };

  const { takeShard } = await import('./shard.js');
  const taken = takeShard(
    tests.map(({ file }) => file),
    shard,
  );
  const files = new Set(taken.files);
  return { tests: tests.filter(({ file }) => files.has(file)), shard: taken.shard, found, warnings };
}

function quoted(texts: readonly string[]): string {
  return texts.map((text) => `'${text}'`).join(', ');
}
