// The entry point of a worker thread.

import { parentPort, workerData } from 'node:worker_threads';
import type { Program } from '../model/implementation.js';
import type { Outcome } from '../model/outcome.js';
import { readCase } from '../suite/case.js';
import type { WorkerLimits } from '../suite/config.js';
import { LANGUAGES } from '../suite/languages.js';
import type { Answer, Printed, Task, WorkerMessage } from './messages.js';
import { referenceImplementation, runOn } from './reference.js';
import { needsCheck, needsRun, tryCase } from './trial.js';
import { storedSource } from './verdict.js';

/** Slow tests are handed back after this long, so that they spread over all workers. */
const MS_PER_BATCH = 100;
const MS_BETWEEN_FLUSHES = 20;

const port = parentPort!;
const limits = workerData as WorkerLimits;
const reference = referenceImplementation(limits);
const send = (message: WorkerMessage) => port.postMessage(message);

port.on('message', (batch: Task[]) => void work(batch));
send({ type: 'ready' });

async function work(batch: Task[]): Promise<void> {
  const started = performance.now();
  for (const task of batch) {
    const answer = await perform(task);
    const last = task === batch.at(-1) || performance.now() - started > MS_PER_BATCH;
    send({ type: 'answer', answer, last });
    if (last) return;
  }
}

async function perform(task: Task): Promise<Answer> {
  switch (task.type) {
    case 'run':
      return task.streams ? stream(task) : reference.run(task);
    case 'check':
      return reference.check(task, task);
    case 'judge': {
      const test = readCase(task.path, task.file);
      const { expectations } = test;
      const calls = needsCheck(expectations) && needsRun(expectations) ? 2 : 1;
      const seconds = (expectations.timeout ?? task.timeout) * calls;
      if (seconds !== task.timeout) send({ type: 'allowance', seconds });
      const { result } = await tryCase(test, reference, task);
      return { result, source: storedSource(test) };
    }
  }
}

/** A message for each `print` would take longer than the printing, so output is gathered for a moment. */
async function stream(program: Program): Promise<Outcome> {
  let items: Printed[] = [];
  let flushed = -Infinity;
  const flush = () => {
    if (items.length > 0) send({ type: 'printed', items });
    items = [];
    flushed = performance.now();
  };
  const poll = () => {
    if (items.length > 0 && performance.now() - flushed > MS_BETWEEN_FLUSHES) flush();
  };
  const gather = (item: Printed) => {
    const previous = items.at(-1);
    if (typeof item === 'string' && typeof previous === 'string') items[items.length - 1] = previous + item;
    else items.push(item);
  };

  const language = await LANGUAGES[program.language].load();
  const outcome = runOn(language, program, limits, { onOutput: gather, onLog: gather, poll });
  flush();
  return outcome;
}
