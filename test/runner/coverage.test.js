// What --coverage counts, which files it counts, and that --coverage-min cannot pass without cause.
import { spawnSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import t from 'tap';
import { defaultConfig } from '../../build/harness/config/config.js';
import { withImplementations } from '../../build/harness/implementations/open.js';
import { mergedCoverage, renderLcov } from '../../build/harness/report/coverage.js';
import { withCoverage } from '../../build/harness/run/coverage.js';
import { runTests } from '../../build/harness/run/loop.js';
import { select, userSuite } from '../../build/harness/suite/select.js';
import { config as configOf, SERVER } from '../external/fixtures.js';
import { findProgram, lines, project } from '../support/project.js';

const GENHTML = findProgram('genhtml');
const SIGN = lines(
  'def sign(n):',
  '    """A docstring."""',
  '    if n > 0:',
  '        return 1',
  '    elif n < 0:',
  '        return -1',
  '    return 0',
  'def unused():',
  '    a = 1',
  '',
  '    return [lambda :: a, lambda :: 2]',
);
const CALL = lines('from src.sign import sign', 'sign(1)');

/** The coverage of a run in this process, with each count as `line:count`. */
async function measure(p, paths, settings = {}) {
  const config = { ...defaultConfig(p.dir), ...settings };
  const selection = await select(userSuite(paths.map(p.path), config), {});
  const { coverage, warnings } = await withImplementations(
    ['reference'],
    config,
    { jobs: 2 },
    (implementations) => {
      const run = () => runTests({ ...selection, implementations, timeout: 60, jobs: 2 });
      return withCoverage({ run, implementations, config, found: selection.found });
    },
  );
  const brief = (counts) => counts.map(({ line, count }) => `${line}:${count}`).join(' ');
  const modules = coverage.map(({ file, lines, branches, functions }) => [
    file.split(/dana-test-\w+\//)[1],
    { lines: brief(lines), branches: brief(branches), functions: brief(functions) },
  ]);
  return { modules: Object.fromEntries(modules), warnings };
}

t.test('each construct is counted', async (t) => {
  const module = lines(
    'def f(xs):',
    '    for x in xs:',
    '        if x == 3: break',
    '    while True:',
    '        break',
    '    try:',
    '        return [x',
    '            for x in xs if x > 1] if xs else 1 / 0',
    '    except ZeroDivisionError:',
    '        pass',
    'def piped(x) = f | len',
    'def never():',
    '    with f as g:',
    '        pass',
    'n = 0',
    'while n < 2: n += 1',
    'key = lambda :: DANA',
  );
  const p = project(t, { 'm.na': module, 'test.na': lines('import m', 'm.piped([1, 2, 3, 4])', 'm.f([])') });
  t.strictSame((await measure(p, ['test.na'], { include: ['test.na'] })).modules['m.na'], {
    lines: '1:1 2:2 3:3 4:2 5:2 6:2 7:2 8:4 10:1 11:1 12:1 13:0 14:0 15:1 16:1 17:1',
    branches: '2:3 2:1 3:1 3:2 8:3 8:1 8:1 8:1 16:2 16:1',
    functions: '1:2 11:1 12:0 17:0',
  });
});

t.test('a run counts once, wherever it is made', async (t) => {
  const many = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`many/${i}.na`, CALL]));
  // This value is too large for the first try in the calling thread, so the test is run again on a worker.
  const p = project(t, {
    'src/sign.na': SIGN,
    'few/a.na': CALL,
    'few/b.na': `${CALL}"x" * 200000\n`,
    ...many,
  });
  for (const [folder, n] of Object.entries({ few: 2, many: 40 })) {
    t.strictSame((await measure(p, [folder])).modules['src/sign.na'], {
      lines: `1:${n} 3:${n} 4:${n} 5:0 6:0 7:0 8:${n} 9:0 11:0`,
      branches: `3:${n} 3:0 5:0 5:0`,
      functions: `1:${n} 8:0 11:0 11:0`,
    });
  }
});

