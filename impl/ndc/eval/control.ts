// Conditions and loops, as jumps between stretches.

import { insert } from '../runtime/indexing.js';
import { cursorOver, describe } from '../runtime/sequences.js';
import { Dictionary, fail, List, type Cursor, type Stretch, type Tuple } from '../runtime/values.js';
import type { Clause, Expression, For, If, While } from '../syntax/ast.js';
import type { Compiler, Sink } from './compiler.js';
import { GIVES_UNIT, stretch, type Code } from './layout.js';

/** Where the jumps of the innermost loop lead. */
export type Loop = Record<'break' | 'continue', Stretch>;

/** Goes on if the condition has the value `wanted`, and else jumps to `otherwise`. */
function proceedIf(compiler: Compiler, node: Expression, otherwise: Stretch, wanted = true): void {
  const { machine } = compiler;
  const code = compiler.value(node);
  const next = stretch();
  compiler.exit((frame) => {
    const value = code(frame);
    if (typeof value === 'boolean') return value === wanted ? next : otherwise;
    machine.site = node;
    return fail(`mismatched types: expected Bool, found ${describe(value)}`);
  }, next);
}

/** The last operand is no condition: its value is passed on, whatever it is. */
export function compileLogic(compiler: Compiler, decisive: boolean, operands: Expression[]): Code {
  const { read, store } = compiler.temporary();
  const end = stretch();
  store(() => decisive);
  for (const operand of operands.slice(0, -1)) proceedIf(compiler, operand, end, !decisive);
  compiler.into(operands.at(-1)!, store);
  compiler.jump(end, end);
  return read;
}

export function compileIf(compiler: Compiler, node: If, sink: Sink): void {
  const end = stretch();
  for (const { condition, body } of node.arms) {
    const otherwise = stretch();
    proceedIf(compiler, condition, otherwise);
    compiler.into(body, sink);
    compiler.jump(end, otherwise);
  }
  if (node.otherwise) compiler.into(node.otherwise, sink);
  else sink(GIVES_UNIT);
  compiler.jump(end, end);
}

function repeat(compiler: Compiler, turn: (loop: Loop) => void): void {
  const outer = compiler.loop;
  const loop = { break: stretch(), continue: stretch() };
  compiler.jump(loop.continue, loop.continue);
  turn((compiler.loop = loop));
  compiler.jump(loop.continue, loop.break);
  compiler.loop = outer;
}

export function compileWhile(compiler: Compiler, node: While): void {
  const { machine } = compiler;
  repeat(compiler, (loop) => {
    compiler.emit(() => {
      machine.site = node;
      machine.meter.step();
    });
    proceedIf(compiler, node.condition, loop.break);
    compiler.into(node.body, compiler.emit);
  });
}

/** Each clause with a sequence is a loop of its own. */
function compileClauses(compiler: Compiler, node: For, [clause, ...others]: Clause[], sink: Sink): void {
  if (!clause) return compiler.into(node.body, sink);
  if (clause.kind === 'guard') {
    const end = stretch();
    proceedIf(compiler, clause.condition, end);
    compileClauses(compiler, node, others, sink);
    return compiler.jump(end, end);
  }
  const { machine } = compiler;
  const sequence = compiler.value(clause.sequence);
  const [cursor, item] = [compiler.temporary().slot, compiler.temporary()];
  compiler.emit((frame) => {
    const value = sequence(frame);
    machine.site = clause.sequence;
    frame[cursor] = cursorOver(value, machine.meter);
  });
  repeat(compiler, (loop) => {
    const turn = stretch();
    compiler.exit((frame) => {
      machine.site = node;
      machine.meter.step();
      const value = (frame[cursor] as Cursor)();
      if (value === undefined) return loop.break;
      frame[item.slot] = value;
      return turn;
    }, turn);
    compiler.bind(clause.pattern, item.read, 'declare');
    compileClauses(compiler, node, others, sink);
  });
}

export function compileFor(compiler: Compiler, node: For): Code {
  const { machine } = compiler;
  if (node.builds === 'nothing') {
    compileClauses(compiler, node, node.clauses, compiler.emit);
    return GIVES_UNIT;
  }
  const fallback = node.fallback && compiler.value(node.fallback);
  const built = compiler.keep(
    node.builds === 'list' ? () => new List([]) : (frame) => new Dictionary(fallback?.(frame)),
  );
  compileClauses(compiler, node, node.clauses, (code) =>
    compiler.emit((frame) => {
      const item = code(frame);
      const collection = built(frame);
      machine.site = node;
      if (collection instanceof List) machine.meter.checkSize(collection.items.push(item));
      else insert(collection as Dictionary, item as Tuple, machine.meter);
    }),
  );
  return built;
}
