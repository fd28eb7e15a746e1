// What the analyser knows at a point of the program, and what it has found so far.

import type { InlayHint } from '../../common/api.js';
import type { Meter } from '../../common/limits.js';
import type { Span } from '../../common/source.js';
import type { Name, Variable } from '../syntax/ast.js';
import { mismatchOf, type Type } from '../types/type.js';

export interface Binding extends Variable {
  declaration: Name;
  type: Type;
  scopeDepth: number;
  functionDepth: number;
}

export const CODES = [
  'mismatched-types',
  'tuple-arity',
  'not-unpackable',
  'not-indexable',
  'not-callable',
  'not-updatable',
  'no-function',
  'undeclared-identifier',
  'redefinition',
  'misplaced-jump',
] as const;

export interface Problem {
  code: (typeof CODES)[number];
  message: string;
  span: Span;
  related?: { span: Span; message: string };
}

export interface Hint extends Pick<InlayHint, 'kind' | 'name'> {
  offset: number;
  type: Type;
}

export class Context {
  readonly problems: Problem[] = [];
  readonly hints: Hint[] = [];
  functionDepth = 0;
  /** The bindings in scope for each name, innermost last. */
  private readonly visible = new Map<string, Binding[]>();
  private readonly scopes: string[][] = [];

  /** The name at the offset `focus`, with what it may stand for. */
  focused?: { name: Name; type: Type; bindings: readonly Binding[] };

  constructor(
    readonly meter: Meter,
    private readonly focus = -1,
  ) {}

  noteName(name: Name, type: Type, bindings: readonly Binding[]): void {
    if (name.start <= this.focus && this.focus <= name.end) this.focused = { name, type, bindings };
  }

  scoped<T>(analyse: () => T): T {
    this.scopes.push([]);
    const result = analyse();
    for (const name of this.scopes.pop()!) this.visible.get(name)!.pop();
    return result;
  }

  declare(declaration: Name, type: Type, hint?: Type): Binding {
    const { name } = declaration;
    const binding: Binding = {
      declaration,
      type,
      hint,
      captured: false,
      scopeDepth: this.scopes.length,
      functionDepth: this.functionDepth,
    };
    if (!this.visible.has(name)) this.visible.set(name, []);
    this.visible.get(name)!.push(binding);
    this.scopes.at(-1)!.push(name);
    declaration.variable = binding;
    this.noteName(declaration, type, [binding]);
    return binding;
  }

  /** Innermost last. */
  bindingsOf(name: string): readonly Binding[] {
    return this.visible.get(name) ?? [];
  }

  inThisScope(name: string): Binding[] {
    const bindings = this.bindingsOf(name);
    this.meter.work(bindings.length);
    return bindings.filter((binding) => binding.scopeDepth === this.scopes.length);
  }

  /** Notes that the current function uses the binding. */
  mention(binding: Binding): Binding {
    if (binding.functionDepth < this.functionDepth) binding.captured = true;
    return binding;
  }

  /** Ties a name to its innermost binding. */
  resolve(node: Name): Binding | undefined {
    const binding = this.bindingsOf(node.name).at(-1);
    if (binding) this.noteName(node, binding.type, [binding]);
    return binding && (node.variable = this.mention(binding));
  }

  hint(kind: Hint['kind'], name: string, offset: number, type: Type): void {
    this.hints.push({ kind, name, offset, type });
  }

  report(code: Problem['code'], span: Span, message: string, related?: Problem['related']): void {
    this.problems.push({ code, span, message, related });
  }

  undeclared(node: Name): void {
    this.report('undeclared-identifier', node, `Identifier ${node.name} has not previously been declared`);
  }

  mismatch(found: Type, expected: Type, span: Span, related?: Problem['related']): void {
    this.report('mismatched-types', span, mismatchOf(found, expected), related);
  }
}
