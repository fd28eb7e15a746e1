// Turns a program and what it should do into a test.

import { DirectiveEditor, type Written } from '../../bless/directive-editor.js';
import { LANGUAGES } from '../../config/languages.js';
import type { Language } from '../../model/language.js';
import type { Outcome } from '../../model/outcome.js';
import type { Expected, Files, Sample } from '../generate/sample.js';

/** Nothing, if the run was cut short and so tells nothing about the program. */
export function expectedOf({ output, ending }: Outcome): Expected | undefined {
  if (ending.type === 'ok') return { output };
  return ending.type === 'error' ? { output, error: ending.errors[0].kind ?? 'Error' } : undefined;
}

export function runDirectives({ output, error, line }: Expected): Annotations {
  const lines = output.replace(/\n$/, '').split('\n');
  const end = lines.map((value): Written => ({ name: 'expect-output', value }));
  if (!error) return { end };
  const fails: Written = { name: 'expect-error', value: error };
  return line ? { end, beside: [[line, fails]] } : { end: [...end, fails] };
}

/** What the checker must say of one line. */
export function checkedAt(line: number, directive: Written, strict = false): Annotations {
  return { top: strict ? [{ name: 'test-strict', value: '' }] : [], beside: [[line, directive]] };
}

export function refusedAt(line: number, value: string, strict: boolean): Annotations {
  return checkedAt(line, { name: 'expect-type-error', value }, strict);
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
  { text, modules, language }: Sample | (Files & { language: Language }),
  { top = [], beside = [], end = [] }: Annotations,
): Files {
  const editor = new DirectiveEditor({
    text,
    language: typeof language === 'string' ? LANGUAGES[language] : language,
  });
  for (const directive of top) editor.addAtTop(directive);
  for (const placed of beside) if (!editor.addBeside(...placed)) editor.addAbove(...placed);
  for (const directive of end) editor.addAtEnd(directive);
  return { text: editor.toString(), modules };
}
