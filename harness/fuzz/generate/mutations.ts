// Programs that may or may not be well typed, for a strict checker to sort out.

import { callables, callOf } from './calls.js';
import { EXPRESSIONS } from './catalogue/expressions.js';
import { STATEMENTS, UPDATES } from './catalogue/statements.js';
import { anyType, nearType } from './choose-type.js';
import type { Dice } from './dice.js';
import { literal } from './literals.js';
import { printing } from './observe.js';
import { chooseOperation, instantiate } from './operation.js';
import type { Generated } from './program.js';
import { reopened, type Scope } from './scope.js';
import { ASSIGN } from './statements.js';
import { filled, nameOf, pinned, type Expression, type Program } from './tree.js';
import { ANY, NONE } from './types.js';
import { allExpressions, mapExpression, operandsOf, rewrite } from './walk.js';

/** A mutant keeps only the start of its program, since a checker must read it twice. */
const LONGEST_START = 7;
const WILD_STATEMENTS = 5;

function wildValue(scope: Scope, instead: Expression): Expression {
  if (scope.dice.percent(8)) return literal(NONE, 'None');
  const isNear = instead.type.kind !== 'function' && scope.dice.percent(60);
  return scope.exact(isNear ? nearType(scope, instead.type) : anyType(scope), 0);
}

function withWildOperand(scope: Scope, node: Expression): Expression {
  const victim = scope.dice.pickIfAny(operandsOf(node));
  return mapExpression(node, (child) => (child === victim ? wildValue(scope, child) : child));
}

/** Unhinted, so that the checker tells which type it has inferred. */
function keep(scope: Scope, value: Expression): void {
  scope.add({
    kind: 'declare',
    targets: [{ name: scope.fresh('w'), type: ANY }],
    value: pinned({ ...value, type: ANY }),
  });
}

function addWildOperation(scope: Scope): void {
  const chosen = chooseOperation(scope, EXPRESSIONS);
  if (!chosen) return;
  const made = instantiate(scope, chosen, 0);
  keep(scope, scope.dice.percent(65) ? withWildOperand(scope, made) : made);
}

function addWildStatement(scope: Scope): void {
  const chosen = chooseOperation(scope, STATEMENTS);
  const made = chosen && withWildOperand(scope, instantiate(scope, chosen, 0));
  if (made?.kind === 'form') scope.add(made);
}

function addWildAssignment(scope: Scope): void {
  const variable = scope.dice.pickIfAny(scope.variables());
  if (!variable) return;
  const place = pinned(nameOf(variable));
  const update = scope.dice.percent(40) ? chooseOperation(scope, UPDATES) : undefined;
  if (update) scope.add(filled(update.form, ...instantiate(scope, update, 0).operands, place));
  else scope.add(filled(ASSIGN, place, wildValue(scope, place)));
  const names = scope.names.filter((it) => it === variable || it.signature);
  scope.add(printing(scope.with({ names }).exact(variable.type, 2)));
}

function addWildCall(scope: Scope): void {
  const callee = scope.dice.pickIfAny(callables(scope));
  if (callee) keep(scope, withWildOperand(scope, callOf(scope, callee, 0)));
}

const WILD = [
  addWildOperation,
  addWildOperation,
  addWildOperation,
  addWildStatement,
  addWildAssignment,
  addWildCall,
];

export function mutated({ program, sites }: Generated, dice: Dice): Program {
  const early = sites.filter(({ scope, index }) => scope.depth === 0 && index <= LONGEST_START);
  const site = dice.pickIfAny(early) ?? sites[0]!;
  const scope = reopened(site, dice).with({ guarded: dice.percent(20) });
  const start = program.statements.slice(0, site.index);

  const victim = dice.percent(50)
    ? dice.pickIfAny(allExpressions(start).filter((it) => !it.pinned))
    : undefined;
  const wild = victim && wildValue(scope.with({ names: scope.names.filter((it) => it.signature) }), victim);
  const hoisted = scope.statements.splice(0);
  const changed = rewrite(start, {
    expression: wild && ((node) => (node === victim ? wild : undefined)),
  });

  for (let i = 0; i < WILD_STATEMENTS; i++) dice.pick(WILD)(scope);
  return { ...program, statements: [...hoisted, ...changed, ...scope.statements] };
}
