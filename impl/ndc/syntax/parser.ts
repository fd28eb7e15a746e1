import type { Meter } from '../../common/limits.js';
import type { Source, Span } from '../../common/source.js';
import type { Block, Clause, Expression, For, FunctionLiteral, If } from './ast.js';
import type { Link, MapLiteral, Name, Pattern } from './ast.js';
import { hintAfter } from './hints.js';
import { Reader } from './reader.js';

/** Loosest first. `not` is a prefix; `^` and the other prefixes bind tighter than all of these. */
const PRECEDENCE = [
  'or',
  'and',
  'not',
  '.. ..=',
  '== != < <= > >= in',
  '<=> >=<',
  '<< >>',
  '|',
  '~',
  '&',
  '+ - ++ <>',
  '* / \\ % %%',
];
const LEVELS = new Map(PRECEDENCE.flatMap((row, level) => row.split(' ').map((text) => [text, level])));
const NOT_LEVEL = LEVELS.get('not')!;
const RANGE_LEVEL = LEVELS.get('..')!;
const COMPARISON_LEVEL = LEVELS.get('==')!;
const PREFIXES = new Set(['!', '-', '~']);
const BLOCK_KINDS = new Set<Expression['kind']>(['block', 'if', 'while', 'for', 'function']);
const AFTER_OPEN_RANGE = new Set([';', ',', ')', ']', '}', '']);
const INVALID_TARGET = 'Invalid assignment target';

/** Throws a `Halt` at the first thing that is wrong. */
export function parse(source: Source, meter: Meter): Block {
  return new Parser(new Reader(source, meter)).program();
}

/** Only an assignment may have an index in its pattern. */
function asPattern(node: Expression, mayIndex: boolean): Pattern | undefined {
  if (node.kind === 'name' || (node.kind === 'index' && mayIndex)) return node;
  if (node.kind !== 'tuple' && node.kind !== 'list') return undefined;
  const parts = node.items.map((item) => asPattern(item, mayIndex));
  return parts.every((part) => part !== undefined)
    ? { kind: 'parts', parts, start: node.start, end: node.end }
    : undefined;
}

function unit({ start, end }: Span): Expression {
  return { kind: 'tuple', items: [], start, end };
}

class Parser {
  constructor(private readonly reader: Reader) {}

  program(): Block {
    return this.statementsUntil('', this.reader.current);
  }

  // block = "{" { statement [ ";" ] } "}"
  private block(): Block {
    const open = this.reader.current;
    if (!this.reader.accept('{'))
      throw this.reader.unexpected((found) => `expected one of '{' but got ${found} instead`);
    return this.statementsUntil('}', open);
  }

  private statementsUntil(close: '}' | '', open: Span): Block {
    const { reader } = this;
    const statements: Expression[] = [];
    let result: Expression | undefined;
    while (!reader.accept(close)) {
      if (reader.at('')) throw reader.fault("Unexpected end of input while parsing a block, expected '}'");
      const statement = this.statement();
      if (statement.kind === 'let' && !reader.at('')) {
        reader.expect(';');
        reader.accept(';');
      } else if (reader.at(close)) {
        result = statement;
        continue;
      } else if (!reader.accept(';') && close === '' && !BLOCK_KINDS.has(statement.kind)) {
        throw reader.unexpected(
          (found) =>
            `Expected semicolon but got ${reader.current.constant?.kind === 'string' ? `"${found}"` : found} instead`,
        );
      }
      statements.push(statement);
    }
    return { kind: 'block', statements, result, ...reader.from(open) };
  }

  // statement = "let" tuple [ ":" type ] "=" expression | expression
  private statement(): Expression {
    const { reader } = this;
    const first = reader.current;
    if (!reader.accept('let')) return this.expression();
    const pattern = this.pattern(this.tuple(), false, INVALID_TARGET);
    const hint = hintAfter(':', reader);
    reader.expect('=');
    return { kind: 'let', pattern, hint, value: this.expression(), ...reader.from(first) };
  }

  // expression = tuple [ ( "=" | UPDATE ) tuple ]
  private expression(): Expression {
    const { reader } = this;
    const left = this.tuple();
    if (reader.accept('=')) {
      const pattern = this.pattern(left, true, INVALID_TARGET);
      return { kind: 'assign', pattern, value: this.tuple(), ...reader.from(left) };
    }
    const target = reader.current.kind === 'update' && asPattern(left, true);
    if (!target) return left;
    const operator = reader.advance().text.slice(0, -1);
    return { kind: 'update', target, operator, value: this.tuple(), ...reader.from(left) };
  }

  private pattern(node: Expression, mayIndex: boolean, complaint: string): Pattern {
    const pattern = asPattern(node, mayIndex);
    if (!pattern) throw this.reader.fault(complaint, node);
    return pattern;
  }

  // tuple = single { "," single }, with one more "," allowed before a ")"
  private tuple(item = () => this.single()): Expression {
    const { reader } = this;
    const first = item();
    if (!reader.at(',')) return first;
    const items = [first];
    while (reader.accept(',') && !reader.at(')')) items.push(item());
    return { kind: 'tuple', items, ...reader.from(first) };
  }

