// A file's test functions, and the slips in its tests. Whether one runs is not guessed here: see marks.ts.

import type { SourceOptions, TestFunction, TestOutline } from '../../common/api.js';
import { importedTests } from './imported.js';
import { Marker, type Source } from './marks.js';
import { assertOnTuple, droppedResults, misnamed, swallowed } from './slips.js';
import {
  type Definition,
  definitionsOf,
  isTest,
  needsArguments,
  type Statement,
  statementsOf,
  wordsOf,
} from './statements.js';

const MAIN = '__main__';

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
  const namesOf = (list: readonly { name: string }[]) => list.map(({ name }) => name);
  const byTests = () => graph.reach(namesOf(definitions.filter(isTest)));
  const slips = [
    ...statements.flatMap(assertOnTuple),
    ...misnamed(definitions, () => graph.reach([...graph.roots, ...byTests()])),
    ...swallowed(statements, /#\s*expect-(output|log)/i.test(text)),
    ...droppedResults(statements, definitions),
  ];
  const imports = importedTests(statements, options);
  const helpers = imports[0] && byTests();
  for (const imported of imports) {
    const [name, line] = [imported.name, imported.by.line];
    const message = `this imports ${name}, but the file defines that name too`;
    if (graph.bodies.has(name)) slips.push({ code: 'never-called', line, message, cure: 'rename one' });
    // One that the file's own tests use is a helper of theirs.
    else if (!helpers!.has(name))
      sources.set({ name, kind: 'imported', line, nextLine: line, indent: 0 }, imported);
  }
  const functions = [...sources.keys()].sort((a, b) => a.line - b.line);
  const marker = new Marker(text, sources, definitions);
  return {
    functions,
    slips,
    namesReached: (from) => graph.reach(from ? namesOf(from) : graph.roots),
    observing: marker.observing.bind(marker),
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
