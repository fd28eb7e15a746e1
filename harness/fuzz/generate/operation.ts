// An operation is a template with a result type and the conditions under which it may be used.

import { misfitType, typeFor } from './choose-type.js';
import type { Feature } from './features.js';
import { SHAPES } from './literals.js';
import { placeOf } from './places.js';
import type { Scope } from './scope.js';
import { form, type Form } from './template.js';
import { pinned, type Expression, type Filled } from './tree.js';
import { parseType, partsOf, substitute, unify, type Type, type TypeArguments } from './types.js';

type Hole = { kind: 'exact' | 'fit' | 'var'; type: Type } | { kind: 'shape'; name: string };

export interface Traits {
  /** It may well raise, so it is used only inside a `try`. */
  raises?: boolean;
  /** It stands only at the top of the module. */
  topLevel?: boolean;
  /** No checker can show that it is safe, so it stands only in programs that `--strict` need not accept. */
  gradual?: boolean;
  /** How often it is chosen, against 1. */
  weight?: number;
}

export interface Operation extends Traits {
  form: Form;
  /** `any` if it can only be printed, and `None` for a statement. */
  result: Type;
  holes: Hole[];
  /** The type variables that its hints mention. */
  hinted: string[];
  needs: Feature[];
  mutates: boolean;
}

/** Dana's text, with Python's where that differs. */
export type Text = string | readonly [dana: string, python: string];

const FEATURE_OF_KIND: Partial<Record<string, Feature>> = {
  dict: 'dicts',
  tuple: 'tuples',
  set: 'sets',
  union: 'unions',
  function: 'lambdas',
};

function parseHole(text: string): Hole {
  if (Object.hasOwn(SHAPES, text)) return { kind: 'shape', name: text };
  const [, kind, type] = /^(?:(fit|var) )?(.*)/.exec(text)!;
  return { kind: (kind as 'fit' | 'var' | undefined) ?? 'exact', type: parseType(type!) };
}

export function operation(made: Form, result: Type, features: Feature[], traits: Traits = {}): Operation {
  const holes = made.holes.map(parseHole);
  const hints = made.dana.pieces.flatMap((piece) => (piece.kind === 'hint' ? partsOf(piece.type) : []));
  const operands = holes.flatMap((hole) => (hole.kind === 'shape' ? [] : partsOf(hole.type)));
  const mutates = holes.some((hole) => hole.kind === 'var');
  const implied = [result, ...operands, ...hints].flatMap(({ kind }) => FEATURE_OF_KIND[kind] ?? []);
  const needs = [...new Set<Feature>([...features, ...implied, ...(mutates ? ['mutation' as const] : [])])];
  const hinted = hints.filter(({ kind }) => kind === 'variable').map(({ text }) => text);
  return { ...traits, form: made, result, holes, hinted, needs, mutates };
}

/** A group of operations, listed by their result type. */
export function operations(features: Feature[], rows: Record<string, Text[]>, traits?: Traits): Operation[] {
  return Object.entries(rows).flatMap(([result, texts]) =>
    texts.map((text) => {
      const made = typeof text === 'string' ? form(text) : form(...text);
      return operation(made, parseType(result), features, traits);
    }),
  );
}

/** A group of statements of several lines, listed by name. Their text starts after a line break. */
export function idioms(features: Feature[], rows: Record<string, Text>, traits?: Traits): Operation[] {
  const unindent = (text: string) => text.replaceAll(/^\n */.exec(text)?.[0] ?? '\n', '\n').trim();
  return Object.entries(rows).map(([name, text]) => {
    const [dana, python] = typeof text === 'string' ? [text] : text;
    const made = form(unindent(dana), python && unindent(python), name);
    return operation(made, parseType('None'), features, traits);
  });
}

/** Repeats each by its weight, so that a uniform choice respects the weights. */
export function byWeight<T extends Operation>(list: T[]): T[] {
  return list.flatMap((it) => Array<T>(it.weight ?? 1).fill(it));
}

export function isAllowed(scope: Scope, { needs, raises, mutates, topLevel, gradual }: Operation): boolean {
  if ((raises && !scope.guarded) || (mutates && scope.frozen) || (topLevel && scope.depth > 0)) return false;
  if (gradual && scope.has('generics')) return false;
  return needs.every((feature) => scope.has(feature));
}

/** One that is allowed here, unless there are few or none. */
export function chooseOperation<T extends Operation>(scope: Scope, list: readonly T[]): T | undefined {
  for (let tries = 0; tries < 12; tries++) {
    const chosen = scope.dice.pick(list);
    if (isAllowed(scope, chosen)) return chosen;
  }
  return undefined;
}

/** Prefers the type of a variable that is at hand for the first operand. */
function borrowTypes(scope: Scope, [first]: Hole[], types: TypeArguments): TypeArguments {
  if (!first || first.kind === 'shape' || first.type.args.length === 0) return types;
  const alike = scope.names.filter(({ type }) => type.kind === first.type.kind);
  const variable = scope.dice.percent(75) ? scope.dice.pickIfAny(alike) : undefined;
  const borrowed = { ...types };
  // `X` is derived from `P`, and so is not free to choose.
  return variable && unify(first.type, variable.type, borrowed) && !borrowed.X ? borrowed : types;
}

/** Fills the holes. In a template, `X` is a type that does not fit `P`. */
export function instantiate(
  scope: Scope,
  chosen: Operation,
  depth: number,
  given: TypeArguments = {},
): Filled & { type: Type } {
  const types = borrowTypes(scope, chosen.holes, given);
  const valueOf = (variable: string): Type => {
    if (variable === 'X') return (types.X ??= misfitType(scope, valueOf('P')));
    return (types[variable] ??= typeFor(scope, variable));
  };
  const operands = chosen.holes.map((hole): Expression => {
    if (hole.kind === 'shape') return pinned(SHAPES[hole.name]!(scope));
    const type = substitute(hole.type, valueOf);
    if (hole.kind === 'var') return placeOf(scope, type);
    return hole.kind === 'fit' ? scope.fitting(type, depth) : scope.exact(type, depth);
  });
  chosen.hinted.forEach(valueOf);
  return { kind: 'form', type: substitute(chosen.result, valueOf), form: chosen.form, operands, types };
}
