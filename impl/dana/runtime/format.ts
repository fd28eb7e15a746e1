// Format specifications: what follows the colon in `f"{x:>8.2f}"`.

import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { fail } from './errors.js';
import { isNegative, showFloat, toFixed, toScientific, withExponent, withoutExponent } from './floats.js';
import { toDouble } from './numbers.js';
import { show } from './show.js';
import { pad, substring, textOf } from './strings.js';
import { asInt, Float, isStr, type Str, typeName, type Value } from './values.js';

export interface FormatSpec {
  fill?: string;
  align?: string;
  sign?: string;
  /** `z`: a negative zero loses its sign. */
  plainZero?: boolean;
  /** `#`: a base's prefix, or a point that is always there. */
  alternate?: boolean;
  zeros?: boolean;
  width: number;
  grouping?: string;
  precision?: number;
  type?: string;
}

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?(.)?$/su;
const RADIXES: Record<string, number> = { b: 2, o: 8, d: 10, n: 10, x: 16, X: 16 };
const LEFT_SHARES: Record<string, (missing: number) => number> = {
  '<': () => 0,
  '^': (missing) => Math.floor(missing / 2),
  '>': (missing) => missing,
};

/** A program has few, unless it computes them. */
const knownSpecs = new Map<string, Readonly<FormatSpec>>();
const MOST_KNOWN_SPECS = 100;

function readSpec(text: string): Readonly<FormatSpec> | undefined {
  if (knownSpecs.has(text)) return knownSpecs.get(text);
  const match = SPEC.exec(text);
  if (!match) return undefined;
  const spec = {
    fill: match[1],
    align: match[2],
    sign: match[3],
    plainZero: !!match[4],
    alternate: !!match[5],
    zeros: !!match[6],
    width: Number(match[7] ?? 0),
    grouping: match[8],
    precision: match[9] === undefined ? undefined : Number(match[9]),
    type: match[10],
  };
  if (knownSpecs.size >= MOST_KNOWN_SPECS) knownSpecs.clear();
  knownSpecs.set(text, spec);
  return spec;
}

export function format(value: Value, specText: string, meter: Meter): string {
  if (specText === '') return show(value, meter);
  const type = typeName(value);
  if (!isStr(value) && !(value instanceof Float) && asInt(value) === undefined) {
    throw fail('TypeError', `unsupported format string passed to ${type}.__format__`);
  }
  const spec = readSpec(specText);
  if (!spec) throw invalid(`Invalid format specifier '${specText}' for object of type '${type}'`);
  const codes = isStr(value) ? 's' : value instanceof Float ? 'eEfFgGn%' : 'bcdoxXneEfFgG%';
  if (spec.type && !codes.includes(spec.type)) {
    throw invalid(`Unknown format code '${spec.type}' for object of type '${type}'`);
  }
  const code = spec.type ?? (isStr(value) ? 's' : 'd');
  if (spec.grouping && (spec.grouping === ',' ? 'scnboxX' : 'scn').includes(code)) {
    throw invalid(`Cannot specify '${spec.grouping}' with '${code}'.`);
  }
  if (isStr(value)) return formatText(value, spec, meter);
  if (value instanceof Float) return formatFloat(value.value, spec, meter);
  const int = asInt(value)!;
  if (code !== 'c' && !RADIXES[code]) return formatFloat(toDouble(int), spec, meter);
  if (spec.precision !== undefined) throw invalid('Precision not allowed in integer format specifier');
  if (spec.plainZero) throw invalid('Negative zero coercion (z) not allowed in integer format specifier');
  return formatInt(int, spec, meter);
}

export function formatText(value: Str, spec: FormatSpec, meter: Meter): string {
  if (spec.sign)
    throw invalid(`${spec.sign === ' ' ? 'Space' : 'Sign'} not allowed in string format specifier`);
  if (spec.alternate) throw invalid('Alternate form (#) not allowed in string format specifier');
  if (spec.plainZero) throw invalid('Negative zero coercion (z) not allowed in string format specifier');
  if (spec.align === '=') throw invalid("'=' alignment not allowed in string format specifier");
  const text = textOf(substring(value, 0, Math.min(spec.precision ?? Infinity, value.length)));
  return pad(text, spec.width, fillOf(spec), LEFT_SHARES[spec.align ?? '<']!, meter);
}

