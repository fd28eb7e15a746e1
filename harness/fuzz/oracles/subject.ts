// Implementations as the oracles see them. The reference runs in this thread, on a step budget, so that runs
// repeat exactly.

import { createContext, Script } from 'node:vm';
import { defaultConfig } from '../../config/config.js';
import { LANGUAGES, type LanguageName } from '../../config/languages.js';
import { checkOn, REFERENCE, runOn } from '../../implementations/reference/reference.js';
import type { Implementation, Program } from '../../model/implementation.js';
import type { Reference } from '../../model/language.js';
import type { Breakdown, CheckOutcome, Outcome } from '../../model/outcome.js';
import { parseCase } from '../../suite/case.js';
import type { Files } from '../generate/sample.js';
import { patience } from '../shrink/search.js';

/** Far above what a generated program needs, and low enough that one that runs away is cheap. */
const LIMITS = {
  ...defaultConfig().limits,
  steps: 1_000_000,
  size: 5000,
  digits: 1000,
  output: 200_000,
  callDepth: 200,
};

export type Engine = Pick<Implementation, 'info' | 'run' | 'check'>;

const SETTINGS = { limits: LIMITS, importPaths: [] };

type Asked = Files & { language?: LanguageName };

/** One implementation, asked about texts. */
export class Subject {
  readonly info: Engine['info'];
  private quickestRun = Infinity;

  constructor(
    private readonly engine: Engine,
    private readonly timeout: number,
  ) {
    this.info = engine.info;
  }

  async run(asked: Asked): Promise<Outcome> {
    const started = performance.now();
    const outcome = await this.engine.run(this.programOf(asked));
    this.quickestRun = Math.min(this.quickestRun, (performance.now() - started) / 1000);
    return outcome;
  }

  check(asked: Asked, strict: boolean): Promise<CheckOutcome> {
    return this.engine.check(this.programOf(asked), { strict });
  }

  /** The same with a short time-out, since shrinking a hang waits for it at every step. */
  async hasty(): Promise<Subject> {
    if (this.quickestRun >= this.timeout)
      await this.run({ text: '', language: this.info.languages[0] as LanguageName });
    return new Subject(this.engine, Math.min(this.timeout, patience(this.quickestRun)));
  }

  private programOf({ text, modules, language: name = 'dana' }: Asked): Program {
    const language = LANGUAGES[name];
    return {
      file: `fuzz${language.extensions[0]}`,
      language,
      text,
      modules,
      replies: text.includes('mock-reason') ? parseCase('', text, language).expectations.inputs.replies : [],
      timeout: this.timeout,
    };
  }
}

type Watch = <T>(call: () => T, seconds: number) => T | Breakdown;

/** Ends a call that never polls, as a parser in an endless loop does not. That costs a thread for each call. */
function interruptible(): Watch {
  const context = createContext();
  const script = new Script('call()');
  return <T>(call: () => T, seconds: number) => {
    try {
      return script.runInContext(Object.assign(context, { call }), {
        timeout: Math.ceil(seconds * 1000),
      }) as T;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      return { type: 'timeout', seconds };
    }
  };
}

/** Unless it is `careful`, whoever calls it must watch for a hang from another thread. */
export function referenceEngine({ careful }: { careful: boolean }): Engine {
  const watched: Watch = careful ? interruptible() : (call) => call();
  // Several oracles ask the same of one program.
  let last: { program: Program; answers: Record<string, Outcome | CheckOutcome> } | undefined;
  async function answer<T extends Outcome | CheckOutcome>(
    program: Program,
    question: string,
    ask: (reference: Reference) => T,
  ): Promise<T> {
    const reference = await program.language.loadReference!();
    const isSame = (['text', 'modules', 'language', 'timeout'] as const).every(
      (it) => last?.program[it] === program[it],
    );
    if (!isSame) last = { program, answers: {} };
    return (last!.answers[question] ??= ask(reference)) as T;
  }
  return {
    info: REFERENCE,
    run: (program) =>
      answer(program, 'run', (reference) => {
        const result = watched(() => runOn(reference, program, SETTINGS), program.timeout);
        return 'ending' in result ? result : { output: '', logs: [], ending: result };
      }),
    check: (program, options) =>
      answer(program, options.strict ? 'strict' : 'check', (reference) =>
        watched(() => checkOn(reference, program, SETTINGS, options), program.timeout),
      ),
  };
}
