// From an argument list in the config to the process that is started.

import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import type { ExternalConfig } from '../../config/implementation-schema.js';
import { DEFAULT_LANGUAGE } from '../../config/languages.js';
import type { Capabilities, ImplementationInfo } from '../../model/implementation.js';
import { UsageError } from '../../model/usage-error.js';
import type { Launch } from './processes.js';

/** An implementation as it is to be run. */
export interface Setup {
  name: string;
  config: ExternalConfig;
  /** The folder of the config file. Relative paths start there. */
  root: string;
  /** In characters and in megabytes. */
  limits: { output: number; memory: number };
  importPaths: string[];
  /** How to install it, for the message that it is missing. */
  advice?: string;
}

type Placeholders = Partial<Record<'file' | 'dir' | 'replies', string>>;

export interface Launcher {
  uses(placeholder: keyof Placeholders): boolean;
  launch(values?: Placeholders): Launch;
}

/** Throws a UsageError if the program or its working folder is not there. */
export function launcherOf(setup: Setup, [program = '', ...args]: string[]): Launcher {
  const { root, config } = setup;
  const { cwd = '.', env = {} } = config;
  const fill = (text: string, values: Placeholders = {}) => {
    const known: Record<string, string | undefined> = { root, ...values };
    return text.replace(/\{(file|dir|root|replies)\}/g, (whole, name: string) => known[name] ?? whole);
  };

  const executable = findExecutable(fill(program), root, searchPathOf(setup));
  if (!executable) throw cannotStart(setup, whyNotFound(fill(program), root));
  if (!cwd.includes('{dir}') && !statOf(resolve(root, fill(cwd)))?.isDirectory()) {
    throw cannotStart(setup, `its working folder '${cwd}' does not exist`);
  }

  return {
    uses: (placeholder) => [...args, ...Object.values(env)].some((text) => text.includes(`{${placeholder}}`)),
    launch(values) {
      const variables = Object.entries(env).map(([name, text]) => [name, fill(text, values)] as const);
      return {
        executable,
        args: args.map((text) => fill(text, values)),
        cwd: resolve(root, fill(cwd, values)),
        env: { ...process.env, ...Object.fromEntries(variables) },
      };
    },
  };
}

export function infoOf(
  { name, config }: Setup,
  capabilities: Capabilities,
  version?: string,
): ImplementationInfo {
  const { language = DEFAULT_LANGUAGE.name, errors = 'message', preset } = config;
  return { name, version: config.version ?? version, preset, languages: [language], errors, capabilities };
}

export function cannotStart({ name, advice }: Setup, why: string): UsageError {
  return new UsageError([`cannot start the implementation '${name}': ${why}`, advice].join('\n').trim());
}

export function searchPathOf({ config, root }: Setup): string {
  return config.env?.PATH?.replaceAll('{root}', () => root) ?? process.env.PATH ?? '';
}

/** A bare name is looked for on the search path, as a shell would. */
export function findExecutable(program: string, root: string, searchPath: string): string | undefined {
  const folders = basename(program) === program ? searchPath.split(delimiter).filter(Boolean) : ['.'];
  // On Windows, the file with no ending is often a shell script beside the real shim.
  const endings = process.platform === 'win32' ? ['.exe', '.com', '.cmd', '.bat', ''] : [''];
  return folders.flatMap((dir) => endings.map((end) => resolve(root, dir, program + end))).find(isExecutable);
}

function whyNotFound(program: string, root: string): string {
  const local = statOf(resolve(root, program));
  const isBare = basename(program) === program;
  if (local?.isFile()) {
    return isBare
      ? `'${program}' is not on the PATH; did you mean './${program}'?`
      : `'${program}' is not executable`;
  }
  const what = isBare ? `'${program}' is not on the PATH` : `there is no file '${program}'`;
  return /\s/.test(program) ? `${what}; each argument must be an item of its own in the list` : what;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
