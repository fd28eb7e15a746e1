// methods.str: letter case, and the tests of what a string is made of.

import { native, TEXT } from '../native.js';
import { UNPRINTABLE } from '../show.js';
import { BLANKS, toStr } from '../strings.js';

// JavaScript's patterns do not know Unicode's numeric types, so the digits and numerals outside \p{Nd}
// and \p{N} are listed: superscripts, subscripts and circled digits, and the common Chinese numerals.
const DIGITS = '\\p{Nd}²³¹፩-፱᧚⁰⁴-⁹₀-₉①-⑨⑴-⑼⒈-⒐⓪⓵-⓽⓿❶-❾➀-➈➊-➒';
const NUMERALS = '\\p{N}零一二三四五六七八九十百千万萬亿億兆廿卅壹贰貳叁參肆伍陆陸柒捌玖拾佰仟';

/** For each test, what the string must contain and what it must not. */
const TESTS: Record<string, [required: string, forbidden: string]> = {
  isalnum: ['.', '[^\\p{L}\\p{N}]'],
  isalpha: ['.', '\\P{L}'],
  isascii: ['', '\\P{ASCII}'],
  isdecimal: ['.', '\\P{Nd}'],
  isdigit: ['.', `[^${DIGITS}]`],
  isnumeric: ['.', `[^${NUMERALS}]`],
  isidentifier: ['^[\\p{XID_Start}_]', '\\P{XID_Continue}'],
  isprintable: ['', UNPRINTABLE],
  isspace: ['.', `[^${BLANKS}]`],
  islower: ['\\p{Lowercase}', '[\\p{Uppercase}\\p{Lt}]'],
  isupper: ['\\p{Uppercase}', '[\\p{Lowercase}\\p{Lt}]'],
  istitle: ['\\p{Cased}', '\\p{Cased}[\\p{Uppercase}\\p{Lt}]|(?<!\\p{Cased})\\p{Lowercase}'],
};

const CONVERSIONS: Record<string, (text: string) => string> = {
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  capitalize,
  title: (text) => text.replace(/\p{Cased}+/gu, capitalize),
  // Going through upper case spells out ß and the ligatures. Only the dotless i must not take that way.
  casefold: (text) =>
    text.toLowerCase().replace(/[^\p{ASCII}ı]/gu, (char) => char.toUpperCase().toLowerCase()),
  swapcase: (text) =>
    text.replace(/(\p{Uppercase}+)|\p{Lowercase}+/gu, (run, upper) =>
      upper ? run.toLowerCase() : run.toUpperCase(),
    ),
};

export const CASE_METHODS = [
  ...Object.entries(CONVERSIONS).map(([name, convert]) =>
    native(`${name}(self)`, [TEXT], ({ meter }, text) => {
      const converted = toStr(convert(text));
      meter.checkSize(converted.length);
      return converted;
    }),
  ),
  ...Object.entries(TESTS).map(([name, sources]) => {
    // Built on first use: Unicode classes are slow enough to show in start-up time.
    let patterns: RegExp[] | undefined;
    const holds = (text: string) => {
      patterns ??= sources.map((source) => new RegExp(source, 'su'));
      return patterns[0]!.test(text) && !patterns[1]!.test(text);
    };
    // Mostly one character is asked about.
    const ofAscii = new Array<boolean | undefined>(0x80);
    return native(`${name}(self)`, [TEXT], (_, text) =>
      text.length === 1 && text.charCodeAt(0) < 0x80
        ? (ofAscii[text.charCodeAt(0)] ??= holds(text))
        : holds(text),
    );
  }),
];

/** The letters that stand for two, and have a form of their own at the start of a word. */
const TITLE_FORMS: Record<string, string> = { Ǆ: 'ǅ', Ǉ: 'ǈ', Ǌ: 'ǋ', Ǳ: 'ǲ' };

function capitalize(text: string): string {
  const [first = ''] = text;
  const [head = '', ...tail] = first.toUpperCase();
  // The whole text is lowered, because a final sigma depends on what stands before it.
  const rest = text.toLowerCase().slice(first.toLowerCase().length);
  return (TITLE_FORMS[head] ?? head) + tail.join('').toLowerCase() + rest;
}
