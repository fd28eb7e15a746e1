// The order of types: `Any` at the top, `Never` at the bottom.

import { ANY, makeType, NEVER, NUMBER, signatureOf, STRING, type Type, type TypeName } from './type.js';

export function isNumberName(name: TypeName): boolean {
  return name === 'Int' || name === 'Float' || name === 'Rational' || name === 'Complex' || name === 'Number';
}

/** The types of what a loop meets in a sequence. Anything else has none. */
function memberTypes({ name, args }: Type): readonly Type[] | undefined {
  switch (name) {
    case 'String':
      return [STRING];
    case 'Map':
      return [makeType('Tuple', args)];
    case 'Tuple':
      return args.length > 0 ? args : [ANY];
    case 'Sequence':
    case 'List':
    case 'Iterator':
    case 'Deque':
    case 'MinHeap':
    case 'MaxHeap':
      return args;
    default:
      return undefined;
  }
}

export function elementType(type: Type): Type | undefined {
  const members = memberTypes(type);
  return members && joinAll(members);
}

function haveSameShape(a: Type, b: Type): boolean {
  return a.name === b.name && a.args.length === b.args.length;
}

export function areSubtypes(subs: readonly Type[], sups: readonly Type[]): boolean {
  return subs.length === sups.length && subs.every((sub, i) => isSubtype(sub, sups[i]!));
}

export function isSubtype(sub: Type, sup: Type): boolean {
  if (sub === sup || sub.name === 'Never' || sup.name === 'Any') return true;
  if (sup.name === 'Number') return isNumberName(sub.name);
  if (sup.name === 'Sequence') {
    return memberTypes(sub)?.every((member) => isSubtype(member, sup.args[0]!)) ?? false;
  }
  if (sub.name !== sup.name) return false;
  if (sup.name !== 'Function') return areSubtypes(sub.args, sup.args);
  const [given, wanted] = [signatureOf(sub), signatureOf(sup)];
  if (!wanted || !given) return !wanted;
  return areSubtypes(wanted.parameters, given.parameters) && isSubtype(given.result, wanted.result);
}

export function join(a: Type, b: Type): Type {
  if (isSubtype(b, a)) return a;
  if (isSubtype(a, b)) return b;
  if (isNumberName(a.name) && isNumberName(b.name)) return NUMBER;
  if (haveSameShape(a, b) && a.name !== 'Function') {
    const args = a.args.map((arg, i) => join(arg, b.args[i]!));
    return makeType(a.name, args);
  }
  const [first, second] = [elementType(a), elementType(b)];
  return first && second ? makeType('Sequence', [join(first, second)]) : ANY;
}

export function joinAll(types: readonly Type[]): Type {
  return types.length > 0 ? types.reduce(join) : NEVER;
}

/** Whether a value of one type may turn out to have the other too, empty collections aside. */
function overlaps(a: Type, b: Type): boolean {
  if (isSubtype(a, b) || isSubtype(b, a)) return true;
  if (haveSameShape(a, b)) return allOverlap(a.args, b.args);
  const [wide, other] = a.name === 'Sequence' ? [a, b] : [b, a];
  if (wide.name !== 'Sequence') return false;
  return memberTypes(other)?.every((member) => overlaps(member, wide.args[0]!)) ?? false;
}

export function allOverlap(some: readonly Type[], others: readonly Type[]): boolean {
  return some.length === others.length && some.every((type, i) => overlaps(type, others[i]!));
}

/** `[]` holds `Never`, so that it fits every list hint. Once it is stored, anything may be put in it. */
export function opened(type: Type): Type {
  if (type.args.length === 0 || type.name === 'Function') return type;
  const args = type.args.map((arg) => (arg === NEVER ? ANY : opened(arg)));
  return args.every((arg, i) => arg === type.args[i]) ? type : makeType(type.name, args);
}
