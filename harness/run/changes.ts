// Tells which tests a change on disk affects, by comparing what files look like and not by trusting events.
// So a save by rename, a new folder, a link and a mount that sends no events are all the same case.

import { readdirSync, statSync, type Dirent } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Config } from '../config/config.js';
import { languageOf } from '../config/languages.js';
import type { Language } from '../model/language.js';
import { importsOf, knownImportsOf, type Trial } from '../model/result.js';
import { INSTALLED } from '../suite/discover.js';

const ABSENT = 'absent';
const UNKNOWN = 'unknown';

export interface Changes {
  /** The tests to run again, in their given order. */
  affected: string[];
  /** The files that are new, changed or gone. */
  changed: string[];
}

/** What a test may have imported. */
interface Reach {
  files: string[];
  /** For an implementation that does not tell: every helper module in or below these counts. */
  folders: string[];
}

export class ChangeTracker {
  private readonly reaches = new Map<string, Reach>();
  /** Tests that were due but have not run, as after `--bail`. They run with the next change. */
  private readonly due = new Set<string>();
  private tests = new Set<string>();
  private stamps = new Map<string, string>();
  private helpers = new Map<string, string[]>();
  private importPaths: readonly string[] = [];
  private languages: readonly Language[] = [];
  private comparedAt = 0;

  /** What differs from the last call. A change to one of `settings` affects every test. */
  compare(
    tests: readonly string[],
    settings: readonly string[],
    { importPaths, languages }: Pick<Config, 'importPaths' | 'languages'>,
  ): Changes {
    const before = { stamps: this.stamps, helpers: this.helpers, tests: this.tests };
    this.comparedAt = Date.now();
    this.importPaths = importPaths;
    this.languages = languages;
    this.tests = new Set(tests);
    this.stamps = new Map();
    this.helpers = new Map();

    const changed = new Set([...before.tests].filter((test) => !this.tests.has(test)));
    const hasChanged = (path: string): boolean => {
      if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path).stamp);
      if (this.stamps.get(path) !== before.stamps.get(path)) changed.add(path);
      return changed.has(path);
    };
    const affectsAll = settings.filter(hasChanged).length > 0;
    for (const test of tests) {
      const { files = [], folders = [] } = this.reaches.get(test) ?? {};
      const helpers = folders.flatMap((each) => [
        ...this.helpersIn(each),
        ...(before.helpers.get(each) ?? []),
      ]);
      // Every path needs its stamp, so this may not stop at the first change.
      const isTouched = [test, ...files, ...helpers].filter(hasChanged).length > 0;
      if (!before.tests.has(test)) changed.add(test);
      if (isTouched || affectsAll || changed.has(test)) this.due.add(test);
    }

    const affected = changed.size === 0 ? [] : tests.filter((test) => this.due.has(test));
    for (const test of affected) this.reaches.delete(test);
    return { affected, changed: [...changed] };
  }

  /** Call for each implementation that has run the test. */
  note(trial: Trial): void {
    const test = trial.test.path!;
    const files = knownImportsOf(trial);
    // How a described language imports is not known.
    const mayImport = !trial.test.language.loadReference || /\bimport\b/.test(trial.test.text);
    const further = mayImport ? this.importPaths : [];
    const folders = importsOf(trial) ? [] : [dirname(test), ...further];
    const known = this.reaches.get(test) ?? { files: [], folders: [] };
    this.reaches.set(test, { files: [...known.files, ...files], folders: [...known.folders, ...folders] });
    this.due.delete(test);
    for (const path of [...files, ...folders.flatMap((each) => this.helpersIn(each))]) {
      if (this.stamps.has(path)) continue;
      // It may have been saved after the test read it.
      const { stamp, changedAt } = stampOf(path);
      this.stamps.set(path, changedAt >= this.comparedAt ? UNKNOWN : stamp);
    }
  }

  folders(): Set<string> {
    return new Set([...this.stamps.keys()].map(dirname));
  }

  private helpersIn(folder: string): string[] {
    const helpers =
      this.helpers.get(folder) ??
      filesUnder(folder).filter((path) => languageOf(path, this.languages) && !this.tests.has(path));
    this.helpers.set(folder, helpers);
    return helpers;
  }
}

function stampOf(path: string): { stamp: string; changedAt: number } {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats)
      return {
        stamp: `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`,
        changedAt: stats.ctimeMs,
      };
  } catch {
    // The run reports a file that cannot be read.
  }
  return { stamp: ABSENT, changedAt: 0 };
}

function filesUnder(folder: string): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries
    .filter(({ name }) => !name.startsWith('.') && !INSTALLED.has(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path) : [path];
    });
}
