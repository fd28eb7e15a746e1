// One run over one unit. The rules read and change it as they walk the tree.

import type { Span } from '../../../common/source.js';
import type { Expression, Identifier, Statement } from '../../syntax/ast.js';
import { howToNarrow } from '../types/advice.js';
import type { Cell } from '../types/cell.js';
import { join } from '../types/lattice.js';
import { ANY, NEVER, NONE, OBJECT, withOrigin, type Member, type Type } from '../types/types.js';
import type { Code, Note } from './codes.js';
import { START, withFact, type Fact, type Flow } from './flow.js';
import type { Program } from './program.js';
import type { Scope, Struct, Unit, Variable } from './scopes.js';

/** An argument. A lambda has no `type` until it is known what it will be called with. */
export interface Argument {
  kind: 'positional' | 'keyword' | '*' | '**';
  span: Span;
  keyword?: Span & { name: string };
  node?: Expression;
  type?: Type;
  /** A lambda that a built-in has called. That gives it no `type`, since another callee might keep it for later. */
  wasCalled?: boolean;
}

export interface Invocation {
  /** The same object in every run, since the collections that a built-in makes belong to it. */
  span: Span;
  args: Argument[];
  expected?: Type;
}

export interface Branches {
  whenTrue: Flow;
  whenFalse: Flow;
  /** The type of the last value whose truth decides, unless that is a test. */
  last?: Type;
}

/** The rules that the others call back into. They are handed in, so that imports run one way. */
export interface Rules {
  infer(frame: Frame, node: Expression, expected?: Type): Type;
  call(frame: Frame, callee: Type, invocation: Invocation): Type;
  checkBlock(frame: Frame, statements: Statement[]): void;
  /** Why a value does not fit an interface, if it does not. */
  breachOf(frame: Frame, found: Member, contract: Struct, only?: string): string | undefined;
}

export interface Loop {
  breaks: Flow[];
  continues: Flow[];
}

/** The outermost loop that is being checked. It makes passes until no loop in it learns anything new. */
interface Nest {
  start: number;
  /** What each loop's later turns start from. */
  returning: Map<Statement, Flow>;
  hasGrown: boolean;
  /** It took too many passes, so variables are given their widest type. */
  isForced: boolean;
}

export class Frame {
  readonly isStrict: boolean;
  scope: Scope;
  flow = START;
  /** The flow before the current outermost statement. */
  settled = START;
  /** The offset of the current statement. */
  at = 0;
  loop?: Loop;
  nest?: Nest;
  /** Inside a `try`: every assignment so far, since an error may come between any two. */
  assignments?: { slot: number; fact: Fact }[];
  /** Inside a `try`: the parts of paths that were assigned so far, and `undefined` for each call. */
  forgotten?: (string | undefined)[];
  /** How many `try` statements around this point have a handler. */
  handlers = 0;
  /** Counts the calls, and the changes to collections. */
  changes = 0;
  /** It has read `system:__dana_desired_type`, so its result is likely to be what the caller's hint asks. */
  followsDesiredType = false;
  /** The hint of the assignment whose value is being checked. */
  desired?: Type;
  /** The pairs of a type and an interface that are being compared, since a method may name either again. */
  readonly comparing: [Member, Struct][] = [];
  /** What `$$` stands for. */
  placeholder: Type = ANY;

  constructor(
    readonly program: Program,
    readonly unit: Unit,
    private readonly rules: Rules,
  ) {
    this.isStrict = program.isStrict;
    this.scope = unit.scope;
  }

  /** `expected` only guides literals and lambdas. The caller still checks that the result fits. */
  infer(node: Expression, expected?: Type): Type {
    this.program.depth++;
    const type = this.rules.infer(this, node, expected);
    this.program.depth--;
    return type === OBJECT && !this.isStrict ? ANY : type;
  }

  call(callee: Type, invocation: Invocation): Type {
    return this.rules.call(this, callee, invocation);
  }

