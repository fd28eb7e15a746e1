// Parts a file into its top level and its test functions, each with the directives that are its own.

import type { TestFunction, TestOutline } from '../../impl/common/api.js';
import type { Directive, Problem, TestCase } from '../model/case.js';
import { collect, DIRECTIVES } from '../model/directives.js';
import type { Warning } from '../model/warning.js';
import { heldTo } from './case.js';
import { modulesOf } from './modules.js';

export interface Parts {
  topLevel: TestCase;
  /** Each has its `function`. */
  cases: TestCase[];
  /** The functions that are no cases, and that the file's own run did not enter. A case must. */
  helpers: TestFunction[];
  problems: Problem[];
  warnings: Warning[];
}

export async function outlineOf(
  test: TestCase,
  importPaths: readonly string[] = [],
): Promise<TestOutline | undefined> {
  const { language, text, file } = test;
  if (!language.mayHaveTests?.test(text)) return undefined;
  return (await language.loadReference!()).tests!.outlineOf(text, { file, ...modulesOf(test, importPaths) });
}

/** A function that the file's own run has `entered` is a part of the top level, directives and all. */
export function partsOfFile(
  test: TestCase,
  outline?: TestOutline,
  entered: ReadonlySet<TestFunction> = new Set(),
): Parts {
  const { functions = [], slips = [] } = outline ?? {};
  const problems: Problem[] = slips.flatMap(({ code, line, message, cure }) =>
    code ? [] : { line, message: `${message}; ${cure}` },
  );
  const warnings = slips.flatMap(({ code, ...slip }) => (code ? { code, ...slip } : []));
  if (functions.length === 0)
    return {
      topLevel: test,
      cases: [],
      helpers: [],
      problems: [...problems, ...misplacedIn(test)],
      warnings,
    };

  const within = directivesByFunction(test, functions);
  const has = (it: TestFunction, name: string) => within.get(it)!.some((each) => each.name === name);
  const isCase = (it: TestFunction) =>
    // A property stays one when a call of it is pasted into the file.
    (it.kind !== 'nested' && has(it, 'test-property')) ||
    (!entered.has(it) && (it.kind === 'plain' || it.kind === 'imported' || has(it, 'test-skip')));
  const chosen = new Set(functions.filter(isCase));
  // A function that lies in another comes later, and takes its directives from that.
  const homes = new Map([...chosen].flatMap((it) => within.get(it)!.map((each) => [each, it])));

  const isOfCase = (each: Directive) => DIRECTIVES[each.name].scope !== 'file' && homes.has(each);
  const topLevel = { ...heldTo(test, (each) => !isOfCase(each)), hasCases: chosen.size > 0 };
  const shared = topLevel.directives.filter(({ name }) =>
    ['inherited', 'added'].includes(DIRECTIVES[name].scope),
  );
  const cases = [...chosen].map((it): TestCase => {
    const own = within.get(it)!.filter((each) => isOfCase(each) && homes.get(each) === it);
    const inherited = shared.filter(
      ({ name }) => DIRECTIVES[name].scope === 'added' || !own.some((each) => each.name === name),
    );
    return { ...test, function: it, directives: own, expectations: collect([...own, ...inherited]) };
  });

  problems.push(...[topLevel, ...cases].flatMap(misplacedIn), ...twinsAmong(chosen));
  for (const { name, line } of functions.filter((it) => it.kind === 'nested' && has(it, 'test-property')))
    problems.push({
      line,
      message: `the property ${name} is inside a block or a function; move it to the top level`,
    });
  const heads = new Set([...chosen].flatMap(({ kind, line }) => (kind === 'imported' ? [] : line)));
  for (const { name, line, codeLine } of topLevel.directives) {
    if (!/^test-(skip|xfail)/.test(name) || chosen.size < 2 || !heads.has(codeLine!)) continue;
    const message = `'${name}:' holds for the whole file here`;
    warnings.push({ code: 'stray-directive', line, message, cure: 'for one function, put it in the body' });
  }
  const helpers = functions.filter((it) => !chosen.has(it) && !entered.has(it));
  return { topLevel, cases, helpers, problems, warnings };
}

/** After the last statement of a body, only a comment that is indented into it is still part of it. */
function directivesByFunction(
  { directives, text }: TestCase,
  functions: TestFunction[],
): Map<TestFunction, Directive[]> {
  const byLine = new Map(directives.map((each) => [each.line, each]));
  const lastLine = directives.at(-1)?.line ?? 0;
  const within = ({ line: first, nextLine, indent }: TestFunction) => {
    const found: Directive[] = [];
    for (let line = first; line < nextLine && line <= lastLine; line++) {
      const each = byLine.get(line);
      const isIndented = each && /^[ \t]+$/.test(text.slice(each.span.start - indent - 1, each.span.start));
      if (each && (isIndented || (each.codeLine ?? Infinity) < nextLine)) found.push(each);
    }
    return found;
  };
  return new Map(functions.map((each) => [each, within(each)]));
}

function twinsAmong(functions: Iterable<TestFunction>): Problem[] {
  const lines = new Map<string, number>();
  return [...functions].flatMap(({ name, line, kind }) => {
    if (kind === 'nested') return [];
    const earlier = lines.get(name);
    lines.set(name, line);
    const message = `'${name}' is defined on line ${earlier} too, and that one would never run; rename one`;
    return earlier === undefined ? [] : { line, message };
  });
}

function misplacedIn({ directives, expectations, function: home }: TestCase): Problem[] {
  return directives.flatMap(({ name, value, line }) => {
    const { stands, isSingle, judges } = DIRECTIVES[name];
    if (stands === 'in-test-function' && !home) {
      return { line, message: `'${name}:' belongs in the body of a top-level function named test_…` };
    }
    const first = isSingle && directives.find((each) => each.name === name)!;
    if (first && Number(first.value) !== Number(value)) {
      return {
        line,
        message: `'${name}:' was already given, as ${first.value || 'nothing'}, on line ${first.line}`,
      };
    }
    if (expectations.property && home && judges) {
      return { line, message: `'${name}:' cannot hold for every call of a property; assert instead` };
    }
    return [];
  });
}
