// Test functions, and the flags that choose and show tests, through the built command.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Parser } from 'tap-parser';
import { parseXml } from '../report/fixtures.js';
import { findProgram, lines, project, ROOT } from '../support/project.js';
import { FLAKY_FILES, MIXED, summaryOf } from './support.js';

const FILES = { 'a.na': MIXED, 'b.na': 'print(1)  # expect-output: 1\n' };
const TO_FILES = ['tap=out.tap', 'junit=out.xml', 'json=out.json', 'github'].flatMap((spec) => [
  '--reporter',
  spec,
]);
const PROVE = findProgram('prove');

t.test('each report shows each function', async (t) => {
  const p = project(t, FILES);
  const { status, stdout } = p.run([...TO_FILES, '--reporter', 'pretty', '--verbose', '--slowest', '2']);
  t.equal(status, 1);
  t.match(
    stdout,
    /^FAIL a.na::test_sum\n[^]*where got → 2\n[^]*PASS a.na::test_right\nSKIP a.na::test_later: not yet\n/,
  );
  t.match(
    stdout,
    /Slowest\n( +[\d.]+ s {2}\S+\n){2}\nRan on the reference only.*\n2 passed, 1 failed, 1 skipped, 1 failed as expected \(5 tests/,
  );
  t.match(stdout, '::error file=a.na,line=3,title=dana-test fail test_sum::');

  const { results, summary } = JSON.parse(p.read('out.json'));
  t.same(results.map(summaryOf), [
    'fail: test_sum fail, test_right pass, test_later skip, test_known xfail',
    'pass',
  ]);
  t.has(
    [summary, results[0]],
    [{ total: 2 }, { line: 3, failures: [{ type: 'unexpected-error' }] }],
    'as an older reader sees it',
  );

  const events = Parser.parse(p.read('out.tap'), { strict: true });
  const completed = (list) => list.find(([name]) => name === 'complete')[1];
  t.has(completed(events), { ok: false, count: 2, fail: 1 });
  t.has(completed(events.find(([name]) => name === 'child')[1]), {
    count: 4,
    skip: 1,
    todo: 1,
    failures: [{ name: 'test_sum' }],
  });
  t.test('prove', { skip: !PROVE && 'prove is not installed' }, async (t) => {
    const proved = spawnSync(PROVE, ['--exec', 'cat', 'out.tap'], { cwd: p.dir, encoding: 'utf8' });
    t.match(proved.stdout, 'Tests: 2 Failed: 1');
    t.notMatch(proved.stdout, 'Parse errors');
  });

  const names = parseXml(p.read('out.xml'))
    .filter(({ tag }) => tag === 'testcase')
    .map(({ name }) => name);
  t.same(names, [...['sum', 'right', 'later', 'known'].map((name) => `a.na::test_${name}`), 'b.na']);

  const rendered = p.run(['report', 'out.json', '--out-dir', 'site']);
  t.match([rendered.status, p.read('site/report.md')], [1, '**fail** a.na::test_sum']);
});

t.test('functions are chosen by name', async (t) => {
  const p = project(t, FILES);
  const listed = (...args) =>
    p
      .run(['--list', ...args])
      .stdout.trim()
      .split('\n');
  t.same(listed('--filter', 'test_k', '--filter', 'b.na'), ['a.na::test_known', 'b.na']);
  t.same(listed('--exclude', 'b*', '--exclude', 'a.na::test_sum'), [
    'a.na',
    'a.na::test_right',
    'a.na::test_later',
    'a.na::test_known',
  ]);
  const one = p.json(['a.na::test_right']);
  t.same([one.status, one.document.results.map(summaryOf)], [0, ['pass: test_right pass']]);
  t.match(p.run(['a.na::test_rigth']), { status: 2, stderr: "did you mean 'test_right'" });
});

t.test('--failed runs what failed last, and remembers it outside the project', async (t) => {
  const p = project(t, FILES);
  t.match(
    p.run(['--quiet']).stdout,
    /^FAIL a.na::test_sum: unexpected error: AssertionError: *\n2 passed[^\n]*\n$/,
  );
  t.same(readdirSync(p.dir), ['a.na', 'b.na']);
  p.run(['b.na']);
  p.write('a.na', MIXED.replace('== 3', '== 2'));
  t.same(p.json(['--failed']).document.results.map(summaryOf), ['pass: test_sum pass']);
  t.match(p.run(['--failed']), { stdout: '(5 tests', stderr: 'so all are run' });
});

t.test('in --watch, f runs what failed', async (t) => {
  const { child, seen, printed, ended } = project(t, FILES).start(['--watch']);
  await printed(/Watching/);
  child.stdin.write('f');
  await printed(/Watching[^]*Watching/);
  child.stdin.write('q');
  await ended;
  t.match(seen.stdout, /\(5 tests[^]*0 passed, 1 failed \(1 test/);
});

t.test('a baseline lists functions, and an entry for a file covers them all', async (t) => {
  const p = project(t, { ...FILES, 'dana-test.yaml': 'baseline: known.yaml' });
  t.equal(p.run(['--update-baseline']).status, 0);
  t.match(p.read('known.yaml'), /reference:\n +a.na::test_sum: \{ verdict: fail \}\n$/);
  p.write('a.na', MIXED.replace('== 3', '== 2').replace('print(1)', 'print(2)'));
  t.match(summaryOf(p.json().document.results[0]), 'fail: test_sum xpass, test_right fail');
  p.write('known.yaml', 'known-failures: { reference: { a.na: , "a.na::test_sun": } }');
  t.match(p.run(), { status: 0, stderr: "no such test function; did you mean 'test_sum'" });
  p.write('a.na', `${MIXED}print(0)  # expect-output: 1\n`);
  t.has(
    p.json().document.results[0],
    { verdict: 'fail', topLevel: { verdict: 'xfail' } },
    'but not while its top level needs it',
  );
  t.equal(p.run(['--failed']).status, 1, 'nor when only the function is run');
});

t.test('a test that passes on a retry is named as flaky in every report', async (t) => {
  const p = project(t, FLAKY_FILES);
  t.equal(p.run(['--impl', 'sh']).status, 1);
  rmSync(p.path('seen'));
  const { status, stdout } = p.run(['--impl', 'sh', '--retries', '2', '--reporter', 'pretty', ...TO_FILES]);
  t.equal(status, 0);
  t.match(stdout, /FLAKY flaky.na\n1 passed, 1 flaky[^]*::warning file=flaky.na,title=dana-test flaky::/);
  t.has(JSON.parse(p.read('out.json')).results, [{ verdict: 'pass', flaky: true }]);
  t.has(Parser.parse(p.read('out.tap')).find(([name]) => name === 'assert')[1], {
    ok: true,
    diag: { flaky: true },
  });
  t.ok(parseXml(p.read('out.xml')).some(({ tag }) => tag === 'flakyFailure'));
  p.run(['report', 'out.json', '--out-dir', 'site']);
  t.match(p.read('site/report.md'), '## Flaky (1)');
});

t.test(
  'on workers and on a command alike, with structs from modules, and compared by function',
  async (t) => {
    const p = project(t, {
      'dana-test.yaml': `implementations: { cli: { command: ["${process.execPath}", "${ROOT}dist/cli.js", run, "{file}"], probe: false, cut: ['^7\\n'] } }`,
      'tests/_lib/orders.na': lines('struct Item:', '    n: int', 'struct Order:', '    item: Item'),
      'tests/p.na': lines(
        'from tests._lib.orders import Order as O',
        'def test_p(o: O):',
        '    # test-property:',
        '    assert o.item.n < 3',
      ),
      'tests/q.na': lines('from _lib.orders import Item', 'def test_q():', '    print(Item(7).n)'),
      ...Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`many/${index}.na`, 'x = 1'])),
    });
    const drawn = p.json(['--seed', '5', '--reporter', 'pretty']);
    t.match(drawn.stderr, 'the smallest call that fails with --seed 5');
    const [property] = drawn.document.results.slice(40);
    t.equal(property.failures[0].call, 'from tests._lib.orders import Item\ntest_p(O(item=Item(n=3)))');
    const { document } = p.json(['tests/q.na', '--impl', 'reference', '--impl', 'cli']);
    t.has(document, {
      summary: { pass: 2 },
      disagreements: [{ reason: 'reference and cli differ in the output, in test_q' }],
    });
    t.same(readdirSync(p.path('tests')), ['_lib', 'p.na', 'q.na']);
    t.match(p.run(['reduce', 'tests/p.na']).stderr, 'keeping: AssertionError');
  },
);

t.test('the example project passes, with all its lines covered', async (t) => {
  const p = project(t);
  cpSync(join(ROOT, 'examples/shop'), p.dir, { recursive: true });
  t.match(p.run(['--coverage-min', '100']), { status: 0, stdout: '7 passed (7 tests', stderr: /^$/ });
});
