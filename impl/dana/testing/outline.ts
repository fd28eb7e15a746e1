// A file's test functions, and the slips in its tests. Whether one runs is not guessed here: see marks.ts.

import type { Slip, SourceOptions, TestFunction, TestOutline } from '../../common/api.js';
import { importedTests } from './imported.js';
import { Marker, type Source } from './marks.js';
import {
  asserts,
  type Definition,
  definitionsOf,
  isTest,
  itemsOf,
  needsArguments,
  type Statement,
  statementsOf,
  wordsOf,
} from './statements.js';

const MAIN = '__main__';
/** Such as `testTotal`, `Test_b`, `tset_a` and `total_test`. */
const NEARLY_A_TEST = /^_*([Tt]ests?|TESTS?)(?![a-z])|^t[tes]{2,4}_|^etst_|_test$/;
const ASSERT = /(?:^|[:;]\s*)assert\s*\(/;

export function outlineOf(text: string, options: SourceOptions): TestOutline {
  const statements = statementsOf(text);
  const definitions = definitionsOf(statements);
  const graph = new NameGraph(statements, definitions);
  const sources = new Map<TestFunction, Source>();
  for (const definition of definitions.filter(isTest)) {
    const { name, first, head, next } = definition;
    const kind = head.indent ? 'nested' : needsArguments(definition) ? 'needs-arguments' : 'plain';
    sources.set(
      { name, kind, line: first.line, nextLine: next?.line ?? Infinity, indent: head.indent.length },
      definition,
    );
  }
  for (const imported of importedTests(statements, options)) {
    const {
      name,
      by: { line },
    } = imported;
    if (!graph.bodies.has(name))
      sources.set({ name, kind: 'imported', line, nextLine: line, indent: 0 }, imported);
  }
  const functions = [...sources.keys()].sort((a, b) => a.line - b.line);
  const namesOf = (list: readonly { name: string }[]) => list.map(({ name }) => name);
  const marker = new Marker(text, sources, definitions);
  return {
    functions,
    slips: [...statements.flatMap(assertOnTuple), ...misnamed(definitions, graph, namesOf(functions))],
    namesReached: (from) => graph.reach(from ? namesOf(from) : graph.roots),
    observing: (skipped) => marker.observing(skipped),
    driver(helpers) {
      const kept = graph.reach([
        ...graph.roots,
        ...namesOf(definitions.filter((it) => !isTest(it) && !it.head.indent)),
      ]);
      const programOf = marker.driver(helpers, kept, graph.bodies.has(MAIN));
      return (call) => programOf(call, graph.reach(call ? [call.callee.name] : [], kept));
    },
  };
}

/** Whether it was written to be imported: it has no test function, reaches no assertion, and leaves a function uncalled. */
export function isModule(text: string): boolean {
  const statements = statementsOf(text);
  const definitions = definitionsOf(statements);
  const graph = new NameGraph(statements, definitions);
  const used = graph.reach(graph.roots);
  return (
    !definitions.some(isTest) &&
    !used.has('assert') &&
    [...graph.bodies.keys()].some((name) => !used.has(name))
  );
}

/** Which words the top level has, and each top-level function. It tells where code can lead, and never where it does. */
class NameGraph {
  readonly bodies = new Map<string, string[]>();
  readonly roots: string[];

  constructor(statements: Statement[], definitions: Definition[]) {
    const inside = new Set<Statement>();
    const started = [MAIN];
    for (const { name, first, head, body, parameters } of definitions.filter(({ head }) => !head.indent)) {
      this.bodies.set(name, [...(this.bodies.get(name) ?? []), ...wordsOf([head, ...body])]);
      for (const statement of [head, ...body]) inside.add(statement);
      // A decorator may call it, and a default may call another.
      if (first !== head || parameters.some((it) => /=.*\(/s.test(it))) started.push(name);
    }
    this.roots = [...started, ...wordsOf(statements.filter((it) => !inside.has(it)))];
  }

  /** It does not go on from names that are `known`. */
  reach(from: string[], known?: ReadonlySet<string>): Set<string> {
    const names = new Set(from);
    for (const name of names)
      if (!known?.has(name)) for (const word of this.bodies.get(name) ?? []) names.add(word);
    return names;
  }
}

/** `assert (0, 0)` is about a tuple's truth. With a condition in it, it was meant to have a message. */
function assertOnTuple({ code, line }: Statement): Slip | [] {
  const found = ASSERT.exec(code);
  if (!found) return [];
  const { items, hasComma, end } = itemsOf(code, found.index + found[0].length);
  if (!hasComma || !/^\s*($|[;,])/.test(code.slice(end)) || /^(-?[\d.]+|"+|None|)$/.test(items[0] ?? ''))
    return [];
  return {
    line,
    message: 'this assert is on a tuple, so it cannot fail',
    cure: 'write it without the outer brackets',
  };
}

function misnamed(definitions: Definition[], graph: NameGraph, tests: string[]): Slip[] {
  const isMeant = (it: Definition) =>
    NEARLY_A_TEST.test(it.name) || (it.parameters.length === 0 && asserts(it));
  const suspects = definitions.filter((it) => !it.head.indent && !isTest(it) && isMeant(it));
  const reached = suspects[0] && graph.reach([...graph.roots, ...tests]);
  return suspects
    .filter(({ name }) => !reached!.has(name))
    .map(({ name, head }) => ({
      code: 'never-called',
      line: head.line,
      message: `${name} looks like a test, but nothing calls it`,
      cure: "start its name with 'test_', or call it",
    }));
}
