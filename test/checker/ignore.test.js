// `check-ignore` and `--deny-warnings`. What a comment drops is pinned by the conformance suite too.
import t from 'tap';
import { check } from '../../build/harness/index.js';
import { lines, project } from '../support/project.js';

const WRONG = 'size: int = "big"';

function found(source, options) {
  const { diagnostics, warnings = [] } = check(source, options);
  return [...diagnostics, ...warnings].map(({ line, code }) => `${line} ${code}`);
}

t.test('a comment drops its codes on its line, and nothing else', async (t) => {
  const cases = [
    [`${WRONG}  # check-ignore: type-mismatch`, []],
    [`\uFEFF\r\n${WRONG} #Check-Ignore :type-mismatch,  # converted\r\n`, []],
    [`${WRONG}  # converted  # check-ignore: type-mismatch`, []],
    ['who: int = [nope or 1, "" or 1]  # check-ignore: logic-as-value, unknown-name', ['1 type-mismatch']],
    [`${WRONG}  # check-ignore: type-mismatch\n${WRONG}`, ['2 type-mismatch']],
    ['print(f"""\n{nope}\n""")  # check-ignore: unknown-name', ['1 differs-format']],
    ['print(nope,\n  1)  # check-ignore: unknown-name', ['1 unknown-name', '2 unused-ignore']],
    ['size: int = "# check-ignore: type-mismatch"', ['1 type-mismatch']],
    ['# size = 1  # check-ignore: type-mismatch\nsize = 2  # check ignored files', []],
    ['size = 1  # check-ignore: type-mismatch', ['1 unused-ignore']],
    ['def f(x):  # check-ignore: implicit-any\n    pass', []],
    [
      'size = 1  # check-ignore: type-mismatch\nsize = (  # check-ignore: syntax-error',
      ['2 syntax-error', '2 invalid-ignore'],
    ],
  ];
  for (const [source, expected] of cases) t.strictSame(found(source), expected, source);
  const ndc = (code) => found(`let size: Int = "big"; // check-ignore: ${code}`, { language: 'ndc' });
  t.strictSame(ndc('mismatched-types'), []);
  t.strictSame(ndc('type-mismatch'), ['1 mismatched-types', '1 invalid-ignore']);
});

t.test('a comment that cannot work says why', async (t) => {
  const cases = [
    ['size = 1  # check-ignore: type-mismach', /did you mean 'type-mismatch'\?/],
    ['size = 1  # check-ignore: differs-chain', /did you mean 'differs-chained-comparison'\?/],
    ['size = 1  # check-ignore: limit', /cannot be ignored/],
    ['size = 1  # check-ignore:', /takes codes/],
    ['size = 1  # check-ignore: type-mismatch unknown-name', /commas between them/],
    ['## check-ignore: type-mismatch', /line of its own/],
    ['# check-ignore: type-mismatch', /line of its own/],
    ...['check-ignore', 'check_ignore:', 'check ignore:', 'chek-ingore:', 'checkignore:'].map((name) => [
      `size = 1  # ${name} type-mismatch`,
      /did you mean 'check-ignore:'\?/,
    ]),
  ];
  for (const [source, message] of cases)
    t.match(check(source).warnings, { length: 1, 0: { code: 'invalid-ignore', message } }, source);
});

t.test('the config’s list holds in check and through imports, but not in a test', async (t) => {
  const { run, write } = project(t, {
    'dana-test.yaml': 'check-ignore: [type-mismatch]\n',
    'sizes.na': lines(WRONG),
    'main.na': lines('# expect-well-typed:', 'import sizes', 'def f():', `    ${WRONG}`),
  });
  t.match(run(['check', '--strict']), { status: 0, stdout: 'No errors in 2 files, 3 ignored\n' });
  t.match(run(['main.na']), { status: 1, stdout: /unexpected type error/ });
  write('dana-test.yaml', '{}');
  t.match(run(['check', '--strict', 'main.na']).stdout, /'sizes' has 1 error under --strict/);
});

t.test('a code in the config is unused only if the whole project has no use for it', async (t) => {
  const { run, write } = project(t, {
    'dana-test.yaml': lines(
      'check-ignore:',
      '  - implicit-any',
      '  - unhashable',
      '  - unknown-nam',
      '  - redefinition',
    ),
    'a.na': lines('def f(x):', '    pass'),
    'b.ndc': lines('fn f(a, a) { a }'),
  });
  const warned = (...paths) =>
    JSON.parse(run(['check', '--reporter', 'json', ...paths]).stdout).warnings.map(
      ({ file, line, code }) => `${file}:${line} ${code}`,
    );
  t.strictSame(warned(), ['dana-test.yaml:3 unused-ignore', 'dana-test.yaml:4 invalid-ignore']);
  t.strictSame(warned('a.na'), ['dana-test.yaml:4 invalid-ignore']);
  write('c.na', '(');
  write('dana-test.yaml', 'check-ignore: [syntax-error, unhashable]');
  t.strictSame(warned(), ['dana-test.yaml:1 invalid-ignore']);
  t.match(run(['check', 'c.na']), { status: 1, stdout: /error\[syntax-error\]/ });
});

t.test('denied warnings give exit code 1, and the reason', async (t) => {
  const { run, write } = project(t, {
    'slip.na': 'assert (1, "no")',
    'fine.na': 'pass',
    'empty/notes.txt': '',
  });
  const reason = /--deny-warnings does not allow 1 warning\n$/;
  t.equal(run(['check', 'slip.na']).status, 0);
  t.equal(run(['check', '--deny-warnings', 'fine.na']).status, 0);
  t.match(run(['check', '--deny-warnings', 'slip.na']), { status: 1, stdout: reason });
  t.match(run(['check', '--deny-warnings', '--reporter', 'json', 'fine.na', 'empty']), {
    status: 1,
    stderr: reason,
  });
  write('dana-test.yaml', 'deny-warnings: true');
  t.match(run(['check']), { status: 1, stdout: /the config's deny-warnings does not allow/ });
});
