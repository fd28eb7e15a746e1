// What must not become an expectation, because the test would then pass while it shows nothing.

import type { Directive, Expectations } from '../model/case.js';
import { describeFailure, type Failure } from '../model/failure.js';
import { errorText, type ProgramError } from '../model/outcome.js';

/** Its message completes "not blessed: ". */
export class Refusal extends Error {}

const DOES_NOT_START = 'the program does not start';

const ACCIDENTS = new Map([
  ['SyntaxError', DOES_NOT_START],
  ['AssertionError', 'an assertion fails'],
  ['ImportError', 'an import fails'],
  ['ModuleNotFoundError', 'an import fails'],
]);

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
  if (written.errors.some((directive) => foresees(directive, error))) return;

  const losesExpectations = error.phase === 'check' && written.output.length + written.logs.length > 0;
  const doesNotStart = error.phase === 'syntax' || losesExpectations;
  const accident = doesNotStart ? DOES_NOT_START : ACCIDENTS.get(error.kind ?? '');
  if (accident) refuse(`${accident} (${errorText(error).replace(/: $/, '')})`, 'expect-error');
}

/** Whether only the wording is stale: the directive names this kind of error or, naming none, this line. */
function foresees({ value, codeLine }: Directive, { kind, line }: ProgramError): boolean {
  const [named] = /^\w*(?:Error|Exception)\b/.exec(value) ?? [];
  return named ? named === kind : line !== undefined && line === codeLine;
}
