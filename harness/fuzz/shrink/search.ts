/** Makes one smaller candidate, if it can. Candidates are made only as they are tried. */
export type Edit<T> = () => T | undefined;
export type Pass<T> = (current: T) => Edit<T>[];

export interface Search<T> {
  passes: Pass<T>[];
  textOf(candidate: T): string;
  /** Whether the candidate still fails, and in the same way. */
  holds(candidate: T): Promise<boolean>;
  /** Ends the search with the best so far. */
  isOver(): boolean;
}

/** Fewer lines come first, and then fewer characters. */
function isSmaller(text: string, than: string): boolean {
  const fewer = than.split('\n').length - text.split('\n').length;
  return fewer > 0 || (fewer === 0 && text.length < than.length);
}

/** Applies the passes in turn until none helps. After a success it goes on from the same edit. */
export async function smallest<T>(start: T, { passes, textOf, holds, isOver }: Search<T>): Promise<T> {
  let best = start;
  let bestText = textOf(start);
  const tried = new Set<string>();
  for (let before = ''; before !== bestText && !isOver();) {
    before = bestText;
    for (const pass of passes) {
      let edits = pass(best);
      for (let i = 0; i < edits.length && !isOver(); i++) {
        const candidate = edits[i]!();
        if (candidate === undefined) continue;
        const text = textOf(candidate);
        if (!isSmaller(text, bestText) || tried.has(text)) continue;
        tried.add(text);
        if (!(await holds(candidate))) continue;
        [best, bestText] = [candidate, text];
        edits = pass(best);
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
