// A line diff for people: its cost is linear and its size is bounded, however large the two texts are.

import { diffArrays } from 'diff/lib/diff/array.js';
import { type Line, styled } from './styled.js';
import { characterBoundary, codePointName, counted, keepEnd, keepStart, visible } from './visible.js';

const CONTEXT = 3;
const MOST_LINES_A_SIDE = 20;
const MOST_ROWS = 80;
/** The search for a shortest diff takes time in the square of the edits, so it gives up beyond these. */
const MOST_EDITS = 400;
const LINE_WIDTH = 180;

type Side = 'expected' | 'actual';

/** The lines `[start, end)` of one side. */
interface Range {
  start: number;
  end: number;
}

type Change = Record<Side, Range>;

/** The rows that turn `expected` into `actual`, numbered by line, under a legend of the two names. */
export function diffLines(
  expected: readonly string[],
  actual: readonly string[],
  names: [string, string] = ['expected', 'actual'],
): Line[] {
  const { changes, complete } = findChanges(expected, actual);
  const table = new DiffTable({ expected, actual }, complete);
  table.rows.push([
    styled('expected', `- ${visible(names[0])}`),
    '  ',
    styled('actual', `+ ${visible(names[1])}`),
  ]);
  let shown = 0;
  let position = 0;
  for (const change of changes) {
    if (table.rows.length >= MOST_ROWS) break;
    table.addUnchanged(position, change.actual.start, shown > 0 ? CONTEXT : 0, CONTEXT);
    table.addChange(change);
    position = change.actual.end;
    shown++;
  }
  if (complete && shown === changes.length) table.addUnchanged(position, actual.length, CONTEXT, 0);
  else
    table.addNote(
      `more differences follow (${counted(expected.length, 'line')} against ${counted(actual.length, 'line')})`,
    );
  return table.rows;
}

/** The lines of a text, whose last line break is optional. */
export function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

function findChanges(expected: readonly string[], actual: readonly string[]) {
  const { head, tail } = commonEnds(expected, actual);
  const left = expected.slice(head, expected.length - tail);
  const right = actual.slice(head, actual.length - tail);
  const whole = {
    expected: { start: head, end: head + left.length },
    actual: { start: head, end: head + right.length },
  };
  if (left.length === 0 && right.length === 0) return { changes: [], complete: true };
  if (left.length === 0 || right.length === 0) return { changes: [whole], complete: true };

  const shortest = diffArrays(left, right, { maxEditLength: MOST_EDITS });
  // Only the first rows are shown, so the start of each side is all that needs to be lined up.
  const parts = shortest ?? diffArrays(left.slice(0, MOST_EDITS / 2), right.slice(0, MOST_EDITS / 2));
  const changes: Change[] = [];
  const next = { expected: head, actual: head };
  let open: Change | undefined;
  for (const { added, removed, count } of parts) {
    if (!added && !removed) open = undefined;
    else if (!open) changes.push((open = { expected: emptyAt(next.expected), actual: emptyAt(next.actual) }));
    if (!added) next.expected += count;
    if (!removed) next.actual += count;
    if (open) [open.expected.end, open.actual.end] = [next.expected, next.actual];
  }
  return { changes, complete: shortest !== undefined };
}

function emptyAt(start: number): Range {
  return { start, end: start };
}

