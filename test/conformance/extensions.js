// Finds the syntax and built-ins of a Dana program that the specification calls extensions.
import { Halt } from '../../build/impl/common/halts.js';
import { Meter } from '../../build/impl/common/limits.js';
import { Source } from '../../build/impl/common/source.js';
import { parse } from '../../build/impl/dana/syntax/parser.js';

const BUILTINS = new Set(
  'dict tuple zip map filter repr divmod pow ord chr bin oct hex format iter next'.split(' '),
);
const BITWISE = new Set('| & ^ << >> ~'.split(' '));
const UPDATES = new Set('+ - * /'.split(' '));

/** Each rule, and how to tell from one node that the program leans on it. */
const SIGNS = {
  'values.bitwise': (node) => BITWISE.has(node.operator),
  'values.slice.step': (node) => node.kind === 'slice' && node.step,
  'values.format.percent': (node) =>
    node.kind === 'binary' && node.first.kind === 'str' && node.rest[0].operator === '%',
  'values.comprehension.more': (node, { text }) =>
    node.kind === 'comprehension' && (node.clauses.length > 1 || (node.key && text[node.start + 1] !== '(')),
  'values.comprehension.generator': (node, { text }) =>
    node.kind === 'comprehension' && node.builds === 'list' && text[node.start] !== '[',
  'statements.assign.unpack': (node) => node.kind === 'assign' && node.targets[0].kind === 'unpack',
  'values.spread': (node) => node.kind === 'starred',
  'statements.assign.slice': (node) => node.kind === 'assign' && node.targets[0].kind === 'slice',
  'statements.assign.chain': (node) => node.kind === 'assign' && node.targets.length > 1,
  'statements.update.more': (node) => node.kind === 'update' && !UPDATES.has(node.operation.operator),
  'statements.delete': (node) => node.kind === 'delete',
  'statements.loop-else': (node) => ['for', 'while'].includes(node.kind) && node.otherwise.length > 0,
  'functions.argument.spread': (node) => node.callee && node.args?.some(({ kind }) => kind[0] === '*'),
  'hints.assign.bare': (node) => node.kind === 'hinted' && !node.value,
  'structs.construct.positional': (node, { structs }) =>
    structs.has(node.callee?.name) && node.args?.[0]?.kind === 'positional',
  'errors.else': (node) => node.kind === 'try' && node.otherwise.length > 0,
  'errors.raise.from': (node) => node.kind === 'raise' && node.cause,
  'a further built-in': (node) => BUILTINS.has(node.callee?.name),
};

function nodesOf(tree) {
  if (typeof tree !== 'object' || tree === null) return [];
  return [tree, ...Object.values(tree).flatMap(nodesOf)];
}

/** None for a text that does not parse. */
export function extensionsIn(programText) {
  const source = new Source('program.na', programText);
  let nodes;
  try {
    nodes = nodesOf(parse(source, new Meter()).statements);
  } catch (error) {
    if (error instanceof Halt) return [];
    throw error;
  }
  const structs = new Set(nodes.filter(({ kind }) => kind === 'struct').map(({ name }) => name.name));
  const program = { text: source.text, structs };
  return Object.keys(SIGNS).filter((rule) => nodes.some((node) => SIGNS[rule](node, program)));
}
