// The reports of `dana-test check`: diagnostics, and inferred types in their place.

import { FORMAT } from '../model/document.js';
import type { Diagnostic, InlayHint } from '../model/outcome.js';
import type { Sink } from '../model/reporter.js';
import { type Annotation, firstOfEachFileFirst, renderAnnotation } from './annotation.js';
import { renderJson } from './json.js';
import { advance, excerpt, gutter } from './text/excerpt.js';
import { paint } from './text/paint.js';
import { type Line, styled } from './text/styled.js';
import { counted, keepStart, placeOf, visible, visibleCode } from './text/visible.js';

export const CHECK_REPORTER_NAMES = ['pretty', 'json', 'github'] as const;

const LONGEST_MESSAGE = 1000;

export interface CheckedFile {
  file: string;
  source: string;
  diagnostics: Diagnostic[];
  warnings?: Diagnostic[];
  /** The code of each finding that `check-ignore` dropped. */
  ignored?: string[];
  hints: InlayHint[];
}

interface Options {
  types: boolean;
  /** The warnings about the config's `check-ignore`. */
  ofConfig?: Diagnostic[];
  /** Why the warnings fail the check, if they do. */
  denial?: string;
}

type Level = 'error' | 'warning';

export function reportChecks(
  name: (typeof CHECK_REPORTER_NAMES)[number],
  sink: Sink,
  files: CheckedFile[],
  { types, ofConfig = [], denial }: Options,
): void {
  const diagnostics = files.flatMap((file) => file.diagnostics);
  const warnings = [...files.flatMap((file) => file.warnings ?? []), ...ofConfig];
  const ignored = files.flatMap((file) => file.ignored ?? []).length;
  switch (name) {
    case 'pretty':
      for (const file of files) {
        const lines = [...(types ? listingOf(file) : []), ...eachFinding(file, describeDiagnostic).flat()];
        if (lines.length > 0) sink.write(paint(lines, sink.color));
      }
      return sink.write(
        paint(
          [
            ...ofConfig.flatMap((warning) => describeDiagnostic(warning, 'warning')),
            [
              ...summaryOf(files, diagnostics),
              ...warningCount(warnings),
              ignored > 0 ? `, ${ignored} ignored` : '',
            ],
            ...(denial ? [[styled('bad', 'Failed'), `: ${denial}`]] : []),
          ],
          sink.color,
        ),
      );
    case 'json':
      return sink.write(
        renderJson({
          format: FORMAT,
          diagnostics: diagnostics.map(diagnosticRecord),
          warnings: warnings.length > 0 ? warnings.map(diagnosticRecord) : undefined,
          ignored: ignored || undefined,
          hints: files.flatMap((file) => file.hints),
        }),
      );
    case 'github':
      return sink.write(
        firstOfEachFileFirst([
          ...files.flatMap((file) => eachFinding(file, annotationOf)),
          ...ofConfig.map((warning) => annotationOf(warning, 'warning')),
        ])
          .map(renderAnnotation)
          .join(''),
      );
  }
}

function eachFinding<Shown>(file: CheckedFile, show: (finding: Diagnostic, level: Level) => Shown): Shown[] {
  return [
    ...(file.warnings ?? []).map((warning) => show(warning, 'warning')),
    ...file.diagnostics.map((error) => show(error, 'error')),
  ];
}

function describeDiagnostic(diagnostic: Diagnostic, level: Level): Line[] {
  const style = level === 'error' ? 'bad' : 'warning';
  const { code, related } = diagnostic;
  return [
    [styled(style, `${level}[${code}]`), styled('strong', `: ${messageOf(diagnostic)}`)],
    ...excerpt(diagnostic, style),
    ...(related ? excerpt(related, 'hint', related.message) : []),
    [],
  ];
}

function messageOf({ message }: { message: string }): string {
  return visible(keepStart(message, LONGEST_MESSAGE));
}

function summaryOf(files: CheckedFile[], diagnostics: Diagnostic[]): Line {
  const checked = counted(files.length, 'file');
  if (diagnostics.length === 0) return [styled('good', 'No errors'), ` in ${checked}`];
  const faulty = new Set(diagnostics.map(({ file }) => file)).size;
  return [
    styled('bad', counted(diagnostics.length, 'error')),
    ` in ${counted(faulty, 'file')} (${checked} checked)`,
  ];
}

function warningCount({ length }: Diagnostic[]): Line {
  return length > 0 ? [', ', styled('warning', counted(length, 'warning'))] : [];
}

/** The whole program, with each inferred type where its hint would be written. */
function listingOf({ file, source, hints }: CheckedFile): Line[] {
  const sourceLines = source.replace(/(\r\n?|\n)$/, '').split(/\r\n?|\n/);
  const hintsByLine = sourceLines.map((): InlayHint[] => []);
  for (const hint of hints) if (hint.file === file) hintsByLine[hint.line - 1]?.push(hint);
  const digits = String(sourceLines.length).length;
  const lines = sourceLines.map((text, index) => [
    gutter(digits, index + 1),
    ...withHints(text, hintsByLine[index]!),
  ]);
  return [[styled('strong', visible(file))], ...lines, []];
}

function withHints(text: string, hints: InlayHint[]): Line {
  const line: Line = [];
  let offset = 0;
  let column = 1;
  for (const hint of hints.toSorted((a, b) => a.column - b.column)) {
    const end = advance(text, offset, hint.column - column);
    const label = `${hint.kind === 'return' ? ' ->' : ':'} ${visible(hint.type)}`;
    line.push(visibleCode(text.slice(offset, end)), styled('hint', label));
    [offset, column] = [end, hint.column];
  }
  return [...line, visibleCode(text.slice(offset))];
}

/** The source line is left out: a tool that wants it has the file. */
function diagnosticRecord(diagnostic: Diagnostic) {
  const spanOf = ({ file, line, column, width }: Diagnostic | NonNullable<Diagnostic['related']>) => ({
    file,
    line,
    column,
    endColumn: column + width,
  });
  const { code, message, related } = diagnostic;
  return {
    ...spanOf(diagnostic),
    code,
    message,
    related: related && { ...spanOf(related), message: related.message },
  };
}

function annotationOf(diagnostic: Diagnostic, level: Level): Annotation {
  const { file, line, column, width, code, related } = diagnostic;
  const cause = related ? [[`${placeOf(related)}: ${messageOf(related)}`]] : [];
  const message = [[messageOf(diagnostic)], ...cause];
  return {
    level,
    title: code,
    message,
    file,
    line,
    col: column,
    endColumn: column + width,
  };
}
