// Rewrites, removes and adds directives, and touches nothing else of a program.

import { LineEditor } from '../files/lines.js';
import type { Directive, DirectiveName, TestCase } from '../model/case.js';
import type { Frame, Language } from '../model/language.js';
import { readSpelling } from '../suite/directives.js';
import { Refusal } from './refusal.js';

export type Written = Pick<Directive, 'name' | 'value'>;

/** What an editor would not show, or would take for the end of a line. */
export const INVISIBLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\uFEFF]/gu;

/** Line numbers always mean the text as it was given. */
export class DirectiveEditor {
  private readonly language: Language;
  private readonly text: LineEditor;
  private readonly commented: Set<number>;
  /** The lines at whose end a comment would be a comment: not in a string, and not continued by a backslash. */
  private readonly endsInCode: Set<number>;
  private directives: Directive[];
  private home: TestCase['function'];

  constructor({
    text,
    language,
    directives = [],
    function: home,
  }: Pick<TestCase, 'text' | 'language'> & Partial<TestCase>) {
    this.language = language;
    this.directives = directives;
    this.home = home;
    this.text = new LineEditor(text);
    const commentedLines = (source: string) =>
      new Set(this.language.comments(source).map(({ line }) => line));
    this.commented = commentedLines(text);
    // The language's own scanner knows where strings are, so it is asked about a comment on every line.
    const probes = this.lines.map((line) => (line.trimEnd().endsWith('\\') ? line : `${line} ${this.mark}`));
    this.endsInCode = commentedLines(probes.join('\n'));
  }

  /** Goes on with another part of the same file. */
  turnTo({ directives, function: home }: TestCase): this {
    this.directives = directives;
    this.home = home;
    return this;
  }

  get edits(): number {
    return this.text.edits;
  }

  get lines(): readonly string[] {
    return this.text.lines;
  }

  /** Its name keeps the spelling it had, and an `expect-output-json` stays one. */
  rewrite(old: Directive, value: string): void {
    const [code, comment] = this.split(old);
    if (old.frame) {
      const frames = [old.frame, ...this.framesFor(old.name)];
      return this.text.replace(
        old.line,
        code + (this.framed({ ...old, value }, frames) ?? this.refuse(value)),
      );
    }
    const { name, text } = this.spell({ name: old.name, value });
    const head = name === old.name ? comment.slice(0, comment.indexOf(':') + 1) : `${this.mark} ${name}:`;
    this.text.replace(old.line, `${code}${head}${text}`);
  }

  replace(old: Directive, directive: Written): void {
    this.text.replace(old.line, `${this.split(old)[0]}${this.comment(directive)}`);
  }

  remove(old: Directive): void {
    if (old.afterCode) this.text.replace(old.line, this.split(old)[0].trimEnd());
    else this.text.remove(old.line);
    this.commented.delete(old.line);
  }

  hasRoomBeside(line: number): boolean {
    return this.endsInCode.has(line) && !this.commented.has(line) && this.text.current(line).trim() !== '';
  }

  /** False, with nothing changed, if that line cannot take a comment. */
  addBeside(line: number, directive: Written): boolean {
    if (!this.hasRoomBeside(line)) return false;
    this.text.replace(line, `${this.text.current(line)}  ${this.comment(directive)}`);
    this.commented.add(line);
    return true;
  }

  hasRoomAbove(line: number): boolean {
    return line === 1 || this.endsInCode.has(line - 1);
  }

  /** On a line of its own, as near above this line as it can stand. */
  addAbove(line: number, directive: Written): void {
    while (!this.hasRoomAbove(line)) line--;
    this.text.insertAfter(line - 1, `${this.text.indentation(line)}${this.comment(directive)}`);
  }

  /** For a line that has a comment, or room for one. */
  addBelow(line: number, directive: Written): void {
    this.text.insertAfter(line, `${this.text.indentation(line)}${this.comment(directive)}`);
  }

  addAtTop(directive: Written): void {
    this.text.insertAfter(this.lines[0]?.startsWith('#!') ? 1 : 0, this.comment(directive));
  }

