// What a conformance program cannot pin: where a fault is, the calls that led to it, and what is unsupported.
import t from 'tap';
import { among, faultOf, outcome, run } from './support.js';

const where = ({ line, column, width }) => [line, column, width];

t.test('a fault is placed at what failed', (t) => {
  const cases = [
    ['x = 1\ny = x + "a"', [2, 7, 1]],
    ['print("😀", missing)', [1, 12, 7]],
    ['xs = [1]\nprint(\n  xs[3]\n)', [3, 3, 5]],
    ['("a"\n  .upper()\n  .nope())', [3, 4, 4]],
    ['def f(a: int):\n  pass\nf("a")', [3, 1, 6]],
    ['def f() -> int:\n  return "a"\nf()', [2, 3, 10]],
    ['def f():\n  return [1]\nx: int = f()', [3, 1, 12]],
    ['def key(x):\n  return x\nsorted([1, "a"], key=key)', [3, 1, 25]],
    ['print(f"{1} {2:q}")', [1, 14, 1]],
    ['try:\n  1 / 0\nexcept:\n  raise', [2, 5, 1]],
    ['x = 1\r\ny = (2\r\nz = 3', [2, 5, 1]],
    ['x = = 1\ny = "open', [1, 5, 1]],
    ['if true:\n  pass\n pass', [3, 2, 1]],
    ['while true:\n  def f():\n    break', [3, 5, 5]],
  ];
  for (const [source, expected] of cases) t.same(where(faultOf(source)), expected, JSON.stringify(source));
  t.end();
});

t.test('a fault lists the calls in progress, and none that has ended', (t) => {
  const source = [
    'import helper',
    'def outer():',
    '  try:',
    '    helper.divide(0)',
    '  except ZeroDivisionError:',
    '    pass',
    '  return sorted([0], key=lambda n :: helper.divide(n))',
    'outer()',
  ].join('\n');
  const fault = faultOf(source, among({ 'app/helper.na': 'def divide(n):\n  return 1 / n' }));
  t.match(fault, { file: 'app/helper.na', line: 2, phase: 'run', sourceLine: '  return 1 / n' });
  t.same(
    fault.calls.map(({ file, line, callee }) => `${file}:${line} ${callee}`),
    ['app/main.na:8 outer', 'app/main.na:7 <lambda>', 'app/main.na:7 divide'],
  );
  t.end();
});

t.test('a syntax error stops the program before it prints', (t) => {
  t.match(run('print(1)\nreturn 2'), { output: /^$/, ending: { faults: [{ phase: 'syntax', line: 2 }] } });
  t.end();
});

t.test("Python's forms that Dana lacks say what to write", (t) => {
  t.match(outcome('f = lambda x: x + 1'), "SyntaxError: a lambda's body follows '::'");
  t.match(outcome('class A:\n  pass'), 'use a struct');
  t.match(outcome('def f():\n  global n'), 'private:count');
  t.end();
});

t.test('what is out of scope is unsupported, with its line, and cannot be caught', (t) => {
  const cases = {
    'with use("mcp") as tool:\n  pass': "'with' statements",
    'import math.py': "imports of Python modules ('math.py')",
    'from os.path.py import join': "imports of Python modules ('os.path.py')",
    'from stdlib.vision import look': "imports of Dana's library ('stdlib.vision')",
    'try: use("rag")\nexcept: pass': "the library function 'use'",
    'get_resource("rag")': "the library function 'get_resource'",
    'cast("int", "1")': "the library function 'cast'",
  };
  for (const [source, feature] of Object.entries(cases)) {
    const { ending, output } = run(`print(1)\n${source}`);
    t.has(ending, { type: 'unsupported', feature, fault: { line: 2 } }, feature);
    t.match(ending.advice, '--impl dana');
    t.equal(output, '1\n', 'what stands before it has run');
    t.equal(outcome(`if false:\n${source.replace(/^/gm, '  ')}\nprint(2)`), '2', 'only when it is reached');
  }
  t.equal(outcome('agent = 1\nresource = 2\ndef use(x):\n  return x\nprint(use(agent + resource))'), '3');
  t.end();
});

t.test('imports read only .na files, and survive a host that cannot', (t) => {
  const asked = [];
  run('from ..up.there import x', { file: 'a/b/main.na', readModule: (path) => void asked.push(path) });
  t.same(
    new Set(asked),
    new Set(['a/up/there/__init__.na', 'a/up/there.na', 'a/up/there/x/__init__.na', 'a/up/there/x.na']),
  );
  const readModule = () => {
    throw new Error('permission denied');
  };
  t.equal(outcome('import locked', { readModule }), 'ImportError: permission denied');
  t.has(faultOf('import bad', among({ 'app/bad.na': '\nx = = 1' })), {
    kind: 'SyntaxError',
    file: 'app/bad.na',
    line: 2,
  });
  t.equal(outcome('import core\nprint(core.x)', among({ 'app/core.na': 'x = 1' })), '1');
  t.end();
});
