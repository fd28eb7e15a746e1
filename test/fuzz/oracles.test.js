// Each oracle can fail: it is put to the reference with one bug added.
import t from 'tap';
import { findPython } from '../../build/harness/fuzz/oracles/cpython.js';
import { parseType } from '../../build/harness/fuzz/generate/types.js';
import { hasType, readValue } from '../../build/harness/fuzz/oracles/value-type.js';
import { campaign, codeOf, fake, misreading, reference, verdictOf } from './support.js';

const python = findPython();
const CRASH = { type: 'crash', message: 'it broke' };

const checking = (change) => async (program, options) =>
  change(await reference.check(program, options), program);
const without = (code) =>
  checking((checked) => ({ ...checked, diagnostics: checked.diagnostics.filter((it) => it.code !== code) }));
const subtracts = misreading('run', (text) => text.replaceAll(' // ', ' - '));

const BUGS = {
  'a false alarm': {
    oracle: 'well-typed',
    shows: /len\(/,
    check: misreading('check', (text) => text.replaceAll('len(', 'length(')),
  },
  'a false alarm under --strict alone': {
    oracle: 'well-typed',
    shows: /expect-well-typed: strict/,
    check: misreading('check', (text) => text.replace(/(def \w+\(\w+): int\b/, '$1')),
  },
  'a fault that is not reported': {
    oracle: 'planted-fault',
    shows: /# expect-type-error: invalid-operands/,
    check: without('invalid-operands'),
  },
  'a fault that is reported on another line': {
    oracle: 'planted-fault',
    shows: /# expect-type-error/,
    check: misreading('check', (text) => `\n${text}`),
  },
  'an accepted program that ends in a TypeError': {
    oracle: 'soundness',
    shows: /expect-well-typed: strict/,
    // The finding is ill typed, so the reference refuses it too.
    failsOnReference: true,
    check: without('invalid-operands'),
  },
  'a wrong inferred type': {
    oracle: 'soundness',
    shows: /# expect-type: float/,
    check: checking((checked) => {
      const hints = checked.hints.map((hint) => (hint.type === 'float' ? { ...hint, type: 'int' } : hint));
      return { ...checked, hints };
    }),
  },
  'a type that is wider than it need be': {
    oracle: 'precision',
    shows: /# expect-type: str/,
    check: checking((checked) => {
      const hints = checked.hints.map((hint) => (hint.type === 'str' ? { ...hint, type: 'any' } : hint));
      return { ...checked, hints };
    }),
  },
  'a call that must fail and is accepted': {
    oracle: 'precision',
    shows: /# expect-type-error/,
    // It cannot know the checker's words, and says so in its header.
    failsOnReference: true,
    check: without('argument-count'),
  },
  'a block that changes what is in it': {
    oracle: 'rewrite',
    shows: /finally:/,
    run: misreading('run', (text) => text.replace('finally:\n    pass', 'finally:\n    print(0)')),
  },
  'a hint that is not checked': {
    oracle: 'model',
    shows: /expect-error: TypeError/,
    run: misreading('run', (text) => text.replace(/^w: .* = /m, 'w = ')),
  },
  'an error on another line than CPython’s': {
    oracle: 'cpython',
    shows: /\S +# expect-error/,
    skip: python.missing,
    run: misreading('run', (text) => `\n${text}`),
  },
  'a hint that converts': {
    oracle: 'erasure',
    shows: /: float = /,
    run: misreading('run', (text) => text.replace(/^(\w+: float = )(.*)/gm, '$1float($2)')),
  },
  'a result that is not CPython’s': {
    oracle: 'cpython',
    shows: / \/\/ /,
    skip: python.missing,
    run: subtracts,
  },
  'a result that is not the reference’s': { oracle: 'impl', shows: / \/\/ /, run: subtracts },
  'a crash on damaged Dana': {
    oracle: 'damage',
    shows: /['"]/,
    failsOnReference: true,
    info: { languages: ['dana'] },
    check: checking((checked) => (/unterminated/.test(checked.diagnostics[0]?.message) ? CRASH : checked)),
  },
};

for (const [name, { oracle, shows, skip, failsOnReference, ...bug }] of Object.entries(BUGS)) {
  t.test(`${oracle} finds ${name}`, { skip }, async (t) => {
    const buggy = fake(bug);
    const { findings } = await campaign(oracle, buggy, { python: python.path });
    const [finding] = findings;
    t.match(finding.test, shows);
    t.ok(codeOf(finding.test).length <= 6, 'it is small', { test: finding.test });
    t.match(await verdictOf(finding, buggy), /^(fail|crash)$/, 'it fails where the bug is');
    t.equal(await verdictOf(finding, reference), failsOnReference ? 'fail' : 'pass');
    if (failsOnReference) t.match(finding.advice, /--bless/, 'it says what to do once the bug is mended');
  });
}

t.test('damaged Andy C++ reaches its parser', async (t) => {
  const isRefused = ({ diagnostics }, { language }) =>
    language.name === 'ndc' && diagnostics[0]?.code === 'syntax-error';
  const check = checking((checked, program) => (isRefused(checked, program) ? CRASH : checked));
  t.match((await campaign('damage', fake({ check }))).findings, [{ language: 'ndc' }]);
});

t.test('a hang is shrunk with a short time-out, and confirmed with the full one', async (t) => {
  const waited = [];
  const run = (program) => {
    if (!program.text.includes('while')) return reference.run(program);
    waited.push(program.timeout);
    return { output: '', logs: [], ending: { type: 'timeout', seconds: program.timeout } };
  };
  const { findings } = await campaign('impl', fake({ run }));
  t.match(findings, [{ summary: 'timed out after 60 s', test: /while/ }]);
  t.equal(waited.at(-1), 60);
  t.ok(Math.min(...waited) < 60);
});

t.test('fuzzing goes on after a finding, and gives each bug once', async (t) => {
  const run = async (program) => {
    const outcome = await reference.run({ ...program, text: program.text.replaceAll('len(', '-len(') });
    return { ...outcome, output: outcome.output.replaceAll('True', 'true') };
  };
  const { findings, byProbe } = await campaign('impl', fake({ run }), {
    runs: 40,
    bail: false,
    small: false,
  });
  t.ok(byProbe[0].failed > 20);
  t.same(findings.map(({ labels }) => labels.join()).sort(), ['len', 'printed bool']);
});

t.test('a failure that does not repeat is no finding', async (t) => {
  let calls = 0;
  const run = (program) =>
    ++calls % 3 === 1 ? { output: '', logs: [], ending: CRASH } : reference.run(program);
  const { findings, byProbe } = await campaign('impl', fake({ run }), { runs: 6 });
  t.same(findings, []);
  t.ok(byProbe[0].flaky > 0);
});

t.test('a checker that refuses everything is not credited with finding faults', async (t) => {
  const check = () => ({ type: 'checked', diagnostics: [{ message: 'no' }], hints: [] });
  const { byProbe } = await campaign('planted-fault', fake({ check }), { runs: 10 });
  t.equal(byProbe[0].held, 0);
  t.ok(byProbe[0].undecided >= 10);
});

t.test('a value is held against an inferred type', async (t) => {
  const fits = (repr, type) => hasType(readValue(repr), parseType(type));
  t.ok(fits("{'a': [1, 2.5], 'b': []}", 'dict[str, list[float]]'));
  t.ok(fits("(Pt(x=1, y='a)'), None)", 'tuple[Pt, int | None]'));
  t.notOk(fits('[1, 2.5]', 'list[int]'));
  t.ok(fits('(1, 2, 3)', 'tuple[int, ...]'));
  t.notOk(fits('True', 'int'));
  t.notOk(fits('(1, 2)', 'tuple[int]'));
  t.notOk(fits("{1: 'a'}", 'dict[str, int]'));
  t.notOk(fits('Pt(x=1)', 'Line'));
});
