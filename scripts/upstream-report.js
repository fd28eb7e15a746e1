// Runs the suite on Aitomatic's Dana, and rewrites its result, its baseline and its page in reports/.
// Usage: node scripts/upstream-report.js PYTHON [PYTHON...]
// Each Python has a release of Dana installed. Those after the first add only their scores.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { errorText } from '../build/harness/model/outcome.js';
import { summarize } from '../build/harness/model/result.js';
import { scoresOf } from '../build/harness/model/score.js';
import { withImplementations } from '../build/harness/implementations/open.js';
import { runTests } from '../build/harness/run/loop.js';
import { tryCase } from '../build/harness/judge/trial.js';
import { openBaseline } from '../build/harness/run/baseline.js';
import { BUILT_IN } from '../build/harness/config/languages.js';
import { parseCase } from '../build/harness/suite/case.js';
import { defaultConfig } from '../build/harness/config/config.js';
import { packagePath } from '../build/harness/files/paths.js';
import { select, shippedSuite } from '../build/harness/suite/select.js';

const ROOT = packagePath();
const PAGE = join(ROOT, 'reports/dana.md');
const LONGEST_REASON = 160;
const JOBS = 2;

function withDana(python, use) {
  const dana = { preset: 'dana', env: { DANA_PYTHON: python } };
  const config = { ...defaultConfig(ROOT), importPaths: [], implementations: { dana } };
  return withImplementations(['dana'], config, { probes: true }, ([implementation]) =>
    use(implementation, config),
  );
}

async function runSuite(dana, { timeout }) {
  const suite = await shippedSuite();
  const tests = (await select(suite, {})).tests.filter(({ file }) => file.endsWith('.na'));
  const document = await runTests({ tests, implementations: [dana], timeout, jobs: JOBS });
  if (dana.doubts.length > 0) throw new Error(dana.doubts.join('\n'));
  return { ...document, ...suite.spec };
}

/** Without what differs between machines and runs. */
function portable(text) {
  return text.replaceAll(ROOT, '.').replace(/\b0x[\da-f]{6,}/g, '0x…');
}

function headline(text) {
  const [line] = portable(text).split('\n');
  return line.length > LONGEST_REASON ? `${line.slice(0, LONGEST_REASON)}…` : line;
}

/** A result file that `dana-test report` reads, less the texts that the suite holds, with a result a line. */
function compactResult({ format, results, implementations, chapters, rules }) {
  const lists = {
    implementations,
    chapters,
    rules: rules.map((rule) => ({ ...rule, text: '' })),
    results: results.map(({ file, impl, verdict, reason, rules }) => {
      return { file, impl, verdict, reason: reason && headline(reason), rules };
    }),
  };
  const members = Object.entries(lists).map(
    ([key, items]) => `"${key}": [\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`,
  );
  return `{"format": ${format},\n"summary": ${JSON.stringify(summarize(results))},\n${members.join(',\n')}}\n`;
}

function updateBaseline({ results }) {
  const baseline = openBaseline(join(ROOT, 'reports/dana-baseline.yaml'), {
    update: true,
    root: ROOT,
    languages: BUILT_IN,
  });
  for (const result of results) baseline.apply({ test: { path: join(ROOT, result.file) }, result }, true);
  for (const note of baseline.finish()) console.log(note);
}

function scoreTable(documents) {
  const scores = documents.map((document) => scoresOf(document)[0]);
  const cell = ({ passed, total }) => `${passed} of ${total} (${Math.floor((100 * passed) / total)} %)`;
  const rows = [
    ['Basis', ...documents.map(({ implementations: [{ version }] }) => `dana ${version}`)],
    ['---', ...documents.map(() => '---:')],
    ...scores[0].bases.map(({ basis }, index) => [basis, ...scores.map(({ bases }) => cell(bases[index]))]),
    ['all', ...scores.map(({ overall }) => cell(overall))],
  ];
  return rows.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

/** Runs each program on the page, and writes what it did into the block that follows it. */
async function withObservations(page, dana, { timeout }) {
  let rewritten = page;
  for (const [whole, head, program] of page.matchAll(/(```dana\n([^`]*)```\n\n```text\n)[^`]*/g)) {
    const { result, run } = await tryCase(parseCase('departure.na', program), dana, { timeout });
    if (result.verdict !== 'fail') throw new Error(`this is no departure (${result.verdict}):\n${program}`);
    const error = run.ending.type === 'error' ? `${headline(errorText(run.ending.errors[0]))}\n` : '';
    rewritten = rewritten.replace(whole, () => head + portable(run.output) + error);
  }
  return rewritten;
}

const [first, ...others] = process.argv
  .slice(2)
  .map((python) => (python.includes('/') ? resolve(python) : python));
if (!first) {
  console.error('Usage: node scripts/upstream-report.js PYTHON [PYTHON...]');
  process.exit(2);
}

const [document, page] = await withDana(first, async (dana, config) => [
  await runSuite(dana, config),
  await withObservations(readFileSync(PAGE, 'utf8'), dana, config),
]);
const documents = [document];
for (const python of others) documents.push(await withDana(python, runSuite));

const table = scoreTable(documents);
writeFileSync(PAGE, page.replace(/(<!-- scores -->\n)[^]*(?=<!-- \/scores -->)/, `$1\n${table}\n`));
writeFileSync(join(ROOT, 'reports/dana.json'), compactResult(document));
updateBaseline(document);
console.log(table);
