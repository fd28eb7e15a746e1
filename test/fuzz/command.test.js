import { existsSync, readdirSync } from 'node:fs';
import t from 'tap';
import { assertAllEnded, pidsIn } from '../external/fixtures.js';
import { project, until, verdicts } from '../support/project.js';
import { codeOf, shellImplementation } from './support.js';

const contents = (folder, dir) =>
  readdirSync(folder.path(dir)).map((name) => [name, folder.read(`${dir}/${name}`)]);

t.test('the programs do not depend on --jobs, and run as they are', async (t) => {
  const folder = project(t);
  const emit = (dir, ...flags) => folder.run(['fuzz', '--oracle', 'erasure', '--emit', dir, ...flags]);
  const { status, stdout } = emit('one', '--seed', '7', '--runs', '30', '--jobs', '1');
  t.equal(status, 0);
  t.match(stdout, /^30 programs of \d+ statements on average.* 0 findings$/m);
  t.match(stdout, /^erasure +60 +0 +0/m, 'one in each language');
  t.notOk(existsSync(folder.path('fuzz-findings')), 'without a finding there is no folder for them');

  emit('two', '--seed', '7', '--runs', '30', '--jobs', '2');
  t.same(contents(folder, 'two'), contents(folder, 'one'));
  t.equal(new Set(contents(folder, 'one').map(([, text]) => text)).size, 30);
  t.match(folder.json(['one']).document.summary, { total: 30, pass: 30 });

  const before = new Map(contents(folder, 'one'));
  t.match(emit('one', '--seed', '7', '--runs', '20', '--features', 'core'), {
    status: 0,
    stderr: 'kept 20 files',
  });
  const after = contents(folder, 'one');
  t.same(
    after.filter(([name]) => before.has(name)),
    [...before],
    'no file is written over',
  );
  const core = after.filter(([name]) => !before.has(name));
  t.equal(core.length, 20);
  t.notMatch(core.join(), /\b(def|for|while|struct|lambda|try)\b/);
});

t.test('a run that tried nothing does not pass', async (t) => {
  const folder = project(t, shellImplementation('echo "Unsupported: everything" >&2; exit 1'));
  const refusals = [
    [['--runs', '0'], /'0' is invalid/],
    [['--runs', 'abc'], /'abc' is invalid/],
    [['--oracle', 'erasur'], /did you mean 'erasure'/],
    [['--oracle', 'impl'], /needs --impl/],
    [['--oracle', 'well-typed', '--impl', 'sh'], /no oracle can run: sh has no type checker/],
    [['--oracle', 'impl', '--impl', 'sh', '--runs', '2'], /could judge none of the programs/],
  ];
  for (const [flags, stderr] of refusals) t.match(folder.run(['fuzz', ...flags]), { status: 2, stderr });
  t.match(folder.run(['fuzz', '--time', '0.001', '--runs', '500', '--oracle', 'erasure']), {
    status: 2,
    stdout: /^0 programs/m,
    stderr: /before any program was tried/,
  });
});

t.test('a run that its time cuts short reports the true count', async (t) => {
  const folder = project(t, shellImplementation('sleep 0.2; echo "Unsupported: everything" >&2; exit 1'));
  const { stdout } = folder.run('fuzz --oracle impl --impl sh --time 1 --runs 500 --emit out'.split(' '));
  const count = Number(/^(\d+) programs?/m.exec(stdout)[1]);
  t.ok(count < 500);
  t.equal(readdirSync(folder.path('out')).length, count);
});

t.test('without python3, its oracle is named as skipped', async (t) => {
  const folder = project(t);
  const options = { env: { PATH: folder.dir } };
  t.match(folder.run(['fuzz', '--runs', '1', '--seed', '1', '--features', 'core'], options), {
    status: 0,
    stdout: /^cpython +skipped: there is no python3$/m,
  });
  t.match(folder.run(['fuzz', '--oracle', 'cpython'], options), { status: 2, stderr: /no oracle can run/ });
});

t.test('findings keep their signature, run as they are, and replay', async (t) => {
  const script = `grep -q 'len(' "$1" && kill -SEGV $$
    grep -q 'print(' "$1" && exit 7
    echo "Unsupported: the rest" >&2; exit 1`;
  const folder = project(t, shellImplementation(script));
  const flags = '--seed 1 --runs 8 --oracle impl --features builtins --impl sh --out-dir found'.split(' ');
  t.match(folder.run(['fuzz', ...flags]), { status: 1, stdout: /2 findings$/m });

  // A program with both faults must not shrink to the one that needs less.
  const found = contents(folder, 'found');
  const [name, text] = found.find(([, text]) => text.includes('SIGSEGV'));
  t.match(codeOf(text), { length: 1, 0: /len\(/ });
  t.equal(folder.run(['found']).status, 0, 'they pass on the reference');
  t.same(Object.values(verdicts(folder.json(['found', '--impl', 'sh']).document)), ['crash', 'crash']);

  const replay = /^# Replay: dana-test (.*)/m.exec(text)[1].split(' ');
  t.equal(folder.run([...replay, '--out-dir', 'again']).status, 1);
  t.equal(folder.read(`again/${name}`), text);
});

t.test('Ctrl-C reports what ran, and leaves only whole files', async (t) => {
  const folder = project(t);
  const { child, ended } = folder.start('fuzz --time 600 --jobs 1 --oracle erasure --emit out'.split(' '));
  await until(() => existsSync(folder.path('out')) && readdirSync(folder.path('out')).length > 1);
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  t.equal(status, 130);
  const count = Number(/^([\d,]+) programs of/m.exec(stdout)[1].replace(',', ''));
  t.equal(readdirSync(folder.path('out')).length, count);
  t.match(folder.json(['out']).document.summary, { total: count, pass: count });
});

t.test('Ctrl-C leaves no process of an implementation', async (t) => {
  const folder = project(t, shellImplementation('sleep 120 & echo $! >> pids; wait'));
  const { child, ended } = folder.start('fuzz --oracle impl --impl sh --jobs 2'.split(' '));
  await until(() => pidsIn(folder, 'pids').length === 2);
  child.kill('SIGINT');
  t.match(await ended, { status: 130, stdout: /^0 programs/m });
  await assertAllEnded(t, pidsIn(folder, 'pids'), 2);
});

t.test('only fuzzing loads fast-check', async (t) => {
  const spy = `process.on('exit', () => {
    if (Object.keys(require.cache).some((path) => path.includes('fast-check'))) console.error('LOADED');
  });`;
  const folder = project(t, { 'spy.cjs': spy, 'a.na': '1 / 0\n', ...shellImplementation('exit 0') });
  const env = { NODE_OPTIONS: '--require ./spy.cjs' };
  const loads = (line) => folder.run(line.split(' '), { env }).stderr.includes('LOADED');
  t.same(['a.na --jobs 1', 'reduce a.na', '--help'].filter(loads), []);
  t.ok(loads('fuzz --impl sh --oracle impl --runs 1 --bail --features core'));
});
