import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { parse } from 'yaml';
import { configSchema } from '../../build/harness/config/schema.js';
import { CLI, lines, project, ROOT } from '../support/project.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

/** Runs a step's script as GitHub would. */
function step(p, script, env = {}) {
  const github = {
    GITHUB_ACTIONS: 'true',
    GITHUB_STEP_SUMMARY: p.path('summary.md'),
    GITHUB_OUTPUT: p.path('outputs'),
  };
  const options = { cwd: p.dir, encoding: 'utf8', env: { PATH: process.env.PATH, ...github, ...env } };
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
});

/** What the validator demands, in JSON Schema's words. */
function translated(schema) {
  const bounds = {};
  for (const { type, requirement } of schema.pipe ?? []) {
    if (type === 'integer') bounds.type = 'integer';
    if (type === 'min_value') bounds.minimum = requirement;
    if (type === 'gt_value') bounds.exclusiveMinimum = requirement;
    if (type === 'non_empty') bounds.minLength = 1;
  }
  switch (schema.type) {
    case 'optional':
      return translated(schema.wrapped);
    case 'strict_object': {
      const entries = Object.entries(schema.entries).map(([key, value]) => [key, translated(value)]);
      return { type: 'object', additionalProperties: false, properties: Object.fromEntries(entries) };
    }
    case 'record':
      return { type: 'object', additionalProperties: translated(schema.value) };
    case 'array':
      return { type: 'array', items: translated(schema.item) };
    case 'union':
      return { type: schema.options.map(({ type }) => type) };
    case 'picklist':
      return { enum: schema.options };
    case 'literal':
      return { const: schema.literal };
    default:
      return { type: schema.type, ...bounds };
  }
}

t.test(
  'the JSON Schema has the keys, types and bounds of the validator, and explains each key',
  async (t) => {
    const text = read('schema/config.schema.json');
    const { definitions } = JSON.parse(text);
    // These are for editors, or stand for checks that the validator makes in code.
    const extras = [
      '$schema',
      'title',
      'description',
      'default',
      'definitions',
      'oneOf',
      'minItems',
      'propertyNames',
    ];
    const undescribed = [];
    function essentials(key, value) {
      if (key === 'properties')
        undescribed.push(...Object.keys(value).filter((name) => !value[name].description));
      if (extras.includes(key)) return undefined;
      return value.$ref ? definitions[value.$ref.split('/').at(-1)] : value;
    }
    t.strictSame(JSON.parse(JSON.stringify(JSON.parse(text), essentials)), translated(configSchema));
    t.same(undescribed, []);
  },
);
