// Languages that only the config describes. Node, which is always at hand, is the real interpreter.
import t from 'tap';
import { settle } from '../../build/harness/bless/settle.js';
import { loadConfig } from '../../build/harness/config/config.js';
import { REFERENCE } from '../../build/harness/implementations/reference/reference.js';
import { tryCase } from '../../build/harness/judge/trial.js';
import { parseCase } from '../../build/harness/suite/case.js';
import { lines, project, verdicts } from '../support/project.js';

const JS = {
  extensions: ['.js', '.mjs'],
  comment: '//',
  quotes: ['"', "'", '`', ['/*', '*/']],
  directives: { 'expect-output': ['^prints: ?(?<text>.*)'] },
};
const NODE = { command: [process.execPath, '{file}'], language: 'js' };
const configOf = (more) =>
  JSON.stringify({ impl: ['node'], languages: { js: JS }, implementations: { node: NODE }, ...more });

async function languageOf(t, description) {
  const implementations = { a: { command: ['a'], language: 'x' }, b: { command: ['b'], language: 'x' } };
  const p = project(t, {
    'c.yaml': JSON.stringify({ languages: { x: { extensions: ['.x'], ...description } }, implementations }),
  });
  return (await loadConfig(p.path('c.yaml'))).languages.at(-1);
}

const SPELT = {
  comment: '--',
  quotes: ['"', ['[[', ']]'], ['--[[', ']]']],
  'whole-output': true,
  directives: {
    'expect-output': ['^prints: ?(?<text>.*)'],
    'expect-error': ['^raises "(?<text>.+)"$', '^\\[((?<impl>\\w+) )?line (?<line>\\d+)\\] (?<text>.+)'],
  },
};

t.test('directives are found in any comment mark, and slips are caught', async (t) => {
  const language = await languageOf(t, SPELT);
  for (const [text, wanted] of [
    ['f("--") -- expect-output: 2', 'expect-output 2'],
    ['f("\\" -- prints: 1", [[ " \\]]) --prints:  2', 'expect-output  2'],
    ['--[[ it"s\n-- prints: 1\n]] -- raises "boom"', 'expect-error boom'],
    ['-- a word on what it prints: much', ''],
    ['-- raises "open"\nf("a', 'expect-error open'],
    ['f("a) -- prints: 1', /a quote never closes/],
    ['f(/"/) -- prints: 1\nf(/"/)', /inside a quote that opens on line 1/],
    ['f() -- a note -- prints: 1', /inside another comment/],
    ['f() -- expect-outptu: 1', /did you mean '-- expect-output:'/],
    ['f() -- pritns: 1', /did you mean '-- prints:'/],
    ['f() -- prints 1', /did you mean '-- prints:'/],
    ['f() # expect-output: 1', /a comment in x starts with '--'/],
    ['--[[ expect-output: 1 ]]', /did you mean '-- expect-output:'/],
    ['f() -- a note -- expect-output: 1', /inside another comment/],
    ['-- [c line 1] boom', /'c' is no implementation of x/],
    ['-- test-args: "a', /a quote that never closes/],
  ]) {
    const { directives, problems } = parseCase('a.x', text, language);
    const read = problems[0]?.message ?? directives.map(({ name, value }) => `${name} ${value}`).join();
    if (typeof wanted === 'string') t.equal(read, wanted, text);
    else t.match(read, wanted, text);
  }
});

t.test("a pair with an empty end keeps the shell's $# from starting a comment", async (t) => {
  const language = await languageOf(t, { comment: '#', quotes: [['$#', '']] });
  t.has(parseCase('a.x', 'echo $#  # expect-output: 0\necho $#', language), {
    directives: [{ value: '0' }],
    problems: { length: 0 },
  });
});

t.test('a directive on a later line of a quote is text, with a warning', async (t) => {
  const read = parseCase('a.x', 'f("a\n-- prints: 1\n")', await languageOf(t, SPELT));
  t.has(read, { directives: { length: 0 }, problems: { length: 0 }, warnings: [{ line: 2 }] });
});

t.test('prose in Dana that looks a little like a newer directive stays prose', async (t) => {
  const text = lines(
    'f()  # see -- expect-output: below',
    '# test_args: a list',
    '# test_property: that it holds',
  );
  t.same(parseCase('a.na', text).problems, []);
});

