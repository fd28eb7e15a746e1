// What hints cost in Andy C++: recursive Fibonacci with and without them, as whole processes.
// The programs take turns, and each counts with the best of a few rounds.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const ROUNDS = 5;
const ANSWER = '2178309\n';
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function time(name) {
  const args = [here('../dist/cli.js'), 'run', here(`ndc/${name}.ndc`)];
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (stdout !== ANSWER) throw new Error(`${name}.ndc printed ${JSON.stringify(stdout)}: ${stderr}`);
  return performance.now() - start;
}

const best = { unhinted: Infinity, hinted: Infinity, checked: Infinity };
for (let round = 0; round < ROUNDS; round++) {
  for (const name of Object.keys(best)) best[name] = Math.min(best[name], time(name));
}

function report(work, name) {
  const ratio = (best[name] / best.unhinted).toFixed(2);
  console.log(`| Andy C++ Fibonacci, ${work} | the same without hints | ${ratio} times its time |`);
}

report('hinted', 'hinted');
report('hints checked at run time', 'checked');
