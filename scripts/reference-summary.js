// Rewrites the reference's summary in reports/, or with --check fails if it is stale.
// Usage: node scripts/reference-summary.js [--check] [FOLDER]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { renderDiff } from '../build/harness/report/explain.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The two reports that hold no times. */
const COPIES = { 'report.md': 'reference.md', 'badge.svg': 'reference.svg' };

function currentSummary() {
  const scratch = mkdtempSync(join(tmpdir(), 'dana-test-summary-'));
  try {
    // This run has no place in the summary of the CI job that makes it.
    const args = ['dist/cli.js', 'conformance', '--out-dir', scratch];
    const env = { ...process.env, GITHUB_ACTIONS: 'false' };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: ROOT,
      env,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    if (status === 0)
      return Object.entries(COPIES).map(([from, to]) => [to, readFileSync(join(scratch, from), 'utf8')]);
    console.error(
      `${stdout}${stderr}\nThe reference does not pass the suite, so there is no summary to keep.`,
    );
    process.exitCode = 1;
    return [];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const { values, positionals } = parseArgs({
  options: { check: { type: 'boolean' } },
  allowPositionals: true,
});
const [folder = join(ROOT, 'reports')] = positionals;

for (const [name, current] of currentSummary()) {
  const path = join(folder, name);
  const committed = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (committed === current) continue;
  if (values.check) {
    console.error(`${relative('', path)} is stale; run 'npm run summary' and commit it.`);
    console.error(renderDiff(committed, current, false));
    process.exitCode = 1;
  } else {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, current);
    console.log(`Wrote ${relative('', path)}`);
  }
}
