// Aitomatic's Dana: its server mode against its command, and the reference against it.
// Usage: node bench/upstream.js [PROGRAMS], with its `dana` on the PATH or its Python in DANA_PYTHON.
// Its command takes seconds for each program, so the modes are compared on an even sample of the suite.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UsageError } from '../build/harness/model/usage-error.js';
import { withImplementations } from '../build/harness/implementations/open.js';
import { runTests } from '../build/harness/run/loop.js';
import { defaultConfig } from '../build/harness/config/config.js';
import { LANGUAGES } from '../build/harness/config/languages.js';
import { packagePath } from '../build/harness/files/paths.js';
import { select, shippedSuite } from '../build/harness/suite/select.js';
import { run } from '../build/impl/dana/index.js';

const SAMPLE = Number(process.argv[2] ?? 40);
const JOBS = 2;
const TIMEOUT = 60;
/** A workload is scaled up until Aitomatic's Dana takes this long. */
const ENOUGH_MS = 1500;
const ROUNDS = 21;

const python = process.env.DANA_PYTHON;
const config = {
  ...defaultConfig(packagePath()),
  implementations: {
    command: {
      command: [python ? join(dirname(python), 'dana') : 'dana', '{file}'],
      env: { DANA_MOCK_LLM: 'true' },
      errors: 'presence',
      'error-stream': 'stdout',
      cut: ['^[^]*? Dana Execution: .*\\n=+\\n\\n', 'Program executed successfully\\n[^]*'],
      'error-pattern': '\\nError:\\n(?<message>[^]*)',
    },
  },
};
const using = (name, use) =>
  withImplementations([name], config, {}, ([implementation]) => use(implementation));
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

async function timed(action) {
  const started = performance.now();
  const value = await action();
  return { value, ms: performance.now() - started };
}

async function medianMs(action, rounds) {
  const times = [];
  while (times.length < rounds) times.push((await timed(action)).ms);
  return times.sort((a, b) => a - b)[rounds >> 1];
}

async function compareModes() {
  // These need what the command lacks, so it would skip them and seem faster. Those that call reason()
  // are left out too, since a .env file can turn the command's mock model off.
  const serverOnly = /expect-(type|well-typed|log)|reason/;
  const { tests: all } = await select(await shippedSuite(), {});
  const fit = all.filter(({ path }) => path.endsWith('.na') && !serverOnly.test(readFileSync(path, 'utf8')));
  const count = Math.min(SAMPLE, fit.length);
  const tests = Array.from({ length: count }, (_, index) => fit[Math.floor((index * fit.length) / count)]);

  const measure = (name) =>
    timed(() =>
      using(name, (one) => runTests({ tests, implementations: [one], timeout: TIMEOUT, jobs: JOBS })),
    );
  const [server, command] = [await measure('dana'), await measure('command')];
  const tell = ({ ms, value }) => `${(ms / 1000).toFixed(1)} s, ${value.summary.pass} pass`;
  row(
    `${count} programs of the suite on Aitomatic's Dana in server mode, start-up included (${tell(server)})`,
    `command mode (${tell(command)})`,
    `${(command.ms / server.ms).toFixed(1)} times faster`,
  );
}

/** The ratio, or why there is none. */
async function compareWorkload(text, runUpstream, overheadMs) {
  for (let size = 8; ; size *= 2) {
    // A plain `def` runs on a thread there, which is slower, and hangs when calls nest deeply.
    const source = text.replace(/^SIZE = \d+/m, `SIZE = ${size}`).replace(/^def /gm, 'sync def ');
    const { value, ms } = await timed(() => runUpstream(source));
    if (value.ending.type !== 'ok')
      return { why: `it ends in ${value.ending.errors?.[0].kind ?? value.ending.type}` };
    if (ms < ENOUGH_MS) continue;
    const remark = value.output === run(source).output ? '' : ' (which prints another result)';
    return { size, remark, ratio: (ms - overheadMs) / (await medianMs(() => run(source), ROUNDS)) };
  }
}

async function compareInterpreters(dana) {
  const runUpstream = (text) =>
    dana.run({ file: 'workload.na', language: LANGUAGES.dana, text, replies: [], timeout: TIMEOUT });
  const overheadMs = await medianMs(() => runUpstream('pass\n'), 5);
  const folder = packagePath('bench/workloads');
  const peer = `Aitomatic's Dana ${dana.info.version}`;
  const ratios = [];
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.na'))) {
    const text = readFileSync(join(folder, file), 'utf8');
    const { size, remark, ratio, why } = await compareWorkload(text, runUpstream, overheadMs);
    const name = basename(file, '.na');
    if (why) {
      row(name, peer, `not measured: ${why} there`);
    } else {
      ratios.push(ratio);
      row(`${name}, SIZE = ${size}`, peer + remark, `${Math.round(ratio)} times faster`);
    }
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  row(
    `geometric mean of those ${ratios.length}, start-up excluded`,
    peer,
    `${Math.round(mean)} times faster`,
  );
}

try {
  await using('dana', compareInterpreters);
  await compareModes();
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  row('the workloads, and server mode', "Aitomatic's Dana", `not measured: ${error.message.split('\n')[0]}`);
}
