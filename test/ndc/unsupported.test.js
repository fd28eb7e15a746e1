// What lies outside the core is named. It is never a syntax error or an answer.
import t from 'tap';
import { check, run } from '../../build/impl/ndc/index.js';

t.test('syntax outside the core is refused before anything runs', async (t) => {
  const features = {
    'operators over tuples': ['(1, 2) + (3, 4)', '2 * (1, 2)', '-(1, 2)'],
    'map defaults': ['%{: 0}', '%{1: 2, : 0}', '%{x: 1 for x in 1..3, : 0}'],
    'pure fn': ['pure fn f() { }', 'let f = pure fn() => 1'],
    "'max='": ['let n = 1; n max= 2', 'let xs = [1]; xs[0] max= 2'],
    'raw strings': ['r"a"', 'r#"a"#'],
    'open ranges': ['1..', '[1][1..]', '[1][..1]', 'for i in 0.. { }'],
  };
  for (const [feature, sources] of Object.entries(features)) {
    for (const source of sources) {
      const result = run(`print(1); ${source};`);
      t.match(result, { output: /^$/, ending: { type: 'unsupported', feature } }, source);
      t.match(check(source).diagnostics, [{ code: 'unsupported', message: feature }], source);
    }
  }
});

t.test('operations outside the core are refused when they are reached', async (t) => {
  const features = {
    'fn add(a, b) => a + b; add((1, 2), (3, 4))': 'operators over tuples',
    'let p = (1, 2); p += p': 'operators over tuples',
    'print(Deque())': 'printing a value of type Deque',
    '[1] ++ "a"': "'++' on List and String",
    '2 ^ 1i': "'^' on complex numbers",
    'NaN < 1': 'comparing NaN',
    '%{abs}': 'Function as a map key',
  };
  for (const [source, feature] of Object.entries(features)) {
    t.match(run(`print(1); ${source};`), { output: '1\n', ending: { type: 'unsupported', feature } }, source);
  }
});

t.test("an error is in doubt only where the real language's library could prevent it", async (t) => {
  const doubts = {
    '"a".split(",")': "the function 'split'",
    '[4].map(sqrt)': "the function 'sqrt'",
    'let lines = "a"; lines.lines': "the function 'lines'",
    'max(1, 2, 3)': "the function 'max' on (Int, Int, Int)",
    'len(1)': undefined,
    'fn f(a: Int) { } f("a")': undefined,
    'true + 1': undefined,
    'missing + 1': undefined,
  };
  for (const [source, doubt] of Object.entries(doubts)) {
    t.equal(run(source).ending.faults[0].perhapsUnsupported, doubt, source);
  }
});

t.test('a failure stays one when its message would show a value that cannot be printed', async (t) => {
  const failures = {
    'assert_eq(Deque(), [1..2])': 'failed asserting that <Deque> equals [<Iterator>]',
    'assert_ne(abs, abs)': 'failed asserting that <Function> does not equal <Function>',
    '%{}[Deque()]': 'Key not found in map: <Deque>',
  };
  for (const [source, message] of Object.entries(failures)) {
    t.has(run(source).ending, { type: 'error', faults: [{ message }] }, source);
  }
});
