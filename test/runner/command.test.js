import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { lines, needsPermissions, project, ROOT, verdicts } from '../support/project.js';

const PASSES = 'print(1)  # expect-output: 1\n';
const FAILS = 'print(1)  # expect-output: 2\n';
const listed = ({ stdout }) => stdout.split('\n').filter(Boolean);

function refuses(t, { status, stdout, stderr }, message) {
  t.same({ status, stdout }, { status: 2, stdout: '' }, `exit 2: ${message}`);
  t.match(stderr, message);
  t.notMatch(stderr, /\n\s+at |bug in dana-test/);
}

t.test('exit codes, and a plain report in a pipe', async (t) => {
  const { run } = project(t, { 'good/a.na': PASSES, 'bad/a.na': FAILS, 'odd/a.na': 'import math.py' });
  t.has(run(['good']), { status: 0, stderr: '' });
  const failed = run(['test', 'bad']);
  t.equal(failed.status, 1);
  t.match(failed.stdout, 'bad/a.na:1');
  t.notMatch(failed.stdout, '\x1b');
  t.match(run(['bad'], { env: { FORCE_COLOR: '1' } }).stdout, '\x1b[');
  t.equal(run(['odd']).status, 1);
  t.equal(run(['odd', '--allow-unsupported']).status, 0);
});

t.test('finding tests', async (t) => {
  const names = ['t/a.na', 't/b [1] é.na', 't/c.NA', 't/deep/d.ndc'];
  const passedOver = ['t/_lib/m.na', 't/_e.na', 't/.f.na', 't/node_modules/g.na', 't/notes.txt'];
  const { run, path } = project(t, Object.fromEntries([...names, ...passedOver].map((name) => [name, ''])));
  t.same(listed(run(['--list'])), names, 'the current folder');
  t.same(listed(run(['--list', 't/**/*.na'])), names.slice(0, 3), 'a glob passes over the same names');
  t.same(
    listed(run(['--list', 't/deep', 't/b [1] é.na', path('t/_e.na'), 't/deep/d.ndc', 't/_lib/*.na'])),
    ['t/_e.na', 't/_lib/m.na', 't/b [1] é.na', 't/deep/d.ndc'],
    'what is named is taken, once and in order',
  );
  refuses(t, run(['t/notes.txt']), "'t/notes.txt' is not a .na or .ndc file");
  refuses(t, run(['t', 'u/*.na']), "no file matches 'u/*.na'");
  refuses(t, run(['conformence']), "did you mean 'conformance'?");
  symlinkSync('..', path('t/deep/up'));
  refuses(t, run(['t']), "cannot search 't/deep/up': it is a loop of symbolic links");
});

t.test('a run of nothing is no success', async (t) => {
  const { run, write } = project(t, { '_lib/a.na': '' });
  refuses(t, run(), 'no tests found in the current folder');
  write('a.na', PASSES);
  refuses(t, run(['--filter', 'zzz']), "no tests match the filter 'zzz'");
  t.equal(run(['--shard', '2/2']).status, 0, 'but an empty shard is');
});

t.test('bad flags', async (t) => {
  const { run, read } = project(t, { 'a.na': PASSES });
  refuses(t, run(['--jobs', '0']), /--jobs.*whole number/);
  refuses(t, run(['--timeout', 'abc']), /--timeout.*seconds/);
  refuses(t, run(['--bial']), 'Did you mean --bail?');
  refuses(t, run(['--reporter', 'jsno']), "did you mean 'json'?");
  refuses(t, run(['--reporter', 'json', '--reporter', 'tap']), 'cannot both go to stdout');
  refuses(t, run(['--reporter', 'json=a.na']), 'would write over a program');
  refuses(t, run(['--update-baseline']), 'needs --baseline');
  refuses(t, run(['conformance', '--out-dir', 'a.na']), "cannot write to 'a.na': it is a file");
  t.equal(read('a.na'), PASSES);
});

