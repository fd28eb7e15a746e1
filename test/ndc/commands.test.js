import { existsSync } from 'node:fs';
import t from 'tap';
import { lines, project, verdicts } from '../support/project.js';

const MISMATCH = 'mismatched types: found String but expected Int';

t.test('one run judges each file in its own language', async (t) => {
  const cases = {
    'half.na': [lines('print(1 / 2)  # expect-output: 0.5'), 'pass'],
    'half.ndc': [lines('print(1 / 2); // expect-output: 1/2'), 'pass'],
    'dana-answer.ndc': [lines('print(1 / 2); // expect-output: 0.5'), 'fail'],
    'upper.NDC': [lines('\uFEFFprint(1);\r', '// expect-output: 1\r'), 'pass'],
    'dana-comment.ndc': [lines('print(1); # expect-output: 1'), 'invalid'],
    'in-a-string.ndc': [lines('assert_eq("// expect-error: x".len, 18);'), 'pass'],
    'trimmed.ndc': [lines('print("a \\n"); // expect-output:    a'), 'pass'],
    'untrimmed.na': [lines('print("a \\n")  # expect-output: a'), 'fail'],
    'silent.ndc': [lines('assert(true);', '// expect-output:'), 'pass'],
    'analysis.ndc': [lines(`// expect-error: ${MISMATCH}`, 'let x: Int = "a";'), 'pass'],
    'run-time.ndc': [lines('print(1); // expect-output: 1', '1 % 0; // expect-error: by zero'), 'pass'],
    'no-error.ndc': [lines('1 / 0; // expect-error: by zero'), 'fail'],
    'endless.ndc': [lines('// test-timeout: 0.1', 'while true { }'), 'timeout'],
    'limit.ndc': [lines('9 ^ 9 ^ 9; // expect-error: LimitError'), 'pass'],
    'limit-is-no-error.ndc': [lines('9 ^ 9 ^ 9; // expect-error: digits'), 'fail'],
  };
  const column = (i) => Object.fromEntries(Object.entries(cases).map(([file, row]) => [file, row[i]]));
  const { status, document } = project(t, column(0)).json();
  t.equal(status, 1);
  t.strictSame(verdicts(document), column(1));
});

t.test('a function that is left out is unsupported, and one that does not exist is an error', async (t) => {
  const p = project(t, {
    'gaps/call.ndc': lines('print(md5("a").len); // expect-output: 32'),
    'gaps/error.ndc': lines('read_file("none"); // expect-error: read_file'),
    'checked.ndc': lines('// expect-well-typed:', 'fn hash(s) -> String => md5(s);'),
    'unknown.ndc': lines('md6("a");'),
  });
  t.strictSame(verdicts(p.json().document), {
    'checked.ndc': 'pass',
    'gaps/call.ndc': 'unsupported',
    'gaps/error.ndc': 'unsupported',
    'unknown.ndc': 'fail',
  });
  t.match(p.run(['gaps/call.ndc']), { status: 1, stdout: "the function 'md5'" });
  t.equal(p.run(['gaps', '--allow-unsupported']).status, 0);
});

t.test('further errors are accepted only beside an expected one, and only by expect-error', async (t) => {
  const program = ['let a, b = 5;', 'print(b);'];
  const p = project(t, {
    'first.ndc': lines(...program, '// expect-error: Invalid unpacking'),
    'second.ndc': lines(...program, '// expect-error: Identifier b'),
    'none.ndc': lines(...program),
    'other.ndc': lines(...program, '// expect-error: mismatched types'),
    'one-unmet.ndc': lines(...program, '// expect-error: Identifier b', '// expect-error: Identifier a'),
    'misplaced.ndc': lines('let a, b = 5; // expect-error: Identifier b', 'print(b);'),
    'checked.ndc': lines('let a, b = 5; // expect-type-error: Invalid unpacking', 'print(b);'),
  });
  const passed = Object.entries(verdicts(p.json().document)).filter(([, verdict]) => verdict !== 'fail');
  t.strictSame(Object.fromEntries(passed), { 'first.ndc': 'pass', 'second.ndc': 'pass' });
});

