// One entry under `languages:` in dana-test.yaml, and the language that it describes.

import * as v from 'valibot';
import { DIRECTIVE_NAMES } from '../model/case.js';
import type { Frame, Language } from '../model/language.js';
import { commentFinder, describedSyntax } from './comments.js';
import { patternProblem, without } from './implementation-schema.js';

const GROUPS = ['text', 'line', 'impl'];

function spellingProblem(pattern: string): string | undefined {
  const problem = patternProblem(pattern);
  if (problem) return problem;
  // The empty alternative always matches, which lists every group.
  const groups = Object.keys(new RegExp(`${pattern}|`).exec('')!.groups ?? {});
  if (!groups.includes('text')) return "the pattern needs the group 'text', as in '^expect: (?<text>.*)'";
  const stray = groups.find((group) => !GROUPS.includes(group));
  return stray && `unknown group '${stray}'; the groups are ${GROUPS.join(', ')}`;
}

const mark = v.pipe(v.string(), v.regex(/^\S+$/, 'must be a mark with no blank in it, in quotes'));
const extension = v.pipe(
  v.string(),
  v.regex(/^\.[^\s./\\*]+$/, "must be a dot and a name with no further dot, such as '.lox'"),
  v.toLowerCase(),
);
const spellings = v.optional(v.array(v.pipe(v.string(), without(spellingProblem))));

export const languageSchema = v.strictObject({
  extensions: v.pipe(v.array(extension), v.nonEmpty('must not be empty')),
  comment: mark,
  quotes: v.optional(
    v.array(
      v.union(
        [mark, v.strictTuple([mark, v.union([mark, v.literal('')])])],
        "must be a mark, or a pair such as ['[[', ']]']",
      ),
    ),
    [],
  ),
  escape: v.optional(v.pipe(v.string(), v.regex(/^\S?$/, "must be one character, or ''")), '\\'),
  'whole-output': v.optional(v.boolean()),
  directives: v.optional(
    v.strictObject(Object.fromEntries(DIRECTIVE_NAMES.map((name) => [name, spellings]))),
    {},
  ),
});

export function describedLanguage(
  name: string,
  entry: v.InferOutput<typeof languageSchema>,
  implementations: string[],
): Language {
  return {
    name,
    title: name,
    extensions: entry.extensions as [string],
    commentMark: entry.comment,
    comments: commentFinder(describedSyntax(entry)),
    spellings: Object.entries(entry.directives).flatMap(([directive, patterns = []]) =>
      patterns.map((source) => ({
        name: directive,
        pattern: new RegExp(source, 'd'),
        frame: frameOf(source),
      })),
    ),
    implementations,
    comparesAllOutput: entry['whole-output'],
  };
}

/** It need not be right, since whatever is written in it is read back first. */
function frameOf(pattern: string): Frame {
  const [head = '', tail = ''] = pattern.split(/\(\?<text>(?:\\.|[^\\)])*\)/);
  const plain = (part: string) =>
    part
      .replace(/^\^|\$$|(?:\\s| )[*?](?=:)/g, '')
      .replace(/(?:\\s| )[*+?]?/g, ' ')
      .replace(/\\(\W)/g, '$1');
  return [` ${plain(head).trimStart()}`, plain(tail).trimEnd()];
}
