// Values as a failed assert shows them. Unlike `repr`, nothing here fails, floods or counts against a limit.

import { Meter } from '../../common/limits.js';
import { countCodePoints } from '../../common/source.js';
import { isSame } from './compare.js';
import { DanaError } from './errors.js';
import { bracketsOf, type Collection, quote, repr } from './show.js';
import { textOf } from './strings.js';
import { Struct } from './structs.js';
import { DanaSet, Dict } from './tables.js';
import { isStr, Tuple, typeName, type Value } from './values.js';

/** In characters. */
const ROOM = { value: 120, row: 400, text: 4000, withoutDiff: 30 };
const MOST_COPIED = 64;
const MOST_ROWS = 100;
const CONTEXT_ROWS = 3;
const MOST_STEPS = 1_000_000;
const HUGE = 10n ** BigInt(ROOM.row);

/** What a collection holds. Only a dict has `keys`. */
interface Contents {
  of: Collection;
  size: number;
  items: readonly Value[];
  keys?: Value[];
}

export type Snapshot = Contents[];

/** With the first `most` items at least. */
function contentsOf(of: Value, most = Infinity): Contents | undefined {
  if (typeof of !== 'object' || of === null) return undefined;
  const whole = (items: readonly Value[]) => ({ of: of as Collection, size: items.length, items });
  if (Array.isArray(of)) return whole(of);
  if (of instanceof Struct) return whole(of.values);
  if (of instanceof Tuple) return whole(of.items);
  if (of instanceof DanaError) return whole(of.message === undefined ? of.args : [of.message]);
  if (of instanceof DanaSet) return { of, size: of.size, items: of.keys(most) };
  return of instanceof Dict ? { of, size: of.size, items: of.values(most), keys: of.keys(most) } : undefined;
}

/** A copy of every collection in the value, or null if they hold too much for a passing assert to pay for. */
export function snapshotOf(value: Value): Snapshot | null {
  const snapshot: Snapshot = [];
  const pending = [value];
  for (let left = MOST_COPIED; pending.length > 0;) {
    const next = pending.pop() as Value;
    if ((next instanceof Dict || next instanceof DanaSet) && next.size > left) return null;
    const contents = contentsOf(next);
    if (!contents || snapshot.some(({ of }) => of === next)) continue;
    if ((left -= contents.size) < 0) return null;
    contents.items = contents.items.slice();
    snapshot.push(contents);
    for (const item of contents.items) if (typeof item === 'object') pending.push(item);
  }
  return snapshot;
}

/** Like `repr`, but cut after about `room` characters. */
export function glimpse(value: Value, snapshot?: Snapshot, room = ROOM.value, open: Value[] = []): string {
  if (isStr(value)) {
    const most = Math.max(room, ROOM.withoutDiff);
    if (value.length <= most) return quote(textOf(value));
    const start = Array.from(textOf(value).slice(0, 2 * most)).slice(0, most);
    return `${quote(start.join(''))}… ${value.length - most} more`;
  }
  if (typeof value === 'bigint' && (value >= HUGE || value <= -HUGE))
    return `<int of over ${ROOM.row} digits>`;
  const contents = snapshot?.find(({ of }) => of === value) ?? contentsOf(value, room);
  if (!contents) return repr(value, new Meter());
  const { of, size, items } = contents;
  if (of instanceof DanaSet && size === 0) return 'set()';
  const [opener, closer] = bracketsOf(of);
  if (open.includes(of)) return `${opener}...${closer}`;
  const shown: string[] = [];
  // A level of nesting takes room too, which bounds the recursion.
  for (let left = room - 12; shown.length < size && left > 0; left -= shown.at(-1)!.length + 2) {
    const label = labelOf(contents, shown.length, left);
    shown.push(label + glimpse(items[shown.length] as Value, snapshot, left, [...open, of]));
  }
  if (shown.length < size) shown.push(`… ${size - shown.length} more`);
  return opener + shown.join(', ') + (of instanceof Tuple && size === 1 ? ',' : '') + closer;
}

function labelOf({ of, keys }: Contents, index: number, room: number): string {
  if (keys) return `${glimpse(keys[index] as Value, undefined, room)}: `;
  return of instanceof Struct ? `${of.type.fields[index]!.name}=` : '';
}

/** Two texts to diff by line. `path`, such as `['rows'][200:]`, leads to the part of both values that they show. */
interface Differences {
  path: string;
  left: string;
  right: string;
}

