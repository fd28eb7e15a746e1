import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Relative to `base`, and written with `/`. */
export function displayPath(path: string, base = process.cwd()): string {
  // Most paths lie under the base, and `relative` is slow for a hundred thousand of them.
  const shown = path.startsWith(base + sep) ? path.slice(base.length + 1) : relative(base, path) || '.';
  return sep === '/' ? shown : shown.replaceAll(sep, '/');
}

/** A path inside this package, wherever it is installed and however it was bundled. */
export function packagePath(inside = '.'): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, inside);
}

/** Without links, or as it is written if nothing is there. */
export function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** The top folder of the git checkout that this folder lies in. */
export function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return folder === dirname(folder) ? undefined : repositoryOf(dirname(folder));
}
