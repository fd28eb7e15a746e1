import * as fs from 'node:fs';
import t from 'tap';
import { lines, project, verdicts } from '../support/project.js';

/** Each file before and after. */
const REWRITTEN = {
  'beside-code.na': [
    lines('# Sums.', 'print(1 + 1)   #  Expect-Output : 3', 'print(2)  # expect-output: 2  ', '# the end'),
    lines('# Sums.', 'print(1 + 1)   #  Expect-Output : 2', 'print(2)  # expect-output: 2  ', '# the end'),
  ],
  'values-move-along.na': [
    lines('print(2)  # expect-output: 1', 'print(3)  # expect-output: 2', 'print(4)  # expect-output: 3'),
    lines('print(2)  # expect-output: 2', 'print(3)  # expect-output: 3', 'print(4)  # expect-output: 4'),
  ],
  'new-prints.na': [
    lines('print("new")', 'print(2)  # expect-output: 1', 'print("last")'),
    lines(
      'print("new")  # expect-output: new',
      'print(2)  # expect-output: 2',
      'print("last")  # expect-output: last',
    ),
  ],
  'longer-loop.na': [
    lines('for i in range(3):', '\tprint(i)  # expect-output: 0', 'print("end")  # expect-output: end'),
    lines(
      'for i in range(3):',
      '\tprint(i)  # expect-output: 0',
      '\t# expect-output: 1',
      '\t# expect-output: 2',
      'print("end")  # expect-output: end',
    ),
  ],
  'fewer-lines.na': [
    lines(
      'print(1)  # expect-output: 1',
      'x = 2  # expect-output: 2',
      '# expect-output: 9',
      'print(3)  # expect-output: 3',
    ),
    lines('print(1)  # expect-output: 1', 'x = 2', 'print(3)  # expect-output: 3'),
  ],
  'no-output.na': [
    lines('x = 1', '# expect-output: a', '# expect-output: b'),
    lines('x = 1', '# expect-output:'),
  ],
  'odd-output.na': [
    lines(String.raw`print(" a\nb \n\n\x1b[1m\r\n# expect-error: x", end="")`, '# expect-output: old'),
    lines(
      String.raw`print(" a\nb \n\n\x1b[1m\r\n# expect-error: x", end="")`,
      '# expect-output:  a',
      '# expect-output-json: "b "',
      '# expect-output:',
      String.raw`# expect-output-json: "\u001b[1m\r"`,
      '# expect-output: # expect-error: x',
    ),
  ],
  'json-of-two-lines.na': [
    lines(String.raw`print("a\nb")  # expect-output-json: "a\nb"`, 'print(1)  # expect-output-json: "0"'),
    lines(String.raw`print("a\nb")  # expect-output-json: "a\nb"`, 'print(1)  # expect-output-json: "1"'),
  ],
  'string-above.na': [
    lines('x = 0', 'if true: print("""a', '# expect-output: text', 'b"""[0], "\\nc")  # expect-output: c'),
    lines(
      'x = 0',
      '# expect-output-json: "a "',
      'if true: print("""a',
      '# expect-output: text',
      'b"""[0], "\\nc")  # expect-output: c',
    ),
  ],
  'continuation-above.na': [
    lines('if true: print("a\\n" + \\', '  "b")  # expect-output: b'),
    lines('# expect-output: a', 'if true: print("a\\n" + \\', '  "b")  # expect-output: b'),
  ],
  'error-text-kept.na': [
    lines('print(1)  # expect-output: 0', '1 / 0  # expect-error: by zero'),
    lines('print(1)  # expect-output: 1', '1 / 0  # expect-error: by zero'),
  ],
  'error-rewritten.na': [
    lines('1 / 0  # expect-error: TypeError'),
    lines('1 / 0  # expect-error: ZeroDivisionError: division by zero'),
  ],
  'assertion-reworded.na': [
    lines('assert false, "new"  # expect-error: old'),
    lines('assert false, "new"  # expect-error: AssertionError: new'),
  ],
  'error-moved.na': [
    lines('x = 1  # expect-error: by zero', 'x / 0'),
    lines('x = 1', 'x / 0  # expect-error: by zero'),
  ],
  'error-moved-to-a-comment.na': [
    lines('x = 1  # expect-error: by zero', 'x / 0  # why'),
    lines('x = 1', '# expect-error: by zero', 'x / 0  # why'),
  ],
  'error-is-new.na': [
    lines('print(1)  # expect-output: 1', 'raise ValueError("two\\nlines")'),
    lines(
      'print(1)  # expect-output: 1',
      'raise ValueError("two\\nlines")',
      '# expect-error: ValueError: two',
    ),
  ],
  'error-is-gone.na': [lines('print(1)', '# expect-error: boom'), lines('print(1)', '# expect-output: 1')],
  'logs.na': [
    lines(
      'log("new")',
      'log("kept text")  # expect-log: kept',
      'log("b")  # expect-log: a',
      'log("surplus")',
    ),
    lines(
      'log("new")',
      '# expect-log: new',
      'log("kept text")  # expect-log: kept',
      'log("b")  # expect-log: b',
      'log("surplus")',
    ),
  ],
  'imports.na': [
    lines('from _lib.helper import x', 'print(x)  # expect-output: 0'),
    lines('from _lib.helper import x', 'print(x)  # expect-output: 7'),
  ],
  'type-error-moved.na': [
    lines('# expect-type-error: mismatched', 'x: int = 1', 'y: int = "a"'),
    lines('x: int = 1', '# expect-type-error: mismatched', 'y: int = "a"'),
  ],
  'type-error-added.na': [
    lines('x: int = "a"  # expect-type-error: old', 'y: str = 1  # why', 'z: str = 1'),
    lines(
      'x: int = "a"  # expect-type-error: mismatched types: found str but expected int',
      '# expect-type-error: mismatched types: found int but expected str',
      'y: str = 1  # why',
      'z: str = 1  # expect-type-error: mismatched types: found int but expected str',
    ),
  ],
  'type-error-is-gone.na': [
    lines('x: int = 1  # expect-type-error: old'),
    lines('x: int = 1  # expect-well-typed:'),
  ],
  'no-longer-strictly-typed.na': [
    lines('# expect-well-typed: strict', 'x: int = None'),
    lines(
      '# test-strict:',
      'x: int = None  # expect-type-error: mismatched types: found None but expected int',
    ),
  ],
  'inferred-types.na': [
    lines(
      'x = [1]  # expect-type: ?',
      '# expect-type: b: int',
      'a, b = 1, "s"',
      'print(b)  # expect-output: t',
    ),
    lines(
      'x = [1]  # expect-type: list[int]',
      '# expect-type: b: str',
      'a, b = 1, "s"',
      'print(b)  # expect-output: s',
    ),
  ],
  'output.ndc': [
    lines('print(1); // expect-output: 2', 'print(" a");'),
    lines('print(1); // expect-output: 1', 'print(" a");  // expect-output-json: " a"'),
  ],
  'two-errors.ndc': [
    lines('let x: Int = "a"; // expect-error: found Bool', 'let y: String = 1;'),
    lines(
      'let x: Int = "a"; // expect-error: error[resolver]: mismatched types: found String but expected Int',
      'let y: String = 1;',
      '// expect-error: error[resolver]: mismatched types: found Int but expected String',
    ),
  ],
  'inferred-types.ndc': [
    lines('let x = [1]; // expect-type: Int'),
    lines('let x = [1]; // expect-type: List<Int>'),
  ],
};

