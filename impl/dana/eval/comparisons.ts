// Comparisons and their chains. Numbers and plain strings are compared on the spot.

import { COMPARISONS } from '../runtime/compare.js';
import type { Place, Runtime } from '../runtime/runtime.js';
import { Dict } from '../runtime/tables.js';
import { doubleOf, type Value } from '../runtime/values.js';
import type { Comparison, Expression, Operation } from '../syntax/ast.js';
import { compileOperand, type Operand } from './operand.js';
import { compileSide, runsNoFunction } from './operations.js';
import type { Evaluate, Scope } from './scope.js';

/** One operator of a chain. */
class Link {
  /** Whether it is one of `<`, `<=`, `>` and `>=`. */
  readonly isOrder: boolean;
  private readonly ifBelow: boolean;
  private readonly ifEqual: boolean;
  private readonly runtime: Runtime;
  private readonly place: Place;
  private readonly compare: (typeof COMPARISONS)[Comparison];

  constructor(operation: Operation<Comparison>, scope: Scope) {
    const { operator } = operation;
    this.ifBelow = operator[0] === '<';
    this.ifEqual = operator[1] === '=';
    this.isOrder = this.ifBelow || operator[0] === '>';
    this.runtime = scope.runtime;
    this.place = scope.place(operation);
    this.compare = COMPARISONS[operator];
  }

  holds(a: Value, b: Value): boolean {
    this.runtime.at = this.place;
    return this.compare(a, b, this.runtime.meter);
  }

  isOrdered(a: Value, b: Value): boolean {
    if (typeof a === 'number' && typeof b === 'number')
      return a === b ? this.ifEqual : a < b === this.ifBelow;
    if (typeof a === 'string' && typeof b === 'string')
      return a === b ? this.ifEqual : a < b === this.ifBelow;
    const difference = doubleOf(a) - doubleOf(b);
    return difference < 0 ? this.ifBelow : difference > 0 ? !this.ifBelow : this.holds(a, b);
  }
}

export function compileComparison(
  { first, rest }: Expression & { kind: 'compare' },
  scope: Scope,
): Evaluate<boolean> {
  if (rest.length === 1) {
    const operation = rest[0]!;
    const [left, right] = [
      compileSide(first, scope, operation.operand),
      compileSide(operation.operand, scope),
    ];
    const link = new Link(operation, scope);
    const owner = ownerOfKeys(operation, scope);
    if (!owner) return compareTwo(operation.operator, left, right, link);
    // `d.keys()` is a list, and searching it in a loop would be quadratic.
    return (frame) => {
      const item = left.get(frame);
      const dict = owner.get(frame);
      return link.holds(item, dict instanceof Dict && typeof item !== 'object' ? dict : right.get(frame));
    };
  }
  const start = compileOperand(first, scope);
  const operands = rest.map(({ operand }) => compileOperand(operand, scope));
  const links = rest.map((operation) => new Link(operation, scope));
  return (frame) => {
    let a = start.get(frame);
    for (let index = 0; index < links.length; index++) {
      const link = links[index]!;
      const b = operands[index]!.get(frame);
      if (!(link.isOrder ? link.isOrdered(a, b) : link.holds(a, b))) return false;
      a = b;
    }
    return true;
  };
}

/** The `d` of `in d.keys()`, if reading it twice does no harm. */
function ownerOfKeys({ operator, operand }: Operation<Comparison>, scope: Scope): Operand | undefined {
  if (!operator.endsWith('in') || scope.compileWatched || operand.kind !== 'call' || operand.args.length > 0)
    return undefined;
  const { callee } = operand;
  const isKeys =
    callee.kind === 'attribute' && callee.member.name === 'keys' && runsNoFunction(callee.object);
  return isKeys ? compileOperand(callee.object, scope) : undefined;
}

function compareTwo(operator: Comparison, left: Operand, right: Operand, link: Link): Evaluate<boolean> {
  if (link.isOrder)
    return (frame) =>
      link.isOrdered(left.peek(frame) ?? left.evaluate(frame), right.peek(frame) ?? right.evaluate(frame));
  if (operator !== '==' && operator !== '!=') return (frame) => link.holds(left.get(frame), right.get(frame));
  const ifEqual = operator === '==';
  return (frame) => {
    const a = left.peek(frame) ?? left.evaluate(frame);
    const b = right.peek(frame) ?? right.evaluate(frame);
    if (typeof a === 'number' && typeof b === 'number') return (a === b) === ifEqual;
    return typeof a === 'string' && typeof b === 'string' ? (a === b) === ifEqual : link.holds(a, b);
  };
}
