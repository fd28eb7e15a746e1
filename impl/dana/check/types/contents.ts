// What a collection holds, as seen from one place in the program.

import type { Frame } from '../program/frame.js';
import type { Cell } from './cell.js';
import { covers, grow, join, tupleItem } from './lattice.js';
import {
  ANY,
  cellsOf,
  CHAR,
  membersOf,
  NEVER,
  NONE,
  STR,
  withOrigin,
  type Member,
  type Type,
} from './types.js';

export function contentsOf(frame: Frame, cell: Cell): Type {
  if (cell.fixture) return cell.type;
  const { root } = cell;
  const type = root.read(frame.unit);
  if (frame.isStrict) return type;
  if (root.hasEscaped && frame.read(frame.program.untypedStores) === ANY) return ANY;
  const isAsBuilt = root.builder === frame.unit && frame.at < root.widenedAt && root.initial !== NEVER;
  return isAsBuilt ? root.initial : type;
}

/** One element, picked by its position. */
export function elementOf(frame: Frame, cell: Cell): Type {
  const type = contentsOf(frame, cell);
  return cell.root.isMixed ? withOrigin(type, 'mixed') : type;
}

/** One value of a dict. Its key usually tells which of the types it has. */
export function valueOf(frame: Frame, cell: Cell): Type {
  const type = contentsOf(frame, cell);
  return cell.fixture ? type : withOrigin(type, 'mixed');
}

/** The value under a key that is written out, as in `user["age"]` and `user.age`. */
export function valueAt(frame: Frame, cell: Cell, key: string | undefined): Type {
  const values = valueOf(frame, cell);
  const { shape, keys } = cell.root;
  const known = key === undefined || !keys ? undefined : shape?.[keys.lastIndexOf(key)];
  // By default a None stands for a value that is still to come.
  return known && (known !== NONE || frame.isStrict) ? withOrigin(known, 'mixed') : values;
}

export function shapeOf(frame: Frame, member: Member): Type[] | undefined {
  if (member.kind === 'tuple') return member.rest ? undefined : (member.picked ?? member.items);
  if (member.kind !== 'list' || !member.item.root.shape) return undefined;
  frame.read(member.item);
  return member.item.root.shape;
}

/** What iterating gives. Undefined if the type cannot be iterated. */
export function itemOf(frame: Frame, type: Type): Type | undefined {
  return frame.each(type, (member) => {
    if (member.kind === 'str') return CHAR;
    if (member.kind === 'tuple') return tupleItem(member);
    const [cell] = cellsOf(member);
    return cell && contentsOf(frame, cell);
  });
}

/** Makes room in a cell that is not fixed. */
export function widen(frame: Frame, cell: Cell, added: Type): void {
  const { root } = cell;
  const type = withoutChar(added);
  absorb(frame, root, type);
  const at = root.builder === frame.unit ? (frame.nest?.start ?? frame.at) : -1;
  if (frame.isStrict || at >= root.widenedAt || covers(root.initial, type)) return;
  root.widenedAt = at;
  if (root.initial !== NEVER) root.wakeReaders();
}

/** Puts in what a collection is built with. */
export function fill(cell: Cell, added: Type): void {
  const { root } = cell;
  const type = withoutChar(added);
  grow(root, type);
  root.initial = join(root.initial, type);
}

function withoutChar(type: Type): Type {
  return membersOf(type).includes(CHAR) ? join(type, STR) : type;
}

/** Notes that code which the checker cannot follow now has these collections. */
export function escape(frame: Frame, type: Type): void {
  if (frame.isStrict || type === ANY || type === NEVER) return;
  const pending = [type];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const member of membersOf(next)) {
      if (member.kind === 'tuple') pending.push(tupleItem(member));
      for (const { root } of cellsOf(member)) {
        if (root.fixture || root.hasEscaped) continue;
        root.hasEscaped = true;
        root.loseShape();
        if (frame.program.untypedStores.type === ANY) root.wakeReaders();
        pending.push(root.type);
      }
    }
  }
}

/** Grows a cell. A collection that `any` swallows there can no longer be followed. */
export function absorb(frame: Frame, cell: Cell, type: Type): void {
  const before = cell.root.type;
  grow(cell, type);
  if (before === ANY) escape(frame, type);
  else if (type === ANY) escape(frame, before);
}

export function noteUntypedStore(frame: Frame): void {
  if (!frame.isStrict) grow(frame.program.untypedStores, ANY);
}
