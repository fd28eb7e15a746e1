/** Makes one smaller candidate, if it can. Candidates are made only as they are tried. */
export type Edit<T> = () => T | undefined;
export type Pass<T> = (current: T) => Edit<T>[];

/** How one kind of program is made smaller. */
export interface Shape<T> {
  /** These only take parts away. */
  cuts: Pass<T>[];
  /** These may also change what the rest computes. */
  simplifications: Pass<T>[];
  textOf(candidate: T): string;
}

/** What a failing program showed. */
interface Seen {
  /** Tells it from a like failure elsewhere in the program. */
  detail?: string;
}

export interface Failing<T, S extends Seen> {
  candidate: T;
  seen: S;
}

interface Search<T, S extends Seen> extends Shape<T> {
  /** Nothing, unless the candidate still fails, and with the same signature. */
  observe(candidate: T): Promise<S | undefined>;
  /** Ends the search with the best so far. */
  isOver(): boolean;
  onSmaller?(text: string): void;
}

const PATIENCE = 5;
const LEAST_SECONDS = 0.5;

/** The seconds after which a candidate has most likely become endless, given what a run usually takes. */
export function patience(usualSeconds: number): number {
  return Math.max(LEAST_SECONDS, PATIENCE * usualSeconds);
}

/**
 * Two bugs can share a signature, as two wrong outputs do. So the program is first cut down while the very
 * detail stays, which removes the other bug, and only then are its values simplified.
 */
export async function shrunk<T, S extends Seen>(
  start: Failing<T, S>,
  search: Search<T, S>,
): Promise<Failing<T, S>> {
  const { cuts, simplifications, textOf } = search;
  const refused = new Set<string>();
  const observe = async (candidate: T) => {
    const text = textOf(candidate);
    const seen = refused.has(text) ? undefined : await search.observe(candidate);
    if (!seen) refused.add(text);
    return seen;
  };
  const observeInDetail = async (candidate: T) => {
    const seen = await observe(candidate);
    return seen?.detail === start.seen.detail ? seen : undefined;
  };
  const cut = await smallest(start, cuts, { ...search, observe: observeInDetail });
  return smallest(cut, [...cuts, ...simplifications], { ...search, observe });
}

/** Fewer lines, then fewer characters, then the alphabet, so that like failures end as the same program. */
function isSmaller(text: string, than: string): boolean {
  const lines = text.split('\n').length - than.split('\n').length;
  return (lines || text.length - than.length || text.localeCompare(than, 'en')) < 0;
}

/** Applies the passes in turn until none helps. After a success it goes on from the same edit. */
async function smallest<T, S extends Seen>(
  start: Failing<T, S>,
  passes: Pass<T>[],
  { textOf, observe, isOver, onSmaller }: Search<T, S>,
): Promise<Failing<T, S>> {
  let best = start;
  let bestText = textOf(start.candidate);
  for (let before = ''; before !== bestText && !isOver();) {
    before = bestText;
    for (const pass of passes) {
      let edits = pass(best.candidate);
      for (let i = 0; i < edits.length && !isOver(); i++) {
        const candidate = edits[i]!();
        if (candidate === undefined) continue;
        const text = textOf(candidate);
        const seen = isSmaller(text, bestText) ? await observe(candidate) : undefined;
        if (!seen) continue;
        [best, bestText] = [{ candidate, seen }, text];
        onSmaller?.(text);
        edits = pass(candidate);
        i--;
      }
    }
  }
  return best;
}

/** Stretches of a list to leave out: halves, then quarters, and so on, each from the end. */
export function stretches(length: number): [from: number, to: number][] {
  const found: [number, number][] = [];
  for (let size = Math.ceil(length / 2); size > 0; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let to = length; to > 0; to -= size) found.push([Math.max(0, to - size), to]);
  }
  return found;
}
