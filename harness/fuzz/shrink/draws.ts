// The edits that shrink a program by the draws that made it. A smaller draw is a simpler choice.

import { stretches, type Pass } from './search.js';

const LONGEST_CUT = 6;

const dropDraws: Pass<number[]> = (draws) =>
  draws.flatMap((_, at) =>
    Array.from({ length: LONGEST_CUT }, (_, less) => () => draws.toSpliced(at, LONGEST_CUT - less)),
  );

const zeroDraws: Pass<number[]> = (draws) =>
  stretches(draws.length).map(
    ([from, to]) =>
      () =>
        draws.slice().fill(0, from, to),
  );

const lowerDraws: Pass<number[]> = (draws) =>
  draws.flatMap((draw, at) =>
    [...new Set([1, 2, 3, draw >> 1, draw - 1])]
      .filter((lower) => lower > 0 && lower < draw)
      .map((lower) => () => draws.with(at, lower)),
  );

export const DRAW_EDITS = { cuts: [zeroDraws, dropDraws], simplifications: [lowerDraws] };
