// A run that could not be made must not leave an earlier run's reports to be taken for its own.
// Only files that are plainly reports of ours are removed.

import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { realPathOf } from '../files/paths.js';
import { headOf } from '../files/text.js';

export const LCOV = 'coverage/lcov.info';

const RESULT = /^\{\n {2}"format": \d+,\n {2}"(?:results|diagnostics)"/;
const BADGE = /^<svg [^>]*aria-label="[^"]* (?:tests|conformance): /;
const SIGNATURES: Record<string, RegExp> = {
  json: RESULT,
  junit: /^<\?xml.*\n<testsuites name="dana-test"/,
  tap: /^TAP version 13\n/,
  pretty: /^[\d,]+ passed\b.* s\)$/m,
};

/** It reads the command line for itself, since a bad flag is one way in which a run is not made. */
export function discardReports(args: string[]): void {
  const list = { type: 'string', multiple: true } as const;
  const options = { reporter: list, against: list, 'out-dir': list };
  const { values, positionals } = parseArgs({ args, options, strict: false });
  const given = (flag: keyof typeof options) => [values[flag] ?? []].flat().map(String);
  const inputs = [...positionals, ...given('against')].map(realPathOf);

  for (const spec of given('reporter')) {
    const [, name = '', file = ''] = /^(\w+)=(.*)/s.exec(spec) ?? [];
    // A stream such as /dev/stdout may lead to the user's log.
    if (/^\/(dev|proc)\//.test(file) || inputs.includes(realPathOf(file))) continue;
    if (Object.hasOwn(SIGNATURES, name) && SIGNATURES[name]!.test(headOf(file))) remove(realPathOf(file));
  }

  if (args.some((arg) => arg.startsWith('--coverage'))) discardLcov();

  if (args[0] !== 'conformance' && args[0] !== 'report') return;
  const folder = realPathOf(given('out-dir').at(-1) ?? 'reports/latest');
  const result = join(folder, 'report.json');
  if (!RESULT.test(headOf(result)) || inputs.includes(result)) return;
  for (const name of ['report.json', 'report.md', 'index.html']) remove(join(folder, name));
  discardBadges(folder);
}

/** Their names depend on the implementations, so a new run may not replace them all. */
export function discardBadges(folder: string): void {
  for (const name of readdirSync(folder).filter((each) => /^badge(-.+)?\.svg$/.test(each))) {
    if (BADGE.test(headOf(join(folder, name)))) remove(join(folder, name));
  }
}

export function discardLcov(): void {
  if (headOf(LCOV).startsWith('TN:dana_test\n')) remove(LCOV);
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The run has already failed for a reason of its own.
  }
}
