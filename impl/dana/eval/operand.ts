import { type Int, negate } from '../../common/integers.js';
import { CORE_FUNCTIONS } from '../runtime/builtins/index.js';
import { toStr } from '../runtime/strings.js';
import { type Cell, Float, type Value } from '../runtime/values.js';
import type { Expression } from '../syntax/ast.js';
import type { Evaluate, Frame, Scope } from './scope.js';
import { homeOf } from './variables.js';

/** An expression in a hot place. Most are a variable or a literal, which it reads without calling a closure. */
export class Operand {
  constructor(
    readonly evaluate: Evaluate,
    /** Zero unless it is a variable of the current frame. */
    private readonly slot = 0,
    private readonly cell: Cell = { value: undefined },
  ) {}

  static of(value: Value): Operand {
    return new Operand(() => value, 0, { value });
  }

  get(frame: Frame): Value {
    return this.peek(frame) ?? this.evaluate(frame);
  }

  /** The hottest closures call `evaluate` themselves, since the engine tunes each call in the source on its own. */
  peek(frame: Frame): Value | undefined {
    return this.slot > 0 ? frame[this.slot] : this.cell.value;
  }
}

export function compileOperand(node: Expression, scope: Scope): Operand {
  if (scope.compileWatched) return new Operand(scope.expression(node));
  const isNegativeInt = node.kind === 'unary' && node.operator === '-' && node.operand.kind === 'int';
  const literal = isNegativeInt ? negate(literalValue(node.operand) as Int) : literalValue(node);
  if (literal !== undefined) return Operand.of(literal);
  const evaluate = scope.expression(node);
  if (node.kind !== 'variable' || CORE_FUNCTIONS.has(node.name)) return new Operand(evaluate);
  const home = homeOf(node, scope);
  if (typeof home === 'number') return new Operand(evaluate, home);
  const isOfOuterFunction = node.scope === 'local' && scope.slotsOf(node.name).length > 0;
  return new Operand(evaluate, 0, isOfOuterFunction ? undefined : home);
}

export function literalValue(node: Expression): Value | undefined {
  if (node.kind === 'int' || node.kind === 'bool') return node.value;
  if (node.kind === 'float') return new Float(node.value);
  return node.kind === 'str' ? toStr(node.value) : node.kind === 'none' ? null : undefined;
}
