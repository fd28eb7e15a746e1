// What a failed assert shows, and that showing it changes nothing else.
import t from 'tap';
import { LANGUAGES } from '../../build/harness/config/languages.js';
import { findError } from '../../build/harness/implementations/external/errors.js';
import { readJson, readRun, runReply } from '../../build/harness/implementations/external/protocol.js';
import { renderError } from '../../build/harness/report/fault.js';
import { lines, project, verdicts } from '../support/project.js';
import { faultOf, outcome } from './support.js';

const seen = (...code) => faultOf(lines(...code)).assertion;
const values = (...code) => seen(...code).values.map(({ expression, value }) => `${expression}: ${value}`);
const diff = (...code) =>
  seen(...code).diff?.map(({ expression, value }) => [expression, ...value.split('\n').slice(0, -1)]);

t.test('the parts that were reached are shown, without literals', async (t) => {
  t.strictSame(values('x = 5', 'assert 1 < x < 3 < x + 1'), ['x: 5']);
  t.strictSame(values('x = "a"', 'assert not x in ["a", -1]'), ['x in ["a", -1]: True', "x: 'a'"]);
  t.strictSame(values('a = 1; b = []', 'assert a and b and missing'), ['a: 1', 'b: []']);
  t.strictSame(values('a = 0', 'assert a or a > 0'), ['a: 0', 'a > 0: False']);
  t.strictSame(values('xs = [2]; n = 1', 'assert max(*xs, 0, key=abs) == n'), [
    'max(*xs, 0, key=abs): 2',
    'xs: [2]',
    'n: 1',
  ]);
  t.strictSame(values('def f():', '    pass', 'assert f == 1'), ['f: <function f>']);
  t.strictSame(values('x = 1', 'assert isinstance(x, str)'), ['isinstance(x, str): False', 'x: 1']);
  t.strictSame(values('assert all([x for x in [1, 0]])').at(-1), '[x for x in [1, 0]]: [1, 0]');
  t.strictSame(values('assert 1 + 1 == 3'), ['1 + 1: 2']);
  t.notOk('assertion' in faultOf('assert False'));
  t.notOk('assertion' in faultOf('raise AssertionError("by hand")'));
});

t.test('a value is shown as it was', async (t) => {
  t.strictSame(values('xs = [1, 2]', 'assert xs.pop() == len(xs)'), [
    'xs.pop(): 2',
    'xs: [1, 2]',
    'len(xs): 1',
    'xs: [1]',
  ]);
  const spoil = ['def spoil(d):', '    d["k"].clear()'];
  t.equal(values(...spoil, 'd = {"k": [1]}', 'assert spoil(d)')[1], "d: {'k': [1]}");
  t.equal(values(...spoil, 'd = {"k": [1] * 99}', 'assert spoil(d)')[1], "d: {'k': []} (after the assert)");
  t.strictSame(values('xs = [1]', 'try:', '    assert xs == [], xs.pop()', 'finally:', '    xs.append(9)'), [
    'xs: [1]',
  ]);
  const recursive = ['def f(n):', '    assert n < 1 or f(n - 1) == 0', '    return n', 'f(2)'];
  t.strictSame(values(...recursive), [
    'n < 1: False',
    'n: 2',
    'f(n - 1) == 0: False',
    'f(n - 1): 1',
    'n - 1: 1',
  ]);
  const caught = ['for i in range(40):', '    try:', '        assert i < 0', '    except AssertionError:'];
  t.strictSame(values(...caught, '        if i == 39:', '            raise'), ['i: 39']);
});

t.test('the program sees no difference', async (t) => {
  const noisy = ['def f(x):', '    print(x)', '    return x'];
  t.equal(
    outcome(lines(...noisy, 'assert f(1) < f(2) < f(0) < f(9), f("why")')),
    '1\n2\n0\nwhy\nAssertionError: why',
  );
  t.equal(
    outcome(lines('x = 1', 'try:', '    assert x == 2', 'except Exception as e:', '    print(repr(e))')),
    'AssertionError()',
  );
  const tight = { limits: { steps: 20, size: 100 } };
  t.equal(outcome(lines('xs = ["x" * 90] * 90', 'assert xs == []'), tight), 'AssertionError: ');
});

