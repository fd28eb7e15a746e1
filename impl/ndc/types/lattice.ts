// The order of types: `Any` at the top, `Never` at the bottom.

import {
  ANY,
  functionType,
  makeType,
  NEVER,
  NUMBER,
  signatureOf,
  STRING,
  type Type,
  type TypeName,
} from './type.js';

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
  const [given, wanted] = [signatureOf(sub)!, signatureOf(sup)!];
  const takesAll =
    !wanted.parameters || (!!given.parameters && areSubtypes(wanted.parameters, given.parameters));
  return takesAll && isSubtype(given.result, wanted.result);
}

export function join(a: Type, b: Type): Type {
  if (isSubtype(b, a)) return a;
  if (isSubtype(a, b)) return b;
  if (isNumberName(a.name) && isNumberName(b.name)) return NUMBER;
  const [one, other] = [signatureOf(a), signatureOf(b)];
  if (one && other) {
    const narrower = [one, other].find(({ parameters }) =>
      [one, other].every((each) => parameters && each.parameters && areSubtypes(parameters, each.parameters)),
    );
    return functionType({ parameters: narrower?.parameters, result: join(one.result, other.result) });
  }
  if (haveSameShape(a, b)) {
    const args = a.args.map((arg, i) => join(arg, b.args[i]!));
    return makeType(a.name, args);
  }
  const [first, second] = [elementType(a), elementType(b)];
  return first && second ? makeType('Sequence', [join(first, second)]) : ANY;
}

export function joinAll(types: readonly Type[]): Type {
  return types.length > 0 ? types.reduce(join) : NEVER;
}

/** The type of the elements of a collection, which is `Any` if it has none. */
export function joinElements(types: readonly Type[]): Type {
  return types.length > 0 ? joinAll(types) : ANY;
}

/** Whether each type is above or below its counterpart, so that only the values can tell if they fit. */
export function areRelated(some: readonly Type[], others: readonly Type[]): boolean {
  return (
    some.length === others.length &&
    some.every((type, i) => isSubtype(type, others[i]!) || isSubtype(others[i]!, type))
  );
}
