// How the project in the current folder installs dana-test, and whether a fresh checkout of it could.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { displayPath, packagePath } from '../files/paths.js';
import { findExecutable } from '../implementations/external/launch.js';
import { WHEEL_PYTHON } from '../implementations/external/presets.js';

export interface Installation {
  /** Whether a workflow needs Node, or Python, for it. */
  platform: 'node' | 'python';
  setUp?: string;
  install: string;
  /** How a workflow starts dana-test, and how the user does now. */
  command: string;
  localCommand: string;
  /** The path of the config's schema, if it is in the project. */
  schema?: string;
  /** Why `install` would fail in a fresh checkout, and the remedy. */
  gap?: string;
}

/** Named by its path, since npx would ask the registry for a package that it does not find. */
const INSTALLED = 'node_modules/.bin/dana-test';

interface PackageManager {
  name: string;
  lockfile: string;
  /** What brings it onto a machine that has only Node. */
  setUp?: string;
  install: string;
  add: string;
  command: string;
}

interface Manifest {
  packageManager?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

const MANAGERS: PackageManager[] = [
  {
    name: 'npm',
    lockfile: 'package-lock.json',
    install: 'npm ci',
    add: 'npm install --save-dev',
    command: INSTALLED,
  },
  {
    name: 'pnpm',
    lockfile: 'pnpm-lock.yaml',
    setUp: 'corepack enable',
    install: 'pnpm install --frozen-lockfile',
    add: 'pnpm add --save-dev',
    command: INSTALLED,
  },
  // Newer releases of Yarn make no node_modules.
  {
    name: 'yarn',
    lockfile: 'yarn.lock',
    setUp: 'corepack enable',
    install: 'yarn install --frozen-lockfile',
    add: 'yarn add --dev',
    command: 'yarn run dana-test',
  },
];

const SCHEMA = 'schema/config.schema.json';

export function installation(): Installation {
  if (WHEEL_PYTHON) return fromWheel(WHEEL_PYTHON);
  const manager = packageManager();
  return {
    ...manager,
    platform: 'node',
    localCommand: existsSync(INSTALLED) ? INSTALLED : 'dana-test',
    schema: `node_modules/dana-test/${SCHEMA}`,
    gap: whatInstallingLacks(manager),
  };
}

function fromWheel(python: string): Installation {
  const release = `dana_test-${jsonIn<{ version: string }>(packagePath('package.json')).version}`;
  // pip and uv note there which file they installed.
  const { url } = jsonIn<{ url: string }>(packagePath(`../${release}.dist-info/direct_url.json`));
  const source = url?.startsWith('file:///') ? inProject(fileURLToPath(url)) : undefined;
  const wheel = source && existsSync(source) ? source : `${release}-py3-none-any.whl`;
  const scriptIn = (folders = '') => findExecutable('dana-test', '.', folders);
  const script = scriptIn(dirname(python));
  const needsPath = script && script !== scriptIn(process.env.PATH);
  return {
    platform: 'python',
    install: `pip install ${quoted(`./${wheel}`)}`,
    command: 'dana-test',
    localCommand: needsPath ? quoted(inProject(script) ?? script) : 'dana-test',
    schema: inProject(packagePath(SCHEMA)),
    gap: existsSync(wheel) ? whatGitIgnores(wheel) : 'that file is not here:\ncopy it here, and commit it',
  };
}

function inProject(path: string): string | undefined {
  const shown = displayPath(path);
  return shown.startsWith('../') || isAbsolute(shown) ? undefined : shown;
}

const quoted = (word: string) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function packageManager(): PackageManager {
  const declared = String(jsonIn<Manifest>('package.json').packageManager).split('@')[0];
  return (
    MANAGERS.find(({ name }) => name === declared) ??
    MANAGERS.find(({ lockfile }) => existsSync(lockfile)) ??
    MANAGERS[0]!
  );
}

function whatInstallingLacks({ lockfile, add }: PackageManager): string | undefined {
  const remedy = `\nrun '${add}' with its git URL, or with a tarball that you commit`;
  const { dependencies, devDependencies } = jsonIn<Manifest>('package.json');
  const source = devDependencies?.['dana-test'] ?? dependencies?.['dana-test'];
  if (source === undefined) return `package.json does not list it:${remedy}`;
  const [, path] = /^(?:(?:git\+)?file:(?:\/\/)?|link:|(?=[./]))(.*)/.exec(source) ?? [];
  if (path && !inProject(resolve(path))) return `${path} is outside this project:${remedy}`;
  if (!existsSync(lockfile)) return `there is no ${lockfile}:${remedy}`;
  const ignored = whatGitIgnores(path, lockfile);
  if (ignored) return ignored;
  const isFromGit = /^(git\b|github:)/.test(source);
  return isFromGit
    ? 'a git URL needs settings under npm 12 and pnpm 10:\nsee docs/installing.md in dana-test'
    : undefined;
}

function whatGitIgnores(...files: (string | undefined)[]): string | undefined {
  const ignored = files.find(
    (file) => file && spawnSync('git', ['check-ignore', '--quiet', '--', file]).status === 0,
  );
  return ignored && `git ignores ${ignored}:\nrun 'git add --force ${quoted(ignored)}'`;
}

function jsonIn<Shape>(file: string): Partial<Shape> {
  try {
    return (JSON.parse(readFileSync(file, 'utf8').trimStart()) as Shape | null) ?? {};
  } catch {
    return {};
  }
}
