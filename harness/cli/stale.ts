// A run that could not be made must not leave an earlier run's reports to be taken for its own.
// Only files that are plainly reports of ours are removed.

import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { displayPath, realPathOf } from '../files/paths.js';
import { headOf } from '../files/text.js';
import { UsageError } from '../model/usage-error.js';

export const LCOV = 'coverage/lcov.info';

const RESULT = /^\{\n {2}"format": \d+,\n {2}"(?:results|diagnostics)"/;
const BADGE = /^<svg [^>]*aria-label="[^"]* (?:tests|conformance): /;
const SIGNATURES: Record<string, RegExp> = {
  json: RESULT,
  junit: /^<\?xml.*\n<testsuites name="dana-test"/,
  tap: /^TAP version 13\n/,
  pretty: /^[\d,]+ passed\b.* s\)$/m,
};

/** How each file of a report folder begins. A result file may have been written by another tool. */
const FOLDER_FILES: Record<string, RegExp> = {
  'report.json': /^\s*\{[^]*"format": ?\d/,
  'report.md': /^# (Conformance|Test) report\r?\n\s*[✅❌] The run /,
  'index.html': /Content-Security-Policy" content="default-src 'none'[^]*<title>(Conformance|Test) report</,
  'badge.svg': BADGE,
};

const isOurs = (folder: string, name: string) =>
  (FOLDER_FILES[name] ?? BADGE).test(headOf(join(folder, name)));

export function refuseForeignFiles(folder: string, names = Object.keys(FOLDER_FILES)): void {
  const foreign = names.find((name) => headOf(join(folder, name)) !== '' && !isOurs(folder, name));
  if (!foreign) return;
  throw new UsageError(
    `'${displayPath(join(folder, foreign))}' is no report of ours, and would be written over; move it, or give another --out-dir`,
  );
}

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
  for (const name of Object.keys(FOLDER_FILES)) if (isOurs(folder, name)) remove(join(folder, name));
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