  breachOf(found: Member, contract: Struct, only?: string): string | undefined {
    return this.rules.breachOf(this, found, contract, only);
  }

  checkBlock(statements: Statement[]): void {
    this.program.depth++;
    this.rules.checkBlock(this, statements);
    this.program.depth--;
  }

  /** Checks the statements of a module or a function. */
  checkOutermost(statements: Statement[]): void {
    for (const statement of statements) {
      this.settled = this.flow;
      this.checkBlock([statement]);
    }
  }

  /** Gives `never`, of which no rule complains, so that one fault makes one diagnostic. */
  report(span: Span, code: Code, message: string, note?: Note): Type {
    this.unit.problems.push({ span, code, message, note });
    return NEVER;
  }

  /** Runs a check without keeping what it reports. Undefined if it reported something. */
  attempt(check: () => Type | undefined): Type | undefined {
    const { problems } = this.unit;
    const count = problems.length;
    const type = check();
    return problems.splice(count).length === 0 ? type : undefined;
  }

  /** Applies an operation to each member of a type. Undefined if it fails for more than the mode allows. */
  each(type: Type, operation: (member: Member) => Type | undefined): Type | undefined {
    if (type === ANY || type === NEVER) return type;
    if (type === OBJECT && !this.isStrict) return ANY;
    if (type.kind !== 'union') return operation(type);
    let result: Type | undefined;
    let hasFailed = false;
    for (const member of type.members) {
      const outcome = operation(member);
      if (outcome) result = join(result ?? NEVER, outcome);
      else hasFailed ||= this.isStrict || (type.origin === 'declared' && member !== NONE);
    }
    if (hasFailed || !result) return undefined;
    return type.origin === 'mixed' ? withOrigin(result, 'mixed') : result;
  }

  holds(type: Type, test: (member: Member) => boolean): boolean {
    return this.each(type, (member) => (test(member) ? NEVER : undefined)) !== undefined;
  }

  /** As `each`, for an operation that reports its own faults. Those of one member are kept. */
  eachReporting(type: Type, operation: (member: Member) => Type): Type {
    if (type.kind !== 'union') return this.each(type, operation)!;
    const { problems } = this.unit;
    const count = problems.length;
    let kept: typeof problems | undefined;
    const failing: Member[] = [];
    const result = this.each(type, (member) => {
      const outcome = operation(member);
      if (problems.length === count) return outcome;
      failing.push(member);
      const reported = problems.splice(count);
      if (!kept || member !== NONE) kept = reported;
      return undefined;
    });
    if (result) return result;
    const advice = howToNarrow(type, (member) => !failing.includes(member));
    for (const problem of kept!) problems.push({ ...problem, message: problem.message + advice });
    return NEVER;
  }

  read(cell: Cell): Type {
    return cell.root.read(this.unit);
  }

  factOf(variable: Variable): Fact | undefined {
    return this.unit.factIn(this.flow, variable);
  }

  setFact(variable: Variable, fact: Fact): void {
    const slot = this.unit.slotOf(variable);
    this.flow = withFact(this.flow, slot, fact);
    this.assignments?.push({ slot, fact });
  }

  /** An unhinted assignment shows the variable's type. */
  noteBinding(variable: Variable, name: Identifier): void {
    this.program.focus?.binding(this, name, variable);
    if (this.factOf(variable)!.lock) return;
    this.unit.inlays.push({ kind: 'variable', name: variable.name, at: name.end, cell: variable.cover });
  }

  scopeFor(node: object, make: () => Scope): Scope {
    const { scopesMade } = this.program;
    if (!scopesMade.has(node)) scopesMade.set(node, make());
    return scopesMade.get(node)!;
  }

  /** The type made for this node, which `make` gives the first time. A node may have several, by `index`. */
  made<Made extends Type>(node: object, index: number, make: () => Made): Made {
    const { typesMade } = this.program;
    let types = typesMade.get(node);
    if (!types) typesMade.set(node, (types = []));
    return (types[index] ??= make()) as Made;
  }
}
