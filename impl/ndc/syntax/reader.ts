import { SyntaxFault, type Halt } from '../../common/halts.js';
import type { Meter } from '../../common/limits.js';
import type { Source, Span } from '../../common/source.js';
import type { Constant } from './ast.js';
import { tokenize, type Token } from './lexer.js';

/** A message shows a literal by its value. */
function spelling(text: string, constant?: Constant): string {
  if (!constant || (constant.kind === 'float' && /\.0$/.test(text))) return text;
  if (constant.kind === 'string') return constant.value;
  return constant.kind === 'imaginary'
    ? `0+${constant.value}i`
    : String(constant.value).replace('Infinity', 'inf');
}

/** The parser's place in the tokens. */
export class Reader {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly source: Source,
    private readonly meter: Meter,
  ) {
    this.tokens = tokenize(source, meter);
  }

  get current(): Token {
    return this.tokens[this.position]!;
  }

  get previous(): Token {
    return this.tokens[this.position - 1] ?? this.current;
  }

  /** The end of the source has the empty text. */
  at(text: string): boolean {
    return this.current.text === text;
  }

  advance(): Token {
    const token = this.current;
    if (token.kind !== 'end') this.position++;
    return token;
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`token '${text}'`);
  }

  /** Consumes a `>`, also where the lexer took it for the start of `>>`, `>=` or `>>=`. */
  expectClosingAngle(): void {
    const { text, start, end } = this.current;
    if (text !== '>>' && text !== '>=' && text !== '>>=') return this.expect('>');
    this.tokens[this.position] = { kind: 'symbol', text: text.slice(1), start: start + 1, end };
  }

  /** Items between commas up to and including `close`, before which one more comma may stand. */
  listUntil<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.at(close)) {
      items.push(item());
      if (!this.accept(',')) break;
    }
    this.expect(close);
    return items;
  }

  /** The span from `first` to the last token consumed. */
  from(first: Span): Span {
    return { start: first.start, end: this.previous.end };
  }

  /** Parses one level deeper. */
  nested<T>(parse: () => T): T {
    if (this.depth++ > this.meter.limits.nesting) throw this.placed(this.meter.exceeded('nesting'));
    const result = parse();
    this.depth--;
    return result;
  }

  expected(what: string): Halt {
    return this.unexpected((found) => `Expected ${what} but got '${found}' instead`);
  }

  /** An error about the current token, unless the source has ended. */
  unexpected(describe: (found: string) => string): Halt {
    const { kind, text, constant } = this.current;
    if (kind === 'end') return this.fault('Unexpected end of input');
    return this.fault(describe(spelling(text, constant).split('\n', 1)[0]!.slice(0, 40)));
  }

  fault(message: string, span?: Span): Halt {
    return this.placed(new SyntaxFault(message), span);
  }

  private placed(halt: Halt, span: Span = this.current): Halt {
    return halt.at({ source: this.source, span });
  }
}
