import type { Site, Span } from '../../../common/source.js';

/** Users match on these, so none is ever renamed. conformance/spec/checker.md explains each. */
export const CODES = [
  'type-mismatch',
  'invalid-operands',
  'invalid-argument',
  'argument-count',
  'unknown-keyword',
  'repeated-argument',
  'missing-field',
  'not-callable',
  'not-iterable',
  'not-indexable',
  'not-assignable',
  'invalid-index',
  'unpack-arity',
  'unhashable',
  'unorderable',
  'invalid-format',
  'invalid-exception',
  'unknown-name',
  'unknown-field',
  'unknown-method',
  'unknown-type',
  'type-arguments',
  'import-error',
  'blocked-function',
  'unbound-variable',
  'repeated-parameter',
  'repeated-field',
  'outside-loop',
  'outside-function',
  'implicit-any',
  'missing-return',
  'unprovable',
  'syntax-error',
  'unsupported',
  'limit',
] as const;

export type Code = (typeof CODES)[number];

export interface Note {
  site: Site;
  message: string;
}

export interface Problem {
  span: Span;
  code: Code;
  message: string;
  note?: Note;
}

export const SLIP_CODES = ['type-as-name', 'logic-as-value', 'assert-on-tuple'] as const;

/** It changes no verdict. */
export interface Warning extends Omit<Problem, 'code'> {
  code: (typeof SLIP_CODES)[number] | `differs-${string}`;
}
