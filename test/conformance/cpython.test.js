// The programs that are also Python, with the same meaning, are judged on CPython by their own directives.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { needsCheck } from '../../build/harness/judge/attempt.js';
import { citedRules, failuresOn, programs, standIn } from './support.js';

const DRIVER = fileURLToPath(new URL('cpython.py', import.meta.url));
const NOT_IN_PYTHON = /^(?:modules|agents|sandbox|checker|ndc|core\.(?:log|reason))\b/;
const SINCE_3_12 = 'builtins.sum.compensated';

const departs = ({ id, text }) => NOT_IN_PYTHON.test(id) || /unlike\s+Python/i.test(text);
const candidates = programs.filter(
  (program) =>
    program.language.name === 'dana' &&
    !needsCheck(program.expectations) &&
    !citedRules(program).some(departs),
);

const probe = spawnSync('python3', ['-c', 'import sys; sys.exit(sys.version_info < (3, 11))']);
const skip = probe.status === 0 ? false : 'needs python3, version 3.11 or newer';

t.test('CPython does what the programs expect', { skip }, async (t) => {
  const { stdout, stderr, status } = spawnSync('python3', [DRIVER], {
    input: JSON.stringify(candidates.map(({ text }) => text)),
    env: { ...process.env, PYTHONHASHSEED: '0', PYTHONUTF8: '1' },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 120_000,
  });
  if (!t.equal(status, 0, 'the driver ran', { stderr })) return;
  const { version, outcomes } = JSON.parse(stdout);
  const outcomeOf = new Map(candidates.map(({ file }, index) => [file, outcomes[index]]));

  // What Python cannot parse is Dana's own syntax, unless Dana must refuse it too.
  const isPython = ({ file, expectations }) =>
    outcomeOf.get(file).ending.errors?.[0].phase !== 'syntax' ||
    expectations.errors.some(({ value }) => value.startsWith('SyntaxError'));
  const isTooNew = ({ expectations }) => version[1] < 12 && expectations.rules.includes(SINCE_3_12);
  const shared = candidates.filter((program) => isPython(program) && !isTooNew(program));
  t.ok(shared.length > 600, `${shared.length} programs on CPython ${version.join('.')}`);
  if (version[1] < 12) t.pass(`the programs of ${SINCE_3_12}`, { skip: 'needs Python 3.12' });

  const cpython = standIn(({ file }) => outcomeOf.get(file));
  t.strictSame(
    await failuresOn(cpython, shared),
    [],
    'each passes, or else has to cite the rule that says "unlike Python"',
  );
});
