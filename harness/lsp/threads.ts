// Keeps checks and runs off the thread that talks to the editor, and out of each other's way.

import { isDeepStrictEqual } from 'node:util';
import type { WorkerLimits } from '../config/config.js';
import type { Answers } from '../implementations/reference/messages.js';
import { Pool, type Reply } from '../implementations/reference/pool.js';
import type { EditorTask, SentTask } from './tasks.js';

/** A warm thread is several times faster than a new one, so a task waits this long for one. */
const PATIENCE_MS = 100;
const MOST_THREADS = 8;

interface Thread extends SentTask {
  /** Of one worker, which it replaces if that is lost. */
  pool: Pool;
  limits: WorkerLimits;
}

interface Job {
  task: EditorTask;
  signal: AbortSignal;
  settle(reply: Reply<unknown>): void;
}

export class Threads {
  private waiting: Job[] = [];
  private idle?: Thread;
  private busy = 0;
  private timer?: NodeJS.Timeout;

  /** The latest task goes first. Once `signal` aborts it rejects, and the task stops at its next poll. */
  submit<T extends EditorTask>(task: T, signal: AbortSignal): Promise<Reply<Answers[T['type']]>> {
    return new Promise((settle, reject) => {
      signal.throwIfAborted();
      const drop = () => reject(signal.reason as Error);
      signal.addEventListener('abort', drop);
      this.waiting.push({
        task,
        signal,
        settle(reply) {
          signal.removeEventListener('abort', drop);
          settle(reply as Reply<Answers[T['type']]>);
        },
      });
      // Not at once, so that the order holds among tasks that are submitted together.
      setImmediate(() => this.dispatch());
    });
  }

  private dispatch(hasWaited = false): void {
    this.waiting = this.waiting.filter(({ signal }) => !signal.aborted);
    const hasRoom = this.idle || this.busy === 0 || (hasWaited && this.busy < MOST_THREADS);
    const job = hasRoom ? this.waiting.pop() : undefined;
    if (job || hasWaited || this.waiting.length === 0) {
      clearTimeout(this.timer);
      this.timer = undefined;
    }
    if (job) void this.perform(job);
    if (this.waiting.length > 0) this.timer ??= setTimeout(() => this.dispatch(true), PATIENCE_MS);
  }

  private async perform({ task, signal, settle }: Job): Promise<void> {
    const thread = this.threadFor(task);
    const { pool, dropped } = thread;
    const drop = () => Atomics.store(dropped, 0, 1);
    Atomics.store(dropped, 0, 0);
    signal.addEventListener('abort', drop);
    this.busy++;
    settle(await pool.submit({ ...task, dropped }));
    this.busy--;
    signal.removeEventListener('abort', drop);
    if (this.idle) pool.close();
    else this.idle = thread;
    this.dispatch();
  }

  /** The limits set a thread's stack and heap. */
  private threadFor({ settings }: EditorTask): Thread {
    const { idle } = this;
    this.idle = undefined;
    if (idle && isDeepStrictEqual(idle.limits, settings.limits)) return idle;
    idle?.pool.close();
    const pool = new Pool(1, settings, new URL('./lsp-worker.js', import.meta.url));
    return { pool, limits: settings.limits, dropped: new Int32Array(new SharedArrayBuffer(4)) };
  }
}
