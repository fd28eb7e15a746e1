// For each way to reach exit code 0: was anything observed?
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import t from 'tap';
import { CLI, lines, project, ROOT, verdicts } from '../support/project.js';

const PASSES = lines('print(1)  # expect-output: 1');
const FAILS = lines('print(1)  # expect-output: 2');
const REAL = [process.execPath, CLI, 'run', '{file}'];
const withMine = (mine) => ({ 'dana-test.yaml': JSON.stringify({ implementations: { mine } }) });

t.test('an implementation must print a line and fail a false assert', async (t) => {
  const broken = [
    [{ command: ['true', '{file}'] }, 'assert 1 == 2', /does not print a line: .* printed nothing/],
    [{ command: ['cat', '{file}'] }, 'assert 1 == 2', /does not print a line/],
    [{ command: ['echo', 'ok'] }, 'assert 1 == 2', /does not fail a false assert/],
    [
      { command: ['node', 'misnamed.js'], errors: 'presence' },
      '1 / 0  # expect-error: zero',
      /Cannot find module/,
    ],
    [{ command: REAL, check: ['true'] }, 'x = 1  # expect-well-typed:', /a checker that accepts count: int/],
    [{ command: REAL, check: ['false'], errors: 'kind' }, 'x = 1  # expect-type-error: x', /does not accept/],
  ];
  for (const [mine, program, problem] of broken) {
    const { status, document } = project(t, { ...withMine(mine), 'a.na': program }).json(['--impl', 'mine']);
    t.match(
      { status, ...document },
      { status: 1, summary: { pass: 1 }, problems: [problem] },
      String(problem),
    );
  }
  for (const mine of [{ command: REAL }, { command: ['true'], probe: false }]) {
    t.equal(project(t, { ...withMine(mine), 'a.na': 'x = 1' }).run(['--impl', 'mine']).status, 0);
  }
});

t.test('nothing is blessed, added, baselined or scored from one that does not', async (t) => {
  const known = lines('known-failures:', '  mine:', '    b.na: why');
  const p = project(t, {
    ...withMine({ command: ['true'] }),
    'a.na': PASSES,
    'b.na': 'assert false',
    'old.yaml': known,
  });
  const run = (...args) => p.run([...args, '--impl', 'mine']);
  t.match(run('--bless'), { status: 1, stderr: /not blessed: a.na: .* cannot be trusted/ });
  t.match(run('add', 'b.na'), { status: 1, stderr: /not added: .* cannot be trusted/ });
  for (const file of ['new.yaml', 'old.yaml']) {
    t.match(run('--baseline', file, '--update-baseline'), { status: 1, stderr: /not updated for mine/ });
  }
  t.same([p.read('a.na'), p.read('old.yaml')], [PASSES, known]);
  t.same(readdirSync(p.dir), ['a.na', 'b.na', 'dana-test.yaml', 'old.yaml']);
  run('conformance', '--filter', 'sandbox.blocked.input');
  t.notMatch(p.read('reports/latest/badge.svg'), '%');
});

t.test('a run in which nothing could be run is not made', async (t) => {
  const p = project(t, {
    ...withMine({ command: REAL }),
    'a.ndc': 'print(1);',
    'b.na': lines('# mock-reason: x', 'reason("y")'),
    'c.na': lines('# test-skip: later', 'x = 1'),
  });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: p.path('summary.md') };
  t.match(p.run(['--impl', 'mine'], { env }), {
    status: 2,
    stderr: 'error: no test was run on mine: mine does not run Andy C++; mine takes no mock replies',
  });
  t.match(p.read('summary.md'), 'The run failed');
  t.equal(p.run(['--impl', 'reference', '--impl', 'mine']).status, 2, 'nor was anything compared');
  t.equal(p.run(['c.na', '--impl', 'mine']).status, 0, "the user's own skip");
  for (const n of [1, 2]) {
    t.equal(
      p.run(['--impl', 'mine', '--shard', `${n}/2`, '--reporter', `json=${n}.json`]).status,
      0,
      'a shard',
    );
  }
  t.match(p.run(['report', '1.json', '2.json']), { status: 2, stderr: /no test was run on mine/ });
});

