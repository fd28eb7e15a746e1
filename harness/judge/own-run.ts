// Which of its test functions a file runs by itself. That decides whose their directives are, so it is seen in a
// run of its own, with marks in the functions. The run that is judged is then of the file as it was written.

import type { Marks, TestOutline } from '../../impl/common/api.js';
import type { Problem, TestCase } from '../model/case.js';
import { describeFailure } from '../model/failure.js';
import type { Runner } from '../model/implementation.js';
import { errorText, type Ending } from '../model/outcome.js';
import type { Trial } from '../model/result.js';
import type { Warning } from '../model/warning.js';
import { partsOfFile } from '../suite/functions.js';
import { needsRun, obstacleTo, programOf } from './attempt.js';

/** With no `ending`, the run was not needed. */
export type Observed = Omit<Marks, 'call'> & { ending?: Ending };

export async function observe(
  test: TestCase,
  outline: TestOutline,
  runner: Runner,
  timeout: number,
): Promise<Observed> {
  const nothing: Observed = { entered: new Set(), raised: [], gaveFalse: [] };
  const reached = outline.namesReached();
  // One that no code leads to becomes a case, and so it is run either way.
  const candidates = outline.functions.filter(
    ({ name, kind }) => reached.has(name) || kind === 'nested' || kind === 'needs-arguments',
  );
  if (candidates.length === 0) return nothing;
  const alone = partsOfFile(test, outline);
  const assumed = partsOfFile(test, outline, new Set(candidates));
  const isAllProperties = assumed.cases.length === outline.functions.length;
  const { expectations } = alone.topLevel;
  if (isAllProperties || expectations.skip || !needsRun(expectations)) return nothing;
  // It cannot be run to see, and the whole file is skipped for that.
  if (obstacleTo(assumed.topLevel, runner.info)) return { ...nothing, entered: new Set(candidates) };

  const skipped = alone.cases.flatMap((each) => (each.expectations.skip ? each.function! : []));
  // There the marks would shift the races between calls on threads.
  const marked = outline.observing(skipped, runner.info.preset === 'dana');
  const { output, ending } = await runner.run({
    ...programOf(assumed.topLevel, timeout),
    text: marked.text,
    isEdited: true,
  });
  return { ...marked.read(output), ending };
}

/** What was seen holds for the judged run only if the two ended alike. */
export function unlikeRuns({ ending }: Observed, { run, result }: Trial): Problem[] {
  if (!ending || !run || result.verdict !== 'pass' || ending.type === run.ending.type) return [];
  const how =
    ending.type === 'ok'
      ? 'ended well'
      : ending.type === 'error'
        ? `ended in ${errorText(ending.errors[0])}`
        : describeFailure(ending);
  return [
    {
      message: `it passed, but a run to see which test functions it calls did not (${how}); make it do the same each time, or leave calling them to dana-test`,
    },
  ];
}

/** Failures of test functions that their caller passed over: the file, or a decorator. */
export function lostFailures({ ending, raised, gaveFalse }: Observed, { test, result }: Trial): Warning[] {
  if (ending?.type !== 'ok' || result.verdict !== 'pass') return [];
  const expectsFalse = test.expectations.output.some(({ value }) => value.includes('False'));
  const cure = 'let the failure through, or rename it if it is no test';
  const lost = (functions: Marks['raised'], how: string) =>
    functions.map(({ name, line }) => ({
      code: 'lost-failure',
      line,
      message: `${name} ${how}, and its caller went on`,
      cure,
    }));
  return [...lost(raised, 'ended in an error'), ...lost(expectsFalse ? [] : gaveFalse, 'returned False')];
}
