import type { Point } from '../../impl/common/coverage.js';
import type { Inputs, TestFile } from './case.js';
import type { Language } from './language.js';
import type { Hits } from './coverage.js';
import type { CheckOutcome, Outcome } from './outcome.js';
import type { Judged, Trial } from './result.js';
import type { Warning } from './warning.js';

/** What an implementation is given: a program and its inputs, but no expectations. */
export interface Program extends Inputs {
  /** As messages show it; relative to the current folder. */
  file: string;
  /** The absolute path of its file, if it has one. */
  path?: string;
  /** Set if `text` is not what that file holds. */
  isEdited?: boolean;
  language: Language;
  text: string;
  /** Modules that are on no disk, by their file names. Only the reference takes them. */
  modules?: Readonly<Record<string, string>>;
  /** In seconds. */
  timeout: number;
}

/** A test that needs what is missing here is `skip`; without `errorLines`, an error's line is not compared. */
export interface Capabilities {
  replies: boolean;
  /** Whether it picks replies by the prompt, and tells the prompts. */
  prompts: boolean;
  /** Whether it gives a program standard input and arguments. */
  input: boolean;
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
  preset?: string;
  /** A program in another language is `skip`. */
  languages: string[];
  errors: ErrorMatching;
  capabilities: Capabilities;
}

export interface Judging extends Pick<TestFile, 'only' | 'seeds'> {
  /** In seconds, for a test that has none of its own. */
  timeout: number;
  retries?: number;
  /** Of the values that properties draw. */
  seed?: number;
  /** Where the structs in a property's hints are looked for. */
  importPaths?: readonly string[];
  /** Called before each test function, with a way to get what has finished, in case the run is interrupted. */
  onProgress?(soFar: () => Trial): void;
}

export type Runner = Pick<Implementation, 'info' | 'run' | 'check'>;

/**
 * Up to `--jobs` calls may be under way at once. They keep to the program's time-out themselves, and
 * whatever the program does, they resolve: a crash is an outcome.
 */
export interface Implementation {
  readonly info: ImplementationInfo;
  /** Why its answers so far cannot be trusted. With any, the run fails, and nothing is written from them. */
  readonly doubts?: readonly string[];
  run(program: Program): Promise<Outcome>;
  /** `ignore` is the config's `check-ignore`, which only the reference takes. */
  check(program: Program, options: { strict: boolean; ignore?: readonly string[] }): Promise<CheckOutcome>;
  /** Offered by one that queues calls itself, and can read and judge a test away from this thread. */
  judgeFile?(test: TestFile, options: Judging, onProgress?: (soFar: Judged) => void): Promise<Judged>;
  /** Offered by one that is known to depart from the reference: the places at which a program may meet that. */
  differencesIn?(program: Program): Promise<Warning[]>;
  /** Offered by one that measures coverage. Called before any run; each is in `hits` by the time it resolves. */
  countInto?(hits: Hits): void;
  /** From one whose hits have ids of its own: a module's points in the order of the text, if it parses there. */
  pointsIn?(path: string): Promise<Point[] | undefined>;
  /** Ends at once whatever is still running. Calls under way may then resolve with anything, or never. */
  close(): Promise<void>;
}
