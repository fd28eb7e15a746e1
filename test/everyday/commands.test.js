import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import t from 'tap';
import { lines, project } from '../support/project.js';

const MISMATCH = 'mismatched types: found str but expected int';

t.test('add records what a program does, and the tests pass', async (t) => {
  const program = lines('print("a ")', 'print(1)  # expect-output: stale', '1 / 0');
  const p = project(t, {
    'dana-test.yaml': lines('regressions: checks/old'),
    'bug.na': program,
    'typed.na': lines('x: int = "a"'),
    'hinted.na': lines('x = 1.5  # expect-type: ?'),
  });
  const { status, stdout } = p.run(['add', 'bug.na']);
  t.equal(status, 0);
  t.match(stdout, /^added checks\/old\/bug\.na\n[^]*\+ .*# expect-error: ZeroDivisionError/);
  t.match(stdout, 'not with the expectations that it came with');
  t.equal(p.read('bug.na'), program);
  t.equal(
    p.read('checks/old/bug.na'),
    lines(
      'print("a ")  # expect-output-json: "a "',
      'print(1)  # expect-output: 1',
      '1 / 0',
      '# expect-error: ZeroDivisionError: division by zero',
    ),
  );

  p.run(['add', '-', '--name', 'sub/sum.ndc'], { input: 'print(1 + 1);\n' });
  t.equal(p.read('checks/old/sub/sum.ndc'), lines('print(1 + 1);', '// expect-output: 2'));
  p.run(['add', '-', '--name', 'open', '--dir', 'checks'], { input: 'x = """a\n' });
  t.match(p.read('checks/open.na'), /^# expect-error: SyntaxError: .*\nx = """a\n$/);
  p.run(['add', 'typed.na', '--check']);
  t.equal(p.read('checks/old/typed.na'), lines(`x: int = "a"  # expect-type-error: ${MISMATCH}`));
  p.run(['add', 'hinted.na']);
  t.equal(p.read('checks/old/hinted.na'), lines('x = 1.5  # expect-type: float', '# expect-output:'));
  t.has(p.json(['checks']).document.summary, { total: 5, pass: 5 });
});

t.test('add takes the right answer for a bug that is not fixed', async (t) => {
  const p = project(t, { 'bug.na': lines('print(1)') });
  const stated = p.run([
    'add',
    'bug.na',
    '--expect-output',
    '2\n3',
    '--expect-output',
    '',
    '--expect-error',
    'Boom',
  ]);
  t.match(stated, { status: 0, stdout: /verdict for now is fail/ });
  t.equal(
    p.read('tests/regressions/bug.na'),
    lines('print(1)', '# expect-output: 2', '# expect-output: 3', '# expect-output:', '# expect-error: Boom'),
  );
  p.run(['add', 'bug.na', '--name', 'known', '--expect-output', '2', '--xfail', 'off by one']);
  t.equal(
    p.read('tests/regressions/known.na'),
    lines('# test-xfail: off by one', 'print(1)', '# expect-output: 2'),
  );
});

t.test('add never overwrites, and saves no test that would show nothing', async (t) => {
  const p = project(t, {
    'taken.na': lines('print(1)'),
    'tests/regressions/taken.na': 'mine',
    'slow.na': lines('while true: pass'),
    'unsupported.na': lines('use("x")'),
    'old/imports.na': lines('import helper'),
    'old/helper.na': '',
  });
  for (const [args, status, message] of [
    [['taken.na'], 2, /'tests\/regressions\/taken.na' already exists/],
    [['-'], 2, /needs a --name/],
    [['-', '--name', 'empty'], 2, /stdin is empty/],
    [['taken.na', '--name', '_hidden'], 2, /would not find/],
    [['taken.na', '--name', 'x', '--expect-error', ' '], 2, /one line of text/],
    [['slow.na', '--timeout', '0.02'], 1, /not added: timed out/],
    [['unsupported.na'], 1, /not added: unsupported/],
    [['old/imports.na'], 1, /not added: it imports helper.na/],
  ]) {
    t.match(p.run(['add', ...args], { input: '' }), { status, stderr: message }, args.join(' '));
  }
  t.same(readdirSync(p.path('tests/regressions')), ['taken.na']);
  t.equal(p.read('tests/regressions/taken.na'), 'mine');
});

t.test('check reports on every file, whatever is wrong with the others', async (t) => {
  const p = project(t, {
    'a-syntax.na': lines('x = = 1'),
    'b-legacy.na': Buffer.from('x = 1\ny = "\xe9"\n', 'latin1'),
    'c-types.na': Buffer.from('\uFEFFprint("not run")\r\nx: int = "a"\r\n', 'utf16le'),
    'd-types.ndc': lines('let x: Int = "a";'),
    'fine/lax.na': lines('x: int = None', 'y = [1]'),
  });
  symlinkSync('nowhere.na', p.path('e-link.na'));
  const { status, document } = p.json(['check']);
  t.equal(status, 1);
  t.same(
    document.diagnostics.map(({ file, line }) => `${file}:${line}`),
    ['a-syntax.na:1', 'b-legacy.na:2', 'c-types.na:2', 'd-types.ndc:1', 'e-link.na:1'],
  );
  t.has(document.diagnostics, [{ code: 'syntax-error' }, { code: 'unreadable' }, { message: MISMATCH }]);
  t.match(p.run(['check', 'fine', '--types']), { status: 0, stdout: /y: list\[int\] = \[1\]/ });
  t.match(p.run(['check', 'fine', '--strict', '--reporter', 'github']), {
    status: 1,
    stdout: /^::error file=fine\/lax\.na,line=1/,
  });
  const piped = p.json(['check', '-', '--language', 'ndc', '--types'], { input: 'let n = 1;' });
  t.has(piped, { status: 0, document: { hints: [{ file: 'stdin.ndc', line: 1, type: 'Int' }] } });
});

t.test('check shows warnings, which fail neither it nor a test', async (t) => {
  const p = project(t, { 'habit.na': lines('# expect-well-typed: strict', 'who = "" or "guest"') });
  t.match(p.run(['check']), { status: 0, stdout: /warning\[logic-as-value\][^]*habit\.na:2:7[^]*1 warning/ });
  t.match(p.run(['check', '--strict', '--reporter', 'github']), {
    status: 0,
    stdout: /^::warning file=habit\.na,line=2/,
  });
  const { status, document } = p.json(['check']);
  t.same([status, document.diagnostics], [0, []]);
  t.has(document.warnings, [{ file: 'habit.na', line: 2, code: 'logic-as-value' }]);
  const tested = p.run(['habit.na']);
  t.equal(tested.status, 0);
  t.notMatch(tested.stdout, /logic-as-value/);
});

t.test('check of nothing is no clean bill', async (t) => {
  t.match(project(t).run(['check']), { status: 2, stderr: /no \.na or \.ndc files/ });
});

t.test('init keeps what exists, and says what the workflow still needs', async (t) => {
  const p = project(t, {
    'dana-test.yml': 'mine',
    'tests/hello.na': 'mine too',
    'package.json': JSON.stringify({ devDependencies: { 'dana-test': 'file:../dana-test.tgz' } }),
  });
  t.match(p.run(['init']), {
    status: 0,
    stdout: /kept +dana-test.yml[^]*created .github[^]*outside this project/,
  });
  t.same([p.read('dana-test.yml'), p.read('tests/hello.na')], ['mine', 'mine too']);
  t.notOk(existsSync(p.path('dana-test.yaml')));
});
