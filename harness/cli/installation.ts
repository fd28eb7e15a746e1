// How the project in the current folder installs dana-test, and whether a fresh checkout of it could.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { displayPath } from '../files/paths.js';

/** Named by its path, since npx would ask the registry for a package that it does not find. */
export const INSTALLED = 'node_modules/.bin/dana-test';

export interface PackageManager {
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

export function packageManager(): PackageManager {
  const declared = String(manifest().packageManager).split('@')[0];
  return (
    MANAGERS.find(({ name }) => name === declared) ??
    MANAGERS.find(({ lockfile }) => existsSync(lockfile)) ??
    MANAGERS[0]!
  );
}

export function whatInstallingLacks({ lockfile, add }: PackageManager): string | undefined {
  const remedy = `\nrun '${add}' with its git URL, or with a tarball that you commit`;
  const { dependencies, devDependencies } = manifest();
  const source = devDependencies?.['dana-test'] ?? dependencies?.['dana-test'];
  if (source === undefined) return `package.json does not list it:${remedy}`;
  const [, path] = /^(?:(?:git\+)?file:(?:\/\/)?|link:|(?=[./]))(.*)/.exec(source) ?? [];
  if (path && displayPath(resolve(path)).startsWith('../'))
    return `${path} is outside this project:${remedy}`;
  if (!existsSync(lockfile)) return `there is no ${lockfile}:${remedy}`;
  const ignored = [path, lockfile].find(
    (file) => file && spawnSync('git', ['check-ignore', '--quiet', '--', file]).status === 0,
  );
  if (ignored) return `git ignores ${ignored}:\nrun 'git add --force ${ignored}'`;
  const isFromGit = /^(git\b|github:)/.test(source);
  return isFromGit
    ? 'a git URL needs settings under npm 12 and pnpm 10:\nsee docs/ci.md in dana-test'
    : undefined;
}

function manifest(): Manifest {
  try {
    return (JSON.parse(readFileSync('package.json', 'utf8').trimStart()) as Manifest | null) ?? {};
  } catch {
    return {};
  }
}
