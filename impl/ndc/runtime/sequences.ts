// Going through a sequence, and the type of a value.

import { LimitExceeded } from '../../common/halts.js';
import type { Meter } from '../../common/limits.js';
import { isNumberName, isSubtype, joinElements } from '../types/lattice.js';
import { ANY, functionType, makeType, showType, type Type } from '../types/type.js';
import {
  Builtin,
  Closure,
  Deque,
  Dictionary,
  fail,
  Heap,
  kindOf,
  List,
  Option,
  Text,
  Tuple,
} from './values.js';
import type { Cursor, Range, Sequence, Stream, Value } from './values.js';

const SEQUENCE_KINDS = new Set(['String', 'List', 'Tuple', 'Map', 'Iterator', 'Deque', 'MinHeap', 'MaxHeap']);

export function isSequence(value: Value): value is Sequence {
  return typeof value === 'object' && SEQUENCE_KINDS.has(value.kind);
}

export function lengthOf(sequence: Exclude<Sequence, Range | Stream>): number {
  switch (sequence.kind) {
    case 'String':
      return sequence.characters.length;
    case 'Map':
      return sequence.entries.size;
    case 'Deque':
      return sequence.length;
    default:
      return sequence.items.length;
  }
}

/** A sequence is read as it is at each step. Only a heap's elements and a map's keys are those of the start. */
export function cursorOver(value: Value, meter: Meter): Cursor {
  if (!isSequence(value)) fail(`${describe(value)} is not iterable`);
  let index = 0;
  switch (value.kind) {
    case 'List':
    case 'Tuple':
      return () => value.items[index++];
    case 'Deque':
      return () => value.at(index++);
    case 'Iterator':
      return () => value.pull();
    case 'String':
      return () => (index < value.characters.length ? new Text(value.characters[index++]!) : undefined);
    case 'Map': {
      const keys = [...value.entries.keys()];
      meter.work(keys.length);
      return () => {
        while (index < keys.length && !value.entries.has(keys[index]!)) index++;
        return value.entries.get(keys[index++]!);
      };
    }
    default: {
      const items = value.items.toSorted(value.order);
      meter.work(items.length);
      return () => items[index++];
    }
  }
}

/** The elements, in a new array. */
export function itemsOf(sequence: Sequence, meter: Meter): Value[] {
  meter.allocate(sequence.kind === 'Iterator' ? Number(sequence.length ?? 0) : lengthOf(sequence));
  if (sequence instanceof List || sequence instanceof Tuple) return sequence.items.slice();
  const items: Value[] = [];
  const next = cursorOver(sequence, meter);
  for (let item = next(); item !== undefined; item = next()) {
    meter.step();
    meter.checkSize(items.push(item));
  }
  return items;
}

/** For walks through a value, which may contain itself. Returns the depth one level further in. */
export function deeper(depth: number, meter: Meter): number {
  const { nesting } = meter.limits;
  meter.step();
  if (depth <= nesting) return depth + 1;
  const message = `a value is nested more than ${nesting} levels deep, or contains itself (the 'nesting' limit)`;
  throw new LimitExceeded('nesting', message);
}

/** Whether a value chooses a parameter of this type at run time. That looks into no collection. */
function matches(value: Value, type: Type): boolean {
  const { name, args } = type;
  if (name === 'Any') return true;
  if (name === 'Number') return isNumberName(kindOf(value));
  if (name === 'Sequence' ? !isSequence(value) : kindOf(value) !== name || name === 'Tuple') return false;
  if (args.length === 0 || name === 'Function' || args.every((arg) => arg.name === 'Any')) return true;
  return name === 'Option' && isSubtype(typeOf(value), type);
}

export function allMatch(values: readonly Value[], types: readonly Type[]): boolean {
  if (values.length !== types.length) return false;
  for (let i = 0; i < values.length; i++) if (!matches(values[i]!, types[i]!)) return false;
  return true;
}

const DESCRIBED_LEVELS = 8;
const DESCRIBED_PARTS = 1000;

/** A value's type, judged by its first levels and parts, since it may contain itself. */
export function typeOf(value: Value, levels = DESCRIBED_LEVELS, budget = { parts: DESCRIBED_PARTS }): Type {
  if (levels < 0) return ANY;
  const typesOf = (next: Cursor) => {
    const types: Type[] = [];
    for (let item = next(); item !== undefined && budget.parts-- > 0; item = next())
      types.push(typeOf(item, levels - 1, budget));
    return types;
  };
  const holding = (...parts: Cursor[]) => makeType(kindOf(value), parts.map(typesOf).map(joinElements));
  let index = 0;
  if (value instanceof Closure) return functionType(value.routine);
  if (value instanceof Builtin) return functionType(value.overloads[0]!);
  if (value instanceof Tuple)
    return makeType(
      'Tuple',
      typesOf(() => value.items[index++]),
    );
  if (value instanceof List) return holding(() => value.items[index++]);
  if (value instanceof Deque) return holding(() => value.at(index++));
  if (value instanceof Option) return holding(() => [value.value][index++]);
  if (value instanceof Heap || kindOf(value) === 'Iterator') return makeType(kindOf(value), [ANY]);
  if (!(value instanceof Dictionary)) return holding();
  const column =
    (side: number, entries = value.entries.values()) =>
    () =>
      entries.next().value?.items[side];
  return holding(column(0), column(1));
}

export function describe(value: Value): string {
  return showType(typeOf(value));
}
