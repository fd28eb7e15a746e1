import { resolve } from 'node:path';
import type { Command } from 'commander';
import { loadConfig, type Config } from '../config/config.js';
import { BUILT_IN, chosenLanguage, extensionsOf, LANGUAGES, requireReference } from '../config/languages.js';
import { UnreadableFile } from '../files/text.js';
import { differencesInModules } from '../implementations/differences.js';
import { defaultJobs, withImplementations } from '../implementations/open.js';
import { programOf } from '../judge/attempt.js';
import type { TestCase, TestFile } from '../model/case.js';
import { describeFailure } from '../model/failure.js';
import type { Implementation } from '../model/implementation.js';
import type { Diagnostic, ReportedDiagnostic } from '../model/outcome.js';
import { UsageError } from '../model/usage-error.js';
import type { Warning } from '../model/warning.js';
import { CHECK_REPORTER_NAMES, reportChecks, type CheckedFile } from '../report/check.js';
import { counted } from '../report/text/visible.js';
import { inOrder } from '../run/in-order.js';
import { parseCase } from '../suite/case.js';
import { discover } from '../suite/discover.js';
import { configWarnings } from './check-config.js';
import { collect, examples, positiveInteger, seconds } from './options.js';
import { openSinks } from './reporters.js';
import { interruption, readProgram, stderr, stdout, warn } from './terminal.js';

interface CheckFlags {
  strict?: boolean;
  types?: boolean;
  denyWarnings?: boolean;
  reporter?: string[];
  language?: string;
  jobs?: number;
  timeout?: number;
  config?: string;
}

export function define(command: Command): void {
  command
    .description('Check the types of programs without running them.')
    .argument('[paths...]', "files, folders or globs, or '-' for stdin (default: as for a test run)")
    .option('--strict', 'also refuse what could end in a TypeError, NameError or AttributeError')
    .option('--types', 'show the inferred types in their place')
    .option('--deny-warnings', 'exit with 1 if there is any warning')
    .option('--reporter <name[=file]>', 'pretty, json or github; may be repeated', collect)
    .option('--language <name>', 'the language of stdin (default: dana)')
    .option('-j, --jobs <n>', 'files to check at once (default: one for each core, up to 8)', positiveInteger)
    .option('--timeout <seconds>', 'time for each file (default: 10)', seconds)
    .option('--config <file>', 'the config (default: dana-test.yaml, in this folder or above)')
    .addHelpText(
      'after',
      examples([
        ['dana-test check src', 'check every .na and .ndc file under src/'],
        ['dana-test check --strict --types main.na', 'check strictly, and show what was inferred'],
        ['dana-test check --reporter json', 'give the diagnostics and inferred types to a tool'],
      ]),
    )
    .action(checkPaths);
}