/** Undefined for values that are of different types, or short enough to be compared by eye. */
export function differences(a: Value, b: Value): Differences | undefined {
  if ([a, b].every((side) => glimpse(side).length <= ROOM.withoutDiff)) return undefined;
  try {
    const found = differ(a, b, '', new Meter({ steps: MOST_STEPS }));
    return found?.left === found?.right ? undefined : found;
  } catch {
    // They are cyclic, or too deep or too large to compare again.
    return undefined;
  }
}

function differ(a: Value, b: Value, path: string, meter: Meter): Differences | undefined {
  if (isStr(a) && isStr(b)) return differInText(textOf(a), textOf(b), path);
  const [left, right] = [contentsOf(a), contentsOf(b)];
  if (!left || !right || typeName(a) !== typeName(b)) return undefined;
  if (a instanceof Dict || a instanceof DanaSet) lineUp(left, right);
  const same = (side: 'keys' | 'items', i: number, j: number) =>
    isSame(left[side]?.[i] ?? null, right[side]?.[j] ?? null, meter);
  const { head, tail } = commonEnds(
    left.size,
    right.size,
    (i, j) => same('keys', i, j) && same('items', i, j),
  );

  const [x, y] = [left.items[head], right.items[head]];
  const isPair = x !== undefined && y !== undefined && same('keys', head, head) && !(a instanceof DanaSet);
  if (isPair && [x, y].some((item) => glimpse(item).length > ROOM.value)) {
    const field = a instanceof Struct && `.${a.type.fields[head]!.name}`;
    const inner = differ(
      x,
      y,
      path + (field || `[${left.keys ? glimpse(left.keys[head] as Value) : head}]`),
      meter,
    );
    if (inner) return inner;
  }
  const isLong = Math.max(left.size, right.size) > MOST_ROWS;
  const start = isLong ? Math.max(0, head - CONTEXT_ROWS) : 0;
  const rowsOf = (side: Contents) => {
    const count = side.size - start - (isLong ? Math.max(0, tail - CONTEXT_ROWS) : 0);
    const rows = side.items
      .slice(start, start + Math.min(count, MOST_ROWS))
      .map((item, index) => `${labelOf(side, start + index, ROOM.value)}${glimpse(item, [], ROOM.row)}\n`);
    return rows.join('') + (count > MOST_ROWS ? `… ${count - MOST_ROWS} more` : '');
  };
  const hasPositions = Array.isArray(a) || a instanceof Tuple;
  return {
    path: path + (start > 0 && hasPositions ? `[${start}:]` : ''),
    left: rowsOf(left),
    right: rowsOf(right),
  };
}

/** Order means nothing in a dict or a set, so the keys that both have go first, in the left one's order. */
function lineUp(left: Contents, right: Contents): void {
  const [ours, theirs] = [left.of, right.of] as [Dict | DanaSet, Dict | DanaSet];
  const shared = ours.keys().filter((key) => theirs.has(key));
  for (const [side, own, other] of [[left, ours, theirs] as const, [right, theirs, ours] as const]) {
    const keys = shared.concat(own.keys().filter((key) => !other.has(key)));
    side.items = own instanceof Dict ? (side.keys = keys).map((key) => own.get(key) as Value) : keys;
  }
}

function differInText(a: string, b: string, path: string): Differences {
  const isLong = Math.max(a.length, b.length) > ROOM.text;
  const { head, tail } = commonEnds(a.length, b.length, (i, j) => a[i] === b[j]);
  const start = isLong ? Math.max(0, head - ROOM.value) : 0;
  const cut = (text: string) => {
    const end = text.length - (isLong ? Math.max(0, tail - ROOM.value) : 0);
    // The last break is the diff's own, so that one at the end of the text shows as an empty line.
    return `${text.slice(start, Math.min(end, start + ROOM.text))}${end > start + ROOM.text ? '…' : ''}\n`;
  };
  const from = start > 0 ? `[${countCodePoints(a.slice(0, start))}:]` : '';
  return { path: path + from, left: cut(a), right: cut(b) };
}

/** How many items two sequences of these lengths share at their start and at their end. */
function commonEnds(a: number, b: number, same: (i: number, j: number) => boolean) {
  let [head, tail] = [0, 0];
  while (head < Math.min(a, b) && same(head, head)) head++;
  while (head + tail < Math.min(a, b) && same(a - 1 - tail, b - 1 - tail)) tail++;
  return { head, tail };
}
