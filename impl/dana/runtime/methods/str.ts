// methods.str: searching, splitting, joining, stripping and padding.

import type { Meter } from '../../../common/limits.js';
import { countCodePoints } from '../../../common/source.js';
import { fail } from '../errors.js';
import { accepts, ANY, COUNT, ITEMS, native, optional, orNone, STR, TEXT } from '../native.js';
import { clampIndex } from '../sequences.js';
import { isBlank, pad, strip, substring, textOf, toStr, withLength } from '../strings.js';
import { isStr, isTrue, type Str, Tag, Tuple, typeName, type Value } from '../values.js';

// eslint-disable-next-line no-control-regex -- Python also ends a line at the file, group and record separators
const LINE_BREAK = /(\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029])/;
const BOUND = orNone(COUNT);
const AFFIXES = accepts(Tag.str | Tag.tuple);

const PADDINGS: Record<string, (missing: number, width: number) => number> = {
  ljust: () => 0,
  rjust: (missing) => missing,
  center: (missing, width) => Math.floor(missing / 2) + (missing & width & 1),
};

export const STR_METHODS = [
  ...['find', 'rfind', 'index', 'rindex'].map((name) =>
    native(
      `${name}(self, sub, start, end)`,
      [STR, TEXT, BOUND, BOUND],
      ({ meter }, self, sub, start = 0, end) => {
        const text = between(self, start, end);
        const offset = (name.startsWith('r') ? text?.lastIndexOf(sub) : text?.indexOf(sub)) ?? -1;
        meter.work(offset < 0 || name.startsWith('r') ? self.length : offset);
        if (offset < 0 && name.endsWith('index')) throw fail('ValueError', 'substring not found');
        if (offset < 0) return -1;
        return (
          clampIndex(start, self.length) +
          (typeof self === 'string' ? offset : countCodePoints(text!.slice(0, offset)))
        );
      },
    ),
  ),
  native(
    'count(self, sub, start, end)',
    [STR, TEXT, BOUND, BOUND],
    ({ meter }, self, sub, start = 0, end) => {
      const text = between(self, start, end);
      meter.work(self.length);
      return text === undefined ? 0 : occurrences(text, sub);
    },
  ),
  ...['startswith', 'endswith'].map((name) =>
    native(
      `${name}(self, affix, start, end)`,
      [STR, AFFIXES, BOUND, BOUND],
      (_, self, affixes, start = 0, end = Infinity) => {
        const [from, to] = [clampIndex(start, self.length, 0, Infinity), clampIndex(end, self.length)];
        for (const affix of affixes instanceof Tuple ? affixes.items : [affixes]) {
          if (!isStr(affix))
            throw fail('TypeError', `tuple for ${name} must only contain str, not ${typeName(affix)}`);
          const at = name === 'startswith' ? from : to - affix.length;
          if (affix.length <= to - from && textOf(substring(self, at, at + affix.length)) === textOf(affix))
            return true;
        }
        return false;
      },
    ),
  ),
  native('removeprefix(self, prefix)', [TEXT, TEXT], (_, text, prefix) =>
    toStr(text.startsWith(prefix) ? text.slice(prefix.length) : text),
  ),
  native('removesuffix(self, suffix)', [TEXT, TEXT], (_, text, suffix) =>
    toStr(text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text),
  ),
  native(
    'replace(self, old, new, count)',
    [STR, STR, STR, optional(COUNT)],
    ({ meter }, self, old, replacement, count = -1) => {
      const [text, gone] = [textOf(self), textOf(old)];
      const pieces = keepTail(gone === '' ? ['', ...text, ''] : cut(text, gone), count, gone);
      const length = self.length + (pieces.length - 1) * (replacement.length - old.length);
      meter.work(self.length);
      meter.allocate(length);
      return withLength(glue(pieces, textOf(replacement)), length);
    },
  ),

  native(
    'split(self, sep, maxsplit)',
    [STR, orNone(TEXT), optional(COUNT)],
    ({ meter }, self, separator, most = -1) => {
      meter.work(self.length);
      const pieces = split(textOf(self), separator, most);
      return textOf(self).length === self.length ? pieces : pieces.map(toStr);
    },
  ),
  native(
    'rsplit(self, sep, maxsplit)',
    [TEXT, orNone(TEXT), optional(COUNT)],
    (_, text, separator, most = -1) => {
      const pieces = split(mirror(text), separator && mirror(separator), most);
      return pieces.reverse().map((piece) => toStr(mirror(piece)));
    },
  ),
  native('splitlines(self, keepends)', [TEXT, optional(ANY)], (_, text, keepEnds = false) => {
    const parts = text.split(LINE_BREAK);
    const lines: Value[] = [];
    for (let index = 0; index < parts.length; index += 2) {
      const [line, end = ''] = [parts[index]!, parts[index + 1]];
      if (line || end) lines.push(toStr(isTrue(keepEnds) ? line + end : line));
    }
    return lines;
  }),
  ...['partition', 'rpartition'].map((name) =>
    native(`${name}(self, sep)`, [TEXT, TEXT], (_, text, separator) => {
      if (separator === '') throw fail('ValueError', 'empty separator');
      const at = name === 'partition' ? text.indexOf(separator) : text.lastIndexOf(separator);
      const missing = name === 'partition' ? [text, '', ''] : ['', '', text];
      return new Tuple(
        (at < 0 ? missing : [text.slice(0, at), separator, text.slice(at + separator.length)]).map(toStr),
      );
    }),
  ),
  native('join(self, iterable)', [STR, ITEMS], ({ meter }, separator, items) => {
    let length = separator.length * Math.max(0, items.length - 1);
    let arePlain = true;
    for (let index = 0; index < items.length; index++) {
      const item = items[index]!;
      if (!isStr(item))
        throw fail('TypeError', `sequence item ${index}: expected str instance, ${typeName(item)} found`);
      length += item.length;
      arePlain &&= typeof item === 'string';
    }
    meter.allocate(length);
    const texts = arePlain ? (items as string[]) : (items as Str[]).map(textOf);
    return withLength(glue(texts, textOf(separator)), length);
  }),

  ...Object.entries({ strip: 'both', lstrip: 'left', rstrip: 'right' } as const).map(([name, ends]) =>
    native(`${name}(self, chars)`, [STR, orNone(TEXT)], ({ meter }, self, chars) => {
      const stripped = strip(self, ends, chars);
      meter.work(self.length - stripped.length);
      return stripped;
    }),
  ),
  ...Object.entries(PADDINGS).map(([name, share]) =>
    native(
      `${name}(self, width, fillchar)`,
      [TEXT, COUNT, optional(STR)],
      ({ meter }, text, width, fill = ' ') => {
        if (fill.length !== 1)
          throw fail('TypeError', 'The fill character must be exactly one character long');
        return toStr(pad(text, width, textOf(fill), (missing) => share(missing, width), meter));
      },
    ),
  ),
  native('zfill(self, width)', [TEXT, COUNT], ({ meter }, text, width) => {
    const sign = /^[+-]?/.exec(text)![0];
    return toStr(sign + pad(text.slice(sign.length), width - sign.length, '0', (missing) => missing, meter));
  }),
  native('expandtabs(self, tabsize)', [TEXT, optional(COUNT)], ({ meter }, text, size = 8) =>
    expandTabs(text, size, meter),
  ),
];

