// Finds a file's test functions, which of them the file would call by itself, and which nothing ever calls.

import type { TestFunction } from '../../common/api.js';
import { asHalt } from '../../common/halts.js';
import { Meter } from '../../common/limits.js';
import { Source } from '../../common/source.js';
import type { Definition, Expression, Identifier, Statement } from '../syntax/ast.js';
import { addBoundNames } from '../syntax/bindings.js';
import { parse } from '../syntax/parser.js';

const PREFIX = 'test_';
const MAIN = '__main__';
/** Stands among the names that code reaches if it reaches an assertion. No variable can be called so. */
const ASSERT = 'assert';
const JUMPS = new Set(['return', 'raise', 'break', 'continue']);

/** Undefined if the source does not parse. */
function statementsOf(source: Source): Statement[] | undefined {
  try {
    return parse(source, new Meter()).statements;
  } catch (error) {
    return void asHalt(error);
  }
}

const isTest = (node: Statement): node is Definition =>
  node.kind === 'def' && node.name.name.startsWith(PREFIX);

export function find(text: string): TestFunction[] {
  const source = new Source('', text);
  const statements = statementsOf(source);
  return statements ? findInTree(statements, source) : findInLines(source.text);
}

/** Functions that look like tests, but that neither the file nor the runner calls. */
export function uncalledTests(text: string): { line: number; message: string }[] {
  // Most files name their tests only where they define them, and need no second parse.
  if (!/\btest_(?<!^(sync )?def test_)/m.test(text)) return [];
  const source = new Source('', text);
  const statements = statementsOf(source) ?? [];
  const constants = constantsOf(statements);
  const tests = statements.filter(isTest);
  const roots = [MAIN, ...tests.flatMap((node) => [...reachedFrom(node, constants)])];
  const [mentioned, used] = [
    reached(statements, constants, [MAIN]),
    reached(statements, constants, roots, true),
  ];
  const warning = ({ name, ...span }: Identifier, why: string) =>
    used.has(name) ? [] : { line: source.locate(span).line, message: `${name} is never run: ${why}` };

  return withNested(statements).flatMap((node) => {
    if (node.kind === 'from' && node.names !== '*') {
      // It may be data, so any other mention will do.
      const words = (source.text.slice(0, node.start) + source.text.slice(node.end)).split(/\W+/);
      return node.names.flatMap(({ name, alias = name }) =>
        name.name.startsWith(PREFIX) && !words.includes(alias.name)
          ? warning(alias, 'it is imported, and only a function of this file is a test')
          : [],
      );
    }
    // A decorator may call it, and one with parameters may be a method.
    if (!isTest(node) || node.decorators.length > 0 || needsArguments(node)) return [];
    if (!tests.includes(node))
      return warning(node.name, 'it is inside a block, and only a function at the top level is a test');
    return mentioned.has(node.name.name)
      ? warning(node.name, 'the file stores it, which makes it no test, and does not call it')
      : [];
  });
}

/** With those in their blocks, but not those in functions. */
function withNested(statements: Statement[]): Statement[] {
  return statements.flatMap((node) => {
    if (node.kind === 'def') return node;
    const clauses = node.kind === 'if' ? node.branches : node.kind === 'try' ? node.handlers : [];
    const { body = [], otherwise = [], cleanup = [] } = node as Partial<Statement & { kind: 'try' }>;
    return [node, ...withNested([...body, ...clauses.flatMap((it) => it.body), ...otherwise, ...cleanup])];
  });
}

/** Whether it was written to be imported: it has no test function, reaches no assertion, and leaves a function uncalled. */
export function isModule(text: string): boolean {
  const statements = statementsOf(new Source('', text)) ?? [];
  const used = reached(statements, constantsOf(statements), [MAIN]);
  const isUncalled = (node: Statement) =>
    node.kind === 'def' && !used.has(node.name.name) && !used.has(`.${node.name.name}`);
  return !statements.some(isTest) && !used.has(ASSERT) && statements.some(isUncalled);
}

