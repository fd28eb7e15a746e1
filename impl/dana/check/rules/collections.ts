// Building collections, storing into them, and what their elements must be able to do.

import type { Span } from '../../../common/source.js';
import type { Frame } from '../program/frame.js';
import { howToNarrow } from '../types/advice.js';
import { Cell } from '../types/cell.js';
import { contentsOf, escape, fill, itemOf, noteUntypedStore, shapeOf, widen } from '../types/contents.js';
import { display } from '../types/display.js';
import { demand, fits } from '../types/fits.js';
import { covers, join, joinAll } from '../types/lattice.js';
import {
  ANY,
  cellsOf,
  filterMembers,
  isNumber,
  membersOf,
  NEVER,
  STR,
  unionOf,
  withoutNone,
  type Collection,
  type Dict,
  type Member,
  type Tuple,
  type Type,
} from '../types/types.js';
import { forgetPart } from './paths.js';

type Kind = 'list' | 'set' | 'dict';

/** Where a new collection is made, and what is expected of it there. */
export interface Making {
  span: Span;
  expected?: Type;
  /** Tells apart the collections that one node makes. */
  part?: number;
}

const KINDS: Kind[] = ['list', 'set', 'dict'];
const UNHASHABLE = new Set(['list', 'set', 'dict', 'struct', 'object']);

/** What the expected type says of the elements (`index` 0) or of a dict's values (1). */
export function expectedIn(expected: Type | undefined, kind: Kind, index = 0): Type | undefined {
  const candidates = expected && membersOf(expected).filter((member) => member.kind === kind);
  if (!candidates?.length) return undefined;
  const types = candidates.map((member) => expectedOf(cellsOf(member)[index]!) ?? NEVER);
  return types.length === 1 ? types[0] : unionOf(types.flatMap(membersOf), 'declared');
}

export function expectedOf(cell: Cell): Type | undefined {
  return cell.fixture && cell.type;
}

/** Nothing else has a new collection yet, so it can be of the expected type as soon as its elements fit. */
function make(frame: Frame, making: Making, kind: Kind, columns: Type[][]): Member {
  const { span, expected } = making;
  const fitsCell = (cell: Cell, index: number) =>
    cell.fixture && columns[index]!.every((type) => fits(frame, type, cell.type));
  const match =
    expected && membersOf(expected).find((one) => one.kind === kind && cellsOf(one).every(fitsCell));
  if (match) return match;
  const collection = frame.made(span, indexOf(making, kind), () => emptyOf(frame, kind));
  for (const [index, cell] of cellsOf(collection).entries()) {
    const type = joinAll(columns[index]!);
    if (type === ANY) for (const item of columns[index]!) escape(frame, item);
    fill(cell, type);
    cell.root.isMixed ||= type.kind === 'union';
  }
  return collection;
}

function indexOf({ part = 0 }: Making, kind: Kind): number {
  return part * KINDS.length + KINDS.indexOf(kind);
}

function isMade(frame: Frame, making: Making, kind: Kind): boolean {
  return frame.program.typesMade.get(making.span)?.[indexOf(making, kind)] !== undefined;
}

function emptyOf(frame: Frame, kind: Kind): Collection | Dict {
  const newCell = () => {
    const cell = new Cell();
    cell.builder = frame.unit;
    return cell;
  };
  return kind === 'dict' ? { kind, key: newCell(), value: newCell() } : { kind, item: newCell() };
}

export function makeList(frame: Frame, making: Making, ...items: Type[]): Type {
  return make(frame, making, 'list', [items]);
}

const LONGEST_SHAPE = 8;
const LARGEST_RECORD = 32;

/** A list whose elements are known one by one. */
export function makeShapedList(frame: Frame, making: Making, items: Type[]): Type {
  const isNew = !isMade(frame, making, 'list');
  const list = make(frame, making, 'list', [items]) as Collection;
  if (items.length <= LONGEST_SHAPE) giveShape(list.item, items, isNew);
  return list;
}

/** A dict whose keys are all written as strings, so that its values are known one by one. */
export function makeRecord(frame: Frame, making: Making, keys: string[], values: Type[]): Type {
  const isNew = !isMade(frame, making, 'dict');
  const dict = make(frame, making, 'dict', [keys.map(() => STR), values]) as Dict;
  if (keys.length > LARGEST_RECORD || dict.value.fixture) return dict;
  dict.value.keys = keys;
  giveShape(dict.value, values, isNew);
  return dict;
}

function giveShape(cell: Cell, items: Type[], isNew: boolean): void {
  const { root } = cell;
  if (root.fixture || items.length === 0) return;
  if (isNew) root.shape = items;
  else if (root.shape?.some((known, index) => !covers(known, items[index]!))) {
    root.shape = root.shape.map((known, index) => join(known, items[index]!));
    root.wakeReaders();
  }
}

export function makeSet(frame: Frame, making: Making, items: Type[]): Type {
  items.every((item) => demandHashable(frame, item, making.span));
  return make(frame, making, 'set', [items]);
}

export function makeDict(frame: Frame, making: Making, keys: Type[], values: Type[]): Type {
  keys.every((key) => demandHashable(frame, key, making.span));
  return make(frame, making, 'dict', [keys, values]);
}

