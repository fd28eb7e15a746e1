import type { Comparison } from './compare.js';

export interface ReporterOptions {
  /** Whether to show the score by chapter and basis. */
  scores?: boolean;
  /** For the terminal: every test, or as little as can be; and how many of the slowest to list. */
  verbose?: boolean;
  quiet?: boolean;
  slowest?: number;
  /** Whether Dana programs ran on the reference because no implementation was named. */
  isReferenceByDefault?: boolean;
  /** What changed since an earlier run. */
  comparison?: Comparison;
}
