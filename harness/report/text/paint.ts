import { createRequire } from 'node:module';
import type picocolors from 'picocolors';
import { defused, type Line, type Piece, plainText, type Style } from './styled.js';

type Paints = Record<Style, (text: string) => string>;

const require = createRequire(import.meta.url);

/** Loaded only when there is colour to print: it looks at `process.stdout`, which takes a twentieth of a short run. */
function loadPaints(): Paints {
  const { bold, dim, inverse, red, green, yellow, cyan } = (
    require('picocolors') as typeof picocolors
  ).createColors(true);
  return {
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
}

/** The lines as text for a terminal or a log, each with its line break. */
export function paint(lines: Line[], color: boolean): string {
  if (lines.length === 0) return '';
  if (!color) return `${plainText(lines)}\n`;
  const paints = loadPaints();
  const paintPiece = (piece: Piece) =>
    typeof piece === 'string' ? piece : piece.text && paints[piece.style](piece.text);
  return defused(lines.map((line) => `${line.map(paintPiece).join('')}\n`).join(''));
}
