// All that the harness knows about a language.

import { extname } from 'node:path';
import type { CheckOptions, CheckResult, Outline, RunOptions, RunResult } from '../../impl/common/api.js';
import type { LanguageName } from '../model/case.js';
import { commentFinder, DANA_COMMENTS, NDC_COMMENTS, type Comment } from './comments.js';

export interface Reference {
  run(source: string, options?: RunOptions): RunResult;
  check(source: string, options?: CheckOptions): CheckResult;
  /** Undefined if the source does not parse. Without it, a program is shrunk by its lines and brackets. */
  outline?(source: string): Outline | undefined;
}

export interface Language {
  name: LanguageName;
  title: string;
  extension: string;
  commentMark: string;
  comments(text: string): Comment[];
  /** Whether each `expect-output` line, and the end of the output, is trimmed before they are compared. */
  trimsOutput: boolean;
  /** Whether an expected error of analysis may come with others, since one mistake causes several. */
  errorsCascade: boolean;
  /** Programs that any implementation must tell apart: one prints `ok`, one fails, and a checker refuses one. */
  probes: { prints: string; fails: string; illTyped: string };
  load(): Promise<Reference>;
}

export const LANGUAGES: Record<LanguageName, Language> = {
  dana: {
    name: 'dana',
    title: 'Dana',
    extension: '.na',
    commentMark: '#',
    comments: commentFinder(DANA_COMMENTS),
    trimsOutput: false,
    errorsCascade: false,
    probes: { prints: 'print("ok")', fails: 'assert 1 == 2', illTyped: 'count: int = "two"' },
    load: () => import('../../impl/dana/index.js'),
  },
  ndc: {
    name: 'ndc',
    title: 'Andy C++',
    extension: '.ndc',
    commentMark: '//',
    comments: commentFinder(NDC_COMMENTS),
    trimsOutput: true,
    errorsCascade: true,
    probes: { prints: 'print("ok");', fails: 'assert(1 == 2);', illTyped: 'let count: Int = "two";' },
    load: () => import('../../impl/ndc/index.js'),
  },
};

export const LANGUAGE_NAMES = Object.keys(LANGUAGES) as LanguageName[];

/** `.na or .ndc`, for messages. */
export const EXTENSIONS = LANGUAGE_NAMES.map((name) => LANGUAGES[name].extension).join(' or ');

export function languageOf(file: string): Language | undefined {
  const extension = extname(file).toLowerCase();
  return Object.values(LANGUAGES).find((language) => language.extension === extension);
}
