// Whether explaining a failure, and reporting a run, take time in line with their size.
// Each row is the CPU time for ten times the input over that for the input, so 10 is linear.
import { summarize } from '../build/harness/model/result.js';
import { conformanceFiles } from '../build/harness/report/conformance.js';
import { renderDiff } from '../build/harness/report/explain.js';
import { renderJunit } from '../build/harness/report/junit.js';

const SMALL = 10_000;
const LARGE = 100_000;
const ROUNDS = 5;

const text = (count, lineAt) => Array.from({ length: count }, (_, index) => `${lineAt(index)}\n`).join('');

function diffing(expectedAt, actualAt) {
  return (count) => {
    const expected = text(count, expectedAt);
    const actual = text(count, (index) => actualAt(index, count));
    return () => renderDiff(expected, actual, false);
  };
}

function reporting(count) {
  const failures = [{ type: 'output', expected: '1\n2\n', actual: '1\n3\n', line: 2 }];
  const results = Array.from({ length: count }, (_, index) => ({
    file: `tests/part-${index % 50}/case-${index}.na`,
    impl: 'reference',
    language: 'dana',
    rules: [],
    duration: 1,
    ...(index % 10 === 0 ? { verdict: 'fail', reason: 'the output differs', failures } : { verdict: 'pass' }),
  }));
  const document = {
    format: 1,
    results,
    summary: summarize(results),
    implementations: [{ name: 'reference', languages: ['dana'] }],
    sources: Object.fromEntries(results.map(({ file }) => [file, 'print(1)  # expect-output: 1\n'])),
    duration: 1,
  };
  return () => [conformanceFiles(document), renderJunit(document)];
}

const same = (index) => `line ${index}`;
const WORKS = {
  'diff of 100,000 lines, one changed': diffing(same, (index, count) =>
    index === count / 2 ? 'x' : same(index),
  ),
  'diff of 100,000 lines, every other one changed': diffing(same, (index) => (index % 2 ? 'x' : same(index))),
  'diff of 100,000 lines, all different': diffing(same, (index) => `other ${index}`),
  'diff of 100,000 lines, reversed': diffing(same, (index, count) => same(count - index)),
  'diff of 100,000 lines, nearly all of them one text': diffing(
    (index) => Number(index % 97 === 0),
    (index) => Number(index % 89 === 1),
  ),
  'JSON, JUnit, Markdown and HTML of 100,000 results': reporting,
};

function fastestMilliseconds(work) {
  const times = Array.from({ length: ROUNDS }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

for (const [name, prepare] of Object.entries(WORKS)) {
  const large = fastestMilliseconds(prepare(LARGE));
  const small = fastestMilliseconds(prepare(SMALL));
  console.log(
    `| ${name} | the same with 10,000 | ${(large / small).toFixed(1)} times the time (${Math.round(large)} ms) |`,
  );
}