async function checkPaths(paths: string[], flags: CheckFlags): Promise<void> {
  const config = await loadConfig(flags.config);
  const { strict = false, types = false, jobs = defaultJobs(config), timeout = config.timeout } = flags;
  const { names, warnings } = await programsIn(paths, config);
  warn(warnings);
  const { sinks, close } = openSinks(
    flags.reporter,
    CHECK_REPORTER_NAMES,
    [config.path, config.baseline],
    config.languages,
  );
  const language = chosenLanguage(flags.language, [], config.languages);
  requireReference(language, 'check');
  const stdin = paths.includes('-') ? await readProgram('-', language) : undefined;
  const signal = interruption();

  async function checkAll(strict: boolean): Promise<CheckedFile[]> {
    const files: CheckedFile[] = [];
    const isNew = firstSighting();
    const options = { strict, ignore: config.checkIgnore, timeout };
    const seen = new Set(names.map((name) => name !== '-' && name.path));
    await withImplementations(['reference'], config, { jobs }, ([checker]) =>
      inOrder({
        items: names,
        width: jobs * 2,
        signal,
        work: (name) => checkFile(name === '-' ? stdin! : name, checker!, options),
        async deliver({ imports = [], warnings = [], ignored = [], ...file }) {
          // The config's `include` often names only the tests, and it is the application that is deployed.
          const modules = imports.filter((path) => !seen.has(path) && seen.add(path));
          const more = await differencesInModules(
            modules,
            { language: LANGUAGES.dana, timeout },
            checker!,
            config.checkIgnore,
          );
          files.push({
            ...file,
            diagnostics: file.diagnostics.filter(isNew),
            warnings: [...warnings, ...more.warnings],
            ignored: [...ignored, ...more.ignored],
          });
          return true;
        },
      }),
    );
    return files;
  }
  const files = await checkAll(strict);
  const ofConfig = await configWarnings(config, files, () => checkAll(!strict));
  // A report of some files could be taken for a clean bill for all.
  if (signal.aborted) return stderr.write(`interrupted after ${files.length} of ${names.length} files\n`);

  const count = warnings.length + ofConfig.length + files.flatMap((file) => file.warnings ?? []).length;
  const denier = flags.denyWarnings ? '--deny-warnings' : config.denyWarnings && "the config's deny-warnings";
  const denial = denier && count > 0 ? `${denier} does not allow ${counted(count, 'warning')}` : undefined;
  for (const { name, sink } of sinks) reportChecks(name, sink, files, { types, ofConfig, denial });
  await close();
  if (denial && !sinks.some(({ name, sink }) => name === 'pretty' && sink === stdout))
    stderr.write(`error: ${denial}\n`);
  process.exitCode = denial || files.some(({ diagnostics }) => diagnostics.length > 0) ? 1 : 0;
}

async function programsIn(
  paths: string[],
  config: Config,
): Promise<{ names: (TestFile | '-')[]; warnings: Warning[] }> {
  const named = paths.filter((path) => path !== '-');
  const stdin = named.length < paths.length ? ['-' as const] : [];
  if (named.length === 0 && stdin.length > 0) return { names: stdin, warnings: [] };
  const { found, warnings } = await discover(named, config);
  if (found.length === 0) throw new UsageError(`no ${extensionsOf(BUILT_IN)} files found to check`);
  // A folder may hold other languages too, but a file that is named must be checked.
  const checkable = found.filter(({ language }) => language.loadReference);
  const asked = new Set(named.map((path) => resolve(path)));
  for (const { path, language } of found)
    if (checkable.length === 0 || asked.has(path)) requireReference(language, 'check');
  return { names: [...stdin, ...checkable], warnings };
}

/** Whatever keeps one file from being checked is a diagnostic of that file, so the others still are. */
async function checkFile(
  given: TestFile | TestCase,
  checker: Implementation,
  { timeout, ...options }: { strict: boolean; ignore: string[]; timeout: number },
): Promise<CheckedFile & { imports?: string[] }> {
  let program: TestCase;
  try {
    program = 'text' in given ? given : await readProgram(given.path, given.language);
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    const problem = { code: 'unreadable', message: error.why, line: error.line ?? 1 };
    return checkedFile(parseCase(given.file, ''), [problem]);
  }
  const outcome = await checker.check(programOf(program, timeout), options);
  if (outcome.type === 'checked')
    return {
      ...checkedFile(program, outcome.diagnostics),
      hints: outcome.hints,
      warnings: outcome.warnings,
      ignored: outcome.ignored,
      imports: outcome.imports,
    };
  return checkedFile(program, [{ code: outcome.type, message: describeFailure(outcome) }]);
}

function checkedFile({ file, text }: TestCase, found: ReportedDiagnostic[]): CheckedFile {
  const start = { file, line: 1, column: 1, sourceLine: '', width: 1, code: 'error' };
  return {
    file,
    source: text,
    diagnostics: found.map((diagnostic) => ({ ...start, ...diagnostic })),
    hints: [],
  };
}

/** A fault in a module is found through each file that imports it, but is worth reporting once. */
function firstSighting(): (diagnostic: Diagnostic) => boolean {
  const seen = new Set<string>();
  return ({ file, line, column, code, message }) => {
    const key = JSON.stringify([file, line, column, code, message]);
    return !seen.has(key) && Boolean(seen.add(key));
  };
}
