import type { Meter } from '../../common/limits.js';
import type { Source, Span } from '../../common/source.js';
import type { Block, Clause, Expression, For, FunctionLiteral, If } from './ast.js';
import type { Link, Name, Pattern, Program } from './ast.js';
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
const PREFIXES = new Set(['!', '-', '~']);
const BLOCK_KINDS = new Set<Expression['kind']>(['block', 'if', 'while', 'for', 'function']);
const AFTER_EXPRESSION = new Set([';', ',', ')', ']', '}', 'for', '']);

/** Throws a `Halt` at the first thing that is wrong or outside the core. */
export function parse(source: Source, meter: Meter): Program {
  return new Parser(new Reader(source, meter)).program();
}

function unit({ start, end }: Span): Expression {
  return { kind: 'tuple', items: [], start, end };
}

class Parser {
  private readonly assigned = new Set<string>();
  /** Where the latest statement began, since a block that opens one may also end it. */
  private statementStart = 0;

  constructor(private readonly reader: Reader) {}

  program(): Program {
    return { body: this.statementsUntil('', this.reader.current), assigned: this.assigned };
  }

  // block = "{" { statement ";" } [ statement ] "}"
  private block(): Block {
    const open = this.reader.current;
    this.reader.expect('{');
    return this.statementsUntil('}', open);
  }

  private statementsUntil(close: '}' | '', open: Span): Block {
    const { reader } = this;
    const statements: Expression[] = [];
    let result: Expression | undefined;
    while (!reader.accept(close)) {
      if (reader.at('')) throw reader.expected("token '}'");
      const statement = this.statement();
      const mayLeaveOutSemicolon =
        BLOCK_KINDS.has(statement.kind) ||
        (statement.kind !== 'let' && close === '}' && (reader.onNewLine || reader.previous.text === '}'));
      if (reader.at(close)) {
        result = statement;
      } else {
        if (!reader.accept(';') && !mayLeaveOutSemicolon) throw reader.expected("token ';'");
        statements.push(statement);
      }
    }
    return { kind: 'block', statements, result, ...reader.from(open) };
  }

  // statement = "let" tuple [ ":" type ] "=" expression | function | expression
  private statement(): Expression {
    const { reader } = this;
    const first = reader.current;
    this.statementStart = first.start;
    if (reader.at('fn') && reader.following.kind === 'name') return reader.nested(() => this.function());
    if (!reader.accept('let')) return this.expression();
    const pattern = this.pattern(this.tuple());
    const hint = hintAfter(':', reader);
    reader.expect('=');
    return { kind: 'let', pattern, hint, value: this.expression(), ...reader.from(first) };
  }

  // expression = tuple [ ( "=" | UPDATE ) tuple ]
  private expression(): Expression {
    const { reader } = this;
    const left = this.tuple();
    if (reader.accept('=')) {
      const pattern = this.pattern(left, this.assigned);
      return { kind: 'assign', pattern, value: this.tuple(), ...reader.from(left) };
    }
    const isPlace = left.kind === 'name' || left.kind === 'index';
    if (isPlace && this.atNamedUpdate()) {
      throw reader.unsupported(`'${reader.current.text}=', an assignment through a named function`);
    }
    if (reader.current.kind !== 'update') return left;
    if (!isPlace) throw reader.fault('Invalid assignment target', left);
    if (left.kind === 'name') this.assigned.add(left.name);
    const operator = reader.advance().text.slice(0, -1);
    return { kind: 'update', target: left, operator, value: this.tuple(), ...reader.from(left) };
  }

  private atNamedUpdate(): boolean {
    const { current, following } = this.reader;
    return current.kind === 'name' && following.text === '=' && following.start === current.end;
  }

  /** Reads an expression as a pattern, and adds the names in it to `names`. */
  private pattern(node: Expression, names?: Set<string>): Pattern {
    if (node.kind === 'name') names?.add(node.name);
    if (node.kind === 'name' || node.kind === 'index') return node;
    if (node.kind !== 'tuple' && node.kind !== 'list') {
      throw this.reader.fault('Invalid assignment target', node);
    }
    const parts = node.items.map((item) => this.pattern(item, names));
    return { kind: 'parts', parts, start: node.start, end: node.end };
  }

  // tuple = single { "," single } [ "," ]
  private tuple(item = () => this.single()): Expression {
    const { reader } = this;
    const first = item();
    if (!reader.at(',')) return first;
    const items = [first];
    while (reader.accept(',') && !this.atExpressionEnd() && !reader.at('=')) items.push(item());
    return { kind: 'tuple', items, ...reader.from(first) };
  }

  private atExpressionEnd(): boolean {
    return AFTER_EXPRESSION.has(this.reader.current.text);
  }

  private single(): Expression {
    return this.reader.nested(() => this.binary(0));
  }

  // binary = ( "not" binary | power ) { OPERATOR binary }, by PRECEDENCE
  private binary(loosest: number): Expression {
    const { reader } = this;
    const opensStatement = reader.current.start === this.statementStart;
    if (opensStatement && ['{', 'if', 'while', 'for'].includes(reader.current.text)) {
      const block = this.primary();
      // Otherwise `(a, b) = …` on the line after a loop would call the loop.
      const isLoop = block.kind === 'while' || block.kind === 'for';
      if (isLoop || (reader.onNewLine && ['(', '[', '-', '~'].includes(reader.current.text))) return block;
      return this.operators(this.power(this.postfix(block)), loosest);
    }
    const isNegation = loosest <= NOT_LEVEL && reader.at('not');
    const left = isNegation ? this.prefix(() => this.binary(NOT_LEVEL)) : this.power(this.unary());
    return this.operators(left, loosest);
  }

