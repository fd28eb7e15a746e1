// A program that people wrote, with a word or a line changed. It reaches what no grammar here describes.

import type { Dice } from '../dice.js';

const ALIKE = [
  ['int', 'str', 'float', 'bool', 'None'],
  ['1', '"a"', '1.5', 'None', 'True', '[1]'],
  ['and', 'or'],
  ['break', 'continue', 'pass', 'return'],
  ['==', '!=', '<', 'is', 'in'],
  ['+', '-', '*', '/', '**', '%'],
];
const TOKEN = /#.*|"[^"\n]*"|[\w.]+(?<=\d)|\w+|[=!*]+|[^]/g;

function withOtherWord(text: string, dice: Dice): string {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const words = [...tokens.keys()].filter((i) => /^[\w"<=!+*/%-]/.test(tokens[i]!) && tokens[i] !== '=');
  const place = dice.pickIfAny(words);
  if (place === undefined) return text;
  const word = tokens[place]!.replace(/^["\d].*/, '1');
  const names = tokens.filter(
    (token, i) => /^[a-zA-Z]/.test(token) && /^ ?[=(:,)]/.test(tokens.slice(i + 1, i + 3).join('')),
  );
  return tokens.with(place, dice.pickIfAny(ALIKE.find((it) => it.includes(word)) ?? names) ?? word).join('');
}

function withOtherLine(text: string, dice: Dice): string {
  const lines = text.split('\n');
  const simple = [...lines.keys()].filter((i) => /^ *[a-z].*[^:,([{]$/.test(lines[i]!));
  if (simple.length === 0) return text;
  const [from, to] = [dice.pick(simple), dice.pick(simple)];
  const margin = /^ */.exec(lines[to]!)![0];
  return lines.toSpliced(to, dice.between(0, 1), margin + lines[from]!.trim()).join('\n');
}

export function swapped(text: string, dice: Dice): string {
  return dice
    .repeated(60, 3, () => dice.pick([withOtherWord, withOtherLine]))
    .reduce((sofar, swap) => swap(sofar, dice), text);
}
