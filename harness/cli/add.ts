import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, resolve } from 'node:path';
import type { Command } from 'commander';
import { Refusal, refuseDoubts } from '../bless/refusal.js';
import { settle } from '../bless/settle.js';
import { withStatements, type Statements } from '../bless/statements.js';
import { loadConfig, type Config } from '../config/config.js';
import { chosenLanguage, extensionsOf, languageOf } from '../config/languages.js';
import { createAtomically } from '../files/atomic.js';
import { displayPath } from '../files/paths.js';
import { writing } from '../files/text.js';
import { defaultsFor, requireChecker, withImplementations } from '../implementations/open.js';
import { tryCase } from '../judge/trial.js';
import type { TestCase } from '../model/case.js';
import type { Implementation, Judging } from '../model/implementation.js';
import type { Language } from '../model/language.js';
import { importsOf, type Trial } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { renderDiff } from '../report/explain.js';
import { visible } from '../report/text/visible.js';
import { parseCase } from '../suite/case.js';
import { discover } from '../suite/discover.js';
import { examples, seconds } from './options.js';
import { interruption, readProgram, stderr, stdout } from './terminal.js';

interface AddFlags extends Statements {
  dir?: string;
  name?: string;
  language?: string;
  impl?: string;
  timeout?: number;
  config?: string;
}

export function define(command: Command): void {
  const collectLines = (line: string, earlier: string[] = []) => [...earlier, line];
  command
    .description('Run a program, and save it as a regression test with its expectations filled in.')
    .argument('<file>', "the program, or '-' for stdin")
    .option('--name <name>', "the test's file name (default: the program's; needed for stdin)")
    .option('--dir <dir>', "where it goes (default: the config's regressions, else tests/regressions)")
    .option(
      '--expect-output <line>',
      'the right output, for a bug not yet fixed; may be repeated',
      collectLines,
    )
    .option('--expect-error <text>', 'the right error, for a bug not yet fixed')
    .option('--xfail <why>', 'with one of those two: mark the test as a known failure')
    .option('--check', "also record the type checker's verdict")
    .option('--strict', 'the same, as under check --strict')
    .option('--language <name>', 'by default, what an extension tells, else dana')
    .option(
      '--impl <name>',
      "the implementation whose answer is recorded (default: the config's, else reference)",
    )
    .option('--timeout <seconds>', 'time for the program (default: 10)', seconds)
    .option('--config <file>', 'the config (default: dana-test.yaml, in this folder or above)')
    .addHelpText(
      'after',
      examples([
        ['dana-test add bug.na', 'pin what bug.na does now, in tests/regressions/bug.na'],
        ["echo 'print(7 // 2)' | dana-test add - --name floor-division", 'take the program from stdin'],
        ['dana-test add bug.na --expect-output 3', 'state the right answer; the test fails until the fix'],
      ]),
    )
    .action(add);
}

async function add(file: string, flags: AddFlags): Promise<void> {
  const config = await loadConfig(flags.config);
  const { timeout = config.timeout } = flags;
  const { importPaths } = config;
  const language = chosenLanguage(flags.language, [file, flags.name ?? ''], config.languages);
  const path = resolve(flags.dir ?? config.regressions, fileName(file, flags.name, language, config));
  const shown = displayPath(path);
  const taken = new UsageError(`'${shown}' already exists and is left as it is; choose another --name`);
  if (writing(path, () => lstatSync(path, { throwIfNoEntry: false }))) throw taken;

  const original = await readProgram(file, language);
  if (original.text.trim() === '') throw new UsageError(`${file === '-' ? 'stdin' : `'${file}'`} is empty`);
  const draft = withStatements({ ...parseCase(shown, original.text, language), path }, flags);
  const isStated = flags.expectOutput !== undefined || flags.expectError !== undefined;
  const signal = interruption();
  const interrupted = new Promise<undefined>((done) =>
    signal.addEventListener('abort', () => done(undefined)),
  );

  try {
    const trial = await withImplementations(
      [flags.impl ?? defaultsFor([language], config)[0]!],
      config,
      { jobs: 1, probes: true },
      ([implementation]) => {
        if (flags.check || flags.strict) requireChecker(implementation!.info, language, flags.strict);
        return Promise.race([
          complete(draft, original, implementation!, { timeout, importPaths, isStated }),
          interrupted,
        ]);
      },
    );
    if (!trial) return;
    if (!writing(path, () => createAtomically(path, trial.test.text))) throw taken;
    stdout.write(`added ${visible(shown)}\n`);
    if (trial.test.text !== original.text)
      stdout.write(renderDiff(original.text, trial.test.text, stdout.color));
    stdout.write(`${visible(verdictNote(trial, original, isStated))}\n`);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    stderr.write(`not added: ${visible(error.message)}\n`);
    process.exitCode = 1;
    return;
  }
  if (!(await isIncluded(path, config))) {
    stderr.write(
      `note: the config's include and exclude leave out ${visible(shown)}, so it will not be run\n`,
    );
  }
}

