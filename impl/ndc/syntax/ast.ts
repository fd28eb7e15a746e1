// The tree. Runs of operators and of `else if` are flat lists, so that long ones need no deep recursion.
// The analyser fills in the fields that say what a name refers to; the evaluator reads them.

import type { Int } from '../../common/integers.js';
import type { Span } from '../../common/source.js';
import type { Type } from '../types/type.js';

/** One declaration. All mentions of it share this object. */
export interface Variable {
  /** Whether an inner function mentions it. */
  captured: boolean;
  /** The type that it is held to. Without one, assignments widen its type. */
  hint?: Type;
}

export interface Name extends Span {
  kind: 'name';
  name: string;
  /** From the analyser. `None` and a built-in function have none. */
  variable?: Variable;
}

export type Constant =
  | { kind: 'int'; value: Int }
  | { kind: 'float'; value: number }
  | { kind: 'imaginary'; value: number }
  | { kind: 'string'; value: string }
  | { kind: 'bool'; value: boolean };

export interface Index extends Span {
  kind: 'index';
  object: Expression;
  index: Expression;
}

export type Pattern = Name | Index | (Span & { kind: 'parts'; parts: Pattern[] });

/** An operator and its right operand. The span is the operator's. */
export interface Link extends Span {
  operator: string;
  /** As in `a not in b`. */
  negated?: boolean;
  operand: Expression;
}

export interface Chain extends Span {
  kind: 'chain';
  first: Expression;
  links: Link[];
}

/** What a call of a name may mean. */
interface Candidates {
  /** Innermost first. */
  variables: Variable[];
  /** The library's overloads that are tried after them, by their positions. */
  overloads: number[];
  /** Whether the arguments' types settle it. If not, their values choose. */
  settled: boolean;
}

export interface Call extends Span {
  kind: 'call';
  callee: Expression;
  args: Expression[];
  /** From the analyser, if the callee is a name. */
  candidates?: Candidates;
}

/** `target operator= value` */
export interface Update extends Span {
  kind: 'update';
  target: Pattern;
  operator: string;
  value: Expression;
  /** From the analyser, if the operator is the name of a function. */
  candidates?: Candidates;
  /** From the analyser: the operands' types suit `op` but not `op=`, so an error names the first. */
  isPlain?: boolean;
  /** From the analyser: they surely fit a form of `op=` that changes its left side in place. */
  isInPlace?: boolean;
}

export interface MapLiteral extends Span {
  kind: 'map';
  fallback?: Expression;
  entries: { key: Expression; value?: Expression }[];
}

export interface Block extends Span {
  kind: 'block';
  statements: Expression[];
  /** The last expression, if no `;` follows it. */
  result?: Expression;
}

export interface If extends Span {
  kind: 'if';
  arms: { condition: Expression; body: Block }[];
  otherwise?: Block;
}

export interface While extends Span {
  kind: 'while';
  condition: Expression;
  body: Block;
}

export type Clause =
  { kind: 'each'; pattern: Pattern; sequence: Expression } | { kind: 'guard'; condition: Expression };

/** A loop or a comprehension. The body of one that builds a map is a tuple of key and value. */
export interface For extends Span {
  kind: 'for';
  builds: 'nothing' | 'list' | 'map';
  /** The map's default. */
  fallback?: Expression;
  clauses: Clause[];
  body: Expression;
}

export interface FunctionLiteral extends Span {
  kind: 'function';
  name?: Name;
  pure: boolean;
  parameters: { name: Name; hint?: Type }[];
  /** The offset after the parameters' closing bracket. */
  parametersEnd: number;
  resultHint?: Type;
  body: Expression;
}

export type Expression =
  | (Span & Constant)
  | (Span & { kind: 'list' | 'tuple'; items: Expression[] })
  | (Span & { kind: 'range'; from: Expression; to?: Expression; inclusive: boolean })
  | (Span & { kind: 'unary'; operator: string; operand: Expression })
  | (Span & { kind: 'and' | 'or'; operands: Expression[] })
  | (Span & { kind: 'let'; pattern: Pattern; hint?: Type; value: Expression })
  | (Span & { kind: 'assign'; pattern: Pattern; value: Expression })
  | (Span & { kind: 'return'; value: Expression })
  | (Span & { kind: 'break' | 'continue' })
  | MapLiteral
  | Name
  | Index
  | Chain
  | Call
  | Update
  | Block
  | If
  | While
  | For
  | FunctionLiteral;
