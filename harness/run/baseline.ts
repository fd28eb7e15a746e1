// Known failures: a listed test that fails is `xfail`, and one that passes is `xpass`.

import { existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { didYouMean } from '../../impl/common/suggest.js';
import { describeFailure, type Failure } from '../model/failure.js';
import { isWell, type Result, type Trial, type Verdict } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { writeAtomically } from '../files/atomic.js';
import {
  entryName,
  readKnownFailures,
  withChange,
  type Change,
  type KnownFailures,
} from './baseline-file.js';
import { displayPath, encode, readText, writing, type Decoded } from '../files/text.js';
import { EXTENSIONS, languageOf } from '../config/languages.js';

export interface BaselineOptions {
  /** Whether the file is to follow the run, rather than the run be judged by the file. */
  update: boolean;
  /** The folder that entries are relative to. */
  root: string;
  allowUnsupported?: boolean;
}

/** `invalid` and `xpass` are missing, since they are faults of a test and not of an implementation. */
const EXCUSABLE: readonly Verdict[] = ['fail', 'timeout', 'crash', 'unsupported'];

export function openBaseline(path: string, options: BaselineOptions): Baseline {
  if (existsSync(path)) return new Baseline(path, readKnownFailures(path), options);
  if (options.update) return new Baseline(path, new Map(), options);
  throw new UsageError(`there is no baseline '${displayPath(path)}'; --update-baseline creates it`);
}

export class Baseline {
  /** For each implementation that has run. */
  private readonly changes = new Map<string, Change>();

  constructor(
    private readonly path: string,
    private readonly known: KnownFailures,
    private readonly options: BaselineOptions,
  ) {}

  excuses(trial: Trial): boolean {
    return this.reasonFor(trial) !== undefined && EXCUSABLE.includes(trial.result.verdict);
  }

  /** The result under this baseline; when updating, under the baseline as it will be. */
  apply(trial: Trial): Result {
    const { result } = trial;
    const { update, allowUnsupported } = this.options;
    const change = this.changes.get(result.impl) ?? { added: [], removed: [] };
    this.changes.set(result.impl, change);

    const why = this.reasonFor(trial);
    if (why !== undefined && result.verdict === 'pass') {
      if (!update) return unexpectedPass(result, why);
      change.removed.push(this.nameOf(trial));
    }
    if (!EXCUSABLE.includes(result.verdict)) return result;
    if (why === undefined) {
      if (!update || isWell(result.verdict, allowUnsupported)) return result;
      change.added.push(this.nameOf(trial));
    }
    return { ...result, verdict: 'xfail', reason: why || `in the baseline: ${result.reason}` };
  }

  /** Writes the file if it is being updated, and gives what the user should know. */
  finish(): string[] {
    const notes = [...this.changes].flatMap(([impl, change]) => [
      ...this.staleEntries(impl),
      ...(this.options.update ? describeChange(impl, change) : this.misspelledName(impl)),
    ]);
    if (this.options.update) this.write();
    return notes.map((note) => `${displayPath(this.path)}: ${note}`);
  }

  private nameOf({ test }: Trial): string {
    return entryName(displayPath(test.path ?? resolve(test.file), this.options.root));
  }

  private reasonFor(trial: Trial): string | undefined {
    return this.known.get(trial.result.impl)?.get(this.nameOf(trial));
  }

  private staleEntries(impl: string): string[] {
    return [...(this.known.get(impl)?.keys() ?? [])].flatMap((test) => {
      const listed = `'${test}' is listed for ${impl}, but`;
      if (!languageOf(test)) return `${listed} an entry must name one ${EXTENSIONS} file`;
      const exists = [test, test.normalize('NFD')].some((name) =>
        existsSync(resolve(this.options.root, name)),
      );
      return exists ? [] : `${listed} the file is missing; remove or correct its line`;
    });
  }

  private misspelledName(impl: string): string[] {
    const unused = [...this.known.keys()].filter((name) => !this.changes.has(name));
    if (this.known.has(impl) || unused.length === 0) return [];
    return [`nothing is listed for ${impl}${didYouMean(impl, unused)}`];
  }

  private write(): void {
    const file = displayPath(this.path);
    // Read afresh, since someone may have written a reason while the tests ran.
    const old = existsSync(this.path) ? readText(this.path) : undefined;
    const { text: oldText, encoding }: Decoded = old ?? { text: '', encoding: 'utf-8' };
    let text = oldText;
    for (const [impl, change] of this.changes) {
      if (old && change.added.length + change.removed.length === 0) continue;
      const edited = withChange(text, impl, change);
      if (edited === undefined) {
        throw new UsageError(
          `${file}: the entries for ${impl} cannot be changed alone; write them out without YAML anchors`,
        );
      }
      text = edited;
    }
    if (text === old?.text) return;
    writing(this.path, () => {
      mkdirSync(dirname(this.path), { recursive: true });
      writeAtomically(this.path, encode(text, encoding));
    });
  }
}

function unexpectedPass(result: Result, why: string): Result {
  const advice = 'it is in the baseline, from which --update-baseline removes it';
  const failure: Failure = { type: 'unexpected-pass', why: why ? `${why} (${advice})` : advice };
  return { ...result, verdict: 'xpass', reason: describeFailure(failure), failures: [failure] };
}

const MOST_NAMED = 10;

function describeChange(impl: string, { added, removed }: Change): string[] {
  const tell = (verb: string, tests: string[]) =>
    tests.length > MOST_NAMED
      ? [`${verb} ${tests.length} tests for ${impl}`]
      : tests.map((test) => `${verb} ${test} for ${impl}`);
  const notes = [...tell('added', added), ...tell('removed', removed)];
  return notes.length > 0 ? notes : [`nothing to change for ${impl}`];
}
