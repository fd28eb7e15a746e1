// One file on one implementation: as one program, or as its top level and its test functions.

import type { TestCase } from '../model/case.js';
import type { Failure } from '../model/failure.js';
import type { Judging, Runner } from '../model/implementation.js';
import type { Trial } from '../model/result.js';
import { heldTo } from '../suite/case.js';
import { partsOfFile } from '../suite/functions.js';
import { retried, trialOf, tryProgram } from './attempt.js';
import { judgementOf } from './verdict.js';

export async function tryCase(whole: TestCase, runner: Runner, options: Judging): Promise<Trial> {
  const { name } = runner.info;
  const test = heldTo(whole, ({ impl = name }) => impl === name);
  const parts = await partsOfFile(test);
  const failures = [...test.problems, ...parts.problems].map((problem): Failure => ({
    type: 'invalid',
    ...problem,
  }));
  // In a run of several languages, it is for the implementations of its own to report that.
  const isConcerned =
    test.language.loadReference !== undefined || runner.info.languages.includes(test.language.name);
  if (failures.length > 0 && isConcerned) return trialOf(test, runner, judgementOf(test, failures));

  const trial =
    parts.cases.length === 0
      ? await retried(options, () => tryProgram(test, runner, options.timeout))
      : await (await import('./cases.js')).tryCases(test, parts, runner, options);
  const warnings = [
    ...test.warnings,
    ...parts.warnings.map((it) => ({ code: 'never-run', ...it })),
    ...(trial.warnings ?? []),
  ];
  return warnings.length === 0 ? trial : { ...trial, warnings };
}
