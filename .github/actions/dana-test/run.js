// Turns the action's inputs into a run of dana-test, and renders its result.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));

function input(name) {
  const lines = (process.env[`INPUT_${name}`] ?? '').split('\n');
  return lines.map((line) => line.trim()).filter(Boolean);
}

function danaTest(args, options) {
  return spawnSync(process.execPath, [CLI, ...args], { stdio: 'inherit', ...options }).status ?? 2;
}

const [conformance = 'false'] = input('CONFORMANCE');
const isConformance = conformance.toLowerCase() === 'true';
const outDir = resolve(input('OUT_DIR')[0] ?? 'dana-test-report');
const result = join(outDir, 'result.json');
if (process.env.GITHUB_OUTPUT) appendFileSync(process.env.GITHUB_OUTPUT, `out-dir=${outDir}\n`);
rmSync(result, { force: true });

function render(stderr) {
  // The run has already printed its failures, annotated them and written the job summary.
  const quietly = { stdio: ['ignore', 'ignore', stderr], env: { ...process.env, GITHUB_ACTIONS: '' } };
  return danaTest(['report', result, `--out-dir=${outDir}`], quietly);
}

function refuse(message) {
  console.error(message);
  process.exit(2);
}

// With no result to render, this only removes the reports of an earlier run.
render('ignore');
if (!/^(true|false)$/i.test(conformance))
  refuse(`the input 'conformance' must be true or false, not '${conformance}'`);
if (isConformance && input('PATHS').length > 0) {
  refuse("the input 'paths' has no effect with 'conformance: true'; to run a part, give --filter in 'args'");
}

const options = [
  ...input('IMPL').map((name) => `--impl=${name}`),
  ...input('BASELINE').map((file) => `--baseline=${file}`),
  ...input('SHARD').map((shard) => `--shard=${shard}`),
  ...input('ARGS'),
  '--reporter=pretty',
  `--reporter=json=${result}`,
];

if (isConformance) {
  process.exitCode = danaTest(['conformance', `--out-dir=${outDir}`, ...options]);
} else {
  process.exitCode = danaTest(['test', ...options, '--', ...input('PATHS')]);
  if (input('SHARD').length === 0 && existsSync(result)) {
    process.exitCode = Math.max(process.exitCode, render('inherit'));
  }
}
