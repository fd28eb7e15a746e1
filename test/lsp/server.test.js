// One server for all of these, as in a day's work.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import t from 'tap';
import { DIRECTIVE_NAMES } from '../../build/harness/model/case.js';
import { CLI, lines, project } from '../support/project.js';
import { connect } from './editor.js';

const SHAPES = lines(
  'struct Square:',
  '    side: int',
  '',
  'def area(s: Square):',
  '    return s.side * s.side',
);

const { dir, path, write } = project(t, { 'shapes.na': SHAPES });
const child = spawn(process.execPath, [CLI, 'lsp', '--stdio'], {
  cwd: dir,
  stdio: ['pipe', 'pipe', 'inherit'],
});
t.teardown(() => child.kill('SIGKILL'));
const editor = await connect(child, dir);

function open(t, name, text, languageId) {
  const file = editor.open(name, text, languageId);
  t.teardown(file.close);
  return file;
}

function saved(t, name, text) {
  write(name, text);
  const file = open(t, name, text);
  file.save();
  return file;
}

const brief = (diagnostics) => diagnostics.map(({ range, code }) => `${range.start.line + 1} ${code}`);
const some = (diagnostics) => diagnostics.length > 0;
const none = (diagnostics) => diagnostics.length === 0;
const having = (wanted) => (diagnostics) => diagnostics.some(({ code }) => code === wanted);
const summary = async (file, marked) => (await file.hover(marked))?.contents.value.split('\n')[1];
const places = async (file, marked) =>
  (await file.definition(marked))?.map(
    ({ uri, range: { start } }) => `${uri.split('/').at(-1)}:${start.line + 1}:${start.character + 1}`,
  );

t.test('the checker’s errors have codes and related places, and its warnings are warnings', async (t) => {
  const file = open(t, 'errors.na', lines('count: int = 1', 'count = "two"', 'name = count or "nobody"'));
  const [error, warning] = await file.diagnostics();
  t.match(error, { code: 'type-mismatch', severity: 1 });
  t.equal(file.text(error.range), '"two"');
  t.equal(file.text(error.relatedInformation[0].location.range), 'int');
  t.match(warning, { severity: 2, range: { start: { line: 2 } } });
  file.replace('"two"', '"two"  # expect-type-error: type-mismatch');
  t.same(await file.diagnostics(), [warning], 'an expected one is not shown');
  file.replace('count: int', '# test-strict:\ndef f(x):\n    pass\ncount: int');
  t.match(brief(await file.diagnostics()), ['2 implicit-any'], 'the file says whether it is strict');
  file.close();
  t.same(await file.diagnostics(none), [], 'closing takes them away');
});

t.test('check-ignore holds on a line and in the config', async (t) => {
  write('lenient/dana-test.yaml', 'check-ignore: [type-mismatch]');
  const file = open(
    t,
    'lenient/a.na',
    lines('count: int = "two"', 'print(nope)  # check-ignore: unknown-name'),
  );
  t.same(await file.diagnostics(), []);
  file.replace('nope', 'count');
  t.match(await file.diagnostics(), { length: 1, 0: { code: 'unused-ignore', severity: 2 } });
});

t.test('what differs on Aitomatic’s Dana is a warning with its code', async (t) => {
  const file = open(t, 'differs.na', lines('price = 1.5', 'print(f"{price:.2f}")'));
  t.match(await file.diagnostics(), { length: 1, 0: { code: 'differs-format', severity: 2 } });
  file.replace('}")', '}")  # check-ignore: differs-format');
  t.same(await file.diagnostics(), []);
});

t.test('a did-you-mean is a quick fix', async (t) => {
  const cases = [
    ['a.na', 'print("😀")  # expect-ouput: 😀', 'print("😀")  # expect-output: 😀'],
    ['b.na', 'print(1)  #expect output: 1', 'print(1)  # expect-output: 1'],
    ['c.na', 'print(1)  # expect-output 1', 'print(1)  # expect-output: 1'],
    ['d.na', 'print(1)  # expect-well-typed: strit', 'print(1)  # expect-well-typed: strict'],
    ['e.na', 'print(1)  # Test-Strict:', 'print(1)  # expect-well-typed: strict'],
    ['f.ndc', 'print(1); # expect-output: 1', 'print(1); // expect-output: 1'],
    ['i.na', 'print(x)  # check-ignore: unknwn-name', 'print(x)  # check-ignore: unknown-name'],
    ['j.na', 'print(x)  # check_ignore: unknown-name', 'print(x)  # check-ignore: unknown-name'],
    ['g.na', 'total = 1\nprint(totl)', 'total = 1\nprint(total)'],
  ];
  for (const [name, wrong, right] of cases) {
    const file = open(t, name, wrong);
    editor.perform((await file.actions('print'))[0]);
    t.equal(file.text(), right);
    t.same(await file.diagnostics(), []);
  }
  const empty = open(t, 'h.na', 'print(1)  # expect-error:');
  t.same(brief(await empty.diagnostics()), ['1 invalid-directive']);
  t.same(await empty.actions('print'), [], 'but not where it is only a pattern');
});

