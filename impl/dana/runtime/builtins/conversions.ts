import { checked, type Int, negate, reserveBits } from '../../../common/integers.js';
import type { Meter } from '../../../common/limits.js';
import { DanaError, ErrorKind, fail } from '../errors.js';
import { characterOf, format } from '../format.js';
import {
  accepts,
  ANY,
  COUNT,
  INT,
  invalidArguments,
  native,
  NUMBER,
  optional,
  STR,
  TEXT,
} from '../native.js';
import { floatToInt, toDouble } from '../numbers.js';
import { quote, repr, show } from '../show.js';
import { strip, textOf, toStr } from '../strings.js';
import { Struct, StructType } from '../structs.js';
import {
  asInt,
  Callable,
  Float,
  isStr,
  isTrue,
  type Str,
  Tag,
  Tuple,
  typeName,
  type Value,
} from '../values.js';

const NUMBER_OR_STR = accepts<Int | boolean | Float | Str>(NUMBER.tags | Tag.str);
const BASE_PREFIXES: Record<string, number> = { '0b': 2, '0o': 8, '0x': 16 };
const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/;
/** The usual numeral, which needs no tidying and which a double holds exactly. */
const SHORT_INT = /^ *[+-]?\d{1,15} *$/;
const SPECIAL_FLOAT = /^[+-]?(?:inf|infinity|(nan))$/;

export const CONVERSIONS = [
  // builtins.int
  native('int(x, base)', [optional(NUMBER_OR_STR), optional(COUNT)], ({ meter }, x = 0, base) => {
    if (!isStr(x)) {
      if (base !== undefined) throw invalidArguments('int', 'expected a str where there is a base');
      return x instanceof Float ? floatToInt(x.value) : asInt(x);
    }
    base ??= 10;
    if (base !== 0 && (base < 2 || base > 36))
      throw fail('ValueError', 'int() base must be >= 2 and <= 36, or 0');
    const value = readInt(x, base, meter);
    if (value !== undefined) return value;
    throw fail('ValueError', `invalid literal for int() with base ${base}: ${quote(textOf(x))}`);
  }),
  // builtins.float
  native('float(x)', [optional(NUMBER_OR_STR)], (_, x = 0) => {
    if (!isStr(x)) return x instanceof Float ? x : new Float(toDouble(asInt(x)!));
    const value = readFloat(x);
    if (value !== undefined) return value;
    throw fail('ValueError', `could not convert string to float: ${quote(textOf(x))}`);
  }),
  // builtins.bool
  native('bool(x)', [optional(ANY)], (_, x = false) => isTrue(x)),
  // builtins.str
  native('str(object)', [optional(ANY)], ({ meter }, x = '') =>
    isStr(x) ? x : typeof x === 'number' ? String(x) : toStr(show(x, meter)),
  ),
  // builtins.repr
  native('repr(object)', [ANY], ({ meter }, x) => toStr(repr(x, meter))),
  // builtins.ord-chr
  native('ord(character)', [STR], (_, text) => {
    if (text.length === 1) return textOf(text).codePointAt(0);
    throw invalidArguments('ord', `expected a character, got a string of length ${text.length}`);
  }),
  native('chr(code)', [INT], (_, code) => toStr(characterOf(code))),
  // builtins.format
  native('format(value, format_spec)', [ANY, optional(TEXT)], ({ meter }, x, spec = '') =>
    toStr(format(x, spec, meter)),
  ),
  // builtins.bases
  ...Object.entries({ bin: '#b', oct: '#o', hex: '#x' }).map(([name, spec]) =>
    native(`${name}(x)`, [INT], ({ meter }, x) => format(x, spec, meter)),
  ),
  // builtins.type
  native('type(object)', [ANY], (_, x) => toStr(typeName(x))),
  // builtins.isinstance
  native('isinstance(object, type)', [ANY, ANY], (_, x, type) => isInstance(x, type)),
];

function isInstance(value: Value, type: Value): boolean {
  if (type instanceof Tuple) return type.items.some((member) => isInstance(value, member));
  if (type instanceof StructType) return type.includes(value);
  const name = isStr(type) ? textOf(type) : type instanceof Callable && type.isType ? type.name : undefined;
  if (name === undefined) {
    throw invalidArguments('isinstance', `expected a type, a struct or its name, got ${typeName(type)}`);
  }
  if (value instanceof DanaError) return value.kind.isA(name);
  if (value instanceof Struct && value.type.base?.name === name) return true;
  return (
    !(type instanceof ErrorKind) &&
    (typeName(value) === name || (typeof value === 'boolean' && name === 'int'))
  );
}

/** Without blanks around it, in lower case, and with the digits of every script as ASCII. */
function normalize(numeral: Str): string {
  const text = textOf(strip(numeral, 'both'));
  const ascii = text.replace(/[^\P{Nd}0-9]/gu, (digit) => {
    // Unicode keeps each script's digits together and in order.
    let zero = digit.codePointAt(0)!;
    while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
    return String((digit.codePointAt(0)! - zero) % 10);
  });
  return ascii.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

export function readFloat(numeral: Str): Float | undefined {
  if (FLOAT.test(textOf(numeral))) return new Float(Number(textOf(numeral)));
  const text = normalize(numeral).replace(/(?<=\d)_(?=\d)/g, '');
  if (FLOAT.test(text)) return new Float(Number(text));
  const special = SPECIAL_FLOAT.exec(text);
  return special ? new Float(special[1] ? NaN : text.startsWith('-') ? -Infinity : Infinity) : undefined;
}

/** Base 0 takes the base from the prefix, as a literal does. */
export function readInt(numeral: Str, base: number, meter: Meter): Int | undefined {
  if (base === 10 && numeral.length < meter.limits.digits && SHORT_INT.test(textOf(numeral)))
    return Number(textOf(numeral)) + 0;
  const text = normalize(numeral);
  let digits = text.replace(/^[+-]/, '');
  const prefixed = BASE_PREFIXES[digits.slice(0, 2)];
  if (prefixed && (base === 0 || base === prefixed)) [base, digits] = [prefixed, digits.replace(/^.._?/, '')];
  else if (base === 0 && /^0.*[1-9]/.test(digits)) return undefined;
  if (/^$|^_|__|_$|\W/.test(digits)) return undefined;
  digits = digits.replaceAll('_', '');
  base ||= 10;
  for (const digit of digits) if (parseInt(digit, 36) >= base) return undefined;
  reserveBits((digits.replace(/^0+/, '').length - 1) * Math.log2(base), meter);
  const magnitude = checked(base === 10 ? BigInt(digits) : inBase(digits, base), meter);
  return text.startsWith('-') ? negate(magnitude) : magnitude;
}

/** Halves the digits, because adding them one by one would take quadratic time. */
function inBase(digits: string, base: number): bigint {
  if (digits.length <= 10) return BigInt(parseInt(digits, base));
  const low = digits.length >> 1;
  return inBase(digits.slice(0, -low), base) * BigInt(base) ** BigInt(low) + inBase(digits.slice(-low), base);
}
