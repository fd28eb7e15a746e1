// A run must agree with another: without hints, rewritten, in Python, on the reference, or in the generator's mind.

import { errorMatches } from '../../judge/match.js';
import { errorText, type Outcome } from '../../model/outcome.js';
import { annotated, expectedOf, runDirectives } from './annotate.js';
import type { Expected, Files, Sample } from '../generate/sample.js';
import { endingSignature, firstDifference } from '../shrink/signature.js';
import { acceptedAs, isAccepted } from './checking.js';
import { brokeDown, isBroken, type Bench, type Judgement, type Oracle } from './oracle.js';

/** A program that does no more than this on CPython cannot have needed the reference's whole step budget. */
const MODEST = { lines: 1000, output: 10_000 };
/** How these print is Python's own affair. Shrinking would otherwise slide to them. */
const PYTHON_ONLY = /<(built-in|function|class|generator) |dict_(keys|values|items)\(/;
const SHOWN = 80;

function shown(line?: string): string {
  return line === undefined ? 'nothing' : JSON.stringify(line.slice(0, SHOWN));
}

/** Holds the subject's `outcome` against what `authority` did. */
function compared(
  sample: Sample,
  outcome: Outcome,
  expected: Expected,
  authority: string,
  { subject }: Bench,
): Judgement {
  const { ending, output } = outcome;
  const test = () => annotated(sample, runDirectives(expected));
  if (ending.type === 'unsupported' && subject.info.name !== 'reference') return 'undecided';
  if (ending.type !== 'ok' && ending.type !== 'error') return brokeDown(ending, test);

  const error = ending.type === 'error' ? ending.errors[0] : undefined;
  const endsAlike =
    error && expected.error ? errorMatches(expected.error, error, subject.info) : !error && !expected.error;
  if (!endsAlike) {
    const summary = `it ends in ${error ? errorText(error) || 'an error' : 'no error'}, and ${authority} in ${expected.error ?? 'none'}`;
    return { signature: `${endingSignature(ending)} for ${expected.error ?? 'ok'}`, summary, test };
  }
  if (error?.line && expected.line && error.line !== expected.line && subject.info.capabilities.errorLines) {
    const summary = `its ${expected.error} is on line ${error.line}, and ${authority} on line ${expected.line}`;
    return { signature: 'wrong line', summary, test };
  }
  // A test does not ask for the last line break, so a finding must not rest on it.
  const [wanted, got] = [expected.output.replace(/\n$/, ''), output.replace(/\n$/, '')];
  if (wanted === got) return 'held';
  const [theirs, ours] = firstDifference(wanted, got);
  const summary = `it prints ${shown(ours)}, and ${authority} ${shown(theirs)}`;
  const wrongWord = firstDifference(theirs ?? '', ours ?? '', /[\s,:=()[\]{}]+/).join(' ');
  return { signature: 'wrong output', detail: `${theirs}\n${ours}`, wrongWord, summary, test };
}

/** The run that ends in an error is the likelier to be wrong, and becomes the test. Otherwise the first does. */
async function alike(samples: [Sample, Sample], names: [string, string], bench: Bench): Promise<Judgement> {
  const outcomes = [await bench.subject.run(samples[0]), await bench.subject.run(samples[1])];
  for (const [i, { ending }] of outcomes.entries())
    if (isBroken(ending)) return brokeDown(ending, () => samples[i]!);
  const results = outcomes.map(expectedOf);
  if (!results[0] || !results[1]) return 'undecided';
  const wrong = results[1].error && !results[0].error ? 1 : 0;
  return compared(samples[wrong], outcomes[wrong]!, results[1 - wrong]!, names[1 - wrong]!, bench);
}

export const erasure: Oracle = async (sample, bench) => {
  if (!sample.erased) return undefined;
  const samples: [Sample, Sample] = [sample, { ...sample, text: sample.erased() }];
  const judged = await alike(samples, ['with its hints', 'without its hints'], bench);
  if (typeof judged === 'string' || bench.subject === bench.reference) return judged;
  // Both runs may be wrong, so the test asks for what the reference does.
  for (const each of samples) {
    const against = await agreement(each, bench);
    if (typeof against === 'object') return { ...judged, test: against.test };
  }
  return 'undecided';
};

export const rewrite: Oracle = async (sample, bench) => {
  if (!sample.rewritten) return undefined;
  const { how, keepsVerdict, ...files } = sample.rewritten;
  const other = { ...sample, ...files };
  const { ending } = await bench.reference.run(sample);
  if (ending.type === 'error' && ending.errors[0].phase === 'syntax') return 'undecided';
  const ran = await alike([other, sample], [how, `when it is not ${how}`], bench);
  if (ran !== 'held' || !keepsVerdict || !bench.subject.info.capabilities.check) return ran;
  for (const strict of bench.subject.info.capabilities.strict ? [false, true] : [false]) {
    const accepts = async (text: Files) => isAccepted(await bench.subject.check(text, strict));
    const before = await accepts(sample);
    // An error in a module belongs to its own check.
    const [module] = Object.values(other.modules ?? {});
    if (before === (await accepts(other)) || (!before && module && !(await accepts({ text: module }))))
      continue;
    const judged = await acceptedAs(strict, before ? other : sample, bench);
    const advice = `It is accepted when it is ${before ? 'not ' : ''}${how}. If that is the wrong verdict, test that instead.`;
    return typeof judged === 'string' ? judged : { ...judged, advice };
  }
  return 'held';
};

export const cpython: Oracle = async (sample, bench) => {
  if (!sample.python) return undefined;
  const outcome = await bench.subject.run(sample);
  const { ending } = await bench.reference.run(sample);
  // Only running on and on can be told from a value that has rightly grown too large.
  if (ending.type === 'limit' && !ending.error.message.includes("'steps' limit")) return 'undecided';
  const python = await bench.python!.run(sample.python(), ending.type === 'limit' ? MODEST.lines : null);
  if (!python || (ending.type === 'limit' && python.output.length > MODEST.output)) return 'undecided';
  if (PYTHON_ONLY.test(python.output)) return 'undecided';
  const line = sample.hasPythonLines ? (python.line ?? undefined) : undefined;
  return compared(
    sample,
    outcome,
    { output: python.output, error: python.error ?? undefined, line },
    'CPython',
    bench,
  );
};

export const model: Oracle = async (sample, bench) =>
  sample.expected &&
  compared(sample, await bench.subject.run(sample), sample.expected, 'by the specification', bench);

export const agreement: Oracle = async (sample, bench) => {
  const expected = expectedOf(await bench.reference.run(sample));
  if (!expected) return 'undecided';
  return compared(sample, await bench.subject.run(sample), expected, 'the reference', bench);
};
