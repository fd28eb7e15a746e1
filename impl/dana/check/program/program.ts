// The state of one check, and the order in which its units are checked.

import type { CheckOptions } from '../../../common/api.js';
import { Meter } from '../../../common/limits.js';
import type { Call, Definition, Expression, Statement } from '../../syntax/ast.js';
import { Cell } from '../types/cell.js';
import type { Type } from '../types/types.js';
import type { Focus } from './focus.js';
import type { Module } from './modules.js';
import { Unit, Variable, type Body, type Scope, type Struct } from './scopes.js';

/** A unit is checked again only while what it reads grows, which real programs stop doing after a few runs. */
const MOST_RUNS = 32;
/** How deep the checker may be in blocks and expressions, and still turn to a function that it meets. */
const DEEPEST_DETOUR = 120;

export class Program {
  readonly isStrict: boolean;
  readonly meter: Meter;
  /** By path, and in the order in which they run: each after its imports. */
  readonly modules = new Map<string, Module>();
  readonly runOrder: Module[] = [];
  readonly units: Unit[] = [];
  readonly definitions = new Map<Definition, Unit>();
  readonly structs = new Map<Statement, Struct>();
  /** The names of all structs and agents, which `type` gives as it gives those of built-in types. */
  readonly typeNames = new Set<string>();
  /** What a `*` imports is settled only when every module of its package is known. */
  readonly afterLoading: (() => void)[] = [];
  /** The `def`s at the top level of any module, by name. Those for structs are methods everywhere. */
  readonly topLevelDefinitions = new Map<string, Unit[]>();
  readonly shared = new Map<string, Variable>();
  /** The parts of paths that some function assigns, so that a call may change them. */
  readonly changeableParts = new Set(['[]']);
  /** Becomes `any` once the program stores into a collection of unknown type, which may be any that escaped. */
  readonly untypedStores = new Cell();
  /** What was made for a node of the tree. It lasts from run to run, so that a fixed point can be reached. */
  readonly typesMade = new Map<object, Type[]>();
  readonly scopesMade = new Map<object, Scope>();
  readonly stageCalls = new Map<object, Call>();
  readonly hintTypes = new Map<object, Type>();
  /** The type of each expression, from the latest run. */
  readonly types = new Map<Expression, Type>();
  /** The comprehensions that call a function or change a collection. */
  readonly disturbances = new Set<object>();
  /** Units that would have needed more runs. */
  readonly unsettled = new Set<Unit>();
  /** Whether it has a decorator, so that a value may have come out of `@poet`. */
  usesPoet = false;
  /** Whether it has a `try`, so that it may go on after a function has failed. */
  usesTry = false;
  depth = 0;
  /** By the number of runs so far. Taking the lowest first lets a long chain settle before its callers rerun. */
  private readonly queues: Unit[][] = [];
  private readonly enqueue = (unit: Unit) => {
    if (unit.runs >= MOST_RUNS) return void this.unsettled.add(unit);
    unit.isQueued = true;
    (this.queues[unit.runs] ??= []).push(unit);
  };

  constructor(
    readonly options: CheckOptions,
    private readonly checkUnit: (program: Program, unit: Unit) => void,
    readonly focus?: Focus,
  ) {
    this.isStrict = options.strict ?? false;
    this.meter = new Meter({ ...options.limits, steps: Infinity }, options.poll);
  }

  addUnit(module: Module, body: Body, outer?: Scope): Unit {
    const unit = new Unit(module, body, outer, this.enqueue);
    this.units.push(unit);
    return unit;
  }

  sharedVariable(name: string): Variable {
    let variable = this.shared.get(name);
    if (!variable) this.shared.set(name, (variable = new Variable(name)));
    return variable;
  }

  /** Checks a function now, if it is due, so that its caller need not be checked again for its result. */
  detour(unit: Unit): void {
    if (unit.isQueued && unit.runs === 0 && this.depth < DEEPEST_DETOUR) this.run(unit);
  }

  solve(): void {
    for (const module of this.runOrder) this.run(module.unit);
    for (let runs = 0; runs < this.queues.length; runs++) {
      const unit = this.queues[runs]?.pop();
      if (!unit) continue;
      if (unit.isQueued && unit.runs === runs) this.run(unit);
      runs = -1;
    }
  }

  private run(unit: Unit): void {
    unit.isQueued = false;
    unit.runs++;
    unit.problems = [];
    unit.warnings = [];
    unit.uses = [];
    unit.inlays = [];
    this.depth += 4;
    this.checkUnit(this, unit);
    this.depth -= 4;
  }
}
