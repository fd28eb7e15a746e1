// Shrinks a user's own program while it fails, or makes implementations disagree, in the same way.

import type { TestCase } from '../model/case.js';
import { describeFailure } from '../model/failure.js';
import type { Implementation, Program } from '../model/implementation.js';
import { errorText, type CheckOutcome, type Ending, type Outcome } from '../model/outcome.js';
import type { Trial } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { compareTrials } from '../run/differential.js';
import { comparableOutput } from '../run/match.js';
import { programOf, tryCase } from '../run/trial.js';
import { parseCase } from '../suite/case.js';
import type { Written } from '../suite/directive-editor.js';
import { LANGUAGES } from '../suite/languages.js';
import { annotated, expectedOf, runDirectives, type Annotations } from './annotate.js';
import { smallest } from './shrink/search.js';
import { textPasses } from './shrink/text.js';
import { endingSignature } from './signature.js';

/** A candidate that takes this many times as long as the original has most likely become endless. */
const PATIENCE = 5;
const LEAST_SECONDS = 0.5;

export interface Reduction {
  test: TestCase;
  /** If they disagree, the result expects what the first does. If not, the last one's own failure is kept. */
  implementations: Implementation[];
  timeout: number;
  strict: boolean;
  signal: AbortSignal;
  onProgress(text: string): void;
}

/** What is wrong with a program, in a form that can be asked of any candidate. */
interface Symptom {
  description: string;
  /** The directives that make a candidate a failing test, if it has the symptom. */
  shownBy(program: Program): Promise<Annotations | undefined>;
}

/** The whole message counts: deleting a definition must not turn one NameError into another. */
function exactly(message: string): string {
  return message
    .split('\n', 1)[0]!
    .replace(/; did you mean.*|\S+\.(na|ndc)\b\S*|\b(line|column|col) \d+/gi, '');
}

function endingOf(ending: Ending): string {
  return ending.type === 'error' ? exactly(errorText(ending.errors[0])) : endingSignature(ending);
}

function endsLike({ ending }: Outcome, implementation: Implementation): Symptom {
  return {
    description:
      ending.type === 'error'
        ? errorText(ending.errors[0])
        : ending.type === 'ok'
          ? 'no error'
          : describeFailure(ending),
    shownBy: async (program) =>
      endingOf((await implementation.run(program)).ending) === endingOf(ending) ? {} : undefined,
  };
}

function printsLine(actual: string, expected: string | undefined, implementation: Implementation): Symptom {
  return {
    description: `the output line ${JSON.stringify(actual)}`,
    async shownBy(program) {
      const { output, ending } = await implementation.run(program);
      const lines = output.replace(/\n$/, '').split('\n');
      const place = lines.indexOf(actual);
      if (place < 0 || output === '' || ending.type !== 'ok') return undefined;
      const wanted = expected === undefined ? lines.toSpliced(place, 1) : lines.with(place, expected);
      return { end: runDirectives({ output: wanted.join('\n') }) };
    },
  };
}

function complaintsOf(checked: CheckOutcome): string[] {
  return checked.type === 'checked'
    ? checked.diagnostics.map(({ message }) => exactly(message))
    : [endingSignature(checked)];
}

function isRefused(complaint: string, strict: boolean, implementation: Implementation): Symptom {
  return {
    description: `the checker's ${JSON.stringify(complaint)}`,
    async shownBy(program) {
      const complaints = complaintsOf(await implementation.check(program, { strict }));
      return complaints.includes(complaint)
        ? { top: [{ name: 'expect-well-typed', value: strict ? 'strict' : '' }] }
        : undefined;
    },
  };
}

