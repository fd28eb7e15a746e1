// Text by code point.

import type { Meter } from '../../common/limits.js';
import { countCodePoints } from '../../common/source.js';
import { AstralStr, type Str } from './values.js';

/** What Python counts as white space, for use inside a character class. */
export const BLANKS = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000';
const BLANK = new RegExp(`[${BLANKS}]`);

function isBlank(char: string): boolean {
  return char === ' ' || ((char < '!' || char > '~') && BLANK.test(char));
}

export function toStr(text: string): Str {
  return withLength(text, countCodePoints(text));
}

/** For a text whose number of code points is known. */
export function withLength(text: string, length: number): Str {
  return length === text.length ? text : new AstralStr(text, length);
}

export function textOf(value: Str): string {
  return typeof value === 'string' ? value : value.text;
}

export function concatenate(a: Str, b: Str, meter: Meter): Str {
  // The engine joins without copying, so appending in a loop stays linear.
  const length = a.length + b.length;
  meter.checkSize(length);
  return typeof a === 'string' && typeof b === 'string'
    ? a + b
    : new AstralStr(textOf(a) + textOf(b), length);
}

/** Both ends lie within the string, and in order. */
export function substring(value: Str, start: number, end: number): Str {
  if (typeof value === 'string') return value.slice(start, end);
  const offsets = (value.offsets ??= findOffsets(value));
  return withLength(value.text.slice(offsets[start], offsets[end]), end - start);
}

function findOffsets({ text, length }: AstralStr): Uint32Array {
  const offsets = new Uint32Array(length + 1);
  for (let index = 1, offset = 0; index <= length; index++) {
    offsets[index] = offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  }
  return offsets;
}

export function characters(value: Str): Str[] {
  return typeof value === 'string' ? value.split('') : Array.from(value.text, toStr);
}

export function compareText(a: Str, b: Str): number {
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : a === b ? 0 : 1;
  const [left, right] = [textOf(a), textOf(b)];
  let index = 0;
  while (index < left.length && left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** Drops the characters that `isUnwanted` picks from one end or both. */
export function strip(value: Str, ends: 'left' | 'right' | 'both', isUnwanted = isBlank): Str {
  let start = 0;
  let end = value.length;
  if (ends !== 'right') while (start < end && isUnwanted(charAt(value, start))) start++;
  if (ends !== 'left') while (end > start && isUnwanted(charAt(value, end - 1))) end--;
  return substring(value, start, end);
}

function charAt(value: Str, index: number): string {
  return typeof value === 'string' ? value[index]! : textOf(substring(value, index, index + 1));
}

/** Fills up to `width` characters, of which `share(missing)` go on the left. */
export function pad(
  text: string,
  width: number,
  fill: string,
  share: (missing: number) => number,
  meter: Meter,
) {
  const missing = width - countCodePoints(text);
  if (missing <= 0) return text;
  meter.allocate(width);
  const left = share(missing);
  return fill.repeat(left) + text + fill.repeat(missing - left);
}
