// A setting means what was written, or is refused.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import t from 'tap';
import { configSchema, readConfigFile } from '../../build/harness/config/schema.js';
import { lines, project, ROOT } from '../support/project.js';

t.test('arguments, variables and names keep their spelling', async (t) => {
  const p = project(t, {
    'dana-test.yaml': lines(
      'implementations:',
      '  3.10:',
      `    command: [sh, -c, 'echo $* $V', sh, 3.10, 0755, 1e3, 0x1F, True, .inf]`,
      '    env: { V: 1.50 }',
      '    version: 2.0',
      '    probe: false',
    ),
    'a.na': '# expect-output: 3.10 0755 1e3 0x1F True .inf 1.50',
  });
  t.has(p.json(['--impl', '3.10']), { status: 0, document: { implementations: [{ version: '2.0' }] } });
});

t.test('a list is no mapping', async (t) => {
  const p = project(t, { 'a.na': 'x = 1' });
  for (const [text, message] of [
    ['timeout: 1\nlimits: []', "dana-test.yaml:2: 'limits': must be a mapping"],
    ['implementations: { a: { command: [x], env: [FOO=1] } }', "'implementations.a.env': must be a mapping"],
    ['import-paths: [scr]', "no such folder: 'scr'"],
  ]) {
    p.write('dana-test.yaml', text);
    t.match(p.run(), { status: 2, stderr: message });
  }
});

const jsonSchema = JSON.parse(readFileSync(join(ROOT, 'schema/config.schema.json'), 'utf8'));
const VALUES = [
  null,
  true,
  -1,
  0,
  1,
  2,
  1.5,
  '',
  'x',
  '(',
  'dana',
  'kind',
  'json',
  'stdout',
  [],
  [''],
  ['x'],
  ['x', ''],
  ['('],
  ['.x'],
  [['x', 'y']],
  [['x', '']],
  [['', 'y']],
  { 'expect-log': ['(?<text>.)'] },
  { 'expect-log': ['.'] },
  [0],
  [1],
  [null],
  [['x']],
  {},
  { x: 1 },
  { x: [] },
];

t.test('the JSON Schema and the validator give the same verdicts', async (t) => {
  const compiles = (pattern) => {
    try {
      return Boolean(new RegExp(pattern));
    } catch {
      return false;
    }
  };
  const fitsSchema = new Ajv({ strict: false, formats: { regex: compiles } }).compile(jsonSchema);
  const p = project(t);
  function isRead(config) {
    p.write('config.yaml', JSON.stringify(config));
    try {
      return Boolean(readConfigFile(p.path('config.yaml')));
    } catch (error) {
      if (error.name !== 'UsageError') throw error;
      return false;
    }
  }

  const { limits, languages, implementations } = configSchema.entries;
  const modes = [
    {},
    { command: ['x'] },
    { command: ['x'], check: ['x'] },
    { server: ['x'] },
    { preset: 'dana' },
    { preset: 'ndc' },
  ];
  const levels = [
    [configSchema, jsonSchema, (entry) => [entry]],
    [limits.wrapped, jsonSchema.properties.limits, (entry) => [{ limits: entry }]],
    [
      languages.wrapped.value,
      jsonSchema.definitions.language,
      (entry) => [{ languages: { a: { extensions: ['.a'], comment: '#', ...entry } } }],
    ],
    [
      implementations.wrapped.value,
      jsonSchema.definitions.implementation,
      (entry) => modes.map((mode) => ({ implementations: { a: { ...mode, ...entry } } })),
    ],
  ];
  const configs = [{ implementations: { reference: { command: ['x'] } } }];
  for (const [{ entries }, { properties }, place] of levels) {
    t.same(Object.keys(properties).sort(), Object.keys(entries).sort(), 'the keys');
    t.same(
      Object.keys(properties).filter((key) => !properties[key].description),
      [],
      'each is explained',
    );
    for (const key of [...Object.keys(entries), 'unknown']) {
      configs.push(...VALUES.flatMap((value) => place({ [key]: value })));
    }
  }
  // A schema cannot tell whether a name is defined elsewhere in the file.
  const namesAnother = ({ implementations, impl }) =>
    typeof implementations?.a?.language === 'string' ||
    (Array.isArray(impl) && impl.some((it) => it?.length));
  const verdicts = configs
    .filter((config) => !namesAnother(config))
    .map((config) => [JSON.stringify(config), isRead(config), fitsSchema(config)]);
  t.same(
    verdicts.filter(([, read, fits]) => read !== fits),
    [],
  );
  t.ok(verdicts.filter(([, read]) => read).length > 100, 'many are valid');
});

t.test('a limit is named as it is set', async (t) => {
  const p = project(t, {
    'deep.na': lines('def f(): f()', 'f()'),
    'large.na': lines('# expect-error: LimitError', 'xs = []', 'while true: xs.append([0] * 1000)'),
  });
  t.match(p.run(['deep.na']).stdout, "(the 'call-depth' limit)");
  const { results } = p.json(['large.na'], { env: { NODE_OPTIONS: '--max-old-space-size=128' } }).document;
  t.match(results, [{ verdict: 'crash', reason: /at 128 MB: .*--max-old-space-size=128 in NODE_OPTIONS/ }]);
});

t.test(
  'modules are found beside the test, in the root, in import-paths and in DANAPATH, in that order',
  async (t) => {
    const homes = ['tests', '.', 'src', '../far'];
    const p = project(t, {
      'app/dana-test.yaml': lines('include: [tests/t.na]', 'import-paths: [src]'),
      'app/src/.keep': '',
    });
    const options = { cwd: 'app/tests', env: { DANAPATH: p.path('far') } };
    for (const home of homes.toReversed()) {
      p.write(`app/${home}/shop/prices.na`, `home = "${home}"`);
      p.write(
        'app/tests/t.na',
        lines(
          '# expect-well-typed: strict',
          'from shop.prices import home',
          `print(home)  # expect-output: ${home}`,
        ),
      );
      t.equal(p.run([], options).status, 0, home);
      t.equal(p.run(['run', 't.na'], options).stdout, `${home}\n`);
      t.equal(p.run(['check', '--strict'], options).status, 0);
    }
    const bare = project(t, { 'shop/prices.na': 'x = 1', 'tests/t.na': 'from shop.prices import x' });
    t.equal(bare.run(['tests']).status, 0, 'with no config, the root is the current folder');
    t.equal(bare.run(['add', 'tests/t.na']).status, 0, 'and a new test finds it too');
  },
);
