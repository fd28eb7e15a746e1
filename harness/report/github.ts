// The `github` reporter: an annotation on each failing line, and the job summary.

import { appendFileSync } from 'node:fs';
import type { ResultDocument } from '../model/document.js';
import type { Reporter, Sink } from '../model/reporter.js';
import { isWell, type Part, partsOf } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { warningText } from '../model/warning.js';
import { type Annotation, firstOfEachFileFirst, renderAnnotation } from './annotation.js';
import { explainDisagreement, explanationsOf, quote } from './explain.js';
import { renderMarkdown } from './markdown.js';
import type { ReporterOptions } from './options.js';
import { FLAKY, implSuffix, problemsOf } from './wording.js';

export function githubReporter(sink: Sink, options: ReporterOptions): Reporter {
  return {
    finish(document) {
      sink.write(annotationsOf(document).map(renderAnnotation).join(''));
      const summaryFile = process.env.GITHUB_STEP_SUMMARY;
      if (summaryFile) appendSummary(summaryFile, renderMarkdown(document, options));
    },
  };
}

function annotationsOf(document: ResultDocument): Annotation[] {
  const error = (title: string, message: Annotation['message'], file?: string): Annotation => ({
    level: 'error',
    title: `dana-test ${title}`,
    message,
    file,
  });
  const all: Annotation[] = [
    ...problemsOf(document).map((problem) => error('problem', quote(problem))),
    ...document.results.flatMap(partsOf).flatMap((result) => resultAnnotations(result, document)),
    ...(document.disagreements ?? []).map((each) =>
      error('disagreement', explainDisagreement(each), each.file),
    ),
    ...(document.warningDetails ?? []).map(({ file, line, ...warning }): Annotation => ({
      level: 'warning',
      title: `dana-test ${warning.code}`,
      message: quote(warningText(warning)),
      file,
      line,
    })),
  ];
  return firstOfEachFileFirst(all);
}

function resultAnnotations(result: Part, document: ResultDocument): Annotation[] {
  const { file, verdict, name, flaky } = result;
  const subject = (name ? ` ${name}` : '') + implSuffix(result, document.implementations);
  if (flaky) return [{ level: 'warning', title: `dana-test flaky${subject}`, message: [[FLAKY]], file }];
  if (isWell(verdict)) return [];
  return explanationsOf(result, document.sources[file]).map(({ line, lines }) => ({
    level: isWell(verdict, document.allowUnsupported) ? 'warning' : 'error',
    title: `dana-test ${verdict}${subject}`,
    message: lines,
    file,
    line,
  }));
}

/** Other commands of the same step may have written to the file, so it is added to and not replaced. */
function appendSummary(file: string, markdown: string): void {
  try {
    appendFileSync(file, `${markdown}\n`);
  } catch (error) {
    throw new UsageError(
      `cannot write the job summary that GITHUB_STEP_SUMMARY names: ${(error as Error).message}`,
    );
  }
}
