import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import t from 'tap';
import { wentWell } from '../../build/harness/model/document.js';
import { compareRuns } from '../../build/harness/report/compare.js';
import { conformanceFiles } from '../../build/harness/report/conformance.js';
import { editedPrograms, mergeResultFiles } from '../../build/harness/report/merge.js';
import { parseResultFile } from '../../build/harness/report/result-file.js';
import { lines, needsPermissions, project } from '../support/project.js';
import { resultFile } from './fixtures.js';

const parsed = (texts) =>
  texts.map((text, index) => ({
    name: `${index + 1}.json`,
    document: parseResultFile(`${index + 1}.json`, text),
  }));
const merge = (...texts) => mergeResultFiles(parsed(texts));
const refusal = (message) => ({ name: 'UsageError', message });

function shard(index, { count = 3, suite = 'abc', rows = [[`${index}.na`, 'pass']], ...rest } = {}) {
  return resultFile(rows, { shard: { index, count, files: 3, suite }, ...rest });
}

t.test('merged shards are the run that was split', async (t) => {
  const p = project(t, {
    'a/output.na': 'print("a")  # expect-output: b\n',
    'a/pass.na': 'print(1)\n',
    'b/calls.na': lines('def f():', '    return 1 / 0  # expect-error: TypeError', 'f()'),
    'b/invalid.na': '# expect-eror: x\n',
    'b/log.na': '# expect-log: x\n# expect-error: x\n',
    'b/unsupported.na': 'import math.py\n',
    'known.na': '# test-xfail: soon\n',
  });
  const whole = p.json().document;
  for (const index of [1, 2]) p.run(['--shard', `${index}/2`, '--reporter', `json=${index}.json`]);
  const merged = p.json(['report', '2.json', '1.json', '--out-dir', 'out']);
  const timeless = (document) =>
    JSON.parse(JSON.stringify(document, (key, value) => (key === 'duration' ? 0 : value)));
  t.equal(merged.status, 1);
  t.strictSame(timeless(merged.document), timeless(whole));
  t.same(readdirSync(p.path('out')), ['badge.svg', 'index.html', 'report.json', 'report.md']);
  t.same(JSON.parse(p.read('out/report.json')), merged.document);

  const { status, stdout, stderr } = p.run(['report', '2.json', '--out-dir', 'never']);
  t.same([status, stdout], [2, '']);
  t.match(stderr, "missing shard 1/2 of 'reference'");
  t.notOk(existsSync(p.path('never')));
});

t.test('a gap among shards is refused', async (t) => {
  const versioned = (version) => ({ implementations: [{ name: 'reference', version }] });
  const cases = [
    [[shard(2)], "missing shard 1/3, 3/3 of 'reference'"],
    [[shard(1, { count: 999_999_999 })], '11/999999999, … of'],
    [[shard(1), shard(2), shard(2)], "shard 2/3 of 'reference' is repeated: in 2.json and 3.json"],
    [[shard(1), shard(2), shard(4)], 'there can be no shard 4/3'],
    [[shard(1), shard(2), shard(3, { suite: 'other' })], '3.json is from a run with other test files'],
    [[shard(1), shard(2), shard(3, { count: 4 })], '3.json is from a run with another number of shards'],
    [[shard(1), shard(2), shard(3, { impl: 'mine' })], "missing shard 3/3 of 'reference'"],
    [[shard(1), shard(2), resultFile([['3.na', 'pass']])], 'missing shard 3/3'],
    [
      [shard(1), shard(2), shard(3, { stopped: { by: 'bail', notRun: 1 } })],
      "3.json: shard 3/3 of 'reference' is cut off",
    ],
    [[shard(1), shard(2), shard(3, { rows: [], ...versioned() })], "hold 2 of the run's 3 tests"],
    [[shard(1), shard(2), shard(3).slice(0, -20)], '3.json: the file is cut off'],
    [
      [shard(1, versioned('1')), shard(2, versioned('2'))],
      '1.json is from reference 1, but 2.json from reference 2',
    ],
    [[resultFile([['a.na', 'fail']]), resultFile([['a.na', 'pass']])], "a.na on 'reference' is repeated"],
  ];
  for (const [texts, message] of cases) t.throws(() => merge(...texts), refusal(message), message);
});

t.test('a file that is no sound result is refused by name', async (t) => {
  const good = resultFile([['a.na', 'fail']]);
  const cases = [
    [' \n', 'the file is empty'],
    ['TAP version 13\n', 'not a result file'],
    ['null', 'not a result file'],
    ['[]', 'not a result file'],
    ['{"name": "a package"}', 'not a result file'],
    ['{"format": 2}', 'the file has format 2, and this dana-test reads format 1; upgrade'],
    ['{"format": 1, "diagnostics": []}', "the file holds the diagnostics of 'dana-test check'"],
    ['{"format": 1}', 'not a valid result file: results is missing'],
    [
      good.replace('"verdict":"fail"', '"verdict":"ok"'),
      'not a valid result file: results[0].verdict should be',
    ],
    [good.replace('"a.na"', '5'), 'not a valid result file: results[0].file should be string, not 5'],
    [good.replace('"total":1', '"total":2'), 'the file was cut off or edited: its summary has total 2'],
    [
      good.replace('"verdict":"fail"', '"verdict":"pass"'),
      'the file was cut off or edited: its summary has pass 0',
    ],
  ];
  for (const [text, message] of cases) t.throws(() => merge(text), refusal(`1.json: ${message}`), message);
});

