// We count lines and code points from 1. The protocol counts lines and UTF-16 units from 0.

import { diffArrays } from 'diff';
import { Position, Range, TextEdit } from 'vscode-languageserver';
import type { Location } from '../model/outcome.js';
import { commonEnds } from '../report/text/diff.js';

/** Texts that differ in more lines than this are not compared further. */
const MOST_CHANGED_LINES = 200;

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

export function positionOf(text: string, line: number, column: number): Position {
  // The languages pass over a byte-order mark, and an editor that sends one counts it.
  let character = line === 1 && text.startsWith('\uFEFF') ? 1 : 0;
  for (let passed = 1; passed < column && character < text.length; passed++)
    character += text.codePointAt(character)! > 0xffff ? 2 : 1;
  return { line: line - 1, character };
}

export function rangeOf({ line, column, width, sourceLine }: Location, text = sourceLine): Range {
  return { start: positionOf(text, line, column), end: positionOf(text, line, column + width) };
}

/** Without its indentation. */
export function wholeLine(lines: readonly string[], line = 1): Range {
  const text = lines[line - 1] ?? '';
  return Range.create(line - 1, text.length - text.trimStart().length, line - 1, text.length);
}

/** Into the text as the languages hold it, with one kind of line break and no byte-order mark. */
export function offsetOf(lines: readonly string[], { line, character }: Position): number {
  const start = lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, 0);
  return start + Math.min(character, lines[line]?.length ?? 0) - (lines[0]!.startsWith('\uFEFF') ? 1 : 0);
}

/** Where a position of one text is in another: nowhere, if its line has changed at or before it. */
export function carrier(
  from: readonly string[],
  to: readonly string[],
): (at: Position) => Position | undefined {
  const { head, tail } = commonEnds(from, to);
  const middle = (lines: readonly string[]) => lines.slice(head, lines.length - tail);
  const parts = diffArrays(middle(from), middle(to), { maxEditLength: MOST_CHANGED_LINES }) ?? [];
  // For each line of the middle, the lines that it may have become.
  const heirs: number[][] = [];
  let next = head;
  for (const [index, { added, removed, count }] of parts.entries()) {
    const following = parts[index + 1];
    const replacing = Array.from(
      { length: removed && following?.added ? following.count : 0 },
      (_, i) => next + i,
    );
    for (let i = 0; i < count && !added; i++) heirs.push(removed ? replacing : [next + i]);
    if (!removed) next += count;
  }
  return ({ line, character }) => {
    if (line < head) return { line, character };
    if (line >= from.length - tail) return { line: line + to.length - from.length, character };
    const start = (text = '') => text.slice(0, character + 1);
    const heir = heirs[line - head]?.find((candidate) => start(to[candidate]) === start(from[line]));
    return heir === undefined ? undefined : { line: heir, character };
  };
}

/** One edit of whole lines, so that the editor keeps its cursor and marks elsewhere. */
export function editBetween(before: string, after: string): TextEdit {
  const withBreaks = (text: string) => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
  const [from, to] = [withBreaks(before), withBreaks(after)];
  const { head, tail } = commonEnds(from, to);
  const replaced = linesOf(from.slice(head, from.length - tail).join(''));
  const end = Position.create(head + replaced.length - 1, replaced.at(-1)!.length);
  return TextEdit.replace(
    { start: Position.create(head, 0), end },
    to.slice(head, to.length - tail).join(''),
  );
}
