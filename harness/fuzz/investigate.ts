// From a run that failed to a finding: is it new, how small can it get, and does it repeat?

import { LANGUAGES, type LanguageName } from '../config/languages.js';
import type { Files, Sample } from './generate/sample.js';
import type { Judgement, Violation } from './oracles/oracle.js';
import { shrunk, type Failing } from './shrink/search.js';
import { textShape } from './shrink/text.js';
import { wordsOf } from './shrink/signature.js';
import type { Specimen } from './sources/source.js';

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
  modules?: Files['modules'];
  advice?: string;
}

/** Where a sample comes from, and which probe it failed. */
export interface Place {
  run: number;
  source: number;
  index: number;
  probe: number;
}

export interface Inquiry extends Place {
  /** The earlier findings on the same implementation. */
  known: Pick<Finding, 'signature' | 'labels'>[];
  /** When to settle for the smallest program so far, as `Date.now()` counts. */
  deadline: number;
}

/** `known` if nothing is left of the failure but what earlier findings explain. */
export type Conclusion = Finding | 'flaky' | 'known';

/** When it is `hasty`, it takes a run for a hang well before the time-out. */
export type Judge = (sample: Sample, options?: { hasty: boolean }) => Promise<Judgement>;

type Observe = (sample: Sample) => Promise<Violation | undefined>;

export async function investigate(specimen: Specimen, judge: Judge, inquiry: Inquiry): Promise<Conclusion> {
  const { run, probe, known, deadline } = inquiry;
  const { candidate: whole, sampleOf, masked } = specimen;
  // Without what made earlier programs fail, so that a common bug does not hide a rare one.
  const start = masked ? known.reduce((rest, { labels }) => masked(rest, labels), whole) : whole;
  const first = await judge(sampleOf(start));
  if (typeof first === 'string') {
    return start === whole || typeof (await judge(sampleOf(whole))) === 'string' ? 'flaky' : 'known';
  }

  const { signature, isHang } = first;
  const observer =
    (hasty: boolean): Observe =>
    async (sample) => {
      const judged = await judge(sample, { hasty });
      return typeof judged !== 'string' && judged.signature === signature ? judged : undefined;
    };
  const observe = observer(false);
  for (const hasty of isHang ? [true, false] : [false]) {
    const { candidate, sample } = await shrink(
      specimen,
      { candidate: start, seen: first },
      observer(hasty),
      deadline,
    );
    let seen = await observe(sample);
    for (let count = 1; seen && !isHang && count < CONFIRMATIONS; count++) seen = await observe(sample);
    if (!seen) continue;
    const { wrongWord, summary, advice } = seen;
    const { text: test, modules } = seen.test();
    const labels = specimen.labelsOf?.(candidate) ?? wordsOf(sample.text);
    return {
      run,
      probe,
      signature,
      labels,
      wrongWord,
      summary,
      language: sample.language,
      test,
      modules,
      advice,
    };
  }
  return 'flaky';
}

async function shrink(
  { edits = { cuts: [], simplifications: [] }, sampleOf }: Specimen,
  start: Failing<unknown, Violation>,
  observe: Observe,
  deadline: number,
): Promise<{ candidate: unknown; sample: Sample }> {
  const isOver = () => Date.now() > deadline;
  const textOf = (it: unknown) => wholeText(sampleOf(it));
  const { candidate, seen } = await shrunk(start, {
    ...edits,
    textOf,
    isOver,
    observe: (it) => observe(sampleOf(it)),
  });
  const sample = sampleOf(candidate);
  const { edited, language, text } = sample;
  if (!edited) return { candidate, sample };
  // The parser may be what crashes or hangs.
  const isParserSafe = !/^(crash|timeout)/.test(seen.signature);
  const shape = textShape(isParserSafe ? (await LANGUAGES[language].loadReference()).outline : undefined);
  const search = { ...shape, isOver, observe: (it: string) => observe(edited(it)) };
  const best = await shrunk({ candidate: seen.text ?? text, seen }, search);
  return { candidate, sample: best.candidate === text ? sample : edited(best.candidate) };
}

function wholeText({ text, modules, rewritten }: Sample): string {
  return [text, rewritten?.text, ...Object.values({ ...modules, ...rewritten?.modules })].join('');
}
