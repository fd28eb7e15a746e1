// Arithmetic and logic. Each common operator has a closure of its own, so that the engine can tune it to its operands.

import { isExact } from '../../common/integers.js';
import type { Span } from '../../common/source.js';
import { type Arithmetic, ARITHMETIC } from '../runtime/numbers.js';
import { applyBinary, applyUnary } from '../runtime/operators.js';
import type { Place, Runtime } from '../runtime/runtime.js';
import { concatenate } from '../runtime/strings.js';
import { doubleOf, Float, isInt, isStr, isTrue, type Value } from '../runtime/values.js';
import type { BinaryOperator, Expression, Operation, UnaryOperator } from '../syntax/ast.js';
import { compileOperand, Operand } from './operand.js';
import type { Evaluate, Frame, Scope } from './scope.js';

/** A longer run of operators is a loop, since nested closures would use up the stack. */
const LONGEST_NESTED_RUN = 16;

/**
 * What becomes of a result. One that is `used up` goes to another operator before its own can run again,
 * so a float needs no new object: the operator fills the same one each time.
 */
type Fate = 'kept' | 'used up' | 'in place';

export function compileCondition(node: Expression, scope: Scope): Evaluate<boolean> {
  const evaluate = scope.expression(node);
  const givesBool =
    ['compare', 'and', 'or', 'bool'].includes(node.kind) ||
    (node.kind === 'unary' && node.operator === 'not');
  return givesBool ? (evaluate as Evaluate<boolean>) : (frame) => isTrue(evaluate(frame));
}

export function compileLogical(kind: 'and' | 'or', operands: Expression[], scope: Scope): Evaluate<boolean> {
  const tests = operands.map((operand) => compileCondition(operand, scope));
  const decisive = kind === 'or';
  if (tests.length === 2) {
    const [first, second] = tests as [Evaluate<boolean>, Evaluate<boolean>];
    return decisive ? (frame) => first(frame) || second(frame) : (frame) => first(frame) && second(frame);
  }
  return (frame) => {
    for (let index = 0; index < tests.length; index++) if (tests[index]!(frame) === decisive) return decisive;
    return !decisive;
  };
}

export function compileUnary(operator: UnaryOperator, node: Expression, span: Span, scope: Scope): Evaluate {
  if (operator === 'not') {
    const test = compileCondition(node, scope);
    return (frame) => !test(frame);
  }
  const { runtime } = scope;
  const operand = compileOperand(node, scope);
  const place = scope.place(span);
  return (frame) => {
    const value = operand.get(frame);
    if (operator === '-' && typeof value === 'number') return 0 - value;
    runtime.at = place;
    return applyUnary(operator, value, runtime.meter);
  };
}

export function compileBinary(
  node: Expression & { kind: 'binary' },
  scope: Scope,
  fate: Fate = 'kept',
): Evaluate {
  const { first, rest } = node;
  if (rest.length > LONGEST_NESTED_RUN) {
    const start = compileOperand(first, scope);
    const steps = rest.map((operation) => compileStep(operation, scope, 'kept'));
    return (frame) => steps.reduce((value, step) => step(value, frame), start.get(frame));
  }
  let left = compileSide(first, scope, rest[0]!.operand);
  for (let index = 1; index < rest.length; index++) {
    const between = runsNoFunction(rest[index]!.operand) ? 'used up' : 'kept';
    left = new Operand(compileOperation(left, rest[index - 1]!, scope, between));
  }
  return compileOperation(left, rest.at(-1)!, scope, fate);
}

/** An operand of an operator that keeps neither of its two. A left one must wait for `right`. */
export function compileSide(node: Expression, scope: Scope, right?: Expression): Operand {
  const isUsedUp = node.kind === 'binary' && !scope.compileWatched && (!right || runsNoFunction(right));
  return isUsedUp ? new Operand(compileBinary(node, scope, 'used up')) : compileOperand(node, scope);
}

export function runsNoFunction(node: Expression): boolean {
  if (node.kind === 'binary')
    return runsNoFunction(node.first) && node.rest.every(({ operand }) => runsNoFunction(operand));
  if (node.kind === 'index') return runsNoFunction(node.object) && runsNoFunction(node.index);
  if (node.kind === 'attribute') return runsNoFunction(node.object);
  return ['variable', 'int', 'float', 'str'].includes(node.kind);
}

