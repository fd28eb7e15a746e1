// What the checker and a test's run have found, in the protocol's terms.

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticSeverity, TextEdit, type Diagnostic, type Range } from 'vscode-languageserver';
import { REFERENCE } from '../implementations/reference/reference.js';
import { pairDiagnostics } from '../judge/check.js';
import { isIn } from '../judge/match.js';
import type { TestCase } from '../model/case.js';
import { describeFailure, type Failure } from '../model/failure.js';
import type { CheckOutcome, Diagnostic as Found, Location } from '../model/outcome.js';
import { isWell, type Result, type Trial } from '../model/result.js';
import { explanationsOf } from '../report/explain.js';
import { plainText } from '../report/text/styled.js';
import { commentsOf, guessIn, mending } from './directives.js';
import { rangeOf, wholeLine } from './positions.js';

/** A file at one moment. */
export interface Snapshot {
  uri: string;
  version: number;
  test: TestCase;
  lines: string[];
}

export type Finding = Diagnostic & { message: string; fix?: TextEdit };

export function finding(range: Range, code: string, message: string, isError = true): Finding {
  const severity = isError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  return { range, code, message, severity, source: 'dana-test' };
}

export function locate({ uri, test, lines }: Snapshot, place: Location): { uri: string; range: Range } {
  if (isIn(test.file, place)) return { uri, range: rangeOf(place, lines[place.line - 1]) };
  return { uri: pathToFileURL(resolve(place.file)).href, range: rangeOf(place) };
}

export function directiveFindings({ test, lines }: Snapshot): Finding[] {
  if (test.problems.length === 0) return [];
  const comments = commentsOf(test, lines);
  return test.problems.map(({ message, line = 1 }) => {
    const comment = comments.get(line - 1);
    const range = comment?.rangeOf(0, comment.text.length) ?? wholeLine(lines, line);
    return { ...finding(range, 'invalid-directive', message), fix: comment && mending(comment, message) };
  });
}

export function checkFindings(snapshot: Snapshot, outcome: CheckOutcome): Finding[] {
  const { test, lines } = snapshot;
  if (outcome.type !== 'checked')
    return [finding(wholeLine(lines), outcome.type, `not checked: ${describeFailure(outcome)}`)];
  const expected = pairDiagnostics(test, outcome.diagnostics, REFERENCE);
  // The reference fills in every field.
  const errors = outcome.diagnostics.filter((diagnostic) => !expected.has(diagnostic)) as Found[];
  return [
    ...errors.map((error) => checkFinding(snapshot, error, error.code !== 'unsupported')),
    ...(outcome.warnings ?? []).map((warning) => checkFinding(snapshot, warning, false)),
  ];
}

function checkFinding(snapshot: Snapshot, found: Found, isError: boolean): Finding {
  const { code, message } = found;
  const isHere = isIn(snapshot.test.file, found);
  const range = isHere ? locate(snapshot, found).range : wholeLine(snapshot.lines);
  const related = isHere ? found.related : found;
  const written = snapshot.lines[range.start.line]?.slice(range.start.character, range.end.character);
  const guess = message.includes(`'${written}'`) ? guessIn(message) : undefined;
  return {
    ...finding(range, code, message, isError),
    relatedInformation: related && [{ location: locate(snapshot, related), message: related.message }],
    fix: guess === undefined ? undefined : TextEdit.replace(range, guess),
  };
}

export function testFindings(snapshot: Snapshot, { result, warnings = [] }: Trial): Finding[] {
  // The checker's own have no cure of their own, and are shown already.
  const doubts = warnings.flatMap(({ code, line, message, cure }) =>
    cure ? finding(wholeLine(snapshot.lines, line), code, `${message}; ${cure}`, false) : [],
  );
  return [...failureFindings(snapshot, result), ...doubts];
}

/** Each has its test's verdict as its code. */
function failureFindings(snapshot: Snapshot, result: Result): Finding[] {
  const { verdict, failures = [] } = result;
  if (isWell(verdict)) return [];
  return failures.map((failure) => {
    const error = 'error' in failure ? failure.error : undefined;
    const message =
      failure.type === 'output' || (failure.call ?? error?.assertion ?? error?.prompt)
        ? plainText(explanationsOf({ ...result, failures: [failure] })[0]!.lines)
        : describeFailure(failure);
    const origin = originOf(failure, result.file);
    return {
      ...finding(wholeLine(snapshot.lines, failure.line), verdict, message, verdict !== 'unsupported'),
      relatedInformation: origin && [{ location: locate(snapshot, origin), message: 'it comes from here' }],
    };
  });
}

/** Where an error was raised, if that is not the line on which its failure is shown. */
function originOf(failure: Failure, file: string): Location | undefined {
  const error = 'error' in failure ? failure.error : undefined;
  if (error?.line === undefined || (isIn(file, error) && error.line === failure.line)) return undefined;
  return error.file === undefined ? undefined : (error as Location);
}
