import type { Problem, TestCase } from '../model/case.js';
import {
  collect,
  DIRECTIVE_NAMES,
  DIRECTIVES,
  type Directive,
  type DirectiveName,
  type Expectations,
} from '../model/directives.js';
import type { Comment, DoubtfulQuote, Language } from '../model/language.js';
import type { Warning } from '../model/warning.js';
import { embeddedDirective, misspelling, nearMiss } from './near-miss.js';

const DIRECTIVE = new RegExp(`^\\s*(${DIRECTIVE_NAMES.join('|')})\\s*:[ \\t\\u00a0]?`, 'i');

export function readDirectives(
  text: string,
  language: Language,
): Pick<TestCase, 'directives' | 'expectations' | 'problems' | 'warnings'> {
  const directives: Directive[] = [];
  const problems: Problem[] = [];
  const quotes: DoubtfulQuote[] = [];
  for (const comment of language.comments(text, (quote) => quotes.push(quote))) {
    const read = readComment(text, comment, language);
    if (typeof read === 'string') problems.push({ message: read, line: comment.line });
    else if (read) directives.push(read);
  }
  const expectations = collect(directives);
  const warnings: Warning[] = [];
  const advice = `see the 'quotes' of ${language.title}`;
  for (const { line, inside } of quotes) {
    // A test that expects an error may be about that very quote.
    if (inside === undefined && expectations.errors.length === 0) {
      problems.push({
        line,
        message: `a quote never closes, so comments cannot be told from strings; ${advice}`,
      });
    }
    // Two stray quotes hide what is between them. On the line where one opens, a directive is hardly text.
    const row = inside?.split(/\r\n?|\n/).findIndex((part) => holdsDirective(part, language)) ?? -1;
    const message = `a directive here counts as text, inside a quote that opens on line ${line}`;
    if (row === 0) problems.push({ line, message: `${message}; ${advice}` });
    if (row > 0) warnings.push({ code: 'quoted-directive', line: line + row, message, cure: advice });
  }
  problems.push(...contradictions(directives, expectations));
  return { directives, expectations, problems, warnings };
}

function holdsDirective(text: string, language: Language): boolean {
  return text
    .split(language.commentMark)
    .slice(1)
    .some((body) => readSpelling(body.trimEnd(), language));
}

/** The directive in a comment, or what is wrong with it, or nothing for prose. */
function readComment(text: string, comment: Comment, language: Language): Directive | string | undefined {
  const { start, end, line, afterCode, codeLine } = comment;
  const whole = withoutEndBlanks(text.slice(start, end));
  const mark = language.commentMark;
  if (!whole.startsWith(mark)) {
    const body = whole.replace(/^[^\p{L}\d\s`'"]+/u, '');
    if (!nearMiss(body, mark)) return undefined;
    return `a comment in ${language.title} starts with '${mark}'; did you mean '${mark}${body}'?`;
  }

  const body = whole.slice(mark.length);
  const found = readSpelling(body, language);
  if (!found) {
    const isNested = afterCode && !language.loadReference && holdsDirective(body, language);
    if (isNested) return 'a directive stands inside another comment; give it a comment of its own';
    return (
      misspelling(body, language) ?? nearMiss(body, mark) ?? (afterCode ? embeddedDirective(body) : undefined)
    );
  }

  const { name, rest, impl, frame, errorLine = afterCode ? line : undefined } = found;
  if (impl && !language.implementations?.includes(impl)) {
    return `'${impl}' is no implementation of ${language.title} in the config`;
  }
  const { value: syntax, stands } = DIRECTIVES[name];
  const keepsBlanks = syntax.keepsBlanks === 'always' || (syntax.keepsBlanks && !language.trimsOutput);
  const written = keepsBlanks ? rest : rest.trim();
  const flaw = syntax.flaw?.(written, name) ?? (syntax.isProse && embeddedDirective(written));
  if (flaw) return flaw;
  if (stands === 'at-code' && !codeLine)
    return `'${name}:' has no code before it on its line, and none below it`;
  const value = syntax.decode?.(written) ?? written;
  return { name, value, line, afterCode, codeLine, errorLine, impl, frame, span: { start, end } };
}

/** The directive that stands after a comment's mark, in our own spelling or in one of the language's. */
export function readSpelling(
  body: string,
  { spellings }: Language,
): (Pick<Directive, 'name' | 'impl' | 'frame' | 'errorLine'> & { rest: string }) | undefined {
  const head = DIRECTIVE.exec(body);
  if (head) return { name: head[1]!.toLowerCase() as DirectiveName, rest: body.slice(head[0].length) };
  const text = body.trimStart();
  for (const { name, pattern } of spellings) {
    const match = pattern.exec(text);
    if (!match) continue;
    const { text: rest = '', line, impl } = match.groups!;
    const [from, to] = match.indices!.groups!.text ?? [text.length, text.length];
    const frame = [body.slice(0, body.length - text.length + from), text.slice(to)] as const;
    return { name: name as DirectiveName, rest, impl, frame, errorLine: Number(line) || undefined };
  }
  return undefined;
}

/** A pattern such as `/ +$/` would take quadratic time on a long run of blanks. */
function withoutEndBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
  return text.slice(0, end);
}

/** Directives that cannot all hold, or that would have no effect. */
function contradictions(directives: Directive[], expectations: Expectations): Problem[] {
  const { wellTyped, typeErrors, types } = expectations;
  return directives.flatMap(({ name, line }) => {
    if (name === 'expect-well-typed' && typeErrors[0]) {
      return { line, message: `'${name}:' contradicts 'expect-type-error:' on line ${typeErrors[0].line}` };
    }
    if (name === 'test-strict' && !wellTyped && typeErrors.length + types.length === 0) {
      return { line, message: `'${name}:' alone checks nothing; did you mean 'expect-well-typed: strict'?` };
    }
    return [];
  });
}
