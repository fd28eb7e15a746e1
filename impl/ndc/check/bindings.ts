// Giving a type to the names of a pattern: declaring them, and assigning to them later.

import type { Span } from '../../common/source.js';
import type { Expression, Index, Name, Pattern } from '../syntax/ast.js';
import { elementType, isSubtype, join, opened } from '../types/lattice.js';
import { ANY, makeType, showType, UNKNOWN, type Type } from '../types/type.js';
import type { Binding, Context, Typed } from './context.js';

export interface Inference {
  context: Context;
  infer(node: Expression): Type;
}

/** The type of each of `count` parts, if the type has parts. */
function partTypes(type: Type, count: number): readonly Type[] | undefined {
  if (type.name === 'Tuple' && type.args.length === count) return type.args;
  const element = type.name === 'Any' || type.name === 'Never' ? type : elementType(opened(type));
  return element && Array<Type>(count).fill(element);
}

/** `hint` is the part of the declaration's hint that belongs to this pattern. */
export function declare(inference: Inference, pattern: Pattern, found: Typed, hint?: Type): void {
  const { context } = inference;
  if (pattern.kind === 'index') return void inference.infer(pattern);
  if (pattern.kind === 'name') {
    if (hint && !isSubtype(found.type, hint)) context.mismatch(found.type, hint, pattern);
    const { type } = context.declare(pattern, hint ?? opened(found.type), {
      locked: !!hint,
      guessed: found.guessed,
    });
    if (!hint) context.hint('variable', pattern.name, pattern.end, type);
    return;
  }

  const count = pattern.parts.length;
  const whole = hint ?? found.type;
  const wrongArity = whole.name === 'Tuple' && whole.args.length !== count;
  const parts = wrongArity ? undefined : partTypes(whole, count);
  if (wrongArity) {
    const lengths = `a len=${count} identifier and a len=${whole.args.length} annotation`;
    context.report('tuple-arity', pattern, `mismatched tuple arity: found ${lengths}.`);
  } else if (!parts && (hint || !found.guessed)) {
    context.report('not-unpackable', pattern, `Invalid unpacking of ${showType(opened(whole))}`);
  }
  const foundParts = parts && partTypes(found.type, count);
  const guessed = found.guessed || found.type.name !== 'Tuple';
  const fallback = parts || (found.guessed && !wrongArity) ? ANY : UNKNOWN;
  pattern.parts.forEach((part, i) => {
    declare(inference, part, { type: foundParts?.[i] ?? fallback, guessed }, hint && parts?.[i]);
  });
}

/** The binding that an assignment to the name changes. */
export function assignee(context: Context, name: Name): Binding | undefined {
  const binding = context.resolve(name);
  if (!binding) context.undeclared(name);
  return binding;
}

/** A hinted binding must admit the type; any other widens to take it in. */
export function store(context: Context, binding: Binding, type: Type, span: Span): void {
  if (!binding.locked) {
    binding.type = join(binding.type, type);
  } else if (!isSubtype(type, binding.type)) {
    const { declaration } = binding;
    const message = `${declaration.name} is declared as ${showType(binding.type)} here`;
    context.mismatch(type, binding.type, span, { span: declaration, message });
  }
}

export function assign(inference: Inference, pattern: Pattern, type: Type, span: Span): void {
  if (pattern.kind === 'index') return void inference.infer(pattern);
  if (pattern.kind === 'name') {
    const binding = assignee(inference.context, pattern);
    return binding && store(inference.context, binding, type, span);
  }
  const parts = partTypes(type, pattern.parts.length);
  pattern.parts.forEach((part, i) => assign(inference, part, parts?.[i] ?? ANY, span));
}

/** Under `xs[i] op= e`, the element type of an unhinted `xs` widens to take in the result. */
export function widenElements(context: Context, { object }: Index, element: Type): void {
  const binding = object.kind === 'name' ? context.bindingsOf(object.name).at(-1) : undefined;
  if (!binding || binding.locked) return;
  const { name, args } = binding.type;
  if (name === 'List' || name === 'Sequence') binding.type = makeType(name, [join(args[0]!, element)]);
}
