// The reference as the fuzzer runs it: in this thread, and held to a step budget so that runs repeat exactly.

import { createContext, Script } from 'node:vm';
import type { LanguageName } from '../model/case.js';
import type { Implementation, Program } from '../model/implementation.js';
import type { Breakdown, Outcome } from '../model/outcome.js';
import { checkOn, REFERENCE, referenceLoader, runOn } from '../run/reference.js';
import { defaultConfig } from '../suite/config.js';
import { LANGUAGES } from '../suite/languages.js';

/** Far above what a generated program needs, and low enough that one that runs away is cheap. */
const LIMITS = {
  ...defaultConfig().limits,
  steps: 1_000_000,
  size: 5000,
  digits: 1000,
  output: 200_000,
  callDepth: 200,
};
const MS_UNTIL_A_HANG = 2000;

export type Engine = Pick<Implementation, 'info' | 'run' | 'check'>;

export function programFor(text: string, timeout: number, language: LanguageName = 'dana'): Program {
  return { file: `fuzz${LANGUAGES[language].extension}`, language, text, replies: [], timeout };
}

/** Ends a call that never polls, as a parser in an endless loop does not. That costs a thread for each call. */
function interruptible(): <T>(call: () => T) => T | Breakdown {
  const context = createContext();
  const script = new Script('call()');
  return <T>(call: () => T) => {
    try {
      return script.runInContext(Object.assign(context, { call }), { timeout: MS_UNTIL_A_HANG }) as T;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      return { type: 'timeout', seconds: MS_UNTIL_A_HANG / 1000 };
    }
  };
}

/** Unless it is `careful`, whoever calls it must watch for a hang from another thread. */
export function referenceEngine({ careful }: { careful: boolean }): Engine {
  const load = referenceLoader();
  const watched = careful ? interruptible() : <T>(call: () => T) => call();
  // Several oracles ask how the same program runs.
  let last: { text: string; outcome: Outcome } | undefined;
  return {
    info: REFERENCE,
    async run(program) {
      if (last?.text === program.text) return last.outcome;
      const reference = await load(program.language);
      const result = watched(() => runOn(reference, program, LIMITS));
      last = {
        text: program.text,
        outcome: 'ending' in result ? result : { output: '', logs: [], ending: result },
      };
      return last.outcome;
    },
    async check(program, options) {
      const reference = await load(program.language);
      return watched(() => checkOn(reference, program, LIMITS, options));
    },
  };
}
