import { SyntaxFault, type Halt } from '../../common/halts.js';
import { checked, reserveBits, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import type { Source, Span } from '../../common/source.js';
import type { Constant } from './ast.js';

export interface Token extends Span {
  /** A keyword is a `symbol`; `update` is any `op=`, also `max=`. */
  kind: 'name' | 'symbol' | 'update' | 'constant' | 'end';
  text: string;
  constant?: Constant;
}

export class LexerFault extends SyntaxFault {}

const KEYWORDS = new Set('and break continue else fn for if in let not or pure return while'.split(' '));
const WORD_CONSTANTS = new Map<string, Constant>([
  ['true', { kind: 'bool', value: true }],
  ['false', { kind: 'bool', value: false }],
  ['Inf', { kind: 'float', value: Infinity }],
  ['NaN', { kind: 'float', value: NaN }],
]);
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '0': '\0', '\\': '\\', '"': '"' };
const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';
const PREFIX_RADIXES: Record<string, number> = { '0b': 2, '0o': 8, '0x': 16 };

const IGNORED = /\s+|\/\/[^\n]*|#![^\n]*/y;
const RAW_OPENING = /r(?:#+"?|")/y;
const PLAIN_TEXT = /[^"\\]*/y;
const WORD = /[\p{Alphabetic}_][\p{Alphabetic}\p{M}\p{N}_?]*/uy;
const RADIX_PREFIX = /0[box]|\d+r/y;
const DECIMAL = /\d[\d_]*(?:\.\d[\d_]*)?/y;
const IMAGINARY_UNIT = /[ij]/y;
const LONE_EQUALS = /=(?!=)/y;
const UPDATE = /(?:<<|>>|<>|\+\+|%%|[-+*/\\%^&|~])=/y;
const SYMBOL = /<=>|>=<|\.\.=?|[=!<>]=|[-=<]>|<<|>>|\+\+|%[%{]|[-+*/\\%^&|~!<>=.,:;()[\]{}]/y;

export function tokenize(source: Source, meter: Meter): Token[] {
  return new Lexer(source, meter).tokens();
}

class Lexer {
  private start = 0;
  private offset = 0;

  constructor(
    private readonly source: Source,
    private readonly meter: Meter,
  ) {}

  tokens(): Token[] {
    const { text } = this.source;
    if (text.length > this.meter.limits.source) throw this.here(this.meter.exceeded('source'));
    const tokens: Token[] = [];
    for (; this.offset < text.length; this.start = this.offset) {
      if (!this.take(IGNORED)) tokens.push(this.next());
    }
    const end = tokens.at(-1)?.end ?? 0;
    tokens.push({ kind: 'end', text: '', start: end, end });
    return tokens;
  }

  private next(): Token {
    const opening = this.take(RAW_OPENING);
    if (opening) return this.token('constant', this.rawString(opening));
    const word = this.take(WORD);
    if (word && this.take(LONE_EQUALS)) return this.token('update');
    if (WORD_CONSTANTS.has(word)) return this.token('constant', WORD_CONSTANTS.get(word));
    if (word) return this.token(KEYWORDS.has(word) ? 'symbol' : 'name');
    if (this.take(UPDATE)) return this.token('update');
    if (this.take(SYMBOL)) return this.token('symbol');
    const character = this.character();
    if (character === '"') return this.token('constant', this.string());
    if (character < '0' || character > '9') throw this.fault(`Unexpected character ${describe(character)}`);
    this.offset = this.start;
    return this.token('constant', this.number());
  }

  private string(): Constant {
    let value = '';
    for (;;) {
      value += this.take(PLAIN_TEXT);
      if (this.character() === '"') return { kind: 'string', value };
      const escape = this.character();
      if (escape === '') throw this.fault('Unterminated string');
      // The slip in these words is the language's own.
      if (!ESCAPES[escape]) throw this.fault('Invalid escapes equence');
      value += ESCAPES[escape];
    }
  }

  private rawString(opening: string): Constant {
    if (!opening.endsWith('"')) throw this.fault('Invalid raw string');
    const closing = `"${opening.slice(1, -1)}`;
    const end = this.source.text.indexOf(closing, this.offset);
    if (end < 0) throw this.fault('Unterminated string');
    const value = this.source.text.slice(this.offset, end);
    this.offset = end + closing.length;
    return { kind: 'string', value };
  }

  private number(): Constant {
    const prefix = this.take(RADIX_PREFIX);
    if (prefix) return { kind: 'int', value: this.radixInteger(prefix) };
    const digits = this.take(DECIMAL).replaceAll('_', '');
    if (this.take(IMAGINARY_UNIT)) return { kind: 'imaginary', value: Number(digits) };
    if (digits.includes('.')) return { kind: 'float', value: Number(digits) };
    return { kind: 'int', value: this.integer(digits, 10) };
  }

  private radixInteger(prefix: string): Int {
    const radix = PREFIX_RADIXES[prefix] ?? parseInt(prefix);
    if (radix > 255) throw this.fault("that's not a radix");
    if (radix < 2 || radix > 36) throw this.fault('invalid radix, must be between 2 and 36 OR 64');
    const digits = this.take(new RegExp(`[_${DIGITS.slice(0, radix)}]*`, 'iy')).replaceAll('_', '');
    const stray = prefix === '0b' && this.take(/[\da-z]/iy);
    if (stray) throw this.fault(`invalid ${stray <= '9' ? 'digit' : 'suffix'} for base 2 literal`);
    if (digits === '') throw this.fault(`invalid base ${prefix === '0b' ? 2 : 16} number`);
    return this.integer(digits, radix);
  }

  private integer(digits: string, radix: number): Int {
    try {
      return parseInteger(digits, radix, this.meter);
    } catch (halt) {
      throw this.here(halt as Halt);
    }
  }

  /** Consumes what the pattern matches here, which may be nothing. */
  private take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const text = pattern.exec(this.source.text)?.[0] ?? '';
    this.offset += text.length;
    return text;
  }

  /** Consumes one character. There is none at the end. */
  private character(): string {
    const code = this.source.text.codePointAt(this.offset);
    const character = code === undefined ? '' : String.fromCodePoint(code);
    this.offset += character.length;
    return character;
  }

  private token(kind: Token['kind'], constant?: Constant): Token {
    const { start, offset: end } = this;
    return { kind, text: this.source.text.slice(start, end), constant, start, end };
  }

  private fault(message: string): Halt {
    return this.here(new LexerFault(message));
  }

  private here(halt: Halt): Halt {
    return halt.at({ source: this.source, span: { start: this.start, end: this.offset } });
  }
}

function describe(character: string): string {
  if (!/[\p{C}\p{Z}]/u.test(character)) return `'${character}'`;
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The digits are valid in the radix. */
export function parseInteger(digits: string, radix: number, meter: Meter): Int {
  const significant = digits.replace(/^0+(?=.)/, '');
  reserveBits((significant.length - 1) * Math.log2(radix), meter);
  // By halves, since adding one digit at a time takes quadratic time.
  const valueOf = (part: string): bigint => {
    if (part.length <= 10) return BigInt(parseInt(part, radix));
    const low = part.length >> 1;
    return valueOf(part.slice(0, -low)) * BigInt(radix) ** BigInt(low) + valueOf(part.slice(-low));
  };
  return checked(valueOf(significant), meter);
}