t.test('the modules are the files that are no tests, and those that are imported', async (t) => {
  const names = [
    'src/old.na',
    'tests/_help.na',
    'tests/other/b.na',
    'tests/drafts/c.na',
    '.cache/d.na',
    'node_modules/e.na',
  ];
  const p = project(t, {
    ...Object.fromEntries(names.map((name) => [name, 'pass'])),
    'src/sign.na': SIGN,
    'src/__init__.na': '',
    'tests/unit/a.na': `${CALL}import alias.sign\n`,
  });
  symlinkSync(p.path('src'), p.path('alias'), 'junction');
  symlinkSync(p.dir, p.path('src/_loop'), 'junction');
  const all = ['src/old.na', 'src/sign.na', 'tests/_help.na'];
  const filesOf = async (...args) => Object.keys((await measure(p, ...args)).modules);
  t.strictSame(await filesOf(['tests/unit']), all);
  t.strictSame(await filesOf(['tests/unit'], { include: ['tests'], exclude: ['tests/drafts'] }), all);
  t.strictSame(await filesOf(['src', 'tests']), all.slice(1));
  t.strictSame(await filesOf([], { include: ['.'], exclude: ['src', 'alias'] }), all);

  p.write('src/old.na', lines('# a comment', 'class Old:', '', '    pass'));
  const { modules, warnings } = await measure(p, ['tests']);
  t.match(modules['src/sign.na'].lines, /^1:2 3:1 /, 'one file, imported by two names');
  t.equal(modules['src/old.na'].lines, '2:0 4:0');
  t.match(warnings, [/old\.na: it does not parse/]);
});

t.test('with no include, a module that is run as a test is still a module', async (t) => {
  const half = lines('def half(n):', '    assert n % 2 == 0', '    return n // 2');
  const p = project(t, {
    'unused.na': half,
    'asserts.na': `${half}assert True\n`,
    'calls.na': `${half}half(2)\n`,
    'expects.na': `${half}print(1)  # expect-output: 1\n`,
    'functions.na': `${half}def test_a():\n    pass\n`,
  });
  t.same(Object.keys((await measure(p, ['.'])).modules), ['unused.na']);
  t.same((await measure(p, ['.'], { include: ['.'] })).modules, {});
});

t.test('the table, the minimum, LCOV and shards', async (t) => {
  const p = project(t, {
    'src/sign.na': SIGN,
    'src/old.na': 'pass',
    'tests/a.na': CALL,
    'tests/b.na': CALL.replace('(1)', '(0)'),
  });
  const whole = p.run(['tests', '--coverage-min', '60.1']);
  t.equal(whole.status, 1);
  t.match(
    whole.stdout,
    lines(
      'Coverage             lines    branches   functions   missed',
      '  src/old.na     0/1    0%           -           -   1',
      '  src/sign.na    6/9 66.6%   3/4   75%   1/4   25%   6, 9-11; partly 5',
      'total           6/10   60%   3/4   75%   1/4   25%',
      '',
      'PROBLEM 60% of the lines ran (6/10), and --coverage-min asks for 60.1%',
    ),
  );
  const lcov = p.read('coverage/lcov.info');

  t.test('genhtml reads it', { skip: !GENHTML && 'genhtml is not installed' }, async (t) => {
    const args = ['--branch-coverage', 'coverage/lcov.info', '--output-directory', 'html'];
    const { status, stdout } = spawnSync(GENHTML, args, { cwd: p.dir, encoding: 'utf8' });
    t.equal(status, 0);
    for (const total of ['6 of 10 lines', '1 of 4 functions', '3 of 4 branches']) t.match(stdout, total);
  });

  t.test('shards add up to the whole', async (t) => {
    for (const i of [1, 2])
      p.run(['tests', '--coverage', '--shard', `${i}/2`, '--reporter', `json=${i}.json`]);
    t.not(p.read('coverage/lcov.info'), lcov);
    t.match(p.run(['report', '1.json', '2.json', '--coverage-min', '60']), {
      status: 0,
      stdout: /total +6\/10/,
    });
    t.equal(p.read('coverage/lcov.info'), lcov);
    t.equal(p.run(['report', '1.json', '2.json', '--coverage-min', '61']).status, 1);

    const [first, second] = ['1.json', '2.json'].map((name) => ({
      name,
      document: JSON.parse(p.read(name)),
    }));
    second.document.coverage[1].lines.pop();
    t.throws(() => mergedCoverage([first, second]), /2\.json measured another text of src\/sign\.na/);
    delete second.document.coverage;
    t.throws(() => mergedCoverage([first, second]), /2\.json has no coverage/);
  });
});

