// Each row is a program and the verdict that it must get. All of them go through one run of the command.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { collect, DIRECTIVE_NAMES } from '../../build/harness/model/directives.js';
import { lines, project } from '../support/project.js';

const FAILS = 'print(1 // 0)';

const DANA = {
  'no directive, no error': ['pass', 'assert 1 + 1 == 2'],
  'no directive, an error': ['fail', 'assert false, "why"', /AssertionError: why/],
  'an empty file': ['skip', ''],

  'output after code and on its own line': [
    'pass',
    lines('# expect-output: 1', 'print(1)', 'print(2)  # expect-output: 2'),
  ],
  'output in the wrong order': [
    'fail',
    lines('print(1)  # expect-output: 2', 'print(2)  # expect-output: 1'),
  ],
  'surplus blank lines': ['fail', 'print("a\\n\\n")  # expect-output: a'],
  'a surplus line': ['fail', lines('print(1)  # expect-output: 1', 'print(2)')],
  'a missing blank line': ['fail', lines('print("a")  # expect-output: a', '# expect-output:')],
  'a part of the line': ['fail', 'print(12)  # expect-output: 1'],
  'no last newline': ['pass', 'print("a", end="")  # expect-output: a'],
  'leading blanks count': ['pass', 'print("  a")  # expect-output:   a'],
  'leading blanks are missed': ['fail', 'print("a")  # expect-output:  a'],
  'blanks at the end of the comment': ['pass', 'print("a")  # expect-output: a \t '],
  'blanks at the end of the output': ['fail', 'print("a ")  # expect-output: a '],
  'no blank after the colon': ['pass', 'print("a")  #expect-output:a'],
  'case and blanks around the name': ['fail', 'print("a")  #   EXPECT-Output  : b', /output differs/],
  'a lone empty line, no output': ['pass', 'x = 1  # expect-output:'],
  'a lone empty line, a blank line': ['pass', 'print()  # expect-output:'],
  'a lone empty line, output': ['fail', 'print(1)  # expect-output:'],
  'two empty lines, no output': ['fail', lines('# expect-output:', '# expect-output:')],
  'a comment mark in the text': ['pass', 'print("a # b")  # expect-output: a # b'],
  json: ['pass', 'print("a\\t ")  # expect-output-json: "a\\t "'],
  'json that differs': ['fail', 'print("a")  # expect-output-json: "a "'],
  'json without quotes': ['invalid', 'print(1)  # expect-output-json: 1', /JSON string/],
  'json cut short': ['invalid', 'print("a")  # expect-output-json: "a', /JSON string/],
  'right output, then an error': ['fail', lines('print(1)  # expect-output: 1', FAILS)],

  'an error by kind and message': ['pass', 'raise ValueError("no")  # expect-error: ValueError: no'],
  'an error from anywhere': ['pass', lines('# expect-error: ZeroDivisionError', 'x = 1', FAILS)],
  'an error from another line': [
    'fail',
    lines('x = 1  # expect-error: ZeroDivisionError', FAILS),
    /on line 1, but/,
  ],
  'another error': ['fail', `${FAILS}  # expect-error: TypeError`],
  'no error': ['fail', 'x = 1  # expect-error: TypeError', /there was none/],
  'a printed error': ['fail', 'print("TypeError")  # expect-error: TypeError'],
  'an error that its own line would match': ['fail', `${FAILS}  # expect-error: print(1`],
  'two texts of one error': [
    'pass',
    lines('# expect-error: ValueError', '# expect-error: no', 'raise ValueError("no")'),
  ],
  'a second error that never comes': [
    'fail',
    lines(`${FAILS}  # expect-error: Zero`, `${FAILS}  # expect-error: Zero`),
  ],
  'output before the error': [
    'fail',
    lines('print(1)  # expect-output: 2', `${FAILS}  # expect-error: Zero`),
  ],
  'output after the error': ['fail', lines(`${FAILS}  # expect-error: Zero`, 'print(1)  # expect-output: 1')],
  'an error in a module': ['pass', lines('# expect-error: in module', 'import _failing')],
  'the same line of a module': ['fail', 'import _failing  # expect-error: in module', /_failing\.na:1/],
  'a syntax error': ['pass', 'x = = 1  # expect-error: SyntaxError'],
  'after a string that is never closed': ['pass', 'print("abc)  # expect-error: SyntaxError'],
  'after triple quotes that are never closed': ['pass', lines('x = """abc', '# expect-error: SyntaxError')],
  unsupported: ['unsupported', 'import math.py'],
  'unsupported is no expected error': ['unsupported', 'import math.py  # expect-error: support'],
  'wrong output before unsupported': ['fail', lines('print(1)  # expect-output: 2', 'use("x")')],
  'a limit': ['pass', 'x = "x" * 10 ** 12  # expect-error: LimitError'],
  'a limit is no other error': ['fail', 'x = "x" * 10 ** 12  # expect-error: Error', /LimitError/],
  'another limit': ['fail', 'x = "x" * 10 ** 12  # expect-error: LimitError: the output'],

  logs: ['pass', lines('log("one two")  # expect-log: two', 'log("low", "warn")  # expect-log: warn: low')],
  'a log record is passed over': ['fail', lines('log("one")', 'log("two")  # expect-log: two')],
  'a log record at another level': ['fail', 'log("low")  # expect-log: warn: low'],
  'no log record': ['fail', 'print("one")  # expect-log: one'],
  'logs are no output': ['fail', 'log("one")  # expect-output: one'],
  replies: [
    'pass',
    lines('# mock-reason: a', '# mock-reason: b', 'print(reason("?"), reason("?"))  # expect-output: a b'),
  ],
  'replies run out': ['fail', lines('# mock-reason: a', 'reason("?")', 'reason("?")')],

  skip: ['skip', lines('# test-skip: not yet', FAILS), /^not yet$/],
  xfail: ['xfail', lines('# test-xfail: known', FAILS), /^known$/],
  xpass: ['xpass', lines('# test-xfail: known', 'x = 1')],
  'xfail hides no slip': ['invalid', lines('# test-xfail: known', '# expect-eror: x')],
  'skip hides no slip': ['invalid', lines('# test-skip: later', '# expect-eror: x')],
  'xfail hides no hang': [
    'timeout',
    lines('# test-xfail: known', '# test-timeout: 0.05', 'while true: pass'),
  ],
  'a time-out is no error': [
    'timeout',
    lines('# expect-error: timed out', '# test-timeout: .05', 'while true: pass'),
  ],
  'a time-out of no time': ['invalid', '# test-timeout: 0', /above 0/],
  'a time-out in words': ['invalid', '# test-timeout: 5s', /'5s'/],
  'two time-outs': ['invalid', lines('# test-timeout: 1', '# test-timeout: 2'), /already given/],
  'rules without commas': ['invalid', '# test-rule: a.b c.d', /commas/],

  'a type error': ['pass', 'x: int = "a"  # expect-type-error: mismatched types'],
  'a type error below': ['pass', lines('# expect-type-error: mismatched', '', '# prose', 'x: int = "a"')],
  'a type error on another line': ['fail', lines('y = 1  # expect-type-error: mismatched', 'x: int = "a"')],
  'two type errors, one annotated': [
    'fail',
    lines('x: int = "a"  # expect-type-error: mismatched', 'y: int = "b"'),
  ],
  'two type errors on a line, one annotated': [
    'fail',
    'x: int = "a"; y: int = "b"  # expect-type-error: mismatched',
  ],
  'one type error, annotated twice': [
    'fail',
    lines('# expect-type-error: found', 'x: int = "a"  # expect-type-error: found'),
  ],
  'two type errors in either order': [
    'pass',
    lines('# expect-type-error: mismatched', '# expect-type-error: found str', 'x: int = "a"; y: int = 1.5'),
  ],
  'a type error, and a run that differs': [
    'fail',
    lines(
      'print(1)  # expect-output: 2',
      'x: int = "a"  # expect-type-error: found',
      '# expect-error: TypeError',
    ),
    /output/,
  ],
  'a type error, and its run': [
    'pass',
    lines('# expect-type-error: found', 'x: int = "a"  # expect-error: TypeError'),
  ],
  'a type error with no code': ['invalid', lines('x = 1', '# expect-type-error: found'), /no code/],
  'unsupported is no type error': ['unsupported', 'x = "\\N{DASH}"  # expect-type-error: support'],
  'a type': ['pass', 'xs = {"a": [1]}  # expect-type: dict[str,list[int]]'],
  'a part of a type': ['fail', 'xs = [1]  # expect-type: list', /list\[int\]/],
  'a type by name': ['pass', 'a, b = 1, "x"  # expect-type: b: str'],
  'the type of a neighbour': ['fail', 'a, b = 1, "x"  # expect-type: str'],
  'a type of nothing': ['fail', 'print(1)  # expect-type: int', /got none/],
  'a type beside a type error': ['fail', lines('x = 1  # expect-type: int', 'if false: y: int = "a"')],
  'well typed': ['pass', lines('# expect-well-typed:', 'x: int = None')],
  'well typed, but not strictly': ['fail', lines('# expect-well-typed: strict', 'x: int = None')],
  'well typed, and failing': ['fail', lines('# expect-well-typed:', 'assert false')],
  'a strict type error': ['pass', lines('# test-strict:', 'x: int = None  # expect-type-error: None')],
  'well typed in no known way': ['invalid', '# expect-well-typed: strcit', /did you mean 'strict'/],
  'well and ill typed': [
    'invalid',
    lines('# expect-well-typed:', 'x: int = "a"  # expect-type-error: found'),
    /contradicts/,
  ],
  'strict with nothing to check': ['invalid', '# test-strict:', /checks nothing/],
};

