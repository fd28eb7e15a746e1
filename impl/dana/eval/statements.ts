import { Unsupported } from '../../common/halts.js';
import { compileAgent, compileInterface } from '../agents/definitions.js';
import { ON_REAL_DANA } from '../runtime/errors.js';
import type { Statement } from '../syntax/ast.js';
import { compileAssert } from './asserts.js';
import { compileAssign, compileDelete, compileHinted, compileUpdate } from './assignments.js';
import { compileBranch, countedStatement } from './counting.js';
import { compileDefinition, compileStruct } from './definitions.js';
import { compileRaise, compileTry } from './exceptions.js';
import { compileFrom, compileImport } from './imports.js';
import { compileFor, compileWhile } from './loops.js';
import { compileOperand } from './operand.js';
import { BREAK, CONTINUE, type Execute, type Scope } from './scope.js';

const doNothing: Execute = () => undefined;

export function compileBlock(statements: Statement[], scope: Scope): Execute {
  return inOrder(
    statements.map((node) => {
      // Where a tree too deep for the stack is reported.
      scope.runtime.at = scope.place(node);
      return countedStatement(compileStatement(node, scope), node, scope);
    }),
  );
}

/** Short blocks are written out, since the engine tunes each call in the source on its own. */
function inOrder(steps: Execute[]): Execute {
  if (steps.length <= 1) return steps[0] ?? doNothing;
  if (steps.length === 2) {
    const [first, second] = steps as [Execute, Execute];
    return (frame) => {
      const completion = first(frame);
      return completion !== undefined ? completion : second(frame);
    };
  }
  if (steps.length <= 5) {
    const [first, second, third, fourth, fifth] = steps as [Execute, Execute, Execute, Execute?, Execute?];
    return (frame) => {
      let completion = first(frame);
      if (completion === undefined) completion = second(frame);
      if (completion === undefined) completion = third(frame);
      if (completion === undefined && fourth) completion = fourth(frame);
      return completion === undefined && fifth ? fifth(frame) : completion;
    };
  }
  return (frame) => {
    for (let index = 0; index < steps.length; index++) {
      const completion = steps[index]!(frame);
      if (completion !== undefined) return completion;
    }
    return undefined;
  };
}

function compileStatement(node: Statement, scope: Scope): Execute {
  switch (node.kind) {
    case 'expression': {
      const evaluate = scope.expression(node.value);
      return (frame) => void evaluate(frame);
    }
    case 'assign':
      return compileAssign(node, scope);
    case 'hinted':
      return compileHinted(node, scope);
    case 'update':
      return compileUpdate(node, scope);
    case 'delete':
      return inOrder(node.targets.map((target) => compileDelete(target, scope)));
    case 'if':
      return compileIf(node, scope);
    case 'while':
      return compileWhile(node, scope);
    case 'for':
      return compileFor(node, scope);
    case 'break':
      return () => BREAK;
    case 'continue':
      return () => CONTINUE;
    case 'pass':
      return doNothing;
    case 'return':
      return compileReturn(node, scope);
    case 'assert':
      return compileAssert(node, scope);
    case 'raise':
      return compileRaise(node, scope);
    case 'try':
      return compileTry(node, scope);
    case 'def':
      return compileDefinition(node, scope);
    case 'struct':
      return compileStruct(node, scope);
    case 'agent':
      return compileAgent(node, scope);
    case 'interface':
      return compileInterface(node, scope);
    case 'with':
      // It never runs, but its lines count as missed.
      if (scope.runtime.options.counters) scope.block(node.body);
      return () => {
        scope.runtime.at = scope.place(node);
        throw new Unsupported("'with' statements", ON_REAL_DANA);
      };
    case 'import':
      return inOrder(compileImport(node, scope));
    case 'from':
      return compileFrom(node, scope);
  }
}

function compileIf(node: Statement & { kind: 'if' }, scope: Scope): Execute {
  const tests = node.branches.map(({ test }) => compileBranch(test, scope));
  const bodies = node.branches.map(({ body }) => scope.block(body));
  const otherwise = node.otherwise.length > 0 ? scope.block(node.otherwise) : undefined;
  if (tests.length === 1) {
    const [test, body] = [tests[0]!, bodies[0]!];
    return (frame) => (test(frame) ? body(frame) : otherwise?.(frame));
  }
  return (frame) => {
    for (let index = 0; index < tests.length; index++) if (tests[index]!(frame)) return bodies[index]!(frame);
    return otherwise?.(frame);
  };
}

function compileReturn(node: Statement & { kind: 'return' }, scope: Scope): Execute {
  if (!node.value) return () => null;
  const { runtime, resultHint } = scope;
  if (!resultHint) return scope.expression(node.value);
  const result = compileOperand(node.value, scope);
  const place = scope.place(node);
  return (frame) => {
    const value = result.get(frame);
    if (resultHint.fits(frame, value)) return value;
    runtime.at = place;
    throw resultHint.wrongResult(value);
  };
}
