// Every directive, declared once. Reading, parting a file into its functions and skipping go by this table.

import type { KeyedReply } from '../../impl/common/api.js';
import type { Span } from '../../impl/common/source.js';
import * as values from './directive-values.js';
import type { Frame } from './language.js';

export interface Directive {
  name: DirectiveName;
  /** What follows the colon. For `expect-output-json`, the decoded string. */
  value: string;
  line: number;
  /** Whether code stands before the comment on its line. */
  afterCode: boolean;
  /** The line of code it speaks of: its own after code, else the next one, if there is one. */
  codeLine?: number;
  /** For `expect-error`: the line that the error must come from. */
  errorLine?: number;
  /** The one implementation that it holds for. */
  impl?: string;
  /** Set if it is written in a spelling of the config's. */
  frame?: Frame;
  /** From its comment mark to its end, without the line break, as offsets into `TestCase.text`. */
  span: Span;
}

/** What a test gives its program. */
export interface Inputs {
  /** The model's replies, in order. */
  replies: readonly string[];
  /** Tried first: the reply to every prompt that contains `part`. */
  repliesFor?: readonly KeyedReply[];
  stdin?: string;
  args?: readonly string[];
}

/** The directives, sorted by what they ask for. Each list is in file order. */
export interface Expectations {
  /** `expect-output` in its three forms, one for each line. */
  output: Directive[];
  errors: Directive[];
  logs: Directive[];
  prompts: Directive[];
  typeErrors: Directive[];
  types: Directive[];
  wellTyped?: Directive;
  /** Whether the checker runs as under `--strict`. */
  strict: boolean;
  skip?: Directive;
  xfail?: Directive;
  illTyped?: Directive;
  property?: Directive;
  inputs: Inputs & { replies: string[]; repliesFor?: KeyedReply[] };
  rules: string[];
  /** In seconds. */
  timeout?: number;
  /** Whether any speaks of what the run does, and any of what the checker says. */
  judges: Record<'run' | 'check', boolean>;
  needs: Capability[];
}

export type Capability = 'replies' | 'prompts' | 'input' | 'logs' | 'check' | 'strict' | 'inferredTypes';

/** The part of `--bless` that brings a directive up to date. */
export type Blessing = 'output' | 'logs' | 'prompts' | 'errors' | 'types' | 'typeErrors';

interface Declaration {
  value: values.ValueSyntax;
  stands: 'anywhere' | 'at-code' | 'in-test-function';
  /** Whether a second one with another value is a mistake. */
  isSingle?: true;
  /**
   * In a test function it is the function's `own`, or it speaks of the whole `file`. One of the file's is
   * `inherited` by each function that has none, or is `added` to each function's.
   */
  scope: 'own' | 'file' | 'inherited' | 'added';
  /** Absent for one that expects nothing, but sets the test up. */
  judges?: 'run' | 'check';
  /** A test is skipped on an implementation that lacks this. */
  needs?: Capability;
  /** `--bless` must have a reviser of this name, or it does not compile. */
  blessed: Blessing | 'never';
  /** Gives it its effect. */
  collect(into: Expectations, directive: Directive): void;
}

const RUN = { stands: 'anywhere', scope: 'own', judges: 'run' } as const;
const CHECK = { scope: 'file', judges: 'check' } as const;
const SET_UP = { stands: 'anywhere', scope: 'own', blessed: 'never' } as const;

const declared = (declaration: Declaration) => declaration;
const output = (value: values.ValueSyntax) =>
  declared({ ...RUN, value, blessed: 'output', collect: (into, it) => into.output.push(it) });

