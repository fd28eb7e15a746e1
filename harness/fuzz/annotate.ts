// Turns a program and what it should do into a test.

import { DirectiveEditor, type Written } from '../bless/directive-editor.js';
import type { LanguageName } from '../model/case.js';
import type { Outcome } from '../model/outcome.js';

export interface Expected {
  output: string;
  /** The kind of error that it ends in. Wording is never asked of an implementation. */
  error?: string;
}

/** Nothing, if the run was cut short and so tells nothing about the program. */
export function expectedOf({ output, ending }: Outcome): Expected | undefined {
  if (ending.type === 'ok') return { output };
  return ending.type === 'error' ? { output, error: ending.errors[0].kind ?? 'Error' } : undefined;
}

export function runDirectives({ output, error }: Expected): Written[] {
  const lines = output.replace(/\n$/, '').split('\n');
  const printed = lines.map((value): Written => ({ name: 'expect-output', value }));
  return error ? [...printed, { name: 'expect-error', value: error }] : printed;
}

export function wellTypedDirective(strict: boolean): Written {
  return { name: 'expect-well-typed', value: strict ? 'strict' : '' };
}

export interface Annotations {
  top?: Written[];
  beside?: [line: number, Written][];
  end?: Written[];
}

export function annotated(
  text: string,
  { top = [], beside = [], end = [] }: Annotations,
  language: LanguageName = 'dana',
): string {
  const editor = new DirectiveEditor({ text, language });
  for (const directive of top) editor.addAtTop(directive);
  for (const placed of beside) if (!editor.addBeside(...placed)) editor.addAbove(...placed);
  for (const directive of end) editor.addAtEnd(directive);
  return editor.toString();
}
