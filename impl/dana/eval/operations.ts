// Operators. Each common one has a closure of its own, so that the engine can tune it to its operands.

import type { Span } from '../../common/source.js';
import { COMPARISONS } from '../runtime/compare.js';
import { ARITHMETIC, calculate } from '../runtime/numbers.js';
import { applyBinary, applyUnary } from '../runtime/operators.js';
import { Float, isTrue, type Value } from '../runtime/values.js';
import type { BinaryOperator, Comparison, Expression, Operation, UnaryOperator } from '../syntax/ast.js';
import { compileOperand, Operand } from './operand.js';
import type { Evaluate, Frame, Scope } from './scope.js';

const MOST = Number.MAX_SAFE_INTEGER;
/** A longer run of operators is a loop, since nested closures would use up the stack. */
const LONGEST_NESTED_RUN = 16;

type Apply<Result> = (a: Value, b: Value) => Result;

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
  const operand = scope.expression(node);
  const place = scope.place(span);
  return (frame) => {
    const value = operand(frame);
    if (operator === '-' && typeof value === 'number') return 0 - value;
    runtime.at = place;
    return applyUnary(operator, value, runtime.meter);
  };
}

export function compileBinary(first: Expression, rest: Operation<BinaryOperator>[], scope: Scope): Evaluate {
  let left = compileOperand(first, scope);
  if (rest.length > LONGEST_NESTED_RUN) {
    const steps = rest.map((operation) => compileStep(operation, scope));
    return (frame) => steps.reduce((value, step) => step(value, frame), left.get(frame));
  }
  for (const operation of rest.slice(0, -1)) left = new Operand(compileOperation(left, operation, scope));
  return compileOperation(left, rest.at(-1)!, scope);
}

/** An operation whose left operand is already a value. */
export function compileStep(operation: Operation<BinaryOperator>, scope: Scope, inPlace = false) {
  // The operation reads this before it runs anything else, so recursion cannot disturb it.
  const held = { value: null as Value };
  const evaluate = compileOperation(new Operand(() => held.value, 0, held), operation, scope, inPlace);
  return (left: Value, frame: Frame): Value => {
    held.value = left;
    return evaluate(frame);
  };
}

export function compileOperation(
  left: Operand,
  operation: Operation<BinaryOperator>,
  scope: Scope,
  inPlace = false,
) {
  const { runtime } = scope;
  const { operator } = operation;
  const arithmetic = ARITHMETIC[operator];
  const place = scope.place(operation);
  return withFastPaths(operator, left, compileOperand(operation.operand, scope), (a, b) => {
    runtime.at = place;
    if (arithmetic.floats) {
      if (typeof a === 'number' && b instanceof Float) return new Float(arithmetic.floats(a, b.value));
      if (typeof b === 'number' && a instanceof Float) return new Float(arithmetic.floats(a.value, b));
    }
    return calculate(arithmetic, a, b, runtime.meter) ?? applyBinary(operator, a, b, runtime.meter, inPlace);
  });
}

function withFastPaths(
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
  apply: Apply<Value>,
): Evaluate {
  switch (operator) {
    case '+':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MOST) return a + b;
        return a instanceof Float && b instanceof Float ? new Float(a.value + b.value) : apply(a, b);
      };
    case '-':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MOST) return a - b;
        return a instanceof Float && b instanceof Float ? new Float(a.value - b.value) : apply(a, b);
      };
    case '*':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        // `0 * -1` would be -0.
        if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MOST) return a * b || 0;
        return a instanceof Float && b instanceof Float ? new Float(a.value * b.value) : apply(a, b);
      };
    case '/':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        return a instanceof Float && b instanceof Float && b.value !== 0
          ? new Float(a.value / b.value)
          : apply(a, b);
      };
    case '//':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        return typeof a === 'number' && typeof b === 'number' && b > 0 ? Math.floor(a / b) : apply(a, b);
      };
    case '%':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        // JavaScript's own `%` is far slower once it has met a number beyond 32 bits.
        const isEasy = typeof a === 'number' && typeof b === 'number' && a >= 0 && b > 0;
        return isEasy ? a - Math.floor(a / b) * b : apply(a, b);
      };
    default:
      return (frame) => apply(left.get(frame), right.get(frame));
  }
}

export function compileComparison(
  first: Expression,
  rest: Operation<Comparison>[],
  scope: Scope,
): Evaluate<boolean> {
  const { runtime } = scope;
  const start = compileOperand(first, scope);
  const links = rest.map((operation) => {
    const place = scope.place(operation);
    const compare = COMPARISONS[operation.operator];
    const holds: Apply<boolean> = (a, b) => {
      runtime.at = place;
      return compare(a, b, runtime.meter);
    };
    return { holds, operand: compileOperand(operation.operand, scope) };
  });
  if (links.length === 1) return compareTwo(rest[0]!.operator, start, links[0]!.operand, links[0]!.holds);
  return (frame) => {
    let left = start.get(frame);
    return links.every(({ holds, operand }) => holds(left, (left = operand.get(frame))));
  };
}

function compareTwo(
  operator: Comparison,
  left: Operand,
  right: Operand,
  holds: Apply<boolean>,
): Evaluate<boolean> {
  if (operator === '==' || operator === '!=') {
    const ifEqual = operator === '==';
    return (frame) => {
      const a = left.get(frame);
      const b = right.get(frame);
      const areSimple = (typeof a === 'number' && typeof b === 'number') || typeof a === 'string';
      return areSimple ? (a === b) === ifEqual : holds(a, b);
    };
  }
  if (!['<', '<=', '>', '>='].includes(operator)) return (frame) => holds(left.get(frame), right.get(frame));
  const [ifBelow, ifEqual, ifAbove] = [
    operator.includes('<'),
    operator.includes('='),
    operator.includes('>'),
  ];
  return (frame) => {
    const a = left.get(frame);
    const b = right.get(frame);
    if (typeof a === 'number' && typeof b === 'number') return a < b ? ifBelow : a > b ? ifAbove : ifEqual;
    if (!(a instanceof Float && b instanceof Float)) return holds(a, b);
    return a.value < b.value ? ifBelow : a.value > b.value ? ifAbove : ifEqual && a.value === b.value;
  };
}
