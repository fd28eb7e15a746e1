// Shrinks a user's own program while it fails, or makes implementations disagree, in the same way.

import type { Written } from '../../bless/directive-editor.js';
import { needsCheck, programOf } from '../../judge/attempt.js';
import type { TestCase } from '../../model/case.js';
import type { Implementation } from '../../model/implementation.js';
import { UsageError } from '../../model/usage-error.js';
import { tryCase } from '../../judge/trial.js';
import { withoutDirectives, withText } from '../../suite/case.js';
import { outlineOf } from '../../suite/functions.js';
import { unlessAborted } from '../shrink/abort.js';
import { annotated } from '../oracles/annotate.js';
import { patience, shrunk } from '../shrink/search.js';
import { textShape } from '../shrink/text.js';
import { checks, disagreement, RUNS } from './disagreement.js';
import { ownFailure } from './own-failure.js';
import type { Symptom } from './symptom.js';

interface Reduction {
  test: TestCase;
  /** If they disagree, the result expects what the first does. If not, the last one's own failure is kept. */
  implementations: Implementation[];
  timeout: number;
  importPaths?: readonly string[];
  strict: boolean;
  signal: AbortSignal;
  onProgress(text: string): void;
}

export interface Reduced {
  text: string;
  description: string;
}

async function symptomOf({ test, implementations, timeout, ...flags }: Reduction): Promise<Symptom> {
  const strict = flags.strict || test.expectations.strict;
  const lacking = implementations.find(({ info }) => !info.languages.includes(test.language.name));
  if (lacking) throw new UsageError(`${lacking.info.name} does not run ${test.language.title}`);

  const canCheck = implementations.every(({ info }) => info.capabilities[strict ? 'strict' : 'check']);
  const aspects = canCheck ? [RUNS, checks(strict)] : [RUNS];
  if (needsCheck(test.expectations) || strict) aspects.reverse();
  for (const aspect of implementations.length > 1 ? aspects : []) {
    const found = await disagreement(programOf(test, timeout), implementations, aspect);
    if (found) return found;
  }
  return ownFailure(test, implementations.at(-1)!, { strict, timeout });
}

/** Where a test function fails, the file with a call of it, and with no other. */
async function asOneProgram({ test, implementations, timeout, importPaths }: Reduction): Promise<TestCase> {
  if (!(await outlineOf(test, importPaths))?.functions[0]) return test;
  const { parts = [] } = await tryCase(test, implementations.at(-1)!, { timeout, importPaths });
  const failing = parts.find(({ result }) => result.failures);
  const [top] = parts;
  if (!top) return test;
  const { name, failures } = failing?.result ?? {};
  const call = name ? `\n${failures![0]!.call ?? `${name}()`}\n` : '';
  const own = new Set([...top.test.directives, ...(failing?.test.directives ?? [])]);
  const directives = test.directives.filter((each) => !own.has(each) || each.name === 'test-property');
  return withText(test, withoutDirectives({ text: test.text, directives }) + call);
}

function withoutComments({ text, language }: TestCase): string {
  const comments = language.comments(text);
  const kept = comments.map(({ start }, i) =>
    text.slice(comments[i - 1]?.end ?? 0, start).replace(/[ \t]+$/, ''),
  );
  return (kept.join('') + text.slice(comments.at(-1)?.end ?? 0)).replace(/\r\n?/g, '\n');
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** After an interruption it gives the smallest program so far, or nothing if it had not yet seen the failure. */
export async function reduce(reduction: Reduction): Promise<Reduced | undefined> {
  const { signal } = reduction;
  const test = (await unlessAborted(asOneProgram(reduction), signal)) ?? reduction.test;
  const symptom = await unlessAborted(symptomOf({ ...reduction, test }), signal);
  if (!symptom) return undefined;

  const original = programOf(test, reduction.timeout);
  const observe = (text: string, timeout: number) =>
    unlessAborted(symptom.shownBy({ ...original, text, timeout, isEdited: true }), signal);
  const start = withoutComments(test);
  const started = performance.now();
  const first = await observe(start, original.timeout);
  const elapsed = (performance.now() - started) / 1000;
  if (signal.aborted) return undefined;
  if (!first) {
    throw new UsageError(
      `'${test.file}' does not fail in the same way each time (at first: ${symptom.description})`,
    );
  }

  const shape = textShape((await test.language.loadReference?.())?.outline);
  const shrinkWithin = (timeout: number) =>
    shrunk(
      { candidate: start, seen: first },
      {
        ...shape,
        observe: (text) => observe(text, timeout),
        isOver: () => signal.aborted,
        onSmaller: reduction.onProgress,
      },
    );
  const usual = symptom.isHang ? await secondsOf(() => observe('', original.timeout)) : elapsed;
  let best = await shrinkWithin(Math.min(original.timeout, patience(usual)));
  // With less time, a program that is merely slow could pass for one that hangs.
  if (symptom.isHang && !(await observe(best.candidate, original.timeout)) && !signal.aborted) {
    best = await shrinkWithin(original.timeout);
  }

  const { directives } = best.seen;
  const kept = test.directives.filter(
    ({ name }) => /^mock-|^test-(stdin|args)/.test(name) || (name === 'test-timeout' && symptom.isHang),
  );
  const top = [...kept, ...(directives.top ?? [])].map(({ name, value }): Written => ({ name, value }));
  const reduced = { text: best.candidate.replace(/\n?$/, '\n'), language: test.language };
  const { text } = annotated(reduced, { ...directives, top });
  return { text, description: symptom.description };
}
