// One program on one implementation: decide what it needs, check it, run it, and judge.

import type { Directive, Expectations, Problem, TestCase } from '../model/case.js';
import type { Capability } from '../model/directives.js';
import { now } from '../model/clock.js';
import type { ImplementationInfo, Judging, Program, Runner } from '../model/implementation.js';
import type { CheckOutcome, Outcome } from '../model/outcome.js';
import type { Judgement, Trial } from '../model/result.js';
import { judgeCheck } from './check.js';
import { doubtsAboutRun, faultyIgnores } from './doubts.js';
import { judgeRun } from './run.js';
import { judgementOf } from './verdict.js';

const LACKS: Record<Capability, string> = {
  replies: 'takes no mock replies',
  prompts: 'does not tell prompts',
  input: 'gives a program no input or arguments',
  logs: 'gives no log records',
  check: 'has no type checker',
  strict: 'has no strict mode',
  inferredTypes: 'gives no inferred types',
};

/** `timeout` holds unless the test has its own. */
export function programOf(test: TestCase, timeout: number): Program {
  const { file, path, isEdited, language, text, expectations } = test;
  return {
    file,
    path,
    isEdited,
    language,
    text,
    ...expectations.inputs,
    timeout: expectations.timeout ?? timeout,
  };
}

export function needsCheck({ judges }: Expectations): boolean {
  return judges.check;
}

/** Only a program that is meant to be ill-typed, and says nothing about its run, is not run. */
export function needsRun({ typeErrors, judges }: Expectations): boolean {
  return typeErrors.length === 0 || judges.run;
}

export function trialOf(test: TestCase, { info }: Runner, judgement: Judgement, duration = 0): Trial {
  const { file, language, expectations, function: home } = test;
  const { verdict } = judgement;
  const result = {
    file,
    impl: info.name,
    verdict,
    language: language.name,
    rules: expectations.rules,
    duration,
  };
  return {
    test,
    result:
      verdict === 'pass' && !home ? result : { ...result, ...judgement, ...(home && { name: home.name }) },
  };
}

export function skipped(test: TestCase, runner: Runner, { value }: Directive): Trial {
  return trialOf(test, runner, { verdict: 'skip', reason: value || 'no reason given' });
}

export function invalidTrial(test: TestCase, runner: Runner, problems: Problem[]): Trial {
  return trialOf(
    test,
    runner,
    judgementOf(
      test,
      problems.map((problem) => ({ type: 'invalid', ...problem })),
    ),
  );
}

/** A failure that is the test's own, or known, is not tried again. */
export async function retried({ retries = 0 }: Judging, attempt: () => Promise<Trial>): Promise<Trial> {
  let first = await attempt();
  for (let left = retries; left > 0 && ['fail', 'timeout', 'crash'].includes(first.result.verdict); left--) {
    const trial = await attempt();
    if (trial.result.verdict === 'pass') return { ...trial, result: { ...trial.result, flaky: true } };
    if (trial.run?.output !== first.run?.output) first = { ...first, isUnsteady: true };
  }
  return first;
}

export async function tryProgram(test: TestCase, runner: Runner, timeout: number): Promise<Trial> {
  const { info } = runner;
  const { expectations } = test;
  let spent = 0;
  const timed = async <T extends Outcome | CheckOutcome>(work: () => Promise<T>): Promise<T> => {
    const started = now();
    const outcome = await work();
    spent += outcome.duration ?? now() - started;
    // A checker's breakdown goes into the result as it is.
    delete outcome.duration;
    return outcome;
  };

  const { skip } = expectations;
  if (skip) return skipped(test, runner, skip);
  const reason = obstacleTo(test, info);
  if (reason) return trialOf(test, runner, { verdict: 'skip', reason, unrunnable: true });

  const program = programOf(test, timeout);
  const { strict } = expectations;
  const check = needsCheck(expectations) ? await timed(() => runner.check(program, { strict })) : undefined;
  const run = needsRun(expectations) ? await timed(() => runner.run(program)) : undefined;
  const failures = [
    ...(check ? judgeCheck(test, check, info) : []),
    ...(run ? judgeRun(test, run, info, program.timeout) : []),
  ];
  const { result } = trialOf(test, runner, judgementOf(test, failures), Math.round(spent * 100) / 100);
  return {
    test,
    result,
    run,
    check,
    warnings:
      failures.length === 0 ? [...faultyIgnores(check), ...(run ? doubtsAboutRun(test, run, info) : [])] : [],
  };
}

export function obstacleTo(test: TestCase, info: ImplementationInfo): string | undefined {
  const { language, expectations } = test;
  if (isEmpty(test)) return 'the file has no code and no directive';
  const { name, languages, capabilities } = info;
  if (!languages.includes(language.name)) return `${name} does not run ${language.title}`;
  const { needs } = expectations;
  const lacking = (Object.keys(LACKS) as Capability[]).find(
    (each) => !capabilities[each] && needs.includes(each),
  );
  return lacking && `${name} ${LACKS[lacking]}`;
}

function isEmpty({ text, language, directives, function: home }: TestCase): boolean {
  if (home || directives.length > 0 || language.comparesAllOutput) return false;
  let position = 0;
  for (const { start, end } of language.comments(text)) {
    if (text.slice(position, start).trim()) return false;
    position = end;
  }
  return !text.slice(position).trim();
}
