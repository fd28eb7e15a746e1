// What the pool and its workers say to each other.

import type { Config } from '../../config/config.js';
import type { TestFile } from '../../model/case.js';
import type { Judging, Program } from '../../model/implementation.js';
import type { Hits } from '../../model/coverage.js';
import type { Language } from '../../model/language.js';
import type { CheckOutcome, LogRecord, Outcome } from '../../model/outcome.js';
import type { Judged } from '../../model/result.js';

/** A language cannot cross threads, but its name can. */
export type Sent<Work> = Omit<Work, 'language'> & { language: string };

export function sent<Work extends { language: Language }>(work: Work): Sent<Work> {
  return { ...work, language: work.language.name };
}

/** Every task has a `timeout`, in seconds. */
export type Task =
  /** Read a test file, run it and judge it. */
  | ({ type: 'judge' } & Judging & Sent<TestFile>)
  /** With `streams`, output and logs are sent as they come, and are no part of the outcome. */
  | ({ type: 'run'; streams: boolean } & Sent<Program>)
  | ({ type: 'check'; strict: boolean; ignore?: readonly string[] } & Sent<Program>);

export interface Answers {
  judge: Judged;
  run: Outcome;
  check: CheckOutcome;
}

export type Answer = Answers[Task['type']];

/** A piece of output, or a log record. */
export type Printed = string | LogRecord;

/** What the reference needs of the config. With `hits`, every run counts into them. */
export type Settings = Pick<Config, 'limits' | 'importPaths'> & { hits?: Hits };

export interface WorkerData {
  settings: Settings;
  /** Shared memory: the place in its batch of the task in hand, which tells the pool what a lost worker was doing. */
  inHand: Int32Array;
}

/** A worker is sent a batch of tasks, and answers them in order. */
export type WorkerMessage =
  /** From now on, a task may take this long. The first of these also says that the worker has started. */
  | { type: 'allowance'; seconds: number }
  | { type: 'printed'; items: Printed[] }
  /** What has finished of the file in hand, in case the run is interrupted. */
  | { type: 'progress'; soFar: Judged }
  /** After the `last` answers, the rest of the batch is for any worker to take. */
  | { type: 'answers'; answers: Answer[]; last: boolean; hits?: Hits };
