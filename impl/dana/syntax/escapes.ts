import { type Halt, SyntaxFault, Unsupported } from '../../common/halts.js';

const SIMPLE: Record<string, string> = {
  '\n': '',
  '\\': '\\',
  "'": "'",
  '"': '"',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const HEX_DIGITS: Record<string, number> = { x: 2, u: 4, U: 8 };

/** Decodes the escape whose backslash is at `start`. An unknown one is a backslash that stands for itself. */
export function readEscape(text: string, start: number): { value: string; end: number } | Halt {
  const letter = text[start + 1] ?? '';
  const simple = SIMPLE[letter];
  if (simple !== undefined) return { value: simple, end: start + 2 };
  if (letter === 'N') return new Unsupported('\\N{...} escapes');

  const octal = /^[0-7]{1,3}/.exec(text.slice(start + 1, start + 4))?.[0];
  if (octal) return { value: String.fromCharCode(parseInt(octal, 8)), end: start + 1 + octal.length };

  const count = HEX_DIGITS[letter];
  if (count === undefined) return { value: '\\', end: start + 1 };
  const end = start + 2 + count;
  const digits = text.slice(start + 2, end);
  if (digits.length < count || /[^\da-f]/i.test(digits)) {
    return new SyntaxFault(`truncated \\${letter} escape: it takes ${count} hexadecimal digits`);
  }
  const code = parseInt(digits, 16);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    return new SyntaxFault(`\\${letter}${digits} is not a Unicode character`);
  }
  return { value: String.fromCodePoint(code), end };
}