/** The part to search. Undefined if it starts after its end, where not even the empty string is found. */
function between(self: Str, start: number, end = Infinity): string | undefined {
  if (start === 0 && end === Infinity) return textOf(self);
  const [from, to] = [clampIndex(start, self.length, 0, Infinity), clampIndex(end, self.length)];
  return from > to ? undefined : textOf(substring(self, from, to));
}

function occurrences(text: string, sub: string): number {
  if (sub === '') return countCodePoints(text) + 1;
  let count = 0;
  for (let at = text.indexOf(sub); at >= 0; at = text.indexOf(sub, at + sub.length)) count++;
  return count;
}

function split(text: string, separator: string | undefined, most: number): string[] {
  if (separator === '') throw fail('ValueError', 'empty separator');
  if (separator !== undefined) return keepTail(cut(text, separator), most, separator);
  const pieces: string[] = [];
  for (let end = 0; end < text.length; end++) {
    const start = end;
    while (end < text.length && !isBlank(text.charCodeAt(end))) end++;
    if (end > start && pieces.length === most) return [...pieces, text.slice(start)];
    if (end > start) pieces[pieces.length] = text.slice(start, end);
  }
  return pieces;
}

/** On a few pieces, `split` and `join` spend most of their time getting into the engine and back. */
const SHORT = 64;

function cut(text: string, separator: string): string[] {
  if (text.length > SHORT) return text.split(separator);
  const pieces: string[] = [];
  let start = 0;
  for (let at; (at = text.indexOf(separator, start)) >= 0; start = at + separator.length) {
    pieces[pieces.length] = text.slice(start, at);
  }
  pieces[pieces.length] = text.slice(start);
  return pieces;
}

function glue(pieces: string[], separator: string): string {
  if (pieces.length > SHORT) return pieces.join(separator);
  let text = pieces[0] ?? '';
  for (let index = 1; index < pieces.length; index++) text += separator + pieces[index]!;
  return text;
}

/** Undoes all but the first `cuts` cuts, unless that is negative. */
function keepTail(pieces: string[], cuts: number, separator: string): string[] {
  if (cuts >= 0 && cuts < pieces.length - 1) pieces.push(pieces.splice(cuts).join(separator));
  return pieces;
}

function mirror(text: string): string {
  return [...text].reverse().join('');
}

function expandTabs(text: string, size: number, meter: Meter): Str {
  let column = 0;
  let length = 0;
  const expanded = text.replace(/\t|[\n\r]|[^\t\n\r]+/g, (piece) => {
    const width = piece !== '\t' ? countCodePoints(piece) : size > 0 ? size - (column % size) : 0;
    meter.checkSize((length += width));
    column = piece === '\n' || piece === '\r' ? 0 : column + width;
    return piece === '\t' ? ' '.repeat(width) : piece;
  });
  return toStr(expanded);
}
