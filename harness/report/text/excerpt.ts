// A line of source under its number, with carets below the part that is meant.

import type { Location } from '../../model/outcome.js';
import { type Line, type Piece, type Style, styled } from './styled.js';
import { keepEnd, keepStart, placeOf, visible, visibleCode } from './visible.js';

const LINE_WIDTH = 120;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}]/u;

/** The margin of a listing: a line's number, or blanks of that width. */
export function gutter(digits: number, line?: number): Piece {
  return styled('faint', `${String(line ?? '').padStart(digits)} | `);
}

/** As much as is known of a place: another implementation may give a line and nothing else. */
export function excerpt(location: Partial<Location>, style: Style, label = ''): Line[] {
  const { file, line, column, sourceLine, width = 1 } = location;
  if (file === undefined || line === undefined) return [];
  const digits = String(line).length;
  const place = [styled('faint', `${' '.repeat(digits)}--> `), placeOf({ file, line, column })];
  if (!sourceLine) return [place];
  if (column === undefined)
    return [place, [gutter(digits, line), visibleCode(keepStart(sourceLine, LINE_WIDTH))]];

  const start = advance(sourceLine, 0, column - 1);
  const end = advance(sourceLine, start, width);
  const room = sourceLine.length <= LINE_WIDTH ? LINE_WIDTH : LINE_WIDTH / 3;
  const before = visibleCode(keepEnd(sourceLine.slice(0, start), room));
  const marked = visibleCode(keepStart(sourceLine.slice(start, end), room));
  const after = visibleCode(keepStart(sourceLine.slice(end), room));
  const carets = '^'.repeat(Math.max(1, columnsOf(marked)));
  return [
    place,
    [gutter(digits, line), before + marked + after],
    [
      gutter(digits),
      ' '.repeat(columnsOf(before)),
      styled(style, label ? `${carets} ${visible(label)}` : carets),
    ],
  ];
}

/** The offset that lies this many code points on, or the end of the text. */
export function advance(text: string, offset: number, codePoints: number): number {
  for (let left = codePoints; left > 0 && offset < text.length; left--) {
    offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  }
  return offset;
}

/** The cells that a terminal gives to the text. */
export function columnsOf(text: string): number {
  let columns = 0;
  for (const character of text) {
    if (character < '\u0300') columns += 1;
    else if (!/\p{Mn}/u.test(character)) columns += WIDE.test(character) ? 2 : 1;
  }
  return columns;
}
