// How a command is started, and how what it prints is read.
import { chmodSync } from 'node:fs';
import { delimiter } from 'node:path';
import t from 'tap';
import { lines, project, verdicts } from '../support/project.js';
import { COMMAND, config, judge } from './fixtures.js';

const FAILS = 'exit(1)';

t.test('a file name reaches the command as one argument', async (t) => {
  const names = ['two words', `it's "quoted"`, '$(touch made) `touch made` $&', '-rf', '{dir}; [é]*'];
  const cases = names.map((name) => [name, ['pass', `args()  # expect-output: 1 ${name}.na`]]);
  const { folder } = judge(t, { command: COMMAND }, Object.fromEntries(cases));
  t.throws(() => folder.read('made'), { code: 'ENOENT' });
});

t.test('no expectation matches itself', async (t) => {
  const quoting = (form) => ['fail', 'x = 1  # expect-error: boom', `quote(${JSON.stringify(form)})`, FAILS];
  judge(
    t,
    { command: COMMAND },
    {
      'whole line': quoting('NameError: other\n    $1'),
      'with no kind': quoting('oops\n$1'),
      'in a gutter': quoting('oops\n  1 | $1\n    | ^^^'),
      'inside the message': quoting("NameError: in '$1': other"),
      coloured: quoting('oops\nx = 1  \u001b[2m# expect-\u001b[1merror\u001b[0m: boom'),
      shortened: quoting('oops\n 1 │ …ror: boom'),
      'spelt otherwise': ['fail', 'x = 1  #EXPECT-ERROR : boom', 'quote("oops: $1 !")', FAILS],
      'another directive': [
        'fail',
        '# mock-reason-like\n# test-rule: boom',
        'quote("oops <$2>")',
        FAILS,
        '# expect-error: boom',
      ],
      'the code itself': [
        'fail',
        'raise ValueError("boom")',
        'quote("oops at $1 here")',
        FAILS,
        '# expect-error: boom',
      ],
      'the call stack': ['fail', 'fail("KeyError: k\\n  at boom (m.na:1)")  # expect-error: boom'],
      'an earlier log': ['fail', 'stderr("boom\\n")', 'fail("KeyError: k")  # expect-error: boom'],
      boom: quoting('$0: other'),
      'said as well as quoted': ['pass', ...quoting('NameError: boom\n    $1').slice(1)],
      'a name that is also a line': [
        'pass',
        'nope',
        'fail("NameError: nope is unknown")  # expect-error: nope is',
      ],
      'after a megabyte': [
        'pass',
        'stderr("x", 1000000)',
        'fail("\\nKeyError: boom")  # expect-error: KeyError: boom',
      ],
    },
  );
});

t.test('the kind and the phase are read from the usual forms', async (t) => {
  const failing = (verdict, text, expected) => [
    verdict,
    `fail(${JSON.stringify(text)})  # expect-error: ${expected}`,
  ];
  judge(
    t,
    { command: COMMAND, errors: 'kind' },
    {
      'after a place': failing('pass', 'm.na:3:1: KeyError: k', 'KeyError'),
      'after a word': failing('pass', 'Error: KeyError - k', 'KeyError'),
      'in a sentence': failing('pass', 'it ended in a KeyError', 'KeyError'),
      'last of a chain': failing('fail', 'KeyError: k\nWhile handling it:\nValueError: v', 'KeyError'),
      'quoted kind': ['fail', 'raise KeyError', 'quote("oops\\n  $1")', FAILS, '# expect-error: KeyError'],
    },
  );
  judge(
    t,
    { command: COMMAND, errors: 'presence' },
    {
      'syntax in words': failing('fail', 'parse error on line 1', 'TypeError'),
      'those words at run time': failing('pass', 'ValueError: parse error in the JSON', 'ValueError'),
      'silent, and cannot be parsed': ['fail', FAILS, 'x = = 1  # expect-error: TypeError'],
      'silent, as expected': ['pass', FAILS, 'x = = 1  # expect-error: SyntaxError'],
      'silent at run time': ['pass', FAILS, '1 + "a"  # expect-error: TypeError'],
      'a missing feature': failing('unsupported', 'Unsupported: agents', 'TypeError'),
      'a limit': failing('fail', 'LimitError: too big', 'TypeError'),
    },
  );
});

t.test('errors on stdout, among banners', async (t) => {
  const implementation = {
    command: COMMAND,
    'error-stream': 'stdout',
    'error-exit-codes': [65, 70],
    cut: ['^== .* ==\\n'],
    'error-pattern': '!! (?<kind>\\w+) on (?<line>\\d+): (?<message>.*)',
    'syntax-pattern': 'while reading',
    'crash-pattern': '^Unexpected error.*',
    'unsupported-pattern': 'no (?<feature>\\w+) here',
    'log-pattern': '^LOG (?<level>\\w+) (?<message>.*)',
  };
  const { results } = judge(t, implementation, {
    banners: ['pass', 'say("== hello ==")', 'say("2")  # expect-output: 2', 'say("== bye ==")'],
    'output, then error': [
      'pass',
      'stdout("a\\nb!! KeyError on 1: k\\n")  # expect-error: KeyError: k',
      'exit(70)',
      '# expect-output: a',
      '# expect-output: b',
    ],
    'wrong line': ['fail', 'say("!! KeyError on 2: k")  # expect-error: KeyError', 'exit(70)'],
    'printed, not raised': ['fail', 'say("!! KeyError on 1: k")  # expect-error: KeyError'],
    'while reading': ['fail', 'say("!! Bad on 1: while reading")', 'exit(65)'],
    'unlisted code': ['crash', 'say("!! KeyError on 1: k")  # expect-error: KeyError', FAILS],
    'no match': ['crash', 'say("KeyError: k")  # expect-error: KeyError', 'exit(70)'],
    'broken, but exits 0': ['crash', 'say("Unexpected error: oh")'],
    lacking: ['unsupported', 'say("no agents here")', 'exit(9)'],
    logs: ['pass', 'stderr("LOG WARNING low\\n")  # expect-log: warn: low'],
    'wrong log': ['fail', 'stderr("LOG INFO high\\n")  # expect-log: low'],
  });
  t.equal(results.lacking.reason, 'unsupported: agents');
  t.equal(results['while reading'].failures[0].error.phase, 'syntax');
});

