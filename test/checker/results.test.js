// What the directives cannot state: columns, notes, where hints are absent, refusals, and programs of great size.
import t from 'tap';
import { check } from '../../build/impl/dana/index.js';
import { lines } from '../support/project.js';

const placeOf = ({ line, column, width }) => [line, column, width];
const codesOf = (text, options) => check(text, options).diagnostics.map(({ code }) => code);
const many = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

t.test('a diagnostic points at the value, and at the hint that it breaks', async (t) => {
  const [mismatch] = check(lines('def f(a: str, b: int):', '    pass', 'f("😀", "two")')).diagnostics;
  t.strictSame(placeOf(mismatch), [3, 8, 5]);
  t.strictSame(placeOf(mismatch.related), [1, 18, 3]);
});

t.test('a hint in another module is shown there', async (t) => {
  const readModule = (path) => (path.endsWith('util.na') ? 'def f(n: int):\n    pass\n' : undefined);
  const [mismatch] = check('from util import f\nf("a")\n', { file: 'app/main.na', readModule }).diagnostics;
  t.match(mismatch, { file: 'app/main.na', line: 2, related: { file: 'app/util.na', line: 1 } });
});

t.test('advice names what was probably meant', async (t) => {
  const first = (...text) => check(lines(...text)).diagnostics[0];
  t.match(first('total = 1', 'print(totl)').message, "did you mean 'total'?");
  t.match(first('n: Optional[int] = 1').message, 'write it like int | None');
  t.equal(first('def f(n: int):', '    pass', '"a".f()').related.message, "the function 'f' takes int first");
});

t.test('inferred types stand where a hint would, and nowhere that has one', async (t) => {
  const text = lines(
    'def f(a, b: int):',
    '    c: int = b',
    '    c = 2',
    '    d = c',
    'def g() -> int:',
    '    return 1',
  );
  t.strictSame(
    check(text).hints.map(({ line, column, kind, name, type }) => [line, column, kind, name, type]),
    [
      [1, 8, 'parameter', 'a', 'any'],
      [1, 17, 'return', 'f', 'None'],
      [4, 6, 'variable', 'd', 'int'],
    ],
  );
});

t.test('what the checker cannot read is a diagnostic', async (t) => {
  t.strictSame(codesOf('x = "\\N{DASH}"'), ['unsupported']);
  t.strictSame(codesOf(`x = ${'['.repeat(5000)}${']'.repeat(5000)}`), ['limit']);
  t.strictSame(codesOf('tool = use("x")'), []);
  t.strictSame(codesOf('tool = use("x")', { strict: true }), ['unsupported']);
});

const LARGE = {
  'a chain of calls': `${many(5000, (n) => `def f${n}():\n    return f${n + 1}()`)}\ndef f5000():\n    return "a"\nn: int = f0()`,
  'a chain of methods': `n: int = "a"${'.strip()'.repeat(20_000)}`,
  'a flat sum': `n: int = ${'1 + '.repeat(20_000)}0.5`,
  'nested loops': `x = 1\n${many(150, (n) => `${' '.repeat(n)}for i${n} in range(2):`)}\n${' '.repeat(150)}x = x / 2\nn: int = x`,
  'nested lists': `x0 = 1\n${many(5000, (n) => `x${n + 1} = [x${n}]`)}\nn: int = x5000`,
  'doubling tuples': `x0 = 1\n${many(200, (n) => `x${n + 1} = (x${n}, x${n})`)}\nn: int = x200`,
  'a list that holds itself': 'x = []\nx.append(x)\nn: list[list[int]] = x',
};

for (const [name, text] of Object.entries(LARGE)) {
  t.test(`the mismatch after ${name} is found`, async (t) => {
    for (const strict of [false, true]) t.strictSame(codesOf(text, { strict }), ['type-mismatch']);
  });
}
