// Every way in which a test can fail, with the data that explains it.

import { TO_BE_RECORDED } from './case.js';
import { errorText, type Breakdown, type ProgramError, type ReportedDiagnostic } from './outcome.js';

type Cause =
  /** Each line of both texts ends in a line break. `omitted` counts characters cut from the end of `actual`. */
  | { type: 'output'; expected: string; actual: string; omitted?: number }
  | { type: 'unexpected-error'; error: ProgramError }
  | { type: 'missing-error'; expected: string }
  | { type: 'wrong-error'; expected: string; error: ProgramError }
  /** The right error, but not from the directive's line. */
  | { type: 'misplaced-error'; expected: string; error: ProgramError; errorLine?: number }
  /** With no `actual`, there was no further one. */
  | { type: 'log' | 'prompt'; expected: string; actual?: string }
  | { type: 'missing-diagnostic'; expected: string }
  | { type: 'unexpected-diagnostic'; diagnostic: ReportedDiagnostic }
  /** With no `actual`, nothing on that line has an inferred type. */
  | { type: 'wrong-type'; expected: string; actual?: string }
  /** `why` is the reason that was given for expecting a failure. */
  | { type: 'unexpected-pass'; why: string }
  /** The baseline lists the test, but for the verdict `known`. */
  | { type: 'unexcused'; known: string }
  | { type: 'invalid'; message: string }
  | Breakdown;

export type Failure = Cause & {
  /** The line of the test's file to point at: the directive that was not met, else the fault's place. */
  line?: number;
  /** The smallest call of a property that fails, as code. */
  call?: string;
  /** The `--seed` under which that call was found. */
  seed?: number;
};

/** Whether something that was expected did not come at all. */
export function isAbsence(failure: Failure): boolean {
  if (failure.type === 'output')
    return failure.actual.split('\n').length < failure.expected.split('\n').length;
  return (
    failure.type === 'missing-error' ||
    ((failure.type === 'log' || failure.type === 'prompt') && !failure.actual)
  );
}

/** A sentence for a result's `reason`. It quotes the program's text as it is, line breaks included. */
export function describeFailure(failure: Failure): string {
  switch (failure.type) {
    case 'output':
      return 'the output differs from what is expected';
    case 'unexpected-error':
      return `unexpected error: ${errorText(failure.error)}`;
    case 'missing-error':
      return `expected an error with '${failure.expected}', but there was none`;
    case 'wrong-error':
      if (failure.expected === TO_BE_RECORDED) return `--bless has yet to record ${errorText(failure.error)}`;
      return `expected an error with '${failure.expected}', but got ${errorText(failure.error)}`;
    case 'misplaced-error':
      return `expected the error on line ${failure.errorLine ?? failure.line}, but it came from ${placeOf(failure.error)}`;
    case 'log':
      return `expected a log record with '${failure.expected}', but got ${quoted(failure.actual)}`;
    case 'prompt':
      return `expected a prompt with '${failure.expected}', but got ${quoted(failure.actual)}`;
    case 'missing-diagnostic':
      return `expected a type error with '${failure.expected}', but the checker did not report it`;
    case 'unexpected-diagnostic':
      return `unexpected type error: ${failure.diagnostic.message}`;
    case 'wrong-type':
      return `expected the inferred type '${failure.expected}', but got ${quoted(failure.actual)}`;
    case 'unexpected-pass':
      return `passed, but is marked as a known failure${failure.why && `: ${failure.why}`}`;
    case 'unexcused':
      return `the baseline lists this test with the verdict '${failure.known}', which does not cover that`;
    case 'limit':
      return errorText(failure.error);
    case 'unread':
      return `an error was raised, and the implementation dropped it: ${errorText(failure.error)}`;
    case 'unsupported':
      return `unsupported: ${failure.feature}${failure.advice ? `; ${failure.advice}` : ''}`;
    case 'timeout':
      return `timed out after ${failure.seconds} s`;
    case 'invalid':
    case 'crash':
      return failure.message;
  }
}

function quoted(text: string | undefined): string {
  return text === undefined ? 'none' : `'${text}'`;
}

function placeOf({ file, line }: ProgramError): string {
  if (line === undefined) return 'no known line';
  return file === undefined ? `line ${line}` : `${file}:${line}`;
}
