// Help with writing directives: completion, the text of a rule, and the mending of a mistyped one.

import {
  CompletionItemKind,
  Range,
  TextEdit,
  type CompletionItem,
  type Hover,
  type MarkupContent,
  type Position,
} from 'vscode-languageserver';
import { DIRECTIVE_NAMES, type TestCase } from '../model/case.js';
import type { Rule } from '../model/document.js';

interface CommentLine {
  /** From its mark on. */
  text: string;
  mark: string;
  /** The range between two offsets into `text`. */
  rangeOf(start: number, end: number): Range;
  start: number;
}

/** By their lines, from 0. A comment runs to the end of its line. */
export function commentsOf(test: TestCase, lines: readonly string[]): Map<number, CommentLine> {
  const { language } = test;
  const entries = language.comments(test.text).map(({ line, ...span }): [number, CommentLine] => {
    const text = test.text.slice(span.start, span.end);
    const start = lines[line - 1]!.length - text.length;
    const rangeOf = (from: number, to: number) => Range.create(line - 1, start + from, line - 1, start + to);
    return [line - 1, { text, mark: language.commentMark, start, rangeOf }];
  });
  return new Map(entries);
}

/** The word of a comment at a position, and whether it stands where a directive's name or a rule's id does. */
function wordAt({ text, mark, start, rangeOf }: CommentLine, { character }: Position) {
  const at = character - start;
  if (at < mark.length || !text.startsWith(mark)) return undefined;
  let from = at;
  while (from > mark.length && /[\w.-]/.test(text[from - 1] ?? '')) from--;
  const [word] = /^[\w.-]*/.exec(text.slice(from))!;
  const before = text.slice(mark.length, from);
  return {
    word,
    range: rangeOf(from, from + word.length),
    isName: before.trim() === '',
    isRule: /^\s*test-rule\s*:/i.test(before),
    hasColon: /^\s*:/.test(text.slice(from + word.length)),
  };
}

export function completions(comment: CommentLine, at: Position, rules: readonly Rule[]): CompletionItem[] {
  const place = wordAt(comment, at);
  if (place?.isName) {
    return DIRECTIVE_NAMES.map((label) => ({
      label,
      kind: CompletionItemKind.Keyword,
      textEdit: TextEdit.replace(place.range, place.hasColon ? label : `${label}: `),
    }));
  }
  if (!place?.isRule) return [];
  return rules.map((rule) => ({
    label: rule.id,
    kind: CompletionItemKind.Reference,
    documentation: textOf(rule),
    textEdit: TextEdit.replace(place.range, rule.id),
  }));
}

export function ruleHover(comment: CommentLine, at: Position, rules: readonly Rule[]): Hover | undefined {
  const place = wordAt(comment, at);
  const rule = place?.isRule && rules.find(({ id }) => id === place.word);
  return rule ? { contents: textOf(rule), range: place.range } : undefined;
}

function textOf({ id, basis, text }: Rule): MarkupContent {
  return { kind: 'markdown', value: `\`${id}\` (${basis})\n\n${text}` };
}

export function guessIn(message: string): string | undefined {
  return /; did you mean '(.*)'\?$/.exec(message)?.[1];
}

/** The guess takes the place of what the message quotes as wrong, or else of the whole comment. */
export function mending({ text, mark, rangeOf }: CommentLine, message: string): TextEdit | undefined {
  const guess = guessIn(message);
  // Only the author knows what an empty directive should say.
  if (guess === undefined || guess.endsWith(': TEXT')) return undefined;
  const [, name, value] = /^'(.+?)' (?:is not|alone)|, not '(.+)'; did/.exec(message) ?? [];
  const wrong = (name ?? value ?? text).toLowerCase();
  const at = value ? text.toLowerCase().lastIndexOf(wrong) : text.toLowerCase().indexOf(wrong);
  return at < 0
    ? undefined
    : TextEdit.replace(rangeOf(guess.startsWith(mark) ? 0 : at, at + wrong.length), guess);
}
