import { SHAPES } from './literals.js';
import type { Scope } from './scope.js';
import { pinned, type Argument, type Binding, type Expression } from './tree.js';
import type { Type } from './types.js';

/** Keeps calls within loops within calls from multiplying. */
const MOST_TURNS = 100;

export function callables(scope: Scope, result?: Type): Binding[] {
  return scope.names.filter(({ signature }) => {
    if (!signature || (result && signature.returns.text !== result.text)) return false;
    if ((signature.raises && !scope.guarded) || (signature.mutates && scope.frozen)) return false;
    return signature.cost === 1 || signature.cost * scope.turns <= MOST_TURNS;
  });
}

function isMethodCall(scope: Scope, { signature }: Binding): boolean {
  const { style, parameters } = signature!;
  if (style === 'receiver') return true;
  if (style === 'value' || style === 'struct' || !parameters[0]) return false;
  const { kind } = parameters[0].type;
  // On a dict, `d.name` may also be a key.
  return kind !== 'union' && kind !== 'dict' && scope.tries('methods', kind === 'struct' ? 60 : 10);
}

/** `first` stands for the first argument, if it is given. */
export function callOf(scope: Scope, callee: Binding, depth: number, first?: Expression): Expression {
  const { dice } = scope;
  const { parameters, returns, style, cost } = callee.signature!;
  scope.frame.cost = Math.max(scope.frame.cost, cost * scope.turns);
  const asMethod = isMethodCall(scope, callee);
  const leads = asMethod || style === 'overload' || style === 'recursive';

  let positionals = parameters.length;
  if (style === 'struct') positionals = scope.tries('extensions', 25) ? dice.between(0, positionals) : 0;
  else if (style !== 'value' && scope.tries('keywords', 40))
    positionals = dice.between(leads ? 1 : 0, positionals);

  const positional: Argument[] = [];
  const named: Argument[] = [];
  parameters.forEach(({ name, type, optional }, i) => {
    if (i === 0 && leads) {
      const counter = style === 'recursive' ? pinned(SHAPES.times!(scope)) : undefined;
      positional.push({ value: first ?? counter ?? scope.exact(type, depth) });
    } else if (!optional || dice.percent(50)) {
      const value = scope.fitting(type, depth);
      if (i < positionals && positional.length === i) positional.push({ value });
      else named.push({ keyword: name, value });
    }
  });
  const args = [...positional, ...(dice.percent(30) ? dice.shuffled(named) : named)];
  return { kind: 'call', type: returns, callee, args, asMethod };
}
