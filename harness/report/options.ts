import type { Comparison } from './compare.js';

export interface ReporterOptions {
  /** Whether to show the score by chapter and basis. */
  scores?: boolean;
  /** What changed since an earlier run. */
  comparison?: Comparison;
}
