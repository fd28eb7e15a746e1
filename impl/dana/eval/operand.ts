import { CORE_FUNCTIONS } from '../runtime/builtins/index.js';
import { toStr } from '../runtime/strings.js';
import { type Cell, Float, type Value } from '../runtime/values.js';
import type { Expression } from '../syntax/ast.js';
import type { Evaluate, Frame, Scope } from './scope.js';
import { homeOf } from './variables.js';

/** An expression in a hot place. Most are a variable or a literal, which it reads without calling a closure. */
export class Operand {
  constructor(
    private readonly evaluate: Evaluate,
    /** Zero unless it is a variable of the current frame. */
    private readonly slot = 0,
    private readonly cell: Cell = { value: undefined },
  ) {}

  get(frame: Frame): Value {
    const value = this.slot > 0 ? frame[this.slot] : this.cell.value;
    return value !== undefined ? value : this.evaluate(frame);
  }
}

export function compileOperand(node: Expression, scope: Scope): Operand {
  const evaluate = scope.expression(node);
  if (scope.compileWatched) return new Operand(evaluate);
  if (node.kind !== 'variable') return new Operand(evaluate, 0, { value: literalValue(node) });
  const home = homeOf(node, scope);
  if (CORE_FUNCTIONS.has(node.name)) return new Operand(evaluate);
  if (typeof home === 'number') return new Operand(evaluate, home);
  const isOfOuterFunction = node.scope === 'local' && scope.slotsOf(node.name).length > 0;
  return new Operand(evaluate, 0, isOfOuterFunction ? undefined : home);
}

export function literalValue(node: Expression): Value | undefined {
  if (node.kind === 'int' || node.kind === 'bool') return node.value;
  if (node.kind === 'float') return new Float(node.value);
  return node.kind === 'str' ? toStr(node.value) : node.kind === 'none' ? null : undefined;
}
