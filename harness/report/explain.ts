// Why a test failed, or how implementations differ: the lines that every report shows.

import type { Disagreement } from '../model/document.js';
import { describeFailure, type Failure } from '../model/failure.js';
import type { ProgramError } from '../model/outcome.js';
import type { Part, Result } from '../model/result.js';
import { withCode, type Warning } from '../model/warning.js';
import { traceOf } from './fault.js';
import { diffLines, linesOf } from './text/diff.js';
import { excerpt } from './text/excerpt.js';
import { paint } from './text/paint.js';
import { type Line, styled } from './text/styled.js';
import { counted, placeOf, visible, visibleLines } from './text/visible.js';

const MOST_FAILURES = 10;

export function renderDiff(before: string, after: string, color: boolean): string {
  const split = (text: string) => linesOf(text.replace(/\r\n?/g, '\n'));
  return paint(diffLines(split(before), split(after), ['before', 'after']), color);
}

interface Explanation {
  /** In the test's file. */
  line?: number;
  lines: Line[];
}

/** One for each of the first few failures. With the program's `source`, an unmet directive is quoted. */
export function explanationsOf(result: Part, source?: string): Explanation[] {
  const { file, failures = [] } = result;
  if (failures.length === 0) return [{ line: result.line, lines: explainWithoutFailures(result) }];
  const explanations = failures.slice(0, MOST_FAILURES).map((failure) => ({
    line: failure.line,
    lines: [...quote(describeFailure(failure)), ...evidenceOf(failure, { file, source })],
  }));
  const { call, seed } = failures[0]!;
  if (call) {
    const drawn = seed === undefined ? '' : ` with --seed ${seed}`;
    explanations[0]!.lines.push(
      [styled('strong', `the smallest call that fails${drawn}, to paste as a test:`)],
      ...call.split('\n').map((line): Line => [`  ${visible(line)}`]),
    );
  }
  const hidden = failures.length - MOST_FAILURES;
  if (hidden > 0) explanations.at(-1)!.lines.push([styled('faint', `… ${counted(hidden, 'more failure')}`)]);
  explanations.at(-1)!.lines.push(...cluesOf(result));
  return explanations;
}

function cluesOf({ clues }: { clues?: Warning[] }): Line[] {
  if (!clues) return [];
  return [
    [styled('warning', 'this may explain it:')],
    ...clues.map((clue) => [`  ${visible(withCode(clue))}`]),
  ];
}

/** All of them in a row, for under a heading that gives the place of the first, or a test function's name. */
export function explainResult(result: Part, source?: string): Line[] {
  return explanationsOf(result, source).flatMap(({ line, lines }, index) => {
    if (index === 0 && (!result.name || 'error' in (result.failures?.[0] ?? {}) || !line)) return lines;
    const [first = [], ...rest] = lines;
    return [[styled('strong', `${placeOf({ file: result.file, line })}: `), ...first], ...rest];
  });
}

export function explainDisagreement({ reason, sides: [first, ...others], clues }: Disagreement): Line[] {
  const diffs = others
    .filter(({ behaviour }) => behaviour !== first!.behaviour)
    .flatMap(({ impl, behaviour }) =>
      diffLines(linesOf(first!.behaviour), linesOf(behaviour), [first!.impl, impl]),
    );
  return [...quote(reason), ...diffs, ...cluesOf({ clues })];
}

/** A message of any length. Its later lines get a margin, so that they cannot pass for lines of the report. */
export function quote(message: string): Line[] {
  const [first = '', ...rest] = visibleLines(message);
  return [[first], ...rest.map(inMargin)];
}

function inMargin(text: string): Line {
  return [styled('faint', '| '), text];
}

/** For a skipped test, and for a result file that gives only the keys of the result itself. */
function explainWithoutFailures({ verdict, reason = verdict, expected, actual }: Result): Line[] {
  if (expected === undefined || actual === undefined) return quote(reason);
  return [...quote(reason), ...diffLines(linesOf(expected), linesOf(actual))];
}

interface TestFile {
  file: string;
  source: string | undefined;
}

function evidenceOf(failure: Failure, test: TestFile): Line[] {
  switch (failure.type) {
    case 'output': {
      const diff = diffLines(linesOf(failure.expected), linesOf(failure.actual));
      if (!failure.omitted) return diff;
      return [
        ...diff,
        [styled('faint', `… the output goes on for ${counted(failure.omitted, 'character')}`)],
      ];
    }
    case 'unexpected-error':
    case 'wrong-error':
    case 'misplaced-error':
    case 'limit':
    case 'unread':
    case 'unsupported':
    case 'timeout':
      return failure.error ? traceOf(located(failure.error, test)) : [];
    case 'unexpected-diagnostic': {
      const { related } = failure.diagnostic;
      const cause = related ? excerpt(related, 'hint', related.message) : [];
      return [...excerpt(located(failure.diagnostic, test), 'bad'), ...cause];
    }
    case 'missing-error':
    case 'missing-diagnostic':
    case 'log':
    case 'prompt':
    case 'wrong-type':
    case 'invalid':
      // The heading has named the place already.
      return excerpt(located({ line: failure.line }, test), 'bad').slice(1);
    case 'crash':
      return failure.detail ? visibleLines(failure.detail).map(inMargin) : [];
    case 'unexpected-pass':
    case 'unexcused':
      return [];
  }
}

/** Fills in what the test's own file can tell about a place in it. */
function located<Place extends Partial<ProgramError>>(place: Place, { file, source }: TestFile) {
  if (place.line === undefined || (place.file ?? file) !== file) return place;
  const sourceLine = place.sourceLine ?? source?.split(/\r\n?|\n/, place.line)[place.line - 1];
  return { ...place, file, sourceLine };
}
