import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { parse } from 'yaml';
import { CLI, lines, project, ROOT } from '../support/project.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

/** Runs a step's script as GitHub would. */
function step(p, script, env = {}) {
  const github = {
    GITHUB_ACTIONS: 'true',
    GITHUB_STEP_SUMMARY: p.path('summary.md'),
    GITHUB_OUTPUT: p.path('outputs'),
  };
  const { PATH, XDG_CACHE_HOME } = process.env;
  const options = { cwd: p.dir, encoding: 'utf8', env: { PATH, XDG_CACHE_HOME, ...github, ...env } };
  return spawnSync('sh', ['-ec', script], options);
}

/** A project in which `init` has run, beside a Python that has this release of Dana, or none. */
function initialised(t, files, release) {
  const answer = release ? `echo ${release}` : 'exit 1';
  const p = project(t, { ...files, '.python': lines('#!/bin/sh', answer) });
  chmodSync(p.path('.python'), 0o755);
  spawnSync('git', ['init', '--quiet'], { cwd: p.dir });
  const ended = p.run(['init'], { env: { DANA_PYTHON: p.path('.python') } });
  return { ...p, ended, steps: stepsIn(p.read(WORKFLOW)) };
}

const WORKFLOW = '.github/workflows/dana-test.yml';
const stepsIn = (workflow) => parse(workflow).jobs.test.steps;
const FAILS = lines('x = 1', 'print(x)  # expect-output: 2');
const annotations = (output) => output.match(/^::error file=[^,]*,line=\d+/gm);

t.test(
  'the workflow that init writes runs the tests and the checker, shows a failure once, and writes the page',
  async (t) => {
    const p = initialised(t);
    t.match(p.ended, { status: 0, stdout: /package.json does not list it/ });
    t.ok(existsSync(join(ROOT, /\$schema=node_modules\/dana-test\/(.*)/.exec(p.read('dana-test.yaml'))[1])));
    mkdirSync(p.path('node_modules/.bin'), { recursive: true });
    symlinkSync(CLI, p.path('node_modules/.bin/dana-test'));
    const runSteps = () =>
      p.steps.filter(({ run }) => run?.includes('dana-test')).map(({ run }) => step(p, run));
    const printedBy = (ran) => ran.map(({ stdout, stderr }) => stdout + stderr).join('');
    const first = runSteps();
    t.match(first, [{ status: 0 }, { status: 0 }, { status: 0 }]);
    t.notMatch(printedBy(first), /warning/i);

    p.write('tests/fails.na', FAILS);
    p.write('tests/typed.na', lines('if False:', '    x: int = "a"'));
    const ran = runSteps();
    t.match(ran, [{ status: 1, stdout: /2 passed, 1 failed/ }, { status: 1 }, { status: 0 }]);
    t.same(annotations(printedBy(ran)), [
      '::error file=tests/fails.na,line=2',
      '::error file=tests/typed.na,line=2',
    ]);
    t.same(printedBy(ran).match(/^FAIL .*/gm), ['FAIL tests/fails.na:2']);
    t.match(p.read(`${p.steps.at(-1).with.path}/index.html`), 'fails.na');
    p.write('dana-test-report/result.json', '{');
    t.not(step(p, p.steps.at(-2).run).status, 0, 'a report that cannot be written still fails');
  },
);

