// Each report goes to a program that really reads that format, with names and output meant to break it.
import { spawnSync } from 'node:child_process';
import { Marked } from 'marked';
import t from 'tap';
import { Parser } from 'tap-parser';
import { findProgram, project } from '../support/project.js';
import { HOSTILE, HOSTILE_NAMES, hostileSuite, parseXml, resultFile } from './fixtures.js';

const PROVE = findProgram('prove');
const FAILING = Object.keys(hostileSuite()).length;
const CONTROLS = /(?!\n)[\p{Cc}\p{Cf}\u2028\uffff]/u;
const TO_FILES = ['tap=out.tap', 'junit=out.xml', 'json=out.json'].flatMap((spec) => ['--reporter', spec]);

function readTap(text) {
  const events = Parser.parse(text, { strict: true });
  const all = (type) => events.filter(([name]) => name === type).map(([, value]) => value);
  return { points: all('assert'), extra: all('extra'), final: all('complete')[0] };
}

function prove(dir) {
  return spawnSync(PROVE, ['--exec', 'cat', 'out.tap'], { cwd: dir, encoding: 'utf8' });
}

/** The commands that GitHub's runner would find in a log, decoded as it decodes them. */
function readCommands(log) {
  const decode = (text) => text.replace(/%(0A|0D|25|3A|2C)/g, decodeURIComponent);
  return log.split(/[\r\n]/).flatMap((line) => {
    const [, level, list, message] = /^\s*::(\S+?)(?: (.*?))?::(.*)$/.exec(line) ?? [];
    if (!level) return /##\[\w/.test(line) ? { level: 'legacy', message: line } : [];
    const properties = (list?.split(',') ?? []).map((pair) => pair.split(/=(.*)/, 2).map(decode));
    return { level, ...Object.fromEntries(properties), message: decode(message) };
  });
}

/** What a reader of the rendered Markdown sees, and the kinds of markup that it is made of. */
function readMarkdown(markdown) {
  const marked = new Marked();
  const tokens = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
  const [{ text }] = parseXml(`<p>${marked.parse(markdown).replace(/<[^>]+>/g, '')}</p>`);
  return { text, tokens, kinds: new Set(tokens.map(({ type }) => type)) };
}

