import type { Dice } from './dice.js';
import type { Feature } from './features.js';
import { withNames, type Binding, type Block, type Expression, type Frame, type Statement } from './tree.js';
import type { Type } from './types.js';

/** What all parts of one program share. */
export interface World {
  dice: Dice;
  features: ReadonlySet<Feature>;
  grammar: Grammar;
  /** Numbers the names. */
  count: number;
  /** Every place where a statement could be added. */
  sites: Site[];
}

/** The three productions that all others call back into. */
interface Grammar {
  /** An expression for which a checker infers this very type (or, for a union, a part of it). */
  exact(scope: Scope, type: Type, depth: number): Expression;
  /** An expression for a place where this type is expected. */
  fitting(scope: Scope, type: Type, depth: number): Expression;
  /** Adds about this many statements to the scope's block. */
  fill(scope: Scope, count: number): void;
}

export interface Site {
  scope: Scope;
  /** Among the scope's statements. */
  index: number;
}

/** A scope for building statements to be added at a site afterwards, with other dice. */
export function reopened({ scope }: Site, dice: Dice): Scope {
  const world = { ...scope.world, dice, sites: [] };
  return scope.with({ world, statements: [] });
}

/** A place in the program being built: what is visible there, and what is allowed. */
export class Scope {
  /** Replaced and never changed, so that a copy of the scope keeps its own view. */
  names: readonly Binding[] = [];
  statements: Statement[] = [];
  frame: Frame = { cost: 1 };
  /** How many blocks deep it is. */
  depth = 0;
  /** About how often a statement here runs in one call of its function. */
  turns = 1;
  inLoop = false;
  /** Whether it is directly in the module or a function, where definitions go. */
  takesDefinitions = true;
  /** Inside a `try`, where operations that may well raise are wanted. */
  guarded = false;
  /** No collection may change here, since one may be being iterated. */
  frozen = false;

  constructor(public world: World) {}

  get dice(): Dice {
    return this.world.dice;
  }

  has(feature: Feature): boolean {
    return this.world.features.has(feature);
  }

  /** True this often, if the feature is on. */
  tries(feature: Feature, percent: number): boolean {
    return this.has(feature) && this.dice.percent(percent);
  }

  fresh(stem: string): string {
    return `${stem}${++this.world.count}`;
  }

  exact(type: Type, depth: number): Expression {
    return this.world.grammar.exact(this, type, depth);
  }

  fitting(type: Type, depth: number): Expression {
    return this.world.grammar.fitting(this, type, depth);
  }

  add(statement: Statement): void {
    this.statements.push(statement);
  }

  bind(...bindings: Binding[]): void {
    this.names = withNames(this.names, bindings);
  }

  variables(): Binding[] {
    return this.names.filter((binding) => !binding.signature);
  }

  /** A copy that still adds to the same block. */
  with(changes: Partial<Scope> = {}, ...bindings: Binding[]): Scope {
    const copy = new Scope(this.world);
    copy.names = this.names;
    copy.statements = this.statements;
    copy.frame = this.frame;
    copy.depth = this.depth;
    copy.turns = this.turns;
    copy.inLoop = this.inLoop;
    copy.takesDefinitions = this.takesDefinitions;
    copy.guarded = this.guarded;
    copy.frozen = this.frozen;
    Object.assign(copy, changes);
    if (bindings.length > 0) copy.bind(...bindings);
    copy.frame.cost = Math.max(copy.frame.cost, copy.turns);
    return copy;
  }

  /** For code that runs later, when what a test has narrowed may have changed. */
  deferred(...parameters: Binding[]): Scope {
    const names = this.names.filter((binding) => !binding.narrowed);
    return this.with({ names, frozen: true, guarded: false, inLoop: false }, ...parameters);
  }

  /** Builds a block inside this one. */
  block(binds: Binding[], changes: Partial<Scope>, build: (inner: Scope) => void): Block {
    const nested = { statements: [], depth: this.depth + 1, takesDefinitions: false, ...changes };
    const inner = this.with(nested, ...binds.filter(({ name }) => !name.startsWith('(')));
    build(inner);
    return { binds, statements: inner.statements };
  }

  fill(least: number, most: number): void {
    this.world.grammar.fill(this, this.dice.between(least, most));
  }
}