t.test('hints stand where none is written', async (t) => {
  const cases = [
    ['ndc', 'let size‹: Int› = 7;'],
    ['ndc', 'let size: Int = 7;'],
    ['ndc', 'fn next(n: Int) -> Int { n + 1 }'],
    ['ndc', 'fn seven()‹ -> Int› { 7 }'],
    ['ndc', 'fn same(n: Int)‹ -> Int› { n }'],
    ['ndc', 'fn same(n‹: Any›)‹ -> Any› { n }'],
    ['na', 'size‹: int› = 7\nwide: int = 8\nwide = 9'],
    ['na', 'def next(n: int, step‹: any›)‹ -> int›:\n    return n + 1\ndef f() -> int:\n    return 1'],
  ];
  for (const [index, [extension, shown]] of cases.entries())
    t.equal(await open(t, `hints${index}.${extension}`, shown.replace(/‹.*?›/g, '')).shown(), shown);
  t.equal(await open(t, 'untitled:1', 'let a = 1.5;', 'ndc').shown(), 'let a‹: Float› = 1.5;');
  t.equal(await open(t, 'notes.txt', 'a = 1').hints(), null, 'another language is left alone');
});

t.test('positions count UTF-16 units, whatever the line breaks', async (t) => {
  for (const [index, [start, lineBreak]] of [
    ['', '\r\n'],
    ['', '\r'],
    ['\uFEFF', '\n'],
  ].entries()) {
    const text = ['s = ["😀😀" for c in "ab"]', 'print("𝒳", s, "😀" - 1, nope)', ''].join(lineBreak);
    const file = open(t, `astral${index}.na`, start + text);
    t.equal(file.text((await file.diagnostics()).at(-1).range), 'nope');
    t.match(await file.shown(), 's‹: list[str]› = ["😀😀" for c‹: str› in');
    t.equal(file.text((await file.hover(', ^s,')).range), 's');
    t.equal(file.text((await file.definition(', ^s,'))[0].range), 's');
    t.equal(await summary(file, '^c in'), 'c: str');
  }
});

t.test('a half-typed line keeps the hints, hovers and definitions, each on its own line', async (t) => {
  const file = open(t, 'typing.na', lines('a = 1', 'b = "x"', 'c = [a]', 'print(c)'));
  await file.diagnostics();
  file.replace('a = 1', 'if a >\na = 1');
  file.replace('"x"', '"x" + (');
  file.replace('c = [a]', 'cc = [a]');
  t.same(brief(await file.diagnostics()), ['1 syntax-error']);
  t.equal(await file.shown(), lines('if a >', 'a‹: int› = 1', 'b‹: str› = "x" + (', 'cc = [a]', 'print(c)'));
  t.equal(await summary(file, 'print(^c'), 'c: list[int]');
  file.replace('cc = [a]', 'c = [a]');
  t.same(await places(file, '[^a]'), ['typing.na:2:1']);
});

t.test('hover and definition in Dana', async (t) => {
  const file = open(
    t,
    'names.na',
    lines(
      'import shapes as geometry',
      'from shapes import Square, area as size',
      'private:limit = 3',
      'def grow(box: Square, by: int | None):',
      '    if by is not None:',
      '        box.side = by + private:limit',
      '    return [box.area() for by in range(2)] + [size(box)]',
      'print(grow(geometry.Square(side=1), by=None), f"{Square(side=2).side}")',
    ),
  );
  const cases = [
    ['import ^shapes', 'module shapes', 'shapes.na:1:1'],
    ['(^geometry.', 'module shapes', 'shapes.na:1:1'],
    ['import ^Square', 'struct Square', 'shapes.na:1:8'],
    ['box: ^Square', 'struct Square', 'shapes.na:1:8'],
    ['geometry.^Square', 'struct Square', 'shapes.na:1:8'],
    ['^area as', 'area: function[[Square], int]', 'shapes.na:4:5'],
    ['[^size(', 'size: function[[Square], int]', 'shapes.na:4:5'],
    ['box.^area', 'area: function[[Square], int]', 'shapes.na:4:5'],
    ['box.^side', 'side: int', 'shapes.na:2:5'],
    [').^side}', 'side: int', 'shapes.na:2:5'],
    ['(^side=1', 'side: int', 'shapes.na:2:5'],
    ['^by=None', 'by: int | None', 'names.na:4:23'],
    ['^by: int', 'by: int | None', 'names.na:4:23'],
    ['= ^by +', 'by: int', 'names.na:4:23'],
    ['for ^by', 'by: int', 'names.na:7:28'],
    ['+ private:^limit', 'private:limit: int', 'names.na:3:1'],
    ['(^grow(', 'grow: function[[Square, int | None], list[int]]', 'names.na:4:5'],
  ];
  for (const [marked, type, place] of cases)
    t.same([await summary(file, marked), await places(file, marked)], [type, [place]], marked);
  t.equal(await file.hover('^return'), null);
  const agent = open(
    t,
    'agent.na',
    lines('agent_blueprint Guide:', '    city: str', 'agent Ada(Guide):', '    city = "Oslo"'),
  );
  t.equal(await summary(agent, '^city: str'), 'city: str');
  t.same(await places(agent, '^city ='), ['agent.na:2:5']);
  t.equal(await summary(agent, '^Guide:'), 'agent Guide', 'not one of the fields that it implies');
});

