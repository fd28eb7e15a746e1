// The checker's side of the pins. upstream.test.js runs the same programs on Aitomatic's Dana.
import { spawnSync } from 'node:child_process';
import t from 'tap';
import { check, run } from '../../build/harness/index.js';
import { WARNING_CODES } from '../../build/impl/dana/check/index.js';
import { environment, lines, project, ROOT } from '../support/project.js';
import { FILES, PINS, PROGRAMS } from './pins.js';

function differences(text, options) {
  const { warnings = [] } = check(text, options);
  return warnings.filter(({ code }) => code.startsWith('differs-'));
}

const codesOf = (text, options) => [...new Set(differences(text, options).map(({ code }) => code))];

t.test('every code has a pin, and every pin a code', async (t) => {
  const pinned = Object.keys(PINS).filter((code) => PINS[code].pins.length > 0);
  t.strictSame(pinned.sort(), WARNING_CODES.filter((code) => code.startsWith('differs-')).sort());
});

t.test('a pin gets its warning and no other, and a cure gets none', async (t) => {
  const folder = project(t, FILES);
  for (const { file, text, warning } of PROGRAMS) {
    const options = { file: folder.path(file) };
    t.strictSame(codesOf(text, options), warning ? [warning] : [], file);
    const replies = [...text.matchAll(/mock-reason: (.*)/g)].map(([, reply]) => reply);
    t.equal(run(text, { ...options, replies }).ending.type, 'ok', `${file} passes on the reference`);
  }
});

t.test('a warning stands at the cause, and names the function to mend', async (t) => {
  const text = lines('def mean(xs):', '    return sum(xs) / len(xs)', 'print(round(mean([1]), 2))');
  t.match(differences(text), [{ line: 3, column: 13, message: /Aitomatic's Dana.*'sync def mean'/ }]);
});

t.test('functions give promises in a program or a test, but not in a module', async (t) => {
  const module = lines('def find():', '    return None', 'def missing():', '    return find() is None');
  t.strictSame(codesOf(module), []);
  t.strictSame(codesOf(`${module}print(missing())`), ['differs-promise-is']);
  t.strictSame(codesOf(module.replace('missing', 'test_missing')), ['differs-promise-is']);
});

t.test('an assert that cannot fail is found even while it holds', async (t) => {
  const test = (...body) => lines('def test_it():', ...body.map((line) => `    ${line}`));
  const verify = lines('def verify(x):', '    assert x == 1', 'def one():', '    return 1');
  t.strictSame(codesOf(verify + test('verify(1)')), ['differs-not-awaited']);
  t.strictSame(codesOf(verify + test('x = one()', 'assert x is not None')), ['differs-promise-is']);
  t.strictSame(codesOf(verify + test('assert one() == 1')), []);
});

t.test('long chains and cycles end, with no error of their own', async (t) => {
  const many = (line) => Array.from({ length: 5000 }, (_, n) => line(n)).join('\n');
  const programs = [
    `${many((n) => `def f${n}():\n    return f${(n + 1) % 5000}()`)}\nf0()\nprint(len(f0()))`,
    `def show():\n    print(x5000)\nx0 = []\n${many((n) => `x${n + 1} = [x${n}]`)}\nshow()`,
    `print("a"${'.strip()'.repeat(20_000)})`,
  ];
  for (const text of programs) t.strictSame(check(text).diagnostics, []);
});

t.test("the manual's table is current", async (t) => {
  const options = { cwd: ROOT, env: environment(), encoding: 'utf8' };
  const { status, stderr } = spawnSync(process.execPath, ['scripts/differences.js', '--check'], options);
  t.equal(status, 0, stderr);
});
