// Simple statements, and the choice among all statements.

import { callables, callOf } from './calls.js';
import { EXPRESSIONS } from './catalogue/expressions.js';
import { STATEMENTS, UPDATES } from './catalogue/statements.js';
import { anyType, typeFor, unionType } from './choose-type.js';
import { addFor, addGuard, addIf, addTry, addWhile } from './control.js';
import { addFunction, addLambda, addOverloads, addPipeline, addStruct } from './definitions.js';
import type { Weighted } from './dice.js';
import { comprehension, fstring } from './expressions.js';
import type { Feature } from './features.js';
import { observe, print } from './observe.js';
import { chooseOperation, instantiate, isAllowed } from './operation.js';
import { fieldOf } from './places.js';
import type { Scope } from './scope.js';
import { form } from './template.js';
import { filled, nameOf, pinned, type Binding, type Expression } from './tree.js';
import { mentions, typeOf, unify, type TypeArguments } from './types.js';

export const ASSIGN = form('<0> = <1>');
const EVALUATE = form('<0>');

export function addDeclaration(scope: Scope): void {
  const type = scope.tries('unions', 15) ? unionType(scope, 2) : anyType(scope);
  // A shared variable is declared where it is sure to be set before any function reads it.
  const shared = scope.depth === 0 && scope.tries('scopes', 20);
  const prefix = shared ? scope.dice.pick(['private:', 'public:', 'system:']) : '';
  const hinted = mentions(type, 'union') || scope.dice.percent(55);
  const value = hinted ? scope.fitting(type, 2) : scope.exact(type, 2);
  // The same name in another scope is another variable.
  const namesake = shared && scope.dice.percent(40) ? scope.dice.pickIfAny(scope.variables()) : undefined;
  const borrowed = namesake && prefix + namesake.name.replace(/.*:/, '');
  const name =
    borrowed && !scope.names.some((it) => it.name === borrowed) ? borrowed : prefix + scope.fresh('v');
  const binding: Binding = { name, type, hinted, owner: scope.frame };
  scope.add({ kind: 'declare', targets: [binding], value });
  scope.bind(binding);
}

function addUnpacking(scope: Scope): void {
  const types = scope.dice.several(2, 3, () => typeFor(scope, 'P'));
  const value = scope.exact(typeOf('tuple', ...types), 1);
  const targets = types.map((type): Binding => ({ name: scope.fresh('v'), type, owner: scope.frame }));
  scope.add({ kind: 'declare', targets, value });
  scope.bind(...targets);
}

/** A variable that may be assigned here, or a field of any variable. */
function target(scope: Scope): { place: Expression; hinted: boolean } | undefined {
  const mayChange = !scope.frozen && scope.has('mutation');
  const isOwn = (it: Binding) => !it.narrowed && (it.owner === scope.frame || it.name.includes(':'));
  const variable = scope.dice.pickIfAny(
    scope.variables().filter((it) => isOwn(it) || (mayChange && it.type.fields)),
  );
  if (!variable) return undefined;
  const { fields } = variable.type;
  if (fields && mayChange && (!isOwn(variable) || scope.dice.percent(75))) {
    return { place: pinned(fieldOf(pinned(nameOf(variable)), scope.dice.pick(fields))), hinted: true };
  }
  return { place: pinned(nameOf(variable)), hinted: variable.hinted === true };
}

function addAssignment(scope: Scope): void {
  const chosen = target(scope);
  if (!chosen) return addDeclaration(scope);
  const { place, hinted } = chosen;
  const updates = UPDATES.filter((it) => it.result.kind === place.type.kind && isAllowed(scope, it));
  // `xs += ys` changes the list itself.
  const update = place.type.args.length > 0 && scope.frozen ? undefined : scope.dice.pickIfAny(updates);
  const types: TypeArguments = {};
  if (update && scope.dice.percent(55) && unify(update.result, place.type, types)) {
    const { form, operands } = instantiate(scope, update, 1, types);
    scope.add(filled(form, ...operands, place));
  } else {
    scope.add(filled(ASSIGN, place, hinted ? scope.fitting(place.type, 2) : scope.exact(place.type, 2)));
  }
  if (scope.dice.percent(50)) print(scope, place);
}