/** An operation whose left operand is already a value. */
export function compileStep(operation: Operation<BinaryOperator>, scope: Scope, fate: Fate) {
  // The operation reads this before it runs anything else, so recursion cannot disturb it.
  const held = { value: null as Value };
  const evaluate = compileOperation(new Operand(() => held.value, 0, held), operation, scope, fate);
  return (left: Value, frame: Frame): Value => {
    held.value = left;
    return evaluate(frame);
  };
}

export function compileOperation(
  left: Operand,
  operation: Operation<BinaryOperator>,
  scope: Scope,
  fate: Fate,
): Evaluate {
  const right = compileSide(operation.operand, scope);
  return withFastPaths(operation.operator, left, right, new Operator(operation, scope, fate));
}

/** One operator in the source, and what it does with any operands but the easiest. */
class Operator {
  private readonly runtime: Runtime;
  private readonly place: Place;
  private readonly symbol: BinaryOperator;
  private readonly arithmetic: Arithmetic;
  private reused: Float | undefined = undefined;

  constructor(
    operation: Operation<BinaryOperator>,
    scope: Scope,
    private readonly fate: Fate,
  ) {
    this.runtime = scope.runtime;
    this.place = scope.place(operation);
    this.symbol = operation.operator;
    this.arithmetic = ARITHMETIC[operation.operator];
    if (fate === 'used up') this.reused = new Float(NaN);
  }

  /** A result that is not finite is left to `apply`: an operand may be no number, or a divisor zero. */
  floatOr(result: number, a: Value, b: Value): Value {
    const { reused } = this;
    if (result - result !== 0) return this.apply(a, b);
    if (reused === undefined) return new Float(result);
    reused.value = result;
    return reused;
  }

  apply(a: Value, b: Value): Value {
    const { runtime, symbol, arithmetic } = this;
    runtime.at = this.place;
    if (isInt(a) && isInt(b)) return arithmetic.ints(a, b, runtime.meter);
    if (symbol === '+' && isStr(a) && isStr(b)) return concatenate(a, b, runtime.meter);
    return applyBinary(symbol, a, b, runtime.meter, this.fate === 'in place');
  }
}

function withFastPaths(symbol: BinaryOperator, left: Operand, right: Operand, operator: Operator): Evaluate {
  switch (symbol) {
    case '+':
      return (frame) => {
        const a = left.peek(frame) ?? left.evaluate(frame);
        const b = right.peek(frame) ?? right.evaluate(frame);
        if (typeof a !== 'number' || typeof b !== 'number')
          return operator.floatOr(doubleOf(a) + doubleOf(b), a, b);
        return isExact(a + b) ? a + b : operator.apply(a, b);
      };
    case '-':
      return (frame) => {
        const a = left.peek(frame) ?? left.evaluate(frame);
        const b = right.peek(frame) ?? right.evaluate(frame);
        if (typeof a !== 'number' || typeof b !== 'number')
          return operator.floatOr(doubleOf(a) - doubleOf(b), a, b);
        return isExact(a - b) ? a - b : operator.apply(a, b);
      };
    case '*':
      return (frame) => {
        const a = left.peek(frame) ?? left.evaluate(frame);
        const b = right.peek(frame) ?? right.evaluate(frame);
        if (typeof a !== 'number' || typeof b !== 'number')
          return operator.floatOr(doubleOf(a) * doubleOf(b), a, b);
        // `0 * -1` would be -0.
        return isExact(a * b) ? a * b || 0 : operator.apply(a, b);
      };
    case '/':
      return (frame) => {
        const a = left.peek(frame) ?? left.evaluate(frame);
        const b = right.peek(frame) ?? right.evaluate(frame);
        return operator.floatOr(doubleOf(a) / doubleOf(b), a, b);
      };
    case '//':
      return (frame) => {
        const a = left.peek(frame) ?? left.evaluate(frame);
        const b = right.peek(frame) ?? right.evaluate(frame);
        return typeof a === 'number' && typeof b === 'number' && b > 0
          ? Math.floor(a / b)
          : operator.apply(a, b);
      };
    case '%':
      return (frame) => {
        const a = left.peek(frame) ?? left.evaluate(frame);
        const b = right.peek(frame) ?? right.evaluate(frame);
        // JavaScript's own `%` is far slower once it has met a number beyond 32 bits.
        const isEasy = typeof a === 'number' && typeof b === 'number' && a >= 0 && b > 0;
        return isEasy ? a - Math.floor(a / b) * b : operator.apply(a, b);
      };
    default:
      return (frame) => operator.apply(left.get(frame), right.get(frame));
  }
}
