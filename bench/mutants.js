// Plants mechanical bugs in a temporary copy of the reference, one at a time, and sees whether the fuzzer and the
// conformance suite each notice.
// Usage: node bench/mutants.js [--seed N] [--count N] [--seconds N] [--held-out] [--only PATTERN]
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { mutated, sample } from './mutants/mutate.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const OPTIONS = {
  seed: { type: 'string', default: '1' },
  count: { type: 'string', default: '100' },
  seconds: { type: 'string', default: '30' },
  'held-out': { type: 'boolean', default: false },
  only: { type: 'string', default: '' },
};
/** Of all mutants, equivalent ones included, since only a reader can tell those. */
const LEAST_SHARE = 0.6;
const ENTRIES = {
  cli: 'harness/cli/main.ts',
  worker: 'harness/implementations/reference/worker.ts',
  'fuzz-worker': 'harness/fuzz/worker.ts',
};

function copyProject(copy) {
  for (const name of ['impl', 'harness', 'conformance', 'package.json']) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(copy, 'node_modules'));
  return copy;
}

function build(project, mutant) {
  const path = mutant && join(project, mutant.file);
  const text = path && readFileSync(path, 'utf8');
  if (path) writeFileSync(path, mutated(text, mutant));
  rmSync(join(project, 'dist'), { recursive: true, force: true });
  const bundling = { bundle: true, splitting: true, platform: 'node', format: 'esm', packages: 'external' };
  buildSync({ ...bundling, absWorkingDir: project, entryPoints: ENTRIES, outdir: 'dist', logLevel: 'error' });
  if (path) writeFileSync(path, text);
}

function command(project, args, seconds = 120) {
  const limits = { timeout: seconds * 1000, killSignal: 'SIGKILL', maxBuffer: 2 ** 28 };
  return spawnSync(process.execPath, ['dist/cli.js', ...args], { cwd: project, encoding: 'utf8', ...limits });
}

const suitePasses = (project) => command(project, ['conformance/', '--bail', '--timeout', '5']).status === 0;

/** Gives nothing if the bug was missed. The time includes starting and shrinking. */
function hunt(planted, sound, { seed, seconds }) {
  const started = performance.now();
  const { stdout, status } = command(planted, ['fuzz', '--seed', seed, '--time', '999', '--bail'], seconds);
  const took = (performance.now() - started) / 1000;
  const [, oracle, test, replay] =
    /\n\n([\w-]+): .*\n((?: {4}.*\n)*).*saved.*\n {2}replay with dana-test (.*)/.exec(stdout) ?? [];
  // A reference that cannot even be loaded stops the fuzzer with that error.
  if (!oracle) return status === null ? undefined : { oracle: 'stopped', took };
  if (command(sound, replay.split(' ')).status !== 0)
    throw new Error(`found without the mutant too: ${replay}`);
  return { oracle, took, lines: test.split('\n').filter((line) => !/^\s*(#|\/\/|$)/.test(line)).length };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const code = (text) =>
  `\`${text.replace(/\s+/g, ' ').replaceAll('`', "'").slice(0, 70).replaceAll('|', '\\|')}\``;

function main(folder) {
  const { values } = parseArgs({ options: OPTIONS });
  const place = ({ file, line }) => `${file.replace('impl/dana/', '')}:${line}`;
  const mutants = sample(ROOT, {
    seed: values.seed,
    count: Number(values.count),
    heldOut: values['held-out'],
  });
  const [planted, sound] = ['planted', 'sound'].map((name) => copyProject(join(folder, name)));
  build(sound);
  if (!suitePasses(sound)) throw new Error('the suite fails without any mutant');

  console.log(`| Place | Code | Mutant | Suite | Fuzzer | Seconds | Lines |\n${'| --- '.repeat(7)}|`);
  const chosen = mutants.filter((mutant) => new RegExp(values.only).test(place(mutant)));
  const rows = chosen.map((mutant) => {
    build(planted, mutant);
    const bySuite = !suitePasses(planted);
    const hit = hunt(planted, sound, values);
    const fuzzer = [hit?.oracle ?? '**missed**', hit?.took.toFixed(1), hit?.lines];
    const cells = [place(mutant), code(mutant.right), code(mutant.wrong), bySuite ? 'fails' : '**missed**'];
    console.log(`| ${[...cells, ...fuzzer].join(' | ')} |`);
    return { bySuite, hit };
  });
  const [bySuite, hits] = [rows.filter((row) => row.bySuite), rows.flatMap(({ hit }) => hit ?? [])];
  console.log(
    `\nOf ${rows.length} mutants the suite noticed ${bySuite.length}, and the fuzzer ${hits.length}.`,
  );
  console.log(`The median finding has ${median(hits.flatMap(({ lines }) => lines ?? []))} lines.`);
  return Math.min(bySuite.length, hits.length) >= LEAST_SHARE * rows.length && rows.length > 0 ? 0 : 1;
}

const folder = mkdtempSync(join(tmpdir(), 'dana-test-mutants-'));
try {
  process.exitCode = main(folder);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
