// The adapter, on the real package. DANA_PYTHON names a Python that has it.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { lines, project, ROOT, verdicts } from '../support/project.js';
import { judge } from './fixtures.js';

const needsDana = { skip: !process.env.DANA_PYTHON && "needs Aitomatic's Dana: set DANA_PYTHON" };
const DANA = { preset: 'dana', probe: true };
const FAILING = ['def check():', '    assert 1 == 2'];
t.setTimeout(600_000);

t.test('an error that Dana drops fails the test, and meets no expectation', needsDana, async (t) => {
  const { results, document } = judge(t, DANA, {
    last: ['fail', ...FAILING, 'check()'],
    first: ['fail', ...FAILING, 'check()', 'print(1)'],
    assigned: ['fail', ...FAILING, 'x = check()', 'print(1)'],
    nested: ['fail', ...FAILING, 'def outer():', '    check()', '    return 1', 'print(outer())'],
    'in a list': ['fail', ...FAILING, '[check()]'],
    'no assert': ['fail', 'def f():', '    return [][0]', 'f()', 'print(1)'],
    'around the call': [
      'fail',
      ...FAILING,
      'try:',
      '    check()',
      '    x = 1',
      'except:',
      '    pass',
      'print(1)',
    ],
    finally: ['fail', 'try:', '    pass', 'except:', '    pass', 'finally:', '    [][0]'],
    handler: ['fail', 'try:', '    [][0]', 'except:', '    assert 1 == 2', '# expect-error: IndexError'],
    exit: ['fail', 'import sys.py', 'def f():', '    sys.exit(3)', 'f()', 'print(1)'],
    'dropped and expected': ['fail', ...FAILING, 'check()', 'print(1)', '# expect-error: AssertionError'],
    'ends in it': ['pass', ...FAILING, 'check()', '# expect-error: AssertionError'],
    read: ['pass', ...FAILING, 'print(check())', 'print(1)', '# expect-error: AssertionError'],
    caught: ['pass', ...FAILING, 'try:', '    print(check())', 'except:', '    print(1)  # expect-output: 1'],
    'other words': ['fail', 'assert 1 == 2', '# expect-error: must not be negative'],
    right: ['pass', 'def check():', '    assert 1 == 1', 'check()', 'print(1)'],
  });
  t.equal(document.problems, undefined, 'it passes the probe');
  t.match(results.first, { line: 2, failures: [{ type: 'unread', error: { kind: 'AssertionError' } }] });
  t.match(results.last, { line: 2, failures: [{ type: 'unexpected-error' }] });
});

t.test('the main program runs, and an assert tells its place', needsDana, async (t) => {
  const { results } = judge(t, DANA, {
    main: ['fail', 'def __main__():', '    assert 1 == 2'],
    'sync main': ['fail', 'sync def __main__():', '    assert 1 == 2'],
    guarded: ['fail', 'if __name__ == "__main__":', '    assert 1 == 2'],
    plain: ['fail', 'assert 1 == 1', '', 'assert 1 + 1 == 3'],
    message: ['fail', 'x = 1', 'assert x == 2, "x is off"'],
    _helper: [
      undefined,
      'sync def check():',
      '    assert 1 == 2',
      'if __name__ == "__main__":',
      '    print(0)',
    ],
    module: ['fail', 'from _helper import check', 'check()'],
    quiet: ['pass', 'import _helper', 'print(1)  # expect-output: 1'],
  });
  t.match(results.guarded, { line: 2 });
  t.has(results.plain, { line: 3, reason: 'unexpected error: AssertionError: ' });
  t.has(results.message, { line: 2, reason: 'unexpected error: AssertionError: x is off' });
  t.match(results.module.reason, 'AssertionError: (in _helper.na:2)');
});

t.test('every model draws on the mock replies, and chats leave no trace', needsDana, async (t) => {
  const outside = project(t, { 'home/.keep': '', 'tmp/.keep': '' });
  const chat = ['# mock-reason: hi', 'agent Cy', 'print(Cy.chat("hello"))  # expect-output: hi'];
  const turns = 'print(Cy.get_conversation_stats()["total_turns"] < 2)  # expect-output: True';
  const twice = ['# mock-reason: one', 'agent Cy', 'print(Cy.solve("a"))', 'print(Cy.solve("b"))'];
  const env = { HOME: outside.path('home'), TMPDIR: outside.path('tmp'), OPENAI_API_KEY: 'not a key' };
  const cases = {
    _asks: [undefined, 'first = reason("a")', 'def ask():', '    return reason("b")'],
    module: [
      'pass',
      ...['# mock-reason: one', '# mock-reason: two', 'from _asks import first, ask'],
      'print(first, ask())  # expect-output: one two',
    ],
    'no replies': ['pass', 'import _asks'],
    'run out in solve': ['fail', ...twice],
    'run out in try': ['fail', ...twice.slice(0, 3), 'try:', '    reason("b")', 'except:', '    pass'],
    'chat 1': ['pass', ...chat, turns],
    'chat 2': ['pass', ...chat, turns],
    'chat 3': ['pass', ...chat, turns],
    'chat and hang': ['timeout', '# test-timeout: 2', ...chat, 'import time.py', 'time.sleep(60)'],
    offline: ['pass', 'import os.py', 'print(os.getenv("OPENAI_API_KEY"))  # expect-output: None'],
  };
  const { results } = judge(t, DANA, cases, { env, args: ['--jobs', '1'] });
  t.match(results['run out in solve'].reason, 'the mock replies have run out');
  t.same(readdirSync(outside.path('home')), ['.keep']);
  t.notMatch(readdirSync(outside.path('tmp')).join(), 'dana-test');
});

