import t from 'tap';
import { settle } from '../../build/harness/bless/settle.js';
import { judgedOf } from '../../build/harness/judge/verdict.js';
import { lines } from '../support/project.js';
import { reference, summaryOf, trialOf } from './support.js';

const FAILS = ['def test_a():', '    assert False'];
const UNCALLED = 'fail: test_a fail';

/** The wanted summary, then the file's lines. */
function table(title, rows) {
  t.test(title, async (t) => {
    for (const [name, [wanted, ...texts]] of Object.entries(rows)) {
      t.equal(summaryOf((await trialOf(texts)).result), wanted, name);
    }
  });
}

table('a test function is a case unless the run of its file enters it', {
  uncalled: [UNCALLED, ...FAILS],
  sync: [UNCALLED, 'sync def test_a():', '    assert False'],
  'with a default': [UNCALLED, 'def test_a(n=1):', '    assert n == 2'],
  decorated: [UNCALLED, 'def same(f):', '    return f', '@same', ...FAILS],
  called: ['fail', ...FAILS, 'test_a()'],
  listed: [UNCALLED, ...FAILS, 'tests = [test_a]'],
  'by __main__': ['fail', ...FAILS, 'def __main__():', '    test_a()'],
  'under the usual guard': ['fail', ...FAILS, 'if __name__ == "__main__":', '    test_a()'],
  'by a method': [
    'fail',
    ...FAILS,
    'struct S:',
    '    n: int',
    'def (s: S) go():',
    '    test_a()',
    'S(1).go()',
  ],
  'by a function that nobody calls': [UNCALLED, ...FAILS, 'def main():', '    test_a()'],
  'by a nested one': [UNCALLED, ...FAILS, 'def f():', '    def g():', '        test_a()', 'f()'],
  'by itself': [UNCALLED, 'def test_a():', '    assert False', '    test_a()'],
  'under False': [UNCALLED, ...FAILS, 'if False:', '    test_a()'],
  'under a switch that is off': [UNCALLED, ...FAILS, 'ON = False', 'if ON and len([]) == 0:', '    test_a()'],
  'under one that is set again': ['fail', ...FAILS, 'ON = False', 'ON = True', 'if ON:', '    test_a()'],
  'under a mistyped guard': [UNCALLED, ...FAILS, 'if __name__ == "main":', '    test_a()'],
  'after a return': [UNCALLED, ...FAILS, 'def f():', '    return 1', '    test_a()', 'f()'],
  'in a string and a comment': [UNCALLED, ...FAILS, 'x = "test_a()"  # test_a()'],
  'as a local of that name': [UNCALLED, ...FAILS, 'def f(test_a):', '    return test_a', 'f(1)'],
  'by another test': ['fail: test_a fail, test_b fail', ...FAILS, 'def test_b():', '    test_a()'],
  'by a lambda that nobody calls': [UNCALLED, ...FAILS, 'f = lambda :: test_a()'],
  'by one that is called': ['fail', ...FAILS, 'f = lambda :: test_a()', 'f()'],
  overwritten: [UNCALLED, ...FAILS, 'test_a = 3'],
  'defined twice': ['invalid', ...FAILS, 'def test_a():', '    pass'],
});

