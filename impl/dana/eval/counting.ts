// Coverage. Unless the host counts, each of these gives back the code that it was given.

import { type Counter, pointId, type PointKind } from '../../common/coverage.js';
import type { Span } from '../../common/source.js';
import type { Expression, Statement } from '../syntax/ast.js';
import { literalValue } from './operand.js';
import { compileCondition } from './operations.js';
import type { Evaluate, Execute, Scope } from './scope.js';

function counterOf(kind: PointKind, { start }: Span, { runtime, unit, owner }: Scope): Counter | undefined {
  const { counters } = runtime.options;
  if (!counters || unit.module.variables === runtime.scopes.local) return undefined;
  return counters(unit.source.file, pointId(kind, start), kind === 'function' ? owner : undefined);
}

export function counted(run: Execute, kind: PointKind, span: Span, scope: Scope): Execute {
  const counter = counterOf(kind, span, scope);
  if (!counter) return run;
  return (frame) => {
    counter.count++;
    return run(frame);
  };
}

/** A docstring is no code, and an implied import is on no line. */
export function countedStatement(run: Execute, node: Statement, scope: Scope): Execute {
  const isCode = node.end > 0 && !(node.kind === 'expression' && node.value.kind === 'str');
  return isCode ? counted(run, 'statement', node, scope) : run;
}

/** A test that chooses between two ways. One like `while True` does not. */
export function compileBranch(node: Expression, scope: Scope): Evaluate<boolean> {
  const test = compileCondition(node, scope);
  if (!scope.runtime.options.counters || literalValue(node) !== undefined) return test;
  const [ifTrue, ifFalse] = [counterOf('true', node, scope), counterOf('false', node, scope)];
  if (!ifTrue || !ifFalse) return test;
  return (frame) => {
    const holds = test(frame);
    (holds ? ifTrue : ifFalse).count++;
    return holds;
  };
}