async function ownFailure(
  { test, strict, timeout }: Reduction,
  implementation: Implementation,
): Promise<Symptom> {
  const { result, run, check } = await tryCase(
    { ...test, expectations: { ...test.expectations, xfail: undefined, skip: undefined } },
    implementation,
    { timeout },
  );
  if (result.verdict === 'skip') throw new UsageError(`'${test.file}' cannot be run: ${result.reason}`);
  const failure = result.failures?.[0];
  const isStrict = strict || test.expectations.strict;
  if (failure?.type === 'unexpected-diagnostic')
    return isRefused(exactly(failure.diagnostic.message), isStrict, implementation);
  if (failure && check && check.type !== 'checked')
    return isRefused(endingSignature(check), isStrict, implementation);
  if (failure && run && run.ending.type !== 'ok' && failure.type !== 'output')
    return endsLike(run, implementation);
  if (failure?.type === 'output' && run?.ending.type === 'ok') {
    const { expected, actual } = comparableOutput(test, run.output);
    const [wanted, got] = [expected, actual].map((text) => text.split('\n').slice(0, -1)) as [
      string[],
      string[],
    ];
    const place = got.findIndex((line, i) => line !== wanted[i]);
    if (place >= 0) return printsLine(got[place]!, wanted[place], implementation);
  }
  // Every smaller program would lack it too, down to the empty one.
  if (failure)
    throw new UsageError(
      `'${test.file}' fails for what it does not do (${describeFailure(failure)}), so nothing tells which part to keep. Name an implementation that does it with --impl`,
    );

  const canCheck = !check && run?.ending.type === 'ok' && implementation.info.capabilities.check;
  const [complaint] = canCheck
    ? complaintsOf(await implementation.check(programOf(test, timeout), { strict }))
    : [];
  if (complaint) return isRefused(complaint, strict, implementation);
  throw new UsageError(
    `'${test.file}' does not fail on ${implementation.info.name}, so there is nothing to reduce`,
  );
}

async function disagreement({ test, implementations, timeout }: Reduction): Promise<Symptom | undefined> {
  const infos = implementations.map(({ info }) => info);
  const observe = async (program: Program) => {
    const bare = parseCase(program.file, program.text, program.language);
    const trials: Trial[] = await Promise.all(
      implementations.map(async (it) => {
        const run = await it.run(program);
        const result = {
          file: bare.file,
          impl: it.info.name,
          verdict: 'fail',
          language: bare.language,
          rules: [],
          duration: 0,
        } satisfies Trial['result'];
        return { test: bare, run, result };
      }),
    );
    const reason = compareTrials(trials, infos)?.reason;
    return {
      reason,
      signature: [reason, ...trials.map(({ run }) => endingOf(run!.ending))].join('\n'),
      first: trials[0]!.run!,
    };
  };
  const original = await observe(programOf(test, timeout));
  if (!original.reason) return undefined;
  return {
    description: original.reason,
    async shownBy(program) {
      const { signature, first } = await observe(program);
      if (signature !== original.signature) return undefined;
      const expected = expectedOf(first);
      return { end: expected && runDirectives(expected) };
    },
  };
}

function withoutComments({ text, language }: TestCase): string {
  const comments = LANGUAGES[language].comments(text);
  const kept = comments.map(({ start }, i) =>
    text.slice(comments[i - 1]?.end ?? 0, start).replace(/[ \t]+$/, ''),
  );
  return (kept.join('') + text.slice(comments.at(-1)?.end ?? 0)).replace(/\r\n?/g, '\n');
}

export async function reduce(reduction: Reduction): Promise<{ text: string; description: string }> {
  const { test, implementations, signal } = reduction;
  const started = performance.now();
  const diverges = implementations.length > 1 ? await disagreement(reduction) : undefined;
  const symptom = diverges ?? (await ownFailure(reduction, implementations.at(-1)!));
  const original = programOf(test, reduction.timeout);
  const timeout = Math.min(
    original.timeout,
    Math.max(LEAST_SECONDS, (PATIENCE * (performance.now() - started)) / 1000),
  );

  const interrupted = new Promise<undefined>((resolve) =>
    signal.addEventListener('abort', () => resolve(undefined)),
  );
  let directives: Annotations = {};
  const holds = async (text: string) => {
    const shown = await Promise.race([
      symptom.shownBy({ ...original, path: undefined, text, timeout }),
      interrupted,
    ]);
    if (!shown || signal.aborted) return false;
    directives = shown;
    reduction.onProgress(text);
    return true;
  };
  const start = withoutComments(test);
  if (!(await holds(start)) && !signal.aborted) {
    throw new UsageError(
      `'${test.file}' does not fail in the same way each time (at first: ${symptom.description})`,
    );
  }

  const withoutBlankLines = (text: string) => [() => text.replace(/^[ \t]*\n/gm, '')];
  const passes = [withoutBlankLines, ...textPasses((await LANGUAGES[test.language].load()).outline)];
  const text = await smallest(start, { passes, textOf: String, holds, isOver: () => signal.aborted });
  const replies = original.replies.map((value): Written => ({ name: 'mock-reason', value }));
  const top = [...replies, ...(directives.top ?? [])];
  return {
    text: annotated(text.replace(/\n?$/, '\n'), { ...directives, top }, test.language),
    description: symptom.description,
  };
}