t.test('a minimum is never met by measuring nothing', async (t) => {
  const p = project(t, { 'a.na': 'pass', 'coverage/lcov.info': 'TN:dana_test\n' });
  const refuses = (args, stderr) => t.match(p.run([...args, '--coverage-min', '0']), { status: 2, stderr });
  refuses(['--reporter', 'json=empty.json'], /no coverage to measure/);
  t.notOk(existsSync(p.path('coverage/lcov.info')), 'an earlier file is not left');
  refuses(['report', 'empty.json'], /no coverage to measure/);
  p.write('none.json', JSON.stringify({ ...JSON.parse(p.read('empty.json')), coverage: undefined }));
  refuses(['report', 'none.json'], /needs the results of a whole run with --coverage/);
  refuses(['--shard', '1/2'], /--coverage-min to 'dana-test report'/);
  refuses(['--watch'], /needs a whole run/);
  refuses(['--coverage-min', '101'], /from 0 to 100/);
  await t.rejects(
    withCoverage({ implementations: [{ info: { name: 'own' } }] }),
    /own does not measure coverage/,
  );
});

t.test('what is marked with a pragma, or excluded by the config, is left out', async (t) => {
  const module = lines(
    'def f(x):',
    '    if x < 0:  # pragma: no cover',
    '        return """',
    'at the margin"""',
    '    if x > 9:',
    '        raise "big"  #PRAGMA NO COVER',
    '    if x == 1:',
    '        y = "# pragma: no cover"',
    '    else:  # pragma: no cover',
    '        y = 2',
    '    z = [1 if x else 2,',
    '        3]  # pragma: no cover',
    '    # pragma: no cover',
    '    return 1 if x else 2',
    '@f  # pragma: no cover',
    'def g():',
    '    pass',
  );
  const p = project(t, { 'm.na': module, 'tests/_fakes.na': 'x = 1', 'tests/a.na': 'import _fakes' });
  const { modules } = await measure(p, ['tests'], { coverageExclude: ['**/_*.na'] });
  t.same(modules, { 'm.na': { lines: '1:0 5:0 7:0 8:0 14:0', branches: '14:0 14:0', functions: '1:0' } });
});

t.test('a server that reads a line in another way gets no credit for it', async (t) => {
  const p = project(t, { ...configOf({ fake: { server: SERVER } }), 'm.na': lines('a = 1', 'b = 2; c = 3') });
  p.write('tests/a.na', `run(${JSON.stringify({ coverage: { [p.path('m.na')]: { 0: 4, 1: 4 } } })})`);
  const env = { GREETING: JSON.stringify({ capabilities: ['coverage'] }) };
  const { document, stderr } = p.json(['tests', '--impl', 'fake', '--coverage'], { env });
  t.same(document.coverage[0].lines, [
    { line: 1, count: 4 },
    { line: 2, count: 0 },
  ]);
  t.match(stderr, /m\.na:2: .*not-measured/);
});

t.test('LCOV has no control character, and no line that ran without a way through it', async (t) => {
  const branches = [
    { line: 2, count: 0 },
    { line: 2, count: 0 },
  ];
  const lcov = renderLcov([{ file: 'a\x1b.na', lines: [{ line: 2, count: 3 }], branches, functions: [] }]);
  t.notMatch(lcov, '\x1b');
  t.match(lcov, lines('BRDA:2,0,0,-', 'BRDA:2,0,1,-', 'BRDA:2,1,0,3', 'BRF:3', 'BRH:1'));
});
