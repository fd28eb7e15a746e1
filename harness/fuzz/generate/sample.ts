// A program, and what its maker knows of it. Each oracle takes up one of these claims.

import type { LanguageName } from '../../config/languages.js';

/** A program's text, with the texts of the modules that it imports by their file names. */
export interface Files {
  text: string;
  modules?: Record<string, string>;
}

export interface Expected {
  output: string;
  /** The kind of error that it ends in. Wording is never asked of an implementation. */
  error?: string;
  line?: number;
}

interface PlantedFault {
  line: number;
  code: string;
  /** What a test is to expect, in a language whose other implementations lack our codes. */
  words?: string;
  /** Whether only `--strict` reports it. */
  strict: boolean;
  /** Where the specification fixes it. */
  message?: string;
  /** The program without the fault, if the rest may be refused too. */
  without?(): string;
}

/** Programs that differ from the sample only in the values that they start with, one for each member of a union. */
export interface Cases {
  /** The default mode passes over a member that is `None`, so that one comes last. */
  texts: string[];
  /** Whether the default mode asks that all of them work, as it does of a union that a hint declares. */
  allMustWork: boolean;
  /** Whether the default mode may give either verdict if some of them fail. */
  isLenient?: boolean;
  /** Then some of it may never run, and a run without a fault tells nothing. */
  isCut?: boolean;
  /** What the type of the variable `r` may be made of, besides what its values are. */
  mayInfer: string[];
}

export interface Sample extends Files {
  language: LanguageName;
  /** The strictest mode that must accept it. */
  accepted?: 'default' | 'strict';
  fault?: PlantedFault;
  /** The types to be inferred for variables, by their names. */
  types?: Record<string, string>;
  typesAreStrict?: boolean;
  /** Types alone decide whether these end in a type fault, so a checker can know. */
  cases?: Cases;
  /** It prints its hinted variables. Gives the line of the output, if any, that shows one outside its hint. */
  brokenHint?(output: string): string | undefined;
  expected?: Expected;
  python?(): string;
  hasPythonLines?: boolean;
  erased?(): string;
  /** Another program that means the same, and how it was made. */
  rewritten?: Files & { how: string; keepsVerdict: boolean };
  /** The sample with a smaller text, if its claims hold of any text. */
  edited?(text: string): Sample;
}

/** A text of which nothing is known. */
export function wild(text: string, language: LanguageName = 'dana', modules?: Files['modules']): Sample {
  return { language, text, modules, edited: (other) => wild(other, language, modules) };
}
