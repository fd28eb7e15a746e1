// When does one thing that a program did meet one directive?

import { TO_BE_RECORDED, type Directive, type Expectations, type TestCase } from '../model/case.js';
import type { ImplementationInfo } from '../model/implementation.js';
import {
  errorText,
  withUsualKind,
  type InlayHint,
  type LogRecord,
  type Outcome,
  type ProgramError,
  type ReportedDiagnostic,
} from '../model/outcome.js';

type Matching = Pick<ImplementationInfo, 'errors' | 'capabilities'>;

/** The expected and the actual output in the form in which they must be equal: every line ends in a break. */
export function comparableOutput(
  { language, expectations }: Pick<TestCase, 'language' | 'expectations'>,
  output: string,
): { expected: string; actual: string } {
  const expected = expectations.output.map(({ value }) => `${value}\n`).join('');
  if (language.trimsOutput) {
    return { expected: terminated(expected.trimEnd()), actual: terminated(output.trimEnd()) };
  }
  return { expected: expected === '\n' && output === '' ? '' : expected, actual: terminated(output) };
}

function terminated(text: string): string {
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

const KIND = /^(?:[A-Z]\w*(?:Error|Exception)|Exception|StopIteration)\b/;
const SYNTAX_KINDS = ['SyntaxError', 'IndentationError', 'TabError'];

/** Stored tests may expect, as an `AnalysisError` and in its words, what Andy C++ only finds at run time. */
function asAnalysisError({ kind, message }: ProgramError): string {
  const former = message
    .replace(/^no (function called '.*' found) (matches the arguments): \((.*)\)$/, "No $1 that $2 '$3'")
    .replace(/^cannot index into/, 'Unable to index into');
  return kind === 'error[vm]' && former !== message ? `AnalysisError: ${former}` : '';
}

/** Whether an error is the one that the text of an `expect-error` describes, wherever it came from. */
export function errorMatches(
  expected: string,
  error: ProgramError,
  { errors }: Pick<Matching, 'errors'>,
): boolean {
  if (expected === TO_BE_RECORDED) return false;
  if (expected.startsWith('AnalysisError') && asAnalysisError(error).startsWith(expected)) return true;
  const usual = withUsualKind(error);
  const hasText = errorText(error).includes(expected) || errorText(usual).includes(expected);
  if (errors === 'message') return hasText;

  const [phaseName] = /^error\[\w+\]/.exec(expected) ?? [];
  const actualKind = usual.kind ?? KIND.exec(error.message)?.[0];
  const isSyntax = error.phase ? error.phase === 'syntax' : SYNTAX_KINDS.includes(actualKind ?? '');
  const expectedKind = phaseName
    ? withUsualKind({ kind: phaseName, message: expected.slice(phaseName.length + 2) }).kind
    : KIND.exec(expected)?.[0];
  // A text without a kind tells no phase. A program must not pass by being refused whole, or by a false assert.
  if (expectedKind === undefined) return hasText || !(isSyntax || actualKind === 'AssertionError');
  if (SYNTAX_KINDS.includes(expectedKind) !== isSyntax) return false;
  return errors === 'presence' || actualKind === expectedKind;
}

/** Only a text that begins with `LimitError` asks for a passed limit. */
export function limitMatches(
  expected: string,
  error: ProgramError,
  { errors }: Pick<Matching, 'errors'>,
): boolean {
  return expected.startsWith('LimitError') && (errors !== 'message' || errorText(error).includes(expected));
}

/** A directive that pins a line asks for an error from that very line, not from that line of a module. */
export function placeMatches(
  directive: Directive,
  error: ProgramError,
  file: string,
  { capabilities }: Matching,
): boolean {
  if (!directive.errorLine || !capabilities.errorLines) return true;
  return error.line === directive.errorLine && isIn(file, error);
}

/** Records that are compared one by one, in order. Those after the last directive are not. */
export interface Records<Item> {
  type: 'log' | 'prompt';
  directivesOf(expectations: Expectations): Directive[];
  recordsOf(outcome: Outcome): Item[];
  matches(expected: string, record: Item): boolean;
  show(record: Item): string;
}

export const LOGS: Records<LogRecord> = {
  type: 'log',
  directivesOf: ({ logs }) => logs,
  recordsOf: ({ logs }) => logs,
  // The text is searched in the message. `warn: TEXT` also names the level.
  matches: (expected, { level, message }) =>
    message.includes(expected) ||
    (expected.startsWith(`${level}:`) && message.includes(expected.slice(level.length + 1).trimStart())),
  show: ({ level, message }) => `${level}: ${message}`,
};

export const PROMPTS: Records<string> = {
  type: 'prompt',
  directivesOf: ({ prompts }) => prompts,
  recordsOf: ({ prompts = [] }) => prompts,
  matches: (expected, prompt) => prompt.includes(expected),
  show: (prompt) => prompt,
};

export function diagnosticMatches(
  { value, codeLine }: Pick<Directive, 'value' | 'codeLine'>,
  diagnostic: ReportedDiagnostic,
  file: string,
  { errors, capabilities }: Matching,
): boolean {
  const { code, message, line } = diagnostic;
  const hasLine = line !== undefined || capabilities.errorLines;
  if (!isIn(file, diagnostic) || (hasLine && line !== codeLine)) return false;
  if ((code ? `${code}: ${message}` : message).includes(value)) return true;
  return errors !== 'message' && code !== 'syntax-error';
}

const HINT_PRECEDENCE: InlayHint['kind'][] = ['variable', 'return', 'parameter'];

/**
 * The binding that an `expect-type` speaks of, among those of its line: the one named by `NAME: T`, else
 * the first variable, else the return, else the first parameter.
 */
export function bindingFor(value: string, hints: readonly InlayHint[]): { hint?: InlayHint; type: string } {
  const [head = '', name] = /^((?:\w+:)?[\p{L}\p{N}_]+)\s*:/u.exec(value) ?? [];
  const [hint] = hints
    .filter((candidate) => name === undefined || candidate.name === name)
    .sort((a, b) => HINT_PRECEDENCE.indexOf(a.kind) - HINT_PRECEDENCE.indexOf(b.kind) || a.column - b.column);
  return { hint, type: value.slice(head.length).trim() };
}

export function typeMatches(expected: string, inferred: string): boolean {
  const tight = (type: string) => type.replace(/\s+/g, ' ').replace(/ \B|\B /g, '');
  return tight(expected) === tight(inferred);
}

/** What names no file is in the program itself. */
export function isIn(file: string, place: { file?: string }): boolean {
  return place.file === undefined || place.file === file;
}