const NDC = {
  'trimmed lines': ['pass', lines('// expect-output:    1', 'print(1);', 'print("");')],
  'wrong output': ['fail', 'print(1); // expect-output: 2'],
  'an error of the analyser': ['pass', lines('let x: Int = "a";', '// expect-error: mismatched types')],
  'two errors, both expected': [
    'pass',
    lines('let x: Int = "a"; // expect-error: String', 'let y: Int = true; // expect-error: Bool'),
  ],
  'two errors, one expected': [
    'pass',
    lines('let x: Int = "a"; // expect-error: String', 'let y: Int = true;'),
  ],
  'a function that is left out': ['unsupported', 'print(md5("a"));', /md5/],
  'the same, hidden by another error': ['unsupported', lines('// expect-error: out of bounds', 'md5("a");')],
  'the same, when it is checked too': ['unsupported', lines('// expect-well-typed:', 'md5("a");')],
  'an unknown function': ['pass', "nope(1); // expect-error: No function called 'nope'"],
  'a directive in a string': ['pass', lines('let s = "a \\" // expect-error: x";')],
  "Dana's comment mark": ['invalid', '# expect-output: 1', /starts with '\/\/'/],
  'a shebang comment': ['invalid', '#! expect-output: 1'],
  'a shebang': ['pass', lines('#!/usr/bin/env ndc', 'print(1); // expect-output: 1')],
  'three slashes': ['invalid', '/// expect-output: 1'],
};

