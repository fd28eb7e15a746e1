// From a failing test to the nearest one that passes. Nothing is written here.

import { judgeCheck } from '../judge/check.js';
import { LOGS, PROMPTS } from '../judge/match.js';
import { tryCase } from '../judge/trial.js';
import { TOP_LEVEL, type TestCase } from '../model/case.js';
import type { Blessing } from '../model/directives.js';
import type { Implementation, ImplementationInfo, Judging, Runner } from '../model/implementation.js';
import type { CheckOutcome, Outcome } from '../model/outcome.js';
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

/**
 * The trial of the revised text, in which what was revised has been seen to pass; else it throws a `Refusal`.
 * All the parts of a file are revised together, so that a thousand functions cost two runs each.
 */
export async function settle(first: Trial, implementation: Blesser, options: SettleOptions): Promise<Trial> {
  const { isNew = false, isExcused, onRefusal } = options;
  const isDue = ({ result }: Trial) =>
    isNew
      ? result.verdict !== 'skip' && result.verdict !== 'xfail'
      : result.verdict === 'fail' && !isExcused?.(result);
  const due = new Map((first.parts?.filter(isDue) ?? [first]).map((part) => [part.result.name, part.test]));
  const only = first.isPartial ? first.parts!.map(({ result }) => result.name ?? TOP_LEVEL) : undefined;
  const refusals: string[] = [];

  let trial = first;
  for (let round = 0; ; round++) {
    refuseDoubts(implementation);
    const editor = new DirectiveEditor(trial.test);
    const refusedBefore = refusals.length;
    const parts = new Map((trial.parts ?? [trial]).map((part) => [part.result.name, part]));
    for (const [name, written] of due) {
      try {
        revisePart(
          editor,
          parts.get(name) ?? trial,
          { written, isNew, info: implementation.info },
          round === MOST_ROUNDS,
        );
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusals.push(name ? `${name}: ${error.message}` : error.message);
        due.delete(name);
      }
    }
    // The text may hold edits for a part that is now refused, so the others begin again.
    if (refusals.length > refusedBefore) [trial, round] = [first, -1];
    else {
      const text = editor.toString();
      if (text === trial.test.text) break;
      refuseMoving(trial.test, text, implementation.info.name);
      // With retries, output that differs from run to run would pass in the end.
      trial = await tryCase(withText(first.test, text), implementation, { ...options, only, retries: 0 });
    }
  }
  const last = !onRefusal || trial === first ? refusals.pop() : undefined;
  for (const why of refusals) onRefusal?.(why);
  if (last) throw new Refusal(last);
  return trial;
}

interface Revising {
  /** The part as it was before any round. */
  written: TestCase;
  isNew: boolean;
  info: ImplementationInfo;
}

function revisePart(
  editor: DirectiveEditor,
  trial: Trial,
  { written, isNew, info }: Revising,
  isLast: boolean,
): void {
  const { test, result, check, run } = trial;
  const { verdict, reason, failures = [] } = result;
  failures.forEach(refuseBreakdown);
  if (failures[0]?.call) throw new Refusal('a property has no expectations to rewrite');
  if (verdict !== 'pass' && verdict !== 'fail') throw new Refusal(`it is ${verdict}: ${reason}`);

  const typeFailures = check?.type === 'checked' ? judgeCheck(test, check, info) : [];
  // A new test function that fails is a bug found, and no answer to record.
  if (!isNew || written.function || written.hasCases) {
    for (const failure of typeFailures[0] ? typeFailures : failures)
      refuseAccident(failure, trial, written.expectations.errors);
  }
  const { edits } = editor.turnTo(test);
  // The types come first and alone, since their directives decide whether the program is run at all.
  const revision = {
    editor,
    test,
    info,
    isNew,
    ...(typeFailures[0] && check?.type === 'checked' ? { check } : { run }),
  };
  for (const revise of Object.values(REVISERS)) revise(revision);
  if (editor.edits === edits && verdict === 'fail')
    throw new Refusal(`no directive can say what it does (${reason})`);
  if (editor.edits > edits && (isLast || trial.isUnsteady))
    throw new Refusal(`it does something else each time it is run (${reason})`);
}

interface Revision extends Omit<Revising, 'written'> {
  editor: DirectiveEditor;
  test: TestCase;
  check?: CheckOutcome & { type: 'checked' };
  run?: Outcome;
}

/** One for each way in which a directive is declared to be blessed. */
const REVISERS: Record<Blessing, (revision: Revision) => void> = {
  types: ({ editor, test, check }) => check && reviseTypes(editor, test, check.hints),
  typeErrors: ({ editor, test, check, info }) =>
    check && reviseTypeErrors(editor, test, check.diagnostics, info),
  output: ({ editor, test, run, isNew }) =>
    run && comparesOutput(test, run, isNew) && reviseOutput(editor, test, run.output),
  logs: ({ editor, test, run }) =>
    run && reviseRecords(editor, LOGS, test, run, ({ level, message }) => excerptOf(message) || `${level}:`),
  prompts: ({ editor, test, run }) => run && reviseRecords(editor, PROMPTS, test, run, excerptOf),
  errors({ editor, test, run, info }) {
    if (run?.ending.type === 'ok') reviseErrors(editor, test, [], info);
    if (run?.ending.type === 'error') reviseErrors(editor, test, run.ending.errors, info);
  },
};

/** A test that would be left with no expectation at all gets its output recorded. */
function comparesOutput(
  test: TestCase,
  { output, logs, prompts = [], ending }: Outcome,
  isNew: boolean,
): boolean {
  const written = test.expectations;
  const endsWell = ending.type === 'ok';
  const keepsRecords = (written.logs[0] && logs[0]) ?? (written.prompts[0] && prompts.length > 0);
  const losesItsPoint = written.judges.run && endsWell && !keepsRecords;
  return (
    written.output.length > 0 ||
    test.language.comparesAllOutput ||
    losesItsPoint ||
    (isNew && (output !== '' || (endsWell && !test.function && !test.hasCases)))
  );
}
