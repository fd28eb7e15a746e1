import { availableParallelism } from 'node:os';
import type { Config } from '../config/config.js';
import type { Implementation } from '../model/implementation.js';
import { GuardedReference } from './reference/guarded.js';
import { REFERENCE } from './reference/reference.js';

/** Each worker holds its own heap, and beyond this many they mostly wait for the thread that reports. */
const MOST_DEFAULT_JOBS = 8;

export function defaultJobs(config: Config): number {
  return config.jobs ?? Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
}

interface Opening {
  jobs?: number;
  /** Whether its answers will be believed, and not just compared, so that it must earn that first. */
  probes?: boolean;
}

async function openImplementation(
  name: string,
  config: Config,
  { jobs = defaultJobs(config), probes }: Opening,
): Promise<Implementation> {
  if (name === REFERENCE.name) return new GuardedReference(config, jobs);
  const { openExternal } = await import('./external/index.js');
  return openExternal(name, config, { probes });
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
    await Promise.all(opened.map((implementation) => implementation.close()));
  }
}