const NEAR_MISSES = {
  '# expect-eror: x': 'expect-error',
  '# expect-error TypeError': 'expect-error',
  '# expect-error': 'expect-error',
  '# expect-error:': 'expect-error',
  '# expect-errors: x': 'expect-error',
  '# expect_output: 1': 'expect-output',
  '# expect output: 1': 'expect-output',
  '# expectOutput: 1': 'expect-output',
  '# expected-output: 1': 'expect-output',
  '# exepct-ouput: 1': 'expect-output',
  '# expect–output: 1': 'expect-output',
  '# expect-output： 1': 'expect-output',
  '# expect-output = 1': 'expect-output',
  '# expect: 1': 'expect-output',
  '# expect-stdout: 1': 'expect-',
  '## expect-output: 1': 'expect-output',
  '# @expect-output: 1': 'expect-output',
  '# // expect-output: 1': 'expect-output',
  '// expect-output: 1': 'expect-output',
  '// expect_output: 1': 'expect.output',
  'print(2)  // expect-output: 1': 'expect-output',
  '# expect-well-typed': 'expect-well-typed',
  '# expect-log:': 'expect-log',
  '# mock_reason: x': 'mock-reason',
  '# mock-reply: x': 'mock-reason',
  '# test-skipp: x': 'test-skip',
  '# test_xfail: x': 'test-xfail',
  '# test-rules: a.b': 'test-rule',
};