export const DIRECTIVES = {
  'expect-output': output(values.OUTPUT_LINE),
  'expect-output-json': output(values.JSON_STRING),
  'expect-output-regex': output(values.PATTERN),
  'expect-error': declared({
    ...RUN,
    value: values.partOf('error'),
    blessed: 'errors',
    collect: (into, it) => into.errors.push(it),
  }),
  'expect-log': declared({
    ...RUN,
    value: values.partOf('record'),
    needs: 'logs',
    blessed: 'logs',
    collect: (into, it) => into.logs.push(it),
  }),
  'expect-type-error': declared({
    ...CHECK,
    value: values.SOME_TEXT,
    stands: 'at-code',
    blessed: 'typeErrors',
    collect: (into, it) => into.typeErrors.push(it),
  }),
  'expect-type': declared({
    ...CHECK,
    value: values.SOME_TEXT,
    stands: 'at-code',
    needs: 'inferredTypes',
    blessed: 'types',
    collect: (into, it) => into.types.push(it),
  }),
  'expect-well-typed': declared({
    ...CHECK,
    value: values.STRICT_OR_NOTHING,
    stands: 'anywhere',
    blessed: 'typeErrors',
    collect(into, it) {
      into.wellTyped ??= it;
      into.strict ||= it.value !== '';
    },
  }),
  'expect-prompt': declared({
    ...RUN,
    value: values.partOf('prompt'),
    needs: 'prompts',
    blessed: 'prompts',
    collect: (into, it) => into.prompts.push(it),
  }),
  'mock-reason': declared({
    ...SET_UP,
    value: values.REPLY,
    needs: 'replies',
    collect: ({ inputs }, { value }) => inputs.replies.push(value),
  }),
  'mock-reason-for': declared({
    ...SET_UP,
    value: values.KEYED_REPLY,
    scope: 'added',
    needs: 'prompts',
    collect: ({ inputs }, { value }) => (inputs.repliesFor ??= []).push(values.parseKeyedReply(value)!),
  }),
  'test-rule': declared({
    ...SET_UP,
    value: values.RULE_IDS,
    scope: 'file',
    collect: (into, { value }) => (into.rules = [...new Set([...into.rules, ...values.ruleIds(value)])]),
  }),
  'test-skip': declared({ ...SET_UP, value: values.PROSE, collect: (into, it) => (into.skip ??= it) }),
  'test-xfail': declared({ ...SET_UP, value: values.PROSE, collect: (into, it) => (into.xfail ??= it) }),
  'test-timeout': declared({
    ...SET_UP,
    value: values.SECONDS,
    isSingle: true,
    scope: 'inherited',
    collect: (into, { value }) => (into.timeout ??= Number(value)),
  }),
  'test-strict': declared({
    ...SET_UP,
    value: values.NOTHING,
    scope: 'file',
    blessed: 'typeErrors',
    collect: (into) => (into.strict = true),
  }),
  'test-ill-typed': declared({
    ...SET_UP,
    value: values.PROSE,
    scope: 'file',
    collect: (into, it) => (into.illTyped ??= it),
  }),
  'test-property': declared({
    ...SET_UP,
    value: values.CALL_COUNT,
    stands: 'in-test-function',
    isSingle: true,
    collect: (into, it) => (into.property ??= it),
  }),
  'test-stdin': declared({
    ...SET_UP,
    value: values.INPUT_LINE,
    scope: 'inherited',
    needs: 'input',
    collect: ({ inputs }, { value }) => (inputs.stdin = `${inputs.stdin ?? ''}${value}\n`),
  }),
  'test-args': declared({
    ...SET_UP,
    value: values.ARGUMENTS,
    scope: 'inherited',
    needs: 'input',
    collect: ({ inputs }, { value }) =>
      void (inputs.args = [...(inputs.args ?? []), ...values.parseArguments(value)!]),
  }),
};

export type DirectiveName = keyof typeof DIRECTIVES;

export const DIRECTIVE_NAMES = Object.keys(DIRECTIVES) as DirectiveName[];

export function collect(directives: readonly Directive[]): Expectations {
  const into: Expectations = {
    output: [],
    errors: [],
    logs: [],
    prompts: [],
    typeErrors: [],
    types: [],
    strict: false,
    rules: [],
    inputs: { replies: [] },
    judges: { run: false, check: false },
    needs: [],
  };
  for (const directive of directives) {
    const { judges, needs, collect } = DIRECTIVES[directive.name];
    collect(into, directive);
    if (judges) into.judges[judges] = true;
    if (needs && !into.needs.includes(needs)) into.needs.push(needs);
  }
  if (into.judges.check) into.needs.push('check');
  if (into.strict) into.needs.push('strict');
  return into;
}
