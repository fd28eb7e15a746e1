import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { judgeRun } from '../../build/harness/judge/run.js';
import { REFERENCE } from '../../build/harness/implementations/reference/reference.js';
import { parseCase } from '../../build/harness/suite/case.js';
import * as library from '../../dist/index.js';
import { lines, project, ROOT } from '../support/project.js';

const { check, Context, run, runSuite, UsageError, wentWell } = library;

t.test('the surface', async (t) => {
  t.same(Object.keys(library), ['Context', 'UsageError', 'check', 'run', 'runSuite', 'wentWell']);
});

t.test('run', async (t) => {
  t.same(run('print(1 + 1)\nlog("a")'), {
    output: '2\n',
    logs: [{ level: 'info', message: 'a' }],
    ending: { type: 'ok' },
  });
  t.has(run('\n[][0]').ending, { type: 'error', errors: [{ kind: 'IndexError', line: 2 }] });
  t.has(run('while true: pass', { timeout: 0.01 }).ending, { type: 'timeout', seconds: 0.01 });
  t.has(run('while true: pass', { limits: { steps: 100 } }).ending, { type: 'limit' });
  t.has(run('def f(): f()\nf()').ending, { errors: [{ kind: 'RecursionError' }] });
  t.equal(run('print(1 / 2);', { file: 'a.ndc' }).output, '1/2\n');
  t.equal(run('print(reason("hi"))', { reason: (prompt) => `${prompt}!` }).output, 'hi!\n');
  t.throws(() => run('', { limits: { stpes: 1 } }), /did you mean 'steps'/);
  t.throws(() => run('', { language: 'python' }), UsageError);

  const context = new Context({ private: { xs: [1, 2] } });
  run('public:total = sum(private:xs)', { context });
  t.equal(context.get('public:total'), 3);

  const { path } = project(t, { 'm.na': 'x = 7' });
  t.equal(run('import m\nprint(m.x)', { file: path('main.na') }).output, '7\n');
});

t.test('check', async (t) => {
  t.match(check('x: int = "a"\ny = [1]'), {
    diagnostics: [{ line: 1 }],
    hints: [{ name: 'y', type: 'list[int]' }],
  });
  t.equal(check('x: int = None').diagnostics.length, 0);
  t.equal(check('x: int = None', { strict: true }).diagnostics.length, 1);
});

t.test('runSuite', async (t) => {
  const { dir, path } = project(t, { 'a.na': 'x = [0] * 1000000', 'b.na': 'assert false' });
  const seen = [];
  const document = await runSuite({ paths: [dir], onResult: ({ verdict }) => seen.push(verdict) });
  t.same(seen, ['pass', 'fail']);
  t.has(document.summary, { total: 2, pass: 1, fail: 1 });
  t.notOk(wentWell(document));
  t.notOk(wentWell(await runSuite({ paths: [path('a.na')], signal: AbortSignal.abort() })));
  await t.rejects(runSuite({ paths: [path('none')] }), UsageError);
  await t.rejects(runSuite([dir]), UsageError);
});

t.test("the manual's examples print what they say", async (t) => {
  const manual = readFileSync(`${ROOT}docs/library.md`, 'utf8');
  const examples = Array.from(manual.matchAll(/^```js\n([^]*?)^```/gm), ([, code]) => code);
  t.equal(examples.length, 3);
  for (const code of examples) {
    const printed = execFileSync(process.execPath, ['--input-type=module'], {
      cwd: ROOT,
      input: code,
      encoding: 'utf8',
    });
    t.equal(printed, lines(...Array.from(code.matchAll(/; \/\/ (.*)/g), ([, line]) => line)));
  }
});

const judge = (text, outcome, errors = 'message') =>
  judgeRun(
    parseCase('a.na', text),
    { output: '', logs: [], ending: { type: 'ok' }, ...outcome },
    { ...REFERENCE, errors },
  );

t.test('errors by kind and by presence', async (t) => {
  const cases = [
    // expected, the error, passes by kind, passes by presence
    ['TypeError: ours', { kind: 'TypeError', phase: 'run' }, true, true],
    ['TypeError: ours', { kind: 'NameError', phase: 'run' }, false, true],
    ['TypeError', { kind: 'NameError', message: 'not a TypeError', phase: 'run' }, false, true],
    ['TypeError', { kind: 'SyntaxError', phase: 'syntax' }, false, false],
    ['TypeError', { message: 'TypeError', phase: 'syntax' }, false, false],
    ['TypeError', { message: 'SyntaxError: theirs' }, false, false],
    ['SyntaxError', { kind: 'SyntaxError', phase: 'syntax' }, true, true],
    ['SyntaxError', { kind: 'NameError', phase: 'run' }, false, false],
    ['no kind', { kind: 'NameError', phase: 'run' }, true, true],
    ['no kind', { kind: 'SyntaxError', phase: 'syntax' }, false, false],
  ];
  for (const [expected, error, ...passes] of cases) {
    const ending = { type: 'error', errors: [{ message: 'theirs', ...error }] };
    const found = ['kind', 'presence'].map(
      (mode) => judge(`# expect-error: ${expected}`, { ending }, mode).length === 0,
    );
    t.same(found, passes, `${expected} against ${JSON.stringify(error)}`);
  }
});

t.test('output passes only if it is the expected lines', async (t) => {
  const outputLines = fc.array(fc.constantFrom('', 'a', 'a ', ' a', '\r', '#'), {
    minLength: 1,
    maxLength: 3,
  });
  const passes = (expected, printed) =>
    judge(lines(...expected.map((line) => `# expect-output-json: ${JSON.stringify(line)}`)), {
      output: lines(...printed),
    }).length === 0;
  const holds = (a, b) => passes(a, a) && passes(a, b) === (lines(...a) === lines(...b));
  t.doesNotThrow(() => fc.assert(fc.property(outputLines, outputLines, holds), { seed: 1, numRuns: 1000 }));
});

t.test('the scanner finds a directive exactly where the interpreter sees a comment', async (t) => {
  const pieces = fc.constantFrom(
    '"',
    "'",
    '"""',
    'f"',
    'r"',
    "f'",
    '\\',
    '{',
    '}',
    '#',
    ':',
    '1',
    ' ',
    '\n',
    '+',
  );
  let valid = 0;
  const agrees = (parts) => {
    // Inside a string the mark would be printed; in a comment it is not.
    const text = `print(${parts[0].join('')}\n# expect-output: MARK\n${parts[1].join('')})`;
    const { output, ending } = run(text);
    if (ending.type !== 'ok') return true;
    valid++;
    return parseCase('a.na', text).directives.length === (output.includes('MARK') ? 0 : 1);
  };
  const side = fc.array(pieces, { maxLength: 4 });
  t.doesNotThrow(() => fc.assert(fc.property(fc.tuple(side, side), agrees), { seed: 1, numRuns: 3000 }));
  t.ok(valid > 100);
});
