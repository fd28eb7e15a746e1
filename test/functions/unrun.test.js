// A pass means that the test ran: on the reference, on a command, and on Aitomatic's Dana.
import t from 'tap';
import { CLI, lines, project } from '../support/project.js';
import { summaryOf, trialOf } from './support.js';
import { filesOf, outcomesOf, RUN, UNRUN, wantedOf } from './unrun.js';

const ALL = { ...UNRUN, ...RUN };

t.test('on the reference', async (t) => {
  t.strictSame(outcomesOf(project(t, filesOf(ALL)).json().document), wantedOf(ALL));
});

t.test('on a command, with Windows line breaks', async (t) => {
  const names = ['in-a-table', 'replaced-by-an-import', 'its-false-is-dropped', 'a-helper-of-a-test'];
  const some = Object.fromEntries(names.map((name) => [name, ALL[name]]));
  const files = Object.entries(filesOf(some)).map(([name, text]) => [name, text.replaceAll('\n', '\r\n')]);
  const p = project(t, Object.fromEntries(files));
  p.write(
    'dana-test.yaml',
    JSON.stringify({ implementations: { cli: { command: [process.execPath, CLI, 'run', '{file}'] } } }),
  );
  t.strictSame(outcomesOf(p.json(['--impl', 'cli']).document), wantedOf(some));
});

t.test("on Aitomatic's Dana", { skip: !process.env.DANA_PYTHON && 'DANA_PYTHON is not set' }, async (t) => {
  const there = {
    ...ALL,
    // It calls the module's function whatever the name is bound to, so the call is not seen, and is made again.
    'imported-and-called': ALL['imported-and-called'].with(0, 'pass: test_a pass'),
    // It cannot call a function that is defined inside another.
    'a-helper-inside-a-test': ALL['a-helper-inside-a-test'].with(0, 'fail: test_b fail'),
    'with-no-body': ['pass: test_a pass', 'def test_a():', '    # later'],
    'beyond-our-parser': [
      'fail: test_a fail',
      'def test_a():',
      '    assert 1 == 2, "test_a"',
      'def column(a):',
      '    return a[:, 0]',
    ],
  };
  const { document } = project(t, filesOf(there)).json(['--impl', 'dana', '--timeout', '60', '-j', '1']);
  t.strictSame(outcomesOf(document), wantedOf(there));
});

t.test('a failure that a decorator or an importing file passes over', async (t) => {
  const guarded = (call) => ['try:', `    ${call}`, 'except:', '    x = 1'];
  const p = project(t, {
    '_m.na': lines('def test_m():', '    assert 1 == 2'),
    'caught.na': lines('from _m import test_m', ...guarded('test_m()')),
    'hidden.na': lines('from _m import test_m', 'def test_m():', '    pass'),
    'safe.na': lines(
      'def safe(f):',
      '    def inner():',
      ...guarded('f()').map((line) => `        ${line}`),
      '    return inner',
      '@safe',
      'def test_a():',
      '    assert 1 == 2',
    ),
  });
  t.same(outcomesOf(p.json().document), {
    'caught.na': 'pass lost-failure',
    'hidden.na': 'pass: test_m pass never-called',
    'safe.na': 'pass: test_a pass lost-failure',
  });
});

t.test('the marks leave no trace in a failure', async (t) => {
  const { result } = await trialOf([
    'def test_port(n):',
    '    assert n > 0',
    'def test_other():',
    '    pass',
    'def test_a(): test_port(0)',
    'def test_p(n: int) = test_port | str  # test-property: 9',
  ]);
  const [, inline, pipeline] = result.cases.map(({ failures }) => failures?.[0].error);
  const call = { line: 5, column: 15, sourceLine: 'def test_a(): test_port(0)' };
  t.has(inline, { line: 2, sourceLine: '    assert n > 0', calls: [call] });
  t.equal(inline.calls.length, 1);
  t.has(pipeline, { line: 2, calls: [{ line: 6 }] });
});

t.test('neither a long result nor a much-used helper passes the output limit', async (t) => {
  const p = project(t, {
    'dana-test.yaml': 'limits: { output: 500 }',
    'a.na': lines(
      'def test_odd(n):',
      '    return n % 2',
      'def test_a():',
      '    return str([test_odd(n) for n in range(900)])',
    ),
  });
  t.equal(summaryOf(p.json().document.results[0]), 'pass: test_a pass');
});

t.test('a skipped function is not run to see whether its file calls it', async (t) => {
  const { result } = await trialOf(
    ['def test_a():', '    # test-skip: hangs', '    while True:', '        pass', 'test_a()'],
    { timeout: 3600 },
  );
  t.equal(summaryOf(result), 'skip');
});

t.test('a file that enters a failing function only now and then does not pass', async (t) => {
  const p = project(t, {
    'dana-test.yaml': 'implementations: { fickle: { command: [sh, fickle.sh, "{file}"], probe: false } }',
    'fickle.sh':
      'case "$1" in *.dana-test-*) echo "<<dana-test:enter 0>>"; echo AssertionError: >&2; exit 1; esac',
    'a.na': lines('def test_a():', '    assert False', 'if toss():', '    test_a()'),
  });
  t.match(p.json(['--impl', 'fickle']).document.results[0], {
    verdict: 'invalid',
    reason: 'do the same each time',
  });
});

t.test('a function that is asked for by name runs, or the run fails', async (t) => {
  const p = project(t, {
    'ill.na': lines('def test_a():', '    assert 1 == 2', 'y: int = "a"  # expect-type-error: mismatch'),
    'own.na': lines('def test_a():', '    assert 1 == 2', 'test_a()'),
    'typed.na': lines(
      'def test_a():',
      '    y: int = "a"  # expect-type-error: mismatch',
      'def test_b():',
      '    y: int = "a"  # expect-type-error: mismatch',
      '    assert 1 == 2',
    ),
  });
  const statuses = ['ill.na::test_a', 'own.na::test_a', 'typed.na::test_a', 'typed.na::test_b'].map(
    (id) => p.run([id]).status,
  );
  t.same(statuses, [1, 1, 2, 1]);
});
