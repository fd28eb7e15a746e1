// Values that are already there: variables, and the fields and tuple elements inside them.

import { literal } from './literals.js';
import type { Scope } from './scope.js';
import { form } from './template.js';
import { apply, nameOf, pinned, type Binding, type Expression } from './tree.js';
import { INT, type Type } from './types.js';

const ELEMENT = form('<0>[<1>]');

export function fieldOf(object: Expression, { name, type }: { name: string; type: Type }): Expression {
  return { kind: 'field', type, object, name };
}

function holds(outer: Type, wanted: Type): boolean {
  if (outer.text === wanted.text) return true;
  if (outer.fields) return outer.fields.some(({ type }) => holds(type, wanted));
  return outer.kind === 'tuple' && outer.args.some((type) => holds(type, wanted));
}

function descend(scope: Scope, object: Expression, wanted: Type): Expression {
  const { text, fields, args } = object.type;
  if (text === wanted.text) return object;
  if (fields) {
    const field = scope.dice.pick(fields.filter(({ type }) => holds(type, wanted)));
    return descend(scope, fieldOf(object, field), wanted);
  }
  const place = scope.dice.pick([...args.keys()].filter((i) => holds(args[i]!, wanted)));
  const index = literal(INT, String(scope.tries('operators', 30) ? place - args.length : place));
  return descend(scope, apply(args[place]!, ELEMENT, object, pinned(index)), wanted);
}

export function existing(scope: Scope, type: Type): Expression | undefined {
  const holder = scope.dice.pickIfAny(scope.names.filter((it) => !it.signature && holds(it.type, type)));
  return holder && descend(scope, nameOf(holder), type);
}

/** Declares a hinted variable just before the statement that is being built. */
export function hoisted(scope: Scope, type: Type): Expression {
  const binding: Binding = { name: scope.fresh('v'), type, hinted: true, owner: scope.frame };
  const constants = scope.with({ names: scope.names.filter((it) => it.signature?.style === 'struct') });
  scope.add({ kind: 'declare', targets: [binding], value: constants.fitting(type, 0) });
  scope.bind(binding);
  return nameOf(binding);
}

/** Something to change in place. */
export function placeOf(scope: Scope, type: Type): Expression {
  return pinned(existing(scope, type) ?? hoisted(scope, type));
}
