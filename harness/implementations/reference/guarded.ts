// The reference implementation where no program can hang or bring down the run.

import { runInNewContext } from 'node:vm';
import { tryCase } from '../../judge/trial.js';
import { judgedOf } from '../../judge/verdict.js';
import type { TestFile } from '../../model/case.js';
import { now } from '../../model/clock.js';
import type { Implementation, Judging, Program } from '../../model/implementation.js';
import type { Reference } from '../../model/language.js';
import { type Hits, moveHits } from '../../model/coverage.js';
import type { CheckOutcome, Outcome } from '../../model/outcome.js';
import type { Judged } from '../../model/result.js';
import { readCase } from '../../suite/case.js';
import { sent, type Printed, type Settings } from './messages.js';
import type { Loss, Pool } from './pool.js';
import { checkOn, REFERENCE, runOn } from './reference.js';

/**
 * Starting a worker takes longer than running a handful of tests. So the first programs are tried in this
 * thread, under limits that keep them small and short. Runs are pure and no program can catch a limit, so
 * one that stays inside them has given its true outcome, and any other is simply run again on a worker.
 */
const HEAD_START = { ms: 50, source: 20_000, size: 100_000, digits: 5_000, backstopMs: 1000 };

export class GuardedReference implements Implementation {
  readonly info = REFERENCE;
  private headStartMs = HEAD_START.ms;
  private pool?: Promise<Pool>;

  constructor(
    private settings: Settings,
    private readonly jobs: number,
  ) {}

  countInto(hits: Hits): void {
    this.settings = { ...this.settings, hits };
  }

  async run(program: Program): Promise<Outcome> {
    const { limits, importPaths } = this.settings;
    const size = Math.min(limits.size, HEAD_START.size);
    const digits = Math.min(limits.digits, HEAD_START.digits);
    // A try that is given up must not count.
    const hits: Hits | undefined = this.settings.hits && new Map();
    const outcome = await this.tryHere(program, (reference, brief) => {
      const tried = runOn(reference, brief, { limits: { ...limits, size, digits }, importPaths, hits });
      return ['ok', 'error', 'unsupported'].includes(tried.ending.type) ? tried : undefined;
    });
    if (outcome && hits) moveHits(hits, this.settings.hits);
    return outcome ?? this.runOnWorker(program);
  }

  /** With `onPrinted`, output and logs go there as they come, and not into the outcome. */
  async runOnWorker(program: Program, onPrinted?: (item: Printed) => void): Promise<Outcome> {
    const pool = await this.workers();
    const reply = await pool.submit(
      { ...sent(program), type: 'run', streams: onPrinted !== undefined },
      { onPrinted },
    );
    return 'lost' in reply ? outcomeOf(reply) : reply.answer;
  }

  async check(program: Program, options: Parameters<Implementation['check']>[1]): Promise<CheckOutcome> {
    const outcome = await this.tryHere(program, (reference, brief) => {
      const tried = checkOn(reference, brief, this.settings, options);
      return tried.type === 'checked' && tried.diagnostics.every(({ code }) => code !== 'limit')
        ? tried
        : undefined;
    });
    if (outcome) return outcome;
    const reply = await (await this.workers()).submit({ ...sent(program), type: 'check', ...options });
    return 'lost' in reply ? checkOutcomeOf(reply) : reply.answer;
  }

  /** Leaves the reading and the judging to the worker as well, so that this thread is no bottleneck. */
  async judgeFile(file: TestFile, options: Judging, onProgress?: (soFar: Judged) => void): Promise<Judged> {
    const { timeout, retries, seed } = options;
    // A key that is added after a spread costs microseconds, here and wherever the object goes.
    const task = { type: 'judge', timeout, retries, seed, ...sent(file) } as const;
    const reply = file.language.loadReference && (await (await this.workers()).submit(task, { onProgress }));
    if (reply && 'answer' in reply) return reply.answer;
    // Only run by run does it show which of a file's runs lost the worker.
    return judgedOf(await tryCase(readCase(file), this, { ...options, only: file.only, seeds: file.seeds }));
  }

  async close(): Promise<void> {
    (await this.pool)?.close();
  }

  private workers(): Promise<Pool> {
    return (this.pool ??= import('./pool.js').then(({ Pool }) => new Pool(this.jobs, this.settings)));
  }

  private async tryHere<T extends Outcome | CheckOutcome>(
    program: Program,
    attempt: (reference: Reference, brief: Program) => T | undefined,
  ): Promise<T | undefined> {
    if (this.headStartMs <= 0 || program.text.length > HEAD_START.source) return undefined;
    const reference = await program.language.loadReference!();
    if (this.headStartMs <= 0) return undefined;

    const started = now();
    const brief = { ...program, timeout: Math.min(program.timeout, this.headStartMs / 1000) };
    const answer = withBackstop(() => attempt(reference, brief));
    const duration = now() - started;
    this.headStartMs -= duration;
    return answer && { ...answer, duration };
  }
}

/** Only `vm` can end code in its own thread that never polls. */
function withBackstop<T>(attempt: () => T): T | undefined {
  try {
    return runInNewContext('attempt()', { attempt }, { timeout: HEAD_START.backstopMs }) as T;
  } catch {
    return undefined;
  }
}

function outcomeOf({ lost, duration }: Loss): Outcome {
  return { output: '', logs: [], ending: lost, duration };
}

function checkOutcomeOf({ lost, duration }: Loss): CheckOutcome {
  return { ...lost, duration };
}