t.test('hover and definition in Andy C++ follow shadowing and overloads', async (t) => {
  const text = lines(
    'let x = 1;',
    'fn f(a) { 1.5 }',
    'fn f(a, b) { "s" }',
    '{ let x = "s"; f(x); };',
    'f(x, 2);',
  );
  const file = open(t, 'names.ndc', text);
  const cases = [
    ['f(^x);', /^x: String/, 'names.ndc:4:7'],
    ['f(^x, 2', /^x: Int/, 'names.ndc:1:5'],
    ['; ^f(x)', /^f: .*Float/, 'names.ndc:2:4'],
    ['^f(x, 2', /^f: .*String/, 'names.ndc:3:4'],
    ['fn ^f(a)', /^f: .*Float/, 'names.ndc:2:4'],
  ];
  for (const [marked, type, place] of cases)
    t.match([await summary(file, marked), await places(file, marked)], [type, [place]], marked);
});

t.test('directives and rules are completed, and a rule shows its text', async (t) => {
  const file = open(
    t,
    'rules.na',
    lines('# expect-o', '# test-rule: x, str', 'print("# expect-")  # so expect'),
  );
  const names = await file.completion('expect-o^');
  t.same(
    names.map(({ label }) => label),
    [...DIRECTIVE_NAMES],
  );
  t.equal(file.text(names[0].textEdit.range), 'expect-o');
  t.same(await file.completion('"# expect-^'), [], 'not in a string');
  t.same(await file.completion('so expect^'), [], 'nor in prose');
  const [rule] = await file.completion('x, str^');
  file.replace('x, str', `x, ${rule.label}`);
  const { contents, range } = await file.hover(`x, ^${rule.label}`);
  t.equal(file.text(range), rule.label);
  t.same(contents, rule.documentation);
  t.match(contents.value, /^`\S+` \(\w+\)\n\n.{20}/);
  t.equal(await file.hover('^x,'), null);
});

t.test('a module’s unsaved text counts, and its changes reach its importers', async (t) => {
  write('middle.na', 'from rates import rate\n');
  const file = open(t, 'importer.na', lines('from middle import rate', 'whole: int = rate', 'copy = rate'));
  t.same(await file.diagnostics(), []);
  const refreshes = editor.seen.refreshes;
  const module = editor.open('rates.na', 'rate = "high"\n');
  t.same(brief(await file.diagnostics(some)), ['2 type-mismatch'], 'also that of one which is on no disk');
  module.replace('"high"', '2');
  await file.diagnostics(none);
  t.match(await file.shown(), 'copy‹: int›');
  t.ok(await editor.until(() => editor.seen.refreshes > refreshes), 'the editor is told to ask for hints');
  write('rates.na', 'rate = 1.5\n');
  module.close();
  t.match(await file.diagnostics(some), [{ message: /float/ }], 'once it is closed, the disk counts');
  write('rates.na', 'rate = 1\n');
  t.match(editor.seen.watchers, [{ globPattern: '**/*.na' }]);
  editor.changedOnDisk('rates.na');
  t.same(await file.diagnostics(none), []);
});

t.test('a saved test shows each failure on its line, and can be blessed', async (t) => {
  const text =
    'print("😀")  # expect-output: 😀\r\nprint(7 / 2)  # expect-output: 3\r\n# expect-log: done\r\nlog("ready", "error")';
  const file = saved(t, 'half.na', text);
  const failures = await file.diagnostics(some);
  t.same(brief(failures), ['2 fail', '3 fail']);
  t.match(failures[0].message, /- 2 \| 3\n.*\+ 2 \| 3\.5/);
  file.replace('print', '\r\nprint');
  t.same(brief(await file.diagnostics()), ['3 fail', '4 fail'], 'they move with their lines');
  t.same(await file.actions('print("'), []);
  await editor.perform((await file.actions('print(7'))[0]);
  t.equal(file.text(), `\r\n${text.replace(': 3', ': 3.5').replace('done', 'ready')}`);
  t.same(await file.diagnostics(), []);
});