function needsArguments({ parameters }: Definition): boolean {
  return parameters.some((it) => it.kind === 'plain' && !it.default);
}

function findInTree(statements: Statement[], source: Source): TestFunction[] {
  const lineOf = (node?: Statement) => (node ? source.locate(node).line : Infinity);
  const tests = statements.flatMap((node, index) =>
    isTest(node) ? { node, next: statements[index + 1] } : [],
  );
  if (tests.length === 0) return [];
  const constants = constantsOf(statements);
  const byFile = reached(statements, constants, [MAIN]);
  const byTests = new Set(tests.flatMap(({ node }) => [...reachedFrom(node, constants)]));
  return tests.map(({ node, next }) => {
    const { name } = node.name;
    const isIn = (names: Set<string>) =>
      names.has(name) || (node.parameters.length > 0 && names.has(`.${name}`));
    return {
      name,
      line: lineOf(node),
      nextLine: lineOf(next),
      needsArguments: needsArguments(node),
      referredBy: isIn(byFile) ? 'file' : isIn(byTests) ? 'tests' : undefined,
    };
  });
}

/** Another implementation may run what we cannot parse, and its tests must not go uncalled. */
function findInLines(text: string): TestFunction[] {
  const lines = text.split('\n').map((line) => line.replace(/^\s*#.*/, ''));
  const words: string[] = lines.join('\n').match(/\btest_\w*/g) ?? [];
  return lines.flatMap((line, index) => {
    const [, name, closes] = /^(?:sync +)?def +(test_\w*) *\( *(\))?/.exec(line) ?? [];
    if (!name) return [];
    const next = lines.findIndex((later, place) => place > index && /^[\w@]/.test(later));
    const referredBy = words.indexOf(name) < words.lastIndexOf(name) ? 'file' : undefined;
    return { name, line: index + 1, nextLine: next + 1 || Infinity, needsArguments: !closes, referredBy };
  });
}

type Callable = Definition | (Expression & { kind: 'lambda' });
type Constants = Map<string, Expression>;

/** The top-level names that are bound once, such as `RUN_TESTS = False`. */
function constantsOf(statements: Statement[]): Constants {
  const constants: Constants = new Map([['__name__', { kind: 'str', value: MAIN, start: 0, end: 0 }]]);
  const bound = new Set<string>();
  for (const node of statements) {
    const target =
      node.kind === 'assign' ? node.targets[0] : node.kind === 'hinted' ? node.target : undefined;
    for (const name of addBoundNames([node], new Set())) {
      const value =
        target?.kind === 'variable' && 'value' in node && !bound.has(name) ? node.value : undefined;
      if (value && ['bool', 'int', 'str', 'none'].includes(value.kind)) constants.set(name, value);
      else constants.delete(name);
      bound.add(name);
    }
  }
  return constants;
}

/** Undefined unless it is plain to see. */
function valueOf(node: Expression, constants: Constants): unknown {
  switch (node.kind) {
    case 'bool':
    case 'int':
    case 'str':
      return node.value;
    case 'none':
      return null;
    case 'variable':
      return node.scope === 'local' && constants.has(node.name)
        ? valueOf(constants.get(node.name)!, constants)
        : undefined;
    case 'unary': {
      const operand = valueOf(node.operand, constants);
      return node.operator === 'not' && operand !== undefined ? !operand : undefined;
    }
    case 'and':
      return node.operands.map((it) => valueOf(it, constants)).find((value) => value !== undefined && !value);
    case 'compare': {
      const [{ operator, operand }, further] = node.rest as [(typeof node.rest)[0], unknown];
      const [left, right] = [valueOf(node.first, constants), valueOf(operand, constants)];
      if (further || left === undefined || typeof left !== typeof right) return undefined;
      return operator === '==' ? left === right : operator === '!=' ? left !== right : undefined;
    }
    default:
      return undefined;
  }
}

/** The names in a value that only holds them, as `[a, ("b", b)]` does; undefined if it does anything with one. */
function heldBy(node?: Expression): string[] | undefined {
  if (node?.kind === 'variable') return [node.name];
  if (!node || ['bool', 'int', 'float', 'str', 'none'].includes(node.kind)) return [];
  const parts =
    node.kind === 'dict'
      ? node.entries.flatMap(({ key, value }) => [key, value])
      : 'items' in node
        ? node.items
        : undefined;
  const held = parts?.map(heldBy);
  return held?.every((names) => names !== undefined) ? held.flat() : undefined;
}

/**
 * The names that running this code can come to use, through the functions that it defines too. `.name` is a member.
 * With `followsStores`, what is only put in a variable counts once that variable does.
 */
function reached(
  code: unknown,
  constants: Constants,
  roots: string[] = [],
  followsStores = false,
): Set<string> {
  const names = new Set(roots);
  const stored: { name: string; held: string[] }[] = [];
  const defined = new Map<string, Callable[]>();
  const define = (name: string, node: Callable) => defined.set(name, [...(defined.get(name) ?? []), node]);

  function walk(part: unknown): void {
    if (typeof part !== 'object' || part === null) return;
    if (Array.isArray(part)) return void part.some((item) => (walk(item), JUMPS.has(item?.kind)));
    const node = part as Statement | Expression;
    if (node.kind === 'def') {
      define(node.name.name, node);
      return walk([node.decorators, node.parameters]);
    }
    if (followsStores && (node.kind === 'assign' || node.kind === 'hinted')) {
      const [target, other] = node.kind === 'assign' ? node.targets : [node.target];
      const held = heldBy(node.value);
      if (held && !other && target?.kind === 'variable' && target.scope === 'local')
        return void stored.push({ name: target.name, held });
    }
    if (node.kind === 'assign' && node.targets.length === 1 && node.targets[0]!.kind === 'variable') {
      return node.value.kind === 'lambda' ? void define(node.targets[0]!.name, node.value) : walk(node.value);
    }
    if (node.kind === 'if' || node.kind === 'while') {
      for (const { test, body } of node.kind === 'if' ? node.branches : [node]) {
        const value = valueOf(test, constants);
        walk([test, value === undefined || value ? body : []]);
        if (value) return;
      }
      return walk(node.otherwise);
    }
    if (node.kind === 'variable' && node.scope === 'local') names.add(node.name);
    if (node.kind === 'assert') names.add(ASSERT);
    if (node.kind === 'attribute') names.add(`.${node.member.name}`);
    Object.values(node).forEach(walk);
  }

  walk(code);
  for (const name of names) {
    for (const store of stored) if (store.name === name) store.held.forEach((each) => names.add(each));
    for (const node of defined.get(name.replace(/^\./, '')) ?? []) {
      if (name.startsWith('.') && node.parameters.length === 0) continue;
      for (const further of reachedFrom(node, constants)) names.add(further);
    }
  }
  return names;
}

function reachedFrom({ parameters, body }: Callable, constants: Constants): Set<string> {
  const own = new Set(parameters.map(({ name }) => name));
  if (body.kind === 'block') addBoundNames(body.statements, own);
  const visible = new Map([...constants].filter(([name]) => !own.has(name)));
  return new Set([...reached(body, visible)].filter((name) => !own.has(name)));
}

/** The file's own `__main__` would run after the call, so it gives way. */
export function driver(source: string, marker: string, call?: string, imports: string[] = []): string {
  const hasMain = /^(sync\s+)?def\s+__main__\s*\(/m.test(source);
  const lines = [
    ...imports,
    `print("${marker}")`,
    call && `print("${marker}", ${call})`,
    hasMain && `def ${MAIN}():\n    pass`,
  ];
  return `\n${lines.filter(Boolean).join('\n')}\n`;
}
