import type { Expression, Target } from '../../syntax/ast.js';
import { addTargetNames } from '../../syntax/bindings.js';
import type { Frame } from '../program/frame.js';
import { Scope } from '../program/scopes.js';
import { NEVER, type Type } from '../types/types.js';
import { assignTarget } from './assignments.js';
import { demandItem, expectedIn, makeDict, makeList, makeSet } from './collections.js';
import { checkCondition } from './conditions.js';
import { forgetAfterCall, forgetPart } from './paths.js';

type Comprehension = Expression & { kind: 'comprehension' };

export function inferComprehension(frame: Frame, node: Comprehension, expected?: Type): Type {
  const { builds, clauses } = node;
  const outermost = frame.infer(clauses[0]!.iterable);
  const { disturbances } = frame.program;
  // A call in one turn of a clause may undo, for the next, what was known before the first.
  const isDisturbed = disturbances.has(node);
  if (isDisturbed) forgetAfterCall(frame);
  let hasNarrowings = false;
  const { scope, flow, assignments, changes } = frame;
  const inner = frame.scopeFor(node, () => declareTargets(node, scope));
  Object.assign(frame, { scope: inner, assignments: undefined });

  for (const [index, { target, iterable, filters }] of clauses.entries()) {
    const source = index === 0 ? outermost : frame.infer(iterable);
    hasNarrowings ||= frame.flow.narrowings.length > 0;
    if (isDisturbed) forgetAfterCall(frame);
    if (frame.isStrict) keepFromLastTurn(frame, clauses.slice(index + 1));
    if (frame.isStrict && !bindsOnlyLocals(target)) {
      frame.report(
        target,
        'unprovable',
        'a comprehension that assigns to more than its own variables is not followed',
      );
    }
    assignTarget(frame, target, demandItem(frame, source, iterable), target);
    for (const filter of filters) frame.flow = checkCondition(frame, filter).whenTrue;
  }
  const key = node.key ? frame.infer(node.key) : NEVER;
  const value = frame.infer(node.value, expectedIn(expected, builds, builds === 'dict' ? 1 : 0));

  Object.assign(frame, { scope, flow, assignments });
  if (frame.changes !== changes && !isDisturbed) {
    disturbances.add(node);
    if (hasNarrowings) frame.unit.wake();
  }
  const making = { span: node, expected };
  if (builds === 'dict') return makeDict(frame, making, [key], [value]);
  return builds === 'set' ? makeSet(frame, making, [value]) : makeList(frame, making, value);
}

function targetNames(clauses: Comprehension['clauses']): Set<string> {
  const names = new Set<string>();
  for (const { target } of clauses) addTargetNames(target, names);
  return names;
}

/** From its second turn on, a clause finds the variables of the clauses inside it still bound. */
function keepFromLastTurn(frame: Frame, inside: Comprehension['clauses']): void {
  for (const name of targetNames(inside)) {
    const variable = frame.scope.declare(name);
    const isBound = frame.factOf(variable)?.isBound ?? false;
    frame.setFact(variable, { type: frame.read(variable.cover), isBound });
    forgetPart(frame, name);
  }
}

function declareTargets({ clauses }: Comprehension, outer: Scope): Scope {
  const scope = new Scope(outer.unit, outer, true);
  for (const name of targetNames(clauses)) scope.declare(name).lastBoundAt = Infinity;
  return scope;
}

function bindsOnlyLocals(target: Target): boolean {
  if (target.kind === 'unpack') return target.targets.every(bindsOnlyLocals);
  return target.kind === 'variable' && target.scope === 'local';
}
