// How much of the Dana interpreter do the conformance programs alone reach? Fails below the thresholds.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const THRESHOLDS = { lines: 95, branches: 90 };
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const MEASURED = '--measured';

/** In this thread and on `build/`, whose source maps lead c8 back to each TypeScript file. */
async function runSuite() {
  const { referenceImplementation } = await import('../build/harness/implementations/reference/reference.js');
  const { failuresOn, programs } = await import('../test/conformance/support.js');
  const failures = await failuresOn(referenceImplementation(), programs);
  for (const failure of failures) console.error(failure);
  console.log(`${programs.length - failures.length} of ${programs.length} programs pass`);
  return failures.length === 0 ? 0 : 1;
}

/** Further arguments go to c8, for example `--reporter html`. */
function measure(extraFlags) {
  const scratch = mkdtempSync(join(tmpdir(), 'dana-test-coverage-'));
  const flags = [
    ...['--all', '--src=impl/dana', '--include=impl/dana/**', '--exclude-after-remap'],
    ...['--exclude=impl/dana/**/{check,testing}/**', '--exclude=impl/dana/syntax/{ast,outline}.ts'],
    ...['--reporter=text', `--temp-directory=${scratch}`, '--check-coverage'],
    ...Object.entries(THRESHOLDS).map(([measure, percent]) => `--${measure}=${percent}`),
  ];
  const c8 = createRequire(import.meta.url).resolve('c8/bin/c8.js');
  const suite = [process.execPath, fileURLToPath(import.meta.url), MEASURED];
  const options = { cwd: ROOT, stdio: 'inherit' };
  try {
    const built = spawnSync(process.execPath, ['scripts/build.js'], options);
    if (built.status !== 0) return 1;
    return spawnSync(process.execPath, [c8, ...flags, ...extraFlags, ...suite], options).status ?? 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const args = process.argv.slice(2);
process.exitCode = args.includes(MEASURED) ? await runSuite() : measure(args);