  private single(): Expression {
    return this.reader.nested(() => this.binary(0));
  }

  // binary = ( "not" binary | power ) { OPERATOR binary }, by PRECEDENCE
  private binary(loosest: number): Expression {
    const { reader } = this;
    const isNegation = loosest <= NOT_LEVEL && reader.at('not');
    const left = isNegation ? this.prefix(() => this.binary(NOT_LEVEL)) : this.power(this.unary());
    return this.operators(left, loosest);
  }

  private operators(left: Expression, loosest: number): Expression {
    const { reader } = this;
    const levelHere = () => (reader.at('not') ? COMPARISON_LEVEL : (LEVELS.get(reader.current.text) ?? -1));
    // An operator of a level that is done with, as in `1..2..3`, is left for the caller to refuse.
    for (
      let level = levelHere(), done = Infinity;
      level >= loosest && level < done;
      done = level, level = levelHere()
    ) {
      if (level === RANGE_LEVEL) {
        const inclusive = reader.advance().text === '..=';
        const to = AFTER_OPEN_RANGE.has(reader.current.text) ? undefined : this.binary(level + 1);
        left = { kind: 'range', from: left, to, inclusive, ...reader.from(left) };
        continue;
      }
      const links: Link[] = [];
      while (levelHere() === level) links.push(this.link(level));
      const { operator } = links[0]!;
      left =
        operator === 'and' || operator === 'or'
          ? { kind: operator, operands: [left, ...links.map((link) => link.operand)], ...reader.from(left) }
          : { kind: 'chain', first: left, links, ...reader.from(left) };
    }
    return left;
  }

  private link(level: number): Link {
    const { reader } = this;
    const negated = reader.accept('not');
    if (LEVELS.get(reader.current.text) !== level)
      throw reader.unexpected((found) => `unexpected token ${found}`);
    const { text: operator, start, end } = reader.advance();
    return { operator, negated, operand: this.binary(level + 1), start, end };
  }

  // power = unary [ "^" power ]
  private power(base: Expression): Expression {
    const { reader } = this;
    if (!reader.at('^')) return base;
    const { start, end } = reader.advance();
    const operand = reader.nested(() => this.power(this.unary()));
    const links = [{ operator: '^', operand, start, end }];
    return { kind: 'chain', first: base, links, ...reader.from(base) };
  }

  // unary = ( "!" | "-" | "~" ) unary | postfix
  private unary(): Expression {
    if (PREFIXES.has(this.reader.current.text)) return this.prefix(() => this.unary());
    return this.postfix(this.primary());
  }

  private prefix(parseOperand: () => Expression): Expression {
    const token = this.reader.advance();
    const operand = this.reader.nested(parseOperand);
    return { kind: 'unary', operator: token.text, operand, ...this.reader.from(token) };
  }

  // postfix = primary { "(" arguments ")" | "[" expression "]" | "." NAME [ "(" arguments ")" ] }
  private postfix(node: Expression): Expression {
    const { reader } = this;
    const argumentList = () => reader.listUntil(')', () => this.single());
    const suffixes = (): Expression => {
      if (reader.accept('(')) {
        node = { kind: 'call', callee: node, args: argumentList(), ...reader.from(node) };
      } else if (reader.accept('[')) {
        const index = this.expression();
        if (index.kind === 'range' && index.inclusive && !index.to) {
          throw reader.fault('inclusive ranges must have an end', index);
        }
        reader.expect(']');
        node = { kind: 'index', object: node, index, ...reader.from(node) };
      } else if (reader.accept('.')) {
        const callee = reader.nested(() => this.primary());
        if (callee.kind !== 'name') throw reader.fault('expected an identifier', callee);
        const args = [node, ...(reader.accept('(') ? argumentList() : [])];
        node = { kind: 'call', callee, args, ...reader.from(node) };
      } else {
        return node;
      }
      // Each further suffix puts the ones before it a level deeper in the tree.
      return ['(', '[', '.'].includes(reader.current.text) ? reader.nested(suffixes) : node;
    };
    return suffixes();
  }

  private name(): Name {
    const { text, start, end } = this.reader.advance();
    return { kind: 'name', name: text, start, end };
  }

  private primary(): Expression {
    const { reader } = this;
    const first = reader.current;
    if (first.kind === 'name') return this.name();
    if (first.constant) return { ...first.constant, ...reader.from(reader.advance()) };
    switch (first.text) {
      case '(':
        return this.group();
      case '[':
        return this.list();
      case '%{':
        return this.map();
      case '{':
        return this.block();
      case 'if':
        return this.if();
      case 'while':
        reader.advance();
        return { kind: 'while', condition: this.expression(), body: this.block(), ...reader.from(first) };
      case 'for':
        return this.for();
      case 'fn':
      case 'pure':
        return this.function();
      case 'return': {
        reader.advance();
        const value = reader.at(';') ? unit(first) : this.expression();
        return { kind: 'return', value, ...reader.from(first) };
      }
      case 'break':
      case 'continue':
        return { kind: first.text, ...reader.from(reader.advance()) };
      default:
        throw reader.expected('an expression');
    }
  }