function fileName(
  file: string,
  given: string | undefined,
  language: Language,
  { languages }: Config,
): string {
  if (file === '-' && given === undefined) throw new UsageError('a program from stdin needs a --name');
  const name = given ?? basename(file, extname(file));
  if (isAbsolute(name) || name.split(/[\\/]/).some((part) => /^($|[_.]|node_modules$)/.test(part))) {
    throw new UsageError(
      `a run would not find a test named '${name}'; give a --name that is inside --dir and starts with neither '_' nor '.'`,
    );
  }
  const named = given === undefined ? undefined : languageOf(given, languages);
  if (named && named !== language)
    throw new UsageError(`a test in ${language.title} must end in ${extensionsOf([language])}`);
  return named ? name : `${name}${language.extensions[0]}`;
}

/** The trial of the text to be saved, made as if it already lay in its new place. */
async function complete(
  draft: TestCase,
  original: TestCase,
  implementation: Implementation,
  { isStated, ...options }: Judging & { isStated: boolean },
): Promise<Trial> {
  const trial = await tryCase(draft, implementation, options);
  const { verdict, reason, line } = trial.result;
  refuseDoubts(implementation);
  if (verdict === 'invalid') throw new Refusal(`${original.file}:${line}: ${reason}`);
  const { skip, xfail } = draft.expectations;
  if (verdict === 'skip' && !skip) throw new Refusal(reason);

  if (importsOf(trial)?.length) {
    const atHome = await tryCase(
      { ...draft, file: original.file, path: original.path },
      implementation,
      options,
    );
    refuseLostModules(atHome, trial);
  }
  return isStated || skip || xfail ? trial : settle(trial, implementation, { ...options, isNew: true });
}

/** Else the new test would pin an import error. */
function refuseLostModules(atHome: Trial, moved: Trial): void {
  const nameIn = ({ test }: Trial, path: string) => displayPath(path, dirname(test.file));
  const [wanted = [], found = []] = [atHome, moved].map(
    (trial) => importsOf(trial)?.filter(existsSync) ?? [],
  );
  const isFound = (path: string) =>
    found.some((other) => other === path || nameIn(moved, other) === nameIn(atHome, path));
  const lost = new Set(wanted.filter((path) => !isFound(path)).map((path) => nameIn(atHome, path)));
  if (lost.size === 0) return;
  throw new Refusal(
    `it imports ${[...lost].join(', ')}, which it would not find in ${dirname(moved.test.file)}; copy that there first, or choose another --dir`,
  );
}

/** A passing test is only as right as the answer that it recorded, so the doubtful ones are pointed out. */
function verdictNote({ test, result, run }: Trial, original: TestCase, isStated: boolean): string {
  if (result.verdict !== 'pass') return `Its verdict for now is ${result.verdict}: ${result.reason}`;
  if (isStated) return 'It passes.';
  const kept = new Set(test.directives.map(({ value }) => value));
  const { output, errors } = original.expectations;
  if ([...output, ...errors].some(({ value }) => !kept.has(value))) {
    return 'It passes, but not with the expectations that it came with. If those were right, copy it there instead.';
  }
  if (run?.ending.type !== 'error') return 'It passes.';
  return 'It passes by ending in that error. If the error is the bug, add it with --expect-output instead.';
}

async function isIncluded(path: string, config: Config): Promise<boolean> {
  if (config.include.length === 0) return true;
  // A fault in the config's other paths is for a test run to report.
  return (await discover([], config).catch(() => ({ found: [{ path }] }))).found.some(
    (test) => test.path === path,
  );
}
