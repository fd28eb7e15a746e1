import type { TestFile } from '../model/case.js';
import { chapterOf, indexRules } from '../model/score.js';
import { readCase } from './case.js';
import type { Spec } from './spec.js';

/**
 * The tests that match any filter: by a part of their path, by a rule that they cite, or by the first
 * parts of its id. A chapter of the specification selects just the programs that are scored under it.
 */
export function applyFilters(tests: TestFile[], filters: readonly string[], spec?: Spec): TestFile[] {
  if (filters.length === 0) return tests;
  const index = indexRules(spec?.rules);
  const chapters = new Set(spec?.chapters.map(({ id }) => id));

  return tests.filter((test) => {
    const { file } = test;
    if (filters.some((filter) => !chapters.has(filter) && file.includes(filter))) return true;
    const { rules } = readCase(test).expectations;
    return filters.some((filter) =>
      chapters.has(filter)
        ? chapterOf({ file, rules }, index) === filter || file.split('/').includes(filter)
        : rules.some((id) => id === filter || id.startsWith(`${filter}.`)),
    );
  });
}
