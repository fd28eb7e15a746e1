// TAP version 13, the last that Perl's `prove` reads everywhere.

import { Scalar, stringify } from 'yaml';
import type { Disagreement, ResultDocument } from '../model/document.js';
import type { Plan, Reporter, Sink } from '../model/reporter.js';
import { isWell, type Part, partsOf, type Result } from '../model/result.js';
import { explainDisagreement, explainResult } from './explain.js';
import { defused, type Line, plainText } from './text/styled.js';
import { keepStart, visible } from './text/visible.js';
import { describeStop, FLAKY, headline, implSuffix, warningsOf } from './wording.js';

const LONGEST_VALUE = 2000;

/** `prove` reads only a subset of YAML: no folded scalars, and no indicators on a block. */
const YAML_SUBSET = {
  defaultKeyType: 'PLAIN',
  defaultStringType: 'QUOTE_DOUBLE',
  doubleQuotedAsJSON: true,
  lineWidth: 0,
} as const;

export class TapReporter implements Reporter {
  private plan: Plan = { total: 0, implementations: [], allowUnsupported: false };
  private count = 0;

  constructor(private readonly sink: Pick<Sink, 'write'>) {}

  start(plan: Plan): void {
    this.plan = plan;
    this.sink.write('TAP version 13\n');
  }

  result(result: Result, source: string): void {
    const name = escaped(visible(result.file) + implSuffix(result, this.plan.implementations));
    if (!result.cases) return this.part(result, name, source);

    const subtests = new TapReporter({ write: (text) => this.sink.write(text.replace(/^(?=.)/gm, '    ')) });
    subtests.plan = this.plan;
    this.sink.write(`# Subtest: ${name}\n`);
    for (const part of partsOf(result))
      subtests.part(part, escaped(visible(part.name ?? '(top level)')), source);
    subtests.sink.write(`1..${subtests.count}\n`);
    this.part(result, name, source);
  }

  private part(result: Part, name: string, source: string): void {
    const { file, verdict, line, flaky, cases } = result;
    if (verdict === 'pass') return this.point('ok', name, flaky && { message: FLAKY, flaky });
    const reason = headline(result.reason ?? verdict);
    if (verdict === 'xfail') return this.point('not ok', `${name} # TODO ${escaped(reason)}`);
    if (isWell(verdict, this.plan.allowUnsupported))
      return this.point('ok', `${name} # SKIP ${escaped(reason)}`);
    this.point('not ok', name, {
      message: defused(reason),
      verdict,
      at: { file: valueOf(file), line },
      expected: valueOf(result.expected),
      actual: valueOf(result.actual),
      detail: cases ? undefined : block(explainResult(result, source)),
    });
  }

  disagreement(disagreement: Disagreement): void {
    this.point('not ok', escaped(`${visible(disagreement.file)} [implementations agree]`), {
      message: defused(headline(disagreement.reason)),
      at: { file: valueOf(disagreement.file) },
      detail: block(explainDisagreement(disagreement)),
    });
  }

  /** The plan comes last, because disagreements and problems are test points too. */
  finish(document: ResultDocument): void {
    const { problems = [], stopped } = document;
    for (const warning of warningsOf(document)) this.sink.write(`# warning: ${defused(warning)}\n`);
    for (const problem of problems) this.point('not ok', escaped(headline(problem)));
    if (stopped) this.sink.write(`Bail out! ${describeStop(stopped)}\n`);
    else this.sink.write(this.count === 0 ? '1..0 # SKIP this shard has no tests\n' : `1..${this.count}\n`);
  }

  private point(status: 'ok' | 'not ok', description: string, diagnostics?: object): void {
    const yaml = diagnostics ? `---\n${stringify(diagnostics, YAML_SUBSET)}...\n` : '';
    this.sink.write(`${status} ${++this.count} - ${description}\n${yaml.replace(/^(?=.)/gm, '  ')}`);
  }
}

/** A bare `#` would start a directive, and a last `{` a subtest. */
function escaped(text: string): string {
  return text.replace(/[\\#]/g, '\\$&').replace(/\{ *$/, '{…');
}

function valueOf(text: string | undefined): string | undefined {
  return text && defused(keepStart(text, LONGEST_VALUE).split('\n').map(visible).join('\n'));
}

function block(lines: Line[]): Scalar | undefined {
  const text = plainText(lines).trim();
  return text === '' ? undefined : Object.assign(new Scalar(`${text}\n`), { type: Scalar.BLOCK_LITERAL });
}
