// Finding a built-in, and what is said when no function takes a call's arguments.

import { Unsupported } from '../../common/halts.js';
import { isNumberName, opened } from '../types/lattice.js';
import { showType, showTypes, type Type } from '../types/type.js';
import { FUNCTIONS } from './library.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from './operators.js';
import { Builtin, type Overload } from './values.js';

function byName(table: Record<string, Overload[]>): ReadonlyMap<string, Builtin> {
  return new Map(Object.entries(table).map(([name, overloads]) => [name, new Builtin(name, overloads)]));
}

export const LIBRARY = byName(FUNCTIONS);
const UNARY = byName(UNARY_OPERATORS);
const BINARY = byName(BINARY_OPERATORS);

export function unaryOperator(operator: string): Builtin {
  return UNARY.get(operator)!;
}

export function binaryOperator(operator: string): Builtin {
  return BINARY.get(operator)!;
}

export function updateOperator(operator: string): Builtin {
  return BINARY.get(`${operator}=`) ?? binaryOperator(operator);
}

export interface Refusal {
  message: string;
  /** What the real language's library may have for this call. */
  perhapsUnsupported?: string;
}

export function notCallable(type: Type): string {
  return `Unable to invoke ${showType(opened(type))} as a function.`;
}

function noFunction(name: string, args: readonly Type[]): string {
  return `No function called '${name}' found that matches the arguments '${showTypes(args.map(opened))}'`;
}

function isScalar({ name }: Type): boolean {
  return isNumberName(name) || name === 'Bool';
}

/** Throws for tuples, over which the real language applies an operator element by element. */
export function refuseOperands(operator: string, args: readonly Type[]): Refusal {
  if (args.some((arg) => arg.name === 'Tuple' && arg.args.length > 0)) {
    throw new Unsupported(`operators over tuples ('${operator}')`);
  }
  const message = noFunction(operator, args);
  if (args.every((arg) => isScalar(arg) || arg.name === 'String' || arg.name === 'Tuple')) return { message };
  return { message, perhapsUnsupported: `'${operator}' on ${showTypes(args.map(opened))}` };
}

/** `declared` are the types of the program's own variables and functions of that name, innermost first. */
export function refuseCall(name: string, args: readonly Type[], declared: readonly Type[]): Refusal {
  const [innermost] = declared;
  const message = noFunction(name, args);
  if (innermost && innermost.name !== 'Function') {
    // A variable does not hide a function, so `lines.lines` may still mean the library's.
    const perhapsUnsupported = args.length > 0 ? `the function '${name}'` : undefined;
    return { message: `${message}. ${notCallable(innermost)}`, perhapsUnsupported };
  }
  const builtin = LIBRARY.get(name);
  if (!builtin) return innermost ? { message } : { message, perhapsUnsupported: `the function '${name}'` };
  const takesAsMany = builtin.overloads.some(({ parameters }) => parameters?.length === args.length);
  if (takesAsMany && args.every(isScalar)) return { message };
  return { message, perhapsUnsupported: `the function '${name}' on (${showTypes(args.map(opened))})` };
}
