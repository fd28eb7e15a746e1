import picocolors from 'picocolors';
import { defused, type Line, type Piece, plainText, type Style } from './styled.js';

// The caller decides on colour: picocolors' own guess would colour a pipe whenever `CI` is set.
const { bold, cyan, dim, green, inverse, red, yellow } = picocolors.createColors(true);

const PAINTS: Record<Style, (text: string) => string> = {
  strong: bold,
  faint: dim,
  bad: (text) => bold(red(text)),
  good: green,
  warning: yellow,
  hint: cyan,
  expected: green,
  actual: red,
  'expected-part': (text) => inverse(green(text)),
  'actual-part': (text) => inverse(red(text)),
};

/** The lines as text for a terminal or a log, each with its line break. */
export function paint(lines: Line[], color: boolean): string {
  if (lines.length === 0) return '';
  if (!color) return `${plainText(lines)}\n`;
  return defused(lines.map((line) => `${line.map(paintPiece).join('')}\n`).join(''));
}

function paintPiece(piece: Piece): string {
  return typeof piece === 'string' ? piece : piece.text && PAINTS[piece.style](piece.text);
}
