import { defused, type Line, type Piece, plainText, type Style } from './styled.js';

// Colour libraries look at `process.stdout` as they load, which takes a twentieth of a short run.
const between = (on: number, off: number) => (text: string) => `\x1b[${on}m${text}\x1b[${off}m`;
const [bold, dim, inverse] = [between(1, 22), between(2, 22), between(7, 27)];
const [red, green, yellow, cyan] = [between(31, 39), between(32, 39), between(33, 39), between(36, 39)];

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
