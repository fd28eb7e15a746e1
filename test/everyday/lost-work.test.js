// No command may cost its user what they wrote.
import { chmodSync, readdirSync, symlinkSync, utimesSync } from 'node:fs';
import t from 'tap';
import { parse } from 'yaml';
import { lines, project, verdicts } from '../support/project.js';

const FAILS = lines('print(1)  # expect-output: 2');

t.test(
  '--bless records no likely slip, and no error that cuts a test short, unless it is asked',
  async (t) => {
    const refused = {
      'name.na': [/a name may be mistyped/, 'print(totl)  # expect-output: 3'],
      'method.na': [/a name may be mistyped/, '"a".uper()'],
      'call.na': [/a call may be mistyped/, 'def f(x): pass', 'f()'],
      'name.ndc': [/a name may be mistyped/, 'print(totl);'],
      'replies.na': [/replies run out/, '# mock-reason: a', 'reason(1)', 'reason(2)'],
      'output.na': [
        /cuts off the expected output/,
        'print(1)  # expect-output: 1',
        'print(1 / 0)  # expect-output: 2',
      ],
      'log.na': [/cuts off the expected output/, 'log(1 / 0)  # expect-log: 2'],
      'assert.na': [/cuts off an assert/, 'x = [][0]', 'assert x == 1'],
      'in-assert.na': [/cuts off an assert/, 'assert [][0] == 1'],
      'later-call.na': [/cuts off an assert/, 'def check():', '    assert true', '1 / 0', 'check()'],
    };
    const texts = Object.entries(refused).map(([name, [, ...text]]) => [name, lines(...text)]);
    const p = project(t, Object.fromEntries(texts));
    const { stderr } = p.run(['--bless']);
    for (const [name, text] of texts) {
      t.equal(p.read(name), text, name);
      t.match(
        stderr.split('\n').find((line) => line.startsWith(`not blessed: ${name}`)),
        refused[name][0],
      );
      p.write(name, `${text}${name.endsWith('.na') ? '#' : '//'} expect-error: ?\n`);
    }
    t.same(new Set(Object.values(verdicts(p.json().document))), new Set(['fail']), 'a ? is never met');
    t.equal(p.run(['--bless']).status, 0);
    t.match(p.read('name.na'), "# expect-error: NameError: name 'totl' is not defined");
  },
);

t.test('an error that costs nothing is blessed, and a ? needs one', async (t) => {
  const harmless = lines('assert true', 'print(1)  # expect-output: 1', '[][0]');
  const p = project(t, { 'a.na': harmless, 'b.na': lines('x = 1  # expect-error: ?') });
  t.match(p.run(['--bless']).stderr, "not blessed: b.na: there is no error for the 'expect-error: ?'");
  t.match(p.read('a.na'), `${harmless}# expect-error: IndexError`);
});

t.test('--bless leaves a read-only file alone, whoever runs it', async (t) => {
  const p = project(t, { 'a.na': FAILS });
  chmodSync(p.path('a.na'), 0o444);
  t.match(p.run(['--bless']), { status: 1, stderr: /not blessed: a.na: cannot be written/ });
  t.equal(p.read('a.na'), FAILS);
});

t.test('shards that update one baseline at once keep every entry', async (t) => {
  const names = Array.from({ length: 400 }, (_, i) => `${i}.na`);
  const p = project(t, { ...Object.fromEntries(names.map((name) => [name, FAILS])), '.known.yaml.lock': '' });
  // They all wait for the lock of a killed process, and so reach the file together.
  const since = new Date(Date.now() - 8000);
  utimesSync(p.path('.known.yaml.lock'), since, since);
  const shards = [1, 2, 3, 4].map((n) =>
    p.start(['--shard', `${n}/4`, '--baseline', 'known.yaml', '--update-baseline']),
  );
  for (const { ended } of shards) t.equal((await ended).status, 0);
  t.same(Object.keys(parse(p.read('known.yaml'))['known-failures'].reference), names.toSorted());
  t.same(
    readdirSync(p.dir).filter((name) => name.startsWith('.')),
    [],
  );
});

t.test('a finding that was edited is kept', async (t) => {
  const p = project(t, { 'dana-test.yaml': 'implementations: { mute: { command: ["true"] } }' });
  const fuzz = () =>
    p.run('fuzz --impl mute --oracle impl --features core --seed 1 --runs 1 -j 1'.split(' '));
  t.equal(fuzz().status, 1);
  const [finding] = readdirSync(p.path('fuzz-findings'));
  p.write(`fuzz-findings/${finding}`, 'my notes');
  t.match(fuzz().stdout, `already saved as fuzz-findings/${finding}`);
  t.equal(p.read(`fuzz-findings/${finding}`), 'my notes');
});

t.test('a report replaces no config, baseline, program or result that is read', async (t) => {
  const files = {
    'a.na': FAILS,
    'dana-test.yaml': 'baseline: known.yaml',
    'known.yaml': '# Nothing yet.',
    'other.yaml': 'timeout: 5',
    'unused.json': '{"known-failures": {}}',
  };
  const p = project(t, files);
  symlinkSync('known.yaml', p.path('link'));
  p.run(['--reporter', 'json=run.json']);
  files['run.json'] = p.read('run.json');
  for (const args of [
    '--reporter json=known.yaml',
    '--reporter json=link',
    '--reporter tap=./dana-test.yaml',
    '--reporter json=unused.json',
    '--config other.yaml --reporter junit=other.yaml',
    '--baseline new.yaml --update-baseline --reporter json=new.yaml',
    'check --reporter json=known.yaml',
    'report run.json --reporter json=dana-test.yaml',
    'report run.json --reporter junit=run.json',
  ]) {
    t.match(p.run(args.split(' ')), { status: 2, stderr: /would write over/ }, args);
  }
  for (const [name, text] of Object.entries(files)) t.equal(p.read(name), text, name);
});

t.test('a baseline that plain runs would not use is pointed out', async (t) => {
  const p = project(t, { 'a.na': FAILS });
  const hint = "with the line 'baseline: baseline.yaml' in dana-test.yaml";
  t.match(p.run(['--baseline', 'baseline.yaml', '--update-baseline']), { status: 0, stderr: hint });
  t.match(p.run(), { status: 1, stderr: hint });
  p.write('dana-test.yaml', 'baseline: baseline.yaml');
  t.has(p.run(), { status: 0, stderr: '' });
});
