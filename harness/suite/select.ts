// Which tests a run is made of.

import type { Config } from '../config/config.js';
import { BUILT_IN, extensionsOf } from '../config/languages.js';
import { packagePath } from '../files/paths.js';
import type { TestFile } from '../model/case.js';
import type { Shard } from '../model/document.js';
import { UsageError } from '../model/usage-error.js';
import { discover } from './discover.js';
import { applyFilters } from './filter.js';
import type { Spec } from './spec.js';

export interface Suite {
  paths: readonly string[];
  search: Pick<Config, 'root' | 'include' | 'exclude' | 'importPaths' | 'languages'>;
  /** The folder that results name their files from. */
  base: string;
  spec?: Spec;
}

export interface Selection {
  tests: TestFile[];
  shard?: Shard;
  /** All the suite's tests, before any filter or shard. */
  found?: TestFile[];
  warnings?: string[];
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

/** A run of no tests would pass, so it is refused. Only a shard of a suite that has some may be empty. */
export async function select(
  { paths, search, base, spec }: Suite,
  { filter = [], shard }: { filter?: readonly string[]; shard?: string },
): Promise<Selection> {
  const { found, warnings } = await discover(paths, search, base);
  if (found.length === 0) {
    const places = paths.length > 0 ? paths : search.include;
    const where = places.length > 0 ? quoted(places) : 'the current folder';
    const passedOver = search.exclude.length > 0 ? ", and so is the config's exclude" : '';
    throw new UsageError(
      `no tests found in ${where}: a test is a ${extensionsOf(search.languages)} file, and names that start with '_' or '.' are passed over${passedOver}`,
    );
  }
  const tests = applyFilters(found, filter, spec);
  if (tests.length === 0)
    throw new UsageError(`no tests match the filter ${quoted(filter)}, of ${found.length} found`);
  if (filter.length > 1) {
    const idle = filter.filter((text) => applyFilters(tests, [text], spec).length === 0);
    warnings.push(...idle.map((text) => `the filter '${text}' matches no test`));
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
