// The edits that shrink a generated program and keep its types.

import { printing } from '../generate/observe.js';
import type { Expression, Program, Statement } from '../generate/tree.js';
import { INT } from '../generate/types.js';
import {
  allExpressions,
  childrenOf,
  expressionsIn,
  rewrite,
  statementsIn,
  type Rewrite,
} from '../generate/walk.js';
import { withLesserDefinitions } from './definitions.js';
import { stretches, type Edit, type Pass } from './search.js';
import { pruned, simplest, structsIn } from './well-formed.js';

type Change = (statements: Statement[]) => Rewrite[];

function pass(change: Change): Pass<Program> {
  return (program) =>
    change(program.statements).map((rules): Edit<Program> => () => {
      const statements = pruned(rewrite(program.statements, rules));
      return statements.length > 0 ? { ...program, statements } : undefined;
    });
}

const replacing = (old: Statement, ...others: Statement[]): Rewrite => ({
  statement: (node) => (node === old ? others : undefined),
});
const substituting = (old: Expression, other: Expression): Rewrite => ({
  expression: (node) => (node === old ? other : undefined),
});

/** It means the same in any other place. */
const standsAlone = (node: Expression) =>
  !node.contextual &&
  node.kind !== 'lambda' &&
  !(node.pinned && (node.kind === 'literal' || node.type.kind === 'any'));

const dropStretches: Change = (statements) =>
  stretches(statements.length).map(([from, to]) => ({ list: (all) => all.toSpliced(from, to - from) }));

const dropStatements: Change = (statements) =>
  statementsIn(statements)
    .map((node) => replacing(node))
    .reverse();

const unwrapBlocks: Change = (statements) =>
  statementsIn(statements).flatMap((node) =>
    childrenOf(node).blocks.map((block) => replacing(node, ...block.statements)),
  );

function lesserForms(node: Statement): Statement[] {
  const lesser: Statement[] =
    'otherwise' in node && node.otherwise ? [{ ...node, otherwise: undefined }] : [];
  const without = <T>(items: T[]) => (items.length > 1 ? items.map((_, i) => items.toSpliced(i, 1)) : []);
  switch (node.kind) {
    case 'print':
      return [[simplest(INT, [])!], ...without(node.values)].map((values) => ({ ...node, values }));
    case 'if':
      return [...lesser, ...without(node.branches).map((branches) => ({ ...node, branches }))];
    case 'while':
      return [...lesser, { ...node, test: undefined }];
    case 'try':
      return [
        ...lesser,
        { ...node, cleanup: undefined },
        ...without(node.handlers).map((handlers) => ({ ...node, handlers })),
      ];
    default:
      return lesser;
  }
}

const dropClauses: Change = (statements) =>
  statementsIn(statements).flatMap((node) => lesserForms(node).map((lesser) => replacing(node, lesser)));

const dropParameters: Change = (statements) => withLesserDefinitions(statements).map((list) => ({ list }));

const printParts: Change = (statements) =>
  statementsIn(statements).flatMap((node) =>
    childrenOf(node)
      .expressions.flatMap(expressionsIn)
      .filter(standsAlone)
      .map((part) => replacing(node, printing(part))),
  );

const inlineVariables: Change = (statements) =>
  statementsIn(statements).flatMap((node): Rewrite[] => {
    if (node.kind !== 'declare' || node.targets.length > 1 || !standsAlone(node.value)) return [];
    const { targets, value } = node;
    if (value.type.text !== targets[0]!.type.text) return [];
    const expression = (it: Expression) =>
      it.kind === 'name' && it.binding === targets[0] && !it.pinned ? value : undefined;
    return [{ ...replacing(node), expression }];
  });

function lesserValues(node: Expression): Expression[] {
  if (node.kind === 'display' && node.type.kind !== 'tuple') {
    const size = node.type.kind === 'dict' ? 2 : 1;
    const count = node.items.length / size;
    return Array.from({ length: count > 1 ? count : 0 }, (_, i) => ({
      ...node,
      items: node.items.toSpliced(i * size, size),
    }));
  }
  if (node.kind === 'fstring') return node.parts.map((part) => ({ ...node, parts: [part] }));
  if (node.kind === 'comprehension')
    return [{ ...node, clauses: node.clauses.map((it) => ({ ...it, filter: undefined })) }];
  return [];
}

const simplifyValues: Change = (statements) =>
  allExpressions(statements).flatMap((node) => {
    if (node.pinned) return [];
    const parts = expressionsIn(node).filter(
      (it) => it !== node && it.type.text === node.type.text && standsAlone(it),
    );
    const plainest = simplest(node.type, structsIn(statements), node.contextual);
    return [...(plainest ? [plainest] : []), ...parts, ...lesserValues(node)].map((other) =>
      substituting(node, other),
    );
  });

export const TREE_EDITS = {
  cuts: [dropStretches, unwrapBlocks, dropStatements].map(pass),
  simplifications: [dropClauses, printParts, dropParameters, inlineVariables, simplifyValues].map(pass),
};
