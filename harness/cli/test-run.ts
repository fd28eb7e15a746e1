// What `test` and `conformance` share: their flags, and the way from those to an exit code.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { CONFIG_NAMES, loadConfig, type Config } from '../config/config.js';
import { LANGUAGES } from '../config/languages.js';
import { displayPath } from '../files/paths.js';
import { defaultJobs, defaultsFor, withImplementations } from '../implementations/open.js';
import type { TestFile } from '../model/case.js';
import { now } from '../model/clock.js';
import {
  denied,
  exitCodeOf,
  untested,
  wentWell,
  withProblems,
  type ResultDocument,
} from '../model/document.js';
import type { Implementation } from '../model/implementation.js';
import { idOf, type Part, type Trial } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import type { ReporterOptions } from '../report/options.js';
import { visible } from '../report/text/visible.js';
import { LastFailed } from '../run/last-failed.js';
import { runTests } from '../run/loop.js';
import { liesIn } from '../suite/discover.js';
import { namesIn } from '../suite/filter.js';
import { select, type Selection, type Suite } from '../suite/select.js';
import { collect, positiveInteger, seconds, wholeNumber } from './options.js';
import { openReporters } from './reporters.js';
import { interruption, stderr, stdout, warn } from './terminal.js';

export interface TestFlags extends Pick<ReporterOptions, 'verbose' | 'quiet' | 'slowest'> {
  impl?: string[];
  reporter?: string[];
  jobs?: number;
  timeout?: number;
  filter?: string[];
  exclude?: string[];
  failed?: boolean;
  retries?: number;
  seed?: number;
  shard?: string;
  bail?: boolean;
  watch?: boolean;
  bless?: boolean;
  baseline?: string;
  updateBaseline?: boolean;
  allowUnsupported?: boolean;
  denyWarnings?: boolean;
  config?: string;
  list?: boolean;
  coverage?: boolean;
  coverageMin?: number;
}

export function addTestFlags(command: Command): Command {
  return command
    .option(
      '--impl <name>',
      "the implementation to test; repeat it to compare several (default: the config's, else reference)",
      collect,
    )
    .option('--reporter <name[=file]>', 'pretty, tap, junit, json or github; may be repeated', collect)
    .option('-j, --jobs <n>', 'tests to run at once (default: one for each core, up to 8)', positiveInteger)
    .option('--timeout <seconds>', 'time for each test (default: 10)', seconds)
    .option(
      '--filter <text>',
      'only tests with this in their path or name, or of this rule or chapter; may be repeated',
      collect,
    )
    .option('--exclude <path>', 'leave out a file, folder, glob or FILE::NAME; may be repeated', collect)
    .option('--failed', 'only the tests that failed when they were last run')
    .option('--retries <n>', 'try a failing test again; one that then passes is named as flaky', wholeNumber)
    .option('--seed <n>', 'draw other arguments for properties (default: 0)', wholeNumber)
    .option('--shard <i/n>', 'only the i-th of n even parts')
    .option('--bail', 'stop at the first failure')
    .option('-v, --verbose', 'show every test, with the reason for a skip')
    .option('-q, --quiet', 'show one line for each failure, and the summary')
    .option('--slowest <n>', 'list the tests that took longest', positiveInteger)
    .option('--list', 'print the tests, and run none')
    .option('--watch', 'run again whatever a change affects')
    .option('--baseline <file>', 'a YAML file of known failures')
    .option('--update-baseline', "write this run's failures to the baseline")
    .option('--allow-unsupported', 'do not fail for a feature that the implementation lacks')
    .option('--deny-warnings', 'fail if there is any warning')
    .option('--config <file>', 'the config (default: dana-test.yaml, in this folder or above)');
}

/** What sets one command apart from the other. */
export interface Subject {
  suiteFor(config: Config): Suite | Promise<Suite>;
  /** Given the document of a run that was not interrupted. */
  publish?(document: ResultDocument): Promise<void>;
}

interface TestRun {
  flags: TestFlags;
  subject: Subject;
  config: Config;
  suite: Suite;
  lastFailed: LastFailed;
}

async function prepare(flags: TestFlags, subject: Subject): Promise<TestRun> {
  const config = await loadConfig(flags.config);
  const lastFailed = new LastFailed(config.root, flags.impl ?? config.impl);
  const run = { flags, subject, config, suite: await subject.suiteFor(config), lastFailed };
  refuseConflicts(run);
  return run;
}

