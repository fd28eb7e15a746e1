// Warnings: when they come, where they show, and --deny-warnings.
import t from 'tap';
import { trialOf } from '../functions/support.js';
import { parseXml } from '../report/fixtures.js';
import { lines, project } from '../support/project.js';

const MISNAMED = { 'a.na': lines('x = 1', 'def testTotal():', '    assert 1 == 2') };
const TEXT =
  "a.na:2: testTotal looks like a test, but nothing calls it; start its name with 'test_', or call it";
const FILES = { pretty: 'out.txt', tap: 'out.tap', junit: 'out.xml', json: 'out.json' };

t.test('each report has the code, the place and the cure', async (t) => {
  const p = project(t, MISNAMED);
  const specs = [...Object.entries(FILES).map((pair) => pair.join('=')), 'github'];
  const { status, stdout, stderr } = p.run(specs.flatMap((spec) => ['--reporter', spec]));
  t.same([status, stderr], [0, `warning: ${TEXT} [never-called]\n`]);
  t.match(stdout, '::warning file=a.na,line=2,title=dana-test never-called::testTotal looks');
  t.match(p.read('out.txt'), `warning: ${TEXT} [never-called]\n`);
  t.match(p.read('out.txt'), '1 passed, 1 warning (');
  t.match(p.read('out.tap'), `# warning: ${TEXT} [never-called]\n1..1`);
  t.ok(parseXml(p.read('out.xml')).some(({ tag }) => tag === 'system-err'));
  t.match(p.read('out.xml'), /a\.na:2: testTotal .*\[never-called\]/);
  t.has(JSON.parse(p.read('out.json')), {
    warnings: [TEXT],
    warningDetails: [
      { code: 'never-called', file: 'a.na', line: 2, cure: "start its name with 'test_', or call it" },
    ],
  });
  t.match(p.run(['report', 'out.json', '--out-dir', 'site']), { status: 0, stderr: TEXT });
  t.match(p.read('site/report.md'), /## Warnings \(1\)\n\n- Warning: a\.na:2: testTotal/);
  t.match(p.read('site/index.html'), `${TEXT} [never-called]`);
});

t.test("those of an earlier release's result file are kept", async (t) => {
  const results = [{ file: 'a.na', impl: 'reference', verdict: 'pass' }];
  const p = project(t, {
    'old.json': JSON.stringify({ format: 1, results, summary: { total: 1 }, warnings: ['a.na:1: odd'] }),
  });
  t.same(p.json(['report', 'old.json']).document.warnings, ['a.na:1: odd']);
});

t.test('--deny-warnings, or its key, fails the run and what is made of it', async (t) => {
  const p = project(t, { ...MISNAMED, 'b.na': 'assert 1 == 2', 'c.na': 'x = 1' });
  t.match(p.run(['a.na', '--deny-warnings', '--reporter', 'json=out.json']), {
    status: 1,
    stdout: 'deny-warnings is set',
  });
  t.equal(p.run(['report', 'out.json']).status, 1);
  t.equal(p.run(['c.na', '--deny-warnings']).status, 0);
  p.write('dana-test.yaml', 'deny-warnings: true');
  t.equal(p.run(['c.na', '--exclude', 'nothing']).status, 1);
  p.run();
  p.write('b.na', 'assert 1 == 1');
  t.match(p.run(['--failed']), { status: 1, stdout: '2 passed, 1 problem, 1 warning' });
});

t.test('replies that are made up, or that nothing takes', async (t) => {
  const inTest = (name, ...body) => [`def test_${name}():`, ...body.map((line) => `    ${line}`)];
  for (const [wanted, ...texts] of [
    ['made-up-reply', 'x = reason("a")'],
    ['made-up-reply 4', ...inTest('a', '# mock-reason: 1', 'llm("a")'), ...inTest('b', 'llm("b")')],
    ['made-up-reply 1', 'def test_p(n: int):', '    # test-property: 3', '    llm("a")'],
    ['unused-reply 2', '# mock-reason: 1', '# mock-reason: 2', 'llm("a")'],
    ['unused-reply 1', '# mock-reason-for: cat => 1', '# mock-reason-for: dog => 2', 'llm("dog")'],
    ['unused-reply 1', '# mock-reason: 1', '# mock-reason-for: dog => 2', 'llm("dog")'],
    ['unused-reply 1', '# mock-reason: 1', ...inTest('a', '# mock-reason: 2', 'llm("a")')],
    ['unused-reply 3', ...inTest('a', '# mock-reason: 1', '# mock-reason: 2', 'llm("a")')],
    [
      '',
      '# mock-reason: 1',
      '# mock-reason: 2',
      'llm("top")',
      ...inTest('a', 'pass'),
      ...inTest('b', 'llm("b")'),
    ],
    ['', '# mock-reason-for: b => 1', ...inTest('a', 'pass'), ...inTest('b', 'llm("b")')],
    ['', '# mock-reason: 1', ...inTest('a', 'pass'), ...inTest('b', '# test-skip: later', 'llm("b")')],
  ]) {
    const { result, warnings = [] } = await trialOf(texts);
    const said = warnings.map(({ code, line }) => [code, line].join(' ').trim()).join();
    t.same([result.verdict, said], ['pass', wanted], texts.join('; '));
  }
});

t.test('a test or an assert in a module that nothing judges', async (t) => {
  const p = project(t, {
    'a.na': lines('import _idle', 'from _taken import *'),
    '_idle.na': lines('def test_idle():', '    assert 1 == 2', 'def check(x):', '    assert (x == 1, "one")'),
    '_taken.na': lines('def test_taken():', '    assert 1 == 1'),
  });
  t.same(
    p.json().document.warningDetails.map(({ code, file, line }) => `${code} ${file}:${line}`),
    ['assert-on-tuple _idle.na:4', 'never-called _idle.na:1'],
  );
});

t.test('a run of Dana on the reference says so, unless that was asked for', async (t) => {
  const p = project(t, { 'a.na': 'x = 1', 'b.ndc': 'let x = 1;' });
  const says = (...args) => p.run(args).stdout.includes('Ran on the reference only.');
  t.same([says(), says('--impl', 'reference'), says('b.ndc')], [true, false, false]);
  p.write('dana-test.yaml', 'impl: [reference]');
  t.notOk(says());
});

t.test('check shows the differences in imported modules, each once', async (t) => {
  const p = project(t, {
    'dana-test.yaml': 'include: [tests]',
    'shop.na': lines('x = 1.5', 'shown = f"{x:.2f}"', 'n: int = "a"'),
    'tests/a.na': 'from shop import shown',
    'tests/b.na': 'from shop import shown',
  });
  const placesOf = (...paths) =>
    p.json(['check', ...paths]).document.warnings?.map(({ file, line }) => `${file}:${line}`);
  t.same([placesOf(), placesOf('.')], [['shop.na:2'], ['shop.na:2']]);
  t.same([p.run(['check']).status, p.run(['check', '--deny-warnings']).status], [0, 1]);
  p.write(
    'shop.na',
    p.read('shop.na').replace('}"', `}"  # check-ignore: ${p.json(['check']).document.warnings[0].code}`),
  );
  t.equal(placesOf(), undefined);
});
