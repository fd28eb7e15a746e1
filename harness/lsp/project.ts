// The config that holds for a file, and the reference under it. No other implementation is ever opened.

import { dirname, join, sep } from 'node:path';
import { defaultConfig, findConfig, loadConfig, type Config } from '../config/config.js';
import { sent } from '../implementations/reference/messages.js';
import { REFERENCE } from '../implementations/reference/reference.js';
import type { TestCase } from '../model/case.js';
import type { Program } from '../model/implementation.js';
import type { Outcome } from '../model/outcome.js';
import { UsageError } from '../model/usage-error.js';
import { discover } from '../suite/discover.js';
import type { EditorCheck, EditorTask } from './tasks.js';
import type { Threads } from './threads.js';

interface Project {
  config: Config;
  /** What is wrong with the config file, in which case `config` has the defaults. */
  fault?: string;
}

/** Read anew each time, since few editors tell when a config changes. `folders` are those of the workspace. */
export async function projectOf(path: string, folders: readonly string[]): Promise<Project> {
  const found = findConfig(dirname(path));
  if (!found) {
    const root = folders.find((folder) => path.startsWith(join(folder, sep)));
    return { config: defaultConfig(root ?? dirname(path)) };
  }
  try {
    return { config: await loadConfig(found) };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { config: defaultConfig(dirname(found)), fault: error.message };
  }
}

/** With a config, what `dana-test` would find. Without one, a file must show that it tests something. */
export async function isTest({ path, text, directives }: TestCase, config: Config): Promise<boolean> {
  if (!config.path) return directives.length > 0 || /^(\s*assert|def test_)/m.test(text);
  const { found } = await discover(config.include.length > 0 ? [] : [config.root], config);
  return found.some((test) => test.path === path);
}

/** Its calls reject once `signal` aborts. */
export function referenceOn(
  threads: Threads,
  { limits, importPaths }: Config,
  unsaved: EditorTask['unsaved'],
  signal: AbortSignal,
) {
  const shared = { settings: { limits, importPaths }, unsaved };
  return {
    info: REFERENCE,
    async run(program: Program): Promise<Outcome> {
      const reply = await threads.submit(
        { ...sent(program), ...shared, type: 'run', streams: false },
        signal,
      );
      return 'lost' in reply ? { output: '', logs: [], ending: reply.lost } : reply.answer;
    },
    async check(
      program: Program,
      options: { strict: boolean; ignore?: string[]; focus?: number },
    ): Promise<EditorCheck> {
      const reply = await threads.submit({ ...sent(program), ...shared, ...options, type: 'check' }, signal);
      return 'lost' in reply ? reply.lost : reply.answer;
    },
  };
}
