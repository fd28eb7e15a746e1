// Each oracle can fail on Andy C++: it is put to the reference with one bug added.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ALL_FEATURES } from '../../build/harness/fuzz/generate/features.js';
import { brokenHint } from '../../build/harness/fuzz/ndc/types.js';
import { chooseProbes } from '../../build/harness/fuzz/plan.js';
import { ROOT } from '../support/project.js';
import { campaign, codeOf, fake, misreading, reference, verdictOf } from './support.js';

/** Like the real interpreter, it has no strict mode and no logs. */
const info = {
  languages: ['ndc'],
  capabilities: { ...reference.info.capabilities, strict: false, logs: false },
};

const panicsAt = (places) => (program) => {
  const place = places.find((word) => program.text.includes(word));
  const ending = {
    type: 'crash',
    message: 'the command exited with code 101',
    detail: `panicked at ${place}.rs:1:1:`,
  };
  return place ? { output: '', logs: [], ending } : reference.run(program);
};

const BUGS = {
  'a false alarm': {
    oracle: 'well-typed',
    shows: /expect-well-typed[^]*len\(/,
    check: misreading('check', (text) => text.replaceAll('len(', 'length(')),
  },
  'a result that is not held to its hint': {
    oracle: 'planted-fault',
    shows: /-> .*\/\/ expect-type-error: mismatched types$/m,
    check: misreading('check', (text) => text.replace(/ -> \w+ (?==>|\{)/g, ' ')),
  },
  'a hint that lets another value in': {
    oracle: 'soundness',
    shows: /print\("Int", [^]*\/\/ expect-error: error\[\w+\]/,
    run: misreading('run', (text) => text.replace(/(v\d+): Int\b/g, '$1')),
  },
  'a hint that converts': {
    oracle: 'erasure',
    shows: /: Number = /,
    run: misreading('run', (text) => text.replaceAll(': Number = ', ': Number = 0.25 + ')),
  },
  'a wrong result': {
    oracle: 'impl',
    shows: / \* /,
    run: misreading('run', (text) => text.replaceAll(' * ', ' - ')),
  },
  ...Object.fromEntries(
    ['soundness', 'erasure', 'impl'].map((oracle) => [
      `a panic under ${oracle}`,
      { oracle, shows: /continue/, run: panicsAt(['continue']) },
    ]),
  ),
};

for (const [name, { oracle, shows, ...calls }] of Object.entries(BUGS)) {
  t.test(`${name} becomes a small test that only the reference passes`, async (t) => {
    const broken = fake({ info, ...calls });
    const [finding] = (await campaign(oracle, broken)).findings;
    t.match(finding, { language: 'ndc', test: shows });
    t.ok(codeOf(finding.test).length <= 5, finding.test);
    t.notMatch(finding.test, /AnalysisError|AssertionError/);
    t.equal(await verdictOf(finding, reference), 'pass');
    t.match(await verdictOf(finding, broken), /^(fail|crash)$/);
  });
}

t.test('panics are told apart by their place, and one does not hide another', async (t) => {
  const broken = fake({ info, run: panicsAt(['while', 'push']) });
  const { findings } = await campaign('impl', broken, { runs: 40, bail: false });
  t.strictSame(findings.map(({ signature }) => /(\w+)\.rs/.exec(signature)[1]).sort(), ['push', 'while']);
});

t.test('without a bug, each oracle holds on most programs and fails on none', async (t) => {
  for (const oracle of ['well-typed', 'planted-fault', 'soundness', 'erasure']) {
    const [{ held, failed }] = (await campaign(oracle, fake({ info }), { runs: 100 })).byProbe;
    t.ok(held > 60 && failed === 0, `${oracle}: ${held} held, ${failed} failed`);
  }
});

t.test('an analyser that refuses everything is not credited with finding faults', async (t) => {
  const check = () => ({ type: 'checked', diagnostics: [{ message: 'no' }], hints: [] });
  const { byProbe } = await campaign('planted-fault', fake({ info, check }), { runs: 10 });
  t.match(byProbe, [{ held: 0, undecided: 10 }]);
});

t.test('a shown value is read against its hint', async (t) => {
  const kept = [
    'Int [-3]',
    'Float [2]',
    'Number [1/2]',
    'List<Int> [[]]',
    'Map<Int, Int> [%{}]',
    'Any []',
    '["a"]',
  ];
  t.equal(brokenHint(kept.join('\n')), undefined);
  const broken = [
    'Int [0.5]',
    'Int []',
    'Bool [1]',
    'String [1]',
    'List<Int> [[1,"a",2]]',
    '(Int, String) [(1,2)]',
  ];
  for (const line of broken) t.equal(brokenHint([...kept, line].join('\n')), line);
});

t.test('an implementation of Andy C++ gets all its oracles, and the whole time', async (t) => {
  const { probes, skipped } = chooseProbes(undefined, [fake({ info }).info], ALL_FEATURES);
  t.strictSame(
    probes.map(({ title }) => title),
    ['well-typed', 'planted-fault', 'soundness', 'erasure', 'impl', 'damage'].map((it) => `${it} (fake)`),
  );
  t.strictSame(skipped, []);
});

t.test('the reference passes the findings on the real interpreter', async (t) => {
  const folder = join(ROOT, 'reports/fuzz-ndc');
  for (const file of readdirSync(folder)) {
    const test = readFileSync(join(folder, file), 'utf8');
    t.equal(await verdictOf({ test, language: 'ndc' }, reference), 'pass', file);
  }
});