t.test('init sets up Dana where it finds it, and leaves those lines as comments elsewhere', async (t) => {
  const files = { 'requirements.txt': '' };
  const [found, missing] = [initialised(t, files, '9.8.7'), initialised(t, files)];
  const both = { impl: ['reference', 'dana'], 'allow-unsupported': 'if-another-passes' };
  const config = parse(missing.read('dana-test.yaml'));
  t.hasStrict(config, { 'deny-warnings': true, impl: undefined });
  t.strictSame(parse(found.read('dana-test.yaml')), { ...config, ...both });
  t.match(found.ended.stdout, "on Aitomatic's Dana 9.8.7");
  t.match(found.steps.slice(3, 6), [
    { uses: 'setup-python', with: { 'python-version': '3.12' } },
    { run: 'pip install uv && uv pip install --system dana==9.8.7 beautifulsoup4 pypdf' },
    { run: 'uv pip install --system -r requirements.txt' },
  ]);

  t.match(missing.ended.stdout, /Dana was not found[^]*pip install[^]*uncomment/);
  t.notMatch(JSON.stringify(missing.steps), /python|pip/);
  const uncommented = (file) =>
    missing
      .read(file)
      .replace(/# (?=[- ] |impl:|allow-)/g, '')
      .replace(/dana==\S*/, 'dana==9.8.7');
  t.strictSame(stepsIn(uncommented(WORKFLOW)), found.steps);
  t.has(parse(uncommented('dana-test.yaml').split('# Known')[0]), both);
});

t.test('the action passes each input on as it is', async (t) => {
  const folder = '.github/actions/dana-test';
  const { inputs, runs } = parse(read(`${folder}/action.yml`));
  const { run, env } = runs.steps.at(-1);
  const p = project(t, { 'my tests/fails.na': FAILS, '-$(x)/passes.na': lines('x = 1'), 'other.na': FAILS });
  function act(given) {
    const valueOf = (name) => given[name] ?? inputs[name].default;
    const variables = Object.entries(env).map(([key, text]) => [key, valueOf(/inputs\.(\S+)/.exec(text)[1])]);
    return step(p, run, { GITHUB_ACTION_PATH: join(ROOT, folder), ...Object.fromEntries(variables) });
  }

  const paths = 'my tests\n-$(x)\n';
  const whole = act({ paths, args: '--timeout=30' });
  t.match(whole, { status: 1, stdout: /1 passed, 1 failed/ });
  t.same(annotations(whole.stdout), ['::error file=my tests/fails.na,line=2']);
  t.equal(p.read('outputs'), `out-dir=${p.path('dana-test-report')}\n`);
  t.ok(existsSync(p.path('dana-test-report/index.html')));

  t.equal(act({ paths, shard: '1/2', 'out-dir': 'part' }).status, 0);
  t.has(JSON.parse(p.read('part/result.json')), { shard: { index: 1 }, summary: { total: 1 } });
  t.match(act({ conformance: 'true', baseline: 'absent.yaml' }), { status: 2, stderr: /no baseline/ });
  t.same(readdirSync(p.path('dana-test-report')), [], 'and no earlier report is left to upload');
  t.match(act({ conformance: 'true', paths }), { status: 2, stderr: /'paths' has no effect/ });

  p.write('sums.na', lines('def used():', '    return 1', 'def unused():', '    return 2'));
  p.write('uses.na', lines('from sums import used', 'used()'));
  t.equal(act({ paths: 'uses.na', args: '--coverage' }).status, 0);
  t.match(p.read('summary.md'), /^## Coverage$[^]*^ +sums.na +3\/4 +75%[^]*^total /m);

  p.write(
    'dana-test.yaml',
    lines('impl: [mine]', 'implementations: { mine: { command: [./mine, "{file}"] } }'),
  );
  t.match(act({ paths }), { status: 2, stderr: /'mine'/ }, "with no `impl`, the config's are run");
  for (const [name, { default: value }] of Object.entries(inputs)) {
    const [, said] = new RegExp(`^\\|[^|]*\`${name}\`[^|]*\\|([^|]*)`, 'm').exec(read('docs/ci.md'));
    t.equal(/^ `(.*)` $/.exec(said)?.[1] ?? '', value, `the manual has the default of ${name}`);
  }
});

t.test("init follows the project's package manager, and says what a checkout would lack", async (t) => {
  const manifest = (source, more) => JSON.stringify({ devDependencies: { 'dana-test': source }, ...more });
  const tarball = { 'package.json': manifest('file:dana-test.tgz'), 'dana-test.tgz': '' };
  for (const [files, install, advice] of [
    [{ 'package-lock.json': '' }, 'npm ci', undefined],
    [{ 'pnpm-lock.yaml': '' }, 'pnpm install --frozen-lockfile', undefined],
    [{ 'yarn.lock': '' }, 'yarn install --frozen-lockfile', undefined],
    [{}, 'npm ci', 'there is no package-lock.json'],
    [{ 'package-lock.json': '', '.gitignore': '*.tgz' }, 'npm ci', "run 'git add --force dana-test.tgz'"],
    [
      { 'package.json': manifest('../x.tgz', { packageManager: 'yarn@4.0.0' }) },
      'yarn install --frozen-lockfile',
      'outside this project',
    ],
  ]) {
    const { ended, steps } = initialised(t, { ...tarball, ...files });
    t.ok(
      steps.some(({ run }) => run === install),
      install,
    );
    t.match(ended.stdout, advice ?? /to try the tests.\n$/);
  }
});

t.test('no workflow uses an action that runs on Node 20', async (t) => {
  const p = initialised(t);
  const own = readdirSync(join(ROOT, '.github/workflows')).map((name) => `.github/workflows/${name}`);
  const texts = [...own, '.github/actions/dana-test/action.yml', 'docs/ci.md'].map(read);
  const oldest = {
    checkout: 5,
    'setup-node': 5,
    'upload-artifact': 6,
    'download-artifact': 7,
    'setup-python': 6,
  };
  const used = [...[...texts, p.read(WORKFLOW)].join().matchAll(/uses: actions\/([\w-]+)@v(\d+)/g)];
  t.same(new Set(used.filter(([, name, major]) => major >= oldest[name])), new Set(used));
  t.same(new Set(used.map(([, name]) => name)), new Set(Object.keys(oldest)));
});

t.test("each file's first failure is among the ten that GitHub shows", async (t) => {
  const wrong = (count) => lines('# expect-well-typed:', ...Array(count).fill('x: int = "a"'));
  const p = project(t, { 'a.na': wrong(12), 'b.na': wrong(1) });
  for (const command of ['test', 'check']) {
    const { stdout } = p.run([command, '--reporter', 'github']);
    t.same(
      annotations(stdout).slice(0, 3),
      ['a.na,line=2', 'b.na,line=2', 'a.na,line=3'].map((at) => `::error file=${at}`),
    );
  }
});

t.test("JUnit has only what its readers know, and names files from the repository's root", async (t) => {
  const p = project(t, { '.git/HEAD': '', 'app/tests/a.na': FAILS });
  const { stdout } = p.run(['--reporter', 'junit'], { cwd: 'app' });
  t.match(stdout, /<testsuites name="dana-test" tests="1" failures="1" errors="0" time="[\d.]+">/);
  t.match(
    stdout,
    /<testcase classname="reference.tests" name="tests\/a.na" file="app\/tests\/a.na" time="[\d.]+">/,
  );
});
