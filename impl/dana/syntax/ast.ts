// Runs of one operator level are flat lists, so that a sum of 20,000 terms needs no deep recursion.

import type { Int } from '../../common/integers.js';
import type { Span } from '../../common/source.js';

export type SharedScope = 'private' | 'public' | 'system';
export type Scope = 'local' | SharedScope;

export type UnaryOperator = '-' | '+' | '~' | 'not';
export type BinaryOperator = '+' | '-' | '*' | '/' | '//' | '%' | '**' | '|' | '^' | '&' | '<<' | '>>';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in' | 'is' | 'is not';

export interface Identifier extends Span {
  name: string;
}

export interface Variable extends Identifier {
  kind: 'variable';
  scope: Scope;
}

export interface Attribute extends Span {
  kind: 'attribute';
  object: Expression;
  member: Identifier;
}

export interface Index extends Span {
  kind: 'index';
  object: Expression;
  index: Expression;
}

export interface Slice extends Span {
  kind: 'slice';
  object: Expression;
  lower?: Expression;
  upper?: Expression;
  step?: Expression;
}

export interface Call extends Span {
  kind: 'call';
  callee: Expression;
  args: Argument[];
}

export type Argument =
  | { kind: 'positional' | '*' | '**'; value: Expression }
  | { kind: 'keyword'; keyword: Identifier; value: Expression };

/** An operator, which the span covers, and its right operand. */
export interface Operation<Operator> extends Span {
  operator: Operator;
  operand: Expression;
}

/** `{value!conversion:format}` in an f-string. */
export interface Interpolation {
  value: Expression;
  conversion?: 'r' | 's' | 'a';
  format: TemplatePart[];
}

export type TemplatePart = string | Interpolation;

/** `for target in iterable if filter...` in a comprehension. */
export interface Clause {
  target: Target;
  iterable: Expression;
  filters: Expression[];
}

/** With no key, it is `**value`. */
export interface Entry {
  key?: Expression;
  value: Expression;
}

export type Expression =
  | Variable
  | Attribute
  | Index
  | Slice
  | Call
  | (Span &
      (
        | { kind: 'int'; value: Int }
        | { kind: 'float'; value: number }
        | { kind: 'str'; value: string }
        | { kind: 'bool'; value: boolean }
        | { kind: 'none' }
        | { kind: 'fstring'; parts: TemplatePart[] }
        /** `$$`, only inside a pipeline stage. */
        | { kind: 'placeholder' }
        | { kind: 'list' | 'tuple' | 'set'; items: Expression[] }
        /** `*value`, only as an item of one of those. */
        | { kind: 'starred'; value: Expression }
        | { kind: 'dict'; entries: Entry[] }
        /** `key` is there exactly when it builds a dict. */
        | {
            kind: 'comprehension';
            builds: 'list' | 'set' | 'dict';
            key?: Expression;
            value: Expression;
            clauses: Clause[];
          }
        | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
        | { kind: 'binary'; first: Expression; rest: Operation<BinaryOperator>[] }
        | { kind: 'compare'; first: Expression; rest: Operation<Comparison>[] }
        | { kind: 'and' | 'or'; operands: Expression[] }
        | { kind: 'conditional'; test: Expression; then: Expression; otherwise: Expression }
        | { kind: 'lambda'; parameters: Parameter[]; body: Expression }
      ));

/** `star` is the place of the target that takes the rest. */
export type Target =
  Variable | Attribute | Index | Slice | (Span & { kind: 'unpack'; targets: Target[]; star?: number });

export type Hint = Span &
  (
    | { kind: 'named'; name: string; args: Hint[] } // also `None` and `module.Struct`
    | { kind: 'union'; members: Hint[] }
    | { kind: 'ellipsis' } // as in `tuple[int, ...]`
  );

/**
 * The span covers the name. Plain parameters after a `*args` can be passed by keyword only. A bare `*`
 * has the empty name, and takes no arguments.
 */
export interface Parameter extends Identifier {
  kind: 'plain' | '*' | '**';
  hint?: Hint;
  default?: Expression;
}