table('each has its own state, directives and verdict', {
  fresh: [
    'pass: test_a pass, test_b pass',
    'xs = []',
    ...['a', 'b'].flatMap((name) => [`def test_${name}():`, '    xs.append(1)', '    assert xs == [1]']),
  ],
  output: [
    'pass: test_a pass',
    'print(0)  # expect-output: 0',
    'def test_a():',
    '    print(1)',
    '    # expect-output: 1',
  ],
  'at the margin': ['fail: test_a pass', 'def test_a():', '    print(1)', '# expect-output: 1'],
  'at the margin, but inside': ['pass: test_a pass', 'def test_a():', '# expect-output: 1', '    print(1)'],
  logs: ['pass: test_a pass', 'log("top")', 'def test_a():', '    log("own")  # expect-log: own'],
  "the top level's log": [UNCALLED, 'log("top")', 'def test_a():', '    pass  # expect-log: top'],
  error: ['pass: test_a pass', 'def test_a():', '    1 / 0  # expect-error: ZeroDivisionError'],
  False: [UNCALLED, 'def test_a():', '    return 1 == 2'],
  'no main before it': [
    'pass: test_a pass',
    'xs = []',
    'def __main__():',
    '    xs.append(1)',
    'def test_a():',
    '    assert xs == []',
  ],
  'a test of main': [
    'pass: test_a pass',
    'def __main__():',
    '    print(1)',
    'def test_a():',
    '    __main__()  # expect-output: 1',
  ],
  'a failing main': ['fail: test_a pass', 'def __main__():', '    assert False', 'def test_a():', '    pass'],
  'a failing top level': ['fail: test_a skip', '1 / 0', 'def test_a():', '    pass  # expect-error: Zero'],
  'a top level that is to fail': ['invalid: test_a invalid', ...FAILS, '1 / 0  # expect-error: Zero'],
  'a syntax error that is expected': [
    'invalid: test_a invalid',
    '# expect-error: SyntaxError',
    ...FAILS,
    ')',
  ],
  skipped: ['skip: test_a skip', ...FAILS, '    # test-skip: later'],
  'a skipped file': ['skip: test_a skip', '# test-skip: later', ...FAILS],
  known: ['xfail: test_a xfail', ...FAILS, '    # test-xfail: bug'],
  'a known file': [
    'xfail: test_a xfail, test_b pass',
    '# test-xfail: bug',
    '',
    ...FAILS,
    'def test_b():',
    '    pass',
  ],
  'a known file that passes': ['xpass: test_a pass', '# test-xfail: bug', 'def test_a():', '    pass'],
  'time-outs': [
    'timeout: test_a timeout, test_b pass',
    '# test-timeout: 50',
    'def test_a():',
    '    # test-timeout: 0.05',
    '    while True:',
    '        pass',
    'def test_b():',
    '    pass',
  ],
  'an ill-typed file': ['invalid: test_a invalid', 'n: int = "a"  # expect-type-error: found str', ...FAILS],
  'a type error': ['pass: test_a skip', 'def test_a():', '    n: int = "a"  # expect-type-error: found str'],
});

table('replies and prompts', {
  keyed: [
    'pass',
    '# mock-reason-for: cat => meow',
    '# mock-reason: other',
    'assert [llm("a cat"), llm("a dog"), llm("cats")] == ["meow", "other", "meow"]',
  ],
  unanswered: ['fail', '# mock-reason-for: cat => meow', 'try:', '    llm("a dog")', 'except:', '    pass'],
  'a prompt meets no expected error': [
    'fail',
    '# mock-reason-for: cat => meow',
    'llm("a dog")  # expect-error: dog',
  ],
  'no arrow': ['invalid', '# mock-reason-for: cat', 'x = 1'],
  asked: ['pass', 'reason("one\\ntwo")  # expect-prompt: two', 'llm("three")  # expect-prompt: three'],
  'in another order': ['fail', 'llm("one")  # expect-prompt: two', 'llm("two")  # expect-prompt: one'],
  'never asked': ['fail', 'x = 1  # expect-prompt: one'],
  "its own before the file's": [
    'pass: test_a pass, test_b pass',
    '# mock-reason: top',
    '# mock-reason: rest',
    'assert llm("0") == "top"',
    'def test_a():',
    '    # mock-reason: own',
    '    assert llm("1") == "own"  # expect-prompt: 1',
    'def test_b():',
    '    assert llm("2") == "rest"',
  ],
  'a top level that would take them': [
    'invalid: test_a invalid',
    'llm("0")',
    'def test_a():',
    '    # mock-reason: own',
    '    llm("1")',
  ],
});

table('expect-output-regex', {
  whole: ['pass', 'print("a1")  # expect-output-regex: a\\d', 'print("😀")  # expect-output-regex: .'],
  part: ['fail', 'print("a12")  # expect-output-regex: a\\d|x'],
  'its own text': ['fail', 'print("/a+/")  # expect-output-regex: a+'],
  'no line': ['fail', 'x = 1  # expect-output-regex: .*'],
  surplus: ['fail', 'print("a\\nb")  # expect-output-regex: .*'],
  unbalanced: ['invalid', 'print("a")  # expect-output-regex: a)|(b'],
  endless: ['timeout', '# test-timeout: 0.2', 'print("a" * 60 + "!")  # expect-output-regex: (a+)+'],
});

t.test('a skip that reaches further than it seems gets a warning', async (t) => {
  const trial = await trialOf([
    'def test_b():',
    '    pass',
    '# test-skip: later',
    'def test_c():',
    '    pass',
  ]);
  t.match(judgedOf(trial).warnings, [{ code: 'stray-directive', file: 'a.na', line: 3 }]);
});

t.test('an implementation gets the calls of a file that we cannot parse, and must make them', async (t) => {
  const ignores = {
    info: reference.info,
    check() {},
    run: async () => ({ output: '', logs: [], ending: { type: 'ok' } }),
  };
  t.equal(summaryOf((await trialOf([...FAILS, 'x ?= 1'], {}, ignores)).result), 'crash: test_a crash');
});

