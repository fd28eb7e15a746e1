import { existsSync, readFileSync } from 'node:fs';
import t from 'tap';
import { withChange } from '../../build/harness/run/baseline-file.js';
import { lines, project, verdicts } from '../support/project.js';

const PASSES = lines('print(1)  # expect-output: 1');
const FAILS = lines('print(1)  # expect-output: 2');

const KNOWN = lines(
  '# What is broken.',
  'format: 1',
  'known-failures:',
  '  other:',
  '    tests/fixed.na: not ours',
  '',
  '  reference:',
  '    # Numbers',
  '    tests/fixed.na: >',
  '      a long',
  '      story',
  "    .\\tests\\known.na: 'rounds: up'  # since March",
  '    # Left for later',
  '    tests/gone.na:',
  '    tests/skipped.na:',
  '    tests/slow.na: 12',
  '    tests/typo.na:',
  '    unrun/fixed.na: did not run',
);

const SUITE = {
  'dana-test.yaml': lines('baseline: known.yaml'),
  'known.yaml': KNOWN,
  'tests/fixed.na': PASSES,
  'tests/known.na': FAILS,
  'tests/later.na': FAILS,
  'tests/passes.na': PASSES,
  'tests/skipped.na': lines('# test-skip: later'),
  'tests/slow.na': lines('# test-timeout: 0.02', 'while true: pass'),
  'tests/typo.na': lines('# expect-eror: x'),
  'unrun/fixed.na': PASSES,
};

t.test('a baseline excuses its failures, from any folder, and nothing else', async (t) => {
  const p = project(t, SUITE);
  const { status, stderr, document } = p.json([], { cwd: 'tests' });
  t.strictSame(verdicts(document), {
    'fixed.na': 'xpass',
    'known.na': 'xfail',
    'later.na': 'fail',
    'passes.na': 'pass',
    'skipped.na': 'skip',
    'slow.na': 'xfail',
    'typo.na': 'invalid',
  });
  t.equal(status, 1);
  t.equal(document.results[1].reason, 'rounds: up');
  t.match(
    stderr,
    /^\.\.\/known\.yaml: 'tests\/gone\.na' is listed for reference, but the file is missing[^\n]*\n$/,
  );
  t.equal(p.run(['tests/fixed.na']).status, 1, 'an unexpected pass alone fails the run');
  t.equal(p.read('known.yaml'), KNOWN);
});

t.test('an update changes only the lines of tests that ran, however the file was saved', async (t) => {
  const save = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const p = project(t, { ...SUITE, 'known.yaml': save(KNOWN), 'tests/typo.na': FAILS });
  const { status, stderr } = p.run(['tests', '--update-baseline']);
  const updated = KNOWN.replace(/ {4}tests\/fixed.na: >\n.*\n.*\n/, '').replace(
    'gone.na:\n',
    '$&    tests/later.na: { verdict: fail }\n',
  );
  t.equal(readFileSync(p.path('known.yaml'), 'utf16le'), save(updated).toString('utf16le'));
  t.match(stderr, 'added tests/later.na for reference\nknown.yaml: removed tests/fixed.na for reference');
  t.equal(status, 0);
});

t.test('an update creates a baseline that the next run accepts', async (t) => {
  const p = project(t, { 'a: #1.na': FAILS, 'b.na': lines('use("x")') });
  t.match(p.run(['--baseline', 'ci/known.yaml']), { status: 2, stderr: /no baseline 'ci\/known.yaml'/ });
  t.notOk(existsSync(p.path('ci')));
  t.equal(p.run(['--baseline', 'ci/known.yaml', '--update-baseline', '--allow-unsupported']).status, 0);
  const { document } = p.json(['--baseline', 'ci/known.yaml']);
  t.strictSame(verdicts(document), { 'a: #1.na': 'xfail', 'b.na': 'unsupported' });
});

t.test('a baseline that cannot be understood is refused with its line, and not overwritten', async (t) => {
  const p = project(t, { 'a.na': FAILS });
  for (const [text, message] of [
    [lines('format: 2'), /known.yaml:1: .*newer dana-test/],
    [lines('format: 1', 'known-failure:'), /known.yaml:2: .*did you mean 'known-failures'/],
    [lines('known-failures:', '  reference:', '    - a.na'), /known.yaml:2: .*'tests\/a.na: why it fails'/],
  ]) {
    p.write('known.yaml', text);
    t.match(p.run(['--baseline', 'known.yaml', '--update-baseline']), { status: 2, stderr: message });
    t.equal(p.read('known.yaml'), text);
  }
});

t.test('entries are added in the layout that the file has', async (t) => {
  const add = (text) =>
    withChange(text, 'mine', { pinned: new Map([['b.na', 'fail']]), removed: ['old.na'] });
  const section = 'known-failures:\n  mine:\n    b.na: { verdict: fail }\n';
  t.equal(add('# Only a comment.\n'), `# Only a comment.\n${section}`);
  t.equal(add('---\nformat: 1\n...\n'), `---\nformat: 1\n${section}...\n`);
  t.equal(add('known-failures: {}\n'), section);
  t.equal(add('known-failures:\n  mine: ~\n'), section);
  t.equal(add('known-failures:\n  mine:\n    old.na: why  # and since when\n'), section);
  t.equal(
    add('known-failures:\n    x:\n        a.na:'),
    'known-failures:\n    x:\n        a.na:\n    mine:\n        b.na: { verdict: fail }',
  );
  t.equal(
    add('known-failures:\n  mine: # none\n# end\n'),
    'known-failures:\n  mine: # none\n    b.na: { verdict: fail }\n# end\n',
  );
  t.equal(
    add('# top\r\nknown-failures: {mine: {a.na: why, old.na: }}\r\n'),
    '# top\r\nknown-failures:\r\n  mine:\r\n    a.na: why\r\n    b.na: { verdict: fail }\r\n',
  );
  t.equal(
    add('known-failures:\n  mine: &shared\n    a.na:\n  other: *shared\n'),
    undefined,
    'an alias would change too',
  );
});

t.test('shards run each test once, and an empty one is well', async (t) => {
  const p = project(t, { 'B.na': PASSES, 'a.na': FAILS, 'c/d.na': PASSES });
  const [first, second, empty] = ['1/2', '2/2', '4/4'].map((shard) => p.json(['--shard', shard]));
  t.strictSame(verdicts(first.document), { 'B.na': 'pass', 'c/d.na': 'pass' });
  t.strictSame(verdicts(second.document), { 'a.na': 'fail' });
  t.strictSame(second.document.shard, { ...first.document.shard, index: 2, count: 2, files: 3 });
  t.has(empty, { status: 0, document: { summary: { total: 0 } } });
  for (const shard of ['0/2', '3/2', '1']) {
    t.match(p.run(['--shard', shard]), { status: 2, stderr: /--shard takes I\/N/ }, shard);
  }
});
