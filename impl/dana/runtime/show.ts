// Values as text.

import { checked } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { DanaError, tooDeep } from './errors.js';
import { showFloat } from './floats.js';
import { textOf } from './strings.js';
import { Struct, StructType } from './structs.js';
import { DanaSet, Dict } from './tables.js';
import { Callable, Float, isStr, Module, Tuple, type Value } from './values.js';

export const UNPRINTABLE = '(?! )[\\p{C}\\p{Z}]';
const NEEDS_ESCAPE = new RegExp(`['\\\\]|${UNPRINTABLE}`, 'gu');
/** Printable ASCII but for the quote and the backslash. */
const PLAIN_TEXT = /^[ -&(-[\]-~]*$/;
const SHORT_ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** What `str(value)` gives and `print` shows. */
export function show(value: Value, meter: Meter, depth = 0): string {
  if (typeof value === 'number') return String(value);
  if (isStr(value)) return textOf(value);
  if (!(value instanceof DanaError)) return repr(value, meter);
  if (value.message !== undefined || value.args.length === 0) return value.message ?? '';
  if (value.args.length > 1) return repr(new Tuple(value.args), meter);
  if (depth >= meter.limits.callDepth) throw tooDeep('while getting the str of an object');
  return value.kind.name === 'KeyError'
    ? repr(value.args[0]!, meter)
    : show(value.args[0]!, meter, depth + 1);
}

/** `open` holds the collections that are being shown around this value. */
export function repr(value: Value, meter: Meter, open?: Set<Value>): string {
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') return String(value);
  if (typeof value === 'bigint') return String(checked(value, meter));
  if (value instanceof Float) return showFloat(value.value);
  if (isStr(value)) return quote(textOf(value));
  if (value instanceof Module) return `<module '${value.name}'>`;
  if (value instanceof StructType) return `<struct '${value.name}'>`;
  if (value instanceof Callable) return value.isType ? `<class '${value.name}'>` : `<function ${value.name}>`;
  if (value instanceof DanaSet && value.size === 0) return 'set()';
  return reprCollection(value, meter, open ?? new Set());
}

export type Collection = Value[] | Tuple | Dict | DanaSet | Struct | DanaError;

function reprCollection(value: Collection, meter: Meter, open: Set<Value>): string {
  const [opener, closer] = bracketsOf(value);
  if (open.has(value)) return `${opener}...${closer}`;
  if (open.size >= meter.limits.callDepth) throw tooDeep('while getting the repr of an object');
  open.add(value);
  let text = '';
  const add = (item: Value, label = '') => {
    text += `${text && ', '}${label}${repr(item, meter, open)}`;
    meter.checkSize(text.length);
    meter.step();
  };
  if (value instanceof Dict) value.forEach((item, key) => add(item, `${repr(key, meter, open)}: `));
  else if (value instanceof Struct)
    value.type.fields.forEach(({ name }, i) => add(value.values[i]!, `${name}=`));
  else if (value instanceof DanaError && value.message !== undefined) text = quote(value.message);
  else if (value instanceof DanaError) for (const item of value.args) add(item);
  else if (value instanceof DanaSet) for (const item of value.keys()) add(item);
  else for (const item of value instanceof Tuple ? value.items : value) add(item);
  open.delete(value);
  return opener + text + (value instanceof Tuple && value.items.length === 1 ? ',' : '') + closer;
}

export function bracketsOf(value: Collection): [string, string] {
  if (Array.isArray(value)) return ['[', ']'];
  if (value instanceof Struct) return [`${value.type.name}(`, ')'];
  if (value instanceof DanaError) return [`${value.kind.name}(`, ')'];
  return value instanceof Tuple ? ['(', ')'] : ['{', '}'];
}

export function quote(text: string): string {
  if (PLAIN_TEXT.test(text)) return `'${text}'`;
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(NEEDS_ESCAPE, (char) => {
    if (char === "'") return mark === "'" ? "\\'" : char;
    return SHORT_ESCAPES[char] ?? escapeCharacter(char);
  });
  return mark + escaped + mark;
}

function escapeCharacter(char: string): string {
  const hex = char.codePointAt(0)!.toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, '0')}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`;
}

/** The conversions `!s`, `!r` and `!a`. */
export function convert(value: Value, conversion: 's' | 'r' | 'a', meter: Meter): string {
  if (conversion === 's') return show(value, meter);
  const text = repr(value, meter);
  return conversion === 'r' ? text : text.replace(/[^\0-\x7f]/gu, escapeCharacter);
}
