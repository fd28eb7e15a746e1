// One file on one implementation: as one program, or as its top level and its test functions.

import type { TestCase } from '../model/case.js';
import type { Judging, Runner } from '../model/implementation.js';
import type { Trial } from '../model/result.js';
import { heldTo } from '../suite/case.js';
import { outlineOf, partsOfFile } from '../suite/functions.js';
import { invalidTrial, retried, tryProgram } from './attempt.js';
import { unusedReplies } from './doubts.js';

export async function tryCase(whole: TestCase, runner: Runner, options: Judging): Promise<Trial> {
  const { name, languages } = runner.info;
  const test = heldTo(whole, ({ impl = name }) => impl === name);
  const outline = await outlineOf(test, options.importPaths);
  const observed =
    outline?.functions[0] && test.problems.length === 0
      ? await (await import('./own-run.js')).observe(test, outline, runner, options.timeout)
      : undefined;
  const parts = partsOfFile(test, outline, observed?.entered);
  const problems = [...test.problems, ...parts.problems];
  // In a run of several languages, it is for the implementations of its own to report that.
  const isConcerned = test.language.loadReference !== undefined || languages.includes(test.language.name);
  if (problems.length > 0 && isConcerned) return invalidTrial(test, runner, problems);

  const cases = observed && (await import('./cases.js'));
  const trial = cases
    ? await cases.tryCases({ test, outline: outline!, parts, observed }, runner, options)
    : await retried(options, () => tryProgram(test, runner, options.timeout));
  const doubts = [
    ...(trial.parts ?? []).flatMap(({ warnings = [] }) => warnings),
    ...(trial.warnings ?? []),
    ...parts.warnings,
    ...unusedReplies(trial),
  ];
  // A conformance program may be about the very thing that is doubted.
  const warnings = test.expectations.rules.length > 0 ? test.warnings : [...test.warnings, ...doubts];
  return { ...trial, warnings: warnings.length > 0 ? warnings : undefined };
}
