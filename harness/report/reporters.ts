import type { ResultDocument } from '../model/document.js';
import type { Reporter, Sink } from '../model/reporter.js';
import type { ReporterOptions } from './options.js';

export const REPORTER_NAMES = ['pretty', 'tap', 'junit', 'json', 'github'] as const;

type ReporterName = (typeof REPORTER_NAMES)[number];

export async function createReporter(
  name: ReporterName,
  sink: Sink,
  options: ReporterOptions,
): Promise<Reporter> {
  switch (name) {
    case 'pretty':
      return new (await import('./terminal.js')).TerminalReporter(sink, options);
    case 'tap':
      return new (await import('./tap.js')).TapReporter(sink);
    case 'junit':
      return atFinish(sink, (await import('./junit.js')).renderJunit);
    case 'json':
      return atFinish(sink, (await import('./json.js')).renderJson);
    case 'github':
      return (await import('./github.js')).githubReporter(sink, options);
  }
}

function atFinish(sink: Sink, render: (document: ResultDocument) => string): Reporter {
  return { finish: (document) => sink.write(render(document)) };
}
