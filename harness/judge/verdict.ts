// From a test's failures to its result.

import type { Directive, TestCase } from '../model/case.js';
import { describeFailure, type Failure } from '../model/failure.js';
import { errorText, type ProgramError } from '../model/outcome.js';
import {
  isWell,
  knownImportsOf,
  type Judged,
  type Judgement,
  type Part,
  type Trial,
  type Verdict,
} from '../model/result.js';

/** Where a test fails in several ways, the first of these is its verdict. */
const GRAVITY: Verdict[] = ['invalid', 'crash', 'timeout', 'fail', 'unsupported', 'xpass'];

/** Ends the message of a test function that fails by its result. */
export const RETURNED_FALSE = ' returned False';

const LONGEST_TEXT = 10_000;
const LONGEST_SOURCE = 256 * 1024;
const MOST_CALLS = 2_000;

export function judgementOf({ expectations: { xfail } }: TestCase, failures: Failure[]): Judgement {
  if (failures.length === 0) {
    return xfail
      ? explain([{ type: 'unexpected-pass', why: xfail.value, line: xfail.line }])
      : { verdict: 'pass' };
  }
  return excused(explain(failures), xfail);
}

function excused<Judged extends Judgement>(judgement: Judged, xfail?: Directive): Judged {
  // A crash, a hang or a mistyped directive is not the failure that the test's author knew of.
  const isKnown = xfail && (judgement.verdict === 'fail' || judgement.verdict === 'unsupported');
  return isKnown ? { ...judgement, verdict: 'xfail', reason: xfail.value || judgement.reason } : judgement;
}

/** The `test-xfail` of a whole file covers each part that fails, and asks for at least one. */
export function underXfail(parts: Part[], xfail?: Directive, isPartial = false): Part[] {
  const passes = parts[0]!.verdict === 'pass' && parts.every(({ verdict }) => isWell(verdict));
  if (!xfail || !passes || isPartial) return parts.map((part) => excused(part, xfail));
  return parts.with(0, {
    ...parts[0]!,
    ...explain([{ type: 'unexpected-pass', why: xfail.value, line: xfail.line }]),
  });
}

function explain(found: Failure[]): Judgement {
  const gravity = (failure: Failure) => GRAVITY.indexOf(verdictOf(failure));
  const failures = found.map(clipped).sort((a, b) => gravity(a) - gravity(b));
  const first = failures[0]!;
  const sides = failures.map(sidesOf).find((both) => both !== undefined);
  const reason = (first.call ? `for ${first.call.split('\n').at(-1)}, ` : '') + describeFailure(first);
  return { verdict: verdictOf(first), reason, line: first.line, ...sides, failures };
}

function verdictOf({ type }: Failure): Verdict {
  if (type === 'unexpected-pass') return 'xpass';
  return type === 'invalid' || type === 'crash' || type === 'timeout' || type === 'unsupported'
    ? type
    : 'fail';
}

function sidesOf(failure: Failure): { expected: string; actual: string } | undefined {
  switch (failure.type) {
    case 'output':
    case 'log':
    case 'prompt':
    case 'wrong-type':
      return { expected: failure.expected, actual: failure.actual ?? '' };
    case 'wrong-error':
      return { expected: failure.expected, actual: errorText(failure.error) };
    case 'unexpected-error':
      return { expected: '', actual: errorText(failure.error) };
    case 'missing-error':
    case 'missing-diagnostic':
      return { expected: failure.expected, actual: '' };
    case 'unexpected-diagnostic':
      return { expected: '', actual: failure.diagnostic.message };
    default:
      return undefined;
  }
}

/** Results are kept until the run is over, so none may hold megabytes of a message or a stack. */
function clipped(failure: Failure): Failure {
  if ((failure.type === 'log' || failure.type === 'prompt') && failure.actual)
    return { ...failure, actual: clip(failure.actual, LONGEST_TEXT) };
  return 'error' in failure && failure.error ? { ...failure, error: clippedError(failure.error) } : failure;
}

function clippedError(error: ProgramError): ProgramError {
  const withoutLongLine = <Place extends { sourceLine?: string }>(place: Place): Place =>
    (place.sourceLine?.length ?? 0) > LONGEST_TEXT ? { ...place, sourceLine: '' } : place;
  const calls = error.calls?.toSpliced(MOST_CALLS / 2, error.calls.length - MOST_CALLS).map(withoutLongLine);
  const prompt = error.prompt && clip(error.prompt, LONGEST_TEXT);
  return {
    ...withoutLongLine(error),
    ...(prompt && { prompt }),
    message: clip(error.message, LONGEST_TEXT),
    calls,
  };
}

function clip(text: string, most: number): string {
  if (text.length <= most) return text;
  // A slice would keep the whole text alive.
  return `${structuredClone(text.slice(0, most))}… (${text.length - most} more characters)`;
}

/** What is kept of a trial. */
export function judgedOf(trial: Trial): Judged {
  const { test, result } = trial;
  const warnings = trial.warnings?.map((warning) => ({ file: test.file, ...warning }));
  const imports = knownImportsOf(trial);
  const source = clip(test.text, LONGEST_SOURCE);
  return { result, source, ...(imports.length > 0 && { imports }), ...(warnings && { warnings }) };
}
