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
if (!/^(true|false)$/i.test(conformance)) {
  console.error(`the input 'conformance' must be true or false, not '${conformance}'`);
  process.exit(2);
}

const outDir = resolve(input('OUT_DIR')[0] ?? 'dana-test-report');
const result = join(outDir, 'result.json');
if (process.env.GITHUB_OUTPUT) appendFileSync(process.env.GITHUB_OUTPUT, `out-dir=${outDir}\n`);
rmSync(result, { force: true });

const options = [
  ...input('IMPL').map((name) => `--impl=${name}`),
  ...input('BASELINE').map((file) => `--baseline=${file}`),
  ...input('SHARD').map((shard) => `--shard=${shard}`),
  ...input('ARGS'),
  '--reporter=pretty',
  `--reporter=json=${result}`,
];

if (conformance.toLowerCase() === 'true') {
  process.exitCode = danaTest(['conformance', `--out-dir=${outDir}`, ...options]);
} else {
  process.exitCode = danaTest(['test', ...options, '--', ...input('PATHS')]);
  if (input('SHARD').length === 0 && existsSync(result)) {
    // The run has already printed its failures, annotated them and written the job summary.
    const quietly = { stdio: ['ignore', 'ignore', 'inherit'], env: { ...process.env, GITHUB_ACTIONS: '' } };
    process.exitCode = Math.max(
      process.exitCode,
      danaTest(['report', result, `--out-dir=${outDir}`], quietly),
    );
  }
}
