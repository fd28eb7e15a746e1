// Many tests on one or more implementations, from files to the result document.

import { FORMAT, type Disagreement, type ResultDocument } from '../model/document.js';
import type { Implementation } from '../model/implementation.js';
import type { Reporter } from '../model/reporter.js';
import { isWell, summarize, type Result, type Trial } from '../model/result.js';
import { readCase } from '../suite/case.js';
import type { TestFile } from '../suite/filter.js';
import { now } from '../model/clock.js';
import { GuardedReference } from '../implementations/reference/guarded.js';
import { inOrder } from './in-order.js';
import type { Judged } from '../implementations/reference/messages.js';
import { tryCase } from '../judge/trial.js';
import { storedSource } from '../judge/verdict.js';

/** Up to this many tests may well be over before a worker has started. */
const FEW_TESTS = 32;
/** Enough to fill a worker's batch, and to have the next one waiting. */
const TESTS_IN_FLIGHT_PER_WORKER = 192;

export interface SuiteRun {
  tests: TestFile[];
  implementations: Implementation[];
  timeout: number;
  jobs: number;
  bail?: boolean;
  allowUnsupported?: boolean;
  signal?: AbortSignal;
  /** It is for the caller to finish it, with the document. */
  reporter?: Omit<Reporter, 'finish'>;
  /** Sees each trial in order, and gives the one to report. */
  review?: (trial: Trial, implementation: Implementation) => Promise<Trial>;
}

export async function runTests(run: SuiteRun): Promise<ResultDocument> {
  const { tests, implementations, reporter, allowUnsupported = false, signal } = run;
  const started = now();
  const infos = implementations.map(({ info }) => info);
  const total = tests.length * implementations.length;
  const compareTrials = infos.length > 1 ? (await import('../judge/differential.js')).compareTrials : undefined;
  const results: Result[] = [];
  const sources: Record<string, string> = {};
  const disagreements: Disagreement[] = [];

  /** Gives whether to go on. */
  function record(judged: Judged[], disagreement?: Disagreement): boolean {
    for (const { result, source } of judged) {
      results.push(result);
      sources[result.file] = source;
      reporter?.result?.(result, source);
    }
    if (disagreement) {
      disagreements.push(disagreement);
      reporter?.disagreement?.(disagreement);
    }
    return (
      !run.bail || (!disagreement && judged.every(({ result }) => isWell(result.verdict, allowUnsupported)))
    );
  }

  async function deliver(done: Judged | Trial[]): Promise<boolean> {
    if (!Array.isArray(done)) return record([done]);
    const trials: Trial[] = [];
    for (const [index, trial] of done.entries()) {
      trials.push((await run.review?.(trial, implementations[index]!)) ?? trial);
    }
    const judged = trials.map(({ result, test }) => ({ result, source: storedSource(test) }));
    return record(judged, compareTrials?.(trials, infos));
  }

  reporter?.start?.({ total, implementations: infos, allowUnsupported });
  await inOrder({ items: tests, ...workOf(run), deliver, signal });

  const notRun = total - results.length;
  return {
    format: FORMAT,
    results,
    summary: summarize(results),
    implementations: infos,
    ...(compareTrials && { disagreements }),
    ...(notRun > 0 && { stopped: { by: signal?.aborted ? 'interrupt' : 'bail', notRun } }),
    ...(allowUnsupported && { allowUnsupported }),
    duration: Math.round(now() - started),
    sources,
  };
}

function workOf({ tests, implementations, timeout, jobs, review }: SuiteRun): {
  width: number;
  work(test: TestFile): Promise<Judged | Trial[]>;
} {
  const [only] = implementations;
  const pooled = implementations.length === 1 && only instanceof GuardedReference ? only : undefined;
  const width = pooled ? jobs * TESTS_IN_FLIGHT_PER_WORKER : jobs;
  if (pooled && !review && tests.length > FEW_TESTS) {
    return { width, work: (test) => pooled.judgeFile(test, timeout) };
  }

  async function work({ path, file }: TestFile): Promise<Trial[]> {
    const test = readCase(path, file);
    const trials: Trial[] = [];
    for (const implementation of implementations)
      trials.push(await tryCase(test, implementation, { timeout }));
    return trials;
  }
  return { width, work };
}
