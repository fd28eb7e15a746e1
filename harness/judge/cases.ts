// A file with test functions. Each is a run of its own: the file's text, and a few lines that call it.
// So any implementation that runs a program can run them.

import type { TestSupport } from '../../impl/common/api.js';
import { TOP_LEVEL, type TestCase } from '../model/case.js';
import { isAbsence, type Failure } from '../model/failure.js';
import type { Judging, Program, Runner } from '../model/implementation.js';
import { errorText, type Ending, type Outcome, type ProgramError } from '../model/outcome.js';
import { composed, type Trial } from '../model/result.js';
import { heldTo } from '../suite/case.js';
import type { Parts } from '../suite/functions.js';
import { modulesOf } from '../suite/modules.js';
import { needsRun, programOf, retried, trialOf, tryProgram } from './attempt.js';
import { judgementOf, RETURNED_FALSE, underXfail } from './verdict.js';

/** Printed before the call and after it. It parts the call's output from the top level's, and proves the call. */
const MARKER = '<<dana-test:call>>';

export async function tryCases(
  test: TestCase,
  parts: Parts,
  runner: Runner,
  options: Judging,
): Promise<Trial> {
  const { only, timeout } = options;
  const isChosen = (name: string) => only?.includes(name) ?? true;
  const { xfail } = parts.topLevel.expectations;
  const topLevel = heldTo(parts.topLevel, ({ name }) => name !== 'test-xfail');
  const top = await retried(options, () => tryProgram(topLevel, runner, timeout));
  const ending = top.run?.ending;
  // A file that is refused whole defines no function.
  const isRefused = ending?.type === 'error' && ending.errors[0].phase === 'syntax';
  if (isRefused) return { ...top, test, result: underXfail([top.result], xfail)[0]! };

  const file = new CallableFile(topLevel, (await test.language.loadReference!()).tests!, runner, options);
  const isOpen = top.result.verdict !== 'skip' && (ending?.type === 'ok' || (await file.getsThrough(ending)));
  const trials = isChosen(TOP_LEVEL) || !isOpen ? [top] : [];
  for (const each of parts.cases.filter((it) => isChosen(it.function!.name))) {
    trials.push(isOpen ? await file.tryFunction(each) : barred(each, top, runner));
  }

  const stray =
    ending?.type === 'ok' && trials.includes(top) ? top.result.failures?.find(isAbsence) : undefined;
  const results = underXfail(
    trials.map(({ result }) => result),
    xfail,
    only !== undefined,
  );
  const result = composed(
    results,
    topLevel.directives.some(({ name }) => name.startsWith('expect-')),
  );
  return {
    test,
    result: { ...result, rules: test.expectations.rules },
    parts: trials,
    isPartial: only !== undefined,
    topLevelVerdict: underXfail([top.result], xfail, true)[0]!.verdict,
    warnings: stray && [
      {
        code: 'stray-directive',
        line: stray.line,
        message: 'this directive is outside the test functions, so it speaks of the top level alone',
        cure: 'for a function, indent it in the body',
      },
    ],
  };
}

/** The trial of a function that cannot be called, for what the top level does. */
function barred(
  test: TestCase,
  { result: { verdict, reason, unrunnable }, run }: Trial,
  runner: Runner,
): Trial {
  if (verdict === 'skip') return trialOf(test, runner, { verdict, reason, unrunnable });
  if (verdict !== 'pass')
    return trialOf(test, runner, { verdict: 'skip', reason: 'the top level of its file fails' });
  if (!run)
    return trialOf(test, runner, {
      verdict: 'skip',
      reason: 'its file is ill-typed on purpose, and does not run',
    });
  return invalid(test, runner, 'it is never called, since the top level of its file ends in an error');
}

function invalid(test: TestCase, runner: Runner, why: string): Trial {
  const { name, line } = test.function!;
  const failure: Failure = { type: 'invalid', message: `${name} cannot be run: ${why}`, line };
  return trialOf(test, runner, judgementOf(test, [failure]));
}

class CallableFile {
  private setUp?: Promise<Outcome>;