/** For any change to a collection, also one that adds nothing. */
export function noteChange(frame: Frame, collection: Type): void {
  forgetPart(frame, '[]');
  for (const member of membersOf(collection)) cellsOf(member).at(-1)?.root.loseShape();
}

/** A hinted collection is held to its hint, and any other widens. */
export function store(frame: Frame, cell: Cell, value: Type, span: Span): void {
  if (cell.type === ANY) noteUntypedStore(frame);
  if (cell.fixture) demand(frame, value, cell.type, span, cell.fixture.site);
  else widen(frame, cell, value);
}

export function demandItem(frame: Frame, iterable: Type, span: Span): Type {
  const item = itemOf(frame, iterable);
  if (item) return item;
  const advice = howToNarrow(iterable, (member) => itemOf(frame, member));
  return frame.report(span, 'not-iterable', `${display(iterable)} is not iterable${advice}`);
}

export function demandHashable(frame: Frame, type: Type, span: Span): boolean {
  if (isHashable(frame, type)) return true;
  const advice = howToNarrow(type, (member) => isHashable(frame, member));
  frame.report(
    span,
    'unhashable',
    `${display(type)} is unhashable, so it cannot be a dict key or in a set${advice}`,
  );
  return false;
}

/** A set cannot be put in a set, but it can be looked for there. */
export function demandFindable(frame: Frame, type: Type, span: Span): boolean {
  return demandHashable(
    frame,
    filterMembers(type, ({ kind }) => kind !== 'set'),
    span,
  );
}

function isHashable(frame: Frame, type: Type): boolean {
  return frame.holds(type, (member) =>
    member.kind === 'tuple'
      ? [...member.items, member.rest ?? NEVER].every((item) => isHashable(frame, item))
      : !UNHASHABLE.has(member.kind),
  );
}

/** The keys and the values that a dict, or a collection of pairs, gives to `dict` and `update`. */
export function entriesOf(frame: Frame, source: Type, span: Span): [Type, Type] {
  let keys: Type = NEVER;
  let values: Type = NEVER;
  const add = (key: Type, value: Type) => {
    [keys, values] = [join(keys, key), join(values, value)];
    return NEVER;
  };
  const addPair = (pair: Member) => {
    const [key, value] = shapeOf(frame, pair) ?? [];
    const item = itemOf(frame, pair);
    return item && add(key ?? item, value ?? item);
  };
  const result = frame.each(source, (member) => {
    if (member.kind === 'dict') return add(contentsOf(frame, member.key), contentsOf(frame, member.value));
    const pair = itemOf(frame, member);
    return pair && frame.each(pair, addPair);
  });
  if (result === ANY) return [ANY, ANY];
  if (result) return [keys, values];
  frame.report(
    span,
    'invalid-argument',
    `expected a dict or a collection of pairs, found ${display(source)}`,
  );
  return [NEVER, NEVER];
}

/** Whether `<` works between values of these types. */
export function areOrderable(
  frame: Frame,
  left: Type,
  right: Type,
  entered = new Map<Cell, Set<Cell>>(),
): boolean {
  const holds = (a: Type, b: Type) => areOrderable(frame, a, b, entered);
  return frame.holds(left, (a) =>
    frame.holds(right, (b) => {
      if (isNumber(a)) return isNumber(b);
      if (a.kind !== b.kind) return false;
      if (a.kind === 'tuple') return areTuplesOrderable(frame, a, b as Tuple, holds);
      if (a.kind !== 'list') return a.kind === 'str' || a.kind === 'set';
      const { item } = b as Collection;
      if (!entered.has(a.item)) entered.set(a.item, new Set());
      if (entered.get(a.item)!.has(item) || entered.size > DEEPEST_ORDER)
        return entered.size <= DEEPEST_ORDER || !frame.isStrict;
      entered.get(a.item)!.add(item);
      const [mine, theirs] = [shapeOf(frame, a), shapeOf(frame, b)];
      if (mine && theirs) return areTuplesOrderable(frame, { items: mine }, { items: theirs }, holds);
      return holds(contentsOf(frame, a.item), contentsOf(frame, item));
    }),
  );
}

const DEEPEST_ORDER = 200;

/** The first difference decides, so by default only the first elements are asked about. */
function areTuplesOrderable(
  frame: Frame,
  a: Pick<Tuple, 'items' | 'rest'>,
  b: Pick<Tuple, 'items' | 'rest'>,
  holds: (a: Type, b: Type) => boolean,
): boolean {
  const length = frame.isStrict ? Math.max(a.items.length, b.items.length, 1) : 1;
  for (let index = 0; index < length; index++) {
    if (!holds(a.items[index] ?? a.rest ?? NEVER, b.items[index] ?? b.rest ?? NEVER)) return false;
  }
  return true;
}

/** `items` are the elements one by one, or else one type for them all. */
export function demandOrderable(frame: Frame, items: Type[], span: Span): void {
  const type = joinAll(items);
  const areNeighboursFine = items.slice(1).every((item, index) => areOrderable(frame, items[index]!, item));
  if (areNeighboursFine && areOrderable(frame, type, type)) return;
  const [first = NEVER] = membersOf(withoutNone(type));
  const advice = howToNarrow(type, (member) => areOrderable(frame, first, member), 'a value');
  frame.report(span, 'unorderable', `values of type ${display(type)} cannot be put in order${advice}`);
}
