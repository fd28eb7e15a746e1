// The one walk over the tree. Its switches are exhaustive, so a new kind of node does not compile until it is here.

import type { Expression, Parameter, Stage, Statement, Target, TemplatePart } from './ast.js';

export type Node = Statement | Expression | Target;

/**
 * Visits each node before its children. What `visit` gives for a node is the `outer` of its children.
 * It keeps a stack of its own, since a chain of calls can be of any length.
 */
export function walk<State>(roots: Node[], outer: State, visit: (node: Node, outer: State) => State): void {
  const pending = roots.map((node) => ({ node, outer })).reverse();
  for (let next; (next = pending.pop());) {
    const inner = visit(next.node, next.outer);
    for (const node of childrenOf(next.node).reverse()) if (node) pending.push({ node, outer: inner });
  }
}

/** In the order in which they run: a value comes before its target. An absent part is `undefined`. */
function childrenOf(node: Node): (Node | undefined)[] {
  switch (node.kind) {
    case 'int':
    case 'float':
    case 'str':
    case 'bool':
    case 'none':
    case 'placeholder':
    case 'variable':
    case 'break':
    case 'continue':
    case 'pass':
    case 'import':
    case 'from':
      return [];
    case 'fstring':
      return fieldsOf(node.parts);
    case 'attribute':
      return [node.object];
    case 'index':
      return [node.object, node.index];
    case 'slice':
      return [node.object, node.lower, node.upper, node.step];
    case 'call':
      return [node.callee, ...node.args.map(({ value }) => value)];
    case 'list':
    case 'tuple':
    case 'set':
      return [...node.items];
    case 'dict':
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case 'comprehension': {
      const clauses = node.clauses.flatMap(({ iterable, target, filters }) => [iterable, target, ...filters]);
      return [...clauses, node.key, node.value];
    }
    case 'unary':
      return [node.operand];
    case 'binary':
    case 'compare':
      return [node.first, ...node.rest.map(({ operand }) => operand)];
    case 'and':
    case 'or':
      return [...node.operands];
    case 'conditional':
      return [node.test, node.then, node.otherwise];
    case 'lambda':
      return [...defaultsOf(node.parameters), node.body];
    case 'starred':
    case 'expression':
    case 'return':
      return [node.value];
    case 'unpack':
    case 'delete':
      return [...node.targets];
    case 'assign':
      return [node.value, ...node.targets];
    case 'hinted':
      return [node.value, node.target];
    case 'update':
      return [node.target, node.operation.operand];
    case 'assert':
      return [node.test, node.message];
    case 'raise':
      return [node.value, node.cause];
    case 'if':
      return [...node.branches.flatMap(({ test, body }) => [test, ...body]), ...node.otherwise];
    case 'while':
      return [node.test, ...node.body, ...node.otherwise];
    case 'for':
      return [node.iterable, node.target, ...node.body, ...node.otherwise];
    case 'try': {
      const handlers = node.handlers.flatMap(({ caught, body }) => [caught, ...body]);
      return [...node.body, ...handlers, ...node.otherwise, ...node.cleanup];
    }
    case 'with':
      return [node.value, ...node.body];
    case 'def': {
      const body = node.body.kind === 'block' ? node.body.statements : stagesOf(node.body.stages);
      return [...node.decorators, ...defaultsOf(node.parameters), ...body];
    }
    case 'struct':
      return defaultsOf(node.fields);
    case 'agent':
      return [node.making];
    case 'interface':
      return node.methods.flatMap(({ parameters }) => defaultsOf(parameters));
  }
}

function defaultsOf(names: Pick<Parameter, 'default'>[]): (Expression | undefined)[] {
  return names.map((name) => name.default);
}

function fieldsOf(parts: TemplatePart[]): Expression[] {
  return parts.flatMap((part) => (typeof part === 'string' ? [] : [part.value, ...fieldsOf(part.format)]));
}

/** What each stage of a pipeline is written as: a function or a call. */
export function stagesOf(stages: Stage[]): Expression[] {
  return stages.flatMap((stage) =>
    stage.kind === 'fan' ? stagesOf(stage.stages) : stage.kind === 'call' ? stage.call : stage.callee,
  );
}
