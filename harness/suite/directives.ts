import { didYouMean } from '../../impl/common/suggest.js';
import type { Comment } from '../config/comments.js';
import type { Language } from '../config/languages.js';
import {
  DIRECTIVE_NAMES,
  type Directive,
  type DirectiveName,
  type Expectations,
  type Problem,
  type TestCase,
} from '../model/case.js';
import { embeddedDirective, nearMiss } from './near-miss.js';

const DIRECTIVE = new RegExp(`^\\s*(${DIRECTIVE_NAMES.join('|')})\\s*:[ \\t\\u00a0]?`, 'i');

export function readDirectives(
  text: string,
  language: Language,
): Pick<TestCase, 'directives' | 'expectations' | 'problems'> {
  const directives: Directive[] = [];
  const problems: Problem[] = [];
  for (const comment of language.comments(text)) {
    const read = readComment(text, comment, language);
    if (typeof read === 'string') problems.push({ message: read, line: comment.line });
    else if (read) directives.push(read);
  }
  const expectations = collect(directives);
  return { directives, expectations, problems: problems.concat(contradictions(directives, expectations)) };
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
    const body = whole.replace(/^[#!/]+/, '');
    if (!nearMiss(body, mark)) return undefined;
    return `a comment in ${language.title} starts with '${mark}'; did you mean '${mark}${body}'?`;
  }

  const body = whole.slice(mark.length);
  const head = DIRECTIVE.exec(body);
  if (!head) return nearMiss(body, mark) ?? (afterCode ? embeddedDirective(body) : undefined);

  const name = head[1]!.toLowerCase() as DirectiveName;
  const rest = body.slice(head[0].length);
  const keepsBlanks = name === 'mock-reason' || (name === 'expect-output' && !language.trimsOutput);
  const written = keepsBlanks ? rest : rest.trim();
  const value = name === 'expect-output-json' ? parseJsonString(written) : written;
  if (value === undefined) return `'${name}:' takes one JSON string in double quotes, such as "a\\tb "`;
  const directive = { name, value, line, afterCode, codeLine, span: { start, end } };
  return flawOf(directive) ?? directive;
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
      return undefined;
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

function collect(directives: Directive[]): Expectations {
  const groups: Partial<Record<DirectiveName, Directive[]>> = {};
  for (const directive of directives) {
    (groups[directive.name === 'expect-output-json' ? 'expect-output' : directive.name] ??= []).push(
      directive,
    );
  }
  const all = (name: DirectiveName) => groups[name] ?? [];
  const [timeout] = all('test-timeout');
  const wellTyped = all('expect-well-typed');
  return {
    output: all('expect-output'),
    errors: all('expect-error'),
    logs: all('expect-log'),
    typeErrors: all('expect-type-error'),
    types: all('expect-type'),
    wellTyped: wellTyped[0],
    strict: all('test-strict').length > 0 || wellTyped.some(({ value }) => value !== ''),
    skip: all('test-skip')[0],
    xfail: all('test-xfail')[0],
    illTyped: all('test-ill-typed')[0],
    replies: all('mock-reason').map(({ value }) => value),
    rules: [...new Set(all('test-rule').flatMap(({ value }) => ruleIds(value)))],
    timeout: timeout && parseSeconds(timeout.value),
  };
}

/** Directives that cannot all hold, or that would have no effect. */
function contradictions(directives: Directive[], expectations: Expectations): Problem[] {
  const { wellTyped, typeErrors, types, timeout } = expectations;
  return directives.flatMap(({ name, value, line }) => {
    if (name === 'test-timeout' && parseSeconds(value) !== timeout) {
      return { line, message: `'${name}:' was already given, as ${timeout}` };
    }
    if (name === 'expect-well-typed' && typeErrors[0]) {
      return { line, message: `'${name}:' contradicts 'expect-type-error:' on line ${typeErrors[0].line}` };
    }
    if (name === 'test-strict' && !wellTyped && typeErrors.length + types.length === 0) {
      return { line, message: `'${name}:' alone checks nothing; did you mean 'expect-well-typed: strict'?` };
    }
    return [];
  });
}
