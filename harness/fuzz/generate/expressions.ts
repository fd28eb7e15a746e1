import { callables, callOf } from './calls.js';
import { EXPRESSIONS } from './catalogue/expressions.js';
import { anyType, typeFor } from './choose-type.js';
import { iteration } from './iteration.js';
import { formatFor, randomText, scalarLiteral } from './literals.js';
import { narrowing } from './narrowing.js';
import { instantiate, isAllowed, type Operation } from './operation.js';
import { existing, hoisted } from './places.js';
import type { Scope } from './scope.js';
import { form } from './template.js';
import type { Binding, Clause, Expression, Interpolation } from './tree.js';
import { BOOL, FLOAT, INT, mentions, STR, unify, type Type, type TypeArguments } from './types.js';

const CONDITIONAL = form('<1> if <0> else <2>');
const AND = form('<0> and <1>');
const OR = form('<0> or <1>');

const BY_RESULT = new Map<string, Operation[]>();
for (const kind of ['int', 'float', 'str', 'bool', 'list', 'set', 'dict', 'tuple', 'union', 'struct']) {
  const suits = ({ result }: Operation) => result.kind === kind || result.kind === 'variable';
  BY_RESULT.set(kind, EXPRESSIONS.filter(suits));
}

/** A checker infers `list[int]` for `[1]`, so only a hint can give a `list[int | None]`. */
function needsHint(type: Type): boolean {
  return ['list', 'dict', 'set'].includes(type.kind) && mentions(type, 'union');
}

export function exact(scope: Scope, type: Type, depth: number): Expression {
  if (type.kind === 'function') return lambda(scope, type, depth);
  const { dice } = scope;
  if (depth > 0 && type.kind !== 'None' && dice.percent(80)) {
    const made = compound(scope, type, depth - 1);
    if (made) return made;
  }
  const found =
    needsHint(type) || dice.percent(type.args.length > 0 ? 70 : 55) ? existing(scope, type) : undefined;
  if (found) return found;
  if (needsHint(type)) return hoisted(scope, type);
  return built(scope, type, Math.max(0, depth - 1), false);
}

export function fitting(scope: Scope, type: Type, depth: number): Expression {
  const { dice } = scope;
  if (type.kind === 'float' && dice.percent(12)) return exact(scope, INT, depth);
  if (type.args.length === 0) return exact(scope, type, depth);
  const wouldHoist = needsHint(type) && !existing(scope, type);
  if (!wouldHoist && dice.percent(50)) return exact(scope, type, depth);
  return { ...built(scope, type, Math.max(0, depth - 1), true), contextual: true };
}

/** A literal, display or construction of the type. Where the type is `expected`, its parts need only fit. */
function built(scope: Scope, type: Type, depth: number, expected: boolean): Expression {
  const { dice } = scope;
  const part = (of: Type) => (expected ? fitting(scope, of, depth) : exact(scope, of, depth));
  const least = expected && dice.percent(25) ? 0 : 1;
  const most = least === 0 ? 0 : type.args.some((arg) => arg.args.length > 0 || arg.fields) ? 2 : 5;
  switch (type.kind) {
    case 'union':
      return part(dice.pick(type.args));
    case 'tuple':
      return { kind: 'display', type, items: type.args.map(part) };
    case 'list':
    case 'set':
      return { kind: 'display', type, items: dice.several(least, most, () => part(type.args[0]!)) };
    case 'dict':
      return {
        kind: 'display',
        type,
        items: dice.several(least, Math.min(most, 3), () => type.args.map(part)).flat(),
      };
    case 'struct':
      return callOf(
        scope,
        scope.names.find(({ name }) => name === type.text)!,
        depth,
      );
    default:
      return scalarLiteral(scope, type);
  }
}

function compound(scope: Scope, type: Type, depth: number): Expression | undefined {
  const { dice } = scope;
  const callee = dice.percent(35) ? dice.pickIfAny(callables(scope, type)) : undefined;
  if (callee) return callOf(scope, callee, depth);
  if (type.kind === 'str' && scope.tries('fstrings', 20)) return fstring(scope, depth);
  if (scope.tries('unions', 12)) {
    const made = narrowed(scope, type, depth);
    if (made) return made;
  }
  const isCollection = type.kind === 'list' || type.kind === 'set' || type.kind === 'dict';
  if (isCollection && !needsHint(type) && scope.tries('comprehensions', 25))
    return comprehension(scope, type, depth);

  const candidates = BY_RESULT.get(type.kind)!;
  for (let tries = 0; tries < 8; tries++) {
    const chosen = dice.pick(candidates);
    const types: TypeArguments = {};
    if (isAllowed(scope, chosen) && unify(chosen.result, type, types))
      return instantiate(scope, chosen, depth, types);
  }
  return undefined;
}

/** `x + 1 if x is not None else 0`, or `x is not None and x > 0`. */
function narrowed(scope: Scope, type: Type, depth: number): Expression | undefined {
  const found = narrowing(scope);
  if (!found) return undefined;
  const { test, holds, fails } = found;
  const shapes = [
    { form: CONDITIONAL, views: [holds, fails] },
    { form: AND, views: [holds] },
    { form: OR, views: [fails] },
  ];
  const { form, views } = type.kind === 'bool' ? scope.dice.pick(shapes) : shapes[0]!;
  const operands = views.map((view) => exact(scope.with({}, view), type, depth + 1));
  return { kind: 'form', type, form, operands: [test, ...operands], views: [undefined, ...views] };
}

export function comprehension(scope: Scope, type: Type, depth: number): Expression {
  let inner = scope.with({ frozen: true });
  const clauses = scope.dice.several(1, scope.tries('extensions', 25) ? 2 : 1, (): Clause => {
    const { targets, iterable } = iteration(inner, 0);
    inner = inner.with({ turns: inner.turns * 4 }, ...targets);
    return { targets, iterable, filter: scope.dice.percent(40) ? exact(inner, BOOL, 1) : undefined };
  });
  const items = type.args.map((item) => exact(inner, item, depth));
  return { kind: 'comprehension', type, items, clauses, bracketedPair: !scope.tries('extensions', 70) };
}

export function fstring(scope: Scope, depth: number): Expression {
  const { dice } = scope;
  const interpolation = (): Interpolation => {
    if (scope.tries('formats', 60)) {
      const type = dice.pick([INT, FLOAT, FLOAT, STR]);
      const conversion = dice.percent(12) ? dice.pick(['r', 's'] as const) : '';
      return {
        value: exact(scope, type, depth),
        conversion,
        format: formatFor(dice, conversion ? STR : type),
      };
    }
    const value = exact(scope, typeFor(scope, 'T'), depth);
    return { value, conversion: scope.tries('formats', 30) ? 'r' : '', format: '' };
  };
  const parts = dice.several(1, 2, () => [randomText(scope, 0, 1), interpolation()]).flat();
  return { kind: 'fstring', type: STR, parts: [...parts, randomText(scope, 0, 1)] };
}

function lambda(scope: Scope, type: Type, depth: number): Expression {
  const parameters = type.args.slice(0, -1).map((of): Binding => {
    return { name: scope.fresh('p'), type: of, hinted: scope.dice.percent(40) };
  });
  const inner = scope.deferred(...parameters).with({ turns: scope.turns * 4 });
  return { kind: 'lambda', type, parameters, body: exact(inner, type.args.at(-1)!, Math.max(1, depth)) };
}

/** What an `if` or a `while` tests: usually a bool, but every value is true or false. */
export function condition(scope: Scope): Expression {
  return scope.tries('operators', 20) ? exact(scope, anyType(scope), 0) : exact(scope, BOOL, 2);
}