t.test('huge, deep and cyclic values are cut', async (t) => {
  const shown = values(
    'a = [1]; a.append(a); deep = []; n = 10 ** 5000; s = "😀" * 10 ** 6',
    'for i in range(5000):',
    '    deep = [deep, deep]',
    'assert not [a, deep, n, s, {i: i for i in range(9999)}] or deep == [deep]',
  );
  t.ok(shown.includes('a: [1, [...]]') && shown.includes('n: <int of over 400 digits>'));
  t.ok(shown.includes(`s: '${'😀'.repeat(120)}'… 999880 more`));
  t.ok(shown.every((text) => text.length < 500));
  t.equal(
    values('x = 0', `assert ${Array.from({ length: 99 }, (_, i) => `x * ${i}`).join(' or ')}`).length,
    12,
  );
});

t.test('long values get a diff', async (t) => {
  t.equal(diff('xs = [1]', 'assert xs == [2]'), undefined);
  t.equal(diff('xs = [1] * 50', 'assert xs == tuple(xs) or xs != xs'), undefined);
  const long = 'x'.repeat(40);
  t.strictSame(diff(`a = "${long}\\nb"; b = a + "\\n"`, 'assert a and a == a == b'), [
    ['a', long, 'b'],
    ['b', long, 'b', ''],
  ]);
  t.strictSame(diff(`a = {"l": 1, 1: "${long}", 2: 2}; b = {2: 3, 1: a[1]}`, 'assert a == b'), [
    ['a', `1: '${long}'`, '2: 2', "'l': 1"],
    ['b', `1: '${long}'`, '2: 3'],
  ]);
  const struct = ['struct P:', '    rows: list', 'a = P(list(range(9999))); b = P(list(range(9999)))'];
  t.strictSame(diff(...struct, 'b.rows.pop(7000)', 'assert a == b'), [
    ['a.rows[6997:]', '6997', '6998', '6999', '7000', '7001', '7002', '7003'],
    ['b.rows[6997:]', '6997', '6998', '6999', '7001', '7002', '7003'],
  ]);
  const margin = '.'.repeat(120);
  t.strictSame(diff('s = "." * 9120', 'assert s + "a" + s == s + s')[0], [
    '(s + "a" + s)[9000:]',
    `${margin}a${margin}`,
  ]);
});

t.test('a server may tell what its assert saw', async (t) => {
  const read = (assertion) =>
    readJson(
      JSON.stringify({ id: 1, output: '', error: { phase: 'run', message: 'm', assertion } }),
      runReply,
    );
  const program = { file: 'a.na', language: LANGUAGES.dana, text: '' };
  const shown = (assertion) => renderError(readRun(read(assertion).value, program).ending.errors[0], false);
  t.equal(shown({ values: [{ expression: 'x', value: '\x1b[2J\n' }] }), 'm\n  where x → <ESC>[2J<LF>\n');
  t.equal(shown(null), 'm\n');
  t.match(read({ diff: [{ expression: 'x', value: '1' }] }).problem, 'error.assertion.diff.1');
});

t.test('every report shows the values, and no expectation is met by them', async (t) => {
  const p = project(t, {
    'a.na': lines('got = "seen" * 9', 'assert "KeyError: " + got == got  # expect-error: KeyError'),
    'b.na': lines('got = "seen"', 'assert got == ""  # expect-error: seen'),
  });
  t.strictSame(verdicts(p.json(['--reporter', 'json=run.json']).document), {
    'a.na': 'fail',
    'b.na': 'fail',
  });
  const names = ['pretty', 'tap', 'junit', 'github'];
  p.run(['report', 'run.json', ...names.flatMap((name) => ['--reporter', `${name}=${name}.txt`])]);
  for (const name of names) t.match(p.read(`${name}.txt`), /where got → (.|&apos;|&#39;)seen/, name);
  t.match(p.read('pretty.txt'), '+ right, got');
  t.match(p.read('reports/latest/index.html'), '→');

  const { stderr } = p.run(['run', 'a.na']);
  t.match(stderr, 'where "KeyError: " + got → ');
  t.equal(
    findError(stderr, { file: 'a.na', language: LANGUAGES.dana, text: '' }, {}).errors[0].kind,
    'AssertionError',
  );
});
