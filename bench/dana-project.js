// Test functions on Aitomatic's Dana, beside one run of its `dana` command that only imports the same modules.
// Usage: node bench/dana-project.js, with that command on the PATH or its Python in DANA_PYTHON.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packagePath } from '../build/harness/files/paths.js';

const MODULES = 6;
const FUNCTIONS = 12;
const TESTS = 20;
const ROUNDS = 3;
/** Dana loads a module anew for each module that imports it, so the second shape makes 63 loads. */
const SHAPES = { 'in a chain': 1, 'that each import all before them': MODULES };

const range = (count) => Array.from({ length: count }, (_, index) => index);
const importsOf = (count) => range(count).map((index) => `from part${index} import rate_${index}_0\n`);

function moduleText(number, imports) {
  const functions = range(FUNCTIONS).map(
    (index) => `
sync def rate_${number}_${index}(amounts: list, limit: int = ${index + 10}) -> int:
    total = ${number > 0 && index === 0 ? `rate_${number - 1}_0([])` : 0}
    for amount in amounts:
        if amount > limit:
            log(f"{amount} is over {limit}", "debug")
        elif amount > 0:
            total += amount
    return total
`,
  );
  return [...importsOf(number).slice(-imports), ...functions].join('');
}

function writeProject(folder, imports) {
  const tests = range(TESTS).map(
    (index) => `\ndef test_${index}():\n    assert rate_${index % MODULES}_0([1, 2, ${index + 20}]) == 3\n`,
  );
  mkdirSync(join(folder, 'tests'), { recursive: true });
  const files = [
    ...range(MODULES).map((number) => [`part${number}.na`, moduleText(number, imports)]),
    ['main.na', `${importsOf(MODULES).join('')}print(rate_0_0([1]))\n`],
    ['tests/parts.na', [...importsOf(MODULES), ...tests].join('')],
    ['dana-test.yaml', 'include: [tests]\ntimeout: 60\n'],
  ];
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
}

const folder = mkdtempSync(join(tmpdir(), 'dana-project-'));
const python = process.env.DANA_PYTHON;
const tool = [process.execPath, packagePath('dist/cli.js'), '--impl', 'dana'];
const plain = [python ? join(dirname(python), 'dana') : 'dana', 'main.na'];

function seconds([program, ...args]) {
  const started = performance.now();
  const env = { ...process.env, HOME: folder, DANA_MOCK_LLM: 'true' };
  const { status, error, stdout, stderr } = spawnSync(program, args, { cwd: folder, env, encoding: 'utf8' });
  if (status !== 0) throw error ?? new Error(`${program} failed:\n${stdout}${stderr}`);
  return (performance.now() - started) / 1000;
}

function compare(shape, imports) {
  writeProject(folder, imports);
  // The commands take turns, so that a busy moment falls on all of them.
  const rounds = range(ROUNDS).map(() => [plain, tool, [...tool, '--coverage']].map(seconds));
  const [once, tests, measured] = range(3).map(
    (index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[ROUNDS >> 1],
  );
  const cells = [
    `${TESTS} test functions on Aitomatic's Dana, over ${MODULES} modules ${shape} (${tests.toFixed(1)} s)`,
    `one \`dana\` run that imports them (${once.toFixed(1)} s)`,
    `${(tests / once).toFixed(2)} times as long; ${(measured / once).toFixed(2)} with coverage`,
  ];
  console.log(`| ${cells.join(' | ')} |`);
}

try {
  for (const [shape, imports] of Object.entries(SHAPES)) compare(shape, imports);
} catch (error) {
  if (error.code !== 'ENOENT') throw error;
  console.log("| test functions on a project | Aitomatic's Dana | not measured: it is not installed |");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
