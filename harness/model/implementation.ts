import type { LanguageName, TestFile } from './case.js';
import type { Hits } from './coverage.js';
import type { CheckOutcome, Outcome } from './outcome.js';
import type { Judged } from './result.js';

/** What an implementation is given: a program and its inputs, but no expectations. */
export interface Program {
  /** As messages show it; relative to the current folder. */
  file: string;
  /** The absolute path of the file that holds `text`, if one does. */
  path?: string;
  language: LanguageName;
  text: string;
  /** Modules that are on no disk, by their file names. Only the reference takes them. */
  modules?: Readonly<Record<string, string>>;
  /** The replies of `reason()`. */
  replies: readonly string[];
  /** In seconds. */
  timeout: number;
}

/** A test that needs what is missing here is `skip`; without `errorLines`, an error's line is not compared. */
export interface Capabilities {
  replies: boolean;
  logs: boolean;
  errorLines: boolean;
  check: boolean;
  /** Whether its checker has a strict mode. */
  strict: boolean;
  inferredTypes: boolean;
}

/** How much of an error is compared: its text, its kind, or only that it came in the right phase. */
export type ErrorMatching = 'message' | 'kind' | 'presence';

export interface ImplementationInfo {
  name: string;
  version?: string;
  /** A program in another language is `skip`. */
  languages: LanguageName[];
  errors: ErrorMatching;
  capabilities: Capabilities;
}

/**
 * Up to `--jobs` calls may be under way at once. They keep to the program's time-out themselves, and
 * whatever the program does, they resolve: a crash is an outcome.
 */
export interface Implementation {
  readonly info: ImplementationInfo;
  /** Why its answers so far cannot be trusted. With any, the run fails, and nothing is written from them. */
  readonly doubts?: readonly string[];
  run(program: Program): Promise<Outcome>;
  check(program: Program, options: { strict: boolean }): Promise<CheckOutcome>;
  /** Offered by one that queues calls itself, and can read and judge a test away from this thread. */
  judgeFile?(test: TestFile, timeout: number): Promise<Judged>;
  /** Offered by one that measures coverage. Called before any run; each is in `hits` by the time it resolves. */
  countInto?(hits: Hits): void;
  /** Ends at once whatever is still running. Calls under way may then resolve with anything, or never. */
  close(): Promise<void>;
}