const NO_DIRECTIVES = [
  '# Expected: 5',
  '# Expected output: 5',
  '# timeout: 30',
  '# Test: addition',
  '# Test rule: nothing here',
  '# test_file: a.na',
  '# expecting: trouble',
  '# We expect output here',
  '# `expect-error:` is a directive',
  '# # expect-error: commented out',
  '# print(1)  # expect-error: commented out',
  'x = "# expect-error: x"',
  "x = 'it\\'s # expect-error: x'",
  'x = r"\\" # expect-error: x"',
  'x = """\n# expect-error: x\n"""',
  "x = '''a ' \n# expect-error: x\n'''",
  'x = "a\\\n# expect-error: x"',
  'x = f"{"# expect-error: x"}"',
  'x = f"{f"{"}"}"} # expect-error: x"',
  'x = f"{{ # expect-error: x"',
  'private:d = {"#": 1}\nx = f"{private:d["#"]} # expect-error: x"',
  'expect_log = 2\nif 4 // expect_log: pass',
];

/** A directive after each of these is seen, so the output that it asks for is missed. */
const CODE_BEFORE_A_DIRECTIVE = [
  'x = "\\\\"',
  'x = r"\\\\"',
  'x = ""',
  'x = "\'"',
  'x = "{"',
  'x = """a\n"b" """',
  'x = f"{1:\'>4}"',
  'x = f"{255:#x}"',
  'x = f"{"a" + "b"}"',
  'x = f"{ {"a": 1}["a"] }"',
  'x = f"{1:{2}}}}"',
  'x = 1 if"{" else 2',
  'x = 7 // 2',
];

const rows = [
  ...Object.entries(DANA).map(([name, row]) => [name, '.na', ...row]),
  ...Object.entries(NDC).map(([name, row]) => [`ndc: ${name}`, '.ndc', ...row]),
  ...Object.entries(NEAR_MISSES).map(([text, meant]) => [
    text,
    '.na',
    'invalid',
    text,
    new RegExp(`did you mean '(# )?${meant}`),
  ]),
  ...NO_DIRECTIVES.map((text) => [text, '.na', 'pass', `${text}\nx = 1`]),
  ...CODE_BEFORE_A_DIRECTIVE.map((text) => [
    text,
    '.na',
    'fail',
    `${text}  # expect-output: 1`,
    /output differs/,
  ]),
  ['inside a comment', '.na', 'invalid', 'print(2)  # sum  # expect-output: 1', /inside another comment/],
];
const fileOf = (index) => `${String(index).padStart(3, '0')}${rows[index][1]}`;

const suite = project(t, {
  ...Object.fromEntries(rows.map(([, , , text], index) => [fileOf(index), text])),
  '_failing.na': 'raise "in module"',
});
const { status, document } = suite.json();

t.test('every program gets its verdict', async (t) => {
  t.equal(status, 1);
  t.equal(document.summary.total, rows.length);
  for (const [index, [name, , verdict, , reason]] of rows.entries()) {
    const result = document.results[index];
    t.equal(result.verdict, verdict, name, { result });
    if (reason) t.match(result.reason, reason, `${name}: the reason`);
  }
});

t.test('a failure carries its line and both sides', async (t) => {
  const resultOf = (name) => document.results[rows.findIndex((row) => row[0] === name)];
  t.has(resultOf('surplus blank lines'), { line: 1, expected: 'a\n', actual: 'a\n\n\n' });
  t.has(resultOf('a missing blank line'), { line: 2 });
  t.has(resultOf('two type errors, one annotated'), { line: 2 });
  t.has(resultOf('another error'), { expected: 'TypeError' });
});

t.test('every declared directive has an effect, and a row in the manual', async (t) => {
  const manual = readFileSync(new URL('../../docs/writing-tests.md', import.meta.url), 'utf8');
  const effectOf = (directives) => ({ ...collect(directives), judges: undefined, needs: undefined });
  for (const name of DIRECTIVE_NAMES) {
    t.notSame(effectOf([{ name, value: name === 'test-timeout' ? '1' : 'a => b' }]), effectOf([]), name);
    t.match(manual, new RegExp(`^\\| .*\`${name}[:\`]`, 'm'));
  }
});
