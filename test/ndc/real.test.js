// The real interpreter against the suite and its report. What needs `ndc` on the PATH is skipped without it.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import t from 'tap';
import { scoresOf } from '../../build/harness/model/score.js';
import { LIBRARY } from '../../build/impl/ndc/runtime/library/index.js';
import { showType, showTypes } from '../../build/impl/ndc/types/type.js';
import { programs } from '../conformance/support.js';
import { lines, project, ROOT, verdicts } from '../support/project.js';

const ndc = (command) =>
  spawnSync('ndc', [command], { encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } }).stdout;
const skip = !/ 0\.3\.0\b/.test(ndc('--version') ?? '') && 'ndc 0.3.0 is not on the PATH';
const report = readFileSync(join(ROOT, 'reports/ndc.md'), 'utf8');
const faults = programs
  .filter(({ expectations }) => expectations.rules.some((id) => id.startsWith('ndc.faults.')))
  .map(({ file }) => file)
  .sort();

t.test('the report links to the program of every fault', async (t) => {
  t.strictSame(report.match(/conformance\/ndc\/[\w-]+\.ndc/g).sort(), faults);
});

t.test('the specification names every function of the reference, or the manual leaves it out', async (t) => {
  const pages = ['conformance/spec/ndc.md', 'docs/andy-cpp.md'].map((page) =>
    readFileSync(join(ROOT, page), 'utf8'),
  );
  const named = new Set(pages.join('').match(/(?<=`)\w+\??/g));
  t.strictSame(
    [...LIBRARY.keys()].filter((name) => !named.has(name)),
    [],
  );
});

t.test('the preset reads each error with its phase and line, from a run or a check', async (t) => {
  const error = (message, line) => `error[resolver]: ${message}\\n  ┌─ <input>:${line}:1\\n  │\\n`;
  const p = project(t, {
    'bin/ndc': lines(
      '#!/bin/sh',
      'grep -q print "$2" && { echo ok; exit; }',
      `printf '${error('first', 1)}${error('second', 2)}' >&2`,
      'exit 1',
    ),
    'first.ndc': lines('a; // expect-error: error[resolver]: first', 'b;'),
    'former.ndc': lines('a;', 'b; // expect-error: AnalysisError: second'),
    'misplaced.ndc': lines('a; // expect-error: second', 'b;'),
    'checked.ndc': lines('a; // expect-type-error: first', 'b; // expect-type-error: second'),
  });
  chmodSync(p.path('bin/ndc'), 0o755);
  const env = { PATH: p.path('bin') + delimiter + process.env.PATH };
  t.strictSame(verdicts(p.json(['--impl', 'ndc'], { env }).document), {
    'checked.ndc': 'pass',
    'first.ndc': 'pass',
    'former.ndc': 'pass',
    'misplaced.ndc': 'fail',
  });
});

t.test('it fails just the programs of its faults, and has the scores of the report', { skip }, async (t) => {
  const { document } = project(t, {}).json(['conformance', '--impl', 'ndc']);
  const failed = document.results.filter(({ verdict }) => !['pass', 'skip'].includes(verdict));
  t.strictSame(failed.map(({ file }) => file).sort(), faults);
  const { bases, overall } = scoresOf(document).find(({ language }) => language === 'ndc');
  for (const { basis = 'all', passed, total } of [...bases, overall])
    t.match(report, `| ${basis} | ${passed} of ${total} |`);
});

t.test('the reference has the signature of every function that it documents', { skip }, async (t) => {
  const documented = ndc('docs')
    .match(/^(?!in\(|not\()[a-z][\w?]*\(.*\) -> .*/gim)
    .map((line) => line.replace(/arg\d: /g, ''));
  const known = [...LIBRARY].flatMap(([name, { overloads }]) =>
    overloads.map(
      ({ parameters, result }) =>
        `${name}(${parameters ? showTypes(parameters) : '...'}) -> ${showType(result)}`,
    ),
  );
  t.strictSame(known.sort(), documented.sort());
});
