// The Dana interpreter beside CPython: the same programs, as whole processes, the best of a few rounds each.
// Each is sized to take CPython about a second. PYTHON names another interpreter than python3.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { env } from './environment.js';

const ROUNDS = 3;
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
  const ours = {};
  const ratios = [];
  for (const file of readdirSync(here('workloads')).filter((name) => name.endsWith('.na'))) {
    const name = file.replace('.na', '');
    const twin = existsSync(here(`workloads/${name}.py`)) ? `${name}.py` : file;
    let theirs = Infinity;
    for (let round = 0; round < ROUNDS; round++) {
      const dana = time(process.execPath, here('../dist/cli.js'), 'run', here(`workloads/${file}`));
      const peer = time(python, here(`workloads/${twin}`));
      if (dana.output !== peer.output) throw new Error(`${name}: Dana and CPython print different results`);
      ours[name] = Math.min(ours[name] ?? Infinity, dana.duration);
      theirs = Math.min(theirs, peer.duration);
    }
    ratios.push(ours[name] / theirs);
    console.log(`| ${name} | CPython ${version} | ${ratios.at(-1).toFixed(2)} times its time |`);
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`| geometric mean of the workloads | CPython ${version} | ${mean.toFixed(2)} times its time |`);
  console.log(
    `| hinted calls | unhinted calls | ${(ours['hinted-calls'] / ours.calls).toFixed(2)} times their time |`,
  );
}
