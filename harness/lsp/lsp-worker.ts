// The entry point of the server's threads. It answers a `Pool` as the runner's worker does, one task at a time.

import { parentPort } from 'node:worker_threads';
import type { Meaning, SourceOptions } from '../../impl/common/api.js';
import { Stop } from '../../impl/common/halts.js';
import { BUILT_IN, languageNamed } from '../config/languages.js';
import { realPathOf } from '../files/paths.js';
import type { WorkerMessage } from '../implementations/reference/messages.js';
import { checkOn, runOn } from '../implementations/reference/reference.js';
import type { Reference } from '../model/language.js';
import type { Outcome } from '../model/outcome.js';
import type { EditorCheck, EditorTask, SentTask } from './tasks.js';

const send = (message: WorkerMessage) => parentPort!.postMessage(message);

parentPort!.on('message', ([task]: [EditorTask & SentTask]) => {
  send({ type: 'allowance', seconds: task.timeout });
  void perform(task).then((answer) => send({ type: 'answers', answers: [answer], last: true }));
});

async function perform(task: EditorTask & SentTask): Promise<Outcome | EditorCheck> {
  const { settings, unsaved, dropped, focus: offset } = task;
  const program = { ...task, language: languageNamed(task.language, BUILT_IN) };
  const language = await program.language.loadReference!();
  const imports = new Set<string>();
  const inEditor = <Options extends SourceOptions>(options?: Options) => ({
    ...options,
    readModule(name: string) {
      const path = realPathOf(name);
      imports.add(path);
      return unsaved[path] ?? options?.readModule?.(name);
    },
    poll() {
      if (Atomics.load(dropped, 0)) throw new Stop('dropped', 'the text has changed');
      options?.poll?.();
    },
  });
  let meaning: Meaning | undefined;
  const focus = offset === undefined ? undefined : { offset, tell: (found: Meaning) => (meaning ??= found) };
  const reference: Reference = {
    codes: language.codes,
    run: (text, options) => language.run(text, inEditor(options)),
    check: (text, options) => language.check(text, { ...inEditor(options), focus }),
  };
  if (task.type === 'run') return runOn(reference, program, settings);
  const outcome = checkOn(reference, program, settings, task);
  return outcome.type === 'checked' ? { ...outcome, imports: [...imports], meaning } : outcome;
}
