import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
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

const FAILS = lines('x = 1', 'print(x)  # expect-output: 2');
const annotations = (output) => output.match(/^::error file=[^,]*,line=\d+/gm);

t.test(
  'the workflow that init writes runs the tests, marks a failure once, and writes the page',
  async (t) => {
    const p = project(t);
    t.match(p.run(['init']), { status: 0, stdout: /package.json does not list it/ });
    t.ok(existsSync(join(ROOT, /\$schema=node_modules\/dana-test\/(.*)/.exec(p.read('dana-test.yaml'))[1])));
    mkdirSync(p.path('node_modules/.bin'), { recursive: true });
    symlinkSync(CLI, p.path('node_modules/.bin/dana-test'));
    p.write('tests/fails.na', FAILS);

    const { steps } = parse(p.read('.github/workflows/dana-test.yml')).jobs.test;
    const ran = steps.filter(({ run }) => run?.includes('dana-test')).map(({ run }) => step(p, run));
    t.match(ran[0], { status: 1, stdout: /1 passed, 1 failed/ });
    t.same(annotations(ran.map(({ stdout }) => stdout).join('')), ['::error file=tests/fails.na,line=2']);
    t.match(p.read(`${steps.at(-1).with.path}/index.html`), 'fails.na');
  },
);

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
    const p = project(t, { ...tarball, ...files });
    spawnSync('git', ['init', '--quiet'], { cwd: p.dir });
    const { stdout } = p.run(['init']);
    t.ok(
      parse(p.read('.github/workflows/dana-test.yml')).jobs.test.steps.some(({ run }) => run === install),
      install,
    );
    t.match(stdout, advice ?? /to try the tests.\n$/);
  }
});

t.test('no workflow uses an action that runs on Node 20', async (t) => {
  const p = project(t);
  p.run(['init']);
  const own = readdirSync(join(ROOT, '.github/workflows')).map((name) => `.github/workflows/${name}`);
  const texts = [...own, '.github/actions/dana-test/action.yml', 'docs/ci.md'].map(read);
  const oldest = {
    checkout: 5,
    'setup-node': 5,
    'upload-artifact': 6,
    'download-artifact': 7,
    'setup-python': 6,
  };
  const used = [
    ...[...texts, p.read('.github/workflows/dana-test.yml')]
      .join()
      .matchAll(/uses: actions\/([\w-]+)@v(\d+)/g),
  ];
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
