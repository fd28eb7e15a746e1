// `check-ignore`, on a line and in the config. Every check by a reference goes through here.

import type { CheckOptions, CheckResult, Diagnostic } from '../../../impl/common/api.js';
import { Source, type Span } from '../../../impl/common/source.js';
import { editDistance, nearest } from '../../../impl/common/suggest.js';
import type { Language, Reference } from '../../model/language.js';

const NAME = 'check-ignore';
/** These say that code was not checked, so to drop one would pass what nobody has looked at. */
export const REFUSALS = ['syntax-error', 'unsupported', 'unreadable', 'limit', 'timeout', 'crash'];
/** The name as it might be mistyped: one joined word, or any two before a colon. */
const HEAD = /^(\s*)([a-z]+[-_. ]?[a-z]+\s*:|[a-z]+[-_.][a-z]+)/i;

/** One code, where it is written. */
interface Ignore extends Span {
  code: string;
}

/** `ignore` is the config's list. `ignored` gets the code of each finding that was dropped. */
export function checkIgnoring(
  reference: Reference,
  language: Language,
  text: string,
  { ignore = [], ...options }: CheckOptions & { ignore?: readonly string[] },
): { result: CheckResult; ignored: string[] } {
  const entry = new Source(options.file ?? '<program>', text);
  const byFile = new Map<Source, Ignores>();
  const ignoresIn = (source: Source) =>
    byFile.get(source) ?? byFile.set(source, new Ignores(source, language, reference.codes)).get(source)!;
  const own = ignoresIn(entry);

  function checkOnce(strict: boolean | undefined) {
    const ignored: string[] = [];
    const drops = (source: Source, line: number, code: string) => {
      const isDropped =
        !REFUSALS.includes(code) && (ignoresIn(source).use(line, code) || ignore.includes(code));
      if (isDropped) ignored.push(code);
      return isDropped;
    };
    const { hints, ...found } = reference.check(text, {
      ...options,
      strict,
      isIgnored: (module, span, code) => drops(module, module.locate(span).line, code),
    });
    const kept = (list: Diagnostic[] = []) => list.filter(({ line, code }) => !drops(entry, line, code));
    return { diagnostics: kept(found.diagnostics), hints, warnings: kept(found.warnings), ignored };
  }

  const { ignored, warnings, ...result } = checkOnce(options.strict);
  const isWhole = !result.diagnostics.some(({ code }) => REFUSALS.includes(code));
  // A comment may be there for the other mode: the editor is not strict where CI is.
  if (isWhole && own.unused.size > 0) checkOnce(!options.strict);
  const unused = [...(isWhole ? own.unused : [])].map((span) => unusedIgnore(entry, span, 'on this line'));
  const all = [...warnings, ...own.faults, ...unused].sort((a, b) => a.line - b.line || a.column - b.column);
  return { result: all.length > 0 ? { ...result, warnings: all } : result, ignored };
}

/** The warning for the code at `span`, which has dropped nothing. */
export function unusedIgnore(source: Source, span: Ignore, where: string): Diagnostic {
  const message = `there is no '${span.code}' to ignore ${where}; remove it from '${NAME}'`;
  return { ...source.locate(span), code: 'unused-ignore', message };
}

/** The warning for the code at `span`, if it could never drop anything. */
export function invalidIgnore(
  source: Source,
  { code, ...span }: Ignore,
  codes: readonly string[],
): Diagnostic | undefined {
  if (REFUSALS.includes(code))
    return fault(
      source,
      span,
      `'${code}' means that code was not checked, so it cannot be ignored; remove it`,
    );
  if (codes.includes(code)) return undefined;
  const longer = codes.filter((known) => known.startsWith(code));
  const guess = longer.length === 1 ? longer[0] : nearest(code, codes);
  const advice = guess ? `; did you mean '${guess}'?` : '; write the one that the checker shows in brackets';
  return fault(source, span, `'${code}' is no code that can be ignored${advice}`);
}

function fault(source: Source, span: Span, message: string): Diagnostic {
  return { ...source.locate(span), code: 'invalid-ignore', message };
}

/** The `check-ignore` comments of one file. */
class Ignores {
  readonly unused = new Set<Ignore>();
  readonly faults: Diagnostic[] = [];
  private readonly byPlace = new Map<string, Ignore>();
  private commentLines?: number[];

  constructor(
    private readonly source: Source,
    private readonly language: Language,
    private readonly codes: readonly string[] = [],
  ) {
    const mark = language.commentMark;
    for (const { start, end, line, afterCode } of language.comments(source.text)) {
      // After code, a further mark parts it from a reason. On a line of its own, that is code commented out.
      const parts = source.text.slice(start, end).split(mark);
      let at = start + parts[0]!.length + mark.length;
      for (const part of parts.slice(1)) {
        this.read(part, at, afterCode ? line : undefined);
        if (part && !afterCode) break;
        at += part.length + mark.length;
      }
    }
  }

  /** Whether a comment drops this code where it starts on this line. */
  use(line: number, code: string): boolean {
    const found =
      this.byPlace.size > 0 ? this.byPlace.get(`${this.commentLineFor(line)} ${code}`) : undefined;
    if (found) this.unused.delete(found);
    return found !== undefined;
  }

  /** A line that ends inside a string can have no comment, so the line on which the string ends speaks for it. */
  private commentLineFor(line: number): number {
    const { comments, commentMark } = this.language;
    if (!this.commentLines) {
      const lines: number[] = (this.commentLines = []);
      const everyLineMarked = `${this.source.text}\n`.replace(/(?<!\\)\n/g, ` ${commentMark}\n`);
      for (const comment of comments(everyLineMarked))
        while (lines.length <= comment.line) lines.push(comment.line);
    }
    return this.commentLines[line] ?? line;
  }

  private read(comment: string, at: number, line: number | undefined): void {
    const [head, blanks = '', name = ''] = HEAD.exec(comment) ?? [];
    if (!head || editDistance(name.toLowerCase().replace(/[^a-z]/g, ''), 'checkignore') > 2) return;
    const refuse = (message: string) =>
      void this.faults.push(
        fault(this.source, { start: at + blanks.length, end: at + head.length }, message),
      );
    if (name.toLowerCase().replace(/\s*:$/, ':') !== `${NAME}:`)
      return refuse(`'${name}' ignores nothing; did you mean '${NAME}:'?`);
    if (line === undefined)
      return refuse(
        `'${NAME}' on a line of its own ignores nothing; put it after the code, or in the config`,
      );
    const list = comment.slice(head.length);
    if (/[^\s,]\s+[^\s,]/.test(list) || !/[^\s,]/.test(list))
      return refuse(
        `'${NAME}' takes codes with commas between them; a reason goes after another '${this.language.commentMark}'`,
      );
    for (const { 0: code, index } of list.matchAll(/[^\s,]+/g)) {
      const start = at + head.length + index;
      const ignore = { code, start, end: start + code.length };
      const invalid = invalidIgnore(this.source, ignore, this.codes);
      if (invalid) this.faults.push(invalid);
      else this.unused.add(ignore);
      if (!this.byPlace.has(`${line} ${code}`)) this.byPlace.set(`${line} ${code}`, ignore);
    }
  }
}
