// How soon the language server answers a keystroke, and whether it grows while one types.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as dana from '../build/impl/dana/index.js';
import * as ndc from '../build/impl/ndc/index.js';
import { connect } from '../test/lsp/editor.js';
import { env } from './environment.js';
import { ordinary, repeated } from './programs.js';

const LINES = 2000;
const WARM_UP = 200;
const EDITS = 1000;
const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

const ordinaryNdc = (n) => `fn total${n}(prices: List<Int>, rate) {
    let amount = 0;
    for price in prices {
        if price > 10 and price % 2 == 0 {
            amount += price * (1 + rate);
        }
    }
    amount
}
print(total${n}([k * 3 for k in 0..5], 2));`;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const megabytesOf = ({ pid }) => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;

async function milliseconds(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

function report(work, beside, ours, theirs, unit) {
  const [a, b] = [median(ours), median(theirs)];
  const figures = `${a.toFixed(1)} ${unit} and ${b.toFixed(1)} ${unit}`;
  console.log(`| ${work} | ${beside} | ${(a / b).toFixed(2)} times (${figures}) |`);
}

async function measure(title, { check }, name, text) {
  const dir = mkdtempSync(join(tmpdir(), 'dana-bench-'));
  const server = spawn(process.execPath, [CLI, 'lsp'], { cwd: dir, env, stdio: ['pipe', 'pipe', 'inherit'] });
  const editor = await connect(server, dir);
  const file = editor.open(name, text);
  const [answers, checks, sizes] = [[], [], []];
  // In turns, so that both meet the same load on the machine.
  for (let edit = 0; edit < WARM_UP + EDITS; edit++) {
    const answer = await milliseconds(async () => {
      file.replace(`edited = ${edit}`, `edited = ${edit + 1}`);
      const [diagnostics, hints] = await Promise.all([file.diagnostics(), file.hints()]);
      if (diagnostics.some(({ severity }) => severity === 1) || hints.length === 0)
        throw new Error('the program was refused');
    });
    const checking = await milliseconds(() => check(file.text()));
    if (edit < WARM_UP) continue;
    answers.push(answer);
    checks.push(checking);
    if (edit % 10 === 0) sizes.push(megabytesOf(server));
  }
  await editor.quit();
  rmSync(dir, { recursive: true });
  report(
    `${title}: an edit, until its diagnostics and all hints have come`,
    'a warm check',
    answers,
    checks,
    'ms',
  );
  report(
    `${title}: resident memory in the last 200 edits`,
    'in the first 200',
    sizes.slice(-20),
    sizes.slice(0, 20),
    'MB',
  );
}

await measure('Dana', dana, 'large.na', `edited = 0\n${repeated(LINES, ordinary)}\n`);
await measure('Andy C++', ndc, 'large.ndc', `let edited = 0;\n${repeated(LINES, ordinaryNdc)}\n`);
// The least to check and the most to send.
await measure(
  'Dana, a hint on every line',
  dana,
  'flat.na',
  `edited = 0\n${repeated(LINES, (n) => `v${n} = ${n} + 1`)}\n`,
);
