// Asks the reference's checker where Aitomatic's Dana does something else with a program or its modules.

import { existsSync } from 'node:fs';
import type { Config } from '../config/config.js';
import { displayPath } from '../files/paths.js';
import { programOf } from '../judge/attempt.js';
import type { Implementation, Program } from '../model/implementation.js';
import type { Warning } from '../model/warning.js';
import { readCase } from '../suite/case.js';
import { GuardedReference } from './reference/guarded.js';

/** It ignores `check-ignore` in the config, since what a team has put aside may still be the cause. */
export function knowingDifferences(implementation: Implementation, config: Config): Implementation {
  const checker = new GuardedReference(config, 1);
  async function check(program: Program): Promise<{ found: Warning[]; imports: string[] }> {
    const outcome = await checker.check(program, { strict: false });
    const { warnings = [], imports = [] } = outcome.type === 'checked' ? outcome : {};
    const found = warnings.filter(({ code }) => code.startsWith('differs-'));
    return { found: found.map(({ code, file, line, message }) => ({ code, file, line, message })), imports };
  }

  async function differencesIn(program: Program): Promise<Warning[]> {
    const { found, imports } = await check(program);
    for (const path of new Set(imports.filter(existsSync))) {
      const module = readCase({ path, file: displayPath(path), language: program.language });
      found.push(...(await check(programOf(module, program.timeout))).found);
    }
    return found;
  }
  const close = implementation.close.bind(implementation);
  return Object.assign(implementation, {
    differencesIn,
    close: async () => void (await Promise.all([close(), checker.close()])),
  });
}
