// The one place that knows the children of each node, and the names that each child can see.

import type { Binding, Block, Expression, Filled, Statement } from './tree.js';

/** `binds` are the names that the parent provides to this child. */
type ExpressionMap = (child: Expression, binds: readonly Binding[]) => Expression;
type BlockMap = (child: Block) => Block;

const NO_NAMES: readonly Binding[] = [];

function mapOperands<Node extends Filled>(node: Node, map: ExpressionMap): Node {
  const operands = node.operands.map((operand, i) => {
    const view = node.views?.[i];
    return map(operand, view ? [view] : NO_NAMES);
  });
  return { ...node, operands };
}

export function mapExpression(node: Expression, map: ExpressionMap): Expression {
  const plain = (child: Expression) => map(child, NO_NAMES);
  switch (node.kind) {
    case 'literal':
    case 'name':
      return node;
    case 'form':
      return mapOperands(node, map);
    case 'field':
      return { ...node, object: plain(node.object) };
    case 'display':
      return { ...node, items: node.items.map(plain) };
    case 'comprehension': {
      let binds = NO_NAMES;
      const clauses = node.clauses.map(({ targets, iterable, filter }) => {
        const mapped = map(iterable, binds);
        binds = [...binds, ...targets];
        return { targets, iterable: mapped, filter: filter && map(filter, binds) };
      });
      return { ...node, clauses, items: node.items.map((item) => map(item, binds)) };
    }
    case 'fstring': {
      const parts = node.parts.map((part) =>
        typeof part === 'string' ? part : { ...part, value: plain(part.value) },
      );
      return { ...node, parts };
    }
    case 'lambda':
      return { ...node, body: map(node.body, node.parameters) };
    case 'call':
      return { ...node, args: node.args.map((arg) => ({ ...arg, value: plain(arg.value) })) };
  }
}

export function mapStatement(node: Statement, map: ExpressionMap, mapBlock: BlockMap): Statement {
  const plain = (child: Expression) => map(child, NO_NAMES);
  const optional = (block?: Block) => block && mapBlock(block);
  switch (node.kind) {
    case 'form':
      return mapOperands(node, map);
    case 'print':
      return { ...node, values: node.values.map(plain) };
    case 'declare':
      return { ...node, value: plain(node.value) };
    case 'if': {
      const branches = node.branches.map(({ test, body }) => ({ test: plain(test), body: mapBlock(body) }));
      return { ...node, branches, otherwise: optional(node.otherwise) };
    }
    case 'for': {
      const iterable = plain(node.iterable);
      return { ...node, iterable, body: mapBlock(node.body), otherwise: optional(node.otherwise) };
    }
    case 'while': {
      const test = node.test && plain(node.test);
      return { ...node, test, body: mapBlock(node.body), otherwise: optional(node.otherwise) };
    }
    case 'try':
      return {
        ...node,
        body: mapBlock(node.body),
        handlers: node.handlers.map((handler) => ({ ...handler, body: mapBlock(handler.body) })),
        otherwise: optional(node.otherwise),
        cleanup: optional(node.cleanup),
      };
    case 'def': {
      const parameters = node.parameters.map((it) => ({ ...it, default: it.default && plain(it.default) }));
      return { ...node, parameters, body: mapBlock(node.body) };
    }
    case 'pipeline': {
      const captures: Binding[] = [];
      const stages = node.stages.map((stage) => {
        const args = stage.args.map((arg) => map(arg, stage.placeholder === undefined ? [] : [...captures]));
        if (stage.capture) captures.push(stage.capture);
        return { ...stage, args };
      });
      return { ...node, stages };
    }
    case 'struct':
      return { ...node, defaults: node.defaults.map((value) => value && plain(value)) };
  }
}

/** The names that a statement leaves for the rest of its block. */
export function declaredBy(node: Statement): readonly Binding[] {
  switch (node.kind) {
    case 'declare':
      return node.targets;
    case 'def':
    case 'pipeline':
    case 'struct':
      return [node.binding];
    case 'form':
      return node.leaves ? [node.leaves] : NO_NAMES;
    default:
      return NO_NAMES;
  }
}

/** Each rule sees the original node, and gives its replacement or nothing. A replacement is not searched. */
export interface Rewrite {
  expression?: (node: Expression) => Expression | undefined;
  statement?: (node: Statement) => Statement[] | undefined;
  list?: (nodes: Statement[]) => Statement[] | undefined;
}

export function rewrite(statements: Statement[], rules: Rewrite): Statement[] {
  const expression = (node: Expression): Expression =>
    rules.expression ? (rules.expression(node) ?? mapExpression(node, expression)) : node;
  const block = (child: Block): Block => ({ ...child, statements: rewrite(child.statements, rules) });
  return (
    rules.list?.(statements) ??
    statements.flatMap((node) => rules.statement?.(node) ?? mapStatement(node, expression, block))
  );
}

export function childrenOf(node: Statement): { expressions: Expression[]; blocks: Block[] } {
  const expressions: Expression[] = [];
  const blocks: Block[] = [];
  mapStatement(
    node,
    (child) => (expressions.push(child), child),
    (child) => (blocks.push(child), child),
  );
  return { expressions, blocks };
}

export function operandsOf(node: Expression): Expression[] {
  const operands: Expression[] = [];
  mapExpression(node, (child) => (operands.push(child), child));
  return operands;
}

function collect(node: Expression, found: Expression[]): Expression {
  found.push(node);
  mapExpression(node, (child) => collect(child, found));
  return node;
}

/** The expression and all within it, outermost first. */
export function expressionsIn(node: Expression): Expression[] {
  const found: Expression[] = [];
  collect(node, found);
  return found;
}

/** The statements and all within them, in the order of the text. */
export function statementsIn(statements: Statement[]): Statement[] {
  const found: Statement[] = [];
  const visit = (node: Statement) => {
    found.push(node);
    for (const block of childrenOf(node).blocks) block.statements.forEach(visit);
  };
  statements.forEach(visit);
  return found;
}

/** Every expression in the statements, at any depth. */
export function allExpressions(statements: Statement[]): Expression[] {
  const found: Expression[] = [];
  for (const node of statementsIn(statements))
    for (const it of childrenOf(node).expressions) collect(it, found);
  return found;
}
