// The only way in which a program reaches the disk.

import { realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { extensionsOf, languageOf } from '../config/languages.js';
import { displayPath } from '../files/paths.js';
import { causeOf, readText, UnreadableFile } from '../files/text.js';
import type { Program } from '../model/implementation.js';

interface Modules {
  readModule(file: string): string | undefined;
  isFolder(file: string): boolean;
  importPaths: string[];
  /** Every path that was asked for, found or not. */
  imports: string[];
}

/**
 * An implementation names modules as it names the program. In the shipped suite, which has no `folders`,
 * such a name does not lead from the current folder.
 */
export function modulesOf(
  { file, path = file, language, modules }: Pick<Program, 'file' | 'path' | 'language' | 'modules'>,
  folders: readonly string[],
): Modules {
  const imports: string[] = [];
  if (modules) {
    const isFolder = (name: string) => Object.keys(modules).some((it) => it.startsWith(`${name}/`));
    return { readModule: (name) => modules[name], isFolder, importPaths: [], imports };
  }
  const locate = (name: string) =>
    folders.length > 0 ? resolve(name) : resolve(dirname(path), relative(dirname(file), name));

  function readModule(name: string): string | undefined {
    const location = locate(name);
    if (!languageOf(location, [language])) return undefined;
    imports.push(location);
    if (!statOf(location, name)?.isFile()) return undefined;
    if (!languageOf(realpathSync(location), [language])) {
      throw new Error(`${name} is a link to something that is no ${extensionsOf([language])} file`);
    }
    try {
      return readText(location).text;
    } catch (error) {
      throw error instanceof UnreadableFile ? new UnreadableFile(name, error.why, error.line) : error;
    }
  }

  const isFolder = (name: string) => statOf(locate(name), name)?.isDirectory() ?? false;
  return { readModule, isFolder, importPaths: folders.map((folder) => displayPath(folder)), imports };
}

function statOf(location: string, name: string): Stats | undefined {
  try {
    return statSync(location, { throwIfNoEntry: false });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOTDIR' || code === 'ENAMETOOLONG') return undefined;
    throw new UnreadableFile(name, `cannot be read: ${causeOf(error)}`);
  }
}
