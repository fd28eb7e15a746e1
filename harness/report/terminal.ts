// The `pretty` reporter: each failure as it comes, a line of progress on a terminal, and a summary.

import type { Disagreement, ResultDocument } from '../model/document.js';
import type { Plan, Reporter, Sink } from '../model/reporter.js';
import { isWell, type Result, summarize, type Verdict } from '../model/result.js';
import { type Comparison, describeChange } from './compare.js';
import { explainDisagreement, explainResult, quote } from './explain.js';
import type { ReporterOptions } from './reporters.js';
import { scoreTables } from './score-table.js';
import { placeOf } from './text/excerpt.js';
import { paint } from './text/paint.js';
import { indented, type Line, type Style, styled, textOf } from './text/styled.js';
import { counted, grouped, visible } from './text/visible.js';
import { countsOf, describeStop, headline, implSuffix, NO_CHANGES, scopeOf } from './wording.js';

const REDRAW_MILLISECONDS = 80;
const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';
/** With this many failures the first has likely scrolled away, so their names are listed again. */
const FEWEST_TO_RECAP = 4;
const MOST_TO_RECAP = 20;

export class TerminalReporter implements Reporter {
  private plan: Plan = { total: 0, implementations: [], allowUnsupported: false };
  private done = 0;
  private failed = 0;
  private readonly recap: Line[] = [];
  private progressTimer?: NodeJS.Timeout;
  private drawnProgress = '';

  constructor(
    private readonly sink: Sink,
    private readonly options: ReporterOptions,
  ) {}

  start(plan: Plan): void {
    this.plan = plan;
    if (!this.sink.isTerminal) return;
    this.progressTimer = setInterval(() => this.drawProgress(), REDRAW_MILLISECONDS).unref();
  }

  result(result: Result, source: string): void {
    this.done++;
    const { verdict } = result;
    if (isWell(verdict)) return;
    const name = placeOf(result) + implSuffix(result, this.plan.implementations);
    if (isWell(verdict, this.plan.allowUnsupported)) {
      this.print([[styled('warning', 'UNSUPPORTED'), ` ${name}: ${headline(result.reason ?? '')}`]]);
    } else {
      this.printFailure(verdict.toUpperCase(), name, explainResult(result, source));
    }
  }

  disagreement(disagreement: Disagreement): void {
    this.printFailure('DISAGREE', visible(disagreement.file), explainDisagreement(disagreement));
  }

  finish(document: ResultDocument): void {
    clearInterval(this.progressTimer);
    const { scores, comparison } = this.options;
    const sections = [
      this.recapLines(),
      ...(scores ? scoreTables(document) : []),
      comparison ? comparisonLines(comparison, document) : [],
      (document.problems ?? []).flatMap(problemLines),
    ];
    const lines = sections.flatMap((section) => (section.length > 0 ? [...section, []] : []));
    this.print([...lines, ...summaryLines(document)]);
  }

  private printFailure(label: string, name: string, explanation: Line[]): void {
    if (++this.failed <= MOST_TO_RECAP) this.recap.push([styled('bad', label), ` ${name}`]);
    this.print([[styled('bad', label), ' ', styled('strong', name)], ...indented(explanation), []]);
  }

  private recapLines(): Line[] {
    if (this.failed < FEWEST_TO_RECAP) return [];
    const hidden = this.failed - this.recap.length;
    const more = hidden > 0 ? [[styled('faint', `… and ${grouped(hidden)} more`)]] : [];
    return [[styled('strong', 'Failures')], ...indented([...this.recap, ...more])];
  }

  private print(lines: Line[]): void {
    this.sink.write((this.drawnProgress && CLEAR_LINE) + paint(lines, this.sink.color));
    this.drawnProgress = '';
  }

  private drawProgress(): void {
    const filled = Math.min(BAR_WIDTH, Math.floor((BAR_WIDTH * this.done) / (this.plan.total || 1)));
    const bar = [
      styled(this.failed > 0 ? 'bad' : 'good', '█'.repeat(filled)),
      styled('faint', '░'.repeat(BAR_WIDTH - filled)),
      ' ',
    ];
    const counts: Line = [`${grouped(this.done)}/${grouped(this.plan.total)}`];
    if (this.failed > 0) counts.push(', ', styled('bad', counted(this.failed, 'failure')));
    // A line that wraps could not be cleared again.
    const line = [[...bar, ...counts], counts].find((each) => textOf(each).length < this.sink.columns) ?? [];
    const text = paint([line], this.sink.color).trimEnd();
    // The cursor goes back, so that whatever else is printed meanwhile starts at the margin.
    if (text !== this.drawnProgress) this.sink.write(`${CLEAR_LINE}${text}\r`);
    this.drawnProgress = text;
  }
}

function problemLines(problem: string): Line[] {
  const [first = [], ...rest] = quote(problem);
  return [[styled('bad', 'PROBLEM'), ' ', ...first], ...indented(rest)];
}

function comparisonLines(comparison: Comparison, { implementations }: ResultDocument): Line[] {
  if (comparison.length === 0) return [[NO_CHANGES]];
  return comparison.flatMap(({ kind, title, changes }) => [
    [
      styled(kind === 'fixed' ? 'good' : kind === 'dropped' ? 'warning' : 'bad', title),
      ` (${grouped(changes.length)})`,
    ],
    ...changes.map((change) => [
      `  ${visible(change.file)}${implSuffix(change, implementations)}  `,
      styled('faint', describeChange(change)),
    ]),
  ]);
}

function summaryLines(document: ResultDocument): Line[] {
  const { implementations, results, disagreements = [], problems = [], stopped } = document;
  const perImplementation = implementations.map(({ name }): Line => {
    const own = results.filter(({ impl }) => impl === name);
    return [`${visible(name)}: `, ...countsLine(own, document)];
  });
  const last = countsLine(results, document);
  if (disagreements.length > 0) last.push(', ', styled('bad', counted(disagreements.length, 'disagreement')));
  if (problems.length > 0) last.push(', ', styled('bad', counted(problems.length, 'problem')));
  last.push(styled('faint', ` (${scopeOf(document)}, ${(document.duration / 1000).toFixed(2)} s)`));
  return [
    ...(stopped ? [[styled('warning', `The run was ${describeStop(stopped)}.`)]] : []),
    ...(implementations.length > 1 ? perImplementation : []),
    last,
  ];
}

function countsLine(results: Result[], { allowUnsupported }: ResultDocument): Line {
  const styleOf = (verdict: Verdict): Style => {
    if (!isWell(verdict, allowUnsupported)) return 'bad';
    return verdict === 'pass' ? 'good' : 'warning';
  };
  return countsOf(summarize(results))
    .flatMap(({ verdict, text }) => [', ', styled(styleOf(verdict), text)])
    .slice(1);
}
