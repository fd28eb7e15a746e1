import t from 'tap';
import { compareTrials } from '../../build/harness/judge/differential.js';
import { lines, project } from '../support/project.js';
import { config } from './fixtures.js';

const OK = { type: 'ok' };
const error = (kind, message, phase = 'run') => ({ type: 'error', errors: [{ kind, message, phase }] });
const checked = (...places) => ({
  type: 'checked',
  diagnostics: places.map((line) => ({ line, message: `no ${line}` })),
});

/** Compares sides that are given by what sets them apart. */
function compare(...sides) {
  const trials = sides.map(({ output = '', ending = OK, logs = [], verdict = 'fail', check }) => ({
    test: { file: 'a.na' },
    result: { verdict },
    run: { output, ending, logs },
    check,
  }));
  const infos = sides.map(({ errors = 'message', logs }, index) => ({
    name: 'abc'[index],
    errors,
    capabilities: { logs: logs !== undefined },
  }));
  return compareTrials(trials, infos);
}

t.test('what counts as a disagreement', async (t) => {
  const bad = { ending: error('TypeError', 'bad') };
  const worded = { ending: error('TypeError', 'other') };
  const key = { ending: error('KeyError', 'bad') };
  const timeout = { type: 'timeout', seconds: 1 };
  const cases = [
    ['the output', { output: 'a\n' }, { output: 'a' }],
    ['the output', bad, { ...bad, output: 'a\n' }],
    ['how the program ends', {}, bad],
    ['how the program ends', bad, { ending: { type: 'crash', message: 'bad' } }],
    [undefined, { ending: timeout, output: 'a' }, { ending: timeout, output: 'aa' }],
    ['the error', bad, worded],
    ['the error', bad, { ending: error(undefined, '') }],
    [undefined, bad, { ending: error(undefined, 'error: bad\n  at line 1') }],
    [undefined, { ...bad, verdict: 'pass' }, { ...worded, verdict: 'pass' }],
    [undefined, bad, { ...worded, errors: 'kind' }],
    ['the error', bad, { ...key, errors: 'kind' }],
    [undefined, bad, { ...key, errors: 'presence' }],
    ['the error', bad, { ending: error(undefined, 'bad', 'syntax'), errors: 'presence' }],
    ['the error', { ...bad, errors: 'presence' }, bad, key],
    ['the logs', { logs: [] }, { logs: [{ level: 'info', message: 'x' }] }],
    [undefined, {}, { logs: [{ level: 'info', message: 'x' }] }],
    ['what their checkers report', { check: checked(1) }, { check: checked(2) }],
    ['what their checkers report', { check: checked() }, { check: checked(undefined) }],
    [undefined, { check: checked(1) }, { check: checked(undefined) }],
    [undefined, { check: checked(1, 2) }, { check: checked(2, 1, 1) }],
    [undefined, {}, { ...bad, verdict: 'xfail' }],
    [undefined, {}, { ending: { type: 'unsupported', feature: 'x' }, verdict: 'unsupported' }],
  ];
  for (const [subject, ...sides] of cases) {
    t.equal(compare(...sides)?.reason.replace(/.* differ in /, ''), subject, JSON.stringify(sides));
  }
});

t.test('a long output is shown where it differs', async (t) => {
  const filler = 'same\n'.repeat(100_000);
  const { sides } = compare({ output: `${filler}left\n${filler}` }, { output: `${filler}right\n${filler}` });
  t.match(sides, [{ behaviour: /left out[^]*\nleft\n/ }, { behaviour: /\nright\n[^]*left out/ }]);
  t.ok(sides[0].behaviour.length < 30_000);
});

t.test('programs without directives are compared, and fail the run', async (t) => {
  const folder = project(t, {
    ...config({ two: { command: ['echo', '2'] } }),
    'same.na': lines('print(1 + 1)'),
    'differs.na': lines('print(1 + 2)'),
  });
  const both = ['--impl', 'reference', '--impl', 'two'];
  const { status, document } = folder.json(both);
  t.equal(status, 1);
  t.equal(document.summary.pass, 4);
  t.same(document.disagreements, [
    {
      file: 'differs.na',
      reason: 'reference and two differ in the output',
      sides: [
        { impl: 'reference', behaviour: '3\n[ended without error]\n' },
        { impl: 'two', behaviour: '2\n[ended without error]\n' },
      ],
    },
  ]);
  t.match(folder.run(both).stdout, /differs\.na[^]*- .*3\n.*\+ .*2\n/);
  t.equal(folder.run([...both, 'same.na']).status, 0);
});
