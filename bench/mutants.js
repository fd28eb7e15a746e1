// Plants bugs in a temporary copy of the reference, one at a time, and gives the fuzzer 30 seconds for each.
// Usage: node bench/mutants.js [--seed N] [TEXT...], where TEXT picks the bugs whose names contain it.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { CHECKER_BUGS } from './mutants/checker.js';
import { INTERPRETER_BUGS } from './mutants/interpreter.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SECONDS = 30;
const TARGET = { share: 0.9, medianLines: 6 };

const bugsIn = (folder, table) =>
  Object.entries(table).flatMap(([file, rows]) =>
    rows.map(([name, right, wrong]) => ({ name, file: `${folder}/${file}`, right, wrong })),
  );
const BUGS = [...bugsIn('impl/dana/check', CHECKER_BUGS), ...bugsIn('impl', INTERPRETER_BUGS)];

const sourceOf = ({ file }) => readFileSync(join(ROOT, file), 'utf8');

function refuseStale() {
  const stale = BUGS.filter((bug) => sourceOf(bug).split(bug.right).length !== 2);
  const list = stale.map(({ name, file }) => `\n  ${file}: ${name}`).join('');
  if (list) throw new Error(`these bugs no longer match exactly one place in the source:${list}`);
}

function copyProject(copy) {
  for (const name of ['impl', 'harness', 'dist', 'conformance', 'package.json']) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(copy, 'node_modules'));
}

/** The command fuzzes the reference on workers, so theirs is the only bundle to make again. */
function plant(copy, bug) {
  const path = join(copy, bug.file);
  writeFileSync(
    path,
    sourceOf(bug).replace(bug.right, () => bug.wrong),
  );
  buildSync({
    entryPoints: [join(copy, 'harness/fuzz/worker.ts')],
    outfile: join(copy, 'dist/fuzz-worker.js'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    logLevel: 'error',
  });
  writeFileSync(path, sourceOf(bug));
}

function fuzz(project, folder, flags) {
  const args = [join(project, 'dist/cli.js'), 'fuzz', ...flags, '--out-dir', folder];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
  if (status !== 0 && status !== 1) throw new Error(`the fuzzer could not run:\n${stdout}${stderr}`);
  return { isClean: status === 0, stdout };
}

/** Gives nothing if the bug was missed. */
function hunt(copy, seed) {
  const folder = mkdtempSync(join(copy, 'findings-'));
  const started = performance.now();
  const { stdout } = fuzz(copy, folder, ['--seed', seed, '--time', String(SECONDS), '--bail']);
  const seconds = (performance.now() - started) / 1000;
  const [name] = readdirSync(folder);
  if (!name || seconds > SECONDS) return undefined;

  const text = readFileSync(join(folder, name), 'utf8');
  const replay = /Replay: dana-test fuzz (.*)/.exec(text)[1].split(' ');
  if (!fuzz(ROOT, folder, replay).isClean)
    throw new Error(`this is found without the planted bug too:\n${text}`);
  const lines = text.split('\n').filter((line) => !/^\s*(#|\/\/|$)/.test(line)).length;
  const programs = /^([\d,]+) programs? of/m.exec(stdout)[1];
  return { oracle: /Found by ([\w-]+)/.exec(text)[1], programs, seconds, lines };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function main(copy) {
  const { values, positionals } = parseArgs({
    options: { seed: { type: 'string', default: '1' } },
    allowPositionals: true,
  });
  const chosen = BUGS.filter(
    ({ name }) => positionals.length === 0 || positionals.some((it) => name.includes(it)),
  );
  if (chosen.length === 0) throw new Error('no bug has such a name');
  refuseStale();
  copyProject(copy);

  console.log('| Planted bug | Found by | Programs | Seconds | Lines |\n| --- | --- | --- | --- | --- |');
  const found = chosen.flatMap((bug) => {
    plant(copy, bug);
    const hit = hunt(copy, values.seed);
    const cells = hit
      ? [hit.oracle, hit.programs, hit.seconds.toFixed(1), hit.lines]
      : ['**missed**', '', '', ''];
    console.log(`| ${[bug.name, ...cells].join(' | ')} |`);
    return hit ?? [];
  });
  const [lines, seconds] = [median(found.map((it) => it.lines)), median(found.map((it) => it.seconds))];
  const medians = found.length > 0 ? `; the median took ${seconds.toFixed(1)} s and has ${lines} lines` : '';
  console.log(`\nFound ${found.length} of ${chosen.length}${medians}`);
  return found.length >= TARGET.share * chosen.length && lines <= TARGET.medianLines ? 0 : 1;
}

const copy = mkdtempSync(join(tmpdir(), 'dana-test-mutants-'));
try {
  process.exitCode = main(copy);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
} finally {
  rmSync(copy, { recursive: true, force: true });
}
