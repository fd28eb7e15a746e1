// Draws the calls of a property as the text of a program, so that the smallest one that fails can be pasted.

import fc from 'fast-check';
import type { Shape } from '../../impl/common/api.js';

type Call = Shape & { kind: 'call' };

/** About how many structs a value may have, if its struct can hold itself. */
const ROOM = 400;
/** One argument in this many repeats an earlier one of its type. Two that are drawn apart are hardly ever equal. */
const REPEAT_ODDS = 4;

/**
 * Each as it is written in a string, where Aitomatic's parser would trip over a plain backslash or semicolon.
 * The few that are drawn often make equal strings likely, and every other shrinks to them.
 */
const CHARACTERS = fc.oneof(
  { withCrossShrink: true },
  { weight: 3, arbitrary: fc.constantFrom('a', 'b', ' ', 'A', '0', ',') },
  {
    weight: 3,
    arbitrary: fc
      .integer({ min: 32, max: 126 })
      .map((code) => String.fromCharCode(code).replace(/["\\;]/, `\\x${code.toString(16)}`)),
  },
  { weight: 1, arbitrary: fc.constantFrom('\\n', '\\t', 'é', 'ß', 'İ', '中', '😀') },
);

const FLOATS = fc.oneof(
  { withCrossShrink: true },
  { weight: 4, arbitrary: fc.integer({ min: -10_000, max: 10_000 }).map((cents) => cents / 100) },
  { weight: 3, arbitrary: fc.double({ min: -1e15, max: 1e15, noNaN: true }) },
  { weight: 2, arbitrary: fc.double({ noNaN: true, noDefaultInfinity: true }) },
  { weight: 1, arbitrary: fc.constantFrom(0, -0) },
);

const INTEGERS = fc.oneof(
  fc.integer({ min: -20, max: 20 }),
  fc.integer({ min: -1000, max: 1000 }),
  fc.integer(),
);

/** Tries the smallest numbers first. Halving alone stops at 93 if every odd number fails. */
class Integers extends fc.Arbitrary<number> {
  readonly generate = INTEGERS.generate.bind(INTEGERS);
  readonly canShrinkWithoutContext = (value: unknown) => INTEGERS.canShrinkWithoutContext(value);

  shrink(value: number, context: unknown): fc.Stream<fc.Value<number>> {
    const small = [0, 1, -1, 2, -2, 3].filter((each) => Math.abs(each) < Math.abs(value));
    return fc.Stream.of(...small.map((each) => new fc.Value(each, undefined))).join(
      INTEGERS.shrink(value, context),
    );
  }
}

export function textOf(shape: Shape, room = ROOM, depth = 0): fc.Arbitrary<string> {
  const inner = (part: Shape, among = 1) => textOf(part, room / among, depth);
  const isCutOff = (part: Shape) => room < 1 && holds(part, isRecursive);
  const maxLength = depth > 1 ? 3 : 10;
  const list = (...parts: Shape[]): fc.Arbitrary<string[]> =>
    parts.some(isCutOff)
      ? fc.constant([])
      : fc.array(
          fc.tuple(...parts.map((part) => inner(part, maxLength))).map((pair) => pair.join(': ')),
          { maxLength },
        );
  const tuple = (items: readonly string[]) => `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
  switch (shape.kind) {
    case 'none':
      return fc.constant('None');
    case 'bool':
      return fc.constantFrom('False', 'True');
    case 'int':
      return new Integers().map(String);
    case 'float':
      return FLOATS.map((value) =>
        (Object.is(value, -0) ? '-0' : String(value)).replace(/^-?\d+(?=e|$)/, '$&.0'),
      );
    case 'str':
      return fc.array(CHARACTERS).map((characters) => `"${characters.join('')}"`);
    case 'list':
      return list(shape.item).map((items) => `[${items.join(', ')}]`);
    case 'set':
      return list(shape.item).map((items) => (items[0] ? `{${[...new Set(items)].join(', ')}}` : 'set()'));
    case 'any-tuple':
      return list(shape.item).map(tuple);
    case 'dict':
      return list(shape.key, shape.value).map((entries) => `{${entries.join(', ')}}`);
    case 'tuple':
      return together(shape.members, room, depth).map(tuple);
    case 'union': {
      const members = shape.members.filter((member) => !isCutOff(member));
      return members[0] ? fc.oneof(...members.map((member) => inner(member))) : fc.constant('None');
    }
    case 'call':
      // None fits every hint, and is the only end to a struct that always holds itself.
      if (room < 1 && isRecursive(shape)) return fc.constant('None');
      return together(partsOf(shape), room, depth + 1).map((texts) => {
        const named = shape.parts.map(({ keyword }, index) => (keyword ? `${keyword}=` : '') + texts[index]);
        return `${shape.callee}(${named.join(', ')})`;
      });
  }
}

/** Values side by side. Those that can grow without end share the room, and each may repeat one of its type. */
function together(shapes: Shape[], room: number, depth: number): fc.Arbitrary<string[]> {
  const share = room / Math.max(2, shapes.filter((each) => holds(each, isRecursive)).length);
  const types = shapes.map(spell);
  const drawn = shapes.map((each, index) => {
    const twins = types.slice(0, index).flatMap((type, place) => (type === types[index] ? place : []));
    const own = { weight: REPEAT_ODDS - 1, arbitrary: fc.constant(index) };
    const source = twins.length === 0 ? own.arbitrary : fc.oneof(own, fc.constantFrom(...twins));
    return fc.tuple(textOf(each, holds(each, isRecursive) ? share : room, depth), source);
  });
  return fc
    .tuple(...drawn)
    .map((pairs) => pairs.reduce<string[]>((texts, [text, source]) => [...texts, texts[source] ?? text], []));
}

function partsOf(shape: Shape): Shape[] {
  if (shape.kind === 'call') return shape.parts.map((part) => part.shape);
  if (shape.kind === 'dict') return [shape.key, shape.value];
  return 'item' in shape ? [shape.item] : 'members' in shape ? shape.members : [];
}

function spell(shape: Shape): string {
  return shape.kind === 'call' ? shape.callee : `${shape.kind}[${partsOf(shape).map(spell).join()}]`;
}

/** Whether it is such a struct, or has one anywhere inside. */
function holds(shape: Shape, isWanted: (struct: Call) => boolean): boolean {
  const met = new Set([shape]);
  for (const each of met) for (const part of partsOf(each)) met.add(part);
  return [...met].some((each) => each.kind === 'call' && isWanted(each));
}

function isRecursive(struct: Call): boolean {
  return partsOf(struct).some((part) => holds(part, (each) => each === struct));
}
