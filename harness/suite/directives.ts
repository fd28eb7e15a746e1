import type { KeyedReply } from '../../impl/common/api.js';
import { didYouMean } from '../../impl/common/suggest.js';
import {
  DIRECTIVE_NAMES,
  type Directive,
  type DirectiveName,
  type Expectations,
  type Problem,
  type TestCase,
} from '../model/case.js';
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

/** A number of seconds as a directive or a flag writes it, or undefined if it is none. */
export function parseSeconds(text: string): number | undefined {
  const seconds = /^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : 0;
  return seconds > 0 && Number.isFinite(seconds) ? seconds : undefined;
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
  const keepsBlanks =
    name === 'mock-reason' || name === 'test-stdin' || (name === 'expect-output' && !language.trimsOutput);
  const written = keepsBlanks ? rest : rest.trim();
  const value = name === 'expect-output-json' ? parseJsonString(written) : written;
  if (value === undefined) return `'${name}:' takes one JSON string in double quotes, such as "a\\tb "`;
  const directive = { name, value, line, afterCode, codeLine, errorLine, impl, frame, span: { start, end } };
  return flawOf(directive) ?? directive;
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

/** Undefined if a quote is left open. */
function parseArguments(text: string): string[] | undefined {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  const isOpen = words.some((word) => /["'\0]/.test(word.replace(/"[^"\0]*"|'[^'\0]*'/g, '')));
  return isOpen ? undefined : words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function parseKeyedReply(text: string): KeyedReply | undefined {
  const arrow = text.indexOf('=>');
  const [part, reply] = [text.slice(0, arrow).trim(), text.slice(arrow + 2).trim()];
  return arrow < 0 || part === '' ? undefined : { part, reply };
}

/** Throws a SyntaxError. The flag `u` refuses harmless escapes such as `\:`, so it is used only if it can be. */
export function linePattern(source: string): RegExp {
  const compile = (flags: string) => new RegExp(`^(?:${new RegExp(source, flags).source})$`, flags);
  try {
    return compile('su');
  } catch {
    return compile('s');
  }
}

/** A pattern such as `/ +$/` would take quadratic time on a long run of blanks. */
function withoutEndBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
  return text.slice(0, end);
}

function parseJsonString(text: string): string | undefined {
  try {
    return text.startsWith('"') ? (JSON.parse(text) as string) : undefined;
  } catch {
    return undefined;
  }
}

function flawOf({ name, value, codeLine }: Directive): string | undefined {
  switch (name) {
    case 'expect-output':
    case 'expect-output-json':
    case 'test-stdin':
      return undefined;
    case 'expect-output-regex':
      try {
        return void linePattern(value);
      } catch (error) {
        return `'${name}:' takes a regular expression: ${(error as Error).message.replace(/^.*: /, '')}`;
      }
    case 'expect-prompt':
      return value ? undefined : `an empty '${name}:' would match any prompt; did you mean '${name}: TEXT'?`;
    case 'mock-reason-for':
      return parseKeyedReply(value)
        ? embeddedDirective(value)
        : `'${name}:' takes 'PART OF THE PROMPT => REPLY'`;
    case 'test-property':
      return /^([1-9]\d{0,8})?$/.test(value)
        ? undefined
        : `'${name}:' takes a number of calls above 0, or nothing, not '${value}'`;
    case 'test-args':
      return parseArguments(value) ? undefined : `'${name}:' has a quote that never closes`;
    case 'expect-error':
      return value ? undefined : `an empty '${name}:' would match any error; did you mean '${name}: TEXT'?`;
    case 'expect-log':
      return value ? undefined : `an empty '${name}:' would match any record; did you mean '${name}: TEXT'?`;
    case 'expect-type-error':
    case 'expect-type':
      if (!value) return `'${name}:' is empty; did you mean '${name}: TEXT'?`;
      return codeLine ? undefined : `'${name}:' has no code before it on its line, and none below it`;
    case 'expect-well-typed':
      if (/^(strict)?$/i.test(value)) return undefined;
      return `'${name}:' takes 'strict' or nothing, not '${value}'${didYouMean(value, ['strict'])}`;
    case 'test-strict':
      return value ? `'${name}:' takes nothing after its colon` : undefined;
    case 'test-rule':
      if (ruleIds(value).every((id) => /^\S+$/.test(id))) return undefined;
      return `'${name}:' takes rule ids with commas between them, not '${value}'`;
    case 'test-timeout':
      return parseSeconds(value) ? undefined : `'${name}:' takes a number of seconds above 0, not '${value}'`;
    case 'mock-reason':
    case 'test-skip':
    case 'test-xfail':
    case 'test-ill-typed':
      return embeddedDirective(value);
  }
}

function ruleIds(value: string): string[] {
  return value
    .replace(/,$/, '')
    .split(',')
    .map((id) => id.trim());
}

export function collect(directives: Directive[]): Expectations {
  const groups: Partial<Record<DirectiveName, Directive[]>> = {};
  for (const directive of directives) {
    (groups[directive.name.startsWith('expect-output') ? 'expect-output' : directive.name] ??= []).push(
      directive,
    );
  }
  const all = (name: DirectiveName) => groups[name] ?? [];
  const valuesOf = (name: DirectiveName) => groups[name]?.map(({ value }) => value);
  const [timeout] = all('test-timeout');
  const wellTyped = all('expect-well-typed');
  return {
    output: all('expect-output'),
    errors: all('expect-error'),
    logs: all('expect-log'),
    prompts: all('expect-prompt'),
    typeErrors: all('expect-type-error'),
    types: all('expect-type'),
    wellTyped: wellTyped[0],
    strict: all('test-strict').length > 0 || wellTyped.some(({ value }) => value !== ''),
    skip: all('test-skip')[0],
    xfail: all('test-xfail')[0],
    illTyped: all('test-ill-typed')[0],
    property: all('test-property')[0],
    inputs: {
      replies: valuesOf('mock-reason') ?? [],
      repliesFor: valuesOf('mock-reason-for')?.map((value) => parseKeyedReply(value)!),
      stdin: valuesOf('test-stdin')
        ?.map((value) => `${value}\n`)
        .join(''),
      args: valuesOf('test-args')?.flatMap((value) => parseArguments(value)!),
    },
    rules: [...new Set(all('test-rule').flatMap(({ value }) => ruleIds(value)))],
    timeout: timeout && parseSeconds(timeout.value),
  };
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