t.test('the config', async (t) => {
  const config = lines('include: ["t/**/*.na"]', 'exclude: [t/old, "**/*.wip.na"]', 'timeout: 0.05');
  const { json, run, write } = project(t, {
    'dana-test.yaml': Buffer.from(`\uFEFF${config.replaceAll('\n', '\r\n')}`, 'utf16le'),
    't/loop.na': 'while true: pass',
    't/old/a.na': FAILS,
    't/b.wip.na': FAILS,
    'u/c.na': FAILS,
  });
  t.has(json([], { cwd: 'u' }).document, {
    summary: { total: 1 },
    results: [{ file: '../t/loop.na', reason: 'timed out after 0.05 s' }],
  });
  t.has(
    json(['t', '--timeout', '0.06']).document.results,
    [{ reason: 'timed out after 0.06 s' }],
    'a flag wins',
  );

  write(
    'slips.yaml',
    lines('timout: 5', 'include: tests', 'limits:', '  callDepth: 5', '  size: -1', 'format: 2'),
  );
  const { stderr } = run(['--config', 'slips.yaml']);
  t.match(stderr, "slips.yaml:1: unknown key 'timout'; did you mean 'timeout'?");
  t.match(stderr, /slips.yaml:2: 'include': must be a list/);
  t.match(stderr, "slips.yaml:4: unknown key 'callDepth' in 'limits'; did you mean 'call-depth'?");
  t.match(stderr, /slips.yaml:5: 'limits.size': must be a whole number above 0/);
  t.match(stderr, /slips.yaml:6: .*needs a newer dana-test/);
  write('tabs.yaml', 'limits:\n\tsize: 5\n');
  refuses(t, run(['--config', 'tabs.yaml']), /tabs.yaml:2: .*tab/);
  write('pasted.yaml', 'jobs: 2\ntimeout:\u00a05\nexclude: []\n');
  refuses(t, run(['--config', 'pasted.yaml']), /pasted.yaml:2: .*no-break space/);
  refuses(t, run(['--config', 'none.yaml']), 'none.yaml: cannot be read: no such file');
});

t.test('files as people save them', async (t) => {
  const text = lines(
    '# expect-output: né 😀',
    'if true:',
    '\tprint("né 😀")',
    '1 // 0  # expect-error: Zero',
  );
  const utf16 = (source) => Buffer.from(source, 'utf16le');
  const forms = {
    clean: (source) => source,
    bom: (source) => `\uFEFF${source}`,
    crlf: (source) => source.replaceAll('\n', '\r\n'),
    cr: (source) => source.replaceAll('\n', '\r'),
    unended: (source) => source.trimEnd(),
    'le-bom': (source) => utf16(`\uFEFF${source.replaceAll('\n', '\r\n')}`),
    'be-bom': (source) => utf16(`\uFEFF${source}`).swap16(),
    le: utf16,
    be: (source) => utf16(source).swap16(),
  };
  const { write, json, path } = project(t, {
    'bad/latin.na': Buffer.from('x = 1\nprint("né")\n', 'latin1'),
    'bad/halved.na': utf16('\uFEFFx = 1').subarray(0, -1),
    'bad/wide.na': Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]),
    'bad/importer.na': 'import latin',
    'replacement.na': 'print("\uFFFD")  # expect-output: \uFFFD',
  });
  symlinkSync('nowhere.na', path('bad/link.na'));
  for (const [name, save] of Object.entries(forms)) {
    write(`right-${name}.na`, save(text));
    write(`wrong-${name}.na`, save(text.replace('né', 'no')));
  }
  const { document } = json();
  const found = verdicts(document);
  for (const name of Object.keys(forms)) {
    t.same([found[`right-${name}.na`], found[`wrong-${name}.na`]], ['pass', 'fail'], name);
  }
  t.equal(found['replacement.na'], 'pass');
  t.match(document.results.slice(0, 5), [
    { file: 'bad/halved.na', verdict: 'invalid', reason: /not valid UTF-16/ },
    { file: 'bad/importer.na', verdict: 'fail', reason: /ImportError: bad\/latin.na:2: .*not valid UTF-8/ },
    { file: 'bad/latin.na', verdict: 'invalid', reason: /not valid UTF-8/, line: 2 },
    { file: 'bad/link.na', verdict: 'invalid', reason: /cannot be read/ },
    { file: 'bad/wide.na', verdict: 'invalid', reason: /UTF-32/ },
  ]);
});

