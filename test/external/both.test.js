// An application's tests on the reference and on Aitomatic's Dana together, as `init` sets them up.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { summaryOf } from '../functions/support.js';
import { lines, project } from '../support/project.js';

const NEEDS_DANA = { skip: !process.env.DANA_PYTHON && 'DANA_PYTHON is not set' };
const CONFIG = lines(
  'impl: [reference, dana]',
  'allow-unsupported: if-another-passes',
  'timeout: 60',
  'jobs: 1',
);

t.test('what each of the two says about the other', NEEDS_DANA, async (t) => {
  const p = project(t, {
    'dana-test.yaml': CONFIG,
    '_money.na': lines('sync def shown(x: float) -> str:', '    return f"{x:.2f}"'),
    'differs.na': lines(
      'from _money import shown',
      'def test_shown():',
      '    assert shown(1.5) == "1.50"',
      'def test_other():',
      '    x = sorted([1, 2], reverse=True)',
    ),
    'disagrees.na': lines('t = 300', 'print(180 <= t <= 220)'),
    'python.na': lines('import math.py as math', 'def test_a():', '    assert math.floor(1.5) == 1'),
    'python-fails.na': lines('import math.py as math', 'def test_a():', '    assert math.floor(1.5) == 2'),
    'python-skipped.na': lines(
      'import math.py as math',
      'n: int = 1  # expect-type: int',
      'm = 1  # expect-type: int',
    ),
    'python-vacuous.na': lines(
      'import math.py as math',
      'def find():',
      '    return None',
      'assert find() is not None',
    ),
    'refused-there.na': lines('a, b = [1, 2]'),
    'replies.na': lines('# mock-reason: a', '# mock-reason: b', 'assert [llm("1"), llm("2")] == ["c", "d"]'),
    'words-compared.na': lines('1 / 0  # expect-error: ZeroDivisionError: division by zero'),
    'words-ignored.na': lines(
      'import math.py as math',
      '1 / 0  # expect-error: ZeroDivisionError: the basket is empty',
    ),
  });
  const { document, stderr } = p.json(['--reporter', 'pretty']);
  const both = (file) => document.results.filter((result) => result.file === file);
  const cluesOf = ({ clues = [] }) => clues.map(({ file, line }) => `${file}:${line}`);

  t.same(both('python.na').map(summaryOf), ['skip: test_a skip', 'pass: test_a pass']);
  t.same(both('python-fails.na').map(summaryOf), ['skip: test_a skip', 'fail: test_a fail']);
  t.notMatch(both('python-skipped.na')[0], { verdict: 'skip' }, 'not where Dana did not run it either');
  t.same(both('refused-there.na').map(summaryOf), ['pass', 'fail']);

  t.same(
    cluesOf(both('differs.na')[1].cases[0]),
    ['_money.na:2'],
    'from its modules, and from no other function',
  );
  t.same(cluesOf(document.disagreements.find(({ file }) => file === 'disagrees.na')), ['disagrees.na:2']);
  t.match(stderr, /this may explain it:\n +_money\.na:2: .*\[differs-/);
  t.same(
    both('replies.na').map(({ clues }) => clues?.at(-1).code),
    [undefined, 'ordered-replies'],
  );
  t.same(
    document.warningDetails.map(({ code, file }) => `${code} ${file}`),
    ['differs-promise-is python-vacuous.na', 'uncompared-text words-ignored.na'],
  );
});

t.test('--watch keeps Dana loaded, and sees a changed module', NEEDS_DANA, async (t) => {
  const p = project(t, {
    'dana-test.yaml': CONFIG,
    'a.na': lines(
      'import os.py as os',
      'import pathlib.py as pathlib',
      'from _m import n',
      'pathlib.Path("server").write_text(str(os.getppid()))',
      'assert n == 1',
    ),
    '_m.na': 'n = 1\n',
  });
  const { child, printed, ended, seen } = p.start(['--watch']);
  await printed(/Watching/);
  const server = readFileSync(p.path('server'), 'utf8');
  t.match(seen.stdout, 'dana: 1 passed');
  p.write('_m.na', 'n = 2\n');
  await printed(/Watching[^]*Watching/);
  t.match(seen.stdout, 'where n → 2');
  t.equal(p.read('server'), server);
  child.stdin.write('q');
  t.equal((await ended).status, 1);
  t.throws(() => process.kill(Number(server), 0), { code: 'ESRCH' });
});

t.test('--bless takes the answers of the reference', async (t) => {
  const p = project(t, { 'dana-test.yaml': CONFIG, 'a.na': 'print(1)  # expect-output: 2' });
  t.match(p.run(['--bless']), { status: 0, stderr: 'uses the reference alone' });
  t.equal(p.read('a.na'), 'print(1)  # expect-output: 1');
});