/** How many items two lists, or two strings, share at their start and at their end. */
export function commonEnds(a: ArrayLike<string>, b: ArrayLike<string>): { head: number; tail: number } {
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  while (head < shorter && a[head] === b[head]) head++;
  let tail = 0;
  while (head + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return { head, tail };
}

class DiffTable {
  readonly rows: Line[] = [];
  private readonly digits: number;

  /** `isCounted` is false where the changes come from the start of each side alone. */
  constructor(
    private readonly sides: Record<Side, readonly string[]>,
    private readonly isCounted: boolean,
  ) {
    this.digits = String(Math.max(sides.expected.length, sides.actual.length)).length;
  }

  addNote(text: string): void {
    this.rows.push([styled('faint', `  ${' '.repeat(this.digits)} … ${text}`)]);
  }

  /** Shows the first and last few of the unchanged lines `[start, end)`. */
  addUnchanged(start: number, end: number, first: number, last: number): void {
    const hidden = end - start - first - last;
    for (let index = start; index < end; index++) {
      if (hidden > 1 && index === start + first) {
        this.addNote(counted(hidden, 'equal line'));
        index += hidden - 1;
      } else {
        const text = visible(keepStart(this.sides.actual[index]!, LINE_WIDTH));
        this.rows.push([styled('faint', this.gutter(' ', index)), text]);
      }
    }
  }

  addChange(change: Change): void {
    this.addSide(change, 'expected', 'actual');
    this.addSide(change, 'actual', 'expected');
  }

  private addSide(change: Change, side: Side, other: Side): void {
    const { start, end } = change[side];
    const shown = Math.min(end - start, MOST_LINES_A_SIDE);
    for (let offset = 0; offset < shown; offset++) {
      const text = this.sides[side][start + offset]!;
      const facing = change[other].start + offset;
      const partner = facing < change[other].end ? this.sides[other][facing] : undefined;
      const gutter = this.gutter(side === 'expected' ? '-' : '+', start + offset);
      this.rows.push([styled(side, gutter), ...changedLine(text, partner, side)]);
    }
    if (start + shown < end)
      this.addNote(this.isCounted ? counted(end - start - shown, 'more line') : 'more lines');
  }

  private gutter(sign: string, index: number): string {
    return `${sign} ${String(index + 1).padStart(this.digits)} | `;
  }
}

/** A line with the part that differs from its partner marked, and kept in view however long the line is. */
function changedLine(text: string, partner: string | undefined, side: Side): Line {
  if (text === '') return [styled('faint', '(empty line)')];
  const [before, part, after] = partner === undefined ? ['', text, ''] : splitAtDifference(text, partner);
  const room = text.length <= LINE_WIDTH ? LINE_WIDTH : LINE_WIDTH / 3;
  const pieces = [keepEnd(before, room), keepStart(part, room), keepStart(after, room)];
  const [shownBefore, shownPart, shownAfter] = dotBlanks(pieces).map(visible);
  const isWholeLine = part === text;
  const line = [
    styled(side, shownBefore!),
    styled(isWholeLine ? side : `${side}-part`, shownPart!),
    styled(side, shownAfter!),
  ];
  if (partner !== undefined && looksAlike(part, splitAtDifference(partner, text)[1])) {
    line.push(styled('faint', `  (${Array.from(part.slice(0, 8), codePointName).join(' ')})`));
  }
  return line;
}

function splitAtDifference(text: string, partner: string): [string, string, string] {
  const { head, tail } = commonEnds(text, partner);
  const start = characterBoundary(text, head);
  const splitsPair = characterBoundary(text, text.length - tail) < text.length - tail;
  const end = text.length - tail + (splitsPair ? 1 : 0);
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

/** Blanks become dots where they would go unseen: at the end of the line, or as the whole difference. */
function dotBlanks(pieces: string[]): string[] {
  return pieces.map((piece, index) => {
    const endsLine = pieces.slice(index + 1).every((later) => later.trim() === '');
    const isDifference = index === 1 && piece.trim() === '';
    return endsLine || isDifference ? piece.replace(/ +$/, (blanks) => '·'.repeat(blanks.length)) : piece;
  });
}

/** A mark with no width, two spellings of one accent, or a Greek or Cyrillic letter in the place of a Latin one. */
function looksAlike(a: string, b: string): boolean {
  if (/^\p{Mn}+$/u.test(a)) return true;
  if (a === '' || b === '' || a === b || a.length + b.length > LINE_WIDTH) return false;
  if (a.normalize('NFKC') === b.normalize('NFKC')) return true;
  return /^(?:[a-z][\u0370-\u04ff]|[\u0370-\u04ff][a-z])$/i.test(a + b);
}
