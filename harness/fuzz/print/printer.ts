// What Dana and Python spell alike. Each dialect supplies the rest.

import { escaped } from '../generate/literals.js';
import { LEVEL, type Template } from '../generate/template.js';
import type { Binding, Block, Clause, Expression, Filled, Handler, Statement } from '../generate/tree.js';
import { substitute, type Type } from '../generate/types.js';

type Node<Kind, Of = Expression> = Extract<Of, { kind: Kind }>;

export type Call = Node<'call'>;
export type Comprehension = Node<'comprehension'>;
export type FString = Node<'fstring'>;
type Declare = Node<'declare', Statement>;
export type Def = Node<'def', Statement>;
export type Pipeline = Node<'pipeline', Statement>;
export type Struct = Node<'struct', Statement>;

const BRACKETS: Partial<Record<Type['kind'], string>> = { list: '[]', tuple: '()', set: '{}', dict: '{}' };

export abstract class Printer {
  protected readonly lines: string[] = [];
  private margin = '';

  constructor(
    private readonly dialect: 'dana' | 'python',
    private readonly indent: string,
  ) {}

  protected abstract name(binding: Binding): string;
  /** With its `: ` or ` -> `. Without a prefix it is a type that must be written. */
  protected abstract hint(prefix: string, type: Type): string;
  protected abstract lambda(parameters: Binding[], body: string): string;
  protected abstract call(node: Call): string;
  protected abstract fstring(node: FString): string;
  protected abstract pair(node: Comprehension, text: string): string;
  protected abstract handlerHead(handler: Handler): string;
  protected abstract defHead(node: Def, parameters: string[]): string;
  protected abstract pipeline(node: Pipeline): void;
  protected abstract struct(node: Struct): void;

  text(statements: Statement[]): string {
    for (const statement of statements) this.statement(statement);
    return `${this.lines.join('\n')}\n`;
  }

  protected line(text: string): void {
    if (!text.includes('\n')) this.lines.push(this.margin + text);
    // A line break inside a string is part of it, so both dialects must indent such text alike.
    else for (const line of text.split('\n')) this.lines.push(line && this.margin + line);
  }

  protected suite(head: string, body: () => void): void {
    this.line(`${head}:`);
    const { margin, lines } = this;
    const before = lines.length;
    this.margin += this.indent;
    body();
    if (lines.length === before) this.line('pass');
    this.margin = margin;
  }

  private block(head: string, block: Block | undefined, first?: string): void {
    if (!block) return;
    this.suite(head, () => {
      if (first) this.line(first);
      for (const statement of block.statements) this.statement(statement);
    });
  }

  protected statement(node: Statement): void {
    switch (node.kind) {
      case 'form':
        return this.line(this.filled(node));
      case 'print':
        return this.line(`print(${this.list(node.values)})`);
      case 'declare':
        return this.line(this.declaration(node));
      case 'if':
        node.branches.forEach(({ test, body }, i) =>
          this.block(`${i ? 'elif' : 'if'} ${this.expression(test)}`, body),
        );
        return this.block('else', node.otherwise);
      case 'for':
        this.block(`for ${this.targets(node.targets)} in ${this.expression(node.iterable)}`, node.body);
        return this.block('else', node.otherwise);
      case 'while': {
        const { name } = node.counter;
        const test = node.test ? ` and ${this.expression(node.test, LEVEL.not)}` : '';
        this.line(`${name} = 0`);
        this.block(`while ${name} < ${node.turns}${test}`, node.body, `${name} += 1`);
        return this.block('else', node.otherwise);
      }
      case 'try':
        this.block('try', node.body);
        for (const handler of node.handlers) this.block(this.handlerHead(handler), handler.body);
        this.block('else', node.otherwise);
        return this.block('finally', node.cleanup);
      case 'def': {
        const parameters = node.parameters.map(({ binding, default: value }) => {
          return this.hinted(binding) + (value ? ` = ${this.expression(value)}` : '');
        });
        return this.block(this.defHead(node, parameters), node.body);
      }
      case 'pipeline':
        return this.pipeline(node);
      case 'struct':
        return this.struct(node);
    }
  }

