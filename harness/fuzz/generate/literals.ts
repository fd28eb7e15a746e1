// Literals: mostly small and alike, so that searches and comparisons hit, and now and then at an edge.

import { bigInt, double } from 'fast-check';
import type { Dice } from './dice.js';
import type { Scope } from './scope.js';
import type { Expression } from './tree.js';
import { ANY, BOOL, FLOAT, INT, NONE, STR, type Type } from './types.js';

const words = (text: string) => text.split(' ');

const EDGE_INTS = [31n, 32n, 53n, 53n, 63n, 64n]
  .flatMap((bits) => [(1n << bits) - 1n, 1n << bits, (1n << bits) + 1n])
  .concat(255n, 256n, 1000n, 65536n, 94906267n, 1234567n, 10n ** 15n, 10n ** 16n, 10n ** 21n, 10n ** 30n);
const PLAIN_FLOATS = words('0.0 0.5 1.0 1.5 2.0 2.5 3.5 0.25 0.1 0.2 0.3 3.14 7.75 10.0 99.9 100.0');
const EDGE_FLOATS = words(
  '0.0 0.0 0.125 0.375 0.045 2.675 1.005 0.0001 0.00001 1.5e-07 1e15 1e16 1.5e16 1e21 1e22 123456789.125 ' +
    '9007199254740992.0 4503599627370497.5 0.49999999999999994 999999.5 0.30000000000000004 1234.5678',
);
const BIG_INT = bigInt({ min: 0n, max: 1n << 90n });
const ANY_FLOAT = double({ min: 1e-9, max: 1e19, noNaN: true });

const PLAIN_TEXTS = [
  'a',
  'b',
  'ab',
  'a',
  'b',
  'c',
  'A',
  'Ab',
  'aa',
  ' ',
  ' ',
  ',',
  '1',
  '42',
  'Dana',
  'x y',
  '-',
];
// Their case and class are the same in every version of Unicode that Node or Python may have.
const EDGE_TEXTS = [
  ...['😀', '😀', '𝒳', 'é', 'É', 'ß', '中', '\uffee', '\u00a0', '\u2003', 'e\u0301', '٣'],
  ...[
    '\n',
    '\t',
    '\\',
    "'",
    '"',
    '  ',
    '\x1f',
    '\x7f',
    '$&',
    '{}',
    '%',
    '#',
    '_',
    '__proto__',
    'constructor',
  ],
];
const ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '\\': '\\\\' };

export function literal(type: Type, dana: string, python = dana): Expression {
  return { kind: 'literal', type, dana, python };
}