t.test('a file with no code is no test', async (t) => {
  const p = project(t, {
    'a.na': '',
    'b.na': lines('# print(1)', '', '# a note'),
    'c.ndc': '// later',
  });
  t.match(p.run(), { status: 2, stderr: /has no code/ });
  p.write('d.na', '# expect-output:');
  const { status, document } = p.json();
  t.same([status, Object.values(verdicts(document))], [0, ['skip', 'skip', 'skip', 'pass']]);
});

t.test('a pattern that finds nothing says so, and ! excludes', async (t) => {
  const p = project(t, { 'tests/a.na': PASSES, 'more/b.na': FAILS, 'empty/notes.txt': '' });
  const including = (...include) => {
    p.write('dana-test.yaml', JSON.stringify({ include }));
    return p.run();
  };
  t.match(including('tests', 'mroe/*.na'), { status: 2, stderr: /no such file or folder: 'mroe\/'/ });
  t.match(including('tests', 'more\\*.na'), { status: 0, stderr: /^warning: .*no test; write '\/'/ });
  t.match(including('tests', 'more/*.ndc'), { status: 0, stderr: /^warning: 'more\/\*.ndc'/ });
  t.match(including('tests', 'empty'), { status: 0, stderr: /^warning: 'empty'/ });
  for (const include of [['.', '!more/**'], ['!more'], ['!**/b.na', '**/*.na', 'tests']]) {
    t.match(
      including(...include),
      { status: 0, stdout: /^1 passed \(1 test/m, stderr: /^$/ },
      include.join(),
    );
  }
  p.write('dana-test.yaml', "exclude: [more, '!more/b.na']");
  t.match(p.run().stderr, 'brings no test back');
  p.write('dana-test.yaml', '');
  t.equal(p.run(['.', '!more', '--list']).stdout, 'tests/a.na\n');
  t.match(p.run(['--filter', 'tests', '--filter', 'mroe']).stderr, "the filter 'mroe' matches no test");
});

t.test("a directive in a helper module is pointed out, but not a test's own", async (t) => {
  const files = {
    '_lib/helper.na': lines('x = 1', 'print(x)  # expect-output: 2'),
    'a.na': 'import _lib.helper',
    'b.na': PASSES,
    'c.na': 'import b',
  };
  const warning = "_lib/helper.na:2: 'expect-output:' has no effect in an imported module; move it to a test";
  const many = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`many/${i}.na`, PASSES]));
  for (const others of [{}, many]) {
    const { status, stderr, document } = project(t, { ...files, ...others }).json();
    t.same(
      [status, stderr, document.warnings],
      [0, `warning: ${warning} [directive-in-module]\n`, [warning]],
    );
  }
});

t.test("another runner's spelling is a slip, and a sentence is not", async (t) => {
  const comments = {
    'expect runtime error: boom': "did you mean '# expect-error:'",
    'Expect compile error: x': "did you mean '# expect-error:'",
    'expect KeyError: x': "did you mean '# expect-error:'",
    'expect stdout: 1': "did you mean '# expect-output:'",
    'Expect an error: the list is empty': undefined,
    'Expected output: 1': undefined,
  };
  const files = Object.keys(comments).map((comment, i) => [`${i}.na`, `x = 1  # ${comment}`]);
  const { results } = project(t, Object.fromEntries(files)).json().document;
  t.match(
    results,
    Object.values(comments).map((reason) =>
      reason ? { verdict: 'invalid', reason: new RegExp(reason) } : { verdict: 'pass' },
    ),
  );
});

