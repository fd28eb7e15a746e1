// The languages that bring a reference, and how a file or a name is matched to any language.

import { didYouMean } from '../../impl/common/suggest.js';
import type { Language, Reference } from '../model/language.js';
import { UsageError } from '../model/usage-error.js';
import { commentFinder, DANA_COMMENTS, NDC_COMMENTS } from './comments.js';

export type LanguageName = 'dana' | 'ndc';

/** Even a module that is loaded already takes as long to import as a small test takes to run. */
function once<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

export const LANGUAGES: Record<LanguageName, Language & { loadReference(): Promise<Reference> }> = {
  dana: {
    name: 'dana',
    title: 'Dana',
    extensions: ['.na'],
    commentMark: '#',
    comments: commentFinder(DANA_COMMENTS),
    spellings: [],
    probes: { prints: 'print("ok")', fails: 'assert 1 == 2', illTyped: 'count: int = "two"' },
    mayHaveTests: /assert|test_|import[\s(]*\*|def\s+(\w*test|t[tes]{2}|etst)/i,
    loadReference: once(() => import('../../impl/dana/index.js')),
  },
  ndc: {
    name: 'ndc',
    title: 'Andy C++',
    extensions: ['.ndc'],
    commentMark: '//',
    comments: commentFinder(NDC_COMMENTS),
    spellings: [],
    trimsOutput: true,
    errorsCascade: true,
    probes: { prints: 'print("ok");', fails: 'assert(1 == 2);', illTyped: 'let count: Int = "two";' },
    loadReference: once(() => import('../../impl/ndc/index.js')),
  },
};

export const BUILT_IN: readonly Language[] = Object.values(LANGUAGES);

/** Of a file whose name tells none, and of an implementation that names none. */
export const DEFAULT_LANGUAGE = LANGUAGES.dana;

export function languageOf(file: string, languages: readonly Language[]): Language | undefined {
  const name = file.toLowerCase();
  const ending = name.slice(name.lastIndexOf('.'));
  return languages.find(({ extensions }) => extensions.includes(ending));
}

export function languageNamed(name: string, languages: readonly Language[]): Language {
  const found = languages.find((language) => language.name === name);
  if (found) return found;
  throw new UsageError(unknownLanguage(name, languages));
}

export function unknownLanguage(name: string, languages: readonly Language[]): string {
  const names = languages.map((language) => language.name);
  return `unknown language '${name}'${didYouMean(name, names) || `; the languages are ${names.join(', ')}`}`;
}

/** The one that is named, else that of the first file name that tells one. */
export function chosenLanguage(
  named: string | undefined,
  files: string[],
  languages: readonly Language[],
): Language {
  if (named !== undefined) return languageNamed(named, languages);
  return files.map((file) => languageOf(file, languages)).find(Boolean) ?? DEFAULT_LANGUAGE;
}

/** A configured language goes by its name. */
export function titleOfLanguage(name: string): string {
  return BUILT_IN.find((language) => language.name === name)?.title ?? name;
}

/** Such as `.na or .ndc`, for messages. */
export function extensionsOf(languages: readonly Language[]): string {
  const all = languages.flatMap(({ extensions }) => extensions);
  return [all.slice(0, -1).join(', '), all.at(-1)].filter(Boolean).join(' or ');
}

export function requireReference(
  { title, loadReference }: Pick<Language, 'title' | 'loadReference'>,
  command: string,
): void {
  if (!loadReference) {
    throw new UsageError(`'${command}' needs a reference implementation, and ${title} has none`);
  }
}
