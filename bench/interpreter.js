// The Dana interpreter beside CPython: the same programs, as whole processes, the best of a few rounds each.
// Each is sized to take CPython about a second. PYTHON names another interpreter than python3.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { env } from './environment.js';

const ROUNDS = 7;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function time(command, ...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${args.at(-1)} failed: ${stderr}`);
  return { output: stdout, duration: performance.now() - start };
}

// The real executable, so that a version manager's shim is not timed with it.
const describe = 'import platform, sys; print(sys.executable); print(platform.python_version())';
const found = spawnSync(process.env.PYTHON ?? 'python3', ['-c', describe], { encoding: 'utf8' });

if (found.status !== 0) console.log('| Dana workloads | CPython: not found | |');
else {
  const [python, version] = found.stdout.trim().split('\n');
  const names = readdirSync(here('workloads')).flatMap((file) => file.match(/.*(?=\.na$)/) ?? []);
  const [ours, theirs] = [{}, {}];
  // Each round goes through all of them, so that a busy moment cannot spoil every try of one.
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of names) {
      const [file, twin] = [here(`workloads/${name}.na`), here(`workloads/${name}.py`)];
      const dana = time(process.execPath, here('../dist/cli.js'), 'run', file);
      const peer = time(python, existsSync(twin) ? twin : file);
      if (dana.output !== peer.output) throw new Error(`${name}: Dana and CPython print different results`);
      ours[name] = Math.min(ours[name] ?? Infinity, dana.duration);
      theirs[name] = Math.min(theirs[name] ?? Infinity, peer.duration);
    }
  }
  const ratios = names.map((name) => ours[name] / theirs[name]);
  for (const [index, name] of names.entries()) {
    console.log(`| ${name} | CPython ${version} | ${ratios[index].toFixed(2)} times its time |`);
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`| geometric mean of the workloads | CPython ${version} | ${mean.toFixed(2)} times its time |`);
  console.log(
    `| hinted calls | unhinted calls | ${(ours['hinted-calls'] / ours.calls).toFixed(2)} times their time |`,
  );
}