t.test('programs are kept apart, and their endings told apart', needsDana, async (t) => {
  const cases = {
    'a defines': ['pass', 'struct P:', '    x: int', 'print(P(x=1).x)  # expect-output: 1'],
    'b does not see it': ['fail', 'print(P(x=1).x)'],
    'late output': [
      'pass',
      'import time.py',
      'def f():',
      '    time.sleep(0.2)',
      '    print(1)',
      'f()',
      'x = 1',
      '# expect-output: 1',
    ],
    'output before an error': ['pass', 'print(1)  # expect-output: 1', '[][0]  # expect-error: IndexError'],
    syntax: ['pass', 'x = = 1  # expect-error: SyntaxError'],
    typed: ['pass', 'x: int = "a"  # expect-type-error: str'],
    killed: ['crash', 'import os.py', 'os.kill(os.getpid(), 9)'],
    exits: ['crash', 'import os.py', 'os._exit(0)'],
    'z still runs': ['pass', 'print(2)  # expect-output: 2'],
  };
  const { document } = judge(t, DANA, cases, { args: ['--jobs', '1'] });
  t.equal(document.problems, undefined, 'its checker passes the probe');
});

t.test('modules are found in the root, in import-paths and in DANAPATH', needsDana, async (t) => {
  const p = project(t, {
    'dana-test.yaml': lines('include: [tests]', 'import-paths: [src]'),
    'tests/t.na': lines(
      'from shop.a import a',
      'from b import b',
      'from c import c',
      'print(a, b, c)  # expect-output: 1 2 3',
    ),
    'shop/a.na': lines('a = 1  # expect-output: never judged'),
    'src/b.na': lines('b = 2'),
    'far/c.na': lines('c = 3'),
  });
  const ran = p.run(['--impl', 'dana'], { cwd: 'tests', env: { DANAPATH: '../far' } });
  t.match(ran, { status: 0, stderr: "warning: ../shop/a.na:1: 'expect-output:' has no effect" });
});

/** Each is a file of the example project, a text in it, and what takes its place. */
t.test('test functions', needsDana, async (t) => {
  const SET_UP = ['def set_up():', '    print("ready")', 'x = set_up()'];
  const { results } = judge(t, DANA, {
    fails: ['fail', 'def test_a():', '    assert 1 == 2'],
    'its own output': ['pass', ...SET_UP, 'def test_a():', '    print("a")  # expect-output: a'],
    "the top level's": ['fail', ...SET_UP, 'def test_a():', '    pass  # expect-output: ready'],
    'with a main': [
      'pass',
      'def __main__():',
      '    print(1)',
      'def test_a():',
      '    print(2)  # expect-output: 2',
    ],
    property: ['fail', 'def test_p(n: int, s: str):', '    # test-property:', '    assert n < 5'],
    'a typed prompt': [
      'pass',
      '# mock-reason-for: answer => 1',
      '# mock-reason-for: six => 6',
      'n: int = reason("six")',
      'assert n == 6',
    ],
  });
  t.ok(results.fails.cases);
});

const FAULTS = [
  ['shop/prices.na', 'item.price * item.count', 'item.price'],
  ['shop/prices.na', 'item.price *', 'item.cost *'],
  ['shop/prices.na', '(100 - percent)', '(100 + percent)'],
  ['shop/prices.na', 'percent > 100', 'percent > 200'],
  ['shop/desk.na', '.strip().lower()', '.strip().upper()'],
  ['shop/desk.na', 'amount > clerk', 'amount < clerk'],
  [
    'shop/desk.na',
    '    return clerk.solve(',
    '    print(clerk.solve("twice") == "")\n    return clerk.solve(',
  ],
  ['shop/desk.na', '    topic: str', '    def audit():\n        return [][0]\n    audit()\n    topic: str'],
  ['tests/memory.na', '== "Ada"', '== "Bob"'],
  ['tests/refund.na', 'refund or a delivery =>', 'a refund or not =>'],
  ['tests/refund.na', 'prompt: Write a short', 'prompt: Please provide'],
];

t.test('the example project is green, and red for each fault that is planted in it', needsDana, async (t) => {
  const example = join(ROOT, 'examples/shop');
  const runOn = (p) => p.json(['--impl', 'dana', '--jobs', '1']);
  const p = project(t);
  cpSync(example, p.dir, { recursive: true });
  t.has(runOn(p), { status: 0, document: { summary: { total: 3, pass: 3 } } });
  for (const [file, right, wrong] of FAULTS) {
    const text = readFileSync(join(example, file), 'utf8');
    p.write(file, text.replace(right, wrong));
    const { status, document } = runOn(p);
    t.same([status, Object.values(verdicts(document)).sort()], [1, ['fail', 'pass', 'pass']], wrong || right);
    p.write(file, text);
  }
});
