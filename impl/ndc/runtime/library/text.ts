// Functions of strings.

import { fromBig, type Int } from '../../../common/integers.js';
import { countCodePoints } from '../../../common/source.js';
import { joined, show } from '../format.js';
import { fail, isWord, Text, Tuple, type Host, type Value } from '../values.js';
import { native } from './native.js';

const BLANKS = /\p{White_Space}+/u;
const SEPARATORS = { unwords: ' ', unlines: '\n', unparagraphs: '\n\n' };

function join({ meter }: Host, items: Value[], separator: string): string {
  return joined(items, separator, meter, (item) => show(item, meter));
}

/** An empty separator stands before and after every character. */
function split(text: string, separator: string): string[] {
  return separator === '' ? ['', ...text, ''] : text.split(separator);
}

function reversed(text: string): string {
  return Array.from(text).reverse().join('');
}

/** Takes off each repeat of `part`, or else all blanks. */
function trimStart(text: string, part?: string): string {
  let start = 0;
  if (part === undefined) while (BLANKS.test(text.charAt(start))) start++;
  else while (part !== '' && text.startsWith(part, start)) start += part.length;
  return text.slice(start);
}

function trimEnd(text: string, part?: string): string {
  return reversed(trimStart(reversed(text), part && reversed(part)));
}

function isDigit(_: Host, text: string, radix: Int = 10): boolean {
  if (countCodePoints(text) !== 1) fail('is_digit requires string length to be exactly 1');
  if (radix < 2 || radix > 36) fail('Invalid radix: must be an integer between 2 and 36');
  return parseInt(text, 36) < radix;
}

/** Those that 64 bits do not hold are passed over. */
function integersIn(text: string, pattern: RegExp): Int[] {
  const short = (text.match(pattern) ?? []).filter((digits) => digits.replace(/^-?0*/, '').length < 20);
  return short.map((digits) => fromBig(BigInt(digits))).filter(isWord);
}

function byteLength(character: string): number {
  return [0, 0x80, 0x800, 0x10000].filter((first) => character.codePointAt(0)! >= first).length;
}

export const TEXT = [
  native('string(Any) String', ({ meter }, value: Value) => show(value, meter)),
  native('join(all, str) String', join),
  ...Object.entries(SEPARATORS).map(([name, separator]) =>
    native(`${name}(all) String`, (host, items: Value[]) => join(host, items, separator)),
  ),
  ...['split', 'words'].map((name) =>
    native(`${name}(str) Strings`, (_, text: string) => text.split(BLANKS).filter(Boolean)),
  ),
  native('split(str, str) Strings', (_, text: string, separator: string) => split(text, separator)),
  native('split_once(str, str) Halves', (_, text: string, separator: string) => {
    const at = text.indexOf(separator);
    return at < 0
      ? undefined
      : new Tuple([new Text(text.slice(0, at)), new Text(text.slice(at + separator.length))]);
  }),
  native('lines(str) Strings', (_, text: string) =>
    text.split(/\r?\n/).filter((line, i, { length }) => line !== '' || i < length - 1),
  ),
  native('paragraphs(str) Strings', (_, text: string) => text.split('\n\n')),
  native('replace(str, str, str) String', ({ meter }, text: string, from: string, to: string) =>
    joined(split(text, from), to, meter, String),
  ),
  native('trim(str) String', (_, text: string) => trimEnd(trimStart(text))),
  ...['str', 'str, str'].flatMap((parameters) => [
    native(`trim_start(${parameters}) String`, (_, text: string, part?: string) => trimStart(text, part)),
    native(`trim_end(${parameters}) String`, (_, text: string, part?: string) => trimEnd(text, part)),
  ]),
  native('starts_with(str, str) Bool', (_, text: string, part: string) => text.startsWith(part)),
  native('ends_with(str, str) Bool', (_, text: string, part: string) => text.endsWith(part)),
  native('to_upper(str) String', (_, text: string) => text.toUpperCase()),
  native('to_lower(str) String', (_, text: string) => text.toLowerCase()),
  native('is_upper(str) Bool', (_, text: string) => !/\P{Uppercase}/u.test(text)),
  native('is_lower(str) Bool', (_, text: string) => !/\P{Lowercase}/u.test(text)),
  native('is_digit(str) Bool', isDigit),
  native('is_digit(str, Int) Bool', isDigit),
  native('ord(str) Int', (_, text: string) =>
    countCodePoints(text) === 1 ? text.codePointAt(0) : fail('invalid input length'),
  ),
  native('chr(Int) String', (_, code: Int) =>
    code < 0 || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)
      ? fail('this number is not a valid character')
      : String.fromCodePoint(Number(code)),
  ),
  native('byte_len(str) Int', (_, text: string) =>
    Array.from(text).reduce((length, character) => length + byteLength(character), 0),
  ),
  native('nums(str) Ints', (_, text: string) => integersIn(text, /-?\d+/g)),
  native('unsigned_nums(str) Ints', (_, text: string) => integersIn(text, /\d+/g)),
  native('reversed(str) String', (_, text: string) => reversed(text)),
  native('reverse(String) Unit', ({ meter }, text: Text) => {
    meter.work(text.value.length);
    text.value = reversed(text.value);
  }),
  native('append(String, str) Unit', (_, text: Text, more: string) => void (text.value += more)),
];
