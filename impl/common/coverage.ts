// How a reference implementation tells its host what ran.

import type { Source } from './source.js';

/** A branch has two points: its test was `true`, or `false`. A `for` takes an item, or has none left. */
export const POINT_KINDS = ['statement', 'true', 'false', 'function'] as const;

export type PointKind = (typeof POINT_KINDS)[number];

export interface Counter {
  count: number;
}

/** Gives the counter for a point of an imported module. `id` is the same in every run of the same text. */
export type Counters = (file: string, id: number, name?: string) => Counter;

export interface Point {
  id: number;
  kind: PointKind;
  line: number;
  /** A function's. */
  name?: string;
}

export function pointId(kind: PointKind, offset: number): number {
  return offset * POINT_KINDS.length + POINT_KINDS.indexOf(kind);
}

export function pointOf(id: number, source: Source, name?: string): Point {
  const start = Math.floor(id / POINT_KINDS.length);
  return {
    id,
    kind: POINT_KINDS[id % POINT_KINDS.length]!,
    line: source.locate({ start, end: start }).line,
    name,
  };
}
