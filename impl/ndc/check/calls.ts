// Which function a call or an operator means, and the type that it gives.

import type { Span } from '../../common/source.js';
import { LIBRARY } from '../runtime/library/index.js';
import { OPERATORS } from '../runtime/operators.js';
import type { Call, Update } from '../syntax/ast.js';
import { areRelated, areSubtypes, joinAll } from '../types/lattice.js';
import { ANY, makeType, showTypes, signatureOf, type Signature, type Type } from '../types/type.js';
import type { Binding, Context } from './context.js';

function fits(signature: Signature | undefined, args: readonly Type[]): boolean {
  return !!signature && (!signature.parameters || areSubtypes(args, signature.parameters));
}

function mayFit(signature: Signature | undefined, args: readonly Type[]): boolean {
  return !!signature?.parameters && areRelated(args, signature.parameters);
}

/** The result of the first overload that is sure to fit, or else the join of those that may. */
function resultOf(overloads: readonly Signature[], args: readonly Type[]): Type | undefined {
  const fitting = overloads.find((overload) => fits(overload, args));
  const possible = fitting ? [fitting] : overloads.filter((overload) => mayFit(overload, args));
  return possible.length > 0 ? joinAll(possible.map(({ result }) => result)) : undefined;
}

export function suits(operator: string, args: readonly Type[]): boolean {
  return resultOf(OPERATORS.get(operator)?.overloads ?? [], args) !== undefined;
}

export function surelySuits(operator: string, args: readonly Type[]): boolean {
  return OPERATORS.get(operator)?.overloads.some((overload) => fits(overload, args)) ?? false;
}

function noFunction(context: Context, name: string, args: readonly Type[], span: Span): Type {
  const message = `No function called '${name}' found that matches the arguments '${showTypes(args)}'`;
  context.report('no-function', span, message);
  return ANY;
}

/** Operands that fit no form are left to run time, unless they are positions of tuples. */
export function applyOperator(
  context: Context,
  operator: string,
  args: readonly Type[],
  span: Span,
  overloads: readonly Signature[] = OPERATORS.get(operator)!.overloads,
): Type {
  const fitting = overloads.find((overload) => fits(overload, args));
  if (fitting) return fitting.result;
  const whole = resultOf(overloads, args);
  const lengths = new Set(args.filter(({ name }) => name === 'Tuple').map((tuple) => tuple.args.length));
  const [length = 0] = lengths;
  // An operand of type `Any` may turn out to be a tuple.
  if (whole) return args.some(({ name }) => name === 'Any') ? ANY : whole;
  if (lengths.size !== 1 || length === 0) return ANY;
  const results = Array.from({ length }, (_, i) =>
    resultOf(
      overloads,
      args.map((arg) => (arg.name === 'Tuple' ? arg.args[i]! : arg)),
    ),
  );
  return results.every((type) => type !== undefined)
    ? makeType('Tuple', results)
    : noFunction(context, operator, args, span);
}

/** In `a f= b`, a function that is not sure to fit is typed as an operator is. */
export function updateByName(context: Context, node: Update, args: readonly Type[]): Type {
  const { operator } = node;
  const type = callName(context, node, operator, args);
  if (node.candidates!.settled || !args.some(({ name }) => name === 'Any' || name === 'Tuple')) return type;
  const own = context.bindingsOf(operator).flatMap((binding) => signatureOf(binding.type) ?? []);
  const overloads = [...own.reverse(), ...(LIBRARY.get(operator)?.overloads ?? [])];
  return overloads.length > 0 ? applyOperator(context, operator, args, node, overloads) : type;
}

/**
 * Takes the innermost function that is sure to fit; else those that may fit, of the innermost block that has
 * any; else all that is callable. The library counts as the outermost block.
 */
export function callName(context: Context, node: Call | Update, name: string, args: readonly Type[]): Type {
  const bindings = context.bindingsOf(name);
  const library = LIBRARY.get(name)?.overloads ?? [];
  const choose = (variables: readonly Binding[], overloads: readonly Signature[], settled: boolean) => {
    node.candidates = {
      variables: variables.map((binding) => context.mention(binding)).reverse(),
      overloads: overloads.map((overload) => library.findIndex((each) => each === overload)),
      settled,
    };
    const nearest = variables.at(-1);
    if (nearest && node.kind === 'call' && node.callee.kind === 'name')
      context.noteName(node.callee, nearest.type, variables);
  };

  const sure = bindings.findLast(({ type }) => (context.meter.step(), fits(signatureOf(type), args)));
  if (sure) {
    choose([sure], [], true);
    return signatureOf(sure.type)!.result;
  }
  const fitting = library.find((overload) => fits(overload, args));
  if (fitting) {
    // The others follow, since a later assignment may have outdated the arguments' types.
    choose([], [...new Set([fitting, ...library])], true);
    return fitting.result;
  }
  const possible = bindings.filter(({ type }) => mayFit(signatureOf(type), args));
  const nearest = possible.filter(({ scopeDepth }) => scopeDepth === possible.at(-1)!.scopeDepth);
  if (nearest.length > 0) {
    choose(nearest, [], false);
    return joinAll(nearest.map(({ type }) => signatureOf(type)!.result));
  }
  const result = resultOf(library, args);
  const callable = result
    ? []
    : bindings.filter(({ type }) => type.name === 'Function' || type.name === 'Any');
  choose(callable, library, false);
  return result ?? (callable.length + library.length > 0 ? ANY : noFunction(context, name, args, node));
}
