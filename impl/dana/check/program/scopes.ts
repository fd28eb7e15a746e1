// The parts of a program that have names, and the units in which it is checked.

import type { InlayHint } from '../../../common/api.js';
import type { Site, Span } from '../../../common/source.js';
import type { Definition, Family, Field, Hint, Identifier, InterfaceDefinition } from '../../syntax/ast.js';
import { Cell, type Reader } from '../types/cell.js';
import type { Case, FunctionType, Member, Signature } from '../types/types.js';
import type { Problem, Warning } from './codes.js';
import { factAt, type Fact, type Flow } from './flow.js';
import type { Module } from './modules.js';

/** What a name can mean in a hint. */
export type Declaration = { at: number } & (
  | { kind: 'struct'; struct: Struct }
  | { kind: 'agent' }
  | { kind: 'module'; module: Module | undefined }
  | { kind: 'import'; module: Module | undefined; name: string }
);

export class Variable {
  /** All that is ever assigned to it, which is what a function that runs at some other time may see. */
  readonly cover = new Cell();
  /** Past this offset, its own scope never assigns it again. */
  lastBoundAt = 0;
  /** How many statements and parameters bind it. */
  bindings = 0;
  /** An `except ... as` binds it, and so unbinds it again. */
  isTransient = false;
  declarations?: Declaration[];
  /** Functions that it held only until a later `def` added to them. */
  outgrown?: Set<Member>;
  /** The code that may run once its value is in hand. */
  bodies?: Unit[];
  /** The variables of other modules that it is imported from. */
  sources?: Variable[];
  /** The structs that its definitions are for, but come before. Until they are bound, those take every call. */
  awaited?: Set<Variable>;
  /** For a shared variable, which is held to its hints in every function. */
  hints?: { hint: Hint; scope: Scope }[];

  /** A shared variable has no scope, and its name is written `private:name`. */
  constructor(
    readonly name: string,
    readonly scope?: Scope,
  ) {}
}

export class Scope {
  readonly variables = new Map<string, Variable>();
  /** The scope whose run this one is part of. They differ for a comprehension. */
  readonly activation: Scope;
  /** For a function: what was known, and the offset, where it was made. */
  creation?: { flow: Flow; at: number };
  /** It imports `*` from a module that could not be read, so any name may be there. */
  isOpen = false;

  constructor(
    readonly unit: Unit,
    readonly parent?: Scope,
    isComprehension = false,
  ) {
    this.activation = isComprehension ? parent!.activation : this;
  }

  declare(name: string): Variable {
    let variable = this.variables.get(name);
    if (!variable) this.variables.set(name, (variable = new Variable(name, this)));
    return variable;
  }

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.parent?.find(name);
  }
}

export interface Struct {
  name: string;
  identifier: Identifier;
  family?: Family;
  /** Set for an interface, which is a struct with no fields that others can fit. */
  contract?: InterfaceDefinition;
  /** For an interface under `--strict`: the structs that were found to fit it. */
  admitted: Cell;
  fields: Map<string, Field>;
  /** Checks the fields' defaults. */
  unit: Unit;
}

/** A place where a function is called or handed on, by which time all that it reads must be bound. */
export interface Use {
  variable: Variable;
  flow: Flow;
  /** The flow before the outermost statement around it. What is bound there stays bound. */
  settled: Flow;
  span: Span;
}

/** An inlay hint. Its type is read from the cell at the end, when that has stopped growing. */
interface Inlay {
  kind: InlayHint['kind'];
  name: string;
  at: number;
  cell: Cell;
}

export type Body = { kind: 'module' } | Definition | { kind: 'struct'; fields: Field[] };

/** A module's top level, a `def`, or a struct's defaults: checked as one, and again when what it read grows. */
export class Unit implements Reader {
  readonly scope: Scope;
  readonly parent?: Unit;
  runs = 0;
  isQueued = false;
  /** From the latest run. */
  problems: Problem[] = [];
  warnings: Warning[] = [];
  uses: Use[] = [];
  inlays: Inlay[] = [];
  end?: Flow;
  /** The variables of other units that it reads. */
  readonly needs = new Set<Variable>();
  /** Those that it reads as they were when it was made. */
  captures?: Map<Variable, Cell>;
  /** As callers see it. A decorator makes that differ from the `signature` that its body is held to. */
  type?: FunctionType & { signature: Signature };
  signature?: Signature;
  /** The case that the `def` makes on top of each earlier one. */
  cases?: Map<Case | undefined, Case>;
  /** Bound once the `def` has run, if its name being bound does not show that: it is one of several. */
  marker?: Variable;
  private readonly slots = new Map<Variable, number>();

  constructor(
    readonly module: Module,
    readonly body: Body,
    outer: Scope | undefined,
    private readonly enqueue: (unit: Unit) => void,
  ) {
    this.scope = new Scope(this, outer);
    this.parent = outer?.unit;
  }

  wake(): void {
    if (!this.isQueued) this.enqueue(this);
  }

  slotOf(variable: Variable): number {
    let slot = this.slots.get(variable);
    if (slot === undefined) this.slots.set(variable, (slot = this.slots.size));
    return slot;
  }

  factIn(flow: Flow, variable: Variable): Fact | undefined {
    const slot = this.slots.get(variable);
    return slot === undefined ? undefined : factAt(flow, slot);
  }

  siteOf(span: Span): Site {
    return { source: this.module.source, span };
  }
}
