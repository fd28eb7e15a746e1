/** Dearer than a rewrite, so that a value that moves to the next line does not drag its directive along. */
const GAP_COST = 2;
const MOST_CELLS = 4_000_000;

export interface Pair<Old, New> {
  old?: Old;
  new?: New;
}

/**
 * Pairs expectations with what came instead, in order, leaving as many as it can as they are.
 * A pair that lacks one side is an expectation to remove or to add.
 */
export function align<Old, New>(
  olds: readonly Old[],
  news: readonly New[],
  holds: (old: Old, actual: New) => boolean,
): Pair<Old, New>[] {
  if (olds.length === news.length) return zip(olds, news);
  const shorter = Math.min(olds.length, news.length);
  let head = 0;
  while (head < shorter && holds(olds[head]!, news[head]!)) head++;
  let tail = 0;
  while (head + tail < shorter && holds(olds.at(-1 - tail)!, news.at(-1 - tail)!)) tail++;
  const [oldMiddle, newMiddle] = [olds.slice(head, olds.length - tail), news.slice(head, news.length - tail)];
  const affordable = oldMiddle.length * newMiddle.length <= MOST_CELLS;
  return [
    ...zip(olds.slice(0, head), news.slice(0, head)),
    ...(affordable ? cheapest(oldMiddle, newMiddle, holds) : zip(oldMiddle, newMiddle)),
    ...zip(olds.slice(olds.length - tail), news.slice(news.length - tail)),
  ];
}

function zip<Old, New>(olds: readonly Old[], news: readonly New[]): Pair<Old, New>[] {
  return Array.from({ length: Math.max(olds.length, news.length) }, (_, i) => ({
    old: olds[i],
    new: news[i],
  }));
}

/** The classic edit-distance table, filled from the end so that it can be read from the start. */
function cheapest<Old, New>(
  olds: readonly Old[],
  news: readonly New[],
  holds: (old: Old, actual: New) => boolean,
): Pair<Old, New>[] {
  const width = news.length + 1;
  const costs = new Uint32Array((olds.length + 1) * width);
  const cost = (i: number, j: number) => costs[i * width + j]!;
  const pairing = (i: number, j: number) => cost(i + 1, j + 1) + (holds(olds[i]!, news[j]!) ? 0 : 1);
  for (let i = olds.length; i >= 0; i--) {
    for (let j = news.length; j >= 0; j--) {
      costs[i * width + j] =
        i === olds.length || j === news.length
          ? (olds.length - i + news.length - j) * GAP_COST
          : Math.min(pairing(i, j), cost(i + 1, j) + GAP_COST, cost(i, j + 1) + GAP_COST);
    }
  }
  const pairs: Pair<Old, New>[] = [];
  let [i, j] = [0, 0];
  while (i < olds.length || j < news.length) {
    if (i < olds.length && j < news.length && cost(i, j) === pairing(i, j)) {
      pairs.push({ old: olds[i++], new: news[j++] });
    } else if (i < olds.length && cost(i, j) === cost(i + 1, j) + GAP_COST) {
      pairs.push({ old: olds[i++] });
    } else {
      pairs.push({ new: news[j++] });
    }
  }
  return pairs;
}