const STALE = 'print(1)  # expect-output: 2';

/** Each file, with the verdict that it keeps. */
const LEFT_ALONE = {
  'passes.na': [lines('print(1)'), 'pass'],
  'skip.na': [lines('# test-skip: later', STALE), 'skip'],
  'xfail.na': [lines('# test-xfail: a known bug', STALE), 'xfail'],
  'in-the-baseline.na': [lines(STALE), 'xfail'],
  'invalid.na': [lines(STALE, '# expect-eror: x'), 'invalid'],
  'timeout.na': [lines('# test-timeout: 0.05', STALE, 'while true: pass'), 'timeout'],
  'unsupported.na': [lines('use("x")  # expect-error: old'), 'unsupported'],
  'stale-and-unsupported.na': [lines(STALE, 'use("x")'), 'fail'],
  'assertion-before-the-error.na': [lines('assert false', '1 / 0  # expect-error: by zero'), 'fail'],
  'unsupported.ndc': [lines('md5("a"); // expect-error: old'), 'unsupported'],
  'limit.na': [lines(STALE, '"x" * 10 ** 12'), 'fail'],
  'syntax-error.na': [lines(STALE, 'print(('), 'fail'],
  'syntax-error-for-another.na': [lines('1 / / 0  # expect-error: ZeroDivisionError'), 'fail'],
  'syntax-error-in-a-check.na': [lines('# expect-well-typed:', 'x = = 1'), 'fail'],
  'does-not-start.ndc': [lines('print(1); // expect-output: 1', 'let x: Int = "a";'), 'fail'],
  'missing-module.na': [lines('import absent', STALE), 'fail'],
  'assertion.na': [lines('assert 1 == 2'), 'fail'],
  'assertion.ndc': [lines('assert_eq(1, 2);'), 'fail'],
  'no-binding.na': [lines('print(1)  # expect-type: int'), 'fail'],
};

const column = (table, index) =>
  Object.fromEntries(Object.entries(table).map(([name, row]) => [name, row[index]]));
const stamp = (path) => [fs.statSync(path).ino, fs.statSync(path).mtimeMs];

