import { existsSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { DEFAULT_LIMITS, type Limits } from '../../impl/common/limits.js';
import type { Language } from '../model/language.js';
import { UsageError } from '../model/usage-error.js';
import type { ExternalConfig } from './implementation-schema.js';
import { BUILT_IN } from './languages.js';

export const CONFIG_NAMES = ['dana-test.yaml', 'dana-test.yml'] as const;

export interface WorkerLimits extends Limits {
  /** Megabytes that a worker may hold. */
  memory: number;
}

/** Paths are absolute; globs are relative to `root`. */
export interface Config {
  /** Absent if there is no config file. */
  path?: string;
  /** The config file's folder, else the current one. */
  root: string;
  include: string[];
  exclude: string[];
  /** Where modules are looked for, after the importing file's folder and the test's. */
  importPaths: string[];
  /** In seconds. */
  timeout: number;
  jobs?: number;
  baseline?: string;
  regressions: string;
  denyWarnings: boolean;
  /** A test that one implementation cannot run is then `skip` there, if another of the run passes it. */
  allowUnsupported?: 'if-another-passes';
  /** The codes of the checker's errors and warnings to drop. */
  checkIgnore: string[];
  coverageExclude: string[];
  limits: WorkerLimits;
  /** The built-in ones, then the config's own. */
  languages: readonly Language[];
  /** What runs when no `--impl` is given. */
  impl: string[];
  isImplNamed?: boolean;
  implementations: Record<string, ExternalConfig>;
}

export function defaultConfig(root = process.cwd()): Config {
  return {
    root,
    include: [],
    exclude: [],
    importPaths: importPathsOf(root, []),
    timeout: 10,
    regressions: resolve(root, 'tests/regressions'),
    denyWarnings: false,
    checkIgnore: [],
    coverageExclude: [],
    limits: { ...DEFAULT_LIMITS, memory: 1024 },
    languages: BUILT_IN,
    impl: ['reference'],
    implementations: {},
  };
}

/** The named config, else the nearest one in the current folder or above, else the defaults. */
export async function loadConfig(named?: string): Promise<Config> {
  const path = named === undefined ? findConfig(process.cwd()) : resolve(named);
  if (path === undefined) return defaultConfig();

  const { readConfigFile } = await import('./schema.js');
  const {
    limits = {},
    baseline,
    regressions,
    'import-paths': folders = [],
    'deny-warnings': denyWarnings = false,
    'allow-unsupported': allowUnsupported,
    'check-ignore': checkIgnore = [],
    'coverage-exclude': coverageExclude = [],
    ...settings
  } = readConfigFile(path);
  const { 'call-depth': callDepth, ...otherLimits } = limits;
  const root = dirname(path);
  const defaults = defaultConfig(root);
  const missing = folders.find((folder) => !existsSync(resolve(root, folder)));
  if (missing) throw new UsageError(`no such folder: '${missing}' (in the config's import-paths)`);
  return {
    ...defaults,
    ...settings,
    ...{ path, denyWarnings, allowUnsupported, checkIgnore, coverageExclude },
    isImplNamed: settings.impl !== undefined,
    importPaths: importPathsOf(root, folders),
    baseline: baseline && resolve(root, baseline),
    regressions: resolve(root, regressions ?? defaults.regressions),
    limits: { ...defaults.limits, ...otherLimits, callDepth: callDepth ?? defaults.limits.callDepth },
  };
}

function importPathsOf(root: string, folders: string[]): string[] {
  const inherited = (process.env.DANAPATH ?? '').split(delimiter).filter(Boolean);
  const paths = [root, ...folders.map((folder) => resolve(root, folder)), ...inherited];
  return [...new Set(paths.map((path) => resolve(path)))];
}

export function findConfig(folder: string): string | undefined {
  const path = CONFIG_NAMES.map((name) => join(folder, name)).find((candidate) => existsSync(candidate));
  return path ?? (folder === dirname(folder) ? undefined : findConfig(dirname(folder)));
}
