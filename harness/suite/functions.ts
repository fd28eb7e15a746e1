// Parts a file into its top level and its test functions, each with the directives that are its own.

import type { TestFunction } from '../../impl/common/api.js';
import type { Directive, DirectiveName, Problem, TestCase } from '../model/case.js';
import { heldTo } from './case.js';
import { collect } from '../model/directives.js';

export interface Parts {
  topLevel: TestCase;
  /** Each has its `function`. */
  cases: TestCase[];
  problems: Problem[];
  warnings: Problem[];
}

/** The checker and the scores take a file whole, so these speak of it wherever they stand. */
const OF_THE_FILE = /^(expect-type|expect-well-typed|test-strict|test-ill-typed|test-rule)/;
/** A function that has none of its own gets the file's. */
const INHERITED: DirectiveName[] = ['test-timeout', 'test-stdin', 'test-args'];

export async function partsOfFile(test: TestCase): Promise<Parts> {
  const { language, text, directives } = test;
  const reference = language.mayHaveTests?.test(text) ? await language.loadReference!() : undefined;
  const functions = reference?.tests?.find(text) ?? [];
  const uncalled = reference?.uncalledTests?.(text) ?? [];
  if (functions.length === 0)
    return { topLevel: test, cases: [], problems: slipsIn(test), warnings: uncalled };

  const homes = new Map(directives.map((each) => [each, functions.find((it) => standsIn(it, each, text))]));
  const within = (home: TestFunction) => directives.filter((each) => homes.get(each) === home);
  // A property stays one when a call of it is pasted into the file.
  const isProperty = (it: TestFunction) => within(it).some(({ name }) => name === 'test-property');
  const chosen = functions.filter((it) => isProperty(it) || (it.referredBy !== 'file' && !it.needsArguments));

  const isOfCase = (each: Directive) => !OF_THE_FILE.test(each.name) && chosen.includes(homes.get(each)!);
  const topLevel = { ...heldTo(test, (each) => !isOfCase(each)), hasCases: chosen.length > 0 };
  const cases = chosen.map((it): TestCase => {
    const own = within(it).filter(isOfCase);
    const inherited = topLevel.directives.filter(
      ({ name }) =>
        name === 'mock-reason-for' || (INHERITED.includes(name) && !own.some((each) => each.name === name)),
    );
    return { ...test, function: it, directives: own, expectations: collect([...own, ...inherited]) };
  });

  const problems = [topLevel, ...cases].flatMap(slipsIn);
  for (const { name, line } of chosen) {
    const twin = chosen.find((it) => it.name === name && it.line > line);
    if (twin)
      problems.push({
        line: twin.line,
        message: `'${name}' is defined on line ${line} too, and that one would never run`,
      });
  }
  const idle = functions.filter((it) => !it.referredBy && !chosen.includes(it));
  const misplaced = topLevel.directives.filter(
    ({ name, codeLine }) =>
      /^test-(skip|xfail)/.test(name) && chosen.length > 1 && chosen.some(({ line }) => line === codeLine),
  );
  const warnings = [
    ...uncalled.filter(({ line }) => !chosen.some((it) => it.line === line)),
    ...idle.map(({ name, line }) => ({
      line,
      message: `${name} needs arguments, so nothing calls it; to have them drawn from its hints, put '${language.commentMark} test-property:' in its body`,
    })),
    ...misplaced.map(({ name, line }) => ({
      line,
      message: `'${name}:' holds for the whole file here; for one function, put it in the body`,
    })),
  ];
  return { topLevel, cases, problems, warnings };
}

/** After the last statement of a body, only an indented comment is still part of it. */
function standsIn(
  { line: first, nextLine }: TestFunction,
  { line, codeLine, span }: Directive,
  text: string,
): boolean {
  const isIndented = /[ \t]/.test(text[span.start - 1] ?? '');
  return first <= line && line < nextLine && (isIndented || (codeLine ?? Infinity) < nextLine);
}

function slipsIn({ directives, expectations, function: home }: TestCase): Problem[] {
  const { property, timeout } = expectations;
  return directives.flatMap(({ name, value, line }) => {
    if (name === 'test-timeout' && Number(value) !== timeout) {
      return { line, message: `'${name}:' was already given, as ${timeout}` };
    }
    if (name === 'test-property' && !home) {
      return { line, message: `'${name}:' belongs in the body of a top-level function named test_…` };
    }
    if (property && home && name.startsWith('expect-')) {
      return { line, message: `'${name}:' cannot hold for every call of a property; assert instead` };
    }
    return [];
  });
}
