// The `pretty` reporter: each failure as it comes, a line of progress on a terminal, and a summary.

import type { Disagreement, ResultDocument } from '../model/document.js';
import type { Plan, Reporter, Sink } from '../model/reporter.js';
import { isWell, type Part, partsOf, type Result, summarize, type Verdict } from '../model/result.js';
import type { ReporterOptions } from './options.js';
import { paint } from './text/paint.js';
import { indented, type Line, type Style, styled, textOf } from './text/styled.js';
import { counted, grouped, visible } from './text/visible.js';
import { countsOf, describeStop, headline, nameOf, scopeOf, warningsOf } from './wording.js';

const REDRAW_MILLISECONDS = 80;
const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';
/** With this many failures the first has likely scrolled away, so their names are listed again. */
const FEWEST_TO_RECAP = 4;
const MOST_TO_RECAP = 20;

const REFERENCE_ONLY =
  "Ran on the reference only. See where Aitomatic's Dana differs with 'dana-test check' or --impl dana.";

type Details = typeof import('./terminal-details.js');

export class TerminalReporter implements Reporter {
  private plan: Plan = { total: 0, implementations: [], allowUnsupported: false };
  private done = 0;
  private failed = 0;
  private readonly recap: Line[] = [];
  private progressTimer?: NodeJS.Timeout;
  private drawnProgress = '';
  private details?: Promise<Details>;
  private printed = Promise.resolve();

  constructor(
    private readonly sink: Sink,
    private readonly options: ReporterOptions,
  ) {}

  start(plan: Plan): void {
    this.plan = plan;
    if (!this.sink.isTerminal || this.options.quiet) return;
    this.progressTimer = setInterval(() => this.drawProgress(), REDRAW_MILLISECONDS).unref();
  }

  result(result: Result, source: string): void {
    this.done++;
    for (const part of partsOf(result)) this.part(part, source);
  }

  private part(part: Part, source: string): void {
    const { verdict, reason, flaky } = part;
    const { verbose, quiet } = this.options;
    if (isWell(verdict) && !flaky && !verbose) return;
    const name = nameOf(part, this.plan.implementations);
    const label = flaky ? 'FLAKY' : verdict.toUpperCase();
    const why = reason ? `: ${headline(reason)}` : '';
    if (isWell(verdict, this.plan.allowUnsupported)) {
      if (!quiet || flaky)
        this.printDetails(() => [[styled(label === 'PASS' ? 'good' : 'warning', label), ` ${name}${why}`]]);
    } else {
      const heading = this.noteFailure(label, name);
      this.printDetails(({ failureBlock }) =>
        quiet ? [[...heading, why]] : failureBlock(heading, part, source),
      );
    }
  }

  disagreement(disagreement: Disagreement): void {
    const heading = this.noteFailure('DISAGREE', visible(disagreement.file));
    this.printDetails(({ disagreementBlock }) =>
      this.options.quiet ? [heading] : disagreementBlock(heading, disagreement),
    );
  }

  async finish(document: ResultDocument): Promise<void> {
    clearInterval(this.progressTimer);
    if (this.failed >= FEWEST_TO_RECAP && !this.options.quiet) this.printDetails(() => this.recapLines());
    if (
      this.options.scores ||
      this.options.comparison ||
      this.options.slowest ||
      document.problems?.length ||
      document.coverage
    ) {
      this.printDetails(({ closingSections }) => closingSections(document, this.options));
    }
    await this.printed;
    // The command itself prints them on stderr, so they are only needed where the report goes to a file.
    if (this.sink.isFile) this.print(warningsOf(document).map((warning) => [`warning: ${warning}`]));
    if (this.options.isReferenceByDefault && !this.options.quiet)
      this.print([[styled('faint', REFERENCE_ONLY)]]);
    this.print(summaryLines(document));
  }

  /** Gives its heading. */
  private noteFailure(label: string, name: string): Line {
    const heading = [styled('bad', label), ' ', styled('strong', name)];
    if (++this.failed <= MOST_TO_RECAP) this.recap.push(heading);
    return heading;
  }

  /** Prints in the order of the calls, once the code for diffs and tables has loaded. */
  private printDetails(render: (details: Details) => Line[]): void {
    this.printed = this.printed.then(async () =>
      this.print(render(await (this.details ??= import('./terminal-details.js')))),
    );
  }

  private recapLines(): Line[] {
    const hidden = this.failed - this.recap.length;
    const more = hidden > 0 ? [[styled('faint', `… and ${grouped(hidden)} more`)]] : [];
    return [[styled('strong', 'Failures')], ...indented([...this.recap, ...more]), []];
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

function summaryLines(document: ResultDocument): Line[] {
  const { implementations, disagreements = [], problems = [], warnings = [], stopped } = document;
  const results = document.results.flatMap(partsOf);
  const flaky = results.filter((part) => part.flaky).length;
  const perImplementation = implementations.map(({ name }): Line => {
    const own = results.filter(({ impl }) => impl === name);
    return [`${visible(name)}: `, ...countsLine(own, document)];
  });
  const last = countsLine(results, document);
  if (flaky > 0) last.push(', ', styled('warning', `${grouped(flaky)} flaky`));
  if (disagreements.length > 0) last.push(', ', styled('bad', counted(disagreements.length, 'disagreement')));
  if (problems.length > 0) last.push(', ', styled('bad', counted(problems.length, 'problem')));
  if (warnings.length > 0) last.push(', ', styled('warning', counted(warnings.length, 'warning')));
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