  // group = "(" [ expression ] ")"
  private group(): Expression {
    const { reader } = this;
    const open = reader.advance();
    const inner = reader.at(')') ? unit(open) : this.expression();
    reader.expect(')');
    return inner.kind === 'name' ? inner : { ...inner, ...reader.from(open) };
  }

  // list = "[" [ single { "," single } [ clauses ] ] "]"
  private list(): Expression {
    const { reader } = this;
    const open = reader.advance();
    const items = reader.at(']') ? [] : [this.single()];
    while (reader.accept(',')) items.push(this.single());
    if (reader.accept(']')) return { kind: 'list', items, ...reader.from(open) };
    if (!reader.at('for'))
      throw reader.unexpected((found) => `Unexpected token '${found}' expected either ']' or 'for'`);
    const body: Expression = items.length > 1 ? { kind: 'tuple', items, ...reader.from(open) } : items[0]!;
    return this.comprehension('list', body, open);
  }

  // map = "%{" [ ":" single "," ] [ entry ( clauses | { "," entry } [ "," ] ) ] "}";  entry = single [ ":" single ]
  private map(): Expression {
    const { reader } = this;
    const open = reader.advance();
    const separator = () => reader.at('}') || reader.expect(',');
    const fallback = reader.accept(':') ? this.single() : undefined;
    if (fallback) separator();
    const entries: MapLiteral['entries'] = [];
    while (!reader.accept('}')) {
      const key = this.single();
      const value = reader.accept(':') ? this.single() : undefined;
      if (reader.at('for') && entries.length === 0) {
        const items = [key, value ?? unit(key)];
        return {
          ...this.comprehension('map', { kind: 'tuple', items, ...reader.from(key) }, open),
          fallback,
        };
      }
      entries.push({ key, value });
      separator();
    }
    return { kind: 'map', fallback, entries, ...reader.from(open) };
  }

  private for(): For {
    const first = this.reader.current;
    const clauses = this.clauses('nothing');
    return { kind: 'for', builds: 'nothing', clauses, body: this.block(), ...this.reader.from(first) };
  }

  private comprehension(builds: 'list' | 'map', body: Expression, open: Span): For {
    const clauses = this.clauses(builds);
    this.reader.expect(builds === 'list' ? ']' : '}');
    return { kind: 'for', builds, clauses, body, ...this.reader.from(open) };
  }

  // clauses = "for" clause { "," clause };  clause = primary { "," primary } "in" single | "if" single
  private clauses(builds: For['builds']): Clause[] {
    const { reader } = this;
    reader.expect('for');
    const clauses: Clause[] = [];
    const rest = (): Clause[] => {
      if (builds !== 'nothing' && reader.at(',')) throw reader.fault("Unexpected token ','");
      if ((clauses.length > 0 || builds !== 'nothing') && reader.accept('if')) {
        clauses.push({ kind: 'guard', condition: this.single() });
      } else {
        const names = this.tuple(() => reader.nested(() => this.primary()));
        const pattern = this.pattern(names, false, 'invalid l-value');
        reader.expect('in');
        clauses.push({ kind: 'each', pattern, sequence: this.single() });
      }
      return reader.accept(',') && !(builds === 'list' && reader.at(']')) ? reader.nested(rest) : clauses;
    };
    return rest();
  }

  // if = "if" expression block { "else" "if" expression block } [ "else" block ]
  private if(): If {
    const { reader } = this;
    const first = reader.current;
    const arms: If['arms'] = [];
    while (reader.accept('if')) {
      arms.push({ condition: this.expression(), body: this.block() });
      if (!reader.accept('else')) return { kind: 'if', arms, ...reader.from(first) };
    }
    return { kind: 'if', arms, otherwise: this.block(), ...reader.from(first) };
  }

  // function = [ "pure" ] "fn" [ NAME ] "(" { NAME [ ":" type ] "," } ")" [ "->" type ] ( block | "=>" single )
  private function(): FunctionLiteral {
    const { reader } = this;
    const first = reader.current;
    while (reader.accept('pure'));
    if (!reader.accept('fn'))
      throw reader.fault('The fn keyword must be last in function declaration', first);
    while (reader.accept('fn'));
    const name = reader.current.kind === 'name' ? this.name() : undefined;
    if (!name && !reader.at('('))
      throw reader.fault('Expected identifier or left parentheses to follow fn keyword');
    reader.expect('(');
    const parameters = reader.listUntil(')', () => {
      const parameter = this.single();
      if (parameter.kind !== 'name') throw reader.fault('Expected parameter name', parameter);
      return { name: parameter, hint: hintAfter(':', reader) };
    });
    const parametersEnd = reader.previous.end;
    const resultHint = hintAfter('->', reader);
    if (!reader.at('{') && !reader.at('=>')) throw reader.unexpected((found) => `unexpected token: ${found}`);
    const body = reader.accept('=>') ? this.single() : this.block();
    const pure = first.text === 'pure';
    return {
      kind: 'function',
      name,
      pure,
      parameters,
      parametersEnd,
      resultHint,
      body,
      ...reader.from(first),
    };
  }
}
