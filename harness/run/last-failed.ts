// What failed when it was last run, for `--failed`. It is kept in the user's cache, and not in the project.

import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { displayPath } from '../files/paths.js';
import { TOP_LEVEL, type TestFile } from '../model/case.js';
import { wentWell, type ResultDocument } from '../model/document.js';
import { allPartsOf, idOf, isWell } from '../model/result.js';
import { namesIn, narrowed } from '../suite/filter.js';

/** By a file's absolute path: the names of its parts that failed, and the seeds of those that are properties. */
type Failed = Map<string, { names: string[]; seeds: Record<string, number> }>;
type Stored = [path: string, names: string[], seeds?: Record<string, number>][];

interface Noting {
  /** Whether the run took in every test that a file which was there may have become. */
  covers(gone: string): boolean;
  denyWarnings: boolean;
}

export class LastFailed {
  private readonly path: string;

  /** A test may well fail on one implementation alone, so each choice of them has its own memory. */
  constructor(root: string, implementations: readonly string[]) {
    const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
    const cache = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache');
    const key = [root, ...implementations.toSorted()].join('\0');
    // Node's own hashes take as long to load as a small test takes to run.
    const hash = [...key].reduce(
      (sum, character) => BigInt.asUintN(64, sum * 1099511628211n + BigInt(character.codePointAt(0)!)),
      0n,
    );
    this.path = join(cache, 'dana-test', `failed-${basename(root).slice(0, 40)}-${hash.toString(16)}.json`);
  }

  /**
   * A file whose top level failed is taken whole, since its test functions may not have run. A run of too few tests
   * would pass, so with a `doubt` all are given.
   */
  async among(
    all: TestFile[],
    importPaths: readonly string[],
  ): Promise<{ tests: TestFile[]; doubt?: string }> {
    const failed = this.read();
    const seeded = all.map((test) =>
      failed.has(test.path) ? { ...test, seeds: failed.get(test.path)!.seeds } : test,
    );
    const lost = (id: string) => ({
      tests: seeded,
      doubt: `${id} failed and is gone, perhaps to another name`,
    });
    const gone = [...failed.keys()].find((path) => !existsSync(path));
    if (gone) return lost(displayPath(gone));
    const tests: TestFile[] = [];
    for (const test of seeded.filter(({ path }) => failed.has(path))) {
      const names = new Set(failed.get(test.path)!.names);
      const present = new Set(await namesIn({ ...test, only: undefined }, importPaths));
      const name = [...names].find((each) => !present.has(each));
      if (name) return lost(idOf({ ...test, name }));
      tests.push(...(await narrowed(test, (each) => names.has(each) || names.has(TOP_LEVEL), importPaths)));
    }
    return tests.length > 0
      ? { tests }
      : { tests: seeded, doubt: 'none of these tests failed when it was last run' };
  }

  /** What did not run stays as it was. A cache that cannot be written is no reason to fail a run. */
  async note(tests: TestFile[], document: ResultDocument, noting: Noting): Promise<void> {
    if (wentWell(document) && !existsSync(this.path)) return;
    const update = () => {
      const before = this.read();
      const textOf = (failed: Failed) =>
        JSON.stringify([...failed].map(([path, { names, seeds }]) => [path, names, seeds]) satisfies Stored);
      const text = textOf(updated(before, tests, document, noting));
      return text === textOf(before) ? undefined : text;
    };
    if (update() === undefined) return;
    const { whileLocked, writeAtomically } = await import('../files/atomic.js');
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      whileLocked(this.path, () => {
        const text = update();
        if (text === '[]') rmSync(this.path);
        else if (text) writeAtomically(this.path, text);
      });
    } catch {
      // `--failed` then runs everything.
    }
  }

  private read(): Failed {
    try {
      const entries = JSON.parse(readFileSync(this.path, 'utf8')) as Stored;
      return new Map(entries.map(([path, names, seeds = {}]) => [path, { names: [...names], seeds }]));
    } catch {
      return new Map();
    }
  }
}

function updated(before: Failed, tests: TestFile[], document: ResultDocument, noting: Noting): Failed {
  const { results, disagreements = [], warningDetails = [], allowUnsupported, stopped } = document;
  const now: Failed = new Map(results.map(({ file }) => [file, { names: [], seeds: {} }]));
  for (const { file = '' } of [...disagreements, ...(noting.denyWarnings ? warningDetails : [])])
    now.get(file)?.names.push(TOP_LEVEL);
  for (const { file, name = TOP_LEVEL, verdict, failures } of results.flatMap(allPartsOf)) {
    if (isWell(verdict, allowUnsupported)) continue;
    // An invalid function may be one that cannot be chosen by name.
    now.get(file)!.names.push(verdict === 'invalid' ? TOP_LEVEL : name);
    if (failures?.[0]?.seed !== undefined) now.get(file)!.seeds[name] = failures[0].seed;
  }
  const failed = new Map([...before].filter(([path]) => stopped || existsSync(path) || !noting.covers(path)));
  for (const { path, file, only } of tests.filter((test) => now.has(test.file))) {
    // An interrupted file may not have got to them.
    const isLeft = (name: string) =>
      stopped?.by === 'interrupt' || (only !== undefined && !only.includes(name));
    const [old, { names, seeds }] = [before.get(path), now.get(file)!];
    const left = old?.names.filter(isLeft) ?? [];
    const leftSeeds = Object.entries(old?.seeds ?? {}).filter(([name]) => isLeft(name));
    if (left.length + names.length === 0) failed.delete(path);
    else
      failed.set(path, {
        names: [...new Set([...left, ...names])],
        seeds: { ...Object.fromEntries(leftSeeds), ...seeds },
      });
  }
  return failed;
}
