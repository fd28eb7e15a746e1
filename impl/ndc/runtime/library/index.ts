// The library by name, and its functions on values of any type.

import type { Meter } from '../../../common/limits.js';
import { equal } from '../compare.js';
import { joined, show } from '../format.js';
import { insert } from '../indexing.js';
import { deeper, itemsOf } from '../sequences.js';
import {
  Builtin,
  Deque,
  Dictionary,
  fail,
  Heap,
  List,
  Option,
  Text,
  Tuple,
  type Host,
  type Value,
} from '../values.js';
import { COLLECTIONS } from './collections.js';
import { COMBINATORS } from './combinators.js';
import { JSON_FUNCTIONS } from './json.js';
import { MATH } from './math.js';
import { leftOut, native, type Native } from './native.js';
import { SEARCHES } from './searches.js';
import { TEXT } from './text.js';

function printer(name: string, quoted: boolean): Native {
  return native(`${name}(...) Unit`, (host, ...args: Value[]) =>
    host.print(`${joined(args, ' ', host.meter, (arg) => show(arg, host.meter, quoted))}\n`),
  );
}

function assertion(name: string, wanted: boolean, verb: string): Native {
  return native(`${name}(Any, Any) Unit`, ({ meter }, a: Value, b: Value) => {
    if (equal(a, b, meter) !== wanted)
      fail(`failed asserting that ${show(a, meter)} ${verb} ${show(b, meter)}`);
  });
}

/** A new value with what `part` makes of each of the old one's parts. */
function copy(value: Value, meter: Meter, part: (item: Value) => Value): Value {
  if (value instanceof Text) return new Text(value.value);
  if (value instanceof Option) return new Option(value.value === undefined ? undefined : part(value.value));
  if (value instanceof List) return new List(itemsOf(value, meter).map(part));
  if (value instanceof Tuple) return new Tuple(itemsOf(value, meter).map(part));
  if (value instanceof Dictionary) {
    const map = new Dictionary(value.fallback === undefined ? undefined : part(value.fallback));
    for (const entry of itemsOf(value, meter)) insert(map, part(entry) as Tuple, meter);
    return map;
  }
  if (value instanceof Deque) {
    const deque = new Deque();
    for (const item of itemsOf(value, meter)) deque.push('back', part(item));
    return deque;
  }
  if (!(value instanceof Heap)) return value;
  const heap = new Heap(value.kind, value.order);
  meter.work(value.items.length);
  for (const item of value.items) heap.items.push(part(item));
  return heap;
}

function deepCopy(host: Host, value: Value, depth = 0): Value {
  if (typeof value === 'object' && value.kind === 'Iterator') return value.fork();
  return copy(value, host.meter, (item) => deepCopy(host, item, deeper(depth, host.meter)));
}

function contentOf(option: Value, name: string): Value | undefined {
  return option instanceof Option ? option.value : fail(`incorrect argument to ${name}`);
}

const GENERAL = [
  printer('print', false),
  printer('dbg', true),
  native('assert(Bool) Unit', (_, holds: boolean) =>
    holds ? undefined : fail('failed asserting that argument is true'),
  ),
  native('assert(Bool, str) Unit', (_, holds: boolean, text: string) => (holds ? undefined : fail(text))),
  assertion('assert_eq', true, 'equals'),
  assertion('assert_ne', false, 'does not equal'),
  native('clone(Any) Any', ({ meter }, value: Value) => copy(value, meter, (item) => item)),
  native('deepcopy(Any) Any', deepCopy),

  native('Some(Any) Option', (_, value: Value) => value),
  native('none() Option', () => undefined),
  native('is_some(Any) Bool', (_, value: Value) => value instanceof Option && value.value !== undefined),
  native('is_none(Any) Bool', (_, value: Value) => value instanceof Option && value.value === undefined),
  native('unwrap(Any) Any', (_, option: Value) => contentOf(option, 'unwrap') ?? fail('option was none')),
  native(
    'unwrap_or(Any, Any) Any',
    (_, option: Value, other: Value) => contentOf(option, 'unwrap_or') ?? other,
  ),

  ...[
    'read_file(str) String',
    'docs(Any) String',
    'ref_count(Any) Int',
    'md5(str) String',
    'sha1(str) String',
  ].map(leftOut),
  ...['matches(str, str) Bool', 'captures(str, str) Strings', 'capture_once(str, str) Strings'].map(leftOut),
];

/** A call takes the first overload that fits. The name alone stands for the last. */
export const LIBRARY = new Map<string, Builtin>();
for (const each of [
  ...COLLECTIONS,
  ...MATH,
  ...SEARCHES,
  ...COMBINATORS,
  ...TEXT,
  ...JSON_FUNCTIONS,
  ...GENERAL,
]) {
  LIBRARY.set(each.name, new Builtin(each.name, [...(LIBRARY.get(each.name)?.overloads ?? []), each]));
}
