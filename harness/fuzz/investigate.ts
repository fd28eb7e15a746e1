// From a run that failed to a finding: is it new, how small can it get, and does it repeat?

import type { LanguageName } from '../model/case.js';
import type { Program } from './generate/tree.js';
import type { Judgement, Specimen, Violation } from './oracles/oracle.js';
import { printDana } from './print/dana.js';
import { labelsOf, masked } from './shrink/labels.js';
import { shrunk, type Failing } from './shrink/search.js';
import { textShape } from './shrink/text.js';
import { TREE_EDITS } from './shrink/tree.js';

/** How often a shrunk program must fail again. A hang is given its full time only once. */
const CONFIRMATIONS = 4;

export interface Finding {
  run: number;
  probe: number;
  signature: string;
  /** What is left in the shrunk program. */
  labels: string[];
  wrongWord?: string;
  summary: string;
  language: LanguageName;
  test: string;
}

export interface Inquiry {
  run: number;
  probe: number;
  /** The earlier findings on the same implementation. */
  known: Pick<Finding, 'signature' | 'labels'>[];
  /** When to settle for the smallest program so far, as `Date.now()` counts. */
  deadline: number;
}

/** `known` if nothing is left of the failure but what earlier findings explain. */
export type Conclusion = Finding | 'flaky' | 'known';

/** When it is `hasty`, it takes a run for a hang well before the time-out. */
export type Judge = (candidate: Specimen, options?: { hasty: boolean }) => Promise<Judgement>;

type Observe = (candidate: Specimen) => Promise<Violation | undefined>;

export async function investigate(specimen: Specimen, judge: Judge, inquiry: Inquiry): Promise<Conclusion> {
  const { run, probe, known, deadline } = inquiry;
  const start = withoutKnown(specimen, known);
  const first = await judge(start);
  if (typeof first === 'string') {
    return start === specimen || typeof (await judge(specimen)) === 'string' ? 'flaky' : 'known';
  }

  const { signature, isHang } = first;
  const observer =
    (hasty: boolean): Observe =>
    async (candidate) => {
      const judged = await judge(candidate, { hasty });
      return typeof judged !== 'string' && judged.signature === signature ? judged : undefined;
    };
  const observe = observer(false);
  for (const hasty of isHang ? [true, false] : [false]) {
    const { candidate } = await shrink({ candidate: start, seen: first }, observer(hasty), deadline);
    let seen = await observe(candidate);
    for (let count = 1; seen && !isHang && count < CONFIRMATIONS; count++) seen = await observe(candidate);
    if (!seen) continue;
    const labels = 'program' in candidate ? labelsOf(candidate.program) : [];
    const language = 'program' in candidate ? 'dana' : candidate.language;
    return {
      run,
      probe,
      signature,
      labels,
      wrongWord: seen.wrongWord,
      summary: seen.summary,
      language,
      test: seen.test(),
    };
  }
  return 'flaky';
}

/** Without what made earlier programs fail, so that a common bug does not hide a rare one. */
function withoutKnown(specimen: Specimen, known: Inquiry['known']): Specimen {
  if (!('program' in specimen)) return specimen;
  const program = known.reduce((rest, { labels }) => masked(rest, labels), specimen.program);
  return program === specimen.program ? specimen : { ...specimen, program };
}

async function shrink(
  { candidate: start, seen }: Failing<Specimen, Violation>,
  observe: Observe,
  deadline: number,
): Promise<Failing<Specimen, Violation>> {
  const isOver = () => Date.now() > deadline;
  if ('program' in start) {
    const textOf = (program: Program) => printDana(program).text;
    const search = {
      ...TREE_EDITS,
      textOf,
      isOver,
      observe: (program: Program) => observe({ ...start, program }),
    };
    const best = await shrunk({ candidate: start.program, seen }, search);
    return { ...best, candidate: { ...start, program: best.candidate } };
  }
  // Not by its syntax tree: the parser may be what crashes or hangs.
  const shape = textShape();
  const search = { ...shape, isOver, observe: (text: string) => observe({ ...start, text }) };
  const best = await shrunk({ candidate: start.text, seen }, search);
  return { ...best, candidate: { ...start, text: best.candidate } };
}
