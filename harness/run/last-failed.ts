// What failed when it was last run, for `--failed`. It is kept in the user's cache, and not in the project.

import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { TOP_LEVEL, type TestFile } from '../model/case.js';
import { wentWell, type ResultDocument } from '../model/document.js';
import { allPartsOf, isWell } from '../model/result.js';
import { narrowed } from '../suite/filter.js';

/** By a file's absolute path, the names of its parts that failed. */
type Failed = Map<string, string[]>;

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

  /** A file whose top level failed is taken whole, since its test functions may not have run. */
  async among(tests: TestFile[]): Promise<TestFile[]> {
    const failed = this.read();
    const kept: TestFile[] = [];
    for (const test of tests.filter(({ path }) => failed.has(path))) {
      const names = failed.get(test.path)!;
      kept.push(...(await narrowed(test, (name) => names.includes(name) || names.includes(TOP_LEVEL))));
    }
    return kept;
  }

  /** What did not run stays as it was. A cache that cannot be written is no reason to fail a run. */
  async note(tests: TestFile[], document: ResultDocument): Promise<void> {
    if (wentWell(document) && !existsSync(this.path)) return;
    const update = () => {
      const before = this.read();
      const text = JSON.stringify([...updated(before, tests, document)]);
      return text === JSON.stringify([...before]) ? undefined : text;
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
      const entries = JSON.parse(readFileSync(this.path, 'utf8')) as [string, string[]][];
      return new Map(entries.map(([path, names]) => [path, [...names]]));
    } catch {
      return new Map();
    }
  }
}

function updated(
  before: Failed,
  tests: TestFile[],
  { results, disagreements = [], allowUnsupported }: ResultDocument,
): Failed {
  const failing = new Map<string, string[]>(results.map(({ file }) => [file, []]));
  for (const { file } of disagreements) failing.get(file)!.push(TOP_LEVEL);
  for (const { file, name = TOP_LEVEL, verdict } of results.flatMap(allPartsOf)) {
    if (!isWell(verdict, allowUnsupported)) failing.get(file)!.push(name);
  }
  const failed = new Map(before);
  for (const { path, file, only } of tests.filter((test) => failing.has(test.file))) {
    const notRun = only ? (before.get(path) ?? []).filter((name) => !only.includes(name)) : [];
    const names = [...new Set([...notRun, ...failing.get(file)!])];
    if (names.length > 0) failed.set(path, names);
    else failed.delete(path);
  }
  return failed;
}
