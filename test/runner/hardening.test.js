import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { Pool } from '../../build/harness/implementations/reference/pool.js';
import { defaultConfig } from '../../build/harness/config/config.js';
import { lines, project, verdicts } from '../support/project.js';

const PASSES = 'print(1)  # expect-output: 1\n';
const ENDLESS = 'while true: pass\n';
const recursion = (depth) =>
  lines(
    'def down(n: int) -> int:',
    '    return 0 if n == 1 else 1 + [down(n - 1) for _ in [0]][0]',
    `down(${depth})`,
  );
const many = (count, textOf) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`many/${String(n).padStart(4, '0')}.na`, textOf(n)]),
  );

t.test('each limit ends its own test, and the next one runs', async (t) => {
  const excesses = {
    loop: ['timeout', `# test-timeout: 0.1\n${ENDLESS}`, /timed out after 0.1 s/],
    caught: [
      'timeout',
      lines('# test-timeout: 0.1', 'while true:', '  try:', `    ${ENDLESS}`, '  except: pass'),
      /timed out/,
    ],
    recursion: ['fail', recursion(1001), /RecursionError/],
    power: ['fail', 'x = 9 ** 9 ** 9', /LimitError.*'digits'/],
    repeat: ['fail', 'x = "x" * 10 ** 12', /LimitError.*'size'/],
    width: ['fail', 'x = f"{1:1000000000000}"', /LimitError.*'size'/],
    flood: ['fail', 'while true: print("x" * 100000)  # expect-output: x', /LimitError.*'output'/],
    nesting: ['fail', `x = ${'('.repeat(300)}1${')'.repeat(300)}`, /LimitError.*'nesting'/],
    source: ['fail', `x = "${'x'.repeat(17_000_000)}"`, /LimitError.*'source'/],
    memory: ['fail', lines('xs = []', 'while true: xs.append([0] * 100000)'), /LimitError.*100 MB.*'memory'/],
  };
  const { write, json } = project(t, {
    'dana-test.yaml': 'timeout: 60\nlimits: {memory: 100}',
    'deep.na': recursion(1000),
  });
  for (const [name, [, text]] of Object.entries(excesses)) {
    write(`${name}/a.na`, text);
    write(`${name}/b.na`, 'print(sum([n for n in range(100000)]))  # expect-output: 4999950000');
  }
  const { document, stdout } = json(['--jobs', '1']);
  const found = Object.fromEntries(document.results.map((result) => [result.file, result]));
  for (const [name, [verdict, , reason]] of Object.entries(excesses)) {
    t.match(found[`${name}/a.na`], { verdict, reason }, name);
    t.equal(found[`${name}/b.na`].verdict, 'pass', `after ${name}`);
  }
  t.equal(found['deep.na'].verdict, 'pass');
  t.ok(stdout.length < 2_000_000, 'neither the flood nor the long source fills the report');
});

t.test('limits can be raised and lowered', async (t) => {
  const { json } = project(t, {
    'dana-test.yaml': 'limits: {call-depth: 30000, nesting: 2000, output: 5}',
    'deep.na': recursion(30000),
    'nested.na': `x = ${'['.repeat(1500)}1${']'.repeat(1500)}`,
    'output.na': 'print("123456")  # expect-error: LimitError',
  });
  t.same(verdicts(json().document), { 'deep.na': 'pass', 'nested.na': 'pass', 'output.na': 'pass' });
});

t.test("a test's duration leaves out its wait for a worker", async (t) => {
  const { json } = project(
    t,
    many(4, () => `# test-timeout: 0.2\n${ENDLESS}`),
  );
  const { results, duration } = json(['--jobs', '1']).document;
  const sum = results.reduce((total, result) => total + result.duration, 0);
  t.ok(sum > 0 && sum <= duration, `${sum} ms of tests in a run of ${duration} ms`);
});

