// What must not become an expectation, because the test would then pass while it shows nothing.

import { existsSync } from 'node:fs';
import { isIn } from '../judge/match.js';
import { TO_BE_RECORDED, type Directive, type TestCase } from '../model/case.js';
import { describeFailure, isAbsence, type Failure } from '../model/failure.js';
import type { Implementation } from '../model/implementation.js';
import { errorText, withUsualKind, type Outcome, type ProgramError } from '../model/outcome.js';
import { knownImportsOf, type Trial } from '../model/result.js';
import { readCase, withText } from '../suite/case.js';

/** Its message completes "not blessed: ". */
export class Refusal extends Error {}

const DOES_NOT_START = 'the program does not start';

/** An assert, or a test function that the file calls itself. */
const CHECKS = /^(?:[^#/"']*[\s;:{])?assert|^(sync )?def test_/;

/** What the text of an error shows it to be. */
const SLIPS: [RegExp, string][] = [
  [/^SyntaxError/, DOES_NOT_START],
  [/^AssertionError/, 'an assertion fails'],
  [/^(Import|ModuleNotFound)Error/, 'an import fails'],
  [
    /^(Name|UnboundLocal|Attribute)Error|^AnalysisError: (.*been declared|No function called)/,
    'a name may be mistyped',
  ],
  [
    /^TypeError: .*(is not callable|missing \d+ required|(was|were) given|unexpected keyword|(unknown|missing) field)/,
    'a call may be mistyped',
  ],
  [/^RuntimeError: no function called/, 'a call may be mistyped'],
  [/no reply left/, 'the mock replies run out'],
];

/** The same in the words of other interpreters, for a language that the config describes. */
const FOREIGN_SLIPS: [RegExp, string][] = [
  [/syntax|unexpected (symbol|token|newline)| near ['<]/i, DOES_NOT_START],
  [/assert/i, 'an assertion fails'],
  [
    /ReferenceError|undefined|not defined|not a function|nil value|not found|cannot find/i,
    'a name may be mistyped',
  ],
];

export function refuseDoubts({ doubts = [] }: Pick<Implementation, 'doubts'>): void {
  if (doubts[0]) throw new Refusal(doubts[0].split('\n', 1)[0]);
}

/** A line number that another implementation's directive spells out would no longer be true. */
export function refuseMoving(test: TestCase, revised: string, impl: string): void {
  if (!test.language.implementations || revised.split('\n').length === test.text.split('\n').length) return;
  const pinned = withText(test, test.text).directives.find(
    (it) => (it.impl ?? impl) !== impl && it.errorLine && !it.afterCode,
  );
  if (pinned) throw new Refusal(`it would move the line that line ${pinned.line} names for '${pinned.impl}'`);
}

/** Refuses whatever is no answer about the program. */
export function refuseBreakdown(failure: Failure): void {
  const breakdowns: Failure['type'][] = ['invalid', 'crash', 'timeout', 'unsupported', 'limit', 'unread'];
  if (breakdowns.includes(failure.type)) throw new Refusal(describeFailure(failure));
}

/** Refuses an error that is far more likely a slip or a bug than the new right answer. */
export function refuseAccident(failure: Failure, trial: Trial, written: Directive[]): void {
  const { test, run } = trial;
  if (failure.type === 'unexpected-diagnostic' && failure.diagnostic.code === 'syntax-error') {
    const { message } = failure.diagnostic;
    throw new Refusal(
      `the program has a syntax error (${message}); if that is right, write the 'expect-type-error' yourself`,
    );
  }
  if (failure.type === 'missing-error' && failure.expected === TO_BE_RECORDED) {
    throw new Refusal(`there is no error for the 'expect-error: ?' on line ${failure.line} to record`);
  }
  if (test.hasCases && isAbsence(failure) && run?.ending.type === 'ok') {
    throw new Refusal(
      `the directive on line ${failure.line} may be meant for a test function; move it, or remove it`,
    );
  }
  if (failure.type !== 'unexpected-error' && failure.type !== 'wrong-error') return;
  const { error } = failure;
  if (written.some((directive) => foresees(directive, error))) return;

  const text = errorText(error);
  const usualText = errorText(withUsualKind(error));
  const slips = test.language.loadReference ? SLIPS : [...SLIPS, ...FOREIGN_SLIPS];
  const slip =
    error.phase === 'syntax' ? DOES_NOT_START : slips.find(([pattern]) => pattern.test(usualText))?.[1];
  const accident = slip ?? (run && lossBy(error, trial, run));
  if (!accident) return;
  const request = `${test.language.commentMark} expect-error: ${TO_BE_RECORDED}`;
  throw new Refusal(`${accident} (${text.replace(/: $/, '')}); if that is right, add '${request}'`);
}

/** Whether it is asked for, or only the wording is stale: it names this kind or, naming none, this line. */
function foresees({ value, codeLine }: Directive, error: ProgramError): boolean {
  if (value === TO_BE_RECORDED) return true;
  const [named] = /^(?:\w*(?:Error|Exception)\b|error\[\w+\])/.exec(value) ?? [];
  if (named) return named === error.kind || named === withUsualKind(error).kind;
  return error.line !== undefined && error.line === codeLine;
}

/** What the test would no longer check if it ended in this error. */
function lossBy(
  error: ProgramError,
  trial: Trial,
  { output, logs, prompts = [] }: Outcome,
): string | undefined {
  const { test } = trial;
  const { file, text, expectations } = test;
  const expected = expectations.output.map(({ value }) => value).join('\n');
  const count = (lines: string) => (lines === '' ? 0 : lines.replace(/\n$/, '').split('\n').length);
  if (
    count(output) < count(expected) ||
    logs.length < expectations.logs.length ||
    prompts.length < expectations.prompts.length
  ) {
    return error.phase === 'check' ? DOES_NOT_START : 'an error cuts off the expected output';
  }

  if (test.hasCases) return 'an error cuts off the test functions';

  const lines = text.split(/\r\n?|\n/);
  if (test.function)
    return isLastAct(error, test, lines) ? undefined : 'an error cuts off the rest of the test function';

  // Only an assert at the top level, above all that was running, is sure to have been reached.
  const places = [error, ...(error.calls ?? [])].filter((place) => isIn(file, place));
  const reached = error.phase === 'check' ? 0 : Math.min(...places.map(({ line = 0 }) => line));
  const isCutOff = lines.some(
    (line, i) => CHECKS.test(line) && (i + 1 >= reached || /^\s/.test(line) || line.includes('def ')),
  );
  if (isCutOff) return 'an error cuts off an assert';
  const hasAssert = (path: string) => existsSync(path) && readCase({ ...test, path }).text.includes('assert');
  return !isLastAct(error, test, lines) && knownImportsOf(trial).some(hasAssert)
    ? "an error cuts off what may be a module's assert"
    : undefined;
}

/** Whether the last statement raised the error itself, as a whole, so that nothing was left to run. */
function isLastAct(
  error: ProgramError,
  { file, language, function: home }: TestCase,
  lines: string[],
): boolean {
  const { line = 0, column, calls } = error;
  if (!isIn(file, error) || calls?.length !== 0 || line < 1) return false;
  const isCode = (text: string) => text.trim() !== '' && !text.trimStart().startsWith(language.commentMark);
  const own = lines.slice(home?.line ?? 0, (home?.nextLine ?? Infinity) - 1).filter(isCode);
  const start = lines[line - 1]!.search(/\S/);
  const isLast = !lines.slice(line, (home?.nextLine ?? Infinity) - 1).some(isCode);
  return isLast && column === start + 1 && start === own[0]?.search(/\S/);
}
