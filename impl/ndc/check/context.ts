// What the analyser knows at a point of the program, and what it has found so far.

import type { InlayHint } from '../../common/api.js';
import type { Meter } from '../../common/limits.js';
import type { Source, Span } from '../../common/source.js';
import type { Refusal } from '../runtime/builtins.js';
import type { Name, Variable } from '../syntax/ast.js';
import { opened } from '../types/lattice.js';
import { showType, type Type } from '../types/type.js';

export interface Typed {
  type: Type;
  /** Whether the type is a guess; see `Context.guesses`. */
  guessed: boolean;
}

export interface Binding extends Variable, Typed {
  declaration: Name;
  /** A hint locks the type. Without one, assignments widen it. */
  locked: boolean;
  /** Set for a function that `fn` declares, with whether the type of its result is a guess. */
  declaredFunction?: { guessedResult: boolean };
  scopeDepth: number;
  functionDepth: number;
}

export type Code =
  | 'mismatched-types'
  | 'tuple-arity'
  | 'not-unpackable'
  | 'not-indexable'
  | 'not-callable'
  | 'no-function'
  | 'undeclared-identifier'
  | 'redefinition'
  | 'misplaced-jump';

export interface Problem extends Refusal {
  code: Code;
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
  /**
   * Inference is one pass and does not follow aliases, so some types are only guesses: that of an
   * element, say, or of a variable that a later turn of a loop assigns. Each use of one is counted here.
   * A guess is held to hints, but an operation that it seems to rule out is left to run time.
   */
  guesses = 0;
  functionDepth = 0;
  /** The bindings in scope for each name, innermost last. */
  private readonly visible = new Map<string, Binding[]>();
  private readonly scopes: string[][] = [];

  constructor(
    readonly source: Source,
    readonly meter: Meter,
    private readonly assigned: ReadonlySet<string>,
  ) {}

  scoped<T>(analyse: () => T): T {
    this.scopes.push([]);
    const result = analyse();
    for (const name of this.scopes.pop()!) this.visible.get(name)!.pop();
    return result;
  }

  declare(declaration: Name, type: Type, { locked = false, guessed = false } = {}): Binding {
    const { name } = declaration;
    const binding: Binding = {
      declaration,
      type,
      locked,
      guessed: !locked && (guessed || this.assigned.has(name)),
      captured: false,
      scopeDepth: this.scopes.length,
      functionDepth: this.functionDepth,
    };
    if (!this.visible.has(name)) this.visible.set(name, []);
    this.visible.get(name)!.push(binding);
    this.scopes.at(-1)!.push(name);
    declaration.variable = binding;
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
    if (!binding) return undefined;
    if (binding.guessed) this.guesses++;
    return (node.variable = this.mention(binding));
  }

  hint(kind: Hint['kind'], name: string, offset: number, type: Type): void {
    this.hints.push({ kind, name, offset, type });
  }

  report(code: Code, span: Span, message: string, more?: Partial<Problem>): void {
    this.problems.push({ code, span, message, ...more });
  }

  undeclared(node: Name, perhapsUnsupported?: string): void {
    const message = `Identifier ${node.name} has not previously been declared`;
    this.report('undeclared-identifier', node, message, { perhapsUnsupported });
  }

  mismatch(found: Type, expected: Type, span: Span, related?: Problem['related']): void {
    const message = `mismatched types: found ${showType(opened(found))} but expected ${showType(expected)}`;
    this.report('mismatched-types', span, message, { related });
  }
}
