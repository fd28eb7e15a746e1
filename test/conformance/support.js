// The specification and the programs that ship with the package, read as the runner reads them.
import { join } from 'node:path';
import { REFERENCE } from '../../build/harness/implementations/reference/reference.js';
import { tryCase } from '../../build/harness/judge/trial.js';
import { readCase } from '../../build/harness/suite/case.js';
import { defaultConfig } from '../../build/harness/config/config.js';
import { discover } from '../../build/harness/suite/discover.js';
import { readSpec } from '../../build/harness/suite/spec.js';
import { ROOT } from '../support/project.js';

export const SPEC_FOLDER = join(ROOT, 'conformance/spec');
export const spec = readSpec(SPEC_FOLDER);
export const rules = new Map(spec.rules.map((rule) => [rule.id, rule]));

const { found } = await discover([join(ROOT, 'conformance')], defaultConfig(ROOT), ROOT);
export const programs = found.map(readCase);

export const citedRules = (program) => program.expectations.rules.flatMap((id) => rules.get(id) ?? []);

export async function resultOf(program, implementation) {
  return (await tryCase(program, implementation, { timeout: 60 })).result;
}

/** A line for each program that does not pass. */
export async function failuresOn(implementation, cases) {
  const failures = [];
  for (const program of cases) {
    const { verdict, reason } = await resultOf(program, implementation);
    if (verdict !== 'pass') failures.push(`${program.file}: ${verdict}: ${reason}`);
  }
  return failures;
}

/** An implementation that runs nothing: `outcomeOf` says what each program did, and its checker accepts all. */
export function standIn(outcomeOf) {
  return {
    info: REFERENCE,
    run: async (program) => ({ logs: [], ...outcomeOf(program) }),
    check: async () => ({ type: 'checked', diagnostics: [], hints: [] }),
  };
}
