// What the tests ran of the user's modules.

import type { Counter, Counters } from '../../impl/common/coverage.js';

export const MEASURES = ['lines', 'branches', 'functions'] as const;

export interface Count {
  line: number;
  count: number;
  /** A function's. */
  name?: string;
}

/** Each list is in the order of the text. `branches` come in pairs: how often a test held, and how often not. */
export type ModuleCoverage = { file: string } & Record<(typeof MEASURES)[number], Count[]>;

export const NOTHING_TO_MEASURE =
  'there is no coverage to measure: no test imports a module of the project, and it has no other Dana code than tests';

/** The counters of any number of runs: by the name of an imported file, then by point. */
export type Hits = Map<string, Map<number, Counter>>;

export function countersOf(hits: Hits): Counters {
  return (file, id) => {
    const points = hits.get(file) ?? hits.set(file, new Map()).get(file)!;
    return points.get(id) ?? points.set(id, { count: 0 }).get(id)!;
  };
}

/** Leaves the counters of `from` in place, at zero, since a run may still be using them. */
export function moveHits(from: Hits, to: Hits = new Map()): Hits {
  const counterOf = countersOf(to);
  for (const [file, points] of from) {
    for (const [id, counter] of points) {
      if (counter.count > 0) counterOf(file, id).count += counter.count;
      counter.count = 0;
    }
  }
  return to;
}
