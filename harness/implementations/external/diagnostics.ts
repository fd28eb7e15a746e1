// Reads what a check command printed.

import { basename } from 'node:path';
import * as v from 'valibot';
import type { Program } from '../../model/implementation.js';
import type { CheckOutcome, ReportedDiagnostic } from '../../model/outcome.js';
import { speaksOfSyntax } from './errors.js';
import { findings, readFindings, readJson } from './protocol.js';
import { unquotedLines, withoutFileName } from './quotes.js';

const PLACE = String.raw`(?<file>[^\n]+?):(?<line>\d+)(?::(?<column>\d+))?`;
/** As gcc prints them, as rustc does, and with no file. Each begins a line. */
const USUAL_FORMS = [
  String.raw`^${PLACE}: +(?! |(?:warning|note|hint|info)\b)(?:error: *)?(?<message>.+)`,
  String.raw`^error(?:\[(?<code>[\w-]+)\])?: *(?<message>.+)\n *(?:-->|┌─) ${PLACE}$`,
  String.raw`^(?:error:? +(?:at |on )?)?[Ll]ine (?<line>\d+)(?:, column (?<column>\d+))?: *(?<message>.+)`,
];

/** A checker that refuses a program in words we cannot place has still reported something. */
export function readTextReport(
  report: string,
  refused: boolean,
  program: Program,
  pattern: string | undefined,
): CheckOutcome {
  const text = unquotedLines(report, program).join('\n');
  const diagnostics = (pattern ? [pattern] : USUAL_FORMS)
    .flatMap((form) => [...text.matchAll(new RegExp(form, 'gm'))])
    .sort((a, b) => a.index - b.index)
    .map((match) => diagnosticOf({ message: match[0], ...match.groups }, program));
  if (refused && diagnostics.length === 0) {
    diagnostics.push(diagnosticOf({ message: text.trim() || 'the program was refused' }, program));
  }
  return { type: 'checked', diagnostics, hints: [] };
}

/** The document of `dana-test check --reporter json`. */
export function readJsonReport(report: string, refused: boolean, program: Program): CheckOutcome {
  const read = readJson(report, v.object(findings));
  if ('problem' in read) {
    return { type: 'crash', message: `the check command's report is garbled: ${read.problem}` };
  }
  if (refused && read.value.diagnostics.length === 0) {
    return { type: 'crash', message: 'the check command failed, but reported nothing' };
  }
  const diagnostics = read.value.diagnostics.map((found) => ({
    ...found,
    file: otherFile(found.file, program),
  }));
  const hints = read.value.hints.filter(({ file }) => !otherFile(file, program));
  return readFindings({ diagnostics, hints }, program);
}

function diagnosticOf(parts: Partial<Record<string, string>>, program: Program): ReportedDiagnostic {
  const message = withoutFileName(parts.message ?? '', program);
  return {
    file: otherFile(parts.file, program),
    line: Number(parts.line) || undefined,
    column: Number(parts.column) || undefined,
    // Under `errors: kind`, only this code keeps a syntax error from passing for a type error.
    code: speaksOfSyntax({ kind: parts.code, message }) ? 'syntax-error' : parts.code,
    message,
  };
}

/** Undefined for the program itself, by whatever path the checker calls it. */
function otherFile(file: string | undefined, program: Program): string | undefined {
  const isModule = file && /\.\w+$/.test(file) && !file.endsWith(basename(program.path ?? program.file));
  return isModule ? file : undefined;
}
