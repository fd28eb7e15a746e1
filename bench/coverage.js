// What --coverage costs: each workload as a module that one test imports, as whole processes, the best of a few rounds.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { env } from './environment.js';

const ROUNDS = 3;
const [CLI, WORKLOADS] = ['../dist/cli.js', 'workloads'].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);
const cwd = mkdtempSync(join(tmpdir(), 'dana-bench-'));
writeFileSync(join(cwd, 'test.na'), 'import work\n');

function time(...flags) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [CLI, 'test.na', '--timeout', '120', ...flags],
    { cwd, env },
  );
  if (status !== 0) throw new Error(`the workload failed: ${stdout}${stderr}`);
  return performance.now() - start;
}

for (const file of readdirSync(WORKLOADS).filter((name) => name.endsWith('.na'))) {
  copyFileSync(join(WORKLOADS, file), join(cwd, 'work.na'));
  // The minimum makes sure that the workload was measured.
  const rounds = Array.from({ length: ROUNDS }, () => [time(), time('--coverage-min', '50')]);
  const [plain, measured] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
  console.log(
    `| ${file.slice(0, -3)} with --coverage | without | ${(measured / plain).toFixed(2)} times its time |`,
  );
}
rmSync(cwd, { recursive: true });
