// Finds a file's test functions, and which of them the file would call by itself.

import type { TestFunction } from '../../common/api.js';
import { asHalt } from '../../common/halts.js';
import { Meter } from '../../common/limits.js';
import { Source } from '../../common/source.js';
import type { Definition, Expression, Statement } from '../syntax/ast.js';
import { addBoundNames } from '../syntax/bindings.js';
import { parse } from '../syntax/parser.js';

const PREFIX = 'test_';
const MAIN = '__main__';
const JUMPS = new Set(['return', 'raise', 'break', 'continue']);

export function find(text: string): TestFunction[] {
  const source = new Source('', text);
  try {
    return findInTree(parse(source, new Meter()).statements, source);
  } catch (error) {
    asHalt(error);
    return findInLines(source.text);
  }
}

function findInTree(statements: Statement[], source: Source): TestFunction[] {
  const lineOf = (node?: Statement) => (node ? source.locate(node).line : Infinity);
  const tests = statements.flatMap((node, index) =>
    node.kind === 'def' && node.name.name.startsWith(PREFIX) ? { node, next: statements[index + 1] } : [],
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
      needsArguments: node.parameters.some((it) => it.kind === 'plain' && !it.default),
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

/** The names that running this code can come to use, through the functions that it defines too. `.name` is a member. */
function reached(code: unknown, constants: Constants, roots: string[] = []): Set<string> {
  const names = new Set(roots);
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
    if (node.kind === 'attribute') names.add(`.${node.member.name}`);
    Object.values(node).forEach(walk);
  }

  walk(code);
  for (const name of names) {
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
