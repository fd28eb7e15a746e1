import type { TestCase } from './case.js';
import type { Failure } from './failure.js';
import type { CheckOutcome, Outcome } from './outcome.js';
import type { Warning } from './warning.js';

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

/** How a file, or a part of one, fared. */
export interface Judgement {
  verdict: Verdict;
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
  /** Set if it passed only when it was tried again. */
  flaky?: true;
  /** Known differences of its implementation that may explain the failure. */
  clues?: Warning[];
}

interface Timed extends Judgement {
  /** In milliseconds. */
  duration: number;
}

/** One file on one implementation. */
export interface Result extends Timed {
  /** Relative, and written with `/`. */
  file: string;
  impl: string;
  language: string;
  rules: string[];
  /** Its test functions. The file's judgement is then the worst of theirs and its top level's, with all their failures. */
  cases?: (Timed & { name: string })[];
  /** Absent if only some test functions were asked for. `expects` tells that it is a test in its own right. */
  topLevel?: Timed & { expects?: true };
}

/** A file that has no test functions, or the top level of one that has, or with `name` one of those. */
export type Part = Result & { name?: string };

/** From the worst down. */
const GRAVITY: Verdict[] = [
  'invalid',
  'crash',
  'timeout',
  'fail',
  'xpass',
  'unsupported',
  'xfail',
  'pass',
  'skip',
];

export function allPartsOf(result: Result): Part[] {
  const { file, impl, language, rules, topLevel, cases } = result;
  if (!cases) return [result];
  return [...(topLevel ? [topLevel] : []), ...cases].map((part) => ({
    file,
    impl,
    language,
    rules,
    ...part,
  }));
}

/** What reports count as tests. A top level that only sets up its functions, and does so, is none. */
export function partsOf(result: Result): Part[] {
  const { topLevel, cases } = result;
  const isMute =
    topLevel &&
    cases?.[0] &&
    !topLevel.expects &&
    !topLevel.flaky &&
    ['pass', 'skip'].includes(topLevel.verdict);
  return allPartsOf(result).slice(isMute ? 1 : 0);
}

export function composed(parts: Part[], expects?: boolean): Result {
  const own = parts.map(({ file: _file, impl: _impl, language: _language, rules: _rules, ...part }) => part);
  const top = own.find(({ name }) => name === undefined);
  const cases = own.flatMap(({ name, ...part }) => (name === undefined ? [] : { name, ...part }));
  const { file, impl, language, rules } = parts[0]!;
  const duration = Math.round(parts.reduce((sum, part) => sum + part.duration, 0) * 100) / 100;
  const topLevel = top && { ...top, ...(expects && { expects }) };
  const counted = partsOf({ ...parts[0]!, topLevel, cases }).sort(
    (a, b) => GRAVITY.indexOf(a.verdict) - GRAVITY.indexOf(b.verdict),
  );
  const { verdict, name, reason, line, expected, actual, unrunnable } = counted[0]!;
  const failures = counted.flatMap(
    (part) => (isWell(part.verdict) === isWell(verdict) && part.failures) || [],
  );
  return {
    ...{ file, impl, verdict, language, rules, duration },
    ...(verdict !== 'pass' && {
      reason: name && verdict !== 'skip' ? `${name}: ${reason}` : reason,
      line,
      expected,
      actual,
      unrunnable,
    }),
    ...(failures.length > 0 && { failures }),
    ...(parts.some(({ flaky }) => flaky) && { flaky: true }),
    ...{ topLevel, cases },
  };
}

/** The same file with other parts, in the form in which `allPartsOf` gives them. */
export function withParts({ cases, topLevel }: Result, parts: Part[]): Result {
  return cases ? composed(parts, topLevel?.expects) : parts[0]!;
}

/** As a path on the command line, and as an entry of a baseline. */
export function idOf({ file, name }: Pick<Part, 'file' | 'name'>): string {
  return name === undefined ? file : `${file}::${name}`;
}

export function parseId(id: string): Pick<Part, 'file' | 'name'> {
  const [, file = id, name] = /^(.+)::([^:/\\.]+)$/s.exec(id) ?? [];
  return { file, name };
}

/** A result with the text of its program. */
export interface Judged {
  result: Result;
  source: string;
  /** The paths at which it looked for modules. */
  imports?: string[];
  warnings?: Warning[];
}

/** A result with all that it was made from, for blessing, comparing and watching. */
export interface Trial {
  test: TestCase;
  result: Part;
  /** Absent if the program was not run. */
  run?: Outcome;
  /** Absent if it was not checked. */
  check?: CheckOutcome;
  /** In place of those two, for a file with test functions: the trial of each, after that of the top level. */
  parts?: Trial[];
  isPartial?: boolean;
  /** Set if it printed something else when it was tried again. */
  isUnsteady?: boolean;
  /** The verdict of the top level, which a partial trial may leave out of its result. */
  topLevelVerdict?: Verdict;
  /** For a property, which has many runs. */
  imports?: string[];
  /** One with no `file` is in the test's. */
  warnings?: Warning[];
}

/** The paths at which a test looked for modules, found or not; undefined if the implementation does not tell. */
export function importsOf({ run, check, parts, imports = [] }: Trial): string[] | undefined {
  const ofParts = parts?.map(importsOf);
  if (ofParts) return ofParts.includes(undefined) ? undefined : [...new Set(ofParts.flat() as string[])];
  const checked = check?.type === 'checked' ? check.imports : undefined;
  if ((run && !run.imports) || (check && !checked)) return undefined;
  return [...imports, ...(run?.imports ?? []), ...(checked ?? [])];
}

/** The same, or else the modules that it is known to have loaded. */
export function knownImportsOf(trial: Trial): string[] {
  return (
    importsOf(trial) ?? (trial.parts ?? [trial]).flatMap(({ run, imports = [] }) => run?.modules ?? imports)
  );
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