t.test('what may not be read or written', needsPermissions(), async (t) => {
  const { run, json, path } = project(t, {
    't/a.na': PASSES,
    't/b.na': PASSES,
    'u/in/a.na': PASSES,
    'out/x': '',
  });
  const modes = { 't/a.na': 0, 'u/in': 0, out: 0o555 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(path(name), mode);
  const user = { unprivileged: true };
  t.match(json(['t'], user).document.results, [
    { verdict: 'invalid', reason: /permission denied/ },
    { verdict: 'pass' },
  ]);
  refuses(t, run(['u'], user), "cannot search 'u/in': permission denied");
  refuses(t, run(['t/b.na', 'u/**/*.na'], user), "cannot search 'u/in': permission denied");
  refuses(t, run(['t', '--reporter', 'json=out/r.json'], user), "cannot write to 'out': permission denied");
  for (const name of Object.keys(modes)) chmodSync(path(name), 0o755);
});

t.test('--filter and --bail', async (t) => {
  const { run, json } = project(t, {
    'a.na': `# test-rule: money.round, money.sum\n${PASSES}`,
    'b.na': `# test-rule: money.rounding\n${FAILS}`,
    'c-sum.na': FAILS,
  });
  t.same(listed(run(['--list', '--filter', 'money.round', '--filter', 'c-s'])), ['a.na', 'c-sum.na']);
  const { document, status } = json(['--filter', 'money']);
  t.same(
    document.results.map(({ rules }) => rules),
    [['money.round', 'money.sum'], ['money.rounding']],
  );
  t.equal(status, 1);
  const bailed = json(['--bail']).document;
  t.same(verdicts(bailed), { 'a.na': 'pass', 'b.na': 'fail' });
  t.same(bailed.stopped, { by: 'bail', notRun: 1 });
});

t.test('a document has stdout to itself', async (t) => {
  const { json, read } = project(t, { 'a.na': FAILS });
  const flags = ['--reporter', 'pretty', '--reporter', 'tap=out/new/a.tap'];
  const { document, stderr } = json(flags, { env: { GITHUB_ACTIONS: 'true' } });
  t.has(document, { format: 1, results: [{ file: 'a.na', impl: 'reference', verdict: 'fail' }] });
  t.match(stderr, /FAIL a\.na:1[^]*::error |::error [^]*FAIL a\.na:1/);
  t.match(read('out/new/a.tap'), 'not ok 1');
});

t.test('conformance', async (t) => {
  const { run, read, path } = project(t);
  const { status, stdout } = run(['conformance', '--filter', 'modules', '--filter', 'hints.assign.mismatch']);
  t.equal(status, 0);
  t.match(stdout, /modules +(\d+)\/\1\b[^]*documented +(\d+)\/\2\b/);
  const { results, rules } = JSON.parse(read('reports/latest/report.json'));
  const isAskedFor = ({ file, rules }) =>
    /\/modules\//.test(file) || /^modules|hints.assign.mismatch/.test(rules);
  t.same(
    results.filter((result) => !isAskedFor(result)),
    [],
  );
  t.ok(results.every(({ file }) => file.startsWith('conformance/') && existsSync(join(ROOT, file))));
  t.has(
    rules.find(({ id }) => id === 'hints.assign.mismatch'),
    { chapter: 'hints', basis: 'documented' },
  );
  t.ok(readdirSync(path('reports/latest')).includes('index.html'));
});

t.test('run', async (t) => {
  const { run } = project(t, {
    'in/a.na': lines('# mock-reason: hi', 'import m', 'print(m.x, reason("?"))', 'log("note")', 'x = [][1]'),
    'in/m.na': 'x = 5',
    'dana-test.yaml':
      'implementations:\n  self:\n    command: ' +
      JSON.stringify([process.execPath, join(ROOT, 'dist/cli.js'), 'run', '{file}']),
    'self/a.na': lines('print(1)  # expect-output: 1', '[][1]  # expect-error: IndexError'),
  });
  const { status, stdout, stderr } = run(['run', 'in/a.na']);
  t.same({ status, stdout }, { status: 1, stdout: '5 hi\n' });
  t.match(stderr, /^\[info\] note\nIndexError: .*\n.*in\/a\.na:5:\d+\n5 \| x = \[\]\[1\]/);
  t.has(run(['run', '-', '--language', 'ndc'], { input: 'print(1 / 2);' }), { status: 0, stdout: '1/2\n' });
  t.match(run(['run', '-', '--timeout', '0.05'], { input: 'while true: pass' }), {
    status: 1,
    stderr: /timed out/,
  });
  refuses(t, run(['run', 'none.na']), 'none.na: cannot be read');
  t.equal(run(['self', '--impl', 'self']).status, 0, 'it serves as a command implementation');
});

t.test('help and version', async (t) => {
  const { run } = project(t);
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  t.has(run(['--version']), { status: 0, stdout: `${version}\n` });
  const { stdout } = run(['--help']);
  for (const name of ['test', 'conformance', 'run', 'check', 'add', 'fuzz', 'reduce', 'report', 'init']) {
    t.match(stdout, new RegExp(`^  ${name} +\\w`, 'm'));
  }
  t.match(run(['help', 'run']), { status: 0, stdout: /Usage: dana-test run[^]*Examples:/ });
});
