import { escaped } from '../generate/literals.js';
import { LEVEL } from '../generate/template.js';
import { FAULT_MARK, type Binding, type Handler, type Program, type Statement } from '../generate/tree.js';
import type { Type } from '../generate/types.js';
import {
  Printer,
  type Call,
  type Comprehension,
  type Def,
  type FString,
  type Pipeline,
  type Struct,
} from './printer.js';

interface DanaOptions {
  /** Leaves out every hint that does not choose a function. A struct's fields become `any`. */
  erased?: boolean;
}

interface DanaText {
  text: string;
  /** The line of the planted fault, if there is one. */
  faultLine?: number;
  /** The first and last line of each statement. */
  lines: Map<Statement, readonly [number, number]>;
}

const QUOTES = ['"', "'", '"""', "'''"];

export function printDana(program: Program, { erased = false }: DanaOptions = {}): DanaText {
  const printer = new DanaPrinter(program, erased);
  const text = printer.text(program.statements);
  const mark = text.indexOf(`${FAULT_MARK}\n`);
  if (mark < 0) return { text, lines: printer.places };
  const faultLine = text.slice(0, mark).split('\n').length;
  return { text: text.replace(`${FAULT_MARK}\n`, '\n'), faultLine, lines: printer.places };
}

class DanaPrinter extends Printer {
  readonly places: DanaText['lines'] = new Map();

  constructor(
    private readonly program: Program,
    private readonly erased: boolean,
  ) {
    super('dana', program.indent);
  }

  protected override statement(node: Statement): void {
    const first = this.lines.length + 1;
    super.statement(node);
    this.places.set(node, [first, this.lines.length]);
  }

  protected name(binding: Binding): string {
    return binding.name;
  }

  protected hint(prefix: string, type: Type): string {
    if (this.erased && prefix !== '') return '';
    return prefix + (this.program.gradual && type.args.length > 0 ? type.kind : type.text);
  }

  protected lambda(parameters: Binding[], body: string): string {
    return `lambda ${parameters.map((parameter) => `${this.hinted(parameter)}`).join(', ')} :: ${body}`.replace(
      '  ::',
      ' ::',
    );
  }

  protected call({ callee, args, asMethod }: Call): string {
    if (!asMethod) return `${callee.name}(${this.arguments(args)})`;
    return `${this.expression(args[0]!.value, LEVEL.primary)}.${callee.name}(${this.arguments(args.slice(1))})`;
  }

  protected fstring({ parts }: FString): string {
    const holes = parts.map((part) => {
      if (typeof part === 'string') return '';
      const value = this.expression(part.value, LEVEL.conditional);
      const ending = (part.conversion && `!${part.conversion}`) + (part.format && `:${part.format}`);
      return `{${value.startsWith('{') ? `(${value})` : value}${ending}}`;
    });
    // Not every implementation lets an f-string hold its own quotes.
    const quote = QUOTES.find((it) => !holes.some((hole) => hole.includes(it))) ?? '"';
    const plain = (text: string) => escaped(text, quote[0]!, false).replace(/[{}]/g, '$&$&');
    return `f${quote}${parts.map((part, i) => (typeof part === 'string' ? plain(part) : holes[i])).join('')}${quote}`;
  }

  protected pair({ type, bracketedPair }: Comprehension, text: string): string {
    return type.kind === 'dict' && bracketedPair ? `(${text})` : text;
  }

  protected handlerHead(handler: Handler): string {
    return ['except', this.kinds(handler), handler.binding && `as ${handler.binding.name}`]
      .filter(Boolean)
      .join(' ');
  }

  protected defHead({ binding, parameters: own }: Def, parameters: string[]): string {
    const { style, returns } = binding.signature!;
    const result = binding.hinted ? this.hint(' -> ', returns) : '';
    if (style !== 'receiver' && style !== 'overload')
      return `def ${binding.name}(${parameters.join(', ')})${result}`;
    const first = `${own[0]!.binding.name}: ${own[0]!.binding.type.text}`;
    if (style === 'overload') return `def ${binding.name}(${parameters.with(0, first).join(', ')})${result}`;
    return `def (${first}) ${binding.name}(${parameters.slice(1).join(', ')})${result}`;
  }

  protected pipeline({ binding, parameter, stages }: Pipeline): void {
    const texts = stages.map(({ callees, args, placeholder, capture }) => {
      const written = args.map((arg) => this.expression(arg));
      if (placeholder !== undefined) written.splice(placeholder, 0, '$$');
      const names = callees.map(({ name }) => name).join(', ');
      const stage =
        callees.length > 1 ? `[${names}]` : written.length > 0 ? `${names}(${written.join(', ')})` : names;
      return capture ? `${stage} as ${capture.name}` : stage;
    });
    this.line(`def ${binding.name}(${this.hinted(parameter)}) = ${texts.join(' | ')}`);
  }

  protected struct({ binding, defaults }: Struct): void {
    this.suite(`struct ${binding.name}`, () => {
      binding.signature!.parameters.forEach(({ name, type }, i) => {
        const value = defaults[i] ? ` = ${this.expression(defaults[i])}` : '';
        this.line(`${name}${this.hint(': ', type) || ': any'}${value}`);
      });
    });
  }
}
