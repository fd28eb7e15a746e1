// Static types, as the parser reads them, the analyser infers them and a call checks them.

/** The names that a hint may use, apart from `Tuple`, with the number of arguments of each. */
const ARGUMENT_COUNTS = {
  Any: 0,
  Never: 0,
  Bool: 0,
  Number: 0,
  Int: 0,
  Float: 0,
  Rational: 0,
  Complex: 0,
  String: 0,
  Option: 1,
  Sequence: 1,
  List: 1,
  Iterator: 1,
  Deque: 1,
  MinHeap: 1,
  MaxHeap: 1,
  Map: 2,
};

export type TypeName = keyof typeof ARGUMENT_COUNTS | 'Tuple' | 'Function' | '*';

export interface Type {
  name: TypeName;
  /** Those of a function are its parameters and then its result. `*` stands for any parameters. */
  args: readonly Type[];
  /** How many names it takes to write the type. */
  size: number;
}

export function makeType(name: TypeName, args: readonly Type[] = []): Type {
  return { name, args, size: args.reduce((size, arg) => size + arg.size, 1) };
}

export const ANY = makeType('Any');
export const NEVER = makeType('Never');
export const BOOL = makeType('Bool');
export const NUMBER = makeType('Number');
export const INT = makeType('Int');
export const FLOAT = makeType('Float');
export const COMPLEX = makeType('Complex');
export const STRING = makeType('String');
export const UNIT = makeType('Tuple');
const ANY_PARAMETERS = makeType('*');
export const ANY_FUNCTION = functionType({ result: ANY });
export const ANY_OPTION = makeType('Option', [ANY]);
export const ANY_SEQUENCE = makeType('Sequence', [ANY]);
export const ANY_LIST = makeType('List', [ANY]);
export const ANY_MAP = makeType('Map', [ANY, ANY]);

export interface Signature {
  /** Without them, it takes any arguments. */
  parameters?: readonly Type[];
  result: Type;
}

export function functionType({ parameters, result }: Signature): Type {
  return makeType('Function', [...(parameters ?? [ANY_PARAMETERS]), result]);
}

export function signatureOf({ name, args }: Type): Signature | undefined {
  if (name !== 'Function') return undefined;
  return { parameters: args[0]!.name === '*' ? undefined : args.slice(0, -1), result: args.at(-1)! };
}

/** The type that a hint names, or what is wrong with the hint. */
export function namedType(name: string, args: readonly Type[]): Type | string {
  if (name === 'Tuple') {
    return args.length > 0 ? makeType(name, args) : 'type `Tuple` requires generic arguments';
  }
  if (!Object.hasOwn(ARGUMENT_COUNTS, name)) return `unknown type \`${name}\``;
  const known = name as keyof typeof ARGUMENT_COUNTS;
  const count = ARGUMENT_COUNTS[known];
  if (args.length === count) return makeType(known, args);
  if (count === 0) return `type \`${name}\` does not take generic arguments`;
  return `type \`${name}\` expects exactly ${count} generic arguments`;
}

export function showTypes(types: readonly Type[]): string {
  return types.map(showType).join(', ');
}

export function showType(type: Type): string {
  if (type.name === 'Function')
    return `Function(${showTypes(type.args.slice(0, -1))}) -> ${showType(type.args.at(-1)!)}`;
  if (type.args.length > 0) return `${type.name}<${showTypes(type.args)}>`;
  return type.name === 'Tuple' ? '()' : type.name;
}

export function mismatchOf(found: Type, expected: Type): string {
  return `mismatched types: found ${showType(found)} but expected ${showType(expected)}`;
}

export function notCallable(type: Type): string {
  return `Unable to invoke ${showType(type)} as a function.`;
}