export async function testRun(flags: TestFlags, subject: Subject): Promise<void> {
  const signal = interruption();
  const run = await prepare(flags, subject);
  const found = await select(run.suite, flags);
  const selection = flags.failed && !flags.watch ? await failedOf(found, run) : found;
  if (flags.list) {
    warn(selection.warnings);
    for (const test of selection.tests) {
      stdout.write(
        (await namesIn(test, run.suite.search.importPaths))
          .map((name) => `${idOf({ ...test, name: name || undefined })}\n`)
          .join(''),
      );
    }
    return;
  }
  if (flags.watch) return keepRunning(run, signal);

  const document = await runOnce(run, selection, signal);
  for (const gap of untested(document)) stderr.write(`error: ${gap}\n`);
  process.exitCode = exitCodeOf(document);
}

async function failedOf(selection: Selection, { lastFailed, suite, flags }: TestRun): Promise<Selection> {
  const { tests, doubt } = await lastFailed.among(selection.tests, suite.search.importPaths);
  if (doubt) stderr.write(`note: ${visible(doubt)}, so all are run\n`);
  return {
    ...selection,
    tests: flags.seed === undefined ? tests : tests.map((test) => ({ ...test, seeds: undefined })),
    shard: doubt ? selection.shard : undefined,
  };
}

async function keepRunning(first: TestRun, signal: AbortSignal): Promise<void> {
  const { watch } = await import('./watch.js');
  const kept = new Map<string, Implementation>();
  let run = first;
  let selection: Selection = { tests: [] };
  process.exitCode = await watch({
    signal,
    startsWithFailed: first.flags.failed,
    async discover() {
      run = await prepare(first.flags, first.subject);
      selection = await select(run.suite, run.flags);
      const settings = [run.config.path, baselinePath(run)].filter((path) => path !== undefined);
      return { tests: selection.tests, settings, search: run.suite.search };
    },
    async run(paths, onTrial, isFailedOnly, until) {
      const affected = new Set(paths);
      const due = {
        ...selection,
        tests: selection.tests.filter(({ path }) => affected.has(path)),
        shard: undefined,
      };
      return runOnce(run, isFailedOnly ? await failedOf(due, run) : due, until, { onTrial, kept });
    },
  }).finally(() => Promise.all([...kept.values()].map((each) => each.close())));
}

function refuseConflicts({ flags, config }: TestRun): void {
  if (flags.updateBaseline && !(flags.baseline ?? config.baseline)) {
    throw new UsageError("--update-baseline needs --baseline FILE, or 'baseline' in the config");
  }
  if (flags.verbose && flags.quiet)
    throw new UsageError('--verbose and --quiet contradict each other; choose one');
  if (flags.watch && (flags.coverage || flags.coverageMin !== undefined)) {
    throw new UsageError('coverage needs a whole run, and --watch runs only what a change affects');
  }
  if (flags.coverageMin !== undefined && flags.shard !== undefined && !flags.shard.endsWith('/1')) {
    throw new UsageError("give --coverage to each shard, and --coverage-min to 'dana-test report'");
  }
  if (flags.bless && flags.updateBaseline) {
    throw new UsageError(
      '--bless takes what a program does as right, and --update-baseline as wrong; choose one',
    );
  }
}

