// Asks the reference's checker where Aitomatic's Dana does something else with a program or its modules.

import { existsSync } from 'node:fs';
import type { Config } from '../config/config.js';
import { displayPath } from '../files/paths.js';
import { programOf } from '../judge/attempt.js';
import type { Implementation, Program } from '../model/implementation.js';
import type { CheckOutcome, Diagnostic } from '../model/outcome.js';
import { readCase } from '../suite/case.js';
import { GuardedReference } from './reference/guarded.js';

const isDifference = (code: string) => code.startsWith('differs-');

/** Each module is checked by itself. `ignored` has the codes of those that `check-ignore` dropped. */
export async function differencesInModules(
  paths: readonly string[],
  { language, timeout }: Pick<Program, 'language' | 'timeout'>,
  checker: Implementation,
  ignore?: readonly string[],
): Promise<{ warnings: Diagnostic[]; ignored: string[] }> {
  const outcomes: CheckOutcome[] = [];
  for (const path of new Set(paths.filter(existsSync))) {
    const module = readCase({ path, file: displayPath(path), language });
    outcomes.push(await checker.check(programOf(module, timeout), { strict: false, ignore }));
  }
  const checked = outcomes.filter((outcome) => outcome.type === 'checked');
  return {
    warnings: checked.flatMap(({ warnings = [] }) => warnings).filter(({ code }) => isDifference(code)),
    ignored: checked.flatMap(({ ignored = [] }) => ignored).filter(isDifference),
  };
}

export function knowingDifferences(implementation: Implementation, config: Config): Implementation {
  const checker = new GuardedReference(config, 1);
  const ignore = config.checkIgnore;
  async function differencesIn(program: Program) {
    const outcome = await checker.check(program, { strict: false, ignore });
    const { warnings = [], imports = [] } = outcome.type === 'checked' ? outcome : {};
    return [...warnings, ...(await differencesInModules(imports, program, checker, ignore)).warnings]
      .filter(({ code }) => isDifference(code))
      .map(({ code, file, line, message }) => ({ code, file, line, message }));
  }
  const close = implementation.close.bind(implementation);
  return Object.assign(implementation, {
    differencesIn,
    close: async () => void (await Promise.all([close(), checker.close()])),
  });
}
