// Going through a sequence, and the type of a value.

import { LimitExceeded } from '../../common/halts.js';
import { add, subtract, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { isNumberName, isSubtype, joinAll, opened } from '../types/lattice.js';
import { ANY, functionType, INT, makeType, showType, type Type } from '../types/type.js';
import { Closure, Dictionary, kindOf, List, Option, Range, RuntimeFault, Text, Tuple } from './values.js';
import { Deque, Heap, type Sequence, type Value } from './values.js';

const SEQUENCE_KINDS = new Set(['String', 'List', 'Tuple', 'Map', 'Iterator', 'Deque', 'MinHeap', 'MaxHeap']);

/** Gives the next element at each call, and undefined after the last. */
type Cursor = () => Value | undefined;

export function isSequence(value: Value): value is Sequence {
  return typeof value === 'object' && SEQUENCE_KINDS.has(value.kind);
}

export function lengthOf(sequence: Sequence, meter: Meter): Int {
  switch (sequence.kind) {
    case 'String':
      return sequence.characters.length;
    case 'Map':
      return sequence.entries.size;
    case 'Deque':
      return sequence.length;
    case 'Iterator': {
      const length = add(subtract(sequence.last, sequence.next, meter), sequence.inclusive ? 1 : 0, meter);
      return length > 0 ? length : 0;
    }
    default:
      return sequence.items.length;
  }
}

export function inRange({ next, last, inclusive }: Range, value: Int): boolean {
  return value >= next && (inclusive ? value <= last : value < last);
}

/** A list or deque is read as it is at each step; a string, map or heap as it was at the start. */
export function cursorOver(value: Value, meter: Meter): Cursor {
  if (!isSequence(value)) throw new RuntimeFault(`${describe(value)} is not iterable`);
  let index = 0;
  switch (value.kind) {
    case 'List':
    case 'Tuple':
      return () => value.items[index++];
    case 'Deque':
      return () => value.at(index++);
    case 'Iterator':
      return () => {
        const { next } = value;
        if (!inRange(value, next)) return undefined;
        value.next = add(next, 1, meter);
        return next;
      };
    case 'String': {
      const { characters } = value;
      return () => (index < characters.length ? new Text(characters[index++]!) : undefined);
    }
    default: {
      const items = value instanceof Heap ? value.items.toSorted(value.order) : [...value.entries.values()];
      meter.work(items.length);
      return () => items[index++];
    }
  }
}

export function forEach(sequence: Sequence, meter: Meter, visit: (item: Value) => void): void {
  const next = cursorOver(sequence, meter);
  for (let item = next(); item !== undefined; item = next()) {
    meter.step();
    visit(item);
  }
}

/** The elements, in a new array. */
export function itemsOf(sequence: Sequence, meter: Meter): Value[] {
  meter.allocate(Number(lengthOf(sequence, meter)));
  if (sequence instanceof List || sequence instanceof Tuple) return sequence.items.slice();
  const items: Value[] = [];
  forEach(sequence, meter, (item) => items.push(item));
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

/** Whether a value may be passed for a parameter of this type. */
function conforms(value: Value, type: Type, meter: Meter): boolean {
  const { name, args } = type;
  if (name === 'Any') return true;
  if (name === 'Number') return isNumberName(kindOf(value));
  if (name === 'Sequence' ? !isSequence(value) : kindOf(value) !== name) return false;
  if (name === 'Tuple') return allConform((value as Tuple).items, args, meter);
  const inner = args[0];
  if (!inner || (inner.name === 'Any' && args[args.length - 1]!.name === 'Any')) return true;
  if (value instanceof Option) return value.value === undefined || conforms(value.value, inner, meter);
  if (value instanceof Range) return isSubtype(INT, inner);
  const element = name === 'Map' ? makeType('Tuple', args) : inner;
  return itemsOf(value as Sequence, meter).every((item) => conforms(item, element, meter));
}

export function allConform(values: readonly Value[], types: readonly Type[], meter: Meter): boolean {
  if (values.length !== types.length) return false;
  for (let i = 0; i < values.length; i++) if (!conforms(values[i]!, types[i]!, meter)) return false;
  return true;
}

const DESCRIBED_LEVELS = 3;
const DESCRIBED_ELEMENTS = 16;

/** A value's type for a message, judged by its first few levels and elements. */
export function typeOf(value: Value, levels = DESCRIBED_LEVELS): Type {
  if (levels < 0) return ANY;
  const typesOf = (items: readonly Value[]) =>
    items.slice(0, DESCRIBED_ELEMENTS).map((item) => typeOf(item, levels - 1));
  const holding = (...parts: (readonly Value[])[]) =>
    opened(makeType(kindOf(value), parts.map(typesOf).map(joinAll)));
  if (value instanceof Closure) return functionType(value.routine);
  if (value instanceof Tuple) return makeType('Tuple', typesOf(value.items));
  if (value instanceof List || value instanceof Heap) return holding(value.items);
  if (value instanceof Option) return holding(value.value === undefined ? [] : [value.value]);
  if (value instanceof Range) return holding([value.next]);
  if (value instanceof Deque) return holding([]);
  if (!(value instanceof Dictionary)) return holding();
  const entries: Tuple[] = [];
  for (const entry of value.entries.values()) if (entries.push(entry) === DESCRIBED_ELEMENTS) break;
  return holding(...[0, 1].map((side) => entries.map((entry) => entry.items[side]!)));
}

export function describe(value: Value): string {
  return showType(typeOf(value));
}
