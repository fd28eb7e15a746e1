// A program's fault: its message, its source line, and the calls that led to it.

import { type Call, errorText, type ProgramError } from '../model/outcome.js';
import { diffLines, linesOf } from './text/diff.js';
import { excerpt } from './text/excerpt.js';
import { paint } from './text/paint.js';
import { indented, type Line, styled } from './text/styled.js';
import { counted, keepStart, placeOf, visible, visibleCode, visibleLines } from './text/visible.js';

const LONGEST_CYCLE = 8;
const FEWEST_REPEATS = 3;
const MOST_ENTRIES = 16;
const VALUE_ROOM = { most: 20, expression: 100, value: 500 };
/** The error is all that `dana-test run` has to show, so only a flood is cut. */
const MESSAGE_ROOM = { most: 200, longest: 10_000 };

export function renderError(error: ProgramError, color: boolean): string {
  const message = visibleLines(errorText(error), MESSAGE_ROOM).map((line) => [styled('bad', line)]);
  return paint([...message, ...traceOf(error)], color);
}

/** Where the error arose, what an `assert` saw there, then the calls that led there, from the innermost out. */
export function traceOf(error: ProgramError): Line[] {
  const prompt =
    error.prompt === undefined
      ? []
      : visibleLines(error.prompt).map((line, index) => [
          styled('faint', index === 0 ? 'prompt: ' : '      | '),
          line,
        ]);
  return [
    ...prompt,
    ...excerpt(error, 'bad'),
    ...indented(describeAssertion(error)),
    ...describeCalls(error.calls?.toReversed() ?? []),
  ];
}

/** A word goes before each expression, so that one like `"KeyError: " + name` cannot pass for an error. */
function describeAssertion({ assertion }: ProgramError): Line[] {
  if (!assertion) return [];
  const spell = (expression: string) => keepStart(expression, VALUE_ROOM.expression);
  const values = assertion.values
    .slice(0, VALUE_ROOM.most)
    .map(({ expression, value }, index): Line => [
      styled('faint', index === 0 ? 'where ' : '  and '),
      visibleCode(spell(expression)),
      styled('faint', ' → '),
      styled('strong', visible(keepStart(value, VALUE_ROOM.value))),
    ]);
  if (!assertion.diff) return values;
  const [left, right] = assertion.diff;
  const names: [string, string] = [`left, ${spell(left.expression)}`, `right, ${spell(right.expression)}`];
  return [...values, ...diffLines(linesOf(left.value), linesOf(right.value), names)];
}

/** Calls that are listed once, though they may stand on the stack several times in a row. */
interface Entry {
  calls: Call[];
  repeats: number;
}

function describeCalls(innermostFirst: Call[]): Line[] {
  const entries = foldRecursion(innermostFirst);
  if (entries.length <= MOST_ENTRIES + 1) return entries.flatMap(describeEntry);
  const half = MOST_ENTRIES / 2;
  const hidden = entries
    .slice(half, -half)
    .reduce((sum, entry) => sum + entry.calls.length * entry.repeats, 0);
  return [
    ...entries.slice(0, half).flatMap(describeEntry),
    [styled('faint', `  … ${counted(hidden, 'more call')}`)],
    ...entries.slice(-half).flatMap(describeEntry),
  ];
}

function describeEntry({ calls, repeats }: Entry): Line[] {
  const lines = calls.map((call): Line => {
    const code = visibleCode(keepStart(call.sourceLine.trim(), 60));
    return [`  in ${visible(call.callee)}, called at ${placeOf(call)}`, styled('faint', `: ${code}`)];
  });
  if (repeats === 1) return lines;
  const subject = calls.length === 1 ? 'the call above repeats' : `the ${calls.length} calls above repeat`;
  return [...lines, [styled('faint', `  … ${subject} ${counted(repeats - 1, 'more time')}`)]];
}

function foldRecursion(calls: Call[]): Entry[] {
  const entries: Entry[] = [];
  for (let start = 0; start < calls.length;) {
    const entry = longestCycle(calls, start);
    entries.push(entry);
    start += entry.calls.length * entry.repeats;
  }
  return entries;
}

/** The cycle at `start` that covers the most calls, or else that one call. */
function longestCycle(calls: Call[], start: number): Entry {
  let best = { length: 1, repeats: 1 };
  for (let length = 1; length <= LONGEST_CYCLE; length++) {
    let end = start + length;
    while (end < calls.length && isSameCall(calls[end]!, calls[end - length]!)) end++;
    const repeats = Math.floor((end - start) / length);
    if (repeats >= FEWEST_REPEATS && length * repeats > best.length * best.repeats)
      best = { length, repeats };
  }
  return { calls: calls.slice(start, start + best.length), repeats: best.repeats };
}

function isSameCall(a: Call, b: Call): boolean {
  return a.line === b.line && a.column === b.column && a.file === b.file && a.callee === b.callee;
}
