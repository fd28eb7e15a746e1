// Many tests on one or more implementations, from files to the result document.

import { tryCase } from '../judge/trial.js';
import { judgedOf } from '../judge/verdict.js';
import type { TestFile } from '../model/case.js';
import { now } from '../model/clock.js';
import {
  FORMAT,
  withProblems,
  withWarnings,
  type Disagreement,
  type ResultDocument,
} from '../model/document.js';
import type { Implementation, ImplementationInfo, Judging } from '../model/implementation.js';
import type { Reporter } from '../model/reporter.js';
import { isWell, summarize, type Judged, type Result, type Trial } from '../model/result.js';
import type { Warning } from '../model/warning.js';
import { readCase } from '../suite/case.js';
import type { Selection } from '../suite/select.js';
import { inOrder } from './in-order.js';

/** Up to this many tests may well be over before a worker has started. */
const FEW_TESTS = 32;
/** Enough to fill a worker's batch, and to have the next one waiting. */
const TESTS_IN_FLIGHT_PER_WORKER = 192;

export interface SuiteRun extends Selection, Omit<Judging, 'only' | 'seeds' | 'onProgress'> {
  implementations: Implementation[];
  jobs: number;
  bail?: boolean;
  allowUnsupported?: boolean;
  /** Whether a test that the reference cannot run is skipped there, if another implementation passes it. */
  leavesToOthers?: boolean;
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
  const compareTrials =
    infos.length > 1 ? (await import('../judge/differential.js')).compareTrials : undefined;
  const across = infos.length > 1 ? await import('./across.js') : undefined;
  const clues = implementations.some((each) => each.differencesIn) ? await import('./clues.js') : undefined;
  const results: Result[] = [];
  const sources: Record<string, string> = {};
  const disagreements: Disagreement[] = [];
  const warnings = [...(run.warnings ?? [])];
  const imported = new Set<string>();

  /** Gives whether to go on. */
  function record(judged: Judged[], disagreement?: Disagreement): boolean {
    for (const { result, source, imports = [], warnings: own = [] } of judged) {
      for (const warning of own) warnings.push(warning);
      for (const path of imports) imported.add(path);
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
    let trials: Trial[] = [];
    if (run.leavesToOthers && across) done = across.leftToOthers(done);
    for (const [index, trial] of done.entries()) {
      trials.push((await run.review?.(trial, implementations[index]!)) ?? trial);
    }
    trials = across?.withoutSettledDoubts(trials, infos) ?? trials;
    let disagreement = compareTrials?.(trials, infos);
    if (clues) {
      [trials, disagreement] = await clues.withClues(trials, disagreement, implementations, run.timeout);
      trials = await clues.withDoubtfulAsserts(trials, implementations, run.timeout);
    }
    return record(trials.map(judgedOf), disagreement);
  }

  reporter?.start?.({ total, implementations: infos, allowUnsupported });
  const unfinished = await inOrder({ items: tests, ...workOf(run), deliver, signal });

  const notRun = Math.max(total - results.length, unfinished);
  const document: ResultDocument = {
    format: FORMAT,
    results,
    summary: summarize(results),
    implementations: infos,
    ...(compareTrials && { disagreements }),
    ...(notRun > 0 && { stopped: { by: signal?.aborted ? 'interrupt' : 'bail', notRun } }),
    ...(allowUnsupported && { allowUnsupported }),
    duration: Math.round(now() - started),
    sources,
    ...(run.shard && { shard: run.shard }),
  };
  const modules = imported.size > 0 ? await import('./modules.js') : undefined;
  const slips = (await modules?.slipsInModules(imported, run.found ?? tests, document)) ?? [];
  return withProblems(
    withWarnings(document, [...warnings, ...slips, ...unserved(tests, infos)]),
    implementations.flatMap(({ doubts = [] }) => doubts),
  );
}

/** A language of the config's own is there to be tested, so its tests must not all be skipped in silence. */
function unserved(tests: TestFile[], infos: ImplementationInfo[]): Warning[] {
  return [...new Set(tests.map(({ language }) => language))]
    .filter(
      ({ name, loadReference }) => !loadReference && !infos.some(({ languages }) => languages.includes(name)),
    )
    .map(({ name }) => ({
      code: 'no-implementation',
      message: `no implementation of this run has 'language: ${name}'`,
      cure: "name one with --impl, or under 'impl' in the config",
    }));
}

function workOf({ tests, implementations, jobs, review, timeout, retries, seed, importPaths }: SuiteRun): {
  width: number;
  work(test: TestFile, onProgress: (soFar: () => Judged | Trial[]) => void): Promise<Judged | Trial[]>;
} {
  const options = { timeout, retries, seed, importPaths };
  const judgeFile =
    implementations.length === 1 ? implementations[0]!.judgeFile?.bind(implementations[0]) : undefined;
  const width = judgeFile ? jobs * TESTS_IN_FLIGHT_PER_WORKER : jobs;
  if (judgeFile && !review && tests.length > FEW_TESTS) {
    return {
      width,
      work: (test, onProgress) => judgeFile(test, options, (judged) => onProgress(() => judged)),
    };
  }

  async function work(file: TestFile, tell: (soFar: () => Trial[]) => void): Promise<Trial[]> {
    const test = readCase(file);
    const trials: Trial[] = [];
    const onProgress = (soFar: () => Trial) => tell(() => [...trials, soFar()]);
    for (const implementation of implementations) {
      trials.push(
        await tryCase(test, implementation, { ...options, only: file.only, seeds: file.seeds, onProgress }),
      );
      tell(() => [...trials]);
    }
    return trials;
  }
  return { width, work };
}
