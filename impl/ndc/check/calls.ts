// Which function a call or an operator means, and the type that it gives.

import { Halt } from '../../common/halts.js';
import type { Span } from '../../common/source.js';
import { LIBRARY, notCallable, refuseCall, refuseOperands } from '../runtime/builtins.js';
import type { Builtin, Overload } from '../runtime/values.js';
import type { Call, Name } from '../syntax/ast.js';
import { allOverlap, areSubtypes, joinAll } from '../types/lattice.js';
import { ANY, signatureOf, UNKNOWN, type Type } from '../types/type.js';
import type { Context, Typed } from './context.js';

export interface Arguments {
  types: readonly Type[];
  guessed: boolean;
}

interface Outcome {
  type: Type;
  /** Whether the arguments' types settle which function is called. If not, run time does. */
  settled: boolean;
}

function outcomeOfBuiltin({ overloads }: Builtin, args: readonly Type[]): Outcome | undefined {
  const resultOf = ({ result }: Overload) => (typeof result === 'function' ? result(args) : result);
  const fitting = overloads.find(({ parameters }) => !parameters || areSubtypes(args, parameters));
  if (fitting) return { type: resultOf(fitting), settled: true };
  const possible = overloads.filter(({ parameters }) => allOverlap(args, parameters!));
  return possible.length > 0 ? { type: joinAll(possible.map(resultOf)), settled: false } : undefined;
}

function outcomeOfValue(callee: Type, args: readonly Type[]): Outcome | undefined {
  const signature = signatureOf(callee);
  if (callee === UNKNOWN) return { type: UNKNOWN, settled: false };
  if (!signature) return mayBeFunction(callee) ? { type: ANY, settled: false } : undefined;
  if (!allOverlap(args, signature.parameters)) return undefined;
  return { type: signature.result, settled: areSubtypes(args, signature.parameters) };
}

function mayBeFunction({ name }: Type): boolean {
  return name === 'Function' || name === 'Any' || name === 'Never';
}

export function applyOperator(context: Context, operator: Builtin, args: Arguments, span: Span): Outcome {
  const outcome = args.types.includes(UNKNOWN)
    ? { type: UNKNOWN, settled: false }
    : outcomeOfBuiltin(operator, args.types);
  if (!outcome?.settled) context.guesses++;
  if (!outcome && !args.guessed) {
    try {
      const refusal = refuseOperands(operator.name, args.types);
      context.report('no-function', span, refusal.message, refusal);
    } catch (error) {
      throw error instanceof Halt ? error.at({ source: context.source, span }) : error;
    }
  }
  return outcome ?? { type: UNKNOWN, settled: false };
}

/** A call of anything but a name. */
export function callValue(context: Context, node: Call, { type, guessed }: Typed): Type {
  context.guesses++;
  if (!mayBeFunction(type) && !guessed) context.report('not-callable', node.callee, notCallable(type));
  return signatureOf(type)?.result ?? (type.name === 'Any' || type.name === 'Function' ? ANY : UNKNOWN);
}

/** Tries the bindings of the name from the innermost outward, and then the core's function. */
export function callName(context: Context, node: Call, callee: Name, args: Arguments): Type {
  const bindings = context.bindingsOf(callee.name);
  const outcomes: Outcome[] = [];
  // Nothing further out counts for the type once one function is sure to fit.
  const consider = (outcome?: Outcome) => outcome && !outcomes.at(-1)?.settled && outcomes.push(outcome);
  node.candidates = [];
  for (let i = bindings.length - 1; i >= 0; i--) {
    context.meter.step();
    const binding = bindings[i]!;
    const outcome = outcomeOfValue(binding.type, args.types);
    if (!outcome && !binding.guessed) continue;
    node.candidates.push(context.mention(binding));
    consider(outcome);
    if (!outcome?.settled || binding.guessed) continue;
    const takesAnything = signatureOf(binding.type)!.parameters.every(({ name }) => name === 'Any');
    if (args.guessed && !takesAnything) continue;
    node.proven = node.candidates.length === 1 && binding.declaredFunction !== undefined;
    if (!node.proven || binding.declaredFunction!.guessedResult) context.guesses++;
    return joinAll(outcomes.map(({ type }) => type));
  }

  const builtin = LIBRARY.get(callee.name);
  if (builtin) consider(outcomeOfBuiltin(builtin, args.types));
  if (node.candidates.length > 0 || !outcomes[0]?.settled) context.guesses++;
  if (outcomes.length > 0) return joinAll(outcomes.map(({ type }) => type));

  const takesAsMany = builtin?.overloads.some(({ parameters }) => parameters?.length === args.types.length);
  const mayStillFit = bindings.some(({ guessed, declaredFunction }) => guessed && !declaredFunction);
  if (!mayStillFit && !(takesAsMany && args.guessed)) {
    const refusal = refuseCall(callee.name, args.types, bindings.map(({ type }) => type).reverse());
    context.report('no-function', callee, refusal.message, refusal);
  }
  return UNKNOWN;
}
