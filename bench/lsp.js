// How soon the language server answers a keystroke, and whether it grows while one types.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { check } from '../build/impl/dana/index.js';
import { connect } from '../test/lsp/editor.js';
import { env } from './environment.js';
import { ordinary, repeated } from './programs.js';

const WARM_UP = 200;
const EDITS = 1000;
const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

const dir = mkdtempSync(join(tmpdir(), 'dana-bench-'));
const server = spawn(process.execPath, [CLI, 'lsp'], { cwd: dir, env, stdio: ['pipe', 'pipe', 'inherit'] });
const editor = await connect(server, dir);
const file = editor.open('large.na', `edited = 0\n${repeated(2000, ordinary)}\n`);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const residentMegabytes = () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1024;

async function milliseconds(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

// In turns, so that both meet the same load on the machine.
const [checks, answers, sizes] = [[], [], []];
for (let edit = 0; edit < WARM_UP + EDITS; edit++) {
  const answer = await milliseconds(async () => {
    file.replace(`edited = ${edit}`, `edited = ${edit + 1}`);
    const [diagnostics, hints] = await Promise.all([file.diagnostics(), file.hints()]);
    if (diagnostics.length > 0 || hints.length === 0) throw new Error('the program was refused');
  });
  const checking = await milliseconds(() => check(file.text()));
  if (edit < WARM_UP) continue;
  answers.push(answer);
  checks.push(checking);
  if (edit % 10 === 0) sizes.push(residentMegabytes());
}
await editor.quit();
rmSync(dir, { recursive: true });

const [answer, checking] = [median(answers), median(checks)];
const times = `${(answer / checking).toFixed(2)} times the time (${answer.toFixed(1)} ms and ${checking.toFixed(1)} ms)`;
console.log(
  `| an edit of 2,000 lines, until its diagnostics and all hints have come | checking them in a warm process | ${times} |`,
);
const [first, last] = [sizes.slice(0, 20), sizes.slice(-20)].map(median);
const growth = `${(last / first).toFixed(2)} times (${Math.round(last)} MB and ${Math.round(first)} MB)`;
console.log(`| resident memory in the last 200 of 1,000 edits | in the first 200 | ${growth} |`);
