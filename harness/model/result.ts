import type { TestCase } from './case.js';
import type { Failure } from './failure.js';
import type { CheckOutcome, Outcome } from './outcome.js';

export const VERDICTS = [
  'pass',
  'fail',
  'skip',
  'xfail',
  'xpass',
  'timeout',
  'crash',
  'invalid',
  'unsupported',
] as const;

export type Verdict = (typeof VERDICTS)[number];

/** One test on one implementation. */
export interface Result {
  /** Relative, and written with `/`. */
  file: string;
  impl: string;
  verdict: Verdict;
  language: string;
  /** Every verdict but `pass` has one: the first failure in words, or why it is `skip` or `xfail`. */
  reason?: string;
  /** The line of the first failure. */
  line?: number;
  /** The two sides of the first failure that has two, as texts to diff. */
  expected?: string;
  actual?: string;
  /** Absent for `pass` and `skip`. An `xfail` keeps the failures that it had. */
  failures?: Failure[];
  /** Set for a `skip` that nobody asked for: the implementation cannot run the test, or it is empty. */
  unrunnable?: true;
  rules: string[];
  /** In milliseconds. */
  duration: number;
}

/** A result with the text of its program. */
export interface Judged {
  result: Result;
  source: string;
  /** The paths at which it looked for modules. */
  imports?: string[];
}

/** A result with all that it was made from, for blessing, comparing and watching. */
export interface Trial {
  test: TestCase;
  result: Result;
  /** Absent if the program was not run. */
  run?: Outcome;
  /** Absent if it was not checked. */
  check?: CheckOutcome;
}

/** The paths at which a test looked for modules, found or not; undefined if the implementation does not tell. */
export function importsOf({ run, check }: Trial): string[] | undefined {
  const checked = check?.type === 'checked' ? check.imports : undefined;
  if ((run && !run.imports) || (check && !checked)) return undefined;
  return [...(run?.imports ?? []), ...(checked ?? [])];
}

export type Summary = { total: number } & Record<Verdict, number>;

export function summarize(results: readonly Pick<Result, 'verdict'>[]): Summary {
  const summary = {
    total: results.length,
    ...Object.fromEntries(VERDICTS.map((name) => [name, 0])),
  } as Summary;
  for (const { verdict } of results) summary[verdict]++;
  return summary;
}

/** Whether a verdict leaves the exit code at 0. */
export function isWell(verdict: Verdict, allowUnsupported = false): boolean {
  if (verdict === 'unsupported') return allowUnsupported;
  return verdict === 'pass' || verdict === 'skip' || verdict === 'xfail';
}
