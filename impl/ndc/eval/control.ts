// Blocks, conditions and loops, and how `break`, `continue` and `return` leave them.

import { insert } from '../runtime/indexing.js';
import { truthOf } from '../runtime/library.js';
import { cursorOver } from '../runtime/sequences.js';
import { Dictionary, List, NOTHING, type Frame, type Tuple, type Value } from '../runtime/values.js';
import type { Block, Clause, Expression, For, If, While } from '../syntax/ast.js';
import type { Compiler } from './compiler.js';

export const BREAK = Symbol('break');
export const CONTINUE = Symbol('continue');
export const RETURN = Symbol('return');
export type Jump = typeof BREAK | typeof CONTINUE | typeof RETURN;

/** Code that ends in a value or a jump. Handing a jump up as a result is much quicker than throwing it. */
export type Flow = (frame: Frame) => Value | Jump;

export function compileCondition(compiler: Compiler, node: Expression): (frame: Frame) => boolean {
  const { machine } = compiler;
  const code = compiler.value(node);
  return (frame) => {
    const value = code(frame);
    if (typeof value === 'boolean') return value;
    machine.site = node;
    return truthOf(value);
  };
}

export function compileBlock(compiler: Compiler, node: Block): Flow {
  const statements = node.statements.map((statement) => compiler.flow(statement));
  const result = node.result && compiler.flow(node.result);
  if (result && statements.length === 0) return result;
  return (frame) => {
    for (let i = 0; i < statements.length; i++) {
      const outcome = statements[i]!(frame);
      if (typeof outcome === 'symbol') return outcome;
    }
    return result ? result(frame) : NOTHING;
  };
}

export function compileIf(compiler: Compiler, node: If): Flow {
  const arms = node.arms.map(({ condition, body }) => ({
    holds: compileCondition(compiler, condition),
    body: compiler.flow(body),
  }));
  const otherwise = node.otherwise ? compiler.flow(node.otherwise) : () => NOTHING;
  if (arms.length === 1) {
    const { holds, body } = arms[0]!;
    return (frame) => (holds(frame) ? body(frame) : otherwise(frame));
  }
  return (frame) => {
    for (const { holds, body } of arms) if (holds(frame)) return body(frame);
    return otherwise(frame);
  };
}

export function compileWhile(compiler: Compiler, node: While): Flow {
  const { machine } = compiler;
  const holds = compileCondition(compiler, node.condition);
  const body = compiler.landing(node.body);
  return (frame) => {
    while (holds(frame)) {
      machine.site = node;
      machine.meter.step();
      const outcome = body(frame);
      if (outcome === BREAK) break;
      if (outcome === RETURN) return outcome;
    }
    return NOTHING;
  };
}

/** What is left of a loop from one clause on. It adds to what the loop builds, and tells if the loop must end. */
type Turn = (frame: Frame, built: Value) => typeof BREAK | typeof RETURN | undefined;

function compileClauses(compiler: Compiler, node: For, [clause, ...others]: Clause[]): Turn {
  if (!clause) return compileTurn(compiler, node);
  if (clause.kind === 'guard') {
    const holds = compileCondition(compiler, clause.condition);
    const rest = compileClauses(compiler, node, others);
    return (frame, built) => (holds(frame) ? rest(frame, built) : undefined);
  }
  const { machine } = compiler;
  const sequence = compiler.value(clause.sequence);
  const bind = compiler.pattern(clause.pattern, 'declare');
  const rest = compileClauses(compiler, node, others);
  return (frame, built) => {
    const value = sequence(frame);
    machine.site = clause.sequence;
    const next = cursorOver(value, machine.meter);
    for (let item = next(); item !== undefined; item = next()) {
      machine.site = node;
      machine.meter.step();
      bind(frame, item);
      const jump = rest(frame, built);
      if (jump) return jump;
    }
    return undefined;
  };
}

function compileTurn(compiler: Compiler, node: For): Turn {
  const { machine } = compiler;
  const body = compiler.landing(node.body);
  return (frame, built) => {
    const outcome = body(frame);
    if (typeof outcome === 'symbol') return outcome === CONTINUE ? undefined : outcome;
    if (built === NOTHING) return undefined;
    machine.site = node;
    if (built instanceof List) machine.meter.checkSize(built.items.push(outcome));
    else insert(built as Dictionary, outcome as Tuple, machine.meter);
    return undefined;
  };
}

const EMPTY: Record<For['builds'], () => Value> = {
  nothing: () => NOTHING,
  list: () => new List([]),
  map: () => new Dictionary(),
};

export function compileFor(compiler: Compiler, node: For): Flow {
  const turns = compileClauses(compiler, node, node.clauses);
  const empty = EMPTY[node.builds];
  return (frame) => {
    const built = empty();
    return turns(frame, built) === RETURN ? RETURN : built;
  };
}
