import type { Type } from '../types/type.js';
import type { Host, Overload, Value } from './values.js';

/** Pairs a signature with its code, which may rely on the arguments having the parameters' types. */
export function overload<Args extends Value[]>(
  parameters: { [I in keyof Args]: Type },
  result: Overload['result'],
  apply: (args: Args, host: Host) => Value,
): Overload {
  return { parameters, result, apply };
}
