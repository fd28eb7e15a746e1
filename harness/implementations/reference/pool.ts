// Worker threads that take tasks in batches. A general pool cannot tell which task of a batch hung or
// killed its worker; this one can, so that such a task costs only itself.

import { Worker } from 'node:worker_threads';
import type { WorkerLimits } from '../../config/config.js';
import { now } from '../../model/clock.js';
import { type Hits, moveHits } from '../../model/coverage.js';
import type { Breakdown } from '../../model/outcome.js';
import type { Judged } from '../../model/result.js';
import { memoryMessage } from './guard.js';
import type { Answer, Answers, Printed, Settings, Task, WorkerData, WorkerMessage } from './messages.js';

const LARGEST_BATCH = 64;

/** A program is stopped from inside when its time is up. Only if that fails is its worker killed, this much later. */
const GRACE_MS = 1500;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Memory is watched from inside too. The heap's own cap leaves room for the one value that passes the limit. */
const HEAP_HEADROOM_MB = 2048;
const STACK_KB_PER_LEVEL = 16;

/** The answer to a task, or how its worker was lost. */
export type Reply<T> = { answer: T } | Loss;

export interface Loss {
  lost: Breakdown;
  duration: number;
}

interface Job {
  task: Task;
  settle(reply: Reply<Answer>): void;
  onPrinted?: (item: Printed) => void;
  onProgress?: (soFar: Judged) => void;
}

export class Pool {
  private readonly lanes = new Set<Lane>();
  private readonly queue: Job[] = [];
  private isDispatchDue = false;
  private isClosed = false;

  constructor(
    private readonly size: number,
    private readonly settings: Settings,
    private readonly script = new URL('./worker.js', import.meta.url),
  ) {}

  submit<T extends Task>(
    task: T,
    listeners?: Pick<Job, 'onPrinted' | 'onProgress'>,
  ): Promise<Reply<Answers[T['type']]>> {
    return new Promise((settle) => {
      this.queue.push({ task, settle: settle as Job['settle'], ...listeners });
      this.dispatchSoon();
    });
  }

  /** Tasks that are under way are never answered. */
  close(): void {
    this.isClosed = true;
    for (const lane of this.lanes) lane.end();
  }