t.test('a spelling may pin a line and an implementation, and blessing keeps it', async (t) => {
  const language = await languageOf(t, SPELT);
  const doing = (output, message, name = 'a') => ({
    info: { ...REFERENCE, name, languages: ['x'] },
    run: async () => ({
      output,
      logs: [],
      ending: message ? { type: 'error', errors: [{ message, line: 2 }] } : { type: 'ok' },
    }),
  });
  const trialOf = (text, runner) => tryCase(parseCase('a.x', text, language), runner, { timeout: 60 });
  const verdictOf = async (...args) => (await trialOf(...args)).result.verdict;
  t.equal(await verdictOf('-- [line 2] boom\nf()', doing('', 'boom')), 'pass');
  t.equal(await verdictOf('-- [line 3] boom\nf()', doing('', 'boom')), 'fail');
  t.equal(await verdictOf('-- [a line 2] boom\nf()', doing('', 'boom')), 'pass');
  t.equal(await verdictOf('-- [a line 2] boom\nf()', doing('', 'boom', 'b')), 'fail');
  t.equal(await verdictOf('f()', doing('surplus\n')), 'fail');

  const blessed = async (text, runner) =>
    (await settle(await trialOf(text, runner), runner, { timeout: 60 })).test.text;
  t.equal(await blessed('f() --prints: 1\n', doing('2\n3\n')), 'f() --prints: 2\n--prints: 3\n');
  t.equal(await blessed('f() -- prints: 1\n', doing('')), 'f()\n');
  t.equal(
    await blessed('f() -- expect-output: 1\n', doing('1\n2\n')),
    'f() -- expect-output: 1\n-- expect-output: 2\n',
  );
  t.equal(await blessed('f()\ng()\n', doing('', 'boom')), 'f()\ng()  -- raises "boom"\n');
  t.equal(await blessed('-- [line 2] old\ng()\n', doing('', 'new')), '-- [line 2] new\ng()\n');
  t.equal(await blessed('-- [line 2] old\ng()\n', doing('', 'x: …:2: new')), '-- [line 2] new\ng()\n');
  await t.rejects(blessed('-- prints: 1\n-- [b line 3] boom\nf()\n', doing('')), /would move the line/);
  await t.rejects(blessed('f() -- prints: 1\n', doing('2 \n')), /the file's own spelling cannot say "2 "/);
});

t.test('a bad description is refused with its line', async (t) => {
  const p = project(t);
  for (const [text, message] of [
    ["    directives: { expect-output: ['('] }", /:5: .*Unterminated group/],
    ["    directives: { expect-output: ['^a(.*)'] }", /:5: .*needs the group 'text'/],
    ["    directives: { expect-output: ['(?<text>.)(?<lien>.)'] }", /:5: .*unknown group 'lien'/],
    ['    directives: { expect-outptu: [] }', /:5: .*did you mean 'expect-output'/],
    ["  y: { comment: ';', extensions: [.X] }", /:5: .*'.x' already belongs to x/],
    ["  y: { comment: ';', extensions: [.na] }", /:5: .*'.na' already belongs to Dana/],
    ["  dana: { comment: ';', extensions: [.y] }", /:5: .*a built-in language/],
    ['implementations: { a: { command: [a], language: lxo } }', /:5: .*unknown language 'lxo'/],
    ['impl: [dana, refrence]', /:5: .*unknown implementation 'refrence'; did you mean 'reference'/],
  ]) {
    p.write('c.yaml', lines('languages:', '  x:', '    extensions: [.x]', "    comment: '#'", text));
    await t.rejects(loadConfig(p.path('c.yaml')), message, text);
  }
});

t.test('the whole round on a real interpreter', async (t) => {
  const broken = [
    'const kept = [1, 2];',
    'function other() { return 3; }',
    'console.log(other());',
    'kept.nope();',
  ];
  const p = project(t, {
    'dana-test.yaml': configOf({ impl: ['node', 'reference'], include: ['tests'], baseline: 'known.yaml' }),
    'known.yaml': '',
    'tests/_lib.js': 'exports.two = 2;',
    'tests/stale.js': lines('console.log(require("./_lib.js").two); // prints: 1'),
    'tests/input.js': lines(
      '// test-stdin: a b',
      `// test-args: -x 'two words'`,
      'console.log(require("fs").readFileSync(0, "utf8") + process.argv.slice(2));',
      '// expect-output: a b',
      '// expect-output: -x,two words',
    ),
    'tests/broken.js': lines(...broken),
  });
  const first = p.json(['--bless']);
  t.match(first.stderr, 'not blessed: tests/broken.js');
  t.same(verdicts(first.document), {
    'tests/broken.js': 'fail',
    'tests/input.js': 'pass',
    'tests/stale.js': 'pass',
  });
  t.equal(p.read('tests/stale.js'), lines('console.log(require("./_lib.js").two); // prints: 2'));

  t.equal(p.run(['tests/broken.js', '--update-baseline', '--reporter', 'json=run.json']).status, 0);
  t.match(p.read('known.yaml'), 'node:\n    tests/broken.js: { verdict: fail }');
  t.equal(p.run(['report', 'run.json', '--out-dir', 'site']).status, 0);
  t.match(p.read('site/badge.svg'), 'js tests: 0%');

  p.write('big.js', lines('1;', 'nope;', '2;'));
  // On a busy machine the last candidate may be taken to hang, which leaves the semicolon.
  t.match(p.run(['reduce', 'big.js']).stdout, /^nope;?\n$/);
  t.equal(
    p.run(['add', '-', '--name', 'new.mjs'], { input: 'console.log(5);\nthrow new Error("no");\n' }).status,
    0,
  );
  t.equal(
    p.read('tests/regressions/new.mjs'),
    lines('console.log(5);', 'throw new Error("no");', '// prints: 5', '// expect-error: Error: no'),
  );
});

t.test('what needs a reference says so, and a command that runs nothing is not believed', async (t) => {
  const p = project(t, {
    'dana-test.yaml': configOf({
      implementations: {
        node: NODE,
        idle: { command: ['true', '{file}'], language: 'js' },
        echo: { command: ['cat', '{file}'], language: 'js' },
      },
    }),
    'a.js': 'throw 1;',
    'b.na': 'assert False',
  });
  for (const args of [
    ['run', 'a.js'],
    ['check', 'a.js'],
    ['fuzz', '--impl', 'node'],
  ]) {
    t.match(p.run(args), {
      status: 2,
      stderr: `'${args[0]}' needs a reference implementation, and js has none`,
    });
  }
  t.match(p.run(['add', 'a.js', '--check']), { status: 2, stderr: 'node has no type checker' });
  t.match(p.run(['reduce', 'a.js', '--strict']), { status: 2, stderr: 'node has no strict mode' });
  t.match(p.run(['-q']).stdout, 'FAIL b.na:1 [reference]', 'a Dana test beside them is still run');
  t.match(p.run(['--impl', 'echo']), { status: 1, stdout: 'ends well on a garbled program' });
  t.match(p.run(['a.js', '--impl', 'reference']), { status: 2, stderr: 'reference does not run js' });
  t.match(p.run(['--impl', 'idle']), { status: 1, stdout: 'does the same with every program' });
});

t.test("a suite of the user's own is scored by its rules, which its programs must cite", async (t) => {
  const spec = lines(
    '# Printing',
    '### `print.line` (documented)',
    'It prints.',
    '### `print.sum` (extension)',
    'It adds.',
  );
  const p = project(t, {
    'dana-test.yaml': configOf({ implementations: { node: { ...NODE, probe: false } } }),
    'js/spec/print.md': spec,
    'js/print/line.js': lines('// test-rule: print.line', 'console.log(1); // prints: 1'),
    'js/print/sum.js': lines('// test-rule: print.sum', 'console.log(1 + 1); // prints: 11'),
  });
  const conform = (...args) => p.run(['conformance', '--suite', 'js', ...args]);
  t.match(conform(), {
    status: 1,
    stdout: /print +1\/2 +50%\nby basis\n +documented +1\/1 +100%\n +extension +0\/1/,
  });
  t.match(p.read('reports/latest/index.html'), 'It adds.');

  p.write('js/print/sum.js', '1; // test-rule: print.sun\n');
  p.write('js/print/none.js', '1;');
  const { status, stdout } = conform('--filter', 'print.line');
  t.equal(status, 1);
  t.match(
    stdout,
    /none.js cites no rule[^]*cites 'print.sun', which is no rule[^]*no program cites the rule 'print.sum'/,
  );
  p.write('js/spec/print.md', spec.replace('(extension)', ''));
  t.match(conform(), { status: 2, stderr: "js/spec/print.md:4: the rule 'print.sum' needs one of" });
});
