// What the pool and its workers say to each other.

import type { Program } from '../model/implementation.js';
import type { CheckOutcome, LogRecord, Outcome } from '../model/outcome.js';
import type { Result } from '../model/result.js';

/** A result with the text of its program. */
export interface Judged {
  result: Result;
  source: string;
}

/** Every task has a `timeout`, in seconds. */
export type Task =
  /** Read a test file, run it and judge it. */
  | { type: 'judge'; path: string; file: string; timeout: number }
  /** With `streams`, output and logs are sent as they come, and are no part of the outcome. */
  | ({ type: 'run'; streams: boolean } & Program)
  | ({ type: 'check'; strict: boolean } & Program);

export interface Answers {
  judge: Judged;
  run: Outcome;
  check: CheckOutcome;
}

export type Answer = Answers[Task['type']];

/** A piece of output, or a log record. */
export type Printed = string | LogRecord;

/** A worker is sent a batch of tasks, and answers them one by one, in order. */
export type WorkerMessage =
  | { type: 'ready' }
  /** The task in hand may take this long, rather than its `timeout`. */
  | { type: 'allowance'; seconds: number }
  | { type: 'printed'; items: Printed[] }
  /** After the `last` answer, the rest of the batch is for any worker to take. */
  | { type: 'answer'; answer: Answer; last: boolean };