  protected declaration({ targets, value }: Declare): string {
    return `${targets.map((target) => this.hinted(target)).join(', ')} = ${this.expression(value)}`;
  }

  protected hinted(binding: Binding): string {
    return this.name(binding) + (binding.hinted ? this.hint(': ', binding.type) : '');
  }

  private targets(bindings: Binding[]): string {
    return bindings.map((binding) => this.name(binding)).join(', ');
  }

  protected list(nodes: Expression[]): string {
    return nodes.map((node) => this.expression(node)).join(', ');
  }

  protected arguments(args: Call['args']): string {
    return args
      .map(({ keyword, value }) => (keyword ? `${keyword}=` : '') + this.expression(value))
      .join(', ');
  }

  protected kinds({ kinds }: Handler): string {
    return kinds.length > 1 ? `(${kinds.join(', ')})` : (kinds[0] ?? '');
  }

  protected quoted(text: string): string {
    return `"${escaped(text, '"', true)}"`;
  }

  /** Brackets are written only where they are needed, so that the parser's precedence is tested too. */
  protected expression(node: Expression, level: number = LEVEL.lambda): string {
    const text = this.bare(node);
    return this.levelOf(node) < level ? `(${text})` : text;
  }

  private levelOf(node: Expression): number {
    if (node.kind === 'form') return node.form[this.dialect].level;
    if (node.kind === 'lambda') return LEVEL.lambda;
    if (node.kind !== 'literal') return LEVEL.primary;
    if (node.dana.startsWith('-')) return LEVEL.unary;
    return /^\d/.test(node.dana) ? LEVEL.number : LEVEL.primary;
  }

  private bare(node: Expression): string {
    switch (node.kind) {
      case 'literal':
        return node[this.dialect];
      case 'name':
        return this.name(node.binding);
      case 'form':
        return this.filled(node);
      case 'field':
        return `${this.expression(node.object, LEVEL.primary)}.${node.name}`;
      case 'display': {
        const { type, items } = node;
        if (type.kind === 'set' && items.length === 0) return 'set()';
        const comma = type.kind === 'tuple' && items.length === 1 ? ',' : '';
        return bracketed(type, this.items(type, items) + comma);
      }
      case 'comprehension': {
        const item = this.pair(node, this.items(node.type, node.items));
        return bracketed(node.type, item + node.clauses.map((clause) => this.clause(clause)).join(''));
      }
      case 'fstring':
        return this.fstring(node);
      case 'lambda':
        return this.lambda(node.parameters, this.expression(node.body));
      case 'call':
        return this.call(node);
    }
  }

  private items(type: Type, items: Expression[]): string {
    if (type.kind !== 'dict') return this.list(items);
    return items.map((item, i) => (i === 0 ? '' : i % 2 ? ': ' : ', ') + this.expression(item)).join('');
  }

  private clause({ targets, iterable, filter }: Clause): string {
    const head = ` for ${this.targets(targets)} in ${this.expression(iterable, LEVEL.or)}`;
    return filter ? `${head} if ${this.expression(filter, LEVEL.or)}` : head;
  }

  private filled({ form, operands, types, suffix }: Filled): string {
    const { pieces }: Template = form[this.dialect];
    let text = '';
    for (const piece of pieces) {
      if (piece.kind === 'text') text += piece.text;
      else if (piece.kind === 'operand') text += this.expression(operands[piece.index]!, piece.level);
      else if (piece.kind === 'suffix') text += suffix;
      else
        text += this.hint(
          piece.prefix,
          substitute(piece.type, (name) => types![name]!),
        );
    }
    return text;
  }
}

function bracketed({ kind }: Type, text: string): string {
  const [open, close] = BRACKETS[kind]!;
  return open + text + close;
}
