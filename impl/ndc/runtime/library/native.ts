// How a function of the library is written down: its signature as text, and code that takes and gives plain values.

import { Unsupported } from '../../../common/halts.js';
import {
  ANY,
  ANY_FUNCTION,
  ANY_LIST,
  ANY_MAP,
  ANY_OPTION,
  ANY_SEQUENCE,
  makeType,
  STRING,
  UNIT,
} from '../../types/type.js';
import { INT, type Type, type TypeName } from '../../types/type.js';
import { cursorOver, itemsOf, lengthOf, isSequence } from '../sequences.js';
import { fail, Heap, isInt, List, NOTHING, Option, Text } from '../values.js';
import type { Host, Overload, Sequence, Value } from '../values.js';

export interface Native extends Overload {
  name: string;
}

type Convert = (value: never, host: Host, name: string, position: number) => unknown;

/** A host string stands for a `String`, an array for a `List`, and undefined for unit. */
export type Result = Value | string | Result[] | undefined | void;

/** Only a loop goes through a heap. */
export function readable(sequence: Sequence, name: string): Sequence {
  return sequence instanceof Heap ? fail(`${name} requires a sequence`) : sequence;
}

/** An iterator is drawn from as far as it is read. Anything else is read as it was at the start. */
export function* each(sequence: Sequence, { meter }: Host): Iterable<Value> {
  const next = cursorOver(
    sequence.kind === 'Iterator' ? sequence : new List(itemsOf(sequence, meter)),
    meter,
  );
  for (let item = next(); item !== undefined; item = next()) {
    meter.step();
    yield item;
  }
}

function asCount(value: Value, _host: Host, _name: string, position: number): Value {
  if (isInt(value) && value < 0)
    fail(`arg ${position}: expected a non-negative integer, but the value was negative`);
  if (isInt(value) && value < 2 ** 64) return value;
  fail(
    `arg ${position}: this integer is out of range (must be non-negative and small enough to be an index)`,
  );
}

/** The words of a signature: each one's type, and what the code is given in place of the value. Any other word is a plain type. */
const WORDS: Record<string, [Type, Convert?]> = {
  str: [STRING, ({ value }: Text, { meter }) => (meter.work(value.length), value)],
  count: [INT, asCount],
  fn: [
    ANY_FUNCTION,
    (callee: Value, host) =>
      (...args: Value[]) =>
        host.call(callee, args),
  ],
  each: [ANY_SEQUENCE, (sequence: Sequence, host, name) => each(readable(sequence, name), host)],
  all: [ANY_SEQUENCE, (sequence: Sequence, { meter }, name) => itemsOf(readable(sequence, name), meter)],
  Sequence: [ANY_SEQUENCE],
  List: [ANY_LIST],
  Map: [ANY_MAP],
  Option: [ANY_OPTION],
  Unit: [UNIT],
  Set: [makeType('Map', [ANY, UNIT])],
  Strings: [makeType('List', [STRING])],
  Ints: [makeType('List', [INT])],
  Pairs: [makeType('List', [makeType('Tuple', [ANY, ANY])])],
  Halves: [makeType('Tuple', [STRING, STRING])],
  ...Object.fromEntries(
    (['Iterator', 'Deque', 'MinHeap', 'MaxHeap'] as const).map((name) => [name, [makeType(name, [ANY])]]),
  ),
};

export type Fn = (...args: Value[]) => Value;

function valueOf(result: Result, host: Host): Value {
  if (result === undefined) return NOTHING;
  if (typeof result !== 'string' && !Array.isArray(result)) return result;
  host.meter.allocate(result.length);
  return typeof result === 'string' ? new Text(result) : new List(result.map((item) => valueOf(item, host)));
}

/** `signature` is like `get(List, count) Any`; `(...)` takes any arguments. A result of `Option` is wrapped in one. */
export function native(signature: string, code: (host: Host, ...args: never[]) => Result): Native {
  const [name = '', ...words] = signature.split(/[(), ]+/);
  const typeOf = (word: string) => WORDS[word]?.[0] ?? makeType(word as TypeName);
  const result = typeOf(words.pop()!);
  const converters = words.map((word) => WORDS[word]?.[1]);
  const isPlain = !converters.some(Boolean);
  return {
    name,
    parameters: words[0] === '...' ? undefined : words.map(typeOf),
    result,
    apply(args, host) {
      const given = isPlain
        ? args
        : args.map((arg, i) => (converters[i] ? converters[i](arg as never, host, name, i) : arg));
      const answer = code(host, ...(given as never[]));
      // What gives unit may have grown its first argument.
      const [first = false] = args;
      if (result === UNIT && isSequence(first) && first.kind !== 'Iterator')
        host.meter.checkSize(lengthOf(first));
      return result === ANY_OPTION ? new Option(answer as Value | undefined) : valueOf(answer, host);
    },
  };
}

/** A function that the analyser knows, but that cannot be run here. */
export function leftOut(signature: string): Native {
  return native(signature, () => {
    throw new Unsupported(`the function '${signature.split('(', 1)[0]}'`);
  });
}

/** `name` and `name?`. Where `take` finds nothing, the second gives `None`, and the first fails or else gives unit. */
export function withOption(
  name: string,
  parameter: string,
  take: (from: never, host: Host) => Value | undefined,
  complaint?: string,
): Native[] {
  return [
    native(
      `${name}(${parameter}) Any`,
      (host, from) => take(from, host) ?? (complaint ? fail(complaint) : NOTHING),
    ),
    native(`${name}?(${parameter}) Option`, (host, from) => take(from, host)),
  ];
}
