import { availableParallelism } from 'node:os';
import type { Config } from '../config/config.js';
import { DEFAULT_LANGUAGE } from '../config/languages.js';
import type { Implementation, ImplementationInfo } from '../model/implementation.js';
import type { Language } from '../model/language.js';
import { UsageError } from '../model/usage-error.js';
import { GuardedReference } from './reference/guarded.js';
import { REFERENCE } from './reference/reference.js';

/** Each worker holds its own heap, and beyond this many they mostly wait for the thread that reports. */
const MOST_DEFAULT_JOBS = 8;

export function defaultJobs(config: Config): number {
  return config.jobs ?? Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
}

/** Those of the config's `impl` that run any of these languages, and the reference for ours if none does. */
export function defaultsFor(languages: readonly Language[], config: Config): string[] {
  const languagesOf = (impl: string) => {
    if (impl === REFERENCE.name) return REFERENCE.languages;
    // A preset has the name of its language.
    const { preset, language = preset ?? DEFAULT_LANGUAGE.name } = config.implementations[impl] ?? {
      language: impl,
    };
    return [language];
  };
  const wanted = [...new Set(languages)];
  const names = config.impl.filter((impl) => wanted.some(({ name }) => languagesOf(impl).includes(name)));
  const servesOurs = names.some((impl) =>
    REFERENCE.languages.some((name) => languagesOf(impl).includes(name)),
  );
  if (!servesOurs && languages.some(({ loadReference }) => loadReference)) names.push(REFERENCE.name);
  if (names.length > 0) return names;
  throw new UsageError(
    `${languages[0]!.title} has no reference implementation; name one with --impl, or under 'impl' in the config`,
  );
}

/** For `--check` and `--strict`. A described language has no checker but its implementation's. */
export function requireChecker(info: ImplementationInfo, language: Language, strict = false): void {
  if (language.loadReference || info.capabilities[strict ? 'strict' : 'check']) return;
  const [flag, what] = strict ? ['--strict', 'strict mode'] : ['--check', 'type checker'];
  throw new UsageError(`${flag} cannot be used: ${info.name} has no ${what}`);
}

interface Opening {
  jobs?: number;
  /** Whether its answers will be believed, and not just compared, so that it must earn that first. */
  probes?: boolean;
  /** Holds Aitomatic's Dana, which takes seconds to load, from one run to the next. It is for the caller to close. */
  kept?: Map<string, Implementation>;
}

async function openImplementation(
  name: string,
  config: Config,
  { jobs = defaultJobs(config), probes, kept }: Opening,
): Promise<Implementation> {
  if (name === REFERENCE.name) return new GuardedReference(config, jobs);
  const key = JSON.stringify([
    name,
    config.implementations[name],
    config.root,
    config.limits,
    config.importPaths,
    config.checkIgnore,
  ]);
  if (kept?.has(key)) return kept.get(key)!;
  const { openExternal } = await import('./external/index.js');
  const external = await openExternal(name, config, { probes });
  // Any other may have been rebuilt since the last run, and has no known differences.
  if (external.info.preset !== 'dana') return external;
  const dana = (await import('./differences.js')).knowingDifferences(external, config);
  kept?.set(key, dana);
  return dana;
}

/** Opens the implementations for the time of `use`, and closes them however that ends. */
export async function withImplementations<T>(
  names: readonly string[],
  config: Config,
  options: Opening,
  use: (implementations: Implementation[]) => Promise<T>,
): Promise<T> {
  const opened: Implementation[] = [];
  try {
    for (const name of new Set(names)) opened.push(await openImplementation(name, config, options));
    return await use(opened);
  } finally {
    const { kept = new Map<string, Implementation>() } = options;
    const all = new Set([...opened, ...kept.values()]);
    for (const [key, each] of kept) {
      if (opened.includes(each) && !each.doubts?.length) all.delete(each);
      else kept.delete(key);
    }
    await Promise.all([...all].map((implementation) => implementation.close()));
  }
}