t.test('--bless writes the phase and never a former kind, and refuses a likely slip', async (t) => {
  const p = project(t, {
    'assert.ndc': lines('assert(false); // expect-error: ?'),
    'stale.ndc': lines('let x: Int = "a"; // expect-error: AnalysisError: other words'),
    'slips/assert.ndc': lines('assert(false);'),
    'slips/name.ndc': lines('prnt(1);'),
    'slips/call.ndc': lines('len(1, 2);'),
  });
  p.run(['--bless']);
  t.match(p.read('assert.ndc'), '// expect-error: error[vm]: failed asserting that argument is true');
  t.match(p.read('stale.ndc'), `// expect-error: error[resolver]: ${MISMATCH}`);
  for (const slip of ['assert', 'name', 'call'])
    t.notMatch(p.read(`slips/${slip}.ndc`), 'expect-error', slip);
});

t.test('a former kind is met only by the error that it stands for', async (t) => {
  const programs = {
    SyntaxError: 'let = 1;',
    AnalysisError: 'let x: Int = "a";',
    AssertionError: 'assert(false);',
    RuntimeError: '1 % 0;',
  };
  const kinds = Object.keys(programs);
  const pairs = kinds.flatMap((actual) => kinds.map((expected) => [actual, expected]));
  const files = pairs.map(([actual, expected]) => [
    `${actual}-${expected}.ndc`,
    lines(`// expect-error: ${expected}`, programs[actual]),
  ]);
  t.strictSame(
    verdicts(project(t, Object.fromEntries(files)).json().document),
    Object.fromEntries(
      pairs.map(([actual, expected], i) => [files[i][0], actual === expected ? 'pass' : 'fail']),
    ),
  );
});

t.test('run prints the output, and then the error with its place', async (t) => {
  const p = project(t, {
    'late.ndc': lines('fn last(xs) => xs[-1];', 'print([(1, 2)].last);', 'last([]);'),
    'early.ndc': lines('print(1);', 'let x: Int = "a";', 'y;'),
  });
  t.match(p.run(['run', 'late.ndc']), {
    status: 1,
    stdout: /^\(1,2\)\n$/,
    stderr: /index out of bounds[^]*late\.ndc:1:16[^]*late\.ndc:3/,
  });
  t.match(p.run(['run', 'early.ndc']), {
    status: 1,
    stdout: /^$/,
    stderr: /mismatched types[^]*error\[resolver\]: Identifier y/,
  });
  const piped = p.run(['run', '-', '--language', 'ndc'], { input: 'print(2 ^ 64);' });
  t.has(piped, { status: 0, stdout: '18446744073709551616\n', stderr: '' });
});

t.test('check reports every error, and --types what has no hint', async (t) => {
  const p = project(t, {
    'wrong.ndc': lines('let x: Int = 1;', 'x = "a";', 'let (a, b): (Int) = (1, 2);'),
    'right.ndc': lines('let a = 1; let b: Int = 2;', 'fn f(x, y: Int) { y }', 'fn g() -> Int => 1 % 0; g();'),
  });
  const { status, document } = p.json(['check', 'wrong.ndc']);
  t.equal(status, 1);
  t.strictSame(
    document.diagnostics.map(({ line, column, code }) => `${line}:${column} ${code}`),
    ['2:1 mismatched-types', '3:5 tuple-arity'],
  );
  const shown = p.run(['check', 'right.ndc', '--types']);
  t.equal(shown.status, 0);
  t.match(shown.stdout, 'let a: Int = 1; let b: Int = 2;');
  t.match(shown.stdout, 'fn f(x: Any, y: Int) -> Int { y }');
  t.notMatch(shown.stdout, '-> Int -> Int');
});

t.test('add and --bless write directives that pass, but none for what is unsupported', async (t) => {
  const p = project(t, {
    'bug.ndc': lines('print(3 / 6);', '[1][2];'),
    'gap.ndc': lines('md5("a");'),
    'tests/stale.ndc': lines('// Halves.', 'print(1 / 2); // expect-output: 0.5'),
  });
  t.equal(p.run(['add', 'bug.ndc', '--dir', 'tests']).status, 0);
  t.match(
    p.read('tests/bug.ndc'),
    /\/\/ expect-output: 1\/2\n[^]*\/\/ expect-error: .*index out of bounds\n$/,
  );
  t.not(p.run(['add', 'gap.ndc', '--dir', 'tests']).status, 0);
  t.notOk(existsSync(p.path('tests/gap.ndc')));
  p.run(['tests', '--bless']);
  t.equal(p.read('tests/stale.ndc'), lines('// Halves.', 'print(1 / 2); // expect-output: 1/2'));
  t.has(p.json(['tests']).document.summary, { total: 2, pass: 2 });
});
