// Calls a file's test functions. Each call is a run of its own: the file's text, and a few lines that make the call.
// So any implementation that runs a program can run them.

import type { MarkedProgram, Marks, TestCall, TestFunction } from '../../impl/common/api.js';
import type { TestCase } from '../model/case.js';
import type { Judging, Program, Runner } from '../model/implementation.js';
import { errorText, type Call, type Ending, type Outcome, type ProgramError } from '../model/outcome.js';
import type { Trial } from '../model/result.js';
import { modulesOf } from '../suite/modules.js';
import { invalidTrial, programOf, retried, tryProgram } from './attempt.js';
import { isIn } from './match.js';
import { lostFailures } from './own-run.js';
import { RETURNED_FALSE } from './verdict.js';

export function cannotRun(test: TestCase, runner: Runner, why: string): Trial {
  const { name, line } = test.function!;
  return invalidTrial(test, runner, [{ message: `${name} is never run: ${why}`, line }]);
}

export class Caller {
  /** The functions whose marks the calls have printed. */
  readonly entered = new Set<TestFunction>();
  private setUp?: Promise<Outcome & Marks>;
  private lines?: string[];

  constructor(
    private readonly topLevel: TestCase,
    private readonly driver: (call?: TestCall) => MarkedProgram,
    private readonly runner: Runner,
    private readonly options: Judging,
  ) {}

  /** The top level's own trial may have been no run, or have ended in an error of a main function. */
  async getsThrough(ending?: Ending): Promise<boolean> {
    return (ending?.type ?? 'error') === 'error' && (await this.beforeCall()).call !== undefined;
  }

  async tryFunction(test: TestCase): Promise<Trial> {
    const { runner, options } = this;
    const callee = test.function!;
    const { logs, prompts, property, inputs, skip } = test.expectations;
    const hasReplies = inputs.replies.length + (inputs.repliesFor?.length ?? 0) > 0;
    const before = !skip && (hasReplies || logs[0] || prompts[0]) ? await this.beforeCall() : undefined;
    const replies = this.repliesOf(test, before?.prompts);
    if (!replies)
      return cannotRun(test, runner, 'the top level of its file asks the model too, and has no reply');

    const given: TestCase = {
      ...test,
      expectations: { ...test.expectations, inputs: { ...inputs, replies } },
    };
    const tryCall = async (code: string, imports: string[] = [], tried = given) => {
      const marked = this.driver({ callee, code, imports });
      let seen: (Outcome & Marks) | undefined;
      const run = async (program: Program) =>
        this.ofCall((seen = await this.run(program, marked)), marked, callee, before);
      const trial = await tryProgram(
        tried,
        { info: runner.info, check: runner.check.bind(runner), run },
        options.timeout,
      );
      if (!seen) return trial;
      const { type } = seen.ending;
      // A failure stands, since it may come from arguments that could not be made.
      const wouldPass = type === 'ok' || (type === 'error' && trial.result.verdict !== 'fail');
      if (seen.call?.isEntered === false && wouldPass) return cannotRun(test, runner, NOT_ENTERED);
      return { ...trial, warnings: [...(trial.warnings ?? []), ...lostFailures(seen, trial)] };
    };
    if (!property || skip) return retried(options, () => tryCall(`${callee.name}()`));

    const { tests } = await test.language.loadReference!();
    const calls = tests!.callsOf(test.text, callee.name, {
      file: test.file,
      ...modulesOf(test, options.importPaths ?? []),
    });
    if (typeof calls === 'string') return cannotRun(test, runner, calls);
    const { tryProperty } = await import('./property.js');
    return retried(options, () =>
      tryProperty(given, calls, options, (code, each) => tryCall(code, calls.imports, each)),
    );
  }

  /** The top level takes the first of the file's replies, and the function its own, or else the rest. */
  private repliesOf({ expectations: { inputs } }: TestCase, asked?: string[]): string[] | undefined {
    const shared = this.topLevel.expectations.inputs.replies;
    const unkeyed = asked?.filter((prompt) => !inputs.repliesFor?.some(({ part }) => prompt.includes(part)));
    if (unkeyed && unkeyed.length > shared.length) return undefined;
    return inputs.replies.length === 0
      ? [...shared]
      : [...shared.slice(0, unkeyed?.length), ...inputs.replies];
  }

  private beforeCall(): Promise<Outcome & Marks> {
    return (this.setUp ??= this.run(programOf(this.topLevel, this.options.timeout), this.driver()));
  }

  private async run(program: Program, { text, read }: MarkedProgram): Promise<Outcome & Marks> {
    const outcome = await this.runner.run({ ...program, text, isEdited: true });
    const marks = read(outcome.output);
    for (const each of marks.entered) this.entered.add(each);
    return { ...outcome, ...marks };
  }

  /** What the call did, without what came `before` it, and with no trace of the lines that were added. */
  private ofCall(
    outcome: Outcome & Marks,
    { lineOf }: MarkedProgram,
    { name, line }: TestFunction,
    before?: Outcome,
  ): Outcome {
    const { file, text } = this.topLevel;
    const moved = <Place extends Partial<Call>>(place: Place): Place[] => {
      if (!isIn(file, place) || place.line === undefined) return [place];
      const own = lineOf(place.line);
      if (own === undefined) return [];
      const sourceLine = place.sourceLine && (this.lines ??= text.split(/\r\n?|\n/))[own - 1];
      return [{ ...place, line: own, sourceLine }];
    };
    const placed = (error: ProgramError): ProgramError => {
      const { phase, kind, message, calls } = error;
      const [own] = moved(error);
      return own ? { ...own, calls: calls?.flatMap(moved) } : { phase, kind, message, line };
    };

    const { call } = outcome;
    function endingOf(ending: Ending): Ending {
      if (ending.type === 'ok' ? !call?.ending : ending.type === 'error' && !call) {
        const why = ending.type === 'error' ? `: ${errorText(ending.errors[0])}` : '';
        return {
          type: 'crash',
          message: `the program ended before ${name} ${call ? 'returned' : 'was called'}${why}`,
        };
      }
      if (ending.type === 'ok' && call?.ending === 'false') {
        return {
          type: 'error',
          errors: [{ phase: 'run', kind: 'AssertionError', message: name + RETURNED_FALSE, line }],
        };
      }
      if (ending.type === 'error') return { ...ending, errors: [placed(ending.errors[0])] };
      return 'error' in ending && ending.error ? { ...ending, error: placed(ending.error) } : ending;
    }
    return {
      ...outcome,
      output: call?.output ?? '',
      logs: outcome.logs.slice(before?.logs.length),
      prompts: outcome.prompts?.slice(before?.prompts?.length),
      ending: endingOf(outcome.ending),
    };
  }
}

const NOT_ENTERED =
  'a call of its name does not reach its body, since an import, a later definition or a decorator has replaced it; rename it, or have the decorator call it';
