// The tree is compiled once into closures, with every name resolved to a slot or a cell. Running is calling them.

import type { Source, Span } from '../../common/source.js';
import type { Place, Runtime } from '../runtime/runtime.js';
import type { Cell, Module, Value } from '../runtime/values.js';
import type { Expression, Statement } from '../syntax/ast.js';
import type { MethodTable } from './dispatch.js';
import type { HintCheck } from './hints.js';
import type { Importer } from './imports.js';

/** The variables of one call or comprehension, undefined until they are bound. Slot 0 holds the enclosing frame. */
export type Frame = (Value | undefined)[];

export const BREAK = Symbol('break');
export const CONTINUE = Symbol('continue');
/** How a statement ended: undefined to go on, or a jump, or the value that it returns. */
export type Completion = undefined | typeof BREAK | typeof CONTINUE | Value;

export type Evaluate<Result = Value> = (frame: Frame) => Result;
export type Execute = (frame: Frame) => Completion;
export type Assign = (frame: Frame, value: Value) => void;

export function newFrame(enclosing: Frame, size: number): Frame {
  const frame: Frame = new Array(size);
  frame[0] = enclosing as Value[];
  return frame;
}

export function frameAbove(frame: Frame, levels: number): Frame {
  for (; levels > 0; levels--) frame = frame[0] as Frame;
  return frame;
}

/** One file of a run. It carries the two compilers, so that their parts need not import each other. */
export interface Unit {
  runtime: Runtime;
  methods: MethodTable;
  importer: Importer;
  source: Source;
  module: Module;
  compileExpression(node: Expression, scope: Scope): Evaluate;
  compileBlock(statements: Statement[], scope: Scope): Execute;
}

/** Where a function keeps a name: so many frames up, in this slot. */
export interface Slot {
  levels: number;
  index: number;
}

/** The names of a module's top level, a function or a comprehension, as the compiler sees them. */
export class Scope {
  readonly runtime: Runtime;
  /** Empty at a module's top level, whose variables are cells. */
  readonly slots = new Map<string, number>();
  /** The hint after a function's `->`. */
  resultHint?: HintCheck;
  /** Set while the test of an `assert` is compiled, which must see the value of every part. */
  compileWatched?: (node: Expression) => Evaluate;

  constructor(
    readonly unit: Unit,
    readonly owner: string,
    readonly parent?: Scope,
    names: Iterable<string> = [],
  ) {
    this.runtime = unit.runtime;
    for (const name of names) this.slots.set(name, this.frameSize);
  }

  get frameSize(): number {
    return this.slots.size + 1;
  }

  nest(names: Iterable<string>, owner = this.owner): Scope {
    return new Scope(this.unit, owner, this, names);
  }

  expression(node: Expression): Evaluate {
    return this.compileWatched?.(node) ?? this.unit.compileExpression(node, this);
  }

  block(statements: Statement[]): Execute {
    return this.unit.compileBlock(statements, this);
  }

  place({ start, end }: Span): Place {
    return { source: this.unit.source, span: { start, end }, owner: this.owner };
  }

  /** The slots of this name, innermost first. After them comes the module's cell. */
  slotsOf(name: string, levels = 0): Slot[] {
    const outer = this.parent?.slotsOf(name, levels + 1) ?? [];
    const index = this.slots.get(name);
    return index === undefined ? outer : [{ levels, index }, ...outer];
  }

  cellOf(name: string): Cell {
    return this.unit.module.variables.cell(name);
  }
}
