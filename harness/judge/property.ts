// `test-property`: many calls, and the smallest one that fails as the first failure did.

import fc from 'fast-check';
import type { Calls } from '../../impl/common/api.js';
import type { TestCase } from '../model/case.js';
import { now } from '../model/clock.js';
import type { Judging } from '../model/implementation.js';
import { knownImportsOf, type Trial } from '../model/result.js';
import { textOf } from './draws.js';
import { judgementOf, RETURNED_FALSE } from './verdict.js';

const USUAL_CALLS = 100;
/** While a hang is shrunk, a call gets this share of the time-out, or thrice the slowest pass. The smallest is then tried with all of it. */
const HURRY = 1 / 64;
const LEAST_SECONDS = 0.1;

export async function tryProperty(
  test: TestCase,
  { shape, imports }: Calls,
  options: Judging,
  tryCall: (call: string, test: TestCase) => Promise<Trial>,
): Promise<Trial> {
  const seed = options.seeds?.[test.function!.name] ?? options.seed ?? 0;
  const timeout = test.expectations.timeout ?? options.timeout;
  const loaded = new Set<string>();
  const failing: { call: string; trial: Trial }[] = [];
  let last: Trial | undefined;
  let warnings: Trial['warnings'];
  let [shrinksUntil, duration, slowest] = [0, 0, 0];

  async function attempt(call: string, seconds: number): Promise<Trial> {
    // It is the property that is known to fail, and not each call.
    last = await tryCall(call, {
      ...test,
      expectations: { ...test.expectations, xfail: undefined, timeout: seconds },
    });
    duration += last.result.duration;
    if (last.result.verdict === 'pass') slowest = Math.max(slowest, last.result.duration / 1000);
    if (last.warnings?.[0]) ({ warnings } = last);
    for (const path of knownImportsOf(last)) loaded.add(path);
    return last;
  }

  const isHang = () => failing[0]?.trial.result.verdict === 'timeout';
  async function holds(call: string): Promise<boolean> {
    const [first] = failing;
    if (first && now() > shrinksUntil) return true;
    const trial = await attempt(
      call,
      isHang() ? Math.min(timeout, Math.max(timeout * HURRY, 3 * slowest, LEAST_SECONDS)) : timeout,
    );
    const { verdict } = trial.result;
    if (verdict === 'pass' || (first && faultOf(trial) !== faultOf(first.trial))) return true;
    if (!first && (verdict === 'fail' || verdict === 'timeout')) shrinksUntil = now() + 2 * timeout * 1000;
    failing.push({ call, trial });
    return false;
  }

  const numRuns = Number(test.expectations.property!.value) || USUAL_CALLS;
  const { failed, errorInstance } = await fc.check(fc.asyncProperty(textOf(shape), holds), { seed, numRuns });
  let smallest = failing.at(-1);
  if (failed && !smallest) throw errorInstance;
  if (isHang() && failing.length > 1) {
    const trial = await attempt(smallest!.call, timeout);
    smallest = trial.result.verdict === 'timeout' ? { ...smallest!, trial } : failing[0];
  }
  const { result } = smallest?.trial ?? last!;
  if (result.verdict === 'skip' || result.verdict === 'invalid') return { test, result };
  const replies = test.directives
    .filter(({ name }) => name.startsWith('mock-'))
    .map(({ span }) => test.text.slice(span.start, span.end));
  const check = result.reason?.endsWith(RETURNED_FALSE) ? 'assert ' : '';
  const call = smallest && [...replies, ...imports, check + smallest.call].join('\n');
  const failures = (result.failures ?? []).map((failure) => ({ ...failure, call, seed }));
  return {
    test,
    result: { ...result, ...judgementOf(test, failures), duration: Math.round(duration * 100) / 100 },
    imports: [...loaded],
    warnings,
  };
}

/** A smaller call that fails in another way, or at another place, shows another bug. */
function faultOf({ result: { verdict, failures: [failure] = [] } }: Trial): string {
  const { kind, file, line } = (verdict === 'fail' && failure && 'error' in failure && failure.error) || {};
  return [verdict, kind, file, line].join(' ');
}
