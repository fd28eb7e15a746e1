import { BUILT_IN, DEFAULT_LANGUAGE, languageOf } from '../config/languages.js';
import { readText, UnreadableFile } from '../files/text.js';
import type { Directive, TestCase, TestFile } from '../model/case.js';
import { collect } from '../model/directives.js';
import type { Language } from '../model/language.js';
import { readDirectives } from './directives.js';

export function parseCase(
  file: string,
  text: string,
  language: Language = languageOf(file, BUILT_IN) ?? DEFAULT_LANGUAGE,
): TestCase {
  return { file, path: undefined, language, text, encoding: 'utf-8', ...readDirectives(text, language) };
}

/** A file that cannot be read or decoded is a test with a problem, so that it costs only its own verdict. */
export function readCase({ path, file, language }: TestFile): TestCase {
  try {
    const { text, encoding } = readText(path);
    return { ...parseCase(file, text, language), path, encoding };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return { ...parseCase(file, '', language), path, problems: [{ message: error.why, line: error.line }] };
  }
}

/** The same test in the same place, with a text that its file does not hold. */
export function withText({ file, path, language, encoding }: TestCase, text: string): TestCase {
  return { ...parseCase(file, text, language), path, encoding, isEdited: true };
}

/** The same program, held to some of its directives. */
export function heldTo(test: TestCase, isKept: (directive: Directive) => boolean): TestCase {
  if (test.directives.every(isKept)) return test;
  const directives = test.directives.filter(isKept);
  return { ...test, directives, expectations: collect(directives) };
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
