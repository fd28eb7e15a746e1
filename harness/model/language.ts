// All that the harness knows about a language.

import type {
  CheckOptions,
  CheckResult,
  Outline,
  RunOptions,
  RunResult,
  TestSupport,
} from '../../impl/common/api.js';
import type { Span } from '../../impl/common/source.js';

export interface Reference {
  run(source: string, options?: RunOptions): RunResult;
  check(source: string, options?: CheckOptions): CheckResult;
  /** Undefined if the source does not parse. Without it, a program is shrunk by its lines and brackets. */
  outline?(source: string): Outline | undefined;
  /** Those that `check` can give its errors and warnings. */
  codes?: readonly string[];
  tests?: TestSupport;
}

export interface Comment extends Span {
  line: number;
  afterCode: boolean;
  /** Its own line after code; else the next line of code, if there is one. */
  codeLine?: number;
}

/** A quote that never closes, or one of a single character that runs over several lines. */
export interface DoubtfulQuote {
  line: number;
  /** Absent if it never closes. */
  inside?: string;
}

/** What a comment holds before and after a directive's text. */
export type Frame = readonly [head: string, tail: string];

/** Another way to write a directive, so that a suite made for another runner runs as it is. */
interface Spelling {
  name: string;
  /** With the group `text`, and perhaps `line` and `impl`. */
  pattern: RegExp;
  /** A guess at how it is written, from the pattern's plain parts. */
  frame: Frame;
}

export interface Language {
  name: string;
  title: string;
  /** In lower case. A new file gets the first. */
  extensions: readonly [string, ...string[]];
  commentMark: string;
  /** `onDoubt` is told of each quote that may be misread, unless the reference would refuse it anyway. */
  comments(text: string, onDoubt?: (quote: DoubtfulQuote) => void): Comment[];
  spellings: readonly Spelling[];
  /** The names that a spelling's group `impl` may give. */
  implementations?: readonly string[];
  /** Whether a test with no `expect-output` must print nothing. */
  comparesAllOutput?: boolean;
  /** Whether each `expect-output` line, and the end of the output, is trimmed before they are compared. */
  trimsOutput?: boolean;
  /** Whether an expected error of analysis may come with others, since one mistake causes several. */
  errorsCascade?: boolean;
  /** Programs that any implementation must tell apart: one prints `ok`, one fails, and a checker refuses one. */
  probes?: { prints: string; fails: string; illTyped: string };
  /** Matches every program that may have a test function or a slip in its tests, so that no other is searched for them. */
  mayHaveTests?: RegExp;
  loadReference?(): Promise<Reference>;
}
