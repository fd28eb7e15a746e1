// Holds what a program did against its run-time directives.

import type { Directive, TestCase } from '../model/case.js';
import type { Failure } from '../model/failure.js';
import type { ImplementationInfo } from '../model/implementation.js';
import type { Language } from '../model/language.js';
import type { Breakdown, Outcome, ProgramError } from '../model/outcome.js';
import {
  comparableOutput,
  errorMatches,
  isIn,
  limitMatches,
  LOGS,
  placeMatches,
  PROMPTS,
  type Records,
} from './match.js';
import { withPatternsResolved } from './patterns.js';

/** How much more than the expected output a failure keeps. A flood of output must not fill the reports. */
const SURPLUS_KEPT = 64 * 1024;

export function judgeRun(
  test: TestCase,
  outcome: Outcome,
  info: ImplementationInfo,
  timeout: number,
): Failure[] {
  const ending = judgeEnding(test, outcome, info);
  // A program that was cut short did not get to print and log the rest, and that is no fault of its own.
  const wasCutShort = ending.length > 0 && outcome.ending.type !== 'ok';
  return [
    ...ending,
    ...judgeOutput(test, outcome.output, wasCutShort, timeout),
    ...judgeRecords(LOGS, test, outcome, wasCutShort),
    ...judgeRecords(PROMPTS, test, outcome, wasCutShort),
  ];
}

function judgeEnding(test: TestCase, { ending }: Outcome, info: ImplementationInfo): Failure[] {
  const expected = test.expectations.errors;
  switch (ending.type) {
    case 'ok':
      return expected.map(({ value, line }) => ({ type: 'missing-error', expected: value, line }));
    case 'error':
      return judgeErrors(test, ending.errors, info, (text, error) => errorMatches(text, error, info));
    case 'limit':
      if (!expected.some(({ value }) => value.startsWith('LimitError'))) return [located(ending, test.file)];
      return judgeErrors(test, [ending.error], info, (text, error) => limitMatches(text, error, info));
    case 'unread':
    case 'unsupported':
    case 'timeout':
    case 'crash':
      return [located(ending, test.file)];
  }
}

/** Every directive must be met by an error, and every error by a directive, unless it may follow from an expected one. */
function judgeErrors(
  { file, language, expectations }: TestCase,
  errors: ProgramError[],
  info: ImplementationInfo,
  textMatches: (expected: string, error: ProgramError) => boolean,
): Failure[] {
  const meets = (directive: Directive, error: ProgramError) =>
    textMatches(directive.value, error) && placeMatches(directive, error, file, info);
  const unexpected = errors.filter(
    (error) => !expectations.errors.some((directive) => meets(directive, error)),
  );

  const explained = new Set<ProgramError>();
  const unmet = expectations.errors
    .filter((directive) => !errors.some((error) => meets(directive, error)))
    .map(({ value: expected, line, errorLine }): Failure => {
      const candidates = [...unexpected.filter((error) => !explained.has(error)), ...errors];
      const misplaced = candidates.find((error) => textMatches(expected, error));
      const error = misplaced ?? candidates[0]!;
      explained.add(error);
      if (misplaced && errorLine !== line)
        return { type: 'misplaced-error', expected, error, line, errorLine };
      return { type: misplaced ? 'misplaced-error' : 'wrong-error', expected, error, line };
    });
  const surplus = unexpected
    .filter(
      (error) => !explained.has(error) && !mayFollow(error, errors.length > unexpected.length, language),
    )
    .map((error): Failure => ({ type: 'unexpected-error', error, line: lineIn(file, error) }));
  return [...unmet, ...surplus];
}

/** Whether an error needs no directive of its own, given whether another of the run has one. */
export function mayFollow({ phase }: ProgramError, isBesideExpected: boolean, language: Language): boolean {
  return isBesideExpected && phase === 'check' && language.errorsCascade === true;
}

function judgeOutput(written: TestCase, output: string, wasCutShort: boolean, timeout: number): Failure[] {
  if (written.expectations.output.length === 0 && !written.language.comparesAllOutput) return [];
  const test = withPatternsResolved(written, output, timeout);
  if ('type' in test) return [test];
  const directives = test.expectations.output;
  const { expected, actual } = comparableOutput(test, output);
  if (expected === actual || (wasCutShort && expected.startsWith(actual.slice(0, output.length)))) return [];

  const kept = actual.slice(0, expected.length + SURPLUS_KEPT);
  const line = firstUnmet(directives, actual)?.line;
  if (kept.length === actual.length) return [{ type: 'output', expected, actual, line }];
  const whole = kept.endsWith('\n') ? kept : `${kept}\n`;
  return [{ type: 'output', expected, actual: whole, omitted: actual.length - kept.length, line }];
}

/** Surplus output is laid at the door of the last directive. */
function firstUnmet(directives: Directive[], actual: string): Directive | undefined {
  let position = 0;
  for (const directive of directives) {
    if (!actual.startsWith(`${directive.value}\n`, position)) return directive;
    position += directive.value.length + 1;
  }
  return directives.at(-1);
}

function judgeRecords<Item>(
  { type, directivesOf, recordsOf, matches, show }: Records<Item>,
  { expectations }: TestCase,
  outcome: Outcome,
  wasCutShort: boolean,
): Failure[] {
  for (const [index, { value: expected, line }] of directivesOf(expectations).entries()) {
    const record = recordsOf(outcome)[index];
    if (record === undefined) return wasCutShort ? [] : [{ type, expected, line }];
    if (!matches(expected, record)) return [{ type, expected, actual: show(record), line }];
  }
  return [];
}

export function located(breakdown: Breakdown, file: string): Failure {
  const error = breakdown.type === 'crash' ? undefined : breakdown.error;
  return { ...breakdown, line: error && lineIn(file, error) };
}

/** The line of the test's own file that an error came from, or that called the module it came from. */
function lineIn(file: string, error: ProgramError): number | undefined {
  return isIn(file, error) ? error.line : error.calls?.findLast((call) => call.file === file)?.line;
}
