// The Markdown report, which is also GitHub's job summary. It holds no times, so that it can be committed.

import { type ResultDocument, wentWell } from '../model/document.js';
import { idOf, isWell, type Part, partsOf, summarize } from '../model/result.js';
import type { Tally } from '../model/score.js';
import { type Comparison, describeChange } from './compare.js';
import { coverageTable } from './coverage.js';
import { explainDisagreement, explainResult } from './explain.js';
import type { ReporterOptions } from './options.js';
import { type ScoreGrid, scoreGrids, type ScoreRow } from './score-table.js';
import { escapeMarkup } from './text/markup.js';
import { type Line, plainText } from './text/styled.js';
import { grouped, visible } from './text/visible.js';
import {
  countsOf,
  fractionOf,
  headline,
  implSuffix,
  nameOf,
  percentOf,
  problemsOf,
  reportTitle,
  titleOf,
  NO_CHANGES,
  scopeOf,
  warningsOf,
} from './wording.js';

/** GitHub drops a job summary of over 1 MiB. Ten sections of this many bytes stay below that. */
const SECTION_BYTES = 90_000;
const MOST_EXPLAINED = 25;

export function renderMarkdown(document: ResultDocument, { scores, comparison }: ReporterOptions): string {
  const { allowUnsupported, disagreements = [] } = document;
  const results = document.results.flatMap(partsOf);
  const failures = results.filter(({ verdict }) => !isWell(verdict, allowUnsupported));
  const tolerated = results.filter(
    ({ verdict }) => verdict !== 'pass' && verdict !== 'skip' && isWell(verdict, allowUnsupported),
  );
  const named = (part: Part) => escaped(nameOf(part, document.implementations));
  const brief = (result: Part) =>
    `- **${result.verdict}** ${named(result)}: ${escaped(headline(result.reason ?? result.verdict))}`;
  const blocks = [
    `# ${reportTitle(document)}`,
    ...overview(document),
    ...section('Problems', problemsOf(document), (problem) => `- Problem: ${escaped(headline(problem))}`),
    ...section('Warnings', warningsOf(document), (warning) => `- Warning: ${escaped(warning)}`),
    ...(scores ? scoreGrids(document).flatMap((grid) => scoreSection(grid, document)) : []),
    ...(comparison ? comparisonSections(comparison, document) : []),
    ...section('Failures', failures, (result, index) =>
      index < MOST_EXPLAINED
        ? explained(
            `**${result.verdict}** ${named(result)}`,
            explainResult(result, document.sources[result.file]),
          )
        : brief(result),
    ),
    ...section('Disagreements', disagreements, (each) =>
      explained(`**disagree** ${escaped(visible(each.file))}`, explainDisagreement(each)),
    ),
    ...section(
      'Flaky',
      results.filter(({ flaky }) => flaky),
      (part) => `- ${named(part)} passed only when it was tried again`,
    ),
    ...section('Known failures and unsupported programs', tolerated, brief),
    ...coverageSection(coverageTable(document.coverage)),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function overview(document: ResultDocument): string[] {
  const { implementations, results } = document;
  const lines = implementations.map((info) => {
    const counts = countsOf(summarize(results.filter(({ impl }) => impl === info.name).flatMap(partsOf)));
    return `- **${escaped(titleOf(info))}**: ${counts.map(({ text }) => text).join(', ')}`;
  });
  return [
    `${wentWell(document) ? '✅ The run passed' : '❌ The run failed'}: ${scopeOf(document)}.`,
    lines.join('\n'),
  ];
}

function scoreSection(
  { language, impls, chapters, bases, overall }: ScoreGrid,
  document: ResultDocument,
): string[] {
  const row = (cells: string[]) => `| ${cells.join(' | ')} |`;
  const scoreRow = ({ name, tallies }: ScoreRow) => row([escaped(visible(name)), ...tallies.map(cellText)]);
  const table = (heading: string, rows: ScoreRow[]) =>
    [
      row([heading, ...impls.map((impl) => escaped(visible(impl)))]),
      row(['---', ...impls.map(() => '---:')]),
      withinBudget(rows, scoreRow),
    ].join('\n');
  return [
    `## ${escaped(language)}`,
    table(bases.length > 0 ? 'Basis' : 'Score', [...bases, overall]),
    table(document.rules ? 'Chapter' : 'Folder', chapters),
  ];
}

function cellText(tally: Tally | undefined): string {
  if (!tally) return '-';
  if (tally.total === 0) return percentOf(tally);
  const skipped = tally.skipped > 0 ? `, ${grouped(tally.skipped)} skipped` : '';
  return `${percentOf(tally)} (${fractionOf(tally)}${skipped})`;
}

function comparisonSections(comparison: Comparison, { implementations }: ResultDocument): string[] {
  if (comparison.length === 0) return [NO_CHANGES];
  return comparison.flatMap(({ title, changes }) =>
    section(title, changes, (change) => {
      const name = visible(idOf(change)) + implSuffix(change, implementations);
      return `- ${describeChange(change)}: ${escaped(name)}`;
    }),
  );
}

/** The terminal's table. Its last row, the total, is kept however many others are cut. */
function coverageSection(table: Line[]): string[] {
  if (table.length === 0) return [];
  const rows = withinBudget(table.slice(0, -1), (row) => plainText([row])).split('\n');
  return [explained('## Coverage', [...rows.map((row) => [row]), table.at(-1)!]).trimEnd()];
}

function section<Item>(
  title: string,
  items: Item[],
  render: (item: Item, index: number) => string,
): string[] {
  return items.length === 0
    ? []
    : [`## ${title} (${grouped(items.length)})`, withinBudget(items, render).trimEnd()];
}

function withinBudget<Item>(items: Item[], render: (item: Item, index: number) => string): string {
  const shown: string[] = [];
  let bytes = 0;
  for (const [index, item] of items.entries()) {
    const text = render(item, index);
    bytes += Buffer.byteLength(text) + 1;
    if (bytes > SECTION_BYTES)
      return [...shown, '', `… and ${grouped(items.length - index)} more.`].join('\n');
    shown.push(text);
  }
  return shown.join('\n');
}

/** The fence is longer than any run of backticks in the text, so the text cannot end it. */
function explained(heading: string, lines: Line[]): string {
  const text = plainText(lines);
  const longestRun = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${heading}\n\n${fence}diff\n${text}\n${fence}\n`;
}

/** For visible text that does not start a line. An underscore within a word means nothing, and stays readable. */
function escaped(text: string): string {
  return text
    .replace(/[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
    .replace(/[&<>]/g, (character) => escapeMarkup(character));
}
