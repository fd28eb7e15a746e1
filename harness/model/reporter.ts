import type { Disagreement, ResultDocument } from './document.js';
import type { ImplementationInfo } from './implementation.js';
import type { Result } from './result.js';

/** Where a reporter writes: stdout, stderr, or a file that appears whole when the run is over. */
export interface Sink {
  write(text: string): void;
  /** Whether a line can be redrawn, for live progress. */
  isTerminal: boolean;
  /** With `NO_COLOR` and `FORCE_COLOR` taken into account. */
  color: boolean;
  columns: number;
  isFile?: boolean;
}

export interface Plan {
  /** The number of results to come, unless the run is stopped. */
  total: number;
  implementations: ImplementationInfo[];
  allowUnsupported: boolean;
}

export interface Reporter {
  start?(plan: Plan): void;
  /** Called in the order of the document. `source` is the program's text. */
  result?(result: Result, source: string): void;
  /** Called after the results of its file. */
  disagreement?(disagreement: Disagreement): void;
  /** Also called after `--bail` or Ctrl-C. It may be async, so that heavy code loads only when needed. */
  finish(document: ResultDocument): void | Promise<void>;
}
