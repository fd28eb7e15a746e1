// Two runs of one program must agree: with and without hints, in Dana and in Python, here and elsewhere.

import { errorMatches } from '../../judge/match.js';
import { errorText, type Outcome } from '../../model/outcome.js';
import { annotated, expectedOf, runDirectives, type Expected } from '../annotate.js';
import { printDana } from '../print/dana.js';
import { printPython } from '../print/python.js';
import { endingSignature, firstDifference } from '../signature.js';
import { brokeDown, isBroken, type Bench, type Judgement, type Oracle, type TreeSpecimen } from './oracle.js';

/** A program that does no more than this on CPython cannot have needed the reference's whole step budget. */
const MODEST = { lines: 1000, output: 10_000 };
const SHOWN = 80;

function shown(line?: string): string {
  return line === undefined ? 'nothing' : JSON.stringify(line.slice(0, SHOWN));
}

/** Holds the subject's `outcome` against what `authority` did. */
function compared(
  text: string,
  outcome: Outcome,
  expected: Expected,
  authority: string,
  { subject }: Bench,
): Judgement {
  const { ending, output } = outcome;
  const test = () => annotated(text, { end: runDirectives(expected) });
  if (ending.type === 'unsupported' && subject.info.name !== 'reference') return 'undecided';
  if (ending.type !== 'ok' && ending.type !== 'error') return brokeDown(ending, test);

  const error = ending.type === 'error' ? ending.errors[0] : undefined;
  const endsAlike =
    error && expected.error ? errorMatches(expected.error, error, subject.info) : !error && !expected.error;
  if (!endsAlike) {
    const summary = `it ends in ${error ? errorText(error) || 'an error' : 'no error'}, and ${authority} in ${expected.error ?? 'none'}`;
    return { signature: `${endingSignature(ending)} for ${expected.error ?? 'ok'}`, summary, test };
  }
  // A test does not ask for the last line break, so a finding must not rest on it.
  const [wanted, got] = [expected.output.replace(/\n$/, ''), output.replace(/\n$/, '')];
  if (wanted === got) return 'held';
  const [theirs, ours] = firstDifference(wanted, got);
  const summary = `it prints ${shown(ours)}, and ${authority} ${shown(theirs)}`;
  const wrongWord = firstDifference(theirs ?? '', ours ?? '', /[\s,:=()[\]{}]+/).join(' ');
  return { signature: 'wrong output', detail: `${theirs}\n${ours}`, wrongWord, summary, test };
}

const unchanged: Oracle<TreeSpecimen>['specimen'] = ({ program }) => ({ program });

export const erasure: Oracle<TreeSpecimen> = {
  specimen: unchanged,

  async judge({ program }, bench) {
    const [hinted, erased] = [bench.textOf(program), printDana(program, { erased: true }).text];
    const without = await bench.subject.run(erased);
    const outcome = await bench.subject.run(hinted);
    if (isBroken(without.ending)) return brokeDown(without.ending, () => erased);
    if (isBroken(outcome.ending)) return brokeDown(outcome.ending, () => hinted);
    const [expected, withHints] = [expectedOf(without), expectedOf(outcome)];
    if (!expected || !withHints) return 'undecided';
    // The run that ends in an error is the likelier to be wrong, and becomes the test.
    if (expected.error && !withHints.error)
      return compared(erased, without, withHints, 'with its hints', bench);
    return compared(hinted, outcome, expected, 'without its hints', bench);
  },
};

export const cpython: Oracle<TreeSpecimen> = {
  specimen: unchanged,

  async judge({ program }, bench) {
    const text = bench.textOf(program);
    const outcome = await bench.subject.run(text);
    const { ending } = bench.subject === bench.reference ? outcome : await bench.reference.run(text);
    // Only running on and on can be told from a value that has rightly grown too large.
    if (ending.type === 'limit' && !ending.error.message.includes("'steps' limit")) return 'undecided';
    const python = await bench.python!.run(
      printPython(program),
      ending.type === 'limit' ? MODEST.lines : null,
    );
    if (!python || (ending.type === 'limit' && python.output.length > MODEST.output)) return 'undecided';
    return compared(
      text,
      outcome,
      { output: python.output, error: python.error ?? undefined },
      'CPython',
      bench,
    );
  },
};

export const agreement: Oracle<TreeSpecimen> = {
  specimen: unchanged,

  async judge({ program }, bench) {
    const text = bench.textOf(program);
    const expected = expectedOf(await bench.reference.run(text));
    if (!expected) return 'undecided';
    return compared(text, await bench.subject.run(text), expected, 'the reference', bench);
  },
};
