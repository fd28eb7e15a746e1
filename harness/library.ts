// The functions of the library, which harness/index.ts exports.

import { resolve } from 'node:path';
import type { CheckResult, RunOptions as ReferenceOptions } from '../impl/common/api.js';
import type { Limits } from '../impl/common/limits.js';
import { didYouMean } from '../impl/common/suggest.js';
import * as dana from '../impl/dana/index.js';
import * as ndc from '../impl/ndc/index.js';
import { defaultConfig, loadConfig } from './config/config.js';
import { BUILT_IN, chosenLanguage, type LanguageName } from './config/languages.js';
import { defaultJobs, defaultsFor, withImplementations } from './implementations/open.js';
import { guard, heldBytes } from './implementations/reference/guard.js';
import { checkIgnoring } from './implementations/reference/ignores.js';
import { endingOf } from './implementations/reference/reference.js';
import { denied, untested, withProblems, type ResultDocument } from './model/document.js';
import type { Reference } from './model/language.js';
import type { Outcome } from './model/outcome.js';
import type { Result } from './model/result.js';
import { UsageError } from './model/usage-error.js';
import { runTests } from './run/loop.js';
import { modulesOf } from './suite/modules.js';
import { select, shippedSuite, userSuite } from './suite/select.js';

/** Loaded up front, so that `run` and `check` can be synchronous. */
const REFERENCES: Record<LanguageName, Reference> = { dana, ndc };

interface SourceOptions {
  /** By default, what the extension of `file` tells, else `dana`. */
  language?: LanguageName;
  /** The program's path. Messages show it, and modules are read beside it. Without it, none are. */
  file?: string;
  /** With `file`: further folders in which modules are looked for. */
  importPaths?: string[];
  limits?: Partial<Limits>;
}

export interface RunOptions extends SourceOptions, Pick<ReferenceOptions, 'replies' | 'onOutput' | 'onLog'> {
  /** In seconds; 10 by default. */
  timeout?: number;
  /** The `memory` limit is in MB, on top of what the process holds when the run starts. */
  limits?: Partial<Limits & { memory: number }>;
  /** The four scopes of a Dana program, to fill before the run and to read after it. */
  context?: dana.Context;
  /** Answers `reason()` in place of `replies`. */
  reason?: dana.Reasoner;
}

export type RunResult = Pick<Outcome, 'output' | 'logs' | 'ending'>;

export interface CheckOptions extends SourceOptions {
  strict?: boolean;
}

export interface SuiteOptions {
  /** Files, folders or globs. None means the config's `include`, else the current folder. */
  paths?: string[];
  /** Runs the suite that ships in the package, in place of `paths`. */
  conformance?: boolean;
  impl?: string[];
  filter?: string[];
  exclude?: string[];
  retries?: number;
  seed?: number;
  jobs?: number;
  timeout?: number;
  bail?: boolean;
  allowUnsupported?: boolean;
  denyWarnings?: boolean;
  /** By default, dana-test.yaml in the current folder or above. */
  config?: string;
  /** Ends the run early. The document then holds what had finished. */
  signal?: AbortSignal;
  /** Called in the order of the document. */
  onResult?: (result: Result) => void;
}

/** Runs a program in the calling thread. Whatever the program does is in the result, and is not thrown. */
export function run(source: string, options: RunOptions = {}): RunResult {
  const defaults = defaultConfig();
  const { timeout = defaults.timeout, limits: raised, ...host } = options;
  requirePositive({ timeout });
  const { reference, file, modules } = prepare(source, options);
  const { memory, ...limits } = { ...defaults.limits, ...knownLimits(raised) };
  const poll = guard({ timeout, memory, held: heldBytes() });
  const { output, logs, ending } = reference.run(source, { ...host, file, limits, poll, ...modules });
  return { output, logs, ending: endingOf(ending, timeout) };
}

/** Checks a program's types without running it. A syntax error is a diagnostic. */
export function check(source: string, options: CheckOptions = {}): CheckResult {
  const { reference, language, file, modules } = prepare(source, options);
  return checkIgnoring(reference, language, source, {
    file,
    strict: options.strict,
    limits: knownLimits(options.limits),
    ...modules,
  }).result;
}

/** Runs annotated programs as the command does, and prints nothing. Where the command exits with 2, it throws. */
export async function runSuite(options: SuiteOptions = {}): Promise<ResultDocument> {
  if (typeof options !== 'object' || Array.isArray(options)) {
    throw new UsageError("runSuite takes an object of options, such as { paths: ['tests'] }");
  }
  const config = await loadConfig(options.config);
  const {
    paths = [],
    impl = [],
    filter = [],
    exclude = [],
    jobs = defaultJobs(config),
    timeout = config.timeout,
  } = options;
  requireLists({ paths, impl, filter, exclude });
  requirePositive({ jobs, timeout });
  if (options.conformance && paths.length > 0) throw new UsageError("give either 'paths' or 'conformance'");

  const suite = options.conformance ? await shippedSuite() : userSuite(paths, config);
  const selection = await select(suite, { filter, exclude });
  const { bail, allowUnsupported, signal, onResult, retries, seed } = options;
  const reporter = { result: (result: Result) => onResult?.(result) };
  const document = await withImplementations(
    impl.length > 0
      ? impl
      : defaultsFor(
          selection.found!.map(({ language }) => language),
          config,
        ),
    { ...config, importPaths: suite.search.importPaths },
    { jobs, probes: true },
    (implementations) =>
      runTests({
        ...selection,
        implementations,
        timeout,
        retries,
        seed,
        importPaths: suite.search.importPaths,
        jobs,
        bail,
        allowUnsupported,
        leavesToOthers: config.allowUnsupported !== undefined,
        signal,
        reporter,
      }),
  );
  const gaps = untested(document);
  if (gaps.length > 0) throw new UsageError(gaps.join('\n'));
  return withProblems(
    { ...document, ...suite.spec },
    (options.denyWarnings ?? config.denyWarnings) ? denied(document) : [],
  );
}

function prepare(source: string, options: SourceOptions) {
  if (typeof source !== 'string') throw new UsageError('the source must be a string');
  const { file, language: named, importPaths = [] } = options;
  requireLists({ importPaths });
  const language = chosenLanguage(named, [file ?? ''], BUILT_IN);
  const modules =
    file === undefined
      ? undefined
      : modulesOf(
          { file, language },
          importPaths.map((folder) => resolve(folder)),
        );
  return { reference: REFERENCES[language.name as LanguageName], language, file, modules };
}

/** A limit that is mistyped, or no number, would silently not hold. */
function knownLimits<Given extends Partial<Limits>>(limits?: Given): Partial<Given> {
  const names = Object.keys(defaultConfig().limits);
  const given = Object.entries(limits ?? {}).filter(([, value]) => value !== undefined);
  for (const [name] of given) {
    if (!names.includes(name)) throw new UsageError(`unknown limit '${name}'${didYouMean(name, names)}`);
  }
  requirePositive(Object.fromEntries(given));
  return Object.fromEntries(given) as Partial<Given>;
}

function requirePositive(values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    if (typeof value !== 'number' || !(value > 0)) throw new UsageError(`'${name}' must be a number above 0`);
  }
}

function requireLists(values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!Array.isArray(value)) throw new UsageError(`'${name}' must be a list of strings`);
  }
}