/** The inside of a string literal. With `ascii`, no other character is left as it is. */
export function escaped(text: string, quote: string, ascii: boolean): string {
  const special = ascii ? /[^ -~]|[\\'"]/gu : /[\p{C}\p{Z}\\'"]/gu;
  return text.replace(special, (character) => {
    if (character === quote) return `\\${quote}`;
    if (` '"`.includes(character)) return character;
    const code = character.codePointAt(0)!;
    const [letter, digits] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
    return ESCAPES[character] ?? `\\${letter}${code.toString(16).padStart(digits, '0')}`;
  });
}

function stringLiteral(text: string, scope?: Scope): Expression {
  const python = `"${escaped(text, '"', true)}"`;
  if (!scope?.tries('spellings', 25)) return literal(STR, `"${escaped(text, '"', false)}"`, python);
  if (/^[\w ]*(\\\w+)*$/.test(text) && scope.dice.percent(20)) return literal(STR, `r"${text}"`, python);
  return literal(STR, `'${escaped(text, "'", scope.dice.percent(50))}'`, python);
}

export function randomText(scope: Scope, least: number, most: number): string {
  const piece = () => scope.dice.pick(scope.tries('edge-values', 20) ? EDGE_TEXTS : PLAIN_TEXTS);
  return scope.dice.several(least, most, piece).join('');
}

function intLiteral(scope: Scope): Expression {
  const { dice } = scope;
  if (!scope.tries('edge-values', 18)) {
    return literal(INT, String(dice.percent(85) ? dice.between(-4, 9) : dice.between(-30, 130)));
  }
  const size = dice.percent(80) ? dice.pick(EDGE_INTS) : dice.draw(BIG_INT);
  const sign = dice.percent(30) ? '-' : '';
  const decimal = `${sign}${size}`;
  if (!scope.tries('spellings', 15)) return literal(INT, decimal);
  const grouped = String(size).replace(/\B(?=(\d{3})+$)/g, '_');
  const spellings = [`0x${size.toString(16)}`, `0o${size.toString(8)}`, `0b${size.toString(2)}`, grouped];
  return literal(INT, sign + dice.pick(spellings), decimal);
}

function floatLiteral(scope: Scope): Expression {
  const { dice } = scope;
  const sign = dice.percent(25) ? '-' : '';
  if (!scope.tries('edge-values', 35)) {
    const size = dice.pick(PLAIN_FLOATS);
    return literal(FLOAT, size === '0.0' ? size : sign + size);
  }
  return literal(
    FLOAT,
    sign + (dice.percent(80) ? dice.pick(EDGE_FLOATS) : dice.draw(ANY_FLOAT).toExponential()),
  );
}

export function scalarLiteral(scope: Scope, type: Type): Expression {
  const spelled = (python: string, usual: string, ...others: string[]) =>
    literal(type, scope.tries('spellings', 30) ? scope.dice.pick([python, ...others]) : usual, python);
  switch (type.kind) {
    case 'int':
      return intLiteral(scope);
    case 'float':
      return floatLiteral(scope);
    case 'str':
      return stringLiteral(randomText(scope, 0, scope.dice.percent(50) ? 1 : 5), scope);
    case 'bool':
      return scope.dice.percent(50) ? spelled('True', 'true', 'TRUE') : spelled('False', 'false', 'FALSE');
    default:
      return spelled('None', 'None', 'none', 'NONE', 'null', 'NULL');
  }
}

/** A format specification that suits the type. */
export function formatFor(dice: Dice, type: Type): string {
  const maybe = (percent: number, choices: string) =>
    dice.percent(percent) ? dice.pick(words(choices)) : '';
  const numeric = type.kind !== 'str';
  const aligned = dice.percent(40)
    ? maybe(50, '* 0 _ é 😀') + dice.pick([...(numeric ? '<>^=' : '<>^')])
    : '';
  const width = maybe(60, '1 2 3 5 6 8 9 12');
  if (!numeric) return aligned + width + maybe(30, '.0 .1 .3') + maybe(20, 's');
  const sign = dice.percent(25) ? dice.pick([...'+- ']) : '';
  const start = aligned + sign + maybe(10, '#') + (width && maybe(30, '0')) + width;
  if (type.kind === 'int' && dice.percent(70)) {
    return (
      start + (dice.percent(50) ? maybe(50, ', _') + maybe(60, 'd') : maybe(20, '_') + maybe(100, 'b o x X'))
    );
  }
  const letter = maybe(type.kind === 'int' ? 100 : 90, 'f f f f e E g G % F');
  return start + maybe(20, ', _') + (letter && maybe(80, '.0 .1 .2 .2 .3 .6 .12 .17')) + letter;
}

function percentFormat(dice: Dice, letters: string): Expression {
  const flags = dice.several(0, 2, () => dice.pick([...'-+ 0#'])).join('');
  const sizes = dice.pick(['', '', '3', '8']) + dice.pick(['', '', '.0', '.2', '.5']);
  return stringLiteral(`[%${flags}${sizes}${dice.pick([...letters])}]`);
}

type Shape = (scope: Scope) => Expression;

const ints = (least: number, most: number): Shape => {
  return ({ dice }) => literal(INT, String(dice.between(least, most)));
};
const oneOf = (type: Type, choices: string[]): Shape => {
  return ({ dice }) => literal(type, dice.pick(choices));
};
const texts = (choices: string[]): Shape => {
  return ({ dice }) => stringLiteral(dice.pick(choices));
};
const nonZero = (make: Shape): Shape => {
  return (scope) => {
    const value = make(scope);
    return value.kind === 'literal' && Number(value.python) === 0 ? nonZero(make)(scope) : value;
  };
};
const braced = (type: Type): Shape => {
  return ({ dice }) => stringLiteral(`[{:${formatFor(dice, type)}}]`);
};

/** Literals for the places where just any value would raise, or would take too long. */
export const SHAPES: Record<string, Shape> = {
  count: ints(0, 4),
  times: ints(-1, 3),
  index: ints(-4, 4),
  bound: ints(-7, 7),
  width: ints(0, 11),
  digits: ints(-3, 5),
  shift: oneOf(INT, words('0 1 2 5 30 31 32 33 52 53 64')),
  exponent: oneOf(INT, words('0 1 2 2 3 5')),
  step: oneOf(INT, words('1 2 3 -1 -1 -2 -3')),
  base: oneOf(INT, words('0 2 8 10 16 36')),
  code: oneOf(INT, words('48 65 97 126 233 20013 65518 128512')),
  divisor: nonZero(intLiteral),
  floatDivisor: nonZero(floatLiteral),
  extreme: oneOf(FLOAT, [
    ...words('1e308 -1e308 1.7976931348623157e308 5e-324 2.2250738585072014e-308 -0.0 0.0 1.0 -2.5'),
    ...['inf', '-inf', 'nan'].map((name) => `float("${name}")`),
  ]),
  part: (scope) => stringLiteral(randomText(scope, 1, 1), scope),
  char: (scope) => stringLiteral([...randomText(scope, 1, 1)][0]!, scope),
  lines: texts(['a\nb', 'a\n', '\n\nb\n', 'a\r\nb\rc', 'a\x0bb\x0cc', 'a\u2028b\x85', '', 'a\tb\n\tc']),
  intText: texts(['0', '7', '-12', '+3', '42', '007', '9007199254740993']),
  floatText: texts(['1.5', '-0.25', '3', '1e3', '1.23e-4', '2.50']),
  numberText: texts([
    ...['', ' ', ' 12 ', '\t7\n', '1_0', '1__0', '_1', '1_', '0x1f', '0b11', '0o17', 'z', 'FF', '010', '- 1'],
    ...['1.', '.5', '.', '1e', '1E+2', '1_0.5', '12abc', '1,5', '-0', '+-1', '1.0', '٣'],
  ]),
  intFormat: braced(INT),
  floatFormat: braced(FLOAT),
  strFormat: braced(STR),
  intPercent: ({ dice }) => percentFormat(dice, 'ddixXofs'),
  floatPercent: ({ dice }) => percentFormat(dice, 'ffeEgGdsr'),
  strPercent: ({ dice }) => percentFormat(dice, 'ssr'),
  flag: ({ dice }) => (dice.percent(50) ? literal(BOOL, 'true', 'True') : literal(BOOL, 'false', 'False')),
  nothing: () => literal(NONE, 'None'),
  // Words rather than values.
  operator: oneOf(ANY, [...words('+ - / // < <= > >= == != in'), 'not in']),
  errorKind: oneOf(ANY, words('ValueError KeyError IndexError RuntimeError ZeroDivisionError Exception')),
  caughtKind: oneOf(ANY, words('ValueError LookupError ArithmeticError RuntimeError KeyError IndexError')),
  plainError: oneOf(ANY, words('ValueError IndexError RuntimeError OverflowError AssertionError Exception')),
  typeName: oneOf(ANY, words('float str bool list dict tuple set')),
};