t.test('a test function that cannot be blessed keeps its failure, with its values', async (t) => {
  const text = lines(
    'def test_a():',
    '    print(1)  # expect-output: 2',
    'def test_b():',
    '    n = 1',
    '    assert n == 2',
  );
  const file = saved(t, 'functions.na', text);
  t.same(brief(await file.diagnostics(some)), ['2 fail', '5 fail']);
  await editor.perform((await file.actions('print'))[0]);
  t.equal(file.text(), text.replace('output: 2', 'output: 1'));
  t.match(await file.diagnostics((all) => all.length === 1), [{ message: /where n → 1/ }]);
});

t.test('what --bless refuses is refused, and what the checker shows is not shown twice', async (t) => {
  const file = saved(t, 'false.na', lines('assert 1 == 2'));
  await file.diagnostics(some);
  await editor.perform((await file.actions('assert'))[0]);
  t.match(editor.seen.messages.pop(), /^not blessed: an assertion fails/);
  t.equal(file.text(), lines('assert 1 == 2'));
  const typed = saved(
    t,
    'twice.na',
    lines('# expect-type: str', 'a = 1', 'b: int = "x"', '# expect-type-error: x', 'pass'),
  );
  t.same(brief(await typed.diagnostics(having('fail'))), ['3 type-mismatch', '1 fail', '4 fail']);
});

t.test('saving a module runs the open tests that import it', async (t) => {
  const module = open(t, '_lib.na', lines('def share(n):', '    return 6 // n'));
  const file = open(t, 'user.na', lines('from _lib import share', 'assert share(0) == 0'));
  await file.diagnostics();
  module.save();
  const [failure] = await file.diagnostics(some);
  t.match(failure, { message: /ZeroDivisionError/, range: { start: { line: 1 } } });
  t.match(failure.relatedInformation, [{ location: { uri: module.uri, range: { start: { line: 1 } } } }]);
});

t.test(
  'the nearest config gives the limits, modules and tests, and none of its commands starts',
  async (t) => {
    const command = JSON.stringify([
      process.execPath,
      '-e',
      `require('fs').writeFileSync(${JSON.stringify(path('ran'))}, '')`,
      '{file}',
    ]);
    const config = lines(
      'include: [tests]',
      'import-paths: [src]',
      'limits: { steps: 5000 }',
      `implementations: { own: { command: ${command} } }`,
    );
    write('shop/dana-test.yaml', config);
    write('shop/src/stock.na', 'count = 1\n');
    const source = saved(t, 'shop/src/main.na', lines('assert False'));
    const file = saved(t, 'shop/tests/loop.na', lines('from stock import count', 'while count:', '    pass'));
    t.match(await file.diagnostics(some), [{ code: 'fail', message: /5,000 steps/ }]);
    t.same(await source.diagnostics(), [], 'what the config does not include is no test');
    t.notOk(existsSync(path('ran')));
    write('shop/dana-test.yaml', 'timeout: never\n');
    editor.changedOnDisk('shop/dana-test.yaml');
    t.match(await source.diagnostics(some), [{ code: 'config', message: /timeout/ }]);
  },
);

t.test('an endless test holds up nothing', async (t) => {
  const file = saved(t, 'endless.na', lines('# test-timeout: 1000', 'while True:', '    pass'));
  await file.diagnostics();
  file.replace('pass', 'x = nope');
  t.same(brief(await file.diagnostics()), ['3 unknown-name']);
  file.replace('nope', '1');
  file.replace('1000', '0.05');
  file.save();
  t.match(await file.diagnostics(some), [{ code: 'timeout', message: 'timed out after 0.05 s' }]);
});

t.test('a slow check holds up neither another file nor its own next text', async (t) => {
  const heavy = 'for a in range(2):\n    b = [c + a for c in range(a)]\n'.repeat(100_000);
  const slow = open(t, 'slow.na', heavy);
  const quick = open(t, 'quick.na', 'a = 1\n');
  await quick.diagnostics();
  quick.replace('1', 'nope');
  t.same(brief(await quick.diagnostics()), ['1 unknown-name']);
  t.notOk(editor.published.has(slow.uri), 'the slow one is still being checked');
  slow.replace(heavy, 'a = 1.5\n');
  await slow.diagnostics();
  t.equal(await slow.shown(), 'a‹: float› = 1.5\n');
});

t.test('it exits when told to, even in the middle of a test', async (t) => {
  const file = editor.open('last.na', lines('# test-timeout: 1000', 'while True:', '    pass'));
  file.save();
  await file.diagnostics();
  const [[code]] = await Promise.all([once(child, 'exit'), editor.quit()]);
  t.equal(code, 0);
});
