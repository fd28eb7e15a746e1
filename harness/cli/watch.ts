// `--watch`: runs everything once, then whatever each change affects, until Ctrl-C.

import { watch as watchFolder, type FSWatcher } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Trial } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { counted, visible } from '../report/text/visible.js';
import { ChangeTracker, type Changes } from '../run/changes.js';
import { displayPath } from '../files/text.js';
import { stderr } from './terminal.js';

/** Paths are absolute. */
export interface Watched {
  /** The tests as they are now, and the files whose change affects them all. */
  discover(): Promise<{ tests: string[]; settings: string[] }>;
  run(tests: string[], onTrial: (trial: Trial) => void): Promise<void>;
  signal: AbortSignal;
}

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 60;
const POLL_MS = 1000;
/** In a large suite, looking for changes takes at most about one part in this many of the time. */
const IDLE_FACTOR = 30;

export async function watch({ discover, run, signal }: Watched): Promise<void> {
  const tracker = new ChangeTracker();
  const alarm = new Alarm(signal);
  let lastProblem: string | undefined;
  let pause = POLL_MS;

  async function look(isFirst: boolean): Promise<void> {
    const started = performance.now();
    const { tests, settings } = await discover();
    const changes = tracker.compare(tests, settings);
    pause = Math.max(POLL_MS, (performance.now() - started) * IDLE_FACTOR);
    alarm.listenTo(tracker.folders());
    const isChanged = changes.changed.length > 0;
    if (!isChanged && !isFirst && lastProblem === undefined) return;

    if (isChanged && !isFirst) stderr.write(`\n${describe(changes)}\n`);
    if (changes.affected.length > 0) {
      await run(changes.affected, (trial) => tracker.note(trial));
      alarm.listenTo(tracker.folders());
    }
    if (!signal.aborted)
      stderr.write(`Watching ${counted(tests.length, 'test')} for changes; Ctrl-C ends it.\n`);
  }

  try {
    await look(true);
    while (await alarm.wait(pause)) {
      try {
        await look(false);
        lastProblem = undefined;
      } catch (error) {
        // A config that is half edited, or a folder that is gone for now, is no reason to give up.
        if (!(error instanceof UsageError)) throw error;
        if (error.message !== lastProblem) stderr.write(`\nerror: ${error.message}\n`);
        lastProblem = error.message;
      }
    }
  } finally {
    alarm.listenTo(new Set());
  }
}

function describe({ changed, affected }: Changes): string {
  const [first = '', ...others] = changed.map((path) => visible(displayPath(path)));
  const more = others.length > 0 ? ` and ${counted(others.length, 'other file')}` : '';
  if (affected.length === 0) return `Gone: ${first}${more}`;
  return `Changed: ${first}${more}. Running ${counted(affected.length, 'test')}.`;
}

/** Says when to look again: soon after an event in a folder, and in any case after a while. */
class Alarm {
  private readonly watchers = new Map<string, FSWatcher>();
  private rung = new AbortController();

  constructor(private readonly interrupted: AbortSignal) {
    interrupted.addEventListener('abort', () => this.rung.abort());
  }

  listenTo(folders: Set<string>): void {
    for (const [folder, watcher] of this.watchers) {
      if (!folders.has(folder) && this.watchers.delete(folder)) watcher.close();
    }
    for (const folder of folders) {
      if (this.watchers.has(folder)) continue;
      const ring = () => this.rung.abort();
      try {
        this.watchers.set(folder, watchFolder(folder, ring).on('error', ring));
      } catch {
        // The folder is missing, or the system has no watchers left. Polling covers it.
      }
    }
  }

  /** False after Ctrl-C. */
  async wait(ms: number): Promise<boolean> {
    if (!this.interrupted.aborted)
      await sleep(ms, undefined, { signal: this.rung.signal }).catch(() => sleep(SETTLE_MS));
    this.rung = new AbortController();
    return !this.interrupted.aborted;
  }
}
