// The adapter, on the real package. DANA_PYTHON names a Python that has it. Dana takes seconds to load, so
// each test here makes one run for many programs.
import { cpSync, readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { defaultConfig } from '../../build/harness/config/config.js';
import { LANGUAGES } from '../../build/harness/config/languages.js';
import { withImplementations } from '../../build/harness/implementations/open.js';
import { lines, project, ROOT } from '../support/project.js';
import { config, judge } from './fixtures.js';

const needsDana = { skip: !process.env.DANA_PYTHON && "needs Aitomatic's Dana: set DANA_PYTHON" };
const DANA = { preset: 'dana', probe: true };
const ON_DANA = ['--impl', 'dana', '--jobs', '1'];
t.setTimeout(600_000);

const FAILING = ['def check():', '    assert 1 == 2'];
/** An error that Dana drops fails the test, and meets no expectation. */
const DROPPED = {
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
};

const MAIN = {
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
};

const chat = ['# mock-reason: hi', 'agent Cy', 'print(Cy.chat("hello"))  # expect-output: hi'];
const turns = 'print(Cy.get_conversation_stats()["total_turns"] < 2)  # expect-output: True';
const twice = ['# mock-reason: one', 'agent Cy', 'print(Cy.solve("a"))', 'print(Cy.solve("b"))'];
/** Every model draws on the mock replies, and chats leave no trace. */
const MODELS = {
  _asks: [undefined, 'first = reason("a")', 'def ask():', '    return reason("b")'],
  'module asks': [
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

/** Programs are kept apart, and their endings told apart. */
const APART = {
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

const SET_UP = ['def set_up():', '    print("ready")', 'x = set_up()'];
const FUNCTIONS = {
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
};

const ERRORS = {
  _deep: [undefined, 'def outer(d):', '    return inner(d) + 1', 'def inner(d):', '    return d["k"]'],
  _divides: [undefined, 'x = 0', 'y = 1 / x'],
  _garbled: [undefined, 'x = 0', 'y = = 1'],
  deep: ['fail', 'from _deep import outer', 'def test_a():', '    print(outer({}))'],
  'in a field': ['fail', 'x = 1', 'print(f"{x} {x.nope}")'],
  'failed import': ['fail', 'from _divides import y'],
  'garbled import': ['fail', 'import _garbled'],
  'any line': ['pass', 'x = 1  # expect-error: ZeroDivisionError', 'x / 0'],
  values: [
    'fail',
    'struct P:',
    '    n: int',
    'def two():',
    '    return 2',
    'p = P(n=1)',
    'assert p.n == two()',
  ],
  once: ['fail', 'xs = [1, 2, 3]', 'assert len(xs) == xs.pop() + 1'],
  promise: ['fail', 'def f():', '    return None', 'assert f() is None'],
  diff: ['fail', 'd = {"b": "a text that is quite long", "a": 1}', 'assert d == {"a": 2, "b": d["b"]}'],
};

t.test('programs', needsDana, async (t) => {
  const outside = project(t, { 'home/.keep': '', 'tmp/.keep': '' });
  const env = { HOME: outside.path('home'), TMPDIR: outside.path('tmp'), OPENAI_API_KEY: 'not a key' };
  const cases = { ...DROPPED, ...MAIN, ...MODELS, ...APART, ...FUNCTIONS, ...ERRORS };
  const { results, document } = judge(t, DANA, cases, { env, args: ['--jobs', '1'] });
  t.equal(document.problems, undefined, 'it and its checker pass the probe');
  t.match(results.first, { line: 2, failures: [{ type: 'unread', error: { kind: 'AssertionError' } }] });
  t.match(results.last, { line: 2, failures: [{ type: 'unexpected-error' }] });
  t.match(results.guarded, { line: 2 });
  t.has(results.plain, { line: 3, reason: 'unexpected error: AssertionError: ' });
  t.has(results.message, { line: 2, reason: 'unexpected error: AssertionError: x is off' });
  t.match(results['run out in solve'].reason, 'the mock replies have run out');
  t.ok(results.fails.cases);
  t.same(readdirSync(outside.path('home')), ['.keep']);
  t.notMatch(readdirSync(outside.path('tmp')).join(), 'dana-test');

  const errorOf = (name) => (results[name].cases?.[0] ?? results[name]).failures[0].error;
  const trace = (name) => {
    const { kind, message, file, line, column, calls } = errorOf(name);
    const called = calls.map((call) => `${call.callee} ${call.file}:${call.line}`);
    return [`${kind}: ${message}`, `${file}:${line}:${column}`, ...called];
  };
  t.same(trace('deep'), [
    "KeyError: Key 'k' not found in dictionary. Dictionary is empty",
    '_deep.na:4:12',
    'outer deep.na:3',
    'inner _deep.na:2',
  ]);
  t.equal(errorOf('deep').sourceLine, '    return d["k"]');
  t.same(trace('module'), ['AssertionError: ', '_helper.na:2:5', 'check module.na:2']);
  t.same(trace('main'), ['AssertionError: ', 'main.na:2:5'], 'the call of __main__ is no line of the test');
  t.same(trace('in a field'), ["AttributeError: 'int' object has no attribute 'nope'", 'in a field.na:2:14']);
  t.same(trace('failed import'), [
    'SandboxError: ZeroDivisionError: division by zero',
    '_divides.na:2:5',
    '<module> failed import.na:1',
  ]);
  t.match(trace('garbled import'), [
    /^SyntaxError: Unexpected token \D+$/,
    '_garbled.na:2:5',
    '<module> garbled import.na:1',
  ]);
  t.notMatch(JSON.stringify(document), /program\.na|dana_test_result/);

  const values = (name) => errorOf(name).assertion.values.map((each) => `${each.expression}: ${each.value}`);
  t.same(values('values'), ['p.n: 1', 'p: P(n=1)', 'two(): 2']);
  t.same(values('once'), ['len(xs): 3', 'xs: [1, 2, 3]', 'xs.pop() + 1: 4', 'xs.pop(): 3']);
  t.same(values('promise'), ['f(): a promise of None']);
  t.same(
    errorOf('diff').assertion.diff.map(({ value }) => value),
    [1, 2].map((a) => lines("'b': 'a text that is quite long'", `'a': ${a}`)),
  );
});

const EVERY_KIND = `"""A docstring."""
struct Item:
    price: float = 1.5
sync def same(f):
    return f
@same
sync def decorated():
    """A docstring."""
    return 1
sync def (item: Item) double():
    # A comment.
    return item.price * 2
def grade(n):
    if n > 90:
        return "a"
    elif (
        n > 80
    ):
        return "b"
    else:
        return "c"
sync def loops(xs):
    total = 0
    for x in xs:
        if x == 2:
            continue
        if x == 4:
            break
        total += x
    for x in []:
        pass
    while total > 3:
        total -= 1
    while True:
        break
    return total
sync def expressions(xs):
    some = [x for x in xs if x > 1]
    empty = {x for x in [] if x > 1}
    used = lambda x :: x + 1
    unused = lambda x :: x + 2
    text = f"{some} {'p' if len(xs) > 9 else 'q'}"
    try:
        return used(xs[5])
    except:
        return used(0)
    finally:
        pass
sync def inc(x):
    return x + 1
def piped(x: int) = inc | inc
def unpiped(x: int) = inc | inc
sync def nests():
    sync def inner():
        return 1
    return inner()
sync def nests_unused():
    sync def unused_inner():
        return 1
    return unused_inner()
def excused():  # pragma: no cover
    raise "never"
agent Cy
`;
const USES_EVERY_KIND = lines(
  'import kinds',
  'assert kinds.decorated() == 1',
  'assert kinds.grade(85) + kinds.grade(1) == "bc"',
  'assert kinds.loops([1, 2, 3, 4, 5]) == 3',
  'assert kinds.expressions([1, 2]) == 1',
  'assert kinds.piped(1) == 3',
  'assert kinds.nests() == 1',
);

t.test('coverage, and where modules are found', needsDana, async (t) => {
  const p = project(t, {
    'dana-test.yaml': lines('include: [tests]', 'import-paths: [src]', 'timeout: 60'),
    'kinds.na': EVERY_KIND.replaceAll('\n', '\r\n'),
    'tests/kinds_test.na': USES_EVERY_KIND,
    'tests/python.na': lines('from roots import root', 'assert root(4) == 2'),
    'roots.na': lines('import math.py', 'sync def root(n):', '    return math.sqrt(n) if n > 0 else 0'),
    'odd.na': lines('def f(a=1, b):', '    return b'),
    'garbled.na': lines('x = = 1'),
    'tests/paths.na': lines(
      'from shop.a import a',
      'from b import b',
      'from c import c',
      'print(a, b, c)  # expect-output: 1 2 3',
    ),
    'shop/a.na': lines('a = 1  # expect-output: never judged'),
    'src/b.na': lines('from store import b'),
    'src/store.na': lines('b = 2'),
    'tests/store.na': lines('b = "hides it"'),
    'far/c.na': lines('c = 3'),
  });
  const measure = (args) => {
    const { document, ...ran } = p.json(['--coverage', ...args], {
      cwd: 'tests',
      env: { DANAPATH: '../far' },
    });
    const modules = Object.fromEntries(document.coverage.map((module) => [module.file.slice(3), module]));
    return { ...ran, ...document, modules };
  };
  const [reference, dana] = [measure([]), measure(ON_DANA)];
  const both = measure(['--impl', 'reference', ...ON_DANA]);
  t.match(dana, { status: 0, stderr: "warning: ../shop/a.na:1: 'expect-output:' has no effect" });
  t.same(dana.modules['kinds.na'], reference.modules['kinds.na']);
  t.same(both.modules['kinds.na'], reference.modules['kinds.na'], 'nothing is counted twice');
  const counts = (list) => list.map(({ count }) => count);
  t.same(
    [reference, dana, both].map(({ modules }) => counts(modules['roots.na'].branches)),
    [
      [0, 0],
      [1, 0],
      [1, 0],
    ],
  );
  t.same(
    [reference, dana].map(({ modules }) => modules['odd.na'].functions.length),
    [0, 1],
    'only Dana parses it',
  );
  t.same(counts(dana.modules['garbled.na'].lines), [0]);
  t.same(dana.stderr.match(/\S+\.na(?=:.*not-measured)/g), ['../garbled.na']);
});

t.test(
  'a server that lives on serves nothing stale, and its programs share nothing',
  needsDana,
  async (t) => {
    const p = project(t);
    await withImplementations(['dana'], defaultConfig(p.dir), { jobs: 1 }, async ([dana]) => {
      async function run(...text) {
        const program = {
          file: 't.na',
          path: p.path('t.na'),
          language: LANGUAGES.dana,
          replies: [],
          timeout: 60,
        };
        const { output, ending } = await dana.run({ ...program, text: lines(...text) });
        return ending.type === 'ok' ? output.trim() : ending.type;
      }
      const program = ['import m', 'import helper.py', 'm.xs.append(helper.n)', 'print(m.xs)'];
      t.equal(await run(...program), 'error');
      for (const n of [1, 2, 2]) {
        for (const [file, text] of [
          ['m.na', `xs = [${n}]`],
          ['helper.py', `n = ${n}`],
        ]) {
          p.write(file, lines(text));
          // Neither the size nor the time tells of the change.
          utimesSync(p.path(file), 1e9, 1e9);
        }
        t.equal(await run(...program), `[${n}, ${n}]`);
      }
      rmSync(p.path('m.na'));
      t.equal(await run(...program), 'error');
    });
  },
);

t.test('a release that lacks a hooked method is refused at the start', needsDana, async (t) => {
  const script = lines(
    'import sys',
    `sys.path.insert(0, ${JSON.stringify(join(ROOT, 'adapters'))})`,
    'import aitomatic',
    'def without_method(*args, start=aitomatic.Session):',
    '    from dana.core.lang.interpreter.executor.statement.statement_utils import StatementUtils',
    '    del StatementUtils.execute_assert_statement',
    '    return start(*args)',
    'aitomatic.Session = without_method',
    'aitomatic.main()',
  );
  const server = [process.env.DANA_PYTHON, '-B', '-c', script];
  const p = project(t, { ...config({ lacking: { server } }), 'a.na': 'print(1)\n' });
  const { status, stderr } = p.run(['--impl', 'lacking']);
  t.equal(status, 2);
  t.match(stderr, /lacks something that dana-test hooks into: .*execute_assert_statement/);
  t.notMatch(stderr, 'Traceback');
});

/** Each is a file of the example project, a text in it, and what takes its place. */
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
  const p = project(t, { 'dana-test.yaml': lines("include: ['*/tests']", 'timeout: 60') });
  const copies = [['shop/desk.na', '', ''], ...FAULTS];
  for (const [index, [file, right, wrong]] of copies.entries()) {
    // Each copy's modules go beside its tests, since all share one root.
    const place = (name) => join(`${index}/tests`, name.replace(/^tests/, '.'));
    for (const folder of ['shop', 'tests'])
      cpSync(join(example, folder), p.path(place(folder)), { recursive: true });
    // Its property takes many runs.
    if (index > 0 && file !== 'shop/prices.na') p.write(place('tests/prices.na'), 'pass\n');
    p.write(place(file), readFileSync(join(example, file), 'utf8').replace(right, wrong));
  }
  const { results } = p.json([...ON_DANA, '--exclude', '*/tests/shop']).document;
  for (const [index, [, , wrong]] of copies.entries()) {
    const verdicts = results.filter(({ file }) => file.startsWith(`${index}/`)).map(({ verdict }) => verdict);
    t.same(verdicts.sort(), [index === 0 ? 'pass' : 'fail', 'pass', 'pass'], wrong);
  }
});
