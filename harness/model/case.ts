// A test as it was written: a program, and what its comments say about it.

import type { TestFunction } from '../../impl/common/api.js';
import type { Directive, Expectations } from './directives.js';
import type { Language } from './language.js';
import type { Warning } from './warning.js';

export { DIRECTIVE_NAMES } from './directives.js';
export type { Directive, DirectiveName, Expectations, Inputs } from './directives.js';

/** As the text of an `expect-error`, it is never met, and asks `--bless` to record the error. */
export const TO_BE_RECORDED = '?';

/** Among the names of a file's test functions, it stands for the rest of the file. */
export const TOP_LEVEL = '';

/** Why a file is no valid test. */
export interface Problem {
  message: string;
  line?: number;
}

/** How a file was saved, so that it can be written back the same way. */
export type Encoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16le-bom' | 'utf-16be' | 'utf-16be-bom';

/** A test file before it is read. */
export interface TestFile {
  /** Absolute. */
  path: string;
  /** As results name it. */
  file: string;
  language: Language;
  /** The test functions to try, if not all of the file. */
  only?: readonly string[];
  /** The seeds under which its properties last failed, by their names. */
  seeds?: Readonly<Record<string, number>>;
}

export interface TestCase {
  /** Relative to the current folder (in the shipped suite, to the package), and written with `/`. */
  file: string;
  /** Absolute. A test that was made from a text has none. */
  path?: string;
  /** Set if the text is not what the file at `path` holds. */
  isEdited?: boolean;
  language: Language;
  /** Decoded and without a byte-order mark, but with its line breaks as they were saved. */
  text: string;
  encoding: Encoding;
  directives: Directive[];
  expectations: Expectations;
  /** Set if this is one test function of the file, with its own directives. */
  function?: TestFunction;
  /** Set if this is the top level of a file that has such. */
  hasCases?: boolean;
  /** With any, the verdict is `invalid` and the program is not run. */
  problems: Problem[];
  warnings: Warning[];
}