async function runOnce(
  run: TestRun,
  selection: Selection,
  signal: AbortSignal,
  { onTrial, kept }: { onTrial?: (trial: Trial) => void; kept?: Map<string, Implementation> } = {},
): Promise<ResultDocument> {
  const started = now();
  const { suite, config, flags, subject } = run;
  const { bail, allowUnsupported = false, jobs = defaultJobs(config), timeout = config.timeout } = flags;
  const { found = selection.tests } = selection;
  const names = implementationsFor(run, found);
  const { retries, seed, verbose, quiet, slowest } = flags;
  const judging = { timeout, retries, seed, importPaths: suite.search.importPaths };
  const reporter = await openReporters(
    flags.reporter,
    [config.path, baselinePath(run), config.baseline],
    {
      scores: suite.spec !== undefined,
      verbose,
      quiet,
      slowest,
      isReferenceByDefault:
        !flags.impl &&
        !config.isImplNamed &&
        !subject.publish &&
        selection.tests.some(({ language }) => language === LANGUAGES.dana),
    },
    config.languages,
  );
  const baseline = await baselineOf(run);
  const blessTrial = flags.bless ? (await import('./bless.js')).blessTrial : undefined;

  async function review(trial: Trial, implementation: Implementation): Promise<Trial> {
    onTrial?.(trial);
    const isExcused = (part: Part) => baseline?.excuses(trial, part) ?? false;
    const latest =
      blessTrial && !signal.aborted
        ? await blessTrial(trial, implementation, { ...judging, isExcused })
        : trial;
    const isTrusted = !implementation.doubts?.length;
    return baseline ? { ...latest, result: baseline.apply(latest, isTrusted) } : latest;
  }

  const settings = {
    ...selection,
    ...judging,
    jobs,
    bail,
    allowUnsupported,
    leavesToOthers: config.allowUnsupported !== undefined,
    signal,
    reporter,
  };
  const setup = { ...config, importPaths: suite.search.importPaths };
  const ran = await withImplementations(
    names,
    setup,
    { jobs, probes: true, kept },
    measured(run, selection, (implementations) =>
      runTests({ ...settings, implementations, review: (baseline ?? blessTrial ?? onTrial) && review }),
    ),
  );
  const denyWarnings = flags.denyWarnings ?? config.denyWarnings;
  // The time that an implementation takes to start is the user's too.
  const whole = { ...ran, ...suite.spec, duration: Math.round(now() - started) };
  const document = withProblems(whole, [
    ...(suite.problems ?? []),
    ...untested(ran),
    ...(denyWarnings ? denied(ran) : []),
  ]);
  const notes = signal.aborted ? [] : (baseline?.finish() ?? []);
  const folders = new Set(suite.paths.map((path) => resolve(path)));
  const isWhole = selection.tests.length === found.length && !selection.tests.some(({ only }) => only);
  const covers = (gone: string) => isWhole && (folders.size === 0 || liesIn(folders, gone));
  await run.lastFailed.note(selection.tests, document, { covers, denyWarnings });
  await reporter.finish(document);
  warn(document.warningDetails);
  for (const note of [...notes, ...baselineAdvice(run, document)]) stderr.write(`${note}\n`);
  if (!signal.aborted) await subject.publish?.(document);
  return document;
}

function implementationsFor({ flags, config }: TestRun, tests: TestFile[]): string[] {
  const languages = tests.map(({ language }) => language);
  const names = flags.impl ?? defaultsFor(languages, config);
  if (!flags.bless || new Set(names).size === 1) return names;
  if (flags.impl || names[0] !== 'reference' || !languages.every((each) => each.loadReference))
    throw new UsageError('--bless takes only one --impl');
  stderr.write('note: --bless uses the reference alone; name another with --impl\n');
  return ['reference'];
}

type Use = (implementations: Implementation[]) => Promise<ResultDocument>;

/** Adds coverage to a run that asks for it. */
function measured({ flags, config }: TestRun, { tests, found = tests }: Selection, use: Use): Use {
  if (!flags.coverage && flags.coverageMin === undefined) return use;
  return async (implementations) => {
    const { runWithCoverage } = await import('./coverage.js');
    return runWithCoverage(
      { run: () => use(implementations), implementations, config, found },
      flags.coverageMin,
    );
  };
}

/** A baseline that only a flag names leaves the next plain run red. */
function baselineAdvice({ flags, config }: TestRun, document: ResultDocument): string[] {
  if (config.baseline !== undefined) return [];
  const usual = resolve(config.root, 'baseline.yaml');
  const isOverlooked = flags.baseline === undefined && !wentWell(document) && existsSync(usual);
  const path = flags.updateBaseline ? resolve(flags.baseline!) : usual;
  if (!isOverlooked && !(flags.updateBaseline && existsSync(path))) return [];
  const line = `baseline: ${displayPath(path, config.root)}`;
  const home = displayPath(config.path ?? resolve(CONFIG_NAMES[0]));
  return [`note: ${displayPath(path)} counts only with --baseline, or with the line '${line}' in ${home}`];
}

function baselinePath({ flags, config }: TestRun): string | undefined {
  return flags.baseline === undefined ? config.baseline : resolve(flags.baseline);
}

async function baselineOf(run: TestRun) {
  const path = baselinePath(run);
  if (path === undefined) return undefined;
  const { openBaseline } = await import('../run/baseline.js');
  const { updateBaseline: update = false, allowUnsupported = false } = run.flags;
  return openBaseline(path, { ...run.suite.search, update, allowUnsupported });
}