t.test('nothing reaches another test or the host', async (t) => {
  const program = lines(
    'import _shared',
    '_shared.seen.append(1)',
    'try:',
    '    public:count += 1',
    'except NameError:',
    '    public:count = 1',
    'print(len(_shared.seen), public:count)  # expect-output: 1 1',
    'log("seen")  # expect-log: seen',
    'log_level("error")',
  );
  const { json, path } = project(t, {
    ...many(100, () => program),
    'many/_shared.na': 'seen = []',
    'secret.txt': 'x = 1',
    'linked.na': 'import _link  # expect-error: is a link to something that is no .na file',
  });
  symlinkSync('secret.txt', path('_link.na'));
  const { document } = json(['--jobs', '3']);
  t.has(document.summary, { total: 101, pass: 101 });
  const files = document.results.map(({ file }) => file);
  t.same(files, files.toSorted(), 'results are in file order');
});

t.test('a worker that hangs or dies costs one task', async (t) => {
  const { path } = project(t, {
    'worker.mjs': `
      import { parentPort, workerData } from 'node:worker_threads';
      parentPort.postMessage({ type: 'allowance', seconds: 0.01 });
      parentPort.on('message', (batch) => {
        const answers = batch.map(({ file }, index) => {
          Atomics.store(workerData.inHand, 0, index);
          if (file === 'hang') Atomics.wait(workerData.inHand, 0, index);
          if (file === 'exit') process.exit(3);
          if (file === 'throw') throw new Error('a bug');
          return file;
        });
        parentPort.postMessage({ type: 'answers', answers, last: true });
      });`,
  });
  const pool = new Pool(1, defaultConfig(), pathToFileURL(path('worker.mjs')));
  t.teardown(() => pool.close());
  const files = ['a', 'hang', 'b', 'exit', 'c', 'throw', 'd', 'e', 'f', 'g'];
  const replies = await Promise.all(files.map((file) => pool.submit({ type: 'judge', file, timeout: 0.01 })));
  t.same(
    replies.map((reply) => reply.answer ?? reply.lost.type),
    ['a', 'timeout', 'b', 'crash', 'c', 'crash', 'd', 'e', 'f', 'g'],
  );
});

t.test('Ctrl-C reports what ran', async (t) => {
  const { start, read, path } = project(t, {
    ...many(40, (n) => (n === 20 ? 'assert false' : n > 20 ? ENDLESS : PASSES)),
    'out/keep': '',
  });
  const { child, printed, ended } = start(['--timeout', '600', '--reporter', 'json=out/r.json']);
  await printed(/FAIL many\/0020/);
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  t.equal(status, 130);
  t.match(stdout, '20 passed');
  t.has(JSON.parse(read('out/r.json')), { summary: { total: 21 }, stopped: { by: 'interrupt', notRun: 19 } });
  t.same(readdirSync(path('out')), ['keep', 'r.json']);
});

t.test('run shows output as it comes, and ends at Ctrl-C or with its reader', async (t) => {
  const { start } = project(t, {
    'a.na': `print("up")\n${ENDLESS}`,
    'b.na': 'while true:\n  print(sum(range(999)))',
  });
  const waiting = start(['run', 'a.na']);
  await waiting.printed(/up/);
  waiting.child.kill('SIGINT');
  t.equal((await waiting.ended).status, 130);

  const printing = start(['run', 'b.na']);
  await printing.printed(/\d/);
  printing.child.stdout.destroy();
  t.has(await printing.ended, { status: 0, stderr: '' });
});

t.test('a large report into a pipe', async (t) => {
  const { start, path } = project(
    t,
    many(400, (n) => `print("${n}" * 1000)  # expect-output: x`),
  );
  const slow = start(['--reporter', 'json']);
  slow.child.stdout.once('data', () => {
    slow.child.stdout.pause();
    setTimeout(() => slow.child.stdout.resume(), 300);
  });
  const { status, stdout } = await slow.ended;
  t.equal(status, 1);
  t.equal(JSON.parse(stdout).summary.fail, 400, 'arrives whole, however slow its reader is');

  const cut = start(['--reporter', 'tap', '--reporter', 'json=r.json']);
  cut.child.stdout.destroy();
  t.has(await cut.ended, { status: 1, stderr: '' }, 'is dropped quietly when its reader has gone');
  t.ok(existsSync(path('r.json')));
});