t.test('properties', async (t) => {
  const property = (parameters, ...body) => [
    `def test_p(${parameters}):`,
    '    # test-property:',
    ...body.map((line) => `    ${line}`),
  ];
  const TREE = ['struct Tree:', '    size: int', '    parts: list[Tree]', '    up: Tree | None'];
  for (const [texts, call] of [
    [property('n: int', 'assert n < 7'), 'test_p(7)'],
    [property('s: str, b: bool', 'assert b or s == s.strip()'), 'test_p(" ", False)'],
    [property('skipped=1, *, x: float = 1.0', 'assert type(x) != "float"'), 'test_p(x=0.0)'],
    [
      property('d: dict[str, list[int | None]]', 'assert all([None not in v for v in d.values()])'),
      'test_p({"": [None]})',
    ],
    [property('t: tuple[bool], s: set[int]', 'return len(s) == 0'), 'assert test_p((False,), {0})'],
    [
      [...TREE, ...property('t: Tree', 'assert t.size < 1 or t.up != None or t.parts')],
      'test_p(Tree(size=1, parts=[], up=None))',
    ],
  ]) {
    const { result } = await trialOf(texts);
    t.equal(result.failures[0].call, call);
    const pasted = await trialOf([...texts, call]);
    t.equal(pasted.result.topLevel.verdict, 'fail', 'pasted, it fails');
  }

  async function callsUnder(seed) {
    const calls = [];
    const spy = { ...reference, run: (program) => (calls.push(program.text), reference.run(program)) };
    const { result } = await trialOf(['def test_p(x: any):', '    pass  # test-property: 12'], { seed }, spy);
    t.equal(summaryOf(result), 'pass: test_p pass');
    return calls.slice(1);
  }
  const usual = await callsUnder();
  t.equal(usual.length, 12);
  t.same(await callsUnder(), usual);
  t.notSame(await callsUnder(5), usual);

  for (const [texts, why] of [
    [property('x', 'pass'), "its parameter 'x' has no hint"],
    [property('f: function', 'pass'), "no value can be drawn for the hint 'function'"],
    [property('n: int', 'print(1)  # expect-output: 1'), 'cannot hold for every call'],
    [['# test-property: 5', 'def test_p(n: int):', '    pass'], 'belongs in the body'],
  ]) {
    t.match((await trialOf(texts)).result, { verdict: 'invalid', reason: why });
  }
});

t.test('blessing mends each function within its body, and leaves one that it must not', async (t) => {
  const texts = (...parts) => [
    'print(0)  # expect-output: 0',
    'def test_a():',
    ...parts,
    '',
    ...FAILS.with(0, 'def test_z():'),
  ];
  const trial = await trialOf(
    texts(
      '  print(1)  # expect-output: 7',
      '  print(2)',
      '  print("x9")  # expect-output-regex: x\\d',
      '  llm("hi")  # expect-prompt: bye',
      '  # expect-error: ?',
      '  [][0]',
    ),
  );
  const refusals = [];
  const { test, result } = await settle(trial, reference, {
    timeout: 60,
    onRefusal: (why) => refusals.push(why),
  });
  t.equal(
    test.text,
    lines(
      ...texts(
        '  print(1)  # expect-output: 1',
        '  print(2)  # expect-output: 2',
        '  print("x9")  # expect-output-regex: x\\d',
        '  llm("hi")  # expect-prompt: hi',
        '  # expect-error: IndexError: list index out of range',
        '  [][0]',
      ),
    ),
  );
  t.equal(summaryOf(result), 'fail: test_a pass, test_z fail');
  t.match(refusals, [/^test_z: an assertion fails/]);

  const blessed = async (...program) =>
    (await settle(await trialOf(program), reference, { timeout: 60 })).test.text;
  t.equal(
    await blessed('def test_a():', '    int("a")', '', 'x = 1'),
    lines(
      'def test_a():',
      '    int("a")',
      `    # expect-error: ValueError: invalid literal for int() with base 10: 'a'`,
      '',
      'x = 1',
    ),
  );
  await t.rejects(blessed('print("a")  # expect-output-regex: \\d'), /the pattern on line 1/);
  await t.rejects(
    blessed('# expect-error: ValueError', 'def test_a():', '    pass'),
    /may be meant for a test function/,
  );
  await t.rejects(blessed('int("a")', 'def test_a():', '    pass'), /cuts off the test functions/);
});