  private operators(left: Expression, loosest: number): Expression {
    const { reader } = this;
    const levelHere = () => (reader.at('not') ? -1 : (LEVELS.get(reader.current.text) ?? -1));
    for (let level = levelHere(); level >= loosest; level = levelHere()) {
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
    const { text: operator, start, end } = reader.advance();
    if (level === RANGE_LEVEL && (this.atExpressionEnd() || reader.at('{'))) {
      throw reader.unsupported('open ranges', { start, end });
    }
    if (level < NOT_LEVEL && reader.at('=') && reader.current.start === end) {
      throw reader.unsupported(`'${operator}='`, { start, end });
    }
    return { operator, operand: this.binary(level + 1), start, end };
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
        reader.expect(']');
        node = { kind: 'index', object: node, index, ...reader.from(node) };
      } else if (reader.accept('.')) {
        const callee = this.name();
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
    const { kind, text, start, end } = this.reader.current;
    if (kind !== 'name') throw this.reader.expected('an identifier');
    this.reader.advance();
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
        if (reader.following.kind === 'name')
          throw reader.unsupported('a named function inside an expression');
        return this.function();
      case 'return': {
        reader.advance();
        const value = this.atExpressionEnd() ? unit(first) : this.expression();
        return { kind: 'return', value, ...reader.from(first) };
      }
      case 'break':
      case 'continue':
        return { kind: first.text, ...reader.from(reader.advance()) };
      case 'pure':
        throw reader.unsupported('pure fn');
      case '..':
      case '..=':
        throw reader.unsupported('open ranges');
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

  // list = "[" [ single { "," single } [ "," ] [ clauses ] ] "]"
  private list(): Expression {
    const { reader } = this;
    const open = reader.advance();
    const items: Expression[] = [];
    while (!reader.at(']')) {
      items.push(this.single());
      if (reader.at('for')) {
        const body: Expression =
          items.length > 1 ? { kind: 'tuple', items, ...reader.from(open) } : items[0]!;
        return this.comprehension('list', body, open);
      }
      if (!reader.accept(',')) break;
    }
    reader.expect(']');
    return { kind: 'list', items, ...reader.from(open) };
  }

  // map = "%{" [ entry ( clauses | { "," entry } [ "," ] ) ] "}";  entry = single [ ":" single ]
  private map(): Expression {
    const { reader } = this;
    const open = reader.advance();
    const entries: { key: Expression; value: Expression }[] = [];
    while (!reader.at('}')) {
      if (reader.at(':')) throw reader.unsupported('map defaults');
      const key = this.single();
      const value = reader.accept(':') ? this.single() : unit(key);
      if (reader.at('for') && entries.length === 0) {
        return this.comprehension('map', { kind: 'tuple', items: [key, value], ...reader.from(key) }, open);
      }
      entries.push({ key, value });
      if (!reader.accept(',')) break;
    }
    reader.expect('}');
    return { kind: 'map', entries, ...reader.from(open) };
  }

  private for(): For {
    const first = this.reader.current;
    const clauses = this.clauses();
    return { kind: 'for', builds: 'nothing', clauses, body: this.block(), ...this.reader.from(first) };
  }

  private comprehension(builds: 'list' | 'map', body: Expression, open: Span): For {
    const clauses = this.clauses();
    this.reader.expect(builds === 'list' ? ']' : '}');
    return { kind: 'for', builds, clauses, body, ...this.reader.from(open) };
  }

  // clauses = "for" each { "," ( each | "if" single ) };  each = postfix { "," postfix } "in" single
  private clauses(): Clause[] {
    const { reader } = this;
    reader.expect('for');
    const clauses: Clause[] = [];
    const rest = (): Clause[] => {
      if (reader.at(':')) throw reader.unsupported('map defaults');
      if (clauses.length > 0 && reader.accept('if')) {
        clauses.push({ kind: 'guard', condition: this.single() });
      } else {
        const pattern = this.pattern(this.tuple(() => reader.nested(() => this.unary())));
        reader.expect('in');
        clauses.push({ kind: 'each', pattern, sequence: this.single() });
      }
      return reader.accept(',') ? reader.nested(rest) : clauses;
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

  // function = "fn" [ NAME ] "(" { NAME [ ":" type ] "," } ")" [ "->" type ] ( block | "=>" single )
  private function(): FunctionLiteral {
    const { reader } = this;
    const first = reader.advance();
    const name = reader.current.kind === 'name' ? this.name() : undefined;
    reader.expect('(');
    const parameters = reader.listUntil(')', () => {
      const parameter = this.single();
      if (parameter.kind !== 'name') throw reader.fault('Expected parameter name', parameter);
      return { name: parameter, hint: hintAfter(':', reader) };
    });
    const parametersEnd = reader.previous.end;
    const resultHint = hintAfter('->', reader);
    if (!reader.at('{') && !reader.at('=>')) throw reader.expected("a function body, '{' or '=>',");
    const body = reader.accept('=>') ? this.single() : this.block();
    return { kind: 'function', name, parameters, parametersEnd, resultHint, body, ...reader.from(first) };
  }
}