/** Prints any operation at all, whatever types happen to be wanted elsewhere. */
function addOperation(scope: Scope): void {
  const chosen = chooseOperation(scope, EXPRESSIONS);
  if (!chosen) return addDeclaration(scope);
  const value = instantiate(scope, chosen, scope.dice.percent(70) ? 0 : 1);
  print(scope, value, ...(chosen.mutates ? [value.operands[0]!] : []));
}

function addSimpleStatement(scope: Scope): void {
  const chosen = chooseOperation(scope, STATEMENTS);
  if (!chosen) return addOperation(scope);
  const statement = instantiate(scope, chosen, 1);
  scope.add(statement);
  if (chosen.mutates) print(scope, statement.operands[0]!);
}

const HOLDS_ANY = form('@a: any = <0>\nprint(@a)', undefined, 'any');

function addAny(scope: Scope): void {
  scope.add({ ...filled(HOLDS_ANY, scope.exact(typeFor(scope, 'P'), 1)), suffix: ++scope.world.count });
}

function addCall(scope: Scope): void {
  const callee = scope.dice.pickIfAny(callables(scope));
  if (!callee) return addOperation(scope);
  const call = callOf(scope, callee, 1);
  if (call.type.kind === 'None' && scope.dice.percent(70)) scope.add(filled(EVALUATE, call));
  else print(scope, call);
}

interface Production {
  add: (scope: Scope) => void;
  needs?: Feature;
  /** The deepest block that it may stand in. */
  deepest?: number;
  defines?: boolean;
}

const PRODUCTIONS: Weighted<Production> = [
  [26, { add: addOperation }],
  [16, { add: addDeclaration }],
  [9, { add: addAssignment }],
  [8, { add: addSimpleStatement }],
  [1, { add: addAny, needs: 'any' }],
  [4, { add: addCall, needs: 'functions' }],
  [5, { add: (scope) => print(scope, fstring(scope, 0)), needs: 'fstrings' }],
  [
    2,
    {
      add: (scope) => print(scope, comprehension(scope, typeOf('list', typeFor(scope, 'P')), 1)),
      needs: 'comprehensions',
    },
  ],
  [2, { add: addUnpacking, needs: 'unpacking' }],
  [2, { add: addLambda, needs: 'lambdas' }],
  [6, { add: addIf, deepest: 2 }],
  [5, { add: addGuard }],
  [4, { add: addFor, needs: 'loops', deepest: 2 }],
  [2, { add: addWhile, needs: 'while', deepest: 1 }],
  [6, { add: addTry, needs: 'exceptions', deepest: 1 }],
  [7, { add: addFunction, needs: 'functions', deepest: 0, defines: true }],
  [4, { add: addFunction, needs: 'closures', deepest: 1, defines: true }],
  [2, { add: addOverloads, needs: 'dispatch', deepest: 0 }],
  [2, { add: addPipeline, needs: 'pipelines', deepest: 0 }],
  [1, { add: addStruct, needs: 'structs', deepest: 0 }],
];

export function addStatement(scope: Scope): void {
  for (;;) {
    const { add, needs, deepest = Infinity, defines } = scope.dice.weighted(PRODUCTIONS);
    if ((needs && !scope.has(needs)) || scope.depth > deepest || (defines && !scope.takesDefinitions))
      continue;
    scope.world.sites.push({ scope: scope.with(), index: scope.statements.length });
    return add(scope);
  }
}

export function fill(scope: Scope, count: number): void {
  for (let i = 0; i < count; i++) addStatement(scope);
  observe(scope);
}