  /** There it moves no line of code, so the program's line numbers stay true. */
  addAtEnd(directive: Written): void {
    if (!this.home) return this.addAbove(this.lines.length + 1, directive);
    const { line } = this.ownLines().findLast(
      ({ text }) => text.trim() !== '' && !text.startsWith(this.mark),
    )!;
    this.text.insertAfter(line, this.margin + this.comment(directive));
  }

  /** Those of the test function, or else all. */
  ownLines(): { line: number; text: string }[] {
    const { line: first = 1, nextLine = Infinity } = this.home ?? {};
    return this.lines.slice(first - 1, nextLine - 1).map((text, index) => ({ line: first + index, text }));
  }

  /** The indentation of the test's outermost statements. */
  get margin(): string {
    if (!this.home) return '';
    return (
      this.ownLines()
        .map(({ text }) => /^[ \t]+(?=\S)/.exec(text)?.[0])
        .find(Boolean) ?? '    '
    );
  }

  toString(): string {
    return this.text.toString();
  }

  private get mark(): string {
    return this.language.commentMark;
  }

  private split({ line, span }: Directive): [code: string, comment: string] {
    const whole = this.lines[line - 1]!;
    const column = whole.length - (span.end - span.start);
    return [whole.slice(0, column), whole.slice(column)];
  }

  /** Whether a new directive is written in a spelling of the config's: so it is, unless the file has only ours. */
  isRespelt(name: DirectiveName): boolean {
    const isOurs = this.directives.length > 0 && !this.directives.some(({ frame }) => frame);
    return !isOurs && this.language.spellings.some((spelling) => spelling.name === name);
  }

  private comment(directive: Written): string {
    const respelt = this.isRespelt(directive.name)
      ? this.framed(directive, this.framesFor(directive.name))
      : '';
    if (respelt) return respelt;
    if (respelt === undefined && this.directives.length > 0) this.refuse(directive.value);
    const { name, text } = this.spell(directive);
    return `${this.mark} ${name}:${text}`;
  }

  /** The shortest first: a pattern that takes a text with few words around it is the more particular. */
  private framesFor(name: DirectiveName): Frame[] {
    return [...this.directives, ...this.language.spellings]
      .flatMap((each) => (each.name === name && each.frame ? [each.frame] : []))
      .sort((a, b) => a[0].trim().length - b[0].trim().length);
  }

  /** The comment in the first frame in which it reads back as this very directive. */
  private framed(wanted: Written & Partial<Directive>, frames: Frame[]): string | undefined {
    const { name, value, impl } = wanted;
    if (value.search(INVISIBLE) >= 0) return undefined;
    // An old one with no text may have lost the blank after its colon.
    const bodies = frames.flatMap(([head, tail]) =>
      [head.replace(/:$/, ': '), head].map((start) => (start + value + tail).trimEnd()),
    );
    const body = bodies.find((candidate) => {
      const read = readSpelling(candidate, this.language);
      const keepsLine = read?.errorLine === undefined || read.errorLine === wanted.errorLine;
      return read?.name === name && read.rest === value && read.impl === impl && keepsLine;
    });
    return body && this.mark + body;
  }

  private refuse(value: string): never {
    throw new Refusal(
      `the file's own spelling cannot say ${JSON.stringify(value)}; write that directive yourself`,
    );
  }

  /** The name to write and what follows its colon, so that it reads back as this very value. */
  private spell({ name, value }: Written): { name: DirectiveName; text: string } {
    const kept = this.language.trimsOutput ? value.trim() : value.trimEnd();
    const isPlain = kept === value && value.search(INVISIBLE) < 0;
    if (name === 'expect-output-json' || (name === 'expect-output' && !isPlain)) {
      return { name: 'expect-output-json', text: ` ${JSON.stringify(value).replace(INVISIBLE, escape)}` };
    }
    return { name, text: value && ` ${value}` };
  }
}

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

const LONGEST_EXCERPT = 300;

/** The first stretch of a message that a comment can hold; empty if there is none. */
export function excerptOf(message: string): string {
  const stretch = message.split(INVISIBLE).find((part) => part.trim() !== '') ?? '';
  return stretch
    .trim()
    .slice(0, LONGEST_EXCERPT)
    .replace(/\p{Cs}$/u, '')
    .trimEnd();
}