t.test('environment, working folder, replies and stdin', async (t) => {
  const folder = project(t, {
    ...config({ fake: { command: COMMAND.slice(0, 2), cwd: '{dir}', env: { N: 3, R: '{replies}' } } }),
    'tests/a.na': lines(
      'env("N")  # expect-output: 3',
      'env("R")  # expect-output: ["yes"]',
      'cwd()  # expect-output: tests',
      'sees("expect-[o]")  # expect-output: false',
      '# mock-reason: yes',
    ),
  });
  t.same(verdicts(folder.json(['--impl', 'fake']).document), { 'tests/a.na': 'pass' });
});

t.test('a check command', async (t) => {
  const wants = 'x = 1  # expect-type-error: mismatch';
  const reports = (text) => [`quote(${JSON.stringify(text)})`, FAILS];
  const implementation = { command: ['true'], check: COMMAND };
  judge(t, implementation, {
    'as gcc': ['pass', wants, ...reports('$0:1:5: error: mismatch\n$0:2:1: warning: unused')],
    'as rustc': ['pass', wants, ...reports('error[E1]: mismatch\n --> $0:1:5\n1 | $1')],
    'with no place': ['pass', wants, ...reports('a mismatch')],
    'wrong line': ['fail', wants, ...reports('$0:2: mismatch')],
    'in a module': ['fail', wants, ...reports('other.na:1: mismatch')],
    'one too many': ['fail', wants, ...reports('$0:1: mismatch\nline 2: more')],
    'only quoted': ['fail', wants, ...reports('$0:1: bad: $1')],
    accepts: ['fail', wants],
    'well typed': ['pass', '# expect-well-typed:'],
    'refused in silence': ['fail', '# expect-well-typed:', FAILS],
    'refused, but exits 0': ['fail', '# expect-well-typed:', 'quote("$0:1: mismatch")'],
    dies: ['crash', wants, 'quote("$0:1: mismatch")', 'signal("SIGKILL")'],
    strict: ['skip', '# expect-well-typed: strict'],
    inferred: ['skip', 'x = 1  # expect-type: int'],
  });
  judge(
    t,
    { ...implementation, errors: 'kind' },
    {
      'other words': ['pass', wants, ...reports('$0:1: no good')],
      'cannot parse': ['fail', wants, ...reports('$0:1: syntax error')],
    },
  );
});

t.test('what cannot be started is exit code 2, with the cause', async (t) => {
  const cases = {
    gone: [{ command: ['./gone'] }, /there is no file '.\/gone'/],
    line: [{ command: ['my-dana run'] }, /each argument must be an item/],
    plain: [{ command: ['./a.na'] }, /is not executable/],
    bare: [{ command: ['a.na'] }, /did you mean '.\/a.na'/],
    lost: [{ command: COMMAND, cwd: 'nowhere' }, /working folder 'nowhere'/],
    checker: [{ command: COMMAND, check: ['no-such-checker'] }, /'no-such-checker' is not on the PATH/],
  };
  const entries = Object.entries(cases).map(([name, [entry]]) => [name, entry]);
  const folder = project(t, { ...config(Object.fromEntries(entries)), 'a.na': '' });
  for (const [name, [, stderr]] of Object.entries({ ...cases, gnoe: [{}, /did you mean 'gone'/] })) {
    t.match(folder.run(['--impl', name]), { status: 2, stderr }, name);
  }
});

t.test('the ndc preset, on errors that name no phase', async (t) => {
  const folder = project(t, {
    'bin/ndc': `#!/bin/sh\n[ "$1" = run ] && exec "${COMMAND[0]}" "${COMMAND[1]}" "$2"\n`,
    'right.ndc': lines(
      'say("2")  // expect-output: 2',
      'quote("  × division by zero\\n 1 │ $1")',
      FAILS,
      '// expect-error: by zero',
    ),
    'quoted.ndc': lines('// expect-error: by zero', 'quote("  × other\\n 1 │ $1")', FAILS),
    'other.na': '',
  });
  chmodSync(folder.path('bin/ndc'), 0o755);
  const env = { PATH: folder.path('bin') + delimiter + process.env.PATH };
  t.same(verdicts(folder.json(['--impl', 'ndc'], { env }).document), {
    'other.na': 'skip',
    'quoted.ndc': 'fail',
    'right.ndc': 'pass',
  });
  t.match(folder.run(['--impl', 'ndc'], { env: { PATH: '' } }), {
    status: 2,
    stderr: /To install Andy C\+\+/,
  });
});
