// A mistyped directive that reads as a comment is a false pass, while prose must stay prose.

import { editDistance } from '../../impl/common/suggest.js';
import { DIRECTIVE_NAMES, type DirectiveName } from '../model/case.js';
import type { Language } from '../model/language.js';

/** A name as it might be mistyped, then its colon if it has one. */
const WORD = /^(\p{L}[\p{L}\d_.\p{Pd}]{0,40})\s*([:\uFF1A])?/u;
const WORDS = /^(expect(?:[\s_-]+[a-z]+){1,2})\s*:/i;
/** Other runners' spellings, such as `expect runtime error:`. With an article it is a sentence. */
const PHRASE =
  /^expect(?: +(?!(?:an?|the|no|this|that)\b)[a-z]+){0,2}? +\w*(?:(error|exception|panic|failure)|output|stdout)s?\s*:/i;
const EMBEDDED = new RegExp(`(?:#|//)\\s*(${DIRECTIVE_NAMES.join('|')})\\s*:`, 'i');

/** Why the text of a comment, which is no directive, looks as if it was meant as one. */
export function nearMiss(body: string, mark: string): string | undefined {
  // `# # expect-output: 1` was commented out on purpose, and a quoted name is being talked about.
  if (body.trimStart() !== body && body.trimStart().startsWith(mark)) return undefined;
  const text = body.replace(/^[^\p{L}\d`'"]+/u, '');
  const suggest = (written: string, name: DirectiveName) =>
    `'${written}' is not a directive; did you mean '${mark} ${name}:'?`;

  const [, words] = WORDS.exec(text) ?? [];
  const spaced = words && closestName(words);
  if (spaced && spaced.distance <= 1) return suggest(`${words}:`, spaced.name);

  const [phrase, isError] = PHRASE.exec(text) ?? [];
  if (phrase) return suggest(phrase, isError ? 'expect-error' : 'expect-output');

  const [, word, colon = ''] = WORD.exec(text) ?? [];
  if (!word) return undefined;
  const { name, distance } = closestName(word);
  const written = `${mark}${body.slice(0, body.length - text.length)}${word}${colon}`;
  const isJoined = /[_.\p{Pd}]./u.test(word);
  // Prose may well name a function `test_args`, and did so before these were directives.
  if (/^test-(args|stdin|property)/.test(name) && !/^test-/i.test(word)) return undefined;
  const slack = isJoined && name.startsWith('expect') ? 2 : 1;
  if (distance <= slack && (colon || isJoined)) return suggest(written, name);
  if (colon && word === 'expect') return suggest(written, 'expect-output');
  if (colon && /^(expect[_-]|test-|mock-)/i.test(word)) return suggest(written, name);
  return undefined;
}

/** The same for the spellings that a language adds, as far as their patterns begin with plain words. */
export function misspelling(body: string, { spellings, commentMark }: Language): string | undefined {
  if (spellings.length === 0 || (/^\s/.test(body) && body.trimStart().startsWith(commentMark)))
    return undefined;
  // Without its colon, only a lone value after it tells it from a sentence.
  const [written, words = ''] =
    /^[^`'"\w]{0,8}([\w -]{1,40}?)(?: *[:;=\uFF1A]|(?= [^\p{L}\s]\S*$))/u.exec(body) ?? [];
  const meant = spellings.find(({ frame: [head] }) => {
    const letters = /^[\w -]{4,}: *$/.test(head) ? lettersOf(head) : '';
    if (/\w \w/.test(head) && letters && body.trimStart().startsWith(`${head.trim().slice(0, -1)} `))
      return true;
    return written && letters && editDistance(lettersOf(words), letters) <= (letters.length > 10 ? 2 : 1);
  });
  return (
    meant &&
    `'${commentMark}${written ?? body}' is not a directive; did you mean '${commentMark}${meant.frame[0].trimEnd()}'?`
  );
}

/** A directive further on in a comment, as in `f()  # note  # expect-error: x`. */
export function embeddedDirective(text: string): string | undefined {
  const [, name] = EMBEDDED.exec(text) ?? [];
  return name && `'${name}:' stands inside another comment; give it a comment of its own`;
}

function closestName(written: string): { name: DirectiveName; distance: number } {
  const letters = lettersOf(written);
  return DIRECTIVE_NAMES.map((name) => ({ name, distance: editDistance(letters, lettersOf(name)) })).reduce(
    (best, candidate) => (candidate.distance < best.distance ? candidate : best),
  );
}

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}