t.test('a checkout of dana-test inside a project is passed over', async (t) => {
  const p = project(t, { 'tests/a.na': PASSES, 'tools/dana-test/conformance/own.na': PASSES });
  for (const part of ['dist', 'package.json'])
    cpSync(ROOT + part, p.path(`tools/dana-test/${part}`), { recursive: true });
  symlinkSync(`${ROOT}node_modules`, p.path('tools/dana-test/node_modules'));
  const list = (...paths) =>
    spawnSync(process.execPath, ['tools/dana-test/dist/cli.js', '--list', ...paths], {
      cwd: p.dir,
      encoding: 'utf8',
    }).stdout;
  t.same([list(), list('**/*.na')], ['tests/a.na\n', 'tests/a.na\n']);
  t.equal(list('tools/dana-test'), 'tools/dana-test/conformance/own.na\n', 'unless it is named');
});

t.test('no earlier report survives a run that could not be made', async (t) => {
  const p = project(t, { 'a.na': PASSES, 'mine.json': '{"format": 1}' });
  const reporters = ['json=run.json', 'junit=run.xml', 'tap=run.tap'].flatMap((spec) => ['--reporter', spec]);
  for (const slip of [['absent.na'], ['--jobs', 'many'], ['--impl', 'absent'], ['--config', 'absent.yaml']]) {
    t.equal(p.run(reporters).status, 0);
    t.equal(p.run([...slip, ...reporters]).status, 2);
    t.same(readdirSync(p.dir), ['a.na', 'mine.json'], slip.join(' '));
  }
  p.run(['absent.na', '--reporter', 'json=mine.json']);
  t.ok(existsSync(p.path('mine.json')), 'a file that is no report stays');

  mkdirSync(p.path('site'));
  p.write('site/notes.md', '');
  for (const slip of [
    ['conformance', '--impl', 'absent'],
    ['report', 'absent.json'],
  ]) {
    p.run(['conformance', '--filter', 'sandbox.blocked.input', '--out-dir', 'site']);
    t.ok(existsSync(p.path('site/badge.svg')));
    t.equal(p.run([...slip, '--out-dir=site']).status, 2);
    t.same(readdirSync(p.path('site')), ['notes.md'], slip.join(' '));
  }
  p.run(reporters);
  p.run(['report', 'run.json', 'absent.json', '--reporter', 'json=run.json']);
  t.ok(existsSync(p.path('run.json')), 'and so does one that the command was to read');
});

t.test('a test that is baselined for a wrong answer may not start to crash or hang', async (t) => {
  const mine = { command: ['sh', '{file}'], probe: false };
  const p = project(t, { ...withMine(mine), 'a.na': lines('echo 1  # expect-output: 2') });
  const run = (...args) => p.json(['--impl', 'mine', '--baseline', 'known.yaml', '--timeout', '1', ...args]);
  run('--update-baseline');
  p.write(
    'known.yaml',
    p.read('known.yaml').replace('a.na: { verdict: fail }', 'a.na: { reason: why, verdict: "fail" } # so'),
  );
  t.has(run(), { status: 0, document: { results: [{ verdict: 'xfail', reason: 'why' }] } });

  for (const [verdict, script] of Object.entries({ crash: 'kill -9 $$', timeout: 'sleep 60' })) {
    p.write('a.na', script);
    t.has(run(), { status: 1, document: { results: [{ verdict, failures: [{}, { type: 'unexcused' }] }] } });
    t.match(run('--update-baseline'), { status: 0, stderr: 'changed the verdict of a.na for mine' });
    t.match(p.read('known.yaml'), `    a.na: { reason: why, verdict: ${verdict} } # so\n`);
  }
  p.write('a.na', 'exit 1');
  t.equal(run().status, 0, 'a wrong answer is no worse than a hang');
  p.write('known.yaml', 'known-failures: { mine: { a.na: { verdict: fial } } }');
  t.match(p.run(['--baseline', 'known.yaml']), { status: 2, stderr: /did you mean 'fail'/ });
});
