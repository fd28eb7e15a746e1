import { Halt, Stop, SyntaxFault } from '../../common/halts.js';
import type { Meter } from '../../common/limits.js';
import { Source, type Span } from '../../common/source.js';
import { PREDEFINED } from '../agents/prelude.js';
import type { Identifier, Misuse } from './ast.js';
import { type Lexed, tokenize } from './lexer.js';
import { describeToken, KEYWORDS, type Token } from './tokens.js';

/** The parser's place among the tokens, and what it knows of the code around that place. */
export class Cursor {
  token: Token;
  /** Where the last token of code ended. */
  end = 0;
  inLoop = false;
  inFunction = false;
  /** How many `$$` the current pipeline stage has had; undefined outside one. */
  placeholders?: number;
  readonly misuses: Misuse[] = [];
  /** Those of Dana's predefined names that it has met, or that a definition needs. */
  readonly predefined = new Set<string>();
  private readonly lexed: Lexed;
  private index = 0;
  private depth = 0;

  constructor(
    readonly source: Source,
    private readonly meter: Meter,
  ) {
    this.lexed = tokenize(source, meter);
    this.token = this.lexed.tokens[0]!;
  }

  at(kind: string): boolean {
    return this.token.kind === kind;
  }

  peek(distance = 1): Token {
    return this.lexed.tokens[this.index + distance] ?? this.lexed.tokens.at(-1)!;
  }

  next(): Token {
    const passed = this.token;
    if (passed.end > passed.start) this.end = passed.end;
    this.token = this.peek();
    this.index++;
    return passed;
  }

  accept(kind: string): boolean {
    const found = this.token.kind === kind;
    if (found) this.next();
    return found;
  }

  expect(kind: string, wanted = `'${kind}'`): Token {
    if (this.token.kind !== kind) throw this.unexpected(wanted);
    return this.next();
  }

  identifier(wanted = 'a name'): Identifier {
    const { value, start, end } = this.expect('name', wanted);
    if (PREDEFINED.has(value as string)) this.predefined.add(value as string);
    return { name: value as string, start, end };
  }

  /** A name where no keyword could be meant, such as after a dot. */
  word(wanted: string): Identifier {
    const { value, start, end } = this.token;
    if (KEYWORDS.get(value as string) !== this.token.kind) return this.identifier(wanted);
    this.next();
    return { name: value as string, start, end };
  }

  /** Items with commas between them and perhaps after them, and the closing bracket. */
  listUntil<Item>(closer: string, parseItem: (cursor: Cursor) => Item): Item[] {
    const items: Item[] = [];
    while (!this.at(closer)) {
      items.push(parseItem(this));
      if (!this.accept(',')) break;
    }
    this.expect(closer, `',' or '${closer}'`);
    return items;
  }

  expectLineEnd(): void {
    this.expect('newline', 'the end of the line');
  }

  /** The lines after the colon of a struct or the like. A docstring or `pass` among them means nothing. */
  members(parseMember: () => void): void {
    const parseLine = () => {
      if (this.accept('str') || this.accept('pass')) this.expectLineEnd();
      else parseMember();
    };
    this.expect(':');
    if (!this.accept('newline')) return parseLine();
    if (!this.accept('indent')) throw this.fault('expected an indented block');
    while (!this.accept('dedent')) parseLine();
  }

  /** Parses something one level deeper. */
  nested<Result>(parse: (cursor: Cursor) => Result): Result {
    if (++this.depth > this.meter.limits.nesting) throw this.located(this.meter.exceeded('nesting'));
    const result = parse(this);
    this.depth--;
    return result;
  }

  /** Parses the text of the string at the cursor. Undefined unless all of it is what `parse` takes. */
  insideString<Result>(parse: (cursor: Cursor) => Result): Result | undefined {
    try {
      const inner = new Cursor(new Source(this.source.file, (this.token.value as string).trim()), this.meter);
      inner.depth = this.depth;
      const result = inner.nested(parse);
      inner.accept('newline');
      inner.expect('end');
      for (const name of inner.predefined) this.predefined.add(name);
      return result;
    } catch (error) {
      if (error instanceof Halt && !(error instanceof Stop)) return undefined;
      throw error;
    }
  }

  misuse(code: Misuse['code'], message: string, { start, end }: Span): void {
    this.misuses.push({ code, message, start, end });
  }

  noteRepeats(names: Identifier[], code: Misuse['code'], describe: (name: string) => string): void {
    const seen = new Set<string>();
    for (const item of names) {
      if (seen.has(item.name)) this.misuse(code, describe(item.name), item);
      seen.add(item.name);
    }
  }

  unexpected(wanted: string): Halt {
    return this.fault(`invalid syntax: expected ${wanted}, found ${describeToken(this.token)}`);
  }

  fault(message: string, span: Span = this.token): Halt {
    // A bracket that is never closed explains whatever went wrong after it.
    const { fault } = this.lexed;
    if (fault && (this.at('fault') || (fault.site?.span.start ?? 0) < this.token.start)) return fault;
    return this.located(new SyntaxFault(message), span);
  }

  located(halt: Halt, span: Span = this.token): Halt {
    return halt.at({ source: this.source, span });
  }
}