  constructor(
    private readonly topLevel: TestCase,
    private readonly support: TestSupport,
    private readonly runner: Runner,
    private readonly options: Judging,
  ) {}

  /** The top level's own trial may have been no run, or have ended in an error of a main function. */
  async getsThrough(ending?: Ending): Promise<boolean> {
    return (ending?.type ?? 'error') === 'error' && (await this.beforeCall()).output.includes(MARKER);
  }

  async tryFunction(test: TestCase): Promise<Trial> {
    const { runner, options, topLevel } = this;
    const { name, line, nextLine } = test.function!;
    const { logs, prompts, property, inputs, skip } = test.expectations;
    const typeErrors = topLevel.expectations.typeErrors.filter((it) => line <= it.line && it.line < nextLine);
    if (!needsRun({ ...test.expectations, typeErrors })) {
      return trialOf(test, runner, {
        verdict: 'skip',
        reason: 'it expects a type error, and nothing of its run',
      });
    }
    const hasReplies = inputs.replies.length + (inputs.repliesFor?.length ?? 0) > 0;
    const before = !skip && (hasReplies || logs[0] || prompts[0]) ? await this.beforeCall() : undefined;
    const replies = this.repliesOf(test, before?.prompts);
    if (!replies)
      return invalid(test, runner, 'the top level of its file asks the model too, and has no reply');

    const given: TestCase = {
      ...test,
      expectations: { ...test.expectations, inputs: { ...inputs, replies } },
    };
    const tryCall = async (call: string, imports: string[] = [], tried = given) => {
      const run = async (program: Program) =>
        ofCall(await runner.run(this.calling(program, call, imports)), test, before);
      return tryProgram(tried, { info: runner.info, check: runner.check.bind(runner), run }, options.timeout);
    };
    if (!property || skip) return retried(options, () => tryCall(`${name}()`));

    const modules = modulesOf(test, options.importPaths ?? []);
    const calls = this.support.callsOf(test.text, name, { file: test.file, ...modules });
    if (typeof calls === 'string') return invalid(test, runner, calls);
    const { tryProperty } = await import('./property.js');
    return retried(options, () =>
      tryProperty(given, calls, options, (call, each) => tryCall(call, calls.imports, each)),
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

  private beforeCall(): Promise<Outcome> {
    return (this.setUp ??= this.runner.run(this.calling(programOf(this.topLevel, this.options.timeout))));
  }

  private calling(program: Program, call?: string, imports?: string[]): Program {
    const text = program.text + this.support.driver(program.text, MARKER, call, imports);
    return { ...program, text, isEdited: true };
  }
}

/** What the call did, without what came `before` it, and with no trace of the lines that made it. */
function ofCall(outcome: Outcome, test: TestCase, before?: Outcome): Outcome {
  const [, output, returned] = outcome.output.split(MARKER);
  const { name, line } = test.function!;
  const lastLine = test.text.split(/\r\n?|\n/).length;
  const isAdded = (place: Partial<ProgramError>) =>
    (place.file ?? test.file) === test.file && (place.line ?? 0) > lastLine;
  const placed = (error: ProgramError): ProgramError => {
    const { phase, kind, message } = error;
    return isAdded(error)
      ? { phase, kind, message, line }
      : { ...error, calls: error.calls?.filter((call) => !isAdded(call)) };
  };

  function endingOf(ending: Ending): Ending {
    if (ending.type === 'ok' ? returned === undefined : ending.type === 'error' && output === undefined) {
      const why = ending.type === 'error' ? `: ${errorText(ending.errors[0])}` : '';
      return {
        type: 'crash',
        message: `the program ended before ${name} ${output ? 'returned' : 'was called'}${why}`,
      };
    }
    if (ending.type === 'ok' && /^ False\r?$/m.test(returned!.split('\n', 1)[0]!)) {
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
    // A call that it left on a thread may print later.
    output: (output?.replace(/^\r?\n/, '') ?? '') + (returned?.replace(/^.*\r?\n?/, '') ?? ''),
    logs: outcome.logs.slice(before?.logs.length),
    prompts: outcome.prompts?.slice(before?.prompts?.length),
    ending: endingOf(outcome.ending),
  };
}
