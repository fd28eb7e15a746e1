// How a program fails on one implementation.

import { comparableOutput } from '../../judge/match.js';
import { programOf, tryProgram } from '../../judge/attempt.js';
import type { TestCase } from '../../model/case.js';
import { describeFailure } from '../../model/failure.js';
import type { Implementation } from '../../model/implementation.js';
import { errorText, type Ending } from '../../model/outcome.js';
import { UsageError } from '../../model/usage-error.js';
import { runDirectives, wellTypedDirective } from '../oracles/annotate.js';
import { endingSignature } from '../shrink/signature.js';
import { complaintsOf, endingKey, exactly, failingLine, type Symptom } from './symptom.js';

function endsLike(original: Exclude<Ending, { type: 'ok' }>, implementation: Implementation): Symptom {
  return {
    description:
      original.type === 'error'
        ? errorText(original.errors[0]).replace(/(: )?(\n[^]*)?$/, '')
        : describeFailure(original),
    isHang: original.type === 'timeout',
    async shownBy(program) {
      const { ending } = await implementation.run(program);
      if (endingKey(ending) !== endingKey(original)) return undefined;
      return { directives: {}, detail: failingLine(ending) };
    },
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
      return { directives: runDirectives({ output: wanted.join('\n') }) };
    },
  };
}

function printsWrongly(test: TestCase, output: string, implementation: Implementation): Symptom | undefined {
  const { expected, actual } = comparableOutput(test, output);
  const [wanted, got] = [expected.split('\n').slice(0, -1), actual.split('\n').slice(0, -1)];
  const place = got.findIndex((line, i) => line !== wanted[i]);
  return place < 0 ? undefined : printsLine(got[place]!, wanted[place], implementation);
}

function isRefused(complaint: string, strict: boolean, implementation: Implementation): Symptom {
  return {
    description: `the checker's ${JSON.stringify(complaint)}`,
    async shownBy(program) {
      const complaints = complaintsOf(await implementation.check(program, { strict }));
      return complaints.includes(complaint)
        ? { directives: { top: [wellTypedDirective(strict)] } }
        : undefined;
    },
  };
}

export async function ownFailure(
  test: TestCase,
  implementation: Implementation,
  { strict, timeout }: { strict: boolean; timeout: number },
): Promise<Symptom> {
  const expectations = { ...test.expectations, xfail: undefined, skip: undefined };
  const { result, run, check } = await tryProgram({ ...test, expectations }, implementation, timeout);
  if (result.verdict === 'skip') throw new UsageError(`'${test.file}' cannot be run: ${result.reason}`);
  const { name, capabilities } = implementation.info;
  const failure = result.failures?.[0];

  if (!failure) {
    const canCheck = !check && run?.ending.type === 'ok' && capabilities.check;
    const checked = canCheck ? await implementation.check(programOf(test, timeout), { strict }) : undefined;
    const complaint = checked && complaintsOf(checked)[0];
    if (complaint) return isRefused(complaint, strict, implementation);
    throw new UsageError(`'${test.file}' does not fail on ${name}, so there is nothing to reduce`);
  }

  if (failure.type === 'unexpected-diagnostic') {
    return isRefused(exactly(failure.diagnostic.message), strict, implementation);
  }
  if (check && check.type !== 'checked') return isRefused(endingSignature(check), strict, implementation);
  const wrongLine = failure.type === 'output' && run && printsWrongly(test, run.output, implementation);
  if (wrongLine) return wrongLine;
  const isUnexpected = failure.type !== 'output' || test.expectations.errors.length === 0;
  if (run && run.ending.type !== 'ok' && isUnexpected) return endsLike(run.ending, implementation);
  // Every smaller program would lack it too, down to the empty one.
  throw new UsageError(
    `'${test.file}' fails for what it does not do (${describeFailure(failure)}), so nothing tells which ` +
      'part to keep. Name an implementation that does it with --impl',
  );
}
