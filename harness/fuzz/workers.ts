import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../files/paths.js';
import type { Conclusion, Inquiry } from './investigate.js';
import type { Plan } from './plan.js';
import type { Batch, Examined, Examiner } from './session.js';
import type { Request } from './worker.js';

/** A batch takes a fraction of a second. One that takes this long is tried again with a watch on every call. */
const MS_UNTIL_SUSPECT = 8000;
const RESOURCE_LIMITS = { stackSizeMb: 16, maxYoungGenerationSizeMb: 96, maxOldGenerationSizeMb: 2048 };

/** Sessions on worker threads: as many as there are requests under way. */
export class Workers implements Examiner {
  private readonly all = new Set<Worker>();
  private readonly idle: Worker[] = [];
  private hasHung = false;
  private isClosed = false;

  constructor(private readonly plan: Plan) {}

  async examine(batch: Batch): Promise<Examined[]> {
    if (this.hasHung) return this.ask({ examine: { ...batch, careful: true } });
    try {
      return await this.ask({ examine: batch }, AbortSignal.timeout(MS_UNTIL_SUSPECT));
    } catch (error) {
      if (this.isClosed) throw error;
      // These runs had their turn in time, and the one that hung must not be lost.
      const deadline = Math.max(batch.deadline, Date.now() + MS_UNTIL_SUSPECT);
      const examined = await this.ask<Examined[]>({ examine: { ...batch, deadline, careful: true } });
      // Otherwise the machine was only busy, and watching every call from now on would be a waste.
      this.hasHung ||= examined.some(({ failures }) => failures.some((it) => it.signature === 'timeout'));
      return examined;
    }
  }

  investigate(inquiry: Inquiry): Promise<Conclusion> {
    return this.ask({ investigate: inquiry });
  }

  /** A thread's Python ends with it, as its input is closed. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.all].map((worker) => worker.terminate()));
  }

  private async ask<Answer>(request: Request, signal?: AbortSignal): Promise<Answer> {
    const worker = this.idle.pop() ?? this.start();
    worker.postMessage(request);
    try {
      const [answer] = await once(worker, 'message', { signal });
      this.idle.push(worker);
      return answer as Answer;
    } catch (error) {
      await worker.terminate();
      this.all.delete(worker);
      throw error;
    }
  }

  private start(): Worker {
    if (this.isClosed) throw new Error('the workers are closed');
    const worker = new Worker(packagePath('dist/fuzz-worker.js'), {
      workerData: this.plan,
      resourceLimits: RESOURCE_LIMITS,
    });
    this.all.add(worker);
    return worker;
  }
}
