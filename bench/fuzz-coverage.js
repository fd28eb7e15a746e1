// How much of the checker do generated programs reach? Fails below the threshold.
// The damage oracle is left out, because it also draws on the conformance suite.
// Further arguments go to c8, for example `--reporter html`.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LEAST_PERCENT = 90;
const RUNS = 3000;
const MEASURED = '--measured';

/** In this thread and on `build/`, whose source maps lead c8 back to each TypeScript file. */
async function fuzz() {
  const { ALL_FEATURES } = await import('../build/harness/fuzz/generate/features.js');
  const { Session } = await import('../build/harness/fuzz/session.js');
  const probes = ['well-typed', 'planted-fault', 'soundness'].map((oracle) => ({ oracle, title: oracle }));
  const session = new Session({ seed: 1, features: ALL_FEATURES, probes, timeout: 10, emits: false });
  const examined = await session.examine({ from: 1, to: 1 + RUNS, deadline: Infinity, careful: false });
  console.log(`${examined.length} programs`);
  return 0;
}

function measure(extraFlags) {
  const scratch = mkdtempSync(join(tmpdir(), 'dana-test-coverage-'));
  const flags = [
    ...['--all', '--src=impl/dana/check', '--include=impl/dana/check/**', '--exclude-after-remap'],
    ...['--reporter=text', `--temp-directory=${scratch}`, '--check-coverage', `--lines=${LEAST_PERCENT}`],
  ];
  const c8 = createRequire(import.meta.url).resolve('c8/bin/c8.js');
  const work = [process.execPath, fileURLToPath(import.meta.url), MEASURED];
  const options = { cwd: fileURLToPath(new URL('..', import.meta.url)), stdio: 'inherit' };
  try {
    return spawnSync(process.execPath, [c8, ...flags, ...extraFlags, ...work], options).status ?? 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const args = process.argv.slice(2);
process.exitCode = args.includes(MEASURED) ? await fuzz() : measure(args);
