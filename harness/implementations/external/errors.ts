// Reads the kind, message, line and phase of an error from what a command printed.

import type { ExternalConfig } from '../../config/implementation-schema.js';
import type { Program } from '../../model/implementation.js';
import { phaseNamedBy, type Phase, type ProgramError } from '../../model/outcome.js';
import { unquotedLines, withoutFileName } from './quotes.js';

const KIND = /\b[A-Z]\w*(?:Error|Exception)\b/;
/** `TypeError: text`, perhaps after a place or a word: `a.na:3: `, `error: `, `line 3, `, `Uncaught `. */
const HEADLINE = new RegExp(
  `^\\W*(?:\\S+: +|[Ll]ine \\d+[:,]? +|Uncaught |error\\[){0,3}?(?:\\w+\\.)*(?<kind>${KIND.source})(?:\\]?: *| - |$)`,
);
/** A headline's kind lies within this many characters, which also bounds the work on a huge line. */
const HEADLINE_REACH = 500;
/** Where a message is over, and its place and call stack begin. */
const TRACE = /^[ \t]+(?:--> |at |File "|[┌╭]─)/m;
const SYNTAX_KIND = /Syntax|Pars(e|er|ing)|Lex|Token|Indentation|^TabError|^(lex|pars)er$/;
const SYNTAX_WORDS =
  /\b(syntax|parse|parser|parsing|lexer|lexical)\W{0,2}error|error\W{0,2}(syntax|pars(e|er|ing)|lexer)|invalid syntax|(cannot|could not|failed to|unable to) parse|unexpected\W?(token|char|indent|end of|eof)/i;
/** With one of these kinds, the message is the running program's, whatever words it has. */
const RUN_KIND = /^(Type|Value|Name|Key|Index|Attribute|ZeroDivision|Runtime|Assertion|Sandbox)Error$/;

interface PrintedError {
  /** What was printed before the error began. */
  before: string;
  errors: [ProgramError, ...ProgramError[]];
}

/** Undefined if the implementation has an `error-pattern`, and it does not match. */
export function findError(
  printed: string,
  program: Program,
  config: ExternalConfig,
): PrintedError | undefined {
  const lines = unquotedLines(printed, program);
  const pattern = config['error-pattern'];
  const found = pattern
    ? byPattern(lines, pattern)
    : (!program.language.loadReference && byForeignHeadline(lines)) ||
      byHeadline(lines, config['error-stream'] === 'stdout');
  if (!found) return undefined;

  const {
    row,
    column,
    errors: [first, ...others],
  } = found;
  const earlier = printed.split('\n', row).map((line) => `${line}\n`);
  const tidied = (error: ProgramError): ProgramError => {
    const message = withoutFileName(error.message, program)
      .replace(/\n{2,}/g, '\n')
      .trim();
    return { ...error, kind: error.kind ?? (pattern ? undefined : KIND.exec(message)?.[0]), message };
  };
  return {
    before: earlier.join('') + lines[row]!.slice(0, column),
    errors: [tidied(first), ...others.map(tidied)],
  };
}

interface Found {
  row: number;
  column: number;
  errors: PrintedError['errors'];
}

/**
 * The last match counts, since a program may print or log something like an error before it fails.
 * One that an analyser refused has not run, so then every match does, as it does for a list of patterns.
 */
function byPattern(lines: string[], pattern: string | string[]): Found | undefined {
  const text = lines.join('\n');
  const matches = [pattern]
    .flat()
    .flatMap((each) => [...text.matchAll(new RegExp(each, 'gm'))])
    .sort((a, b) => a.index - b.index);
  const wasRefused = matches.every(({ groups }) => phaseNamedBy(groups?.kind) === 'check');
  const [first, ...others] = wasRefused || Array.isArray(pattern) ? matches : matches.slice(-1);
  if (!first) return undefined;
  const errorOf = ({ groups = {}, index }: RegExpExecArray): ProgramError => ({
    kind: groups.kind,
    message: groups.message ?? text.slice(index),
    line: Number(groups.line) || undefined,
  });
  const earlier = text.slice(0, first.index).split('\n');
  return {
    row: earlier.length - 1,
    column: earlier.at(-1)!.length,
    errors: [errorOf(first), ...others.map(errorOf)],
  };
}

/** Kinds that are not named like Dana's: the last line of a Python traceback, and JavaScript's plain `Error`. */
function byForeignHeadline(lines: string[]): Found | undefined {
  const traceback = lines.findLastIndex((line) => line.startsWith('Traceback (most recent call last)'));
  const row =
    traceback < 0
      ? lines.findLastIndex((line) => /^Error: /.test(line))
      : lines.findIndex((line, index) => index > traceback && /^[\w.]+(: |$)/.test(line));
  const [headline, kind] = /^(?:\w+\.)*(\w+):? */.exec(lines[row] ?? '') ?? [];
  if (headline === undefined) return undefined;
  const [message = ''] = lines.slice(row).join('\n').slice(headline.length).split(TRACE, 1);
  return { row, column: 0, errors: [{ kind, message }] };
}

function byHeadline(lines: string[], followsOutput: boolean): Found {
  const headlineOf = (line: string) => HEADLINE.exec(line.slice(0, HEADLINE_REACH));
  const row = lines.findLastIndex(headlineOf);
  if (row < 0) {
    const start = followsOutput ? Math.max(0, lines.findLastIndex(Boolean)) : 0;
    return { row: start, column: 0, errors: [{ message: lines.slice(start).join('\n') }] };
  }
  const headline = headlineOf(lines[row]!)!;
  const [message = ''] = lines.slice(row).join('\n').slice(headline[0].length).split(TRACE, 1);
  return { row, column: 0, errors: [{ kind: headline.groups!.kind, message }] };
}

export function speaksOfSyntax({ kind = '', message }: ProgramError): boolean {
  return SYNTAX_KIND.test(kind) || SYNTAX_WORDS.test(message);
}

/** Where the error's words do not tell, a program that the reference cannot parse has failed in parsing. */
export async function phaseOf(error: ProgramError, program: Program): Promise<Phase> {
  const named = phaseNamedBy(error.kind);
  if (named) return named;
  if (RUN_KIND.test(error.kind ?? '')) return 'run';
  if (speaksOfSyntax(error)) return 'syntax';
  const reference = await program.language.loadReference?.();
  const ending = reference?.run(program.text, { limits: { steps: 0 } }).ending;
  return ending?.type === 'error' && ending.faults[0].phase === 'syntax' ? 'syntax' : 'run';
}
