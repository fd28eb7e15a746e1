// A file of 1,000 test functions beside one of 100, as whole processes.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { env } from './environment.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const ROUNDS = 5;
const folder = mkdtempSync(join(tmpdir(), 'dana-bench-'));

const testOf = (n, isStale) => `
def test_${n}():
    assert double(${n}) == ${2 * n}
    print(double(${n}))  # expect-output: ${isStale ? 'stale' : 2 * n}
`;

function time(count, flags) {
  const tests = Array.from({ length: count }, (_, n) => testOf(n, flags.includes('--bless')));
  writeFileSync(join(folder, 'many.na'), `def double(n: int) -> int:\n    return 2 * n\n${tests.join('')}`);
  const started = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, ...flags], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  if (!stdout.includes(`${count.toLocaleString('en')} passed (`)) throw new Error(stdout + stderr);
  return performance.now() - started;
}

for (const [work, flags] of [
  ['1,000 test functions in one file', []],
  ['Blessing 1,000 stale ones', ['--bless']],
]) {
  const rounds = Array.from({ length: ROUNDS }, () => [time(1000, flags), time(100, flags)]);
  const [many, few] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
  console.log(
    `| ${work} | 100 | ${(many / few).toFixed(1)} times the time (${(many / 1000).toFixed(2)} s) |`,
  );
}
rmSync(folder, { recursive: true });
