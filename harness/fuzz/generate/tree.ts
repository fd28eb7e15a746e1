// The generator's own typed tree. A name refers to its `Binding` object, so that the shrinker can tell
// whether a smaller program is still well formed without asking the checker under test.

import type { Feature } from './features.js';
import type { Form } from './template.js';
import { NONE, type Field, type Type, type TypeArguments } from './types.js';

export interface Binding {
  /** With its scope, if that is not `local:`. */
  name: string;
  type: Type;
  hinted?: boolean;
  /** The function, or the module, whose statements may assign to it. */
  owner?: Frame;
  /** Python cannot read an outer name and then bind it, so there a shadowing variable has its own. */
  pythonName?: string;
  /** Set if this is a variable as seen where a test has narrowed it. */
  narrowed?: boolean;
  signature?: Signature;
}

export interface Frame {
  /** In a function, what `return` needs. Its type is the function's result. */
  exit?: Binding;
  /** Roughly how many loop turns one call can take. */
  cost: number;
}

export interface Signature {
  /** The first of a recursive function counts down, so callers pass a small number. */
  parameters: readonly (Field & { hinted?: boolean })[];
  returns: Type;
  style: 'plain' | 'recursive' | 'receiver' | 'overload' | 'value' | 'struct';
  raises: boolean;
  mutates: boolean;
  cost: number;
}

export interface Parameter {
  binding: Binding;
  default?: Expression;
}

export interface Argument {
  keyword?: string;
  value: Expression;
}

export interface Interpolation {
  value: Expression;
  conversion: '' | 'r' | 's';
  format: string;
}

export interface Clause {
  targets: Binding[];
  iterable: Expression;
  filter?: Expression;
}

/** A template with its holes filled. */
export interface Filled {
  kind: 'form';
  form: Form;
  operands: Expression[];
  types?: TypeArguments;
  /** Makes its `@names` unique. */
  suffix?: number;
  /** For each operand, the variable that is narrowed there. */
  views?: (Binding | undefined)[];
}

export type Expression = {
  type: Type;
  /** Its type alone does not make it right for its place, so the shrinker does not replace it. */
  pinned?: boolean;
  /** It has its type only where that type is expected, as `[]` has. */
  contextual?: boolean;
} & (
  | Filled
  | { kind: 'literal'; dana: string; python: string }
  | { kind: 'name'; binding: Binding }
  | { kind: 'field'; object: Expression; name: string }
  /** A list, tuple, set or dict, by its type. A dict's items are keys and values in turn. */
  | { kind: 'display'; items: Expression[] }
  | { kind: 'comprehension'; items: Expression[]; clauses: Clause[]; bracketedPair?: boolean }
  | { kind: 'fstring'; parts: (string | Interpolation)[] }
  | { kind: 'lambda'; parameters: Binding[]; body: Expression }
  | { kind: 'call'; callee: Binding; args: Argument[]; asMethod: boolean }
);

export interface Block {
  /** The names that the owning statement provides inside it. */
  binds: Binding[];
  statements: Statement[];
}

export interface Handler {
  kinds: string[];
  binding?: Binding;
  body: Block;
}

export interface Stage {
  /** More than one make a list of their results. */
  callees: Binding[];
  /** The arguments other than the running value. */
  args: Expression[];
  /** Where `$$` is written among them. Otherwise the running value goes first. */
  placeholder?: number;
  capture?: Binding;
}

export type Statement =
  | (Filled & {
      /** What must be visible for it, besides its operands: a loop to leave, say. */
      needs?: Binding[];
      /** A guard clause narrows a variable for the rest of its block. */
      leaves?: Binding;
    })
  | { kind: 'print'; values: Expression[] }
  | { kind: 'declare'; targets: Binding[]; value: Expression }
  | { kind: 'if'; branches: { test: Expression; body: Block }[]; otherwise?: Block }
  | { kind: 'for'; targets: Binding[]; iterable: Expression; body: Block; otherwise?: Block }
  /** It counts its turns, so that it ends whatever `test` says. */
  | { kind: 'while'; counter: Binding; turns: number; test?: Expression; body: Block; otherwise?: Block }
  | { kind: 'try'; body: Block; handlers: Handler[]; otherwise?: Block; cleanup?: Block }
  | { kind: 'def'; binding: Binding; parameters: Parameter[]; body: Block }
  | { kind: 'pipeline'; binding: Binding; parameter: Binding; stages: Stage[] }
  | { kind: 'struct'; binding: Binding; defaults: (Expression | undefined)[] };

export interface Program {
  statements: Statement[];
  features: readonly Feature[];
  /** Its hints name only outer types, and some parameters have none, so `--strict` need not accept it. */
  gradual: boolean;
  indent: string;
}

/** What `break` and `continue` need. */
export const LOOP: Binding = { name: '(loop)', type: NONE };

/** Ends the line of a template on which a checker must report a fault. */
export const FAULT_MARK = '  #!';

/** What is visible once these are bound, in place of any that they shadow. */
export function withNames(visible: readonly Binding[], bound: readonly Binding[]): readonly Binding[] {
  if (bound.length === 0) return visible;
  const stays = (old: Binding) =>
    old.signature?.style === 'overload' || !bound.some(({ name }) => name === old.name);
  return [...visible.filter(stays), ...bound];
}

export function nameOf(binding: Binding): Expression {
  return { kind: 'name', type: binding.type, binding };
}

export function pinned(expression: Expression): Expression {
  return { ...expression, pinned: true };
}

export function filled(form: Form, ...operands: Expression[]): Filled {
  return { kind: 'form', form, operands };
}

export function apply(type: Type, form: Form, ...operands: Expression[]): Expression {
  return { kind: 'form', type, form, operands };
}
