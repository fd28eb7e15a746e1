import { Halt, SyntaxFault } from '../../common/halts.js';
import { checked, type Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import type { Source } from '../../common/source.js';
import { readEscape } from './escapes.js';
import { CLOSERS, KEYWORDS, SCOPES, type Token } from './tokens.js';

const ASCII_WORD = /[A-Za-z_]\w*(?![\w\x80-\uffff])/y;
const WORD = /[\p{ID_Start}_]\p{ID_Continue}*/uy;
const NUMBER = /0[xob]\w*|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d)?\w*/iy;
const OPERATOR = /->|\.\.\.|\$\$|(?:\*\*|\/\/|<<|>>|[-+*/%&|^<>=!])=?|[~@.,:;()[\]{}]/y;
const INTEGER = /^(?:0x[\da-f]+|0o[0-7]+|0b[01]+|0+|[1-9]\d*)$/i;
const FLOAT = /^(?!\d+$)(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const STRAY_UNDERSCORE = /^0[xob].*_(?![\da-f])|^(?!0[xob]).*(?:\D_|_(?!\d))/i;
const STRING_PREFIX = /^(?:[rfu]|rf|fr)$/i;
const TAB_STOP = 8;

interface Quoting {
  start: number;
  quote: string;
  raw: boolean;
  template: boolean;
}

/** Measured twice, so that no program's meaning depends on how wide a tab is. */
interface Indentation {
  columns: number;
  characters: number;
}

export interface Lexed {
  tokens: Token[];
  /** What cut the tokens short. It waits for the parser to get there, so that the first fault is the one reported. */
  fault?: Halt;
}

export function tokenize(source: Source, meter: Meter): Lexed {
  const lexer = new Lexer(source, meter);
  try {
    lexer.readFile();
    return { tokens: lexer.tokens };
  } catch (fault) {
    if (!(fault instanceof Halt)) throw fault;
    lexer.push('fault', '', 0);
    return { tokens: lexer.tokens, fault };
  }
}

class Lexer {
  readonly tokens: Token[] = [];
  private readonly text: string;
  private offset = 0;
  private readonly brackets: Token[] = [];
  private readonly blocks: Indentation[] = [{ columns: 0, characters: 0 }];

  constructor(
    private readonly source: Source,
    private readonly meter: Meter,
  ) {
    this.text = source.text;
  }

  readFile(): void {
    while (this.offset < this.text.length) this.readLine();
    // Faults at the end of the file point just after its last code.
    this.offset = this.tokens.at(-1)?.start ?? 0;
    for (let open = this.blocks.length; open > 1; open--) this.push('dedent', '', 0);
    this.push('end', '', 0);
  }

  /** Adds the token that starts here, and moves past it. */
  push(kind: string, value: string | Int, length: number): Token {
    const token = { kind, value, start: this.offset, end: (this.offset += length) };
    this.tokens.push(token);
    return token;
  }

  private readLine(): void {
    const lineStart = this.offset;
    let columns = 0;
    for (let char; (char = this.text[this.offset]) === ' ' || char === '\t'; this.offset++) {
      columns += char === ' ' ? 1 : TAB_STOP - (columns % TAB_STOP);
    }
    const characters = this.offset - lineStart;
    if (this.skipBlanks()) {
      this.indent({ columns, characters });
      do this.readToken();
      while (this.skipBlanks());
      this.refuseOpenBracket();
      this.push('newline', '', 0);
    }
    this.offset++;
  }

  private indent(line: Indentation): void {
    let block = this.blocks.at(-1)!;
    if (line.columns > block.columns && line.characters > block.characters) {
      this.blocks.push(line);
      this.push('indent', '', 0);
      return;
    }
    for (; line.columns < block.columns; block = this.blocks.at(-1)!) {
      this.blocks.pop();
      if (line.columns > this.blocks.at(-1)!.columns) {
        throw this.fault('unindent does not match any outer indentation level');
      }
      this.push('dedent', '', 0);
    }
    if (line.columns !== block.columns || line.characters !== block.characters) {
      throw this.fault('inconsistent use of tabs and spaces in indentation');
    }
  }

  /** Passes over blanks and comments, and tells whether the logical line has another token. */
  private skipBlanks(): boolean {
    for (const { text } = this; this.offset < text.length; this.offset++) {
      const char = text[this.offset];
      if (char === ' ' || char === '\t' || char === '\f') continue;
      if (char === '#') {
        const lineEnd = text.indexOf('\n', this.offset);
        this.offset = (lineEnd < 0 ? text.length : lineEnd) - 1;
      } else if (char === '\\' && text[this.offset + 1] === '\n') this.offset++;
      else if (char !== '\n') return true;
      else if (this.brackets.length === 0) return false;
    }
    return false;
  }

  private readToken(): void {
    const char = this.text[this.offset]!;
    if (char === '"' || char === "'") return this.readString('');
    const isDigit = char >= '0' && char <= '9';
    const number = (isDigit || char === '.') && this.match(NUMBER);
    if (number) return this.readNumber(number);
    const word = char >= 'A' && (this.match(ASCII_WORD) ?? this.match(WORD));
    if (word) return this.readWord(word);
    const operator = this.match(OPERATOR);
    if (operator) return this.readOperator(operator);
    const code = this.text.codePointAt(this.offset)!;
    const shown = String.fromCodePoint(code).replace(/[\p{C}\p{Z}]/u, '');
    const codePoint = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    throw this.fault(`invalid character ${shown ? `'${shown}' (${codePoint})` : codePoint}`);
  }

  private readWord(word: string): void {
    const next = this.text[this.offset + word.length];
    if ((next === '"' || next === "'") && STRING_PREFIX.test(word)) this.readString(word.toLowerCase());
    else this.push(KEYWORDS.get(word) ?? 'name', word, word.length);
  }

  private readNumber(spelling: string): void {
    const digits = spelling.replaceAll('_', '');
    const isInteger = INTEGER.test(digits);
    if ((digits !== spelling && STRAY_UNDERSCORE.test(spelling)) || !(isInteger || FLOAT.test(digits))) {
      const why = /^\d+$/.test(spelling) ? ': leading zeros are not permitted' : '';
      throw this.fault(`invalid number '${spelling}'${why}`, this.offset, spelling.length);
    }
    let value: Int = Number(digits);
    if (isInteger && !Number.isSafeInteger(value)) {
      if (digits.length > 4 * this.meter.limits.digits) throw this.located(this.meter.exceeded('digits'));
      try {
        value = checked(BigInt(digits), this.meter);
      } catch (error) {
        throw error instanceof Halt ? this.located(error) : error;
      }
    }
    this.push(isInteger ? 'int' : 'float', value, spelling.length);
  }

  private readOperator(operator: string): void {
    if (operator === ')' || operator === ']' || operator === '}') {
      const opener = this.brackets.pop();
      if (!opener) throw this.fault(`unmatched '${operator}'`);
      if (CLOSERS[opener.kind] !== operator) {
        throw this.fault(`closing '${operator}' does not match opening '${opener.kind}'`);
      }
    }
    const token = this.push(operator, operator, operator.length);
    if (operator !== '(' && operator !== '[' && operator !== '{') return;
    if (this.brackets.push(token) > this.meter.limits.nesting) {
      throw this.located(this.meter.exceeded('nesting'), token.start);
    }
  }

  private refuseOpenBracket(): void {
    const opener = this.brackets.at(-1);
    if (opener) throw this.fault(`'${opener.kind}' was never closed`, opener.start);
  }

  private readString(prefix: string): void {
    const start = this.offset;
    const mark = this.text[start + prefix.length]!;
    const quote = this.text.startsWith(mark.repeat(3), start + prefix.length) ? mark.repeat(3) : mark;
    const quoting = { start, quote, raw: prefix.includes('r'), template: prefix.includes('f') };
    if (quoting.template) {
      this.push('fstart', '', prefix.length + quote.length);
      this.readTemplate(quoting, false);
      this.push('fend', quote, quote.length);
    } else {
      this.offset += prefix.length + quote.length;
      const value = this.readText(quoting, false);
      this.tokens.push({ kind: 'str', value, start, end: (this.offset += quote.length) });
    }
  }

  /** Decodes up to the closing quote or, in an f-string, the next brace that is not doubled. */
  private readText({ start, quote, raw, template }: Quoting, inFormat: boolean): string {
    const { text } = this;
    let value = '';
    let from = this.offset;
    for (;;) {
      const char = text[this.offset];
      if (char === undefined || (char === '\n' && quote === '"' && !raw && !template)) {
        throw this.fault(`unterminated ${quote.length === 1 ? '' : 'triple-quoted '}string literal`, start);
      }
      if (char === quote[0] && text.startsWith(quote, this.offset)) break;
      if (template && (char === '{' || char === '}')) {
        if (inFormat || text[this.offset + 1] !== char) break;
        value += text.slice(from, this.offset + 1);
        from = this.offset += 2;
      } else if (char !== '\\') this.offset++;
      else if (raw) this.offset += '{}'.includes(text[this.offset + 1]!) ? 1 : 2;
      else {
        const escape = readEscape(text, this.offset);
        if (escape instanceof Halt) throw this.located(escape);
        value += text.slice(from, this.offset) + escape.value;
        from = this.offset = escape.end;
      }
    }
    return value + text.slice(from, this.offset);
  }

  /** The text and fields of an f-string, or of one field's format. */
  private readTemplate(quoting: Quoting, inFormat: boolean): void {
    for (;;) {
      const start = this.offset;
      const value = this.readText(quoting, inFormat);
      if (value) this.tokens.push({ kind: 'ftext', value, start, end: this.offset });
      const char = this.text[this.offset];
      if (char === '{') this.readField(quoting);
      else if ((char === '}') === inFormat) return;
      else throw this.fault(inFormat ? "f-string: expecting '}'" : "f-string: single '}' is not allowed");
    }
  }

  private readField(quoting: Quoting): void {
    this.readOperator('{');
    for (const depth = this.brackets.length; this.brackets.length >= depth;) {
      if (!this.skipBlanks()) this.refuseOpenBracket();
      if (this.brackets.length === depth && this.text[this.offset] === ':' && !this.atScopeColon()) {
        this.push('fformat', ':', 1);
        this.readTemplate(quoting, true);
      } else this.readToken();
    }
  }

  private atScopeColon(): boolean {
    const last = this.tokens.at(-1)!;
    const isScope = last.kind === 'name' && SCOPES.has(last.value as string) && last.end === this.offset;
    return isScope && this.tokens.at(-2)!.kind !== '.' && this.match(WORD, this.offset + 1) !== undefined;
  }

  private match(pattern: RegExp, start = this.offset): string | undefined {
    pattern.lastIndex = start;
    return pattern.test(this.text) ? this.text.slice(start, pattern.lastIndex) : undefined;
  }

  private fault(message: string, start = this.offset, length = 1): Halt {
    return this.located(new SyntaxFault(message), start, length);
  }

  private located(halt: Halt, start = this.offset, length = 1): Halt {
    return halt.at({ source: this.source, span: { start, end: start + length } });
  }
}
