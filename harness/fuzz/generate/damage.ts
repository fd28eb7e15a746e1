// Source text as a careless editor or a broken disk might leave it, in any language.

import type { Dice } from './dice.js';

const TOKEN = /\r?\n[ \t]*|[ \t]+|[\p{L}\p{N}_]+|[^]/gu;

const FRAGMENTS = [
  ...'( ) [ ] { } : :: , . .. ... = == -> => | $$ * ** @ ; ! < > >> >>= # // \\ " \' """ f" f"{ r" {{ }} !r %{'.split(
    ' ',
  ),
  ...'def lambda if else elif for in while try except finally as struct import from return not is and del raise'.split(
    ' ',
  ),
  ...'private: system: local: None let fn break continue 0x 1e 1_ 0b2 1e999 1.2.3 \\x \\u12 \\N{ \\U99999999'.split(
    ' ',
  ),
  ...['\n', '\n    ', '\n\t', '\n  ', '\\\n', '\r', '\f', '\0', '\ufeff', '\u2028', '\u00a0', 'é', '😀', '٣'],
];

type Damage = (tokens: string[], at: number, dice: Dice) => string[];

const TOKEN_DAMAGES: Damage[] = [
  (tokens, at, dice) => tokens.toSpliced(at, dice.between(1, 3)),
  (tokens, at, dice) => tokens.toSpliced(at, 0, dice.pick(FRAGMENTS)),
  (tokens, at, dice) => tokens.with(at, dice.pick(FRAGMENTS)),
  (tokens, at, dice) => tokens.with(at, dice.pick(tokens)),
  (tokens, at) => tokens.slice(0, at),
  (tokens, at, dice) => [...tokens.slice(0, at), dice.pick(FRAGMENTS)],
  (tokens, at, dice) => tokens.toSpliced(at, 0, ...tokens.slice(dice.between(0, tokens.length)).slice(0, 12)),
  // A word for a word mostly still parses, and so reaches the checker and the interpreter.
  (tokens, at, dice) => {
    const words = tokens.filter((token) => /^\w/.test(token));
    const place = tokens.findIndex((token, i) => i >= at && /^\w/.test(token));
    return place < 0 ? tokens : tokens.with(place, dice.pick(words));
  },
];

const repeated: Damage = (tokens, at, dice) => {
  const piece = dice.pick([
    tokens.slice(at, at + dice.between(1, 4)).join(''),
    '(',
    '[',
    '-',
    'not ',
    '.a',
    '()',
  ]);
  return tokens.toSpliced(at, 0, piece.repeat(dice.pick([3, 250, 5000])));
};

function withWrongByte(text: string, dice: Dice): string {
  const bytes = new TextEncoder().encode(text);
  const at = dice.between(0, Math.max(0, bytes.length - 1));
  bytes[at] = dice.percent(50) ? dice.between(0, 255) : bytes[at]! ^ (1 << dice.between(0, 6));
  return new TextDecoder().decode(bytes);
}

export function damaged(text: string, dice: Dice): string {
  if (dice.percent(20)) return withWrongByte(text, dice);
  let tokens: string[] = text.match(TOKEN) ?? [];
  for (let left = dice.percent(70) ? 1 : 3; left > 0 && tokens.length > 0; left--) {
    const damage = dice.percent(2) ? repeated : dice.pick(TOKEN_DAMAGES);
    tokens = damage(tokens, dice.between(0, tokens.length - 1), dice);
  }
  return tokens.join('');
}