  /** Not at once, so that tasks which are submitted together travel together. */
  private dispatchSoon(): void {
    if (this.isDispatchDue) return;
    this.isDispatchDue = true;
    setImmediate(() => {
      this.isDispatchDue = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    while (!this.isClosed && this.queue.length > 0) {
      const lane = [...this.lanes].find(({ isIdle }) => isIdle) ?? this.addLane();
      if (!lane) return;
      const share = Math.ceil(this.queue.length / (2 * this.size));
      lane.take(this.queue.splice(0, Math.min(share, LARGEST_BATCH)));
    }
  }

  private addLane(): Lane | undefined {
    if (this.lanes.size >= this.size) return undefined;
    const lane = new Lane(this.script, this.settings, (unfinished) => {
      if (lane.hasEnded) this.lanes.delete(lane);
      this.queue.unshift(...unfinished);
      this.dispatchSoon();
    });
    this.lanes.add(lane);
    return lane;
  }
}

/** One worker, and the jobs that it has yet to answer. */
class Lane {
  hasEnded = false;
  private readonly worker: Worker;
  private jobs: Job[] = [];
  private batchSize = 0;
  private readonly inHand = new Int32Array(new SharedArrayBuffer(4));
  /** It does not run until the worker has started. */
  private clock = { started: 0, seconds: Infinity };
  private timer?: NodeJS.Timeout;
  private timerDue = Infinity;
  private readonly hits?: Hits;

  constructor(
    script: URL,
    { limits, importPaths, hits }: Settings,
    private readonly handBack: (unfinished: Job[]) => void,
  ) {
    this.hits = hits;
    const stackMb = Math.ceil(((limits.callDepth + limits.nesting) * STACK_KB_PER_LEVEL) / 1024);
    this.worker = new Worker(script, {
      workerData: {
        settings: { limits, importPaths, hits: hits && new Map() },
        inHand: this.inHand,
      } satisfies WorkerData,
      execArgv: [],
      resourceLimits: {
        stackSizeMb: Math.min(Math.max(stackMb, 64), 2048),
        maxOldGenerationSizeMb: limits.memory + HEAP_HEADROOM_MB,
      },
    });
    this.worker.on('message', (message: WorkerMessage) => this.receive(message));
    this.worker.on('error', (error: NodeJS.ErrnoException) => this.lose(causeOfDeath(error, limits)));
    this.worker.on('exit', (code) =>
      this.lose({ type: 'crash', message: `the worker exited with code ${code}` }),
    );
  }

  get isIdle(): boolean {
    return this.jobs.length === 0;
  }

  take(jobs: Job[]): void {
    this.jobs = jobs;
    this.batchSize = jobs.length;
    Atomics.store(this.inHand, 0, 0);
    this.worker.ref();
    this.worker.postMessage(jobs.map(({ task }) => task));
    this.startClock();
  }

  end(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
    void this.worker.terminate();
    this.worker.unref();
  }

  private receive(message: WorkerMessage): void {
    if (this.hasEnded) return;
    switch (message.type) {
      case 'allowance':
        return this.startClock(message.seconds);
      case 'printed':
        return message.items.forEach((item) => this.jobs[0]?.onPrinted?.(item));
      case 'progress':
        return this.jobs[0]?.onProgress?.(message.soFar);
      case 'answers':
        if (message.hits) moveHits(message.hits, this.hits);
        for (const answer of message.answers) this.jobs.shift()?.settle({ answer });
        if (!message.last) return this.startClock();
        this.worker.unref();
        return this.handBack(this.jobs.splice(0));
    }
  }

  /** A batch ends with its first slow task, so the clock is never far ahead of the task in hand. */
  private startClock(seconds = this.clock.seconds): void {
    this.clock = { started: now(), seconds };
    // One timer serves many jobs: it is set anew only if it would be late.
    if (this.deadline < this.timerDue) this.setTimer();
  }

  private get deadline(): number {
    return this.clock.started + this.clock.seconds * 1000 + GRACE_MS;
  }

  private setTimer(): void {
    clearTimeout(this.timer);
    this.timerDue = this.deadline;
    const delay = Math.min(this.timerDue - now(), LONGEST_TIMER_MS);
    // If this thread was busy, the answer may be waiting, and messages are read before immediates.
    this.timer = setTimeout(() => setImmediate(() => this.checkClock()), delay).unref();
  }

  private checkClock(): void {
    this.timerDue = Infinity;
    if (this.isIdle) return;
    if (now() < this.deadline) this.setTimer();
    else this.lose({ type: 'timeout', seconds: this.clock.seconds });
  }

  private lose(lost: Breakdown): void {
    if (this.hasEnded) return;
    this.end();
    // The tasks before the one in hand were done, but their answers are lost too, so they are done again.
    const answered = this.batchSize - this.jobs.length;
    const [culprit] = this.jobs.splice(Math.max(0, Atomics.load(this.inHand, 0) - answered), 1);
    culprit?.settle({ lost, duration: now() - this.clock.started });
    this.handBack(this.jobs.splice(0));
  }
}

function causeOfDeath(error: NodeJS.ErrnoException, { memory }: WorkerLimits): Breakdown {
  if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') {
    const cap = heapCapOfNode();
    // That is no limit of the program's, so it must not meet an expected LimitError.
    if (cap && cap.megabytes < memory) {
      const cause = `Node was started with ${cap.flag}, which is below the 'memory' limit of ${memory} MB`;
      return { type: 'crash', message: `the worker ran out of memory at ${cap.megabytes} MB: ${cause}` };
    }
    return { type: 'limit', error: { kind: 'LimitError', message: memoryMessage(memory) } };
  }
  return { type: 'crash', message: `the worker died: ${error.message}`, detail: error.stack };
}

/** Such a flag holds for every worker, whatever limits it is given. The command line wins. */
function heapCapOfNode(): { flag: string; megabytes: number } | undefined {
  const capIn = (flags: string, origin: string) => {
    const found = [...flags.matchAll(/--max[-_](?:old[-_]space|heap)[-_]size=(\d+)/g)].at(-1);
    return found && { flag: found[0] + origin, megabytes: Number(found[1]) };
  };
  return capIn(process.execArgv.join(' '), '') ?? capIn(process.env.NODE_OPTIONS ?? '', ' in NODE_OPTIONS');
}