export interface Field extends Identifier {
  hint: Hint;
  default?: Expression;
}

export type Stage = Span & { capture?: Identifier } & (
    | { kind: 'bare'; callee: Expression } // called with the running value
    | { kind: 'call'; call: Call; hasPlaceholder: boolean }
    | { kind: 'fan'; stages: Stage[] }
  );

export interface Definition extends Span {
  kind: 'def';
  /** From the top down. */
  decorators: Expression[];
  /** It changes nothing here. Without it, a call gives a promise on Aitomatic's Dana. */
  isSync: boolean;
  name: Identifier;
  /** In `def (p: Point) name(...)`, the receiver is the first. */
  parameters: Parameter[];
  /** The offset just after the `)` that closes the parameters. */
  parametersEnd: number;
  returns?: Hint;
  body: { kind: 'block'; statements: Statement[] } | { kind: 'pipeline'; stages: Stage[] };
}

export interface Handler extends Span {
  /** Absent for a handler that catches everything. */
  caught?: Expression;
  binding?: Identifier;
  body: Statement[];
}

/** `dots` counts the leading dots of a relative import. */
export interface ModuleName extends Span {
  dots: number;
  parts: string[];
  /** Written with `.py`, which `parts` leaves out. */
  isPython?: boolean;
}

/** The kinds of struct that bring fields and methods of their own. */
export type Family = 'agent' | 'resource' | 'workflow';

export interface StructDefinition extends Span {
  kind: 'struct';
  family?: Family;
  name: Identifier;
  /** With those that its family adds. */
  fields: Field[];
  /** The name of the first `def` in its body, where none belongs. */
  stray?: Identifier;
}

/** `agent Name(Blueprint)`. Its settings are the keywords of `making`, a call of the blueprint. */
export interface AgentDefinition extends Span {
  kind: 'agent';
  name: Identifier;
  making: Call;
}

export interface InterfaceDefinition extends Span {
  kind: 'interface';
  name: Identifier;
  embedded: Hint[];
  methods: Pick<Definition, 'name' | 'parameters' | 'returns'>[];
}

export type Statement =
  | Definition
  | StructDefinition
  | AgentDefinition
  | InterfaceDefinition
  | (Span &
      (
        | { kind: 'expression'; value: Expression }
        /** `a = b = value` has two targets. */
        | { kind: 'assign'; targets: Target[]; value: Expression }
        | { kind: 'hinted'; target: Variable | Attribute | Index; hint: Hint; value?: Expression }
        | { kind: 'update'; target: Variable | Attribute | Index; operation: Operation<BinaryOperator> }
        | { kind: 'delete'; targets: (Index | Slice)[] }
        | { kind: 'if'; branches: { test: Expression; body: Statement[] }[]; otherwise: Statement[] }
        | { kind: 'while'; test: Expression; body: Statement[]; otherwise: Statement[] }
        | { kind: 'for'; target: Target; iterable: Expression; body: Statement[]; otherwise: Statement[] }
        | { kind: 'break' | 'continue' | 'pass' }
        | { kind: 'return'; value?: Expression }
        | { kind: 'assert'; test: Expression; message?: Expression }
        | { kind: 'raise'; value?: Expression; cause?: Expression }
        | {
            kind: 'try';
            body: Statement[];
            handlers: Handler[];
            otherwise: Statement[];
            cleanup: Statement[];
          }
        | { kind: 'with'; value: Expression; binding?: Identifier; body: Statement[] }
        | { kind: 'import'; modules: { module: ModuleName; alias?: Identifier }[] }
        | { kind: 'from'; module: ModuleName; names: { name: Identifier; alias?: Identifier }[] | '*' }
      ));

/** Breaks a rule of the language without confusing the parser, so a checker can go on after it. */
export interface Misuse extends Span {
  code: 'outside-loop' | 'outside-function' | 'repeated-parameter' | 'repeated-field';
  message: string;
}

export interface Program {
  statements: Statement[];
  /** Imports that are not written, and come first: those of the predefined names that it uses. */
  implied: Statement[];
  /** To the interpreter, each is a SyntaxError. */
  misuses: Misuse[];
}
