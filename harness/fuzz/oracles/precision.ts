// A checker knows as much as can be known: it refuses what must fail and no more, and infers no wider a type.

import { errorText, type CheckOutcome, type InlayHint } from '../../model/outcome.js';
import { annotated, checkedAt, refusedAt, wellTypedDirective } from './annotate.js';
import type { Cases, Sample } from '../generate/sample.js';
import { parseType, partsOf, type Type } from '../generate/types.js';
import { errorSignature } from '../shrink/signature.js';
import { acceptedAs } from './checking.js';
import { brokeDown, type Bench, type Judgement, type Oracle, type Violation } from './oracle.js';
import { inferredType, observe, type Seen } from './probes.js';
import { typeFaultOf } from './soundness.js';
import { hasType, hintFor } from './value-type.js';

type Checked = Extract<CheckOutcome, { type: 'checked' }>;

const COLLECTIONS = ['list', 'tuple', 'set', 'dict'];

function misinferred(
  sample: Sample,
  { name, type, line }: InlayHint,
  right: string,
  signature: string,
): Violation {
  return {
    signature,
    summary: `${name} is inferred as ${type}, not ${right}`,
    test: () =>
      annotated(sample, checkedAt(line, { name: 'expect-type', value: right }, sample.typesAreStrict)),
    advice: 'The members of a union may come in another order, and a wider type may be right too.',
  };
}

/** The order of a union's members is left open. */
function canonical({ kind, args, text }: Type): string {
  const parts = args.map(canonical);
  return args.length === 0 ? text : `${kind}[${(kind === 'union' ? parts.sort() : parts).join()}]`;
}

function hasKnownTypes(sample: Sample, { hints }: Checked): Judgement {
  const pairs = hints.flatMap((hint) =>
    sample.types![hint.name] ? { hint, right: sample.types![hint.name]! } : [],
  );
  const wrong = pairs.find(
    ({ hint, right }) => canonical(parseType(hint.type)) !== canonical(parseType(right)),
  );
  if (wrong) return misinferred(sample, wrong.hint, wrong.right, 'other type');
  return pairs.length > 0 ? 'held' : 'undecided';
}

/** Its type covers each value, and has nothing in it that no value of the program has. */
function inferredBadly(sample: Sample, hint: InlayHint, seen: Seen[], cases: Cases): Violation | undefined {
  const own = seen.filter((it) => it.hint.name === hint.name).map(({ value }) => value);
  const inferred = inferredType(hint, sample);
  const kindsIn = (type: Type) => partsOf(type).map(({ kind, text }) => (kind === 'struct' ? text : kind));
  const known = [
    'union',
    '...',
    ...(hint.type.includes('object') ? [] : ['object']),
    ...cases.mayInfer,
    ...own.flatMap(kindsIn),
  ];
  const right = [...new Set(own.map(hintFor))].join(' | ');
  if (own.some((value) => !hasType(value, inferred))) return misinferred(sample, hint, right, 'narrow type');
  // An empty collection does not show what it might hold.
  const isTelling =
    own.length > 0 &&
    !own.flatMap(partsOf).some(({ kind, args }) => COLLECTIONS.includes(kind) && !args.length);
  const isWide = isTelling && kindsIn(inferred).some((kind) => !known.includes(kind));
  return isWide ? misinferred(sample, hint, right, 'wide type') : undefined;
}

async function followsCases(
  sample: Sample,
  cases: Cases,
  checked: Checked,
  bench: Bench,
): Promise<Judgement> {
  const hint = checked.hints.findLast(({ name }) => name === 'r');
  const runs = [];
  for (const text of cases.texts) {
    const line = text.split('\n').findLastIndex((it) => /^\s*r = /.test(it)) + 1;
    runs.push(await observe({ ...sample, text }, hint ? [{ ...hint, line }] : [], bench.reference));
  }
  const faults = runs.flatMap(
    ({ ending }) => typeFaultOf(ending, ['ImportError', 'ModuleNotFoundError']) ?? [],
  );
  const working = runs.filter(({ ending }) => ending.type === 'ok').length;
  // An error that a value causes may hide a type fault.
  if (faults.length + working < runs.length || (cases.isCut && working > 0)) return 'undecided';

  const [fault] = faults;
  if (!fault) {
    const accepted = await acceptedAs(false, sample, bench);
    const seen = runs.flatMap((it) => it.seen);
    return (accepted === 'held' && hint && inferredBadly(sample, hint, seen, cases)) || accepted;
  }
  const isCertain = working === 0 || cases.allMustWork;
  const isExcused = !isCertain && !cases.isLenient && runs[0]!.ending.type === 'ok';
  const leniently = isExcused ? await acceptedAs(false, sample, bench) : 'held';
  if (leniently !== 'held') return leniently;
  for (const strict of isCertain && !cases.isLenient ? [false, true] : [true]) {
    const verdict = await bench.subject.check(sample, strict);
    if (verdict.type !== 'checked' || verdict.diagnostics.length > 0) continue;
    const line = sample.text.trimEnd().split('\n').length;
    return {
      signature: `missed ${errorSignature(fault)}`,
      summary: `a program is accepted${strict ? ' under --strict' : ''} that can end in ${errorText(fault)}`,
      test: () => annotated(sample, refusedAt(line, 'some-code', strict)),
      advice: 'Once the checker refuses it, record its words with --bless.',
    };
  }
  return 'held';
}

export const precision: Oracle = async (sample, bench) => {
  if (!sample.cases && !sample.types) return undefined;
  const checked = await bench.subject.check(sample, sample.typesAreStrict ?? false);
  if (checked.type === 'unsupported') return 'undecided';
  if (checked.type !== 'checked')
    return brokeDown(checked, () => annotated(sample, { top: [wellTypedDirective(false)] }));
  return sample.cases ? followsCases(sample, sample.cases, checked, bench) : hasKnownTypes(sample, checked);
};
