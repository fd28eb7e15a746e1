// How well the `differs-…` warnings tell the programs that do something else on Aitomatic's Dana from the others.
// Usage: node bench/differences.js FOLDER, with its `dana` on the PATH or its Python in DANA_PYTHON.
// A program counts if it passes on the reference. It is warned of if it or a module that it imports has a warning.
import { existsSync, readFileSync } from 'node:fs';
import { defaultConfig } from '../build/harness/config/config.js';
import { withImplementations } from '../build/harness/implementations/open.js';
import { check, UsageError } from '../build/harness/index.js';
import { knownImportsOf } from '../build/harness/model/result.js';
import { runTests } from '../build/harness/run/loop.js';
import { select, userSuite } from '../build/harness/suite/select.js';

function isWarned(file) {
  const { warnings = [] } = check(readFileSync(file, 'utf8'), { file });
  return warnings.some(({ code }) => code.startsWith('differs-'));
}

async function measure(folder) {
  const config = defaultConfig(process.cwd());
  const selection = await select(userSuite([folder], config), {});
  const warned = new Map();
  async function review(trial, { info }) {
    if (info.name === 'reference' && trial.result.verdict === 'pass') {
      const modules = knownImportsOf(trial).filter((path) => path.endsWith('.na') && existsSync(path));
      warned.set(trial.test.file, [trial.test.path, ...modules].some(isWarned));
    }
    return trial;
  }
  const { results, disagreements } = await withImplementations(
    ['reference', 'dana'],
    config,
    { jobs: 1 },
    (implementations) => runTests({ ...selection, implementations, timeout: 20, jobs: 1, review }),
  );
  // A prompt that is not as expected fails a test, though the output may be the same.
  const failed = results.filter(({ verdict }) => verdict !== 'pass');
  const differing = new Set([...disagreements, ...failed].map(({ file }) => file));

  console.log('| Programs | Number | With a warning |\n| --- | ---: | ---: |');
  for (const differs of [true, false]) {
    const files = [...warned.keys()].filter((file) => differing.has(file) === differs);
    const count = files.filter((file) => warned.get(file)).length;
    const share = files.length > 0 ? ` (${Math.round((100 * count) / files.length)} %)` : '';
    console.log(`| That ${differs ? 'differ' : 'do the same'} | ${files.length} | ${count}${share} |`);
  }
  for (const [file, hasWarning] of warned)
    if (hasWarning !== differing.has(file))
      console.log(`${hasWarning ? 'Warned of, but the same' : 'Missed'}: ${file}`);
  console.log(`Left out, since they do not pass on the reference: ${selection.tests.length - warned.size}`);
}

try {
  if (process.argv.length !== 3) throw new UsageError('usage: node bench/differences.js FOLDER');
  await measure(process.argv[2]);
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
