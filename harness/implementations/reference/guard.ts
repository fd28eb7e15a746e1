// Watches time and memory from inside a run, which can then say where the program was.

import { createRequire } from 'node:module';
import { Stop } from '../../../impl/common/halts.js';
import { now } from '../../model/clock.js';

const MEGABYTE = 1024 * 1024;
const MS_BETWEEN_MEMORY_CHECKS = 20;
/** A program that stays just under the limit must not pay for a full collection at every check. */
const GROWTH_BETWEEN_COLLECTIONS = 1.15;

/** Node's `v8` takes a while to load, and most programs end before their first memory check. */
const load = createRequire(import.meta.url);

export function memoryMessage(megabytes: number): string {
  return `the program holds more than ${megabytes} MB of memory (the 'memory' limit)`;
}

/** A `poll` that stops a run after `timeout` seconds, or when it holds `memory` MB more than `held` bytes. */
export function guard({
  timeout,
  memory,
  held = 0,
}: {
  timeout: number;
  memory: number;
  held?: number;
}): () => void {
  const started = now();
  const ceiling = held + memory * MEGABYTE;
  let nextCheck = started + MS_BETWEEN_MEMORY_CHECKS;
  let collectAbove = ceiling;

  return () => {
    const time = now();
    if (time - started > timeout * 1000) throw new Stop('timeout', `timed out after ${timeout} s`);
    if (time < nextCheck) return;
    nextCheck = time + MS_BETWEEN_MEMORY_CHECKS;
    if (heldBytes() <= collectAbove) return;

    // Garbage, also that of earlier tests, must not count against this one.
    collectGarbage();
    const live = heldBytes();
    if (live > ceiling) throw new Stop('memory', memoryMessage(memory));
    collectAbove = Math.max(ceiling, live * GROWTH_BETWEEN_COLLECTIONS);
  };
}

export function heldBytes(): number {
  const heap = (load('node:v8') as typeof import('node:v8')).getHeapStatistics();
  return heap.used_heap_size + heap.external_memory;
}

function collectGarbage(): void {
  (load('node:v8') as typeof import('node:v8')).setFlagsFromString('--expose-gc');
  const collect = (load('node:vm') as typeof import('node:vm')).runInNewContext('gc') as () => void;
  collect();
}
