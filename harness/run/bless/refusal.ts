// What must not become an expectation, because the test would then pass while it shows nothing.

import type { Expectations } from '../../model/case.js';
import { describeFailure, type Failure } from '../../model/failure.js';
import { errorText, type ProgramError } from '../../model/outcome.js';

/** Its message completes "not blessed: ". */
export class Refusal extends Error {}

/** Refuses whatever is no answer about the program. */
export function refuseBreakdown(failure: Failure): void {
  const breakdowns: Failure['type'][] = ['invalid', 'crash', 'timeout', 'unsupported', 'limit'];
  if (breakdowns.includes(failure.type)) throw new Refusal(describeFailure(failure));
}

/** Refuses an error that is far more likely a slip or a bug than the new right answer. */
export function refuseAccident(failure: Failure, written: Expectations): void {
  const refuse = (why: string, directive: string) => {
    throw new Refusal(`${why}; if that is right, write the '${directive}' yourself`);
  };
  if (failure.type === 'unexpected-diagnostic' && failure.diagnostic.code === 'syntax-error') {
    refuse(`the program has a syntax error (${failure.diagnostic.message})`, 'expect-type-error');
  }
  if (failure.type !== 'unexpected-error' && failure.type !== 'wrong-error') return;
  const { error } = failure;
  if (written.errors.some(({ value }) => namesKindOf(value, error))) return;

  if (error.kind === 'AssertionError') refuse(`an assertion fails (${errorText(error)})`, 'expect-error');
  const isSyntax = error.phase === 'syntax';
  const losesExpectations = error.phase === 'check' && written.output.length + written.logs.length > 0;
  if (isSyntax || losesExpectations)
    refuse(`the program does not start (${errorText(error)})`, 'expect-error');
}

function namesKindOf(expected: string, { kind }: ProgramError): boolean {
  return kind !== undefined && expected.startsWith(kind);
}
