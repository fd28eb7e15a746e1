// The generator's own types. They owe nothing to the checker under test.

type TypeKind =
  | 'int'
  | 'float'
  | 'str'
  | 'bool'
  | 'None'
  | 'any'
  | 'list'
  | 'set'
  | 'dict'
  | 'tuple'
  | 'union'
  /** Its arguments are the parameters, then the result. */
  | 'function'
  | 'struct'
  /** A single capital in a template, which stands for a type chosen later. */
  | 'variable';

export interface Type {
  kind: TypeKind;
  args: readonly Type[];
  /** As a hint spells it. Two types are the same exactly when their texts are. */
  text: string;
  fields?: readonly Field[];
}

export interface Field {
  name: string;
  type: Type;
  optional: boolean;
}

export type TypeArguments = Record<string, Type>;

export function typeOf(kind: TypeKind, ...args: Type[]): Type {
  const texts = args.map((arg) => arg.text);
  if (kind === 'union') return args.length === 1 ? args[0]! : { kind, args, text: texts.join(' | ') };
  return { kind, args, text: args.length === 0 ? kind : `${kind}[${texts.join(', ')}]` };
}

export const INT = typeOf('int');
export const FLOAT = typeOf('float');
export const STR = typeOf('str');
export const BOOL = typeOf('bool');
export const NONE = typeOf('None');
export const ANY = typeOf('any');

const NAMED_KINDS = /^(int|float|str|bool|None|any|list|set|dict|tuple|function)$/;

/** Reads a hint. A name that is no built-in type is a struct, or a variable if it is one capital. */
export function parseType(text: string): Type {
  const tokens = text.match(/[\w.]+|\S/g) ?? [];
  let next = 0;
  const separated = (separator: string, item: () => Type): Type[] => {
    const items = [item()];
    while (tokens[next] === separator && ++next) items.push(item());
    return items;
  };
  const union = (): Type => typeOf('union', ...separated('|', named));
  const named = (): Type => {
    const name = tokens[next++] ?? '';
    if (!NAMED_KINDS.test(name)) {
      return { kind: /^[A-Z]$/.test(name) ? 'variable' : 'struct', args: [], text: name };
    }
    if (tokens[next] !== '[') return typeOf(name as TypeKind);
    next++;
    const parameters =
      tokens[next] === '[' && ++next ? (tokens[next] === ']' ? [] : separated(',', union)) : undefined;
    if (parameters) next += 2;
    const args = [...(parameters ?? []), ...separated(',', union)];
    next++;
    return typeOf(name as TypeKind, ...args);
  };
  return union();
}

/** Whether this kind occurs anywhere in the type. Struct fields do not count. */
export function mentions(type: Type, kind: TypeKind): boolean {
  return type.kind === kind || type.args.some((arg) => mentions(arg, kind));
}

export function partsOf(type: Type): Type[] {
  return [type, ...type.args.flatMap(partsOf)];
}

export function substitute(pattern: Type, valueOf: (variable: string) => Type): Type {
  if (pattern.kind === 'variable') return valueOf(pattern.text);
  if (!mentions(pattern, 'variable')) return pattern;
  return typeOf(pattern.kind, ...pattern.args.map((arg) => substitute(arg, valueOf)));
}

function isOrdered(type: Type): boolean {
  if (type.kind === 'list' || type.kind === 'tuple') return type.args.every(isOrdered);
  return type.kind === 'int' || type.kind === 'float' || type.kind === 'str';
}

function isKey(type: Type): boolean {
  if (type.kind === 'tuple' || type.kind === 'union') return type.args.every(isKey);
  return ['int', 'float', 'str', 'bool'].includes(type.kind);
}

/** Sets are printed sorted, and which of `1` and `1.0` a set operation keeps is not specified. */
function isSetElement(type: Type): boolean {
  return isKey(type) && isOrdered(type) && !mentions(type, 'float');
}

/** Sets stay outside other values, because their printed order is not specified. */
function isPlain(type: Type): boolean {
  return type.kind !== 'set' && type.kind !== 'function' && type.kind !== 'any';
}

/** What each template variable may stand for. */
export function admits(variable: string, type: Type): boolean {
  switch (variable) {
    case 'N':
      return type.kind === 'int' || type.kind === 'float';
    case 'O':
      return isOrdered(type);
    case 'K':
      return isKey(type);
    case 'E':
      return isSetElement(type);
    case 'P':
      return isPlain(type) && !mentions(type, 'union');
    default:
      return isPlain(type);
  }
}

/** Extends `chosen` so that the pattern becomes the type. After a failure `chosen` is of no use. */
export function unify(pattern: Type, type: Type, chosen: TypeArguments): boolean {
  if (pattern.kind === 'variable') {
    return admits(pattern.text, type) && (chosen[pattern.text] ??= type).text === type.text;
  }
  if (pattern.kind !== type.kind || pattern.args.length !== type.args.length) return false;
  return pattern.args.every((arg, i) => unify(arg, type.args[i]!, chosen));
}

/** The most lenient reading of "fits": what fails here is a fault for any checker. */
export function mayFit(found: Type, expected: Type): boolean {
  if (found.kind === 'union') return found.args.some((member) => mayFit(member, expected));
  if (expected.kind === 'union') return expected.args.some((member) => mayFit(found, member));
  if (found.kind === 'None' || (found.kind === 'int' && expected.kind === 'float')) return true;
  if (found.kind !== expected.kind || found.args.length !== expected.args.length) return false;
  if (found.kind === 'struct') return found.text === expected.text;
  return found.args.every((arg, i) => mayFit(arg, expected.args[i]!));
}
