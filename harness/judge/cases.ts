// A file with test functions: its top level, then each function as a case. Every `test_` function must be a case,
// or be seen to run, or have `test-skip`.

import type { TestFunction, TestOutline } from '../../impl/common/api.js';
import { TOP_LEVEL, type TestCase } from '../model/case.js';
import { collect } from '../model/directives.js';
import { isAbsence } from '../model/failure.js';
import type { Judging, Runner } from '../model/implementation.js';
import { composed, type Trial } from '../model/result.js';
import type { Warning } from '../model/warning.js';
import { heldTo } from '../suite/case.js';
import type { Parts } from '../suite/functions.js';
import { invalidTrial, needsRun, retried, skipped, trialOf, tryProgram } from './attempt.js';
import { cannotRun, Caller } from './caller.js';
import { lostFailures, unlikeRuns, type Observed } from './own-run.js';
import { underXfail } from './verdict.js';

interface FileOfTests {
  test: TestCase;
  outline: TestOutline;
  parts: Parts;
  observed: Observed;
}

export async function tryCases(file: FileOfTests, runner: Runner, options: Judging): Promise<Trial> {
  const { test, outline, parts, observed } = file;
  const { only, timeout } = options;
  const chosen = only && new Set(only);
  const { xfail } = parts.topLevel.expectations;
  const topLevel = heldTo(parts.topLevel, ({ name }) => name !== 'test-xfail');
  const top = await retried(options, () => tryProgram(topLevel, runner, timeout));
  const unlike = unlikeRuns(observed, top);
  if (unlike.length > 0) return invalidTrial(test, runner, unlike);

  const ending = top.run?.ending;
  const passes = top.result.verdict === 'pass';
  const warnings = lostFailures(observed, top);
  // A file that is refused whole defines no function.
  const isRefused = !passes && ending?.type === 'error' && ending.errors[0].phase === 'syntax';
  const alone = {
    ...top,
    test,
    warnings: [...(top.warnings ?? []), ...warnings],
    result: underXfail([top.result], xfail)[0]!,
  };
  if (isRefused || (parts.cases.length === 0 && (!passes || parts.helpers.length === 0))) return alone;

  const caller = new Caller(topLevel, outline.driver(parts.helpers), runner, options);
  const isOpen =
    top.result.verdict !== 'skip' && (ending?.type === 'ok' || (await caller.getsThrough(ending)));
  // A failing `__main__` may have been on its way to these.
  const pending = passes || ending?.type === 'ok' ? undefined : outline.namesReached();
  const isTopChosen =
    !chosen || chosen.has(TOP_LEVEL) || [...observed.entered].some(({ name }) => chosen.has(name));
  const trials = isTopChosen || !isOpen ? [top] : [];

  const soFar = (isPartial = true): Trial => ({
    test,
    result: {
      ...composed(
        underXfail(
          trials.map(({ result }) => result),
          xfail,
          isPartial,
        ),
        topLevel.expectations.judges.run || topLevel.expectations.judges.check,
      ),
      rules: test.expectations.rules,
    },
    parts: [...trials],
    isPartial,
    topLevelVerdict: underXfail([top.result], xfail, true)[0]!.verdict,
    warnings,
  });
  for (const each of parts.cases.filter((it) => chosen?.has(it.function!.name) ?? true)) {
    if (trials.at(-1)?.test.function) options.onProgress?.(soFar);
    const isCalled = isOpen && !pending?.has(each.function!.name);
    trials.push(
      typeTest(each, file, runner) ?? (isCalled ? await caller.tryFunction(each) : barred(each, top, runner)),
    );
  }
  if (passes)
    trials.push(...neverEntered(file, trials, caller.entered).map((each) => unrun(each, test, runner)));
  // What was asked for by name turned out to be no case.
  if (trials.length === 0) trials.push(top);
  if (ending?.type === 'ok' && trials.includes(top)) warnings.push(...strayDirective(top));
  return soFar(only !== undefined);
}

/** A function that only holds an `expect-type-error` has been tested by the checker. */
function typeTest(test: TestCase, { parts, outline }: FileOfTests, runner: Runner): Trial | undefined {
  const { line, nextLine } = test.function!;
  const typeErrors = parts.topLevel.expectations.typeErrors.filter(
    (it) => line <= it.line && it.line < nextLine,
  );
  if (needsRun({ ...test.expectations, typeErrors })) return undefined;
  const reason = 'it expects a type error, and nothing of its run';
  if (test.expectations.skip || !outline.namesReached([test.function!]).has('assert'))
    return trialOf(test, runner, { verdict: 'skip', reason, unrunnable: true });
  return cannotRun(test, runner, `${reason}, so its asserts are not tried; move them to another function`);
}

/** The trial of a function that cannot be called, for what the top level does. */
function barred(
  test: TestCase,
  { result: { verdict, reason, unrunnable }, run }: Trial,
  runner: Runner,
): Trial {
  const { skip } = test.expectations;
  if (verdict === 'skip') return trialOf(test, runner, { verdict, reason, unrunnable });
  if (skip) return skipped(test, runner, skip);
  if (verdict !== 'pass')
    return trialOf(test, runner, { verdict: 'skip', reason: 'the top level of its file fails' });
  const why = run ? 'ends in an error' : 'is ill-typed on purpose, and does not get to its end';
  return cannotRun(test, runner, `the top level of its file ${why}; move the function to another file`);
}

/** A case that was left out, skipped or cut short excuses the helpers that it could have called. */
function neverEntered(
  { parts, outline }: FileOfTests,
  trials: Trial[],
  entered: ReadonlySet<TestFunction>,
): TestFunction[] {
  const missed = parts.helpers.filter((each) => !entered.has(each));
  if (missed.length === 0) return [];
  const finished = new Set(
    trials.filter(({ result }) => result.verdict === 'pass').map(({ test }) => test.function),
  );
  const excused = outline.namesReached(
    parts.cases.map((each) => each.function!).filter((each) => !finished.has(each)),
  );
  return missed.filter(({ name }) => !excused.has(name));
}

function unrun(helper: TestFunction, file: TestCase, runner: Runner): Trial {
  const test = { ...file, function: helper, directives: [], expectations: collect([]) };
  const property = `'${file.language.commentMark} test-property:'`;
  return cannotRun(
    test,
    runner,
    helper.kind === 'nested'
      ? 'it is inside a block or a function, and no call reached its body; move it to the top level'
      : `it needs arguments, and no call reached its body; call it, rename it, or put ${property} in its body to have them drawn`,
  );
}

function strayDirective({ result }: Trial): Warning[] {
  const stray = result.failures?.find(isAbsence);
  const message = 'this directive is outside the test functions, so it speaks of the top level alone';
  return stray
    ? [{ code: 'stray-directive', line: stray.line, message, cure: 'for a function, indent it in the body' }]
    : [];
}
