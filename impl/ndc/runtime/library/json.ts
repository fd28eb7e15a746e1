// Values as JSON, and back. The host's own reader would round integers of 64 bits, and has other words for errors.

import { negate } from '../../../common/integers.js';
import type { Meter } from '../../../common/limits.js';
import { parseInteger } from '../../syntax/lexer.js';
import { compareText } from '../compare.js';
import { joined, show } from '../format.js';
import { insert } from '../indexing.js';
import { toFloat } from '../numbers.js';
import { deeper, itemsOf } from '../sequences.js';
import { Dictionary, fail, Float, List, NOTHING, Text, Tuple, type Host, type Value } from '../values.js';
import { native } from './native.js';

function encodeFloat(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value)) return 'null';
  if (size >= 1e16 || (size < 1e-5 && size > 0)) return value.toExponential();
  return Number.isInteger(value) ? `${Object.is(value, -0) ? '-0' : value}.0` : String(value);
}

function encode(value: Value, meter: Meter, depth = 0): string {
  if (typeof value !== 'object') return show(value, meter);
  const inner = (item: Value) => encode(item, meter, deeper(depth, meter));
  switch (value.kind) {
    case 'Float':
    case 'Rational':
      return encodeFloat(toFloat(value));
    case 'Complex':
    case 'String':
      return JSON.stringify(show(value, meter));
    case 'Option':
      return inner(value.value ?? NOTHING);
    case 'Function':
      return fail('Unable to serialize function');
    case 'Map': {
      const members = new Map(
        Array.from(value.entries.values(), ({ items }) => [show(items[0]!, meter), items[1]!]),
      );
      const keys = [...members.keys()].sort((a, b) => compareText(a, b, meter));
      return `{${joined(keys, ',', meter, (key) => `${JSON.stringify(key)}:${inner(members.get(key)!)}`)}}`;
    }
    default:
      if (value instanceof Tuple && value.items.length === 0) return 'null';
      return `[${joined('items' in value ? value.items : itemsOf(value, meter), ',', meter, inner)}]`;
  }
}

const BLANKS = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;

function decode({ meter }: Host, text: string): Value {
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0] ?? '';
    at += found.length;
    return found;
  };
  const peek = () => (take(BLANKS), text.charAt(at));
  const accept = (mark: string) => peek() === mark && ++at > 0;
  const refuse = (complaint: string, within: string): never => {
    const lines = text.slice(0, at + 1).split('\n');
    fail(
      `${at < text.length ? complaint : `EOF while parsing ${within}`} at line ${lines.length} column ${lines.at(-1)!.length}`,
    );
  };

  function string(): Text {
    const start = at++;
    for (; text[at] !== '"'; at += text[at] === '\\' ? 2 : 1) if (at >= text.length) refuse('', 'a string');
    try {
      return new Text(JSON.parse(text.slice(start, ++at)) as string);
    } catch {
      at--;
      return refuse('invalid escape', 'a string');
    }
  }

  function members(close: string, within: string, member: () => void): void {
    if (peek() === '') refuse('', within);
    if (accept(close)) return;
    do {
      if (peek() === close) refuse('trailing comma', within);
      member();
    } while (accept(','));
    if (!accept(close)) refuse(`expected \`,\` or \`${close}\``, within);
  }

  function value(depth: number): Value {
    if (peek() === '"') return string();
    if (accept('[')) {
      const list = new List([]);
      members(']', 'a list', () => list.items.push(value(deeper(depth, meter))));
      return list;
    }
    if (accept('{')) {
      const map = new Dictionary();
      members('}', 'an object', () => {
        const key = peek() === '"' ? string() : refuse('key must be a string', 'a value');
        if (!accept(':')) refuse('expected `:`', 'an object');
        insert(map, new Tuple([key, value(deeper(depth, meter))]), meter);
      });
      return map;
    }
    const word = take(WORD);
    if (word) return word === 'null' ? NOTHING : word === 'true';
    const digits = take(NUMBER) || refuse('expected value', 'a value');
    if (/[.e]/i.test(digits) || Number(digits) >= 2 ** 64 || Number(digits) < -(2 ** 63))
      return new Float(Number(digits));
    const size = parseInteger(digits.replace('-', ''), 10, meter);
    return digits.startsWith('-') ? negate(size) : size;
  }

  const decoded = value(0);
  return peek() === '' ? decoded : refuse('trailing characters', '');
}

export const JSON_FUNCTIONS = [
  native('json_encode(Any) String', ({ meter }, value: Value) => encode(value, meter)),
  native('json_decode(str) Any', decode),
];
