// Giving a type to the names of a pattern: declaring them, and assigning to them later.

import type { Span } from '../../common/source.js';
import type { Expression, Index, Name, Pattern } from '../syntax/ast.js';
import { elementType, isSubtype, join } from '../types/lattice.js';
import { ANY, makeType, showType, type Type } from '../types/type.js';
import type { Binding, Context } from './context.js';

export interface Inference {
  context: Context;
  infer(node: Expression): Type;
}

/** The type of each part of a value that is taken apart, if it has parts. A tuple has its own number of them. */
function partTypes(type: Type, count: number): readonly Type[] | undefined {
  if (type.name === 'Tuple') return type.args;
  const element = type.name === 'Any' ? type : type.name !== 'Map' && elementType(type);
  return element ? Array<Type>(count).fill(element) : undefined;
}

/** `hint` is the part of the declaration's hint that belongs to this pattern. A refused pattern declares nothing. */
export function declare(inference: Inference, pattern: Pattern, found: Type, hint?: Type): void {
  const { context } = inference;
  if (pattern.kind === 'name') {
    if (hint && !isSubtype(found, hint)) context.mismatch(found, hint, pattern);
    context.declare(pattern, hint ?? found, hint);
    if (!hint) context.hint('variable', pattern.name, pattern.end, found);
  }
  if (pattern.kind !== 'parts') return;

  const count = pattern.parts.length;
  const refuse = (type: Type) =>
    context.report('not-unpackable', pattern, `Invalid unpacking of ${showType(type)}`);
  const parts = partTypes(hint ?? found, count);
  if (!parts) return refuse(hint ?? found);
  if (parts.length !== count) {
    const lengths = `a len=${count} identifier and a len=${parts.length} annotation`;
    return context.report('tuple-arity', pattern, `mismatched tuple arity: found ${lengths}.`);
  }
  const foundParts = partTypes(found, count);
  if (foundParts && foundParts.length < count) return refuse(found);
  pattern.parts.forEach((part, i) => declare(inference, part, foundParts?.[i] ?? ANY, hint && parts[i]));
}

/** The type of the element that an assignment to an index replaces. */
export function elementAt(inference: Inference, target: Index): Type {
  inference.infer(target.index);
  const object = inference.infer(target.object);
  const element = object.name === 'Map' ? object.args[1] : elementType(object);
  if (!element && object.name !== 'Any') {
    inference.context.report('not-indexable', target, `Unable to index into ${showType(object)}`);
  }
  return element ?? ANY;
}

/** The binding that an assignment to the name changes. */
export function assignee(context: Context, name: Name): Binding | undefined {
  const binding = context.resolve(name);
  if (!binding) context.undeclared(name);
  return binding;
}

/** A hinted binding must admit the type; any other widens to take it in. */
export function store(context: Context, binding: Binding, type: Type, span: Span): void {
  if (!binding.hint) {
    binding.type = join(binding.type, type);
  } else if (!isSubtype(type, binding.type)) {
    const { declaration } = binding;
    const message = `${declaration.name} is declared as ${showType(binding.type)} here`;
    context.mismatch(type, binding.type, span, { span: declaration, message });
  }
}

export function assign(inference: Inference, pattern: Pattern, type: Type, span: Span): void {
  if (pattern.kind === 'index') return void elementAt(inference, pattern);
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
  if (!binding || binding.hint) return;
  const { name, args } = binding.type;
  if (name === 'List' || name === 'Sequence') binding.type = makeType(name, [join(args[0]!, element)]);
}
