// The entry point of a worker thread.

import { parentPort, workerData } from 'node:worker_threads';
import { BUILT_IN, languageNamed } from '../../config/languages.js';
import { tryCase } from '../../judge/trial.js';
import { judgedOf } from '../../judge/verdict.js';
import { now } from '../../model/clock.js';
import type { Program, Runner } from '../../model/implementation.js';
import { moveHits } from '../../model/coverage.js';
import type { Outcome } from '../../model/outcome.js';
import type { Trial } from '../../model/result.js';
import { readCase } from '../../suite/case.js';
import type { Answer, Printed, Task, WorkerData, WorkerMessage } from './messages.js';
import { referenceImplementation, runOn } from './reference.js';

/** Slow tests are handed back after this long, so that they spread over all workers. */
const MS_PER_BATCH = 100;
/** A message costs more than a small test or a `print`, so what there is to say is gathered for a moment. */
const MS_BETWEEN_FLUSHES = 20;

/** Each report holds all the functions so far. */
const MS_BETWEEN_PROGRESS = 250;

const port = parentPort!;
const { settings, inHand } = workerData as WorkerData;
const reference = referenceImplementation(settings.limits, settings.importPaths, flushIfDue, settings.hits);
/** A file may take many runs, and each has its own time. */
const allowed: Runner = {
  info: reference.info,
  run: (program) => (allow(program.timeout), reference.run(program)),
  check: (program, options) => (allow(program.timeout), reference.check(program, options)),
};
const send = (message: WorkerMessage) => port.postMessage(message);

const answers: Answer[] = [];
const printed: Printed[] = [];
let flushed = 0;
let progress: (() => Trial) | undefined;
let progressDue = 0;
let allowance = { seconds: 0, since: 0 };

port.on('message', (batch: Task[]) => void work(batch));

async function work(batch: Task[]): Promise<void> {
  const started = (flushed = now());
  for (const [index, task] of batch.entries()) {
    Atomics.store(inHand, 0, index);
    answers.push(await perform(task));
    if (now() - started > MS_PER_BATCH) break;
  }
  flush(true);
}

async function perform(task: Task): Promise<Answer> {
  const language = languageNamed(task.language, BUILT_IN);
  allow(task.timeout);
  if (task.type !== 'judge') {
    const started = now();
    const outcome = await (task.type === 'check'
      ? reference.check({ ...task, language }, task)
      : run({ ...task, language }));
    return { ...outcome, duration: now() - started };
  }
  const options = { importPaths: settings.importPaths, onProgress, ...task };
  const trial = await tryCase(readCase({ ...task, language }), allowed, options);
  progress = undefined;
  return judgedOf(trial);
}

function onProgress(soFar: () => Trial): void {
  progress = soFar;
  flushIfDue();
}

async function run(program: Program & { streams: boolean }): Promise<Outcome> {
  if (!program.streams) return reference.run(program);
  const gather = (item: Printed) => {
    const previous = printed.at(-1);
    if (typeof item === 'string' && typeof previous === 'string')
      printed[printed.length - 1] = previous + item;
    else printed.push(item);
  };
  const language = await program.language.loadReference!();
  return runOn(language, program, settings, { onOutput: gather, onLog: gather, poll: flushIfDue });
}

function allow(seconds: number): void {
  if (seconds === allowance.seconds && now() - allowance.since < MS_PER_BATCH) return;
  allowance = { seconds, since: now() };
  send({ type: 'allowance', seconds });
}

function flushIfDue(): void {
  if (progress && now() > progressDue) {
    // The pool takes it for that of the first task that has no answer.
    flush(false);
    send({ type: 'progress', soFar: judgedOf(progress()) });
    [progress, progressDue] = [undefined, now() + MS_BETWEEN_PROGRESS];
  }
  if (answers.length + printed.length > 0 && now() - flushed > MS_BETWEEN_FLUSHES) flush(false);
}

function flush(last: boolean): void {
  if (printed.length > 0) send({ type: 'printed', items: printed.splice(0) });
  if (answers.length > 0) {
    // Counts go with their answers, so that a task which is lost and done again is counted once.
    send({
      type: 'answers',
      answers: answers.splice(0),
      last,
      hits: settings.hits && moveHits(settings.hits),
    });
  }
  flushed = now();
}