t.test('only directives change, as few as possible, and only once', async (t) => {
  const p = project(t, { ...column(REWRITTEN, 0), '_lib/helper.na': 'x = 7\n' });
  const stamps = () => Object.keys(REWRITTEN).map((name) => stamp(p.path(name)));
  const untouched = stamps();
  t.equal(p.json().document.summary.fail, untouched.length);
  t.same(stamps(), untouched, 'a plain run writes nothing');

  const { status, stderr, document } = p.json(['--bless']);
  for (const [name, [, after]] of Object.entries(REWRITTEN)) t.equal(p.read(name), after, name);
  t.equal(document.summary.pass, untouched.length);
  t.equal(status, 0);
  t.match(
    stderr,
    /blessed error-rewritten\.na\n.*\n- .*TypeError\n\+ .*ZeroDivisionError/,
    'the change is shown',
  );

  const blessed = stamps();
  t.ok(
    blessed.every(([inode], index) => inode !== untouched[index][0]),
    'files are replaced by a rename',
  );
  t.same(fs.readdirSync(p.dir).sort(), [...Object.keys(REWRITTEN), '_lib'].sort(), 'no draft is left');
  t.has(p.run(['--bless']), { status: 0 });
  t.same(stamps(), blessed, 'a second bless writes nothing');
});

t.test('what is no right answer is never blessed', async (t) => {
  const baseline = lines('known-failures:', '  reference:', '    in-the-baseline.na:');
  const p = project(t, { ...column(LEFT_ALONE, 0), 'known.yaml': baseline });
  const { status, stderr, document } = p.json(['--bless', '--baseline', 'known.yaml']);
  t.equal(status, 1);
  t.strictSame(verdicts(document), column(LEFT_ALONE, 1));
  for (const [name, [text, verdict]] of Object.entries(LEFT_ALONE)) {
    t.equal(p.read(name), text, name);
    if (verdict === 'fail') t.match(stderr, `not blessed: ${name}: `);
  }
});

t.test('nor is what a command crashes on, answers at random, or has seen edited', async (t) => {
  const fake = `
    const fs = require('fs');
    const text = fs.readFileSync(process.argv[2], 'utf8');
    fs.writeSync(1, text.includes('random') ? Math.random() + '\\n' : 'steady\\n');
    if (text.includes('crash')) process.kill(process.pid, 'SIGKILL');
    if (text.includes('edited')) fs.appendFileSync(__dirname + '/edited.na', 'typed = 1\\n');`;
  const program = (word) => lines(`${word} = 1`, '# expect-output: old');
  const p = project(t, {
    'fake.cjs': fake,
    'dana-test.yaml': `implementations: {fake: {probe: false, command: [${JSON.stringify(process.execPath)}, "{root}/fake.cjs", "{file}"]}}`,
    ...Object.fromEntries(['crash', 'random', 'edited', 'fine'].map((word) => [`${word}.na`, program(word)])),
  });
  const { stderr, document } = p.json(['--bless', '--impl', 'fake']);
  t.strictSame(verdicts(document), {
    'crash.na': 'crash',
    'edited.na': 'fail',
    'fine.na': 'pass',
    'random.na': 'fail',
  });
  t.equal(p.read('crash.na'), program('crash'));
  t.equal(p.read('random.na'), program('random'));
  t.match(stderr, 'random.na: it does something else each time');
  t.match(p.read('edited.na'), /old\n(typed = 1\n)+$/);
  t.match(stderr, 'edited.na: the file was changed while the test ran');
  t.equal(p.read('fine.na'), lines('fine = 1', '# expect-output: steady'));
});

t.test('a file stays as it was saved', async (t) => {
  const before = '# expect-output: old\nprint("é\\n𝄞")\n# expect-error: gone';
  const after = '# expect-output: é\n# expect-output: 𝄞\nprint("é\\n𝄞")';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const forms = {
    'no last newline [1].NA': (text) => Buffer.from(text),
    'crlf.na': (text) => Buffer.from(`${text}\n`.replaceAll('\n', '\r\n')),
    'cr.na': (text) => Buffer.from(`${text}\n`.replaceAll('\n', '\r')),
    'bom.na': (text) => Buffer.from(`\uFEFF${text}`),
    'utf-16le.na': (text) => utf16(`\uFEFF${text}`.replaceAll('\n', '\r\n')),
    'utf-16be.na': (text) => utf16(`\uFEFF${text}`).swap16(),
    'utf-16-unmarked.na': utf16,
    '_real/target.na': (text) => Buffer.from(text),
  };
  const p = project(t, Object.fromEntries(Object.entries(forms).map(([name, save]) => [name, save(before)])));
  for (const link of ['link.na', 'second-link.na']) fs.symlinkSync('_real/target.na', p.path(link));
  fs.chmodSync(p.path('crlf.na'), 0o751);

  t.has(p.run(['--bless']), { status: 0 });
  for (const [name, save] of Object.entries(forms)) t.same(fs.readFileSync(p.path(name)), save(after), name);
  t.equal(fs.statSync(p.path('crlf.na')).mode & 0o777, 0o751);
  t.equal(fs.readlinkSync(p.path('link.na')), '_real/target.na');
});