t.test('hostile names and output', async (t) => {
  const p = project(t, {
    ...hostileSuite(),
    'good.na': 'print(1)  # expect-output: 1\n',
    'known.na': '# test-xfail: see # 3 {\nassert false\n',
    'skipped.na': '# test-skip: not # TODO\n',
    'summary.md': 'An earlier step\n',
  });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: p.path('summary.md'), GITHUB_WORKSPACE: p.dir };
  const { status, stdout } = p.run(TO_FILES, { env });
  t.equal(status, 1);

  t.test('the log shows them as text', async (t) => {
    t.notMatch(stdout, CONTROLS);
    for (const [, shown] of HOSTILE) t.ok(stdout.includes(`| ${shown}\n`), shown);
    for (const [, shown] of HOSTILE_NAMES) t.ok(stdout.includes(`FAIL ${shown}:1\n`), shown);
  });

  t.test('JSON keeps them as they are', async (t) => {
    const { results } = JSON.parse(p.read('out.json'));
    t.has(new Set(results.map(({ file }) => file)), new Set(HOSTILE_NAMES.map(([name]) => name)));
    const { actual } = results.find(({ file }) => file === 'prints.na');
    t.equal(actual, HOSTILE.map(([text]) => `${text}\n`).join(''));
    t.match(results.find(({ file }) => file === 'raises.na').reason, '##[error]owned');
  });

  t.test("node-tap's parser counts each failure, and reads its diagnostics", async (t) => {
    const { points, extra, final } = readTap(p.read('out.tap'));
    t.same(extra, []);
    t.match(final, { ok: false, bailout: false, count: FAILING + 3, todo: 1, skip: 1 });
    const failed = points.filter(({ ok, todo, skip }) => !ok && !todo && !skip);
    t.equal(failed.length, FAILING);
    t.ok(failed.every(({ diag }) => diag.verdict === 'fail' && diag.at.line === 1));
    for (const [, shown] of HOSTILE_NAMES)
      t.ok(
        failed.some(({ name }) => name === shown),
        shown,
      );
    const { diag } = failed.find(({ name }) => name === 'prints.na');
    t.equal(diag.expected, 'nothing\n');
    t.equal(diag.actual, HOSTILE.map(([, shown]) => `${shown}\n`).join(''));
    t.match(diag.detail, '-  1 | nothing\n');
  });

  t.test('so does prove', { skip: !PROVE && 'prove is not installed' }, async (t) => {
    const { status, stdout, stderr } = prove(p.dir);
    t.equal(status, 1);
    t.match(stdout, `Tests: ${FAILING + 3} Failed: ${FAILING})`);
    t.notMatch(stdout + stderr, /Parse errors|Bailout/);
  });

  t.test('JUnit is well-formed, and its counts are those of its cases', async (t) => {
    const elements = parseXml(p.read('out.xml'));
    const counts = { tests: `${FAILING + 3}`, failures: `${FAILING}`, errors: '0' };
    t.has(elements.slice(0, 2), [
      { tag: 'testsuites', ...counts },
      { tag: 'testsuite', name: 'reference', ...counts, skipped: '2' },
    ]);
    t.equal(elements.filter(({ tag }) => tag === 'failure').length, FAILING);
    const cases = new Map(elements.filter(({ tag }) => tag === 'testcase').map((each) => [each.name, each]));
    for (const [, shown] of HOSTILE_NAMES) t.equal(cases.get(shown)?.children[0].tag, 'failure', shown);
    for (const [, shown] of HOSTILE) t.ok(cases.get('prints.na').children[0].text.includes(shown), shown);
    t.same(cases.get('good.na').children, []);
  });

  t.test('GitHub finds one annotation for each failure, and no other command', async (t) => {
    const commands = readCommands(stdout);
    t.equal(commands.length, FAILING);
    t.ok(
      commands.every(
        ({ level, line, title }) => level === 'error' && line === '1' && title === 'dana-test fail',
      ),
    );
    for (const [name, shown] of HOSTILE_NAMES) {
      t.ok(
        commands.some(({ file }) => file === name || file === shown),
        shown,
      );
    }
    const { message } = commands.find(({ file }) => file === 'prints.na');
    for (const [, shown] of HOSTILE) t.ok(message.includes(shown), shown);
    for (const name of ['out.tap', 'out.xml', 'out.json']) t.same(readCommands(p.read(name)), [], name);
  });

  t.test('the job summary is added to, and holds no markup but its own', async (t) => {
    const markdown = p.read('summary.md');
    t.match(markdown, /^An earlier step\n# Test report\n/);
    const { text, kinds, tokens } = readMarkdown(markdown);
    for (const kind of ['html', 'link', 'image', 'em', 'del', 'codespan', 'table'])
      t.notOk(kinds.has(kind), kind);
    t.equal(tokens.filter(({ type }) => type === 'code').length, FAILING);
    for (const [, shown] of [...HOSTILE, ...HOSTILE_NAMES]) t.ok(text.includes(shown), shown);
  });
});

t.test('hostile folders and implementations stay in their cells and on their badges', async (t) => {
  const impl = 'a|b <script>\0';
  const folders = HOSTILE.filter(([text]) => !text.includes('/'));
  const p = project(t, {
    'a.json': resultFile(
      folders.map(([text]) => [`${text}/x.na`, 'fail']),
      { impl },
    ),
    'b.json': resultFile([['x.na', 'pass']], { impl: '../b' }),
  });
  t.equal(p.run(['report', 'a.json', 'b.json', '--out-dir', 'out']).status, 1);
  const { tokens, kinds, text } = readMarkdown(p.read('out/report.md'));
  const table = tokens.findLast(({ type }) => type === 'table');
  t.equal(table.header.length, 3);
  t.same(
    table.rows.map((cells) => cells.slice(1).map(({ text }) => text)),
    [...folders.map(() => ['0% (0/1)', '-']), ['-', '100% (1/1)']],
  );
  t.notOk(kinds.has('html'));
  for (const [, shown] of folders) t.ok(text.includes(shown), shown);
  t.equal(
    parseXml(p.read('out/badge.svg'))[1].text,
    `Dana tests: a|b <script><NUL>: 0% (0/${folders.length})`,
  );
  t.equal(parseXml(p.read('out/badge-.._2fb-dana.svg'))[1].text, 'Dana tests: ../b: 100% (1/1)');
});