t.test('a file with only the required keys, or with later ones, opens', async (t) => {
  const least =
    '{"format": 1, "results": [{"file": "a.na", "impl": "x", "verdict": "fail"}], "summary": {"total": 1}}';
  t.match(conformanceFiles(merge(least))['report.md'], '| overall | 0% (0/1) |');
  const later = { reason: 'too warm', failures: [{ type: 'heat' }], degrees: 40 };
  const files = conformanceFiles(merge(resultFile([['constructor', 'fail', later]])));
  t.match(files['report.md'], '\ntoo warm\n');
  t.equal(JSON.parse(files['report.json']).results[0].degrees, 40);
});

t.test('implementations merge side by side', async (t) => {
  const run = (impl, verdict, keys) =>
    resultFile(
      [
        ['a.na', 'pass'],
        ['b.na', verdict],
      ],
      { impl, ...keys },
    );
  const { results } = merge(run('z', 'pass'), run('y', 'fail'));
  t.same(
    results.map(({ file, impl }) => `${file} ${impl}`),
    ['a.na z', 'a.na y', 'b.na z', 'b.na y'],
  );

  const excused = run('z', 'unsupported', { allowUnsupported: true });
  t.ok(wentWell(merge(excused, run('y', 'pass'))));
  t.notOk(wentWell(merge(excused, run('y', 'unsupported'))), "one run's flag does not excuse another");

  const files = parsed([
    run('z', 'pass', { sources: { 'a.na': '1\n', 'b.na': '2\n' } }),
    run('y', 'pass', { sources: { 'a.na': '1\r\n', 'b.na': '3\n' } }),
  ]);
  t.same(editedPrograms(files, mergeResultFiles(files)), ['b.na']);
});

t.test('a part of a run gets no score on its badge', async (t) => {
  const badgeOf = (text) => conformanceFiles(parseResultFile('run.json', text))['badge.svg'];
  t.match(badgeOf(resultFile([['a.na', 'pass']])), '100% (1/1)');
  t.match(badgeOf(shard(1)), 'no score');
  t.match(badgeOf(resultFile([['a.na', 'pass']], { stopped: { by: 'interrupt', notRun: 9 } })), 'no score');
});

t.test('a comparison goes by what the implementation did, whatever a baseline says', async (t) => {
  const kindOf = (before, after) => {
    const run = (verdict, impl) =>
      merge(resultFile([['other.na', 'pass'], ...(verdict ? [['a.na', verdict]] : [])], { impl }));
    return compareRuns(run(before, 'old'), run(after, 'new'))[0]?.kind;
  };
  const cases = [
    ['pass', 'crash', 'broke'],
    ['pass', 'xfail', 'broke'],
    ['timeout', 'pass', 'fixed'],
    ['xfail', 'xpass', 'fixed'],
    [undefined, 'fail', 'new-failure'],
    ['fail', 'skip', 'dropped'],
    ['pass', undefined, 'dropped'],
    ['fail', 'xfail', undefined],
    [undefined, 'pass', undefined],
  ];
  for (const [before, after, kind] of cases) t.equal(kindOf(before, after), kind, `${before} to ${after}`);
});

t.test('--against lists what broke and what was fixed', async (t) => {
  const old = resultFile([
    ['a.na', 'pass'],
    ['b.na', 'fail'],
    ['c.na', 'pass'],
  ]);
  const p = project(t, {
    // As PowerShell saves redirected output.
    'old/report.json': Buffer.from(`\ufeff${old}\r\n`, 'utf16le'),
    'new.json': resultFile([
      ['a.na', 'fail'],
      ['b.na', 'pass'],
      ['c.na', 'pass'],
    ]),
    'empty.json': resultFile([]),
  });
  const { status, stdout } = p.run(['report', 'new.json', '--against', 'old/report.json']);
  t.equal(status, 1);
  t.match(stdout, lines('Broke (1)', '  a.na  pass → fail', 'Fixed (1)', '  b.na  fail → pass'));
  t.match(p.read('reports/latest/report.md'), '## Broke (1)\n\n- pass → fail: a.na\n\n## Fixed (1)');
  t.match(p.run(['report', 'new.json', '--against', 'old/report.json', '--out-dir', 'old']), {
    status: 2,
    stderr: 'the reports would replace old/report.json',
  });
  t.match(p.run(['report', 'empty.json']), { status: 2, stderr: 'no test was run in empty.json' });
});

t.test('a read-only folder is a clear error, and keeps what it held', needsPermissions(), async (t) => {
  const p = project(t, { 'run.json': resultFile([['a.na', 'pass']]) });
  mkdirSync(p.path('out'), { mode: 0o555 });
  t.match(p.run(['report', 'run.json', '--out-dir', 'out'], { unprivileged: true }), {
    status: 2,
    stderr: /^[^\n]*cannot write to 'out': permission denied\n$/,
  });
  t.same(readdirSync(p.path('out')), []);
});
