import type { Scope } from './scope.js';
import { admits, BOOL, FLOAT, INT, mayFit, mentions, NONE, STR, typeOf, type Type } from './types.js';

const SCALARS = [INT, INT, INT, INT, STR, STR, STR, FLOAT, FLOAT, BOOL];

export function structsOf(scope: Scope): Type[] {
  return scope.names.filter((it) => it.signature?.style === 'struct').map((it) => it.signature!.returns);
}

/** A type that can stand inside another. */
function plainType(scope: Scope, depth: number): Type {
  const { dice } = scope;
  const inner = () => plainType(scope, depth - 1);
  const roll = depth === 0 ? 99 : dice.between(0, 99);
  if (roll < 20) return typeOf('list', inner());
  if (roll < 29 && scope.has('dicts')) return typeOf('dict', typeFor(scope, 'K'), inner());
  if (roll >= 29 && roll < 36 && scope.has('tuples')) return typeOf('tuple', ...dice.several(1, 3, inner));
  if (roll >= 36 && roll < 45 && scope.has('unions')) return unionType(scope, depth);
  if (roll >= 45 && roll < 55) return dice.pickIfAny(structsOf(scope)) ?? INT;
  return dice.pick(SCALARS);
}

/** Its members differ in their outer type, and only one is a number, so that `isinstance` tells them apart. */
export function unionType(scope: Scope, depth: number): Type {
  const family = ({ kind, text }: Type) =>
    ['int', 'float', 'bool'].includes(kind) ? 'number' : kind === 'struct' ? text : kind;
  const drawn = scope.dice.several(1, 3, () => plainType(scope, depth - 1));
  const members = new Map(drawn.filter((it) => it.kind !== 'union').map((it) => [family(it), it]));
  if (members.size === 0) members.set('number', INT);
  if (members.size === 1 || scope.dice.percent(30)) members.set('None', NONE);
  return typeOf('union', ...members.values());
}

/** A type for a template's variable. */
export function typeFor(scope: Scope, variable: string): Type {
  if (variable === 'K' && (!scope.has('edge-values') || scope.dice.percent(60))) {
    return scope.dice.pick([STR, STR, INT]);
  }
  for (;;) {
    const type = plainType(scope, scope.dice.percent(40) ? 1 : 0);
    if (admits(variable, type)) return type;
  }
}

/** A type for a variable, a parameter or a result. Often it is one already in use, so that values meet. */
export function anyType(scope: Scope): Type {
  const known = scope.dice.percent(25) ? scope.dice.pickIfAny(scope.variables()) : undefined;
  if (known && known.type.kind !== 'None') return known.type;
  if (scope.tries('sets', 7)) return typeOf('set', typeFor(scope, 'E'));
  return plainType(scope, scope.dice.percent(15) ? 3 : 2);
}

/** A type that differs from this one in one place, as the mistakes that checkers miss do. */
export function nearType(scope: Scope, type: Type): Type {
  const { dice } = scope;
  if (type.args.length === 0 || type.kind === 'union' || !scope.has('generics') || dice.percent(25)) {
    return typeFor(scope, 'P');
  }
  if (type.kind === 'tuple' && dice.percent(30)) return typeOf('tuple', ...type.args, INT);
  const place = dice.between(0, type.args.length - 1);
  const isKey = type.kind === 'set' || (type.kind === 'dict' && place === 0);
  const changed = isKey ? dice.pick([INT, STR]) : nearType(scope, type.args[place]!);
  return typeOf(type.kind, ...type.args.with(place, changed));
}

/** A type that no checker may accept where this one is expected. */
export function misfitType(scope: Scope, expected: Type): Type {
  for (;;) {
    const type = nearType(scope, expected);
    const hiddenByBareHint = !scope.has('generics') && type.kind === expected.kind;
    if (!hiddenByBareHint && !mentions(type, 'union') && !mayFit(type, expected)) return type;
  }
}
