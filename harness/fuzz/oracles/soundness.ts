// What `--strict` accepts never ends in a type fault, and its values have the inferred types.

import { errorText, type Ending, type ProgramError, type ReportedDiagnostic } from '../../model/outcome.js';
import { annotated, expectedOf, runDirectives, wellTypedDirective, type Annotations } from './annotate.js';
import type { Sample } from '../generate/sample.js';
import { errorSignature } from '../shrink/signature.js';
import { acceptedAs } from './checking.js';
import { brokeDown, isBroken, type Bench, type Judgement, type Oracle } from './oracle.js';
import { observe } from './probes.js';
import { hasType, hintFor } from './value-type.js';

const TYPE_FAULTS = ['TypeError', 'NameError', 'UnboundLocalError', 'AttributeError'];
const STRICTLY: Annotations = { top: [wellTypedDirective(true)] };
const OUTSIDE_THE_PROMISE = /\b(any(?!\()|Any|reason)\b/;
const MOST_PRUNINGS = 3;

const REFUSE_IT = 'Once the checker refuses it, record that with --bless.';

export function typeFaultOf(ending: Ending, others: string[] = []): ProgramError | undefined {
  return ending.type === 'error' && [...TYPE_FAULTS, ...others].includes(ending.errors[0].kind ?? '')
    ? ending.errors[0]
    : undefined;
}

/** Each refused line gives way to `pass`, and so does the block that it opens. */
function withoutRefused(text: string, diagnostics: ReportedDiagnostic[]): string {
  let dropped = Infinity;
  const lines = text.split('\n').flatMap((line, i) => {
    const margin = line.search(/\S|$/);
    if (margin > dropped) return [];
    dropped = diagnostics.some((it) => it.line === i + 1) ? margin : Infinity;
    return dropped === margin ? `${line.slice(0, margin)}pass` : line;
  });
  return lines.join('\n');
}

/** What `--strict` accepts, the default mode does. Only `--strict` excuses a branch that a test rules out. */
async function alsoByDefault(sample: Sample, bench: Bench): Promise<Judgement> {
  const judged = /isinstance|type\(|None/.test(sample.text) ? 'held' : await acceptedAs(false, sample, bench);
  return typeof judged === 'string' || /unbound/.test(judged.signature)
    ? 'held'
    : { ...judged, text: sample.text };
}

async function keepsPromise(sample: Sample, bench: Bench, prunings: number): Promise<Judgement> {
  const { text, edited } = sample;
  const test = () => annotated(sample, STRICTLY);
  const checked = await bench.subject.check(sample, true);
  if (isBroken(checked)) return { ...brokeDown(checked, test), text };
  if (checked.type !== 'checked' || OUTSIDE_THE_PROMISE.test(text)) return 'undecided';
  if (checked.diagnostics.length > 0) {
    const canPrune = edited && prunings > 0 && checked.diagnostics[0]!.code !== 'syntax-error';
    return canPrune
      ? keepsPromise(edited(withoutRefused(text, checked.diagnostics)), bench, prunings - 1)
      : 'undecided';
  }

  const { ending, seen } = await observe(sample, checked.hints, bench.subject);
  if (isBroken(ending)) return { ...brokeDown(ending, test), text };
  const error = typeFaultOf(ending);
  if (error) {
    const summary = `--strict accepts a program that ends in ${errorText(error)}`;
    return { signature: `unsound ${errorSignature(error)}`, summary, test, text, advice: REFUSE_IT };
  }
  const wrong = seen.find(({ value, inferred }) => !hasType(value, inferred));
  if (!wrong) return alsoByDefault(sample, bench);
  const { hint, value, repr } = wrong;
  return {
    signature: 'wrong inferred type',
    summary: `${hint.name} is inferred as ${hint.type}, but holds ${repr}`,
    test: () =>
      annotated(sample, {
        ...STRICTLY,
        beside: [[hint.line, { name: 'expect-type', value: hintFor(value) }]],
      }),
    text,
    advice: 'A wider type, or a refusal, mends it too: record that with --bless.',
  };
}

/** Whether the analyser or the run keeps a value out, a hinted variable never shows one of another type. */
async function keepsHints(sample: Sample, { subject, reference }: Bench): Promise<Judgement> {
  const ours = await reference.run(sample);
  const expected = expectedOf(ours);
  if (!expected && !isBroken(ours.ending)) return 'undecided';
  const isRight = expected && !sample.brokenHint!(expected.output);
  const test = () =>
    annotated(
      sample,
      isRight ? runDirectives(expected) : { end: [{ name: 'expect-error', value: 'mismatched types' }] },
    );
  const { ending, output } = await subject.run(sample);
  if (isBroken(ending)) return brokeDown(ending, test);
  const shown = sample.brokenHint!(output);
  if (shown) return { signature: 'broken hint', summary: `a variable is outside its hint: ${shown}`, test };
  return output === '' ? 'undecided' : 'held';
}

export const soundness: Oracle = (sample, bench) =>
  sample.brokenHint ? keepsHints(sample, bench) : keepsPromise(sample, bench, MOST_PRUNINGS);
