// The last step of `--strict`: wherever a function is called or handed on, every variable that it may read,
// itself or through others, must already be bound. Only `except ... as` unbinds, so the rest stay bound.

import type { Flow } from './flow.js';
import type { Unit, Use, Variable } from './scopes.js';

export function checkReadiness(unit: Unit): void {
  // What was verified at one use holds at the next, as long as all that it relied on is still bound.
  const verified = new Set<Variable>();
  let relied: Variable[] = [];
  const reported = new Set<Variable>();
  for (const use of unit.uses) {
    const isBound = (flow: Flow, variable: Variable) => unit.factIn(flow, variable)?.isBound ?? false;
    relied = relied.filter((variable) => !isBound(use.settled, variable));
    if (!relied.every((variable) => isBound(use.flow, variable))) {
      verified.clear();
      relied = [];
    }
    for (const variable of reachableFrom(use.variable, verified)) {
      const owner = variable.scope?.unit ?? (unit.parent ? undefined : unit);
      // A function's caller answers for the variables of other functions, and for the shared ones.
      if (!owner || (owner !== unit && (owner.parent || owner.module === unit.module))) continue;
      const flow = owner === unit ? use.flow : owner.end;
      if (flow && owner.factIn(flow, variable)?.isBound && !variable.isTransient) {
        if (owner === unit) relied.push(variable);
      } else if (!reported.has(variable)) {
        reported.add(variable);
        report(unit, use, variable);
      }
    }
  }
}

function* reachableFrom(start: Variable, seen: Set<Variable>): Generator<Variable> {
  const pending = [start];
  for (let variable = pending.pop(); variable; variable = pending.pop()) {
    if (seen.has(variable)) continue;
    seen.add(variable);
    yield variable;
    for (const source of variable.sources ?? []) pending.push(source);
    for (const struct of variable.awaited ?? []) pending.push(struct);
    for (const body of variable.bodies ?? []) {
      // One definition of several counts only where it is chosen, and then its marker is used.
      if (!body.marker || body.marker === variable) for (const need of body.needs) pending.push(need);
    }
  }
}

function report(unit: Unit, { variable: used, span }: Use, missing: Variable): void {
  const state = missing.bodies ? 'defined' : 'assigned';
  const message =
    used.name === missing.name
      ? `'${used.name}' may be used before it is ${state}`
      : `'${used.name}' uses '${missing.name}', which may not be ${state} yet`;
  unit.problems.push({ span, code: 'unbound-variable', message });
}
