// A test as it was written: a program, and what its comments say about it.

import type { KeyedReply, TestFunction } from '../../impl/common/api.js';
import type { Span } from '../../impl/common/source.js';
import type { Frame, Language } from './language.js';
import type { Warning } from './warning.js';

export const DIRECTIVE_NAMES = [
  'expect-output',
  'expect-output-json',
  'expect-output-regex',
  'expect-error',
  'expect-log',
  'expect-type-error',
  'expect-type',
  'expect-well-typed',
  'expect-prompt',
  'mock-reason',
  'mock-reason-for',
  'test-rule',
  'test-skip',
  'test-xfail',
  'test-timeout',
  'test-strict',
  'test-ill-typed',
  'test-property',
  'test-stdin',
  'test-args',
] as const;

/** As the text of an `expect-error`, it is never met, and asks `--bless` to record the error. */
export const TO_BE_RECORDED = '?';

/** Among the names of a file's test functions, it stands for the rest of the file. */
export const TOP_LEVEL = '';

export type DirectiveName = (typeof DIRECTIVE_NAMES)[number];

export interface Directive {
  name: DirectiveName;
  /** What follows the colon. For `expect-output-json`, the decoded string. */
  value: string;
  line: number;
  /** Whether code stands before the comment on its line. */
  afterCode: boolean;
  /** The line of code it speaks of: its own after code, else the next one, if there is one. */
  codeLine?: number;
  /** For `expect-error`: the line that the error must come from. */
  errorLine?: number;
  /** The one implementation that it holds for. */
  impl?: string;
  /** Set if it is written in a spelling of the config's. */
  frame?: Frame;
  /** From its comment mark to its end, without the line break, as offsets into `TestCase.text`. */
  span: Span;
}

/** What a test gives its program. */
export interface Inputs {
  /** The model's replies, in order. */
  replies: readonly string[];
  /** Tried first: the reply to every prompt that contains `part`. */
  repliesFor?: readonly KeyedReply[];
  stdin?: string;
  args?: readonly string[];
}

/** The directives, sorted by what they ask for. Each list is in file order. */
export interface Expectations {
  /** `expect-output` in its three forms, one for each line. */
  output: Directive[];
  errors: Directive[];
  logs: Directive[];
  prompts: Directive[];
  typeErrors: Directive[];
  types: Directive[];
  wellTyped?: Directive;
  /** Whether the checker runs as under `--strict`. */
  strict: boolean;
  skip?: Directive;
  xfail?: Directive;
  illTyped?: Directive;
  property?: Directive;
  inputs: Inputs;
  rules: string[];
  /** In seconds. */
  timeout?: number;
}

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
