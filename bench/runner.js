// The runner beside LLVM lit and beside bare Node, and how it scales. `LIT` names lit if it is not on the PATH.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { env } from './environment.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const LIT = process.env.LIT ?? 'lit';
const FILES_PER_FOLDER = 500;
const root = mkdtempSync(join(tmpdir(), 'dana-bench-'));

const program = (n) => `def scaled(xs: list, by: int) -> list:
    return [x * by for x in xs]

total = sum(scaled([1, 2, 3], ${n}))
print(f"total: {total}")  # expect-output: total: ${6 * n}
`;

function writeSuite(name, count, extension, textOf) {
  for (let n = 0; n < count; n++) {
    const folder = join(root, name, String(Math.floor(n / FILES_PER_FOLDER)));
    if (n % FILES_PER_FOLDER === 0) mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${n}${extension}`), textOf(n));
  }
}

/** Seconds of wall-clock time. A run that fails, or does not print `proof`, is no measurement. */
function time(command, args, proof = '') {
  const started = performance.now();
  const ended = spawnSync(command, args, { cwd: root, env, encoding: 'utf8', maxBuffer: 2 ** 30 });
  const seconds = (performance.now() - started) / 1000;
  if (ended.status !== 0 || !ended.stdout.replaceAll(',', '').includes(proof)) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${ended.stdout}${ended.stderr}`);
  }
  return { seconds, stderr: ended.stderr };
}

/** The median time of each. They take turns, so that a busy moment slows all alike. */
function medians(rounds, ...runs) {
  const times = Array.from({ length: rounds }, () => runs.map((run) => run().seconds));
  return runs.map((_, index) => times.map((round) => round[index]).sort((a, b) => a - b)[rounds >> 1]);
}

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const node = (args, proof) => time(process.execPath, args, proof);
const suite = (name, count, flags = []) => node([...flags, CLI, name, '--jobs', '2'], `${count} passed`);

function startUp() {
  writeSuite('one', 1, '.na', program);
  const [bare, plain, flagged] = medians(
    31,
    () => node(['-e', '0']),
    () => node([CLI, 'one/0/0.na'], '1 passed'),
    () => node([CLI, 'one/0/0.na', '--timeout', '5'], '1 passed'),
  );
  const ratio = (seconds) =>
    `${(seconds / bare).toFixed(2)} times its time (${Math.round(seconds * 1000)} ms against ${Math.round(bare * 1000)} ms)`;
  row('one test, whole process', '`node -e 0`', ratio(plain));
  row('the same with a flag', '`node -e 0`', ratio(flagged));
}

function besideLit(ours) {
  const work = '10,000 small annotated programs, 2 jobs';
  const { stdout, error } = spawnSync(LIT, ['--version'], { encoding: 'utf8' });
  if (error)
    return row(work, 'LLVM lit: not found (`pip install lit`, or set `LIT`)', `${ours.toFixed(2)} s`);
  writeSuite('lit', 10_000, '.test', () => 'RUN: true\n');
  const config = "import lit.formats\nconfig.name = 'bench'\nconfig.suffixes = ['.test']\n";
  writeFileSync(join(root, 'lit/lit.cfg'), `${config}config.test_format = lit.formats.ShTest()\n`);
  const { seconds } = time(LIT, ['-j', '2', 'lit'], 'Passed: 10000');
  const ratio = `${(seconds / ours).toFixed(1)} times faster (${ours.toFixed(2)} s against ${seconds.toFixed(1)} s)`;
  row(work, `LLVM ${stdout.trim()} on 10,000 tests that only run \`true\``, ratio);
}

function scaling() {
  writeSuite('small', 10_000, '.na', program);
  writeSuite('large', 100_000, '.na', program);
  const [small, large] = medians(
    3,
    () => suite('small', 10_000),
    () => suite('large', 100_000),
  );
  // Workers are threads, so the peak of the one process covers them.
  const probe = join(root, 'peak.cjs');
  writeFileSync(probe, "process.on('exit', () => console.error(process.resourceUsage().maxRSS));");
  const megabytes = Number(suite('large', 100_000, ['--require', probe]).stderr.trim()) / 1024;
  besideLit(small);
  const ratio = `${(large / small).toFixed(1)} times the time (${large.toFixed(1)} s), ${Math.round(megabytes)} MB`;
  row('100,000 tests', '10,000 tests', ratio);
}

try {
  startUp();
  scaling();
} finally {
  rmSync(root, { recursive: true, force: true });
}
