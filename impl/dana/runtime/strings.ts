// Text by code point.

import type { Meter } from '../../common/limits.js';
import { countCodePoints } from '../../common/source.js';
import { BoxedStr, type Str } from './values.js';

/** What Python counts as white space, for use inside a character class. */
export const BLANKS = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000';
const BLANK = new RegExp(`[${BLANKS}]`);

/** From this length on, a string that is joined from two remembers them. */
const LONG = 512;

export function isBlank(code: number): boolean {
  if (code > 0x20) return code > 0x7e && BLANK.test(String.fromCodePoint(code));
  return code >= 0x1c || (code >= 0x09 && code <= 0x0d);
}

export function toStr(text: string): Str {
  return withLength(text, countCodePoints(text));
}

/** For a text whose number of code points is known. */
export function withLength(text: string, length: number): Str {
  return length === text.length ? text : new BoxedStr(text, length);
}

export function textOf(value: Str): string {
  return typeof value === 'string' ? value : value.text;
}

export function concatenate(a: Str, b: Str, meter: Meter): Str {
  const length = a.length + b.length;
  meter.checkSize(length);
  if (length < LONG) return glued(a, b);
  return a === '' ? b : append(a, typeof b === 'string' ? b : withLength(b.text, b.length));
}

/** The engine joins without copying, but copies the whole as soon as one character of it is read. */
function glued(a: Str, b: Str): Str {
  if (typeof a === 'string' && typeof b === 'string') return a + b;
  return withLength(textOf(a) + textOf(b), a.length + b.length);
}

/**
 * So a long string is kept in parts, each over twice as long as the next. There are few of them, and
 * a loop that appends and reads by turns copies each character only when its part doubles.
 */
function append(head: Str, ending: Str): Str {
  const length = head.length + ending.length;
  let tail = ending;
  while (typeof head !== 'string' && head.tail !== undefined) {
    if (head.tail.length >= LONG && head.tail.length > 2 * tail.length) break;
    tail = glued(head.tail, tail);
    head = head.head!;
    if (tail.length < LONG) break;
    // Reading a full part makes the engine copy it, and let go of its many small pieces.
    if (tail.length < 2 * LONG) tail = toStr(textOf(tail));
  }
  return new BoxedStr(undefined, length, head, tail, ending);
}

/** Both ends lie within the string, and in order. */
export function substring(value: Str, start: number, end: number): Str {
  if (typeof value === 'string') return end - start === 1 ? value.charAt(start) : value.slice(start, end);
  if (end - start === value.length) return value;
  const { head, tail, ending } = value;
  const earlier = value.length - ending.length;
  if (start >= earlier) return substring(ending, start - earlier, end - earlier);
  // A long piece would be copied out of the parts at every such call, and the whole is copied only once.
  if (head !== undefined && end - start < LONG) {
    const seam = head.length;
    if (end <= seam) return substring(head, start, end);
    const last = substring(tail!, Math.max(start - seam, 0), end - seam);
    return start >= seam ? last : glued(substring(head, start, seam), last);
  }
  if (value.text.length === value.length) return value.text.slice(start, end);
  const offsets = (value.offsets ??= findOffsets(value));
  return withLength(value.text.slice(offsets[start], offsets[end]), end - start);
}

function findOffsets({ text, length }: BoxedStr): Uint32Array {
  const offsets = new Uint32Array(length + 1);
  for (let index = 1, offset = 0; index <= length; index++) {
    offsets[index] = offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  }
  return offsets;
}

export function characters(value: Str): Str[] {
  const text = textOf(value);
  return text.length === value.length ? text.split('') : Array.from(text, toStr);
}

export function compareText(a: Str, b: Str): number {
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : a === b ? 0 : 1;
  const [left, right] = [textOf(a), textOf(b)];
  if (left.length === a.length && right.length === b.length) return compareText(left, right);
  let index = 0;
  while (index < left.length && left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** Drops blanks, or else the characters of `unwanted`, from one end or both. */
export function strip(value: Str, ends: 'left' | 'right' | 'both', unwanted?: string): Str {
  let start = 0;
  let end = value.length;
  if (ends !== 'right') while (start < end && isAmong(codeAt(value, start), unwanted)) start++;
  if (ends !== 'left') while (end > start && isAmong(codeAt(value, end - 1), unwanted)) end--;
  return substring(value, start, end);
}

function isAmong(code: number, chars: string | undefined): boolean {
  if (chars === undefined) return isBlank(code);
  for (let index = 0; index < chars.length; index++) if (chars.codePointAt(index) === code) return true;
  return false;
}

function codeAt(value: Str, index: number): number {
  return typeof value === 'string'
    ? value.charCodeAt(index)
    : textOf(substring(value, index, index + 1)).codePointAt(0)!;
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
