// What the terminal shows besides its summary. A run in which all is well does not load it.

import type { Disagreement, ResultDocument } from '../model/document.js';
import { idOf, partsOf, type Result } from '../model/result.js';
import { type ChangeKind, type Comparison, describeChange } from './compare.js';
import { coverageTable } from './coverage.js';
import { explainDisagreement, explainResult, quote } from './explain.js';
import type { ReporterOptions } from './options.js';
import { scoreTables } from './score-table.js';
import { indented, type Line, type Style, styled } from './text/styled.js';
import { grouped, visible } from './text/visible.js';
import { implSuffix, NO_CHANGES } from './wording.js';

const CHANGE_STYLES: Record<ChangeKind, Style> = {
  broke: 'bad',
  'new-failure': 'bad',
  fixed: 'good',
  dropped: 'warning',
};

export function failureBlock(heading: Line, result: Result, source: string): Line[] {
  return [heading, ...indented(explainResult(result, source)), []];
}

export function disagreementBlock(heading: Line, disagreement: Disagreement): Line[] {
  return [heading, ...indented(explainDisagreement(disagreement)), []];
}

/** The sections before the summary, each with an empty line after it. */
export function closingSections(
  document: ResultDocument,
  { scores, comparison, slowest, quiet }: ReporterOptions,
): Line[] {
  const sections = [
    ...(scores && !quiet ? scoreTables(document) : []),
    coverageTable(document.coverage),
    comparison ? comparisonLines(comparison, document) : [],
    slowest ? slowestLines(document, slowest) : [],
    (document.problems ?? []).flatMap(problemLines),
  ];
  return sections.flatMap((section) => (section.length > 0 ? [...section, []] : []));
}

function slowestLines({ results, implementations }: ResultDocument, count: number): Line[] {
  const slowest = results
    .flatMap(partsOf)
    .sort((a, b) => b.duration - a.duration)
    .slice(0, count);
  return [
    [styled('strong', 'Slowest')],
    ...slowest.map((part) => [
      styled('faint', `${(part.duration / 1000).toFixed(3).padStart(8)} s  `),
      visible(idOf(part)) + implSuffix(part, implementations),
    ]),
  ];
}

function problemLines(problem: string): Line[] {
  const [first = [], ...rest] = quote(problem);
  return [[styled('bad', 'PROBLEM'), ' ', ...first], ...indented(rest)];
}

function comparisonLines(comparison: Comparison, { implementations }: ResultDocument): Line[] {
  if (comparison.length === 0) return [[NO_CHANGES]];
  return comparison.flatMap(({ kind, title, changes }) => [
    [styled(CHANGE_STYLES[kind], title), ` (${grouped(changes.length)})`],
    ...changes.map((change) => [
      `  ${visible(idOf(change))}${implSuffix(change, implementations)}  `,
      styled('faint', describeChange(change)),
    ]),
  ]);
}
