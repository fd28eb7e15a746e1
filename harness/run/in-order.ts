export interface Schedule<Item, Done> {
  items: readonly Item[];
  /** How many items may be under way at once. */
  width: number;
  /** It may tell how to get the part that is done, which is delivered after an abort. */
  work(item: Item, onProgress: (soFar: () => Done) => void): Promise<Done>;
  /** Called in the order of the items, one at a time. False ends the schedule. */
  deliver(done: Done): Promise<boolean>;
  signal?: AbortSignal;
}

/**
 * Works on items side by side and delivers them in order. After an abort, whatever is finished is still
 * delivered, even if an earlier item is not; nothing that is under way is waited for. Gives the number of items
 * that were delivered only in part.
 */
export async function inOrder<Item, Done>({
  items,
  width,
  work,
  deliver,
  signal,
}: Schedule<Item, Done>): Promise<number> {
  const finished = new Map<number, Done>();
  let started = 0;
  let running = 0;
  let delivered = 0;
  let failure: { error: unknown } | undefined;
  let wake = () => {};
  const underWay = new Map<number, () => Done>();
  let unfinished = 0;
  const onAbort = () => {
    for (const [index, soFar] of underWay) finished.set(index, soFar());
    unfinished = underWay.size;
    wake();
  };

  function start(index: number): void {
    running++;
    void work(items[index]!, (soFar) => underWay.set(index, soFar))
      .then(
        // Ctrl-C also reaches child processes, and what they make of it is no result.
        (done) => signal?.aborted || (underWay.delete(index), finished.set(index, done)),
        (error: unknown) => (failure ??= { error }),
      )
      .then(() => {
        running--;
        wake();
      });
  }

  signal?.addEventListener('abort', onAbort);
  try {
    while (delivered < items.length && !signal?.aborted) {
      if (failure) throw failure.error;
      if (finished.has(delivered)) {
        const done = finished.get(delivered)!;
        finished.delete(delivered++);
        if (!(await deliver(done))) return 0;
        continue;
      }
      while (running < width && started < items.length) start(started++);
      await new Promise<void>((resolve) => (wake = resolve));
    }
    for (const [, done] of [...finished].sort(([a], [b]) => a - b)) await deliver(done);
    return unfinished;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}
