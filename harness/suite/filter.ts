// Narrows a suite to some of its files, or to some test functions of a file.

import { didYouMean } from '../../impl/common/suggest.js';
import { TOP_LEVEL, type TestCase, type TestFile } from '../model/case.js';
import { idOf } from '../model/result.js';
import { chapterOf, indexRules } from '../model/score.js';
import { UsageError } from '../model/usage-error.js';
import { readCase } from './case.js';
import { outlineOf, partsOfFile } from './functions.js';
import type { Spec } from './spec.js';

/** Its top level and its test functions, as far as they are selected. */
export async function namesIn(
  test: TestFile,
  importPaths: readonly string[],
  read?: TestCase,
): Promise<readonly string[]> {
  if (test.only) return test.only;
  read ??= readCase(test);
  const { cases } = partsOfFile(read, await outlineOf(read, importPaths));
  return [TOP_LEVEL, ...cases.map((each) => each.function!.name)];
}

/** Nothing if no part is left. */
export async function narrowed(
  test: TestFile,
  isKept: (name: string) => boolean,
  importPaths: readonly string[],
  read?: TestCase,
): Promise<TestFile[]> {
  const names = await namesIn(test, importPaths, read);
  const only = names.filter(isKept);
  return only.length === 0 ? [] : [only.length < names.length ? { ...test, only } : test];
}

export async function requireFunction(
  test: TestFile,
  name: string,
  importPaths: readonly string[],
): Promise<void> {
  const names = (await namesIn({ ...test, only: undefined }, importPaths)).slice(1);
  if (names.includes(name)) return;
  const advice = didYouMean(name, names) || ' (one that is inside a block, or that needs arguments, is none)';
  throw new UsageError(`${test.file} has no test function '${name}'${advice}`);
}

/**
 * The tests that match any filter: by a part of their path or of `PATH::NAME`, by a rule that they cite, or by
 * the first parts of its id. A chapter of the specification selects just the programs that are scored under it.
 */
export async function applyFilters(
  tests: TestFile[],
  filters: readonly string[],
  importPaths: readonly string[],
  spec?: Spec,
): Promise<TestFile[]> {
  const index = indexRules(spec?.rules);
  const chapters = new Set(spec?.chapters.map(({ id }) => id));
  const texts = filters.filter((filter) => !chapters.has(filter));

  function isCited({ file, expectations: { rules } }: TestCase): boolean {
    return filters.some((filter) =>
      chapters.has(filter)
        ? chapterOf({ file, rules }, index) === filter || file.split('/').includes(filter)
        : rules.some((id) => id === filter || id.startsWith(`${filter}.`)),
    );
  }

  const kept: TestFile[] = [];
  for (const test of tests) {
    const { file } = test;
    const isNamed = (name: string) =>
      name !== TOP_LEVEL && texts.some((text) => idOf({ file, name }).includes(text));
    const read = texts.some((text) => file.includes(text)) ? undefined : readCase(test);
    if (!read || isCited(read)) kept.push(test);
    else if (texts.length > 0) kept.push(...(await narrowed(test, isNamed, importPaths, read)));
  }
  return kept;
}
