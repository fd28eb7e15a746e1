import type { Expression, Target } from '../../syntax/ast.js';
import { addTargetNames } from '../../syntax/bindings.js';
import type { Frame } from '../program/frame.js';
import { Scope } from '../program/scopes.js';
import { NEVER, type Type } from '../types/types.js';
import { assignTarget } from './assignments.js';
import { demandItem, expectedIn, makeDict, makeList, makeSet } from './collections.js';
import { checkCondition } from './conditions.js';
import { forgetAfterCall } from './paths.js';

type Comprehension = Expression & { kind: 'comprehension' };

export function inferComprehension(frame: Frame, node: Comprehension, expected?: Type): Type {
  const { builds, clauses } = node;
  const outermost = frame.infer(clauses[0]!.iterable);
  const { disturbances } = frame.program;
  // A call in one turn may undo, for the next, what was known before the first.
  if (disturbances.has(node)) forgetAfterCall(frame);
  const { scope, flow, assignments, changes } = frame;
  const inner = frame.scopeFor(node, () => declareTargets(node, scope));
  Object.assign(frame, { scope: inner, assignments: undefined });

  for (const { target, iterable, filters } of clauses) {
    const source = iterable === clauses[0]!.iterable ? outermost : frame.infer(iterable);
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
  if (frame.changes !== changes && !disturbances.has(node)) {
    disturbances.add(node);
    if (flow.narrowings.length > 0) frame.unit.wake();
  }
  const making = { span: node, expected };
  if (builds === 'dict') return makeDict(frame, making, [key], [value]);
  return builds === 'set' ? makeSet(frame, making, [value]) : makeList(frame, making, value);
}

function declareTargets({ clauses }: Comprehension, outer: Scope): Scope {
  const scope = new Scope(outer.unit, outer, true);
  const names = new Set<string>();
  for (const { target } of clauses) addTargetNames(target, names);
  for (const name of names) scope.declare(name).lastBoundAt = Infinity;
  return scope;
}

function bindsOnlyLocals(target: Target): boolean {
  if (target.kind === 'unpack') return target.targets.every(bindsOnlyLocals);
  return target.kind === 'variable' && target.scope === 'local';
}