/** A precision, which only `%` formatting allows here, is the least number of digits. */
export function formatInt(value: Int, spec: FormatSpec, meter: Meter): string {
  if (spec.type === 'c') {
    if (spec.sign || spec.alternate)
      throw invalid("Sign and '#' not allowed with integer format specifier 'c'");
    if (value < 0 || value > 0x10ffff) throw fail('OverflowError', '%c arg not in range(0x110000)');
    return layOut(false, '', '', characterOf(value), spec, meter);
  }
  const radix = RADIXES[spec.type ?? 'd']!;
  meter.allocate(spec.precision ?? 0);
  const digits = (value < 0 ? -value : value).toString(radix).padStart(spec.precision ?? 0, '0');
  const prefix = spec.alternate && radix !== 10 ? `0${spec.type}` : '';
  return layOut(value < 0, prefix, spec.type === 'X' ? digits.toUpperCase() : digits, '', spec, meter);
}

export function characterOf(code: Int): string {
  if (code < 0 || code > 0x10ffff) throw invalid('chr() arg not in range(0x110000)');
  if (code >= 0xd800 && code <= 0xdfff) throw invalid(`${code} is a surrogate, which is no character`);
  return String.fromCodePoint(Number(code));
}

export function formatFloat(value: number, spec: FormatSpec, meter: Meter): string {
  meter.allocate(spec.precision ?? 0);
  const magnitude = Math.abs(spec.type === '%' ? value * 100 : value);
  let text = Number.isFinite(magnitude) ? floatDigits(magnitude, spec) : showFloat(magnitude);
  if (!Number.isFinite(magnitude)) spec = { ...spec, grouping: undefined };
  if (spec.alternate && !text.includes('.')) text = text.replace(/^\d+/, '$&.');
  if (spec.type && 'EFG'.includes(spec.type)) text = text.toUpperCase();
  const negative = isNegative(value) && !(spec.plainZero && Number(text) === 0);
  const whole = spec.grouping ? /^\d*/.exec(text)![0] : text;
  return layOut(negative, '', whole, text.slice(whole.length) + (spec.type === '%' ? '%' : ''), spec, meter);
}

function floatDigits(magnitude: number, { type, precision, alternate }: FormatSpec): string {
  if (type === undefined && precision === undefined) return showFloat(magnitude);
  precision ??= 6;
  if (type === 'f' || type === 'F' || type === '%') return toFixed(magnitude, precision);
  if (type === 'e' || type === 'E') return withExponent(toScientific(magnitude, precision + 1));
  // The general form counts significant digits, and takes an exponent only where it needs one.
  const count = Math.max(precision, 1);
  const number = toScientific(magnitude, count);
  if (!alternate) number.digits = withoutTrailingZeros(number.digits);
  if (number.exponent < -4 || number.exponent >= (type ? count : count - 1)) return withExponent(number);
  const text = withoutExponent(number);
  return type || text.includes('.') ? text : `${text}.0`;
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 1 && digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

/** Puts together a number's sign, prefix, whole digits and the rest. */
function layOut(
  negative: boolean,
  prefix: string,
  whole: string,
  rest: string,
  spec: FormatSpec,
  meter: Meter,
) {
  const lead = (negative ? '-' : spec.sign === '-' ? '' : (spec.sign ?? '')) + prefix;
  const align = spec.align ?? (spec.zeros ? '=' : '>');
  const fill = fillOf(spec);
  if (spec.grouping) {
    const size = (RADIXES[spec.type ?? 'd'] ?? 10) === 10 ? 3 : 4;
    // Zeros that fill the width are grouped like the digits.
    const room = align === '=' && fill === '0' ? spec.width - lead.length - rest.length : 0;
    meter.allocate(room);
    whole = group(whole.padStart(room - Math.floor((room - 1) / (size + 1)), '0'), size, spec.grouping);
  }
  if (align !== '=') return pad(lead + whole + rest, spec.width, fill, LEFT_SHARES[align]!, meter);
  return lead + pad(whole + rest, spec.width - lead.length, fill, LEFT_SHARES['>']!, meter);
}

function group(digits: string, size: number, separator: string): string {
  let text = digits.slice(0, digits.length % size || size);
  for (let index = text.length; index < digits.length; index += size) {
    text += separator + digits.slice(index, index + size);
  }
  return text;
}

function fillOf(spec: FormatSpec): string {
  return spec.fill ?? (spec.zeros ? '0' : ' ');
}

function invalid(message: string) {
  return fail('ValueError', message);
}
