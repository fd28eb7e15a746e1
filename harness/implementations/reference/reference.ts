// The reference implementations behind the interface that every implementation has, in the calling thread.

import type { Ending as ReferenceEnding, RunOptions } from '../../../impl/common/api.js';
import { Stop } from '../../../impl/common/halts.js';
import { defaultConfig, type WorkerLimits } from '../../config/config.js';
import { BUILT_IN } from '../../config/languages.js';
import { countersOf, type Hits } from '../../model/coverage.js';
import type { Implementation, ImplementationInfo, Program } from '../../model/implementation.js';
import type { Reference } from '../../model/language.js';
import type { Breakdown, CheckOutcome, Ending, Outcome, ProgramError } from '../../model/outcome.js';
import { modulesOf } from '../../suite/modules.js';
import { guard } from './guard.js';
import { checkIgnoring } from './ignores.js';
import type { Settings } from './messages.js';

/** Prompts are kept up to the limit on output. An empty one takes memory too. */
const PROMPT_OVERHEAD = 100;

export const REFERENCE: ImplementationInfo = {
  name: 'reference',
  languages: BUILT_IN.map(({ name }) => name),
  errors: 'message',
  capabilities: {
    replies: true,
    prompts: true,
    input: false,
    logs: true,
    errorLines: true,
    check: true,
    strict: true,
    inferredTypes: true,
  },
};

/** With the calling thread's stack, and with nothing to end a run that never polls. */
export function referenceImplementation(
  raised: Partial<WorkerLimits> = {},
  importPaths: string[] = [],
  poll?: () => void,
  hits?: Hits,
): Implementation {
  const settings = { limits: { ...defaultConfig().limits, ...raised }, importPaths, hits };
  return {
    info: REFERENCE,
    run: async (program) => runOn(await program.language.loadReference!(), program, settings, { poll }),
    check: async (program, options) =>
      checkOn(await program.language.loadReference!(), program, settings, options),
    close: async () => {},
  };
}

export function runOn(
  reference: Reference,
  program: Program,
  { limits, importPaths, hits }: Settings,
  host: Pick<RunOptions, 'onOutput' | 'onLog' | 'poll'> = {},
): Outcome {
  const { file, text, replies, repliesFor, timeout } = program;
  const { imports, readModule, isFolder, importPaths: folders } = modulesOf(program, importPaths);
  const watch = guard({ timeout, memory: limits.memory });
  const poll = () => {
    host.poll?.();
    watch();
  };
  const prompts: string[] = [];
  let room = limits.output;
  const onPrompt = (prompt: string) =>
    void ((room -= prompt.length + PROMPT_OVERHEAD) > 0 && prompts.push(prompt));
  try {
    const { onOutput, onLog } = host;
    const counters = hits && countersOf(hits);
    const options = {
      file,
      limits,
      replies,
      repliesFor,
      readModule,
      isFolder,
      importPaths: folders,
      onPrompt,
      onOutput,
      onLog,
      poll,
      counters,
    };
    const { output, logs, ending } = reference.run(text, options);
    return { output, logs, prompts, ending: endingOf(ending, timeout), imports };
  } catch (error) {
    return { output: '', logs: [], ending: breakdownOf(error, timeout), imports };
  }
}

export function checkOn(
  reference: Reference,
  program: Program,
  { limits, importPaths }: Settings,
  { strict, ignore }: Parameters<Implementation['check']>[1],
): CheckOutcome {
  const { file, text, timeout } = program;
  const { imports, ...modules } = modulesOf(program, importPaths);
  try {
    const { result, ignored } = checkIgnoring(reference, program.language, text, {
      file,
      limits,
      strict,
      ignore,
      ...modules,
      poll: guard({ timeout, memory: limits.memory }),
    });
    return { type: 'checked', ...result, ...(ignored.length > 0 && { ignored }), imports };
  } catch (error) {
    return breakdownOf(error, timeout);
  }
}

export function endingOf(ending: ReferenceEnding, timeout: number): Ending {
  switch (ending.type) {
    case 'ok':
      return ending;
    case 'error':
      return { type: 'error', errors: ending.faults };
    case 'limit':
      return { type: 'limit', error: ending.fault };
    case 'unsupported':
      return { type: 'unsupported', feature: ending.feature, advice: ending.advice, error: ending.fault };
    case 'stopped':
      return stopOf(ending.reason, ending.fault, timeout);
  }
}

function stopOf(reason: string, error: ProgramError, seconds: number): Breakdown {
  if (reason === 'memory') return { type: 'limit', error: { ...error, kind: 'LimitError' } };
  return { type: 'timeout', seconds, error };
}

/** What an implementation throws is a `Stop` of ours, or a bug of its own. */
export function breakdownOf(thrown: unknown, timeout: number): Breakdown {
  if (thrown instanceof Stop) return stopOf(thrown.reason, { message: thrown.message }, timeout);
  const detail = thrown instanceof Error ? thrown.stack : undefined;
  return { type: 'crash', message: `the reference implementation crashed: ${String(thrown)}`, detail };
}
