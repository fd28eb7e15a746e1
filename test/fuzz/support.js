import { fuzz } from '../../build/harness/fuzz/campaign.js';
import { ALL_FEATURES } from '../../build/harness/fuzz/generate/features.js';
import { sourcesFor } from '../../build/harness/fuzz/plan.js';
import { Session } from '../../build/harness/fuzz/session.js';
import { SOURCES } from '../../build/harness/fuzz/sources/sources.js';
import { referenceImplementation } from '../../build/harness/implementations/reference/reference.js';
import { tryCase } from '../../build/harness/judge/trial.js';
import { LANGUAGES } from '../../build/harness/config/languages.js';
import { parseCase } from '../../build/harness/suite/case.js';

export const reference = referenceImplementation({ steps: 100_000 });

/** The reference under another name, with a `run`, `check` or `info` of its own. */
export function fake({ info, ...calls }) {
  return { ...reference, ...calls, info: { ...reference.info, name: 'fake', ...info } };
}

/** A `run` or `check` that reads each program through `change`. */
export const misreading = (call, change) => (program, options) =>
  reference[call]({ ...program, text: change(program.text) }, options);

/** Puts one oracle to an implementation, in this thread. */
export async function campaign(
  oracle,
  implementation,
  { runs = 300, bail = true, python, small = true } = {},
) {
  const all = sourcesFor(oracle, implementation.info, ALL_FEATURES);
  const probes = [
    { oracle, other: 0, title: oracle, sources: all.filter((it) => small || !SOURCES[it].small) },
  ];
  const plan = { seed: 1, features: ALL_FEATURES, probes, python, timeout: 60, emits: false };
  const examiner = new Session(plan, [implementation]);
  const { signal } = new AbortController();
  const limits = { from: 1, runs, seconds: Infinity, jobs: 1, batchSize: 1, mostFindings: 10, bail };
  return fuzz({ plan, examiner, signal, ...limits, onRun() {}, onFinding() {} }).finally(() =>
    examiner.close(),
  );
}

export async function verdictOf({ test, language }, implementation) {
  const { result } = await tryCase(parseCase('finding', test, LANGUAGES[language]), implementation, {
    timeout: 60,
  });
  return result.verdict;
}

/** The lines of a test that are not comments. */
export const codeOf = (text) => text.split('\n').filter((line) => !/^\s*(#|\/\/|$)/.test(line));

/**
 * A config whose implementation `sh` runs a shell script on the program, which is `$1`. Its `files` are for
 * `project`.
 */
export function shellImplementation(script) {
  const implementations = { sh: { command: ['sh', 'fake.sh', '{file}'] } };
  return { 'dana-test.yaml': JSON.stringify({ timeout: 60, implementations }), 'fake.sh': script };
}
