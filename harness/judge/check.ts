// Holds what a checker reported against the type directives.

import type { Directive, TestCase } from '../model/case.js';
import type { Failure } from '../model/failure.js';
import type { ImplementationInfo } from '../model/implementation.js';
import type { Breakdown, CheckOutcome, InlayHint, ReportedDiagnostic } from '../model/outcome.js';
import { bindingFor, diagnosticMatches, isIn, typeMatches } from './match.js';
import { located } from './run.js';

export function judgeCheck(test: TestCase, outcome: CheckOutcome, info: ImplementationInfo): Failure[] {
  const { file, expectations } = test;
  if (outcome.type !== 'checked') return [located(outcome, file)];
  const refusal = outcome.diagnostics.map(refusalIn).find((found) => found !== undefined);
  if (refusal) return [located(refusal, file)];

  const paired = pairDiagnostics(test, outcome.diagnostics, info);
  const unexpected = outcome.diagnostics.filter((diagnostic) => !paired.has(diagnostic));

  const met = new Set(paired.values());
  const failures = [
    ...expectations.typeErrors
      .filter((directive) => !met.has(directive))
      .map(({ value, line }): Failure => ({ type: 'missing-diagnostic', expected: value, line })),
    ...unexpected.map((diagnostic): Failure => {
      return {
        type: 'unexpected-diagnostic',
        diagnostic,
        line: isIn(file, diagnostic) ? diagnostic.line : undefined,
      };
    }),
    ...judgeTypes(test, outcome.hints),
  ];
  return failures.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

/** A checker that gave up has not reported a type error, whatever its words are. */
function refusalIn(diagnostic: ReportedDiagnostic): Breakdown | undefined {
  if (diagnostic.code === 'limit') return { type: 'limit', error: errorOf(diagnostic, 'LimitError') };
  if (diagnostic.code !== 'unsupported') return undefined;
  const feature = diagnostic.message.replace(/^.* does not support /, '');
  return { type: 'unsupported', feature, error: errorOf(diagnostic, 'Unsupported') };
}

function errorOf({ message, file, line, column, sourceLine, width }: ReportedDiagnostic, kind?: string) {
  return { kind, message, file, line, column, sourceLine, width };
}

/**
 * Gives each diagnostic at most one directive, and each directive one diagnostic. A directive that fits
 * several gives way to one that fits fewer, so the order in which they are written does not matter.
 */
export function pairDiagnostics(
  { file, expectations }: Pick<TestCase, 'file' | 'expectations'>,
  diagnostics: readonly ReportedDiagnostic[],
  info: ImplementationInfo,
): Map<ReportedDiagnostic, Directive> {
  const byLine = groupByLine(diagnostics);
  const paired = new Map<ReportedDiagnostic, Directive>();

  function place(directive: Directive, tried: Set<ReportedDiagnostic>): boolean {
    const candidates = [...(byLine.get(directive.codeLine) ?? []), ...(byLine.get(undefined) ?? [])].filter(
      (diagnostic) => diagnosticMatches(directive, diagnostic, file, info),
    );
    const taken =
      candidates.find((diagnostic) => !paired.has(diagnostic)) ??
      candidates.find(
        (diagnostic) => !tried.has(diagnostic) && place(paired.get(diagnostic)!, tried.add(diagnostic)),
      );
    if (taken) paired.set(taken, directive);
    return taken !== undefined;
  }

  for (const directive of expectations.typeErrors) place(directive, new Set());
  return paired;
}

function judgeTypes({ file, expectations }: TestCase, hints: InlayHint[]): Failure[] {
  const byLine = groupByLine(hints.filter((hint) => isIn(file, hint)));
  return expectations.types.flatMap(({ value, line, codeLine }): Failure[] => {
    const { hint, type } = bindingFor(value, byLine.get(codeLine) ?? []);
    return hint && typeMatches(type, hint.type)
      ? []
      : [{ type: 'wrong-type', expected: type, actual: hint?.type, line }];
  });
}

function groupByLine<Item extends { line?: number }>(
  items: readonly Item[],
): Map<number | undefined, Item[]> {
  const groups = new Map<number | undefined, Item[]>();
  for (const item of items) {
    if (!groups.has(item.line)) groups.set(item.line, []);
    groups.get(item.line)!.push(item);
  }
  return groups;
}