const sides = [
  { impl: 'one', behaviour: 'same\n1\n' },
  { impl: 'two', behaviour: 'same\n1.0\n' },
];
const BESIDES_RESULTS = {
  'a disagreement': [{ disagreements: [{ file: 'a.na', reason: 'they differ', sides }] }, '+ 2 | 1.0'],
  'a problem': [{ problems: ['the baseline lists # SKIP gone.na'] }, 'SKIP gone.na'],
  'an interrupted run': [{ stopped: { by: 'interrupt', notRun: 2 } }, 'interrupted, with 2 tests not run'],
};

for (const [what, [keys, shown]] of Object.entries(BESIDES_RESULTS)) {
  t.test(`${what} fails every report, though each test passed`, async (t) => {
    const p = project(t, { 'run.json': resultFile([['a.na', 'pass']], keys) });
    const { status, stdout } = p.run(['report', 'run.json', ...TO_FILES, '--reporter', 'github=out.log']);
    t.equal(status, 1);
    t.match(stdout, shown);
    for (const name of ['out.tap', 'out.xml', 'out.log', 'reports/latest/report.md'])
      t.match(p.read(name), shown, name);
    t.has(JSON.parse(p.read('out.json')), keys);
    t.equal(readTap(p.read('out.tap')).final.ok, false);
    t.not(PROVE && prove(p.dir).status, 0, 'prove fails it', { skip: !PROVE && 'prove is not installed' });
    const [{ failures, errors }] = parseXml(p.read('out.xml'));
    t.equal(Number(failures) + Number(errors), 1);
    t.same(
      readCommands(p.read('out.log')).map(({ level }) => level),
      ['error'],
    );
    t.match(p.read('reports/latest/report.md'), 'The run failed');
  });
}

t.test('each verdict has its place in TAP, JUnit and the annotations', async (t) => {
  const places = {
    crash: ['not ok', 'error', 'error'],
    fail: ['not ok', 'failure', 'error'],
    invalid: ['not ok', 'error', 'error'],
    pass: ['ok', undefined, undefined],
    skip: ['skip', 'skipped', undefined],
    timeout: ['not ok', 'error', 'error'],
    unsupported: ['skip', 'skipped', 'warning'],
    xfail: ['todo', 'skipped', undefined],
    xpass: ['not ok', 'failure', 'error'],
  };
  const rows = Object.keys(places).map((verdict) => [`${verdict}.na`, verdict]);
  const p = project(t, { 'app/run.json': resultFile(rows, { allowUnsupported: true }) });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: p.dir };
  const args = ['report', 'run.json', '--reporter', 'tap', '--reporter', 'junit=out.xml'];
  const { stdout, stderr } = p.run(args, { cwd: 'app', env });
  const { points, extra } = readTap(stdout);
  t.same(extra, [], 'annotations keep out of a document on stdout');
  const cases = parseXml(p.read('app/out.xml')).filter(({ tag }) => tag === 'testcase');
  const commands = readCommands(stderr);
  const found = rows.map(([file], index) => [
    ['skip', 'todo', 'ok'].find((key) => points[index][key]) ?? 'not ok',
    cases[index].children[0]?.tag,
    commands.find((command) => command.file === `app/${file}`)?.level,
  ]);
  t.strictSame(found, Object.values(places));
});

t.test('an empty shard is a sound TAP stream', async (t) => {
  const p = project(t, { 'a.na': 'print(1)\n' });
  t.equal(p.run(['--shard', '2/2', '--reporter', 'tap=out.tap']).status, 0);
  t.match(readTap(p.read('out.tap')).final, { ok: true, count: 0 });
  t.equal(PROVE && prove(p.dir).status, 0, 'prove accepts it', { skip: !PROVE && 'prove is not installed' });
});

t.test(
  'a large report arrives whole through a pipe, and its summary stays within what GitHub takes',
  async (t) => {
    const rows = Array.from({ length: 4000 }, (_, index) => [
      `${index}.na`,
      'fail',
      { reason: '語'.repeat(250) },
    ]);
    const p = project(t, { 'run.json': resultFile(rows) });
    const env = { GITHUB_STEP_SUMMARY: p.path('summary.md') };
    const { stdout } = p.run(['report', 'run.json', '--reporter', 'junit', '--reporter', 'github=out.log'], {
      env,
    });
    t.equal(parseXml(stdout).filter(({ tag }) => tag === 'failure').length, rows.length);
    t.ok(Buffer.byteLength(p.read('summary.md')) < 2 ** 20);
    t.match(p.read('summary.md'), /## Failures \(4,000\)\n[^]*\n… and 3,\d{3} more\./);
  },
);
