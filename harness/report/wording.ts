// The words and figures that all reports share.

import type { ResultDocument } from '../model/document.js';
import type { ImplementationInfo } from '../model/implementation.js';
import {
  idOf,
  type Part,
  partsOf,
  type Result,
  type Summary,
  type Verdict,
  VERDICTS,
} from '../model/result.js';
import type { Tally } from '../model/score.js';
import { withCode } from '../model/warning.js';
import { counted, grouped, keepStart, placeOf, visible } from './text/visible.js';

export const NO_CHANGES = 'Nothing broke and nothing was fixed since the earlier run.';

export const FLAKY = 'flaky: it passed only when it was tried again';

const COUNTED_AS: Record<Verdict, string> = {
  pass: 'passed',
  fail: 'failed',
  skip: 'skipped',
  xfail: 'failed as expected',
  xpass: 'passed unexpectedly',
  timeout: 'timed out',
  crash: 'crashed',
  invalid: 'invalid',
  unsupported: 'unsupported',
};

/** Such as `3 passed` and `1 failed`. Passes are named even if there are none. */
export function countsOf(summary: Summary): { verdict: Verdict; text: string }[] {
  return VERDICTS.filter((verdict) => verdict === 'pass' || summary[verdict] > 0).map((verdict) => ({
    verdict,
    text: `${grouped(summary[verdict])} ${COUNTED_AS[verdict]}`,
  }));
}

/** Rounded down, so that only a full score reads 100%. */
export function percentOf({ passed, total }: Tally): string {
  return total === 0 ? 'skipped' : `${Math.floor((passed * 1000) / total) / 10}%`;
}

export function fractionOf({ passed, total }: Tally): string {
  return `${grouped(passed)}/${grouped(total)}`;
}

export function titleOf({ name, version }: Pick<ImplementationInfo, 'name' | 'version'>): string {
  return visible(version ? `${name} ${version}` : name);
}

/** What follows a file's name, where a run has several implementations to tell apart. */
export function implSuffix({ impl }: Pick<Result, 'impl'>, implementations: readonly unknown[]): string {
  return implementations.length > 1 ? ` [${visible(impl)}]` : '';
}

/** A file with the line to look at, or a test function as the command line takes it. */
export function nameOf(part: Part, implementations: readonly unknown[]): string {
  return (part.name ? visible(idOf(part)) : placeOf(part)) + implSuffix(part, implementations);
}

/** The start of a message, for a place that holds one short line. */
export function headline(message: string): string {
  const [first = '', second] = message.split(/\r?\n/, 2);
  return visible(keepStart(second === undefined ? first : `${first} …`, 300));
}

export function scopeOf({ results, shard }: ResultDocument): string {
  return (
    counted(results.flatMap(partsOf).length, 'test') +
    (shard ? ` of shard ${shard.index}/${shard.count}` : '')
  );
}

export function describeStop({ by, notRun }: NonNullable<ResultDocument['stopped']>): string {
  const cause = by === 'bail' ? 'stopped at the first failure' : 'interrupted';
  return `${cause}, with ${counted(notRun, 'test')} not run`;
}

/** All that fails a run without belonging to a program. */
export function problemsOf({ problems = [], stopped }: ResultDocument): string[] {
  return stopped ? [...problems, `the run was ${describeStop(stopped)}`] : problems;
}

export function warningsOf({ warningDetails = [] }: ResultDocument): string[] {
  return warningDetails.map((warning) => visible(withCode(warning)));
}

export function reportTitle({ rules }: ResultDocument): string {
  return rules ? 'Conformance report' : 'Test report';
}
