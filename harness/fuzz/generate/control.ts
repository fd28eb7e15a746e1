// Branches, loops and exceptions.

import { EXPRESSIONS } from './catalogue/expressions.js';
import { STATEMENTS } from './catalogue/statements.js';
import { condition } from './expressions.js';
import { iteration } from './iteration.js';
import { narrowing } from './narrowing.js';
import { print } from './observe.js';
import { chooseOperation, instantiate } from './operation.js';
import type { Scope } from './scope.js';
import { form } from './template.js';
import { apply, filled, LOOP, nameOf, pinned, type Binding, type Block, type Handler } from './tree.js';
import { ANY, BOOL, INT, STR } from './types.js';

const LOOP_GUARDS = [
  form('if <0>:\n    break', undefined, 'break'),
  form('if <0>:\n    continue', undefined, 'continue'),
];
export const RETURN_GUARD = form('if <0>:\n    return <1>', undefined, 'early return');
const ERROR_KIND = form('<0>.type', 'type(<0>)');

const RAISING = [...EXPRESSIONS, ...STATEMENTS].filter(({ raises }) => raises);
const SOME_KINDS = [
  'ValueError',
  'KeyError',
  'IndexError',
  'LookupError',
  'ZeroDivisionError',
  'ArithmeticError',
];

function shortBlock(scope: Scope, binds: Binding[] = [], changes: Partial<Scope> = {}): Block {
  return scope.block(binds, changes, (inner) => {
    const given = binds.filter((it) => it !== LOOP);
    if (given.length > 0) print(inner, ...given.map((it) => using(inner, it)));
    inner.fill(given.length > 0 ? 0 : 1, 2);
  });
}

/** An expression that is likely to depend on the variable's type. */
function using(scope: Scope, binding: Binding) {
  if (binding.type.kind === 'None' || scope.dice.percent(40)) return nameOf(binding);
  const names = scope.names.filter((it) => it === binding || it.signature);
  return scope.with({ names }).exact(binding.type, 1);
}

export function addIf(scope: Scope): void {
  const { dice } = scope;
  const found = scope.tries('unions', 70) ? narrowing(scope) : undefined;
  if (found) {
    const branches = [{ test: found.test, body: shortBlock(scope, [found.holds]) }];
    return scope.add({
      kind: 'if',
      branches,
      otherwise: dice.percent(70) ? shortBlock(scope, [found.fails]) : undefined,
    });
  }
  const tests = dice.several(1, dice.percent(25) ? 3 : 1, () => condition(scope));
  const branches = tests.map((test) => ({ test, body: shortBlock(scope) }));
  scope.add({ kind: 'if', branches, otherwise: dice.percent(50) ? shortBlock(scope) : undefined });
}

/** `if test: break`, `continue` or `return`, which may narrow a variable for the rest of the block. */
export function addGuard(scope: Scope): void {
  const { exit } = scope.frame;
  const leavesLoop = scope.inLoop && scope.has('while') && (!exit || scope.dice.percent(70));
  if (!leavesLoop && !exit) return;
  const found = scope.tries('unions', 70) ? narrowing(scope) : undefined;
  const test = found?.test ?? condition(scope);
  if (leavesLoop) {
    scope.add({ ...filled(scope.dice.pick(LOOP_GUARDS), test), needs: [LOOP], leaves: found?.fails });
  } else {
    const inner = found ? scope.with({}, found.holds) : scope;
    const value = exit!.hinted ? inner.fitting(exit!.type, 1) : inner.exact(exit!.type, 1);
    const views = [undefined, found?.holds];
    scope.add({ ...filled(RETURN_GUARD, test, value), views, needs: [exit!], leaves: found?.fails });
  }
  if (found) scope.bind(found.fails);
}

function loopBody(scope: Scope, names: Binding[], frozen: boolean): Block {
  return shortBlock(scope, [...names, LOOP], { inLoop: true, turns: scope.turns * 4, frozen });
}

function loopElse(scope: Scope): Block | undefined {
  return scope.tries('extensions', 25) ? shortBlock(scope) : undefined;
}

export function addFor(scope: Scope): void {
  const { targets, iterable, live } = iteration(scope, 1);
  const body = loopBody(scope, targets, scope.frozen || live);
  scope.add({ kind: 'for', targets, iterable, body, otherwise: loopElse(scope) });
}

export function addWhile(scope: Scope): void {
  const counter: Binding = { name: scope.fresh('n'), type: INT };
  const test = scope.dice.percent(30) ? scope.with({ turns: scope.turns * 4 }).exact(BOOL, 1) : undefined;
  const body = loopBody(scope, [counter], scope.frozen);
  scope.add({
    kind: 'while',
    counter,
    turns: scope.dice.between(0, 4),
    test,
    body,
    otherwise: loopElse(scope),
  });
}

export function addRaising(scope: Scope): void {
  const chosen = chooseOperation(scope, RAISING);
  if (!chosen) return;
  const made = instantiate(scope, chosen, scope.dice.between(0, 1));
  if (made.type.kind === 'None') scope.add(made);
  else print(scope, made);
  if (chosen.mutates) print(scope, made.operands[0]!);
}

function handler(scope: Scope, kinds: string[]): Handler {
  if (scope.dice.percent(20)) return { kinds, body: shortBlock(scope) };
  const binding: Binding = { name: scope.fresh('e'), type: ANY };
  const body = scope.block([], {}, (inner) => {
    print(inner, apply(STR, ERROR_KIND, pinned(nameOf(binding))));
    if (scope.dice.percent(15)) inner.fill(1, 1);
  });
  return { kinds, binding, body: { ...body, binds: [binding] } };
}

export function addTry(scope: Scope): void {
  const { dice } = scope;
  const body = scope.block([], { guarded: true }, (inner) => {
    inner.fill(0, 1);
    dice.several(1, 2, () => addRaising(inner));
  });
  const some = () => dice.shuffled(SOME_KINDS).slice(0, dice.between(1, 2));
  const handlers = dice.percent(35) ? [handler(scope, some())] : [];
  if (!scope.guarded || handlers.length === 0)
    handlers.push(handler(scope, dice.percent(70) ? ['Exception'] : []));
  const otherwise = scope.tries('extensions', 15) ? shortBlock(scope) : undefined;
  scope.add({
    kind: 'try',
    body,
    handlers,
    otherwise,
    cleanup: dice.percent(20) ? shortBlock(scope) : undefined,
  });
}
