import { readdirSync } from 'node:fs';
import t from 'tap';
import { reduce } from '../../build/harness/fuzz/reduce/reduce.js';
import { LANGUAGES } from '../../build/harness/config/languages.js';
import { parseCase } from '../../build/harness/suite/case.js';
import { assertAllEnded, pidsIn } from '../external/fixtures.js';
import { lines, project, until } from '../support/project.js';
import { codeOf, fake, misreading, reference, shellImplementation, verdictOf } from './support.js';

const SHOP = [
  'struct Item:',
  '    price: int',
  'def total(items: list) -> int:',
  '    sum = 0  # so far',
  '    for item in items:',
  '        if item.price > 0:',
  '            sum += item.price',
  '        else:',
  '            print("free")',
  '    return sum',
  'items = [Item(price=7), Item(price=2)]',
];

async function reduced(text, { implementations = [reference], language = 'dana' } = {}) {
  const test = parseCase('a', text, LANGUAGES[language]);
  const { signal } = new AbortController();
  return (await reduce({ test, implementations, timeout: 60, strict: false, signal, onProgress() {} })).text;
}

t.test('of two faults, the one that the program ends in is kept', async (t) => {
  const text = lines(...SHOP, 'print(items[total(items)])', 'print(1 // 0)');
  const folder = project(t, { 'a.na': text });
  t.match(folder.run(['reduce', 'a.na', '--out', 'out/small.na']), {
    status: 0,
    stderr: /13 lines to 1 line/,
  });
  t.match(folder.run(['run', 'out/small.na']).stderr, /^IndexError: list index out of range/);
  t.equal(folder.read('a.na'), text);
});

t.test('what cannot be reduced is refused, with the reason', async (t) => {
  const folder = project(t, {
    'well.na': lines(...SHOP),
    'mute.na': lines('# expect-error: KeyError', 'x = 1'),
  });
  t.match(folder.run(['reduce', 'well.na']), {
    status: 2,
    stdout: /^$/,
    stderr: /does not fail on reference/,
  });
  t.match(folder.run(['reduce', 'mute.na']), { status: 2, stderr: /fails for what it does not do/ });
  t.match(folder.run(['reduce', 'none.na']), { status: 2, stderr: /none\.na: cannot be read/ });
});

t.test('one unknown name does not become another', async (t) => {
  t.equal(await reduced(lines(...SHOP, 'print(total(items) + tax)')), 'tax\n');
});

t.test("a place in a message may move, whatever the file's ending", async (t) => {
  let count = 0;
  async function run(program) {
    const message = `/tmp/${count++}/a.lua: lib.lua:${count}: no field a.b`;
    const ending = program.text.includes('boom') ? { type: 'error', errors: [{ message }] } : { type: 'ok' };
    return { output: '', logs: [], ending };
  }
  t.equal(await reduced(lines('a = 1', 'boom'), { implementations: [fake({ run })] }), 'boom\n');
});

t.test('a failed assertion stays as it was written', async (t) => {
  const code = codeOf(await reduced(lines(...SHOP, 'assert len(items) == 3')));
  t.equal(code.at(-1), 'assert len(items) == 3');
  t.equal(code.length, 2);
});

t.test('a wrong line of output is kept with its expectation', async (t) => {
  const text = lines(...SHOP, 'print("a")  # expect-output: a', 'n = 3', 'print(n * 2)  # expect-output: 7');
  t.equal(await reduced(text), lines('print(3 * 2)', '# expect-output: 7'));
});

t.test('a type error, a syntax error and Andy C++ are reduced too', async (t) => {
  const illTyped = await reduced(lines(...SHOP, 'def f(n: int):', '    s: str = n + total(items)'));
  t.match(illTyped, /^# expect-well-typed:\ns: str = \d\n$/);
  t.equal(await reduced(lines(...SHOP, 'x = (1 +', 'print(2)')), '(\n');
  const ndc = lines('let a = [1, 2];', 'print(a);', 'if true {', '  print(a[5]);', '}');
  const small = await reduced(ndc, { language: 'ndc' });
  t.ok(small.length < ndc.length / 2, small);
  t.match(
    await reference.run({ file: 'a.ndc', language: LANGUAGES.ndc, text: small, replies: [], timeout: 60 }),
    {
      ending: { errors: [{ message: /out of bounds/ }] },
    },
  );
});

t.test('of two wrong outputs, the first is kept', async (t) => {
  const run = misreading('run', (text) => text.replaceAll(' // ', ' / ').replaceAll('upper', 'lower'));
  const implementations = [reference, fake({ run })];
  const [division, upper] = ['print(total(items) // 2)', 'print("a".upper())'];
  const first = await reduced(lines(...SHOP, division, upper), { implementations });
  t.match(codeOf(first), { length: 1, 0: / \/\/ / });
  t.match(codeOf(await reduced(lines(upper, ...SHOP, division), { implementations })), {
    length: 1,
    0: /upper/,
  });
  const verdicts = implementations.map((it) => verdictOf({ test: first, language: 'dana' }, it));
  t.same(await Promise.all(verdicts), ['pass', 'fail']);
});

t.test('checkers that disagree give a test of the one that misses the fault', async (t) => {
  const lenient = fake({ check: misreading('check', (text) => text.replaceAll(': str', ': any')) });
  const text = lines(...SHOP, 'def f():', '    s: str = total(items)');
  const test = await reduced(text, { implementations: [reference, lenient] });
  t.match(test, /^s: str = \d {2}# expect-type-error: type-mismatch\n$/);
  t.equal(await verdictOf({ test, language: 'dana' }, lenient), 'fail');
});

t.test('a command finds the modules beside the program', async (t) => {
  const script = 'test -f "$(dirname "$1")/_m.na" && grep -q "m.two" "$1" && exit 7; exit 0';
  const program = lines('import _m as m', 'a = 1', 'b = m.two + a');
  const folder = project(t, {
    ...shellImplementation(script),
    'src/_m.na': 'two = 2\n',
    'src/a.na': program,
  });
  t.match(folder.run(['reduce', 'src/a.na', '--impl', 'sh']), {
    status: 0,
    stdout: /^import _m as m\nm\.two\n#/,
  });
  t.same(readdirSync(folder.path('src')), ['_m.na', 'a.na']);
});

t.test('Ctrl-C gives the smallest program so far, and leaves nothing behind', async (t) => {
  const script = 'grep -q "a = 1" "$1" && grep -q "b = 2" "$1" && exit 7; sleep 120 & echo $! >> pids; wait';
  const program = lines('a = 1', 'b = 2', 'c = 3', 'd = 4');
  const folder = project(t, { ...shellImplementation(script), 'a.na': program, 'tmp/.keep': '' });
  const { child, ended } = folder.start(['reduce', 'a.na', '--impl', 'sh'], {
    env: { TMPDIR: folder.path('tmp') },
  });
  await until(() => pidsIn(folder, 'pids').length > 0);
  child.kill('SIGINT');
  t.match(await ended, { status: 130, stdout: /^a = 1\nb = 2\n#/ });
  const pids = pidsIn(folder, 'pids');
  await assertAllEnded(t, pids, pids.length);
  t.same(readdirSync(folder.path('tmp')), ['.keep']);
});
