import { languageOf, LANGUAGES } from '../config/languages.js';
import { displayPath } from '../files/paths.js';
import { readText, UnreadableFile } from '../files/text.js';
import type { LanguageName, TestCase } from '../model/case.js';
import { readDirectives } from './directives.js';

/** A file name that tells no language means Dana. */
export function parseCase(
  file: string,
  text: string,
  language: LanguageName = languageOf(file)?.name ?? 'dana',
): TestCase {
  const { directives, expectations, problems } = readDirectives(text, LANGUAGES[language]);
  return { file, path: undefined, language, text, encoding: 'utf-8', directives, expectations, problems };
}

/** A file that cannot be read or decoded is a test with a problem, so that it costs only its own verdict. */
export function readCase(path: string, file = displayPath(path)): TestCase {
  try {
    const { text, encoding } = readText(path);
    return { ...parseCase(file, text), path, encoding };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return { ...parseCase(file, ''), path, problems: [{ message: error.why, line: error.line }] };
  }
}

/** The program alone, on the same lines. */
export function withoutDirectives({ text, directives }: Pick<TestCase, 'text' | 'directives'>): string {
  let kept = '';
  let position = 0;
  for (const { span } of directives) {
    kept += text.slice(position, span.start);
    position = span.end;
  }
  return kept + text.slice(position);
}
