// What `test` and `report` do about coverage.

import { resolve } from 'node:path';
import { NOTHING_TO_MEASURE } from '../model/coverage.js';
import { type ResultDocument, withProblems } from '../model/document.js';
import { UsageError } from '../model/usage-error.js';
import { renderLcov, shortfall } from '../report/coverage.js';
import type { CountedRun } from '../run/coverage.js';
import { prepareFolder, writeFile } from './reporters.js';
import { discardLcov, LCOV } from './stale.js';

export async function runWithCoverage(run: CountedRun, least?: number): Promise<ResultDocument> {
  // A run that gives no figure must not leave an earlier one to be taken for its own.
  discardLcov();
  prepareFolder(resolve(LCOV, '..'));
  const { withCoverage } = await import('../run/coverage.js');
  return concludeCoverage(await withCoverage(run), least);
}

/** Writes the LCOV file, and gives the document with a problem if less than `least` per cent ran. */
export async function concludeCoverage(document: ResultDocument, least = 0): Promise<ResultDocument> {
  const { coverage } = document;
  if (!coverage?.length) return document;
  prepareFolder(resolve(LCOV, '..'));
  await writeFile(resolve(LCOV), renderLcov(coverage));
  return withProblems(document, shortfall(coverage, least));
}

export function requireCoverage({ coverage }: ResultDocument): void {
  if (!coverage) throw new UsageError('--coverage-min needs the results of a whole run with --coverage');
  if (coverage.length === 0) throw new UsageError(NOTHING_TO_MEASURE);
}
