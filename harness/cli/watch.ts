// `--watch`: runs everything once, then whatever each change affects, until Ctrl-C or `q`.

import { readFileSync, watch as watchFolder, type FSWatcher } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { displayPath } from '../files/paths.js';
import type { TestFile } from '../model/case.js';
import { exitCodeOf, type ResultDocument } from '../model/document.js';
import { isWell, partsOf, type Trial } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { counted, visible } from '../report/text/visible.js';
import { headline, nameOf } from '../report/wording.js';
import { ChangeTracker, type Changes } from '../run/changes.js';
import type { Suite } from '../suite/select.js';
import { stderr } from './terminal.js';

/** Paths are absolute. */
interface Watched {
  /** The tests as they are now, and the files whose change affects them all. */
  discover(): Promise<{ tests: TestFile[]; settings: string[]; search: Suite['search'] }>;
  run(
    tests: string[],
    onTrial: (trial: Trial) => void,
    isFailedOnly: boolean,
    signal: AbortSignal,
  ): Promise<ResultDocument>;
  startsWithFailed?: boolean;
  signal: AbortSignal;
}

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 60;
const POLL_MS = 1000;
/** In a large suite, looking for changes takes at most about one part in this many of the time. */
const IDLE_FACTOR = 30;

/** Gives the exit code for `q`: that of the last run, or 1 if a test that it left out is still failing. */
export async function watch({
  discover,
  run,
  signal: interrupted,
  startsWithFailed,
}: Watched): Promise<number> {
  const quit = new AbortController();
  const signal = AbortSignal.any([interrupted, quit.signal]);
  let exitCode = 0;
  const tracker = new ChangeTracker();
  const alarm = new Alarm(signal);
  const failures = new Failures();
  let lastProblem: string | undefined;
  let pause = POLL_MS;
  let asked: Request | undefined = startsWithFailed ? 'failed' : undefined;
  const stopListening = listenForKeys((request) => {
    if (request === 'quit') return quit.abort();
    asked = request;
    alarm.ring();
  });

  async function look(isFirst: boolean): Promise<void> {
    const started = performance.now();
    const { tests, settings, search } = await discover();
    const changes = tracker.compare(
      tests.map(({ path }) => path),
      settings,
      search,
    );
    pause = Math.max(POLL_MS, (performance.now() - started) * IDLE_FACTOR);
    alarm.listenTo(tracker.folders());
    const isChanged = changes.changed.length > 0;
    const request = isChanged && !isFirst ? undefined : asked;
    if (request) asked = undefined;
    if (!isChanged && !isFirst && !request && lastProblem === undefined) return;

    if (isChanged && !isFirst) stderr.write(`\n${describe(changes)}\n`);
    let document: ResultDocument | undefined;
    const due = request ? tests.map(({ path }) => path) : changes.affected;
    if (request && !isFirst) stderr.write(`\nRunning ${request === 'all' ? 'all' : 'the failed'} tests.\n`);
    if (due.length > 0) {
      document = await run(due, (trial) => tracker.note(trial), request === 'failed', signal);
      alarm.listenTo(tracker.folders());
    }
    const earlier = failures.besides(document, tests);
    exitCode = (document && exitCodeOf(document)) || Number(earlier.length > 0);
    if (signal.aborted) return;
    if (earlier.length > 0) stderr.write(`Still failing:\n${earlier.map((line) => `  ${line}\n`).join('')}`);
    stderr.write(`Watching ${counted(tests.length, 'test')} for changes; Ctrl-C ends it.\n`);
    if (process.stdin.isRaw) stderr.write('Press f to run the failed tests, a to run all, q to quit.\n');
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
        exitCode = 2;
      }
    }
  } finally {
    stopListening();
    alarm.listenTo(new Set());
  }
  return exitCode;
}

type Request = 'failed' | 'all' | 'quit';

const KEYS: Record<string, Request> = { f: 'failed', a: 'all', q: 'quit' };

/** Gives the function that stops it. */
function listenForKeys(onRequest: (request: Request) => void): () => void {
  const { stdin } = process;
  if (stdin.isTTY && isInBackground()) return () => {};
  if (stdin.isTTY) stdin.setRawMode(true);
  stdin.setEncoding('utf8').on('error', () => {});
  stdin.on('data', (typed: string) => {
    const key = typed.trim();
    // In raw mode the terminal sends Ctrl-C as a character.
    if (key.includes('\x03')) process.emit('SIGINT');
    else if (Object.hasOwn(KEYS, key)) onRequest(KEYS[key]!);
  });
  return () => {
    if (stdin.isTTY) stdin.setRawMode(false);
    stdin.destroy();
  };
}

/** A job in the background is stopped if it touches its terminal. Only Linux tells. */
function isInBackground(): boolean {
  try {
    const [, , group, , , foreground] = readFileSync('/proc/self/stat', 'utf8')
      .split(') ')
      .at(-1)!
      .split(' ');
    return group !== foreground;
  } catch {
    return false;
  }
}

function describe({ changed, affected }: Changes): string {
  const [first = '', ...others] = changed.map((path) => visible(displayPath(path)));
  const more = others.length > 0 ? ` and ${counted(others.length, 'other file')}` : '';
  if (affected.length === 0) return `Gone: ${first}${more}`;
  return `Changed: ${first}${more}. Running ${counted(affected.length, 'test')}.`;
}

/** Remembers what failed, so that a run of the few tests that a change affects cannot look like all is well. */
class Failures {
  private readonly byFile = new Map<string, string[]>();

  /** Takes in a run, and describes the failures of the suite's other tests. */
  besides(document: Partial<ResultDocument> = {}, tests: TestFile[]): string[] {
    const { results = [], disagreements = [], implementations = [], allowUnsupported } = document;
    for (const { file } of results) this.byFile.delete(file);
    const earlier = tests.flatMap(({ file }) => this.byFile.get(file) ?? []);

    const note = (file: string, place: string, reason = '') =>
      this.byFile.set(file, [...(this.byFile.get(file) ?? []), `${place}: ${headline(reason)}`]);
    for (const result of results.flatMap(partsOf)) {
      if (isWell(result.verdict, allowUnsupported)) continue;
      note(result.file, nameOf(result, implementations), result.reason);
    }
    for (const { file, reason } of disagreements) note(file, file, reason);
    return earlier;
  }
}

/** Says when to look again: soon after an event in a folder, and in any case after a while. */
class Alarm {
  private readonly watchers = new Map<string, FSWatcher>();
  private rung = new AbortController();

  constructor(private readonly interrupted: AbortSignal) {
    interrupted.addEventListener('abort', () => this.rung.abort());
  }

  readonly ring = (): void => this.rung.abort();

  listenTo(folders: Set<string>): void {
    for (const [folder, watcher] of this.watchers) {
      if (!folders.has(folder) && this.watchers.delete(folder)) watcher.close();
    }
    for (const folder of folders) {
      if (this.watchers.has(folder)) continue;
      try {
        this.watchers.set(folder, watchFolder(folder, this.ring).on('error', this.ring));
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
