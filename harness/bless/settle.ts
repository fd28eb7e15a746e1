// From a failing test to the nearest one that passes. Nothing is written here.

import { judgeCheck } from '../judge/check.js';
import { LOGS, PROMPTS } from '../judge/match.js';
import { tryCase } from '../judge/trial.js';
import { TOP_LEVEL, type TestCase } from '../model/case.js';
import type { Failure } from '../model/failure.js';
import type { Implementation, ImplementationInfo, Judging, Runner } from '../model/implementation.js';
import type { Outcome } from '../model/outcome.js';
import type { Part, Trial } from '../model/result.js';
import { withText } from '../suite/case.js';
import { DirectiveEditor, excerptOf } from './directive-editor.js';
import { reviseErrors } from './errors.js';
import { Refusal, refuseAccident, refuseBreakdown, refuseDoubts, refuseMoving } from './refusal.js';
import { reviseOutput, reviseRecords } from './sequences.js';
import { reviseTypeErrors, reviseTypes } from './types.js';

export interface SettleOptions extends Omit<Judging, 'only'> {
  /** For a new test: its output is recorded unasked, and so is any error. */
  isNew?: boolean;
  /** The parts of a file that are to stay as they are. */
  isExcused?(part: Part): boolean;
  /** Told of a test function that is left alone while others are not. Without it, that is a refusal of the file. */
  onRefusal?(why: string): void;
}

/** One for the types, one for the run, and one for a message that quotes a line number which has moved. */
const MOST_ROUNDS = 3;

type Blesser = Runner & Pick<Implementation, 'doubts'>;

/** The trial of the revised text, in which what was revised has been seen to pass; else it throws a `Refusal`. */
export async function settle(first: Trial, implementation: Blesser, options: SettleOptions): Promise<Trial> {
  const { isNew = false, isExcused, onRefusal } = options;
  const tryText = (
    text: string,
    only = first.isPartial ? first.parts!.map(({ result }) => result.name ?? TOP_LEVEL) : undefined,
  ) => tryCase(withText(first.test, text), implementation, { ...options, only });
  if (!first.parts) return settlePart(first, implementation, isNew, tryText);

  let { text } = first.test;
  const refusals: string[] = [];
  for (const { result } of first.parts) {
    const { name, verdict } = result;
    if (isNew ? verdict === 'skip' || verdict === 'xfail' : verdict !== 'fail' || isExcused?.(result))
      continue;
    const tryPart = async (revised: string) => {
      const whole = await tryText(revised, [name ?? TOP_LEVEL]);
      return whole.parts?.find((part) => part.result.name === name) ?? whole;
    };
    try {
      ({ text } = (await settlePart(await tryPart(text), implementation, isNew, tryPart)).test);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(name ? `${name}: ${error.message}` : error.message);
    }
  }
  const isRefused = refusals.length > 0 && (!onRefusal || text === first.test.text);
  const last = isRefused ? refusals.pop() : undefined;
  for (const why of refusals) onRefusal?.(why);
  if (last) throw new Refusal(last);
  return tryText(text);
}

async function settlePart(
  first: Trial,
  implementation: Blesser,
  isNew: boolean,
  tryText: (text: string) => Promise<Trial>,
): Promise<Trial> {
  // A new test function that fails is a bug found, and no answer to record.
  const isVetted = !isNew || first.test.function !== undefined || first.test.hasCases;
  let trial = first;
  for (let round = 0; ; round++) {
    const { verdict, reason, failures = [] } = trial.result;
    refuseDoubts(implementation);
    failures.forEach(refuseBreakdown);
    if (failures[0]?.call) throw new Refusal('a property has no expectations to rewrite');
    if (verdict !== 'pass' && verdict !== 'fail') throw new Refusal(`it is ${verdict}: ${reason}`);

    const text = revise(trial, implementation.info, isNew, (failure) => {
      if (isVetted) refuseAccident(failure, trial, first.test.expectations.errors);
    });
    refuseMoving(trial.test, text, implementation.info.name);
    const isSettled = text === trial.test.text;
    if (isSettled && verdict === 'pass') return trial;
    if (isSettled) throw new Refusal(`no directive can say what it does (${reason})`);
    if (round === MOST_ROUNDS) throw new Refusal(`it does something else each time it is run (${reason})`);
    trial = await tryText(text);
  }
}

function revise(
  { test, result, check, run }: Trial,
  info: ImplementationInfo,
  isNew: boolean,
  vet: (failure: Failure) => void,
): string {
  const editor = new DirectiveEditor(test);
  const typeFailures = check ? judgeCheck(test, check, info) : [];
  // The types come first and alone, since their directives decide whether the program is run at all.
  if (check?.type === 'checked' && typeFailures.length > 0) {
    typeFailures.forEach(vet);
    reviseTypes(editor, test, check.hints);
    reviseTypeErrors(editor, test, check.diagnostics, info);
  } else if (run) {
    result.failures?.forEach(vet);
    reviseRun(editor, test, run, info, isNew);
  }
  return editor.toString();
}

function reviseRun(
  editor: DirectiveEditor,
  test: TestCase,
  outcome: Outcome,
  info: ImplementationInfo,
  isNew: boolean,
): void {
  const { output, logs, prompts = [], ending } = outcome;
  const written = test.expectations;
  const endsWell = ending.type === 'ok';
  const keepsRecords = (written.logs[0] && logs[0]) ?? (written.prompts[0] && prompts.length > 0);
  const losesItsPoint =
    written.errors.length + written.logs.length + written.prompts.length > 0 && endsWell && !keepsRecords;
  const isCompared =
    test.language.comparesAllOutput ||
    losesItsPoint ||
    (isNew && (output !== '' || (endsWell && !test.function && !test.hasCases)));
  if (written.output.length > 0 || isCompared) reviseOutput(editor, test, output);
  reviseRecords(editor, LOGS, test, outcome, ({ level, message }) => excerptOf(message) || `${level}:`);
  reviseRecords(editor, PROMPTS, test, outcome, excerptOf);
  if (endsWell || ending.type === 'error') reviseErrors(editor, test, endsWell ? [] : ending.errors, info);
}
