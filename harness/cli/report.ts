import { resolve } from 'node:path';
import type { Command } from 'commander';
import { displayPath } from '../files/paths.js';
import { readText } from '../files/text.js';
import { type ResultDocument, untested, wentWell, withWarnings } from '../model/document.js';
import type { Reporter } from '../model/reporter.js';
import { UsageError } from '../model/usage-error.js';
import type { Warning } from '../model/warning.js';
import { compareRuns } from '../report/compare.js';
import { conformanceFiles } from '../report/conformance.js';
import { editedPrograms, mergeResultFiles, type ResultFile } from '../report/merge.js';
import { REPORTER_NAMES } from '../report/reporters.js';
import { parseResultFile } from '../report/result-file.js';
import { counted } from '../report/text/visible.js';
import { concludeCoverage, requireCoverage } from './coverage.js';
import { collect, examples, percent } from './options.js';
import { openReporters, writeFiles } from './reporters.js';
import { stderr, warn } from './terminal.js';

interface ReportFlags {
  outDir: string;
  against?: string[];
  reporter?: string[];
  coverageMin?: number;
}

export function define(command: Command): void {
  command
    .description('Merge the result files of shards or implementations, and write the reports.')
    .argument('<results...>', 'files written by --reporter json=FILE')
    .option('--out-dir <dir>', 'where the reports go', 'reports/latest')
    .option(
      '--against <file>',
      'list what broke and what was fixed since this result (repeat for shards)',
      collect,
    )
    .option('--reporter <name[=file]>', `${REPORTER_NAMES.join(', ')} (repeatable)`, collect)
    .option('--coverage-min <percent>', 'fail if fewer of the lines of your modules ran', percent)
    .addHelpText(
      'after',
      examples([
        ['dana-test report shard-1.json shard-2.json', 'join the shards of one run'],
        ['dana-test report reference.json mine.json --out-dir site', 'show two implementations side by side'],
        ['dana-test report new.json --against old.json', 'list what broke and what was fixed'],
        ['dana-test report results.json --reporter junit=junit.xml', 'convert a result file'],
      ]),
    )
    .action(report);
}

async function report(paths: string[], flags: ReportFlags): Promise<void> {
  const inputs = paths.map(readResultFile);
  const merged = mergeResultFiles(inputs);
  if (flags.coverageMin !== undefined) requireCoverage(merged);
  const document = await concludeCoverage(
    withWarnings(merged, editedWarning(editedPrograms(inputs, merged))),
    flags.coverageMin,
  );
  if (document.results.length === 0) throw new UsageError(`no test was run in ${paths.join(', ')}`);
  const gaps = untested(document).filter((gap) => !document.problems?.includes(gap));
  if (gaps.length > 0) throw new UsageError(gaps.join('\n'));
  const earlier = flags.against && mergeResultFiles(flags.against.map(readResultFile));
  const comparison = earlier && compareRuns(earlier, document);

  const folder = resolve(flags.outDir);
  const files = conformanceFiles(document, comparison);
  const endangered = flags.against?.find((path) =>
    Object.keys(files).some((name) => resolve(folder, name) === resolve(path)),
  );
  if (endangered) throw new UsageError(`the reports would replace ${endangered}; give another --out-dir`);

  // A result file may be brought up to date in place, but not turned into another report.
  const kept = [...paths, ...(flags.against ?? [])].filter(
    (path) => !flags.reporter?.includes(`json=${path}`),
  );
  const reporter = await openReporters(flags.reporter, kept, {
    scores: document.rules !== undefined,
    comparison,
  });
  await writeFiles(folder, files);
  await replay(document, reporter);
  warn(document.warningDetails);
  stderr.write(`The reports are in ${displayPath(folder)}\n`);
  process.exitCode = wentWell(document) ? 0 : 1;
}

function editedWarning(edited: string[]): Warning[] {
  const message = `the result files hold different texts of ${counted(edited.length, 'program')}, such as ${edited[0]}`;
  return edited.length > 0 ? [{ code: 'edited-program', message, cure: 'the page shows the first' }] : [];
}

function readResultFile(path: string): ResultFile {
  return { name: path, document: parseResultFile(path, readText(resolve(path)).text) };
}

/** Shows the reporter a finished run as it would have seen it go by. */
async function replay(document: ResultDocument, reporter: Reporter): Promise<void> {
  const { results, implementations, sources, disagreements = [], allowUnsupported = false } = document;
  reporter.start?.({ total: results.length, implementations, allowUnsupported });
  for (const result of results) reporter.result?.(result, sources[result.file] ?? '');
  for (const disagreement of disagreements) reporter.disagreement?.(disagreement);
  await reporter.finish(document);
}
