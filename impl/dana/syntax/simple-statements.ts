// The statements that have no block.

import type { BinaryOperator, Expression, Identifier, ModuleName, Statement, Target } from './ast.js';
import type { Cursor } from './cursor.js';
import { atExpression, atItem, parseExpression, parseExpressionList } from './expressions.js';
import { parseHint } from './hints.js';
import { toTarget } from './targets.js';

const UPDATES = new Set('+= -= *= /= //= %= **= |= ^= &= <<= >>='.split(' '));

// simple_statement = "pass" | "break" | "continue" | return | assert | raise | import | from | del | assignment
export function parseSimpleStatement(cursor: Cursor): Statement {
  const { kind, value, start, end } = cursor.token;
  switch (kind) {
    case 'break':
    case 'continue':
    case 'pass':
      if (kind !== 'pass' && !cursor.inLoop)
        cursor.misuse('outside-loop', `'${kind}' outside loop`, cursor.token);
      cursor.next();
      return { kind, start, end };
    case 'return':
      if (!cursor.inFunction) cursor.misuse('outside-function', "'return' outside function", cursor.token);
      cursor.next();
      return {
        kind,
        value: atItem(cursor) ? parseExpressionList(cursor) : undefined,
        start,
        end: cursor.end,
      };
    case 'assert':
      cursor.next();
      return {
        kind,
        test: parseExpression(cursor),
        message: parseAfter(cursor, ','),
        start,
        end: cursor.end,
      };
    case 'raise': {
      cursor.next();
      const value = atExpression(cursor) ? parseExpression(cursor) : undefined;
      return { kind, value, cause: value && parseAfter(cursor, 'from'), start, end: cursor.end };
    }
    case 'import':
      return parseImport(cursor);
    case 'from':
      return parseFrom(cursor);
    default:
      return value === 'del' && cursor.peek().kind === 'name' ? parseDelete(cursor) : parseAssignment(cursor);
  }
}

export function parseAfter(cursor: Cursor, introducer: string): Expression | undefined {
  return cursor.accept(introducer) ? parseExpression(cursor) : undefined;
}

// assignment = { targets "=" } expression_list
//            | target ":" hint [ "=" expression_list ]
//            | target UPDATE_OPERATOR expression_list
function parseAssignment(cursor: Cursor): Statement {
  const { start } = cursor.token;
  let value = parseExpressionList(cursor);
  if (cursor.accept(':')) {
    const target = toSingleTarget(cursor, value, 'a type hint');
    const hint = parseHint(cursor);
    const initial = cursor.accept('=') ? parseExpressionList(cursor) : undefined;
    return { kind: 'hinted', target, hint, value: initial, start, end: cursor.end };
  }
  if (UPDATES.has(cursor.token.kind)) {
    const sign = cursor.next();
    const target = toSingleTarget(cursor, value, `'${sign.kind}'`);
    const operator = sign.kind.slice(0, -1) as BinaryOperator;
    const operation = { operator, start: sign.start, end: sign.end, operand: parseExpressionList(cursor) };
    return { kind: 'update', target, operation, start, end: cursor.end };
  }
  if (!cursor.at('=')) return { kind: 'expression', value, start, end: cursor.end };
  const targets: Target[] = [];
  while (cursor.accept('=')) {
    targets.push(toTarget(cursor, value));
    value = parseExpressionList(cursor);
  }
  return { kind: 'assign', targets, value, start, end: cursor.end };
}

function toSingleTarget(cursor: Cursor, node: Expression, what: string) {
  const target = toTarget(cursor, node);
  if (target.kind !== 'unpack' && target.kind !== 'slice') return target;
  throw cursor.fault(`${what} needs a single variable, field or element`, node);
}

// del = "del" postfix { "," postfix }
function parseDelete(cursor: Cursor): Statement {
  const { start } = cursor.next();
  const list = parseExpressionList(cursor);
  const targets = (list.kind === 'tuple' ? list.items : [list]).map((node) => {
    if (node.kind === 'index' || node.kind === 'slice') return node;
    throw cursor.fault("'del' removes only an element or a slice, as in del items[0]", node);
  });
  return { kind: 'delete', targets, start, end: cursor.end };
}

// import = "import" module [ "as" NAME ] { "," module [ "as" NAME ] }
function parseImport(cursor: Cursor): Statement {
  const { start } = cursor.next();
  const modules = [];
  do modules.push({ module: parseModuleName(cursor, false), alias: parseAlias(cursor) });
  while (cursor.accept(','));
  return { kind: 'import', modules, start, end: cursor.end };
}

// from = "from" { "." } [ module ] "import" ( "*" | imported_names | "(" imported_names [ "," ] ")" )
function parseFrom(cursor: Cursor): Statement {
  const { start } = cursor.next();
  const module = parseModuleName(cursor, true);
  cursor.expect('import');
  if (cursor.at('*') && cursor.inFunction) throw cursor.fault('import * only allowed at module level');
  if (cursor.accept('*')) return { kind: 'from', module, names: '*', start, end: cursor.end };
  const isWrapped = cursor.accept('(');
  const names = [];
  do names.push({ name: cursor.identifier('a name to import'), alias: parseAlias(cursor) });
  while (cursor.accept(',') && !cursor.at(')'));
  if (isWrapped) cursor.expect(')', "',' or ')'");
  return { kind: 'from', module, names, start, end: cursor.end };
}

// module = NAME { "." NAME }
function parseModuleName(cursor: Cursor, mayBeRelative: boolean): ModuleName {
  const { start } = cursor.token;
  let dots = 0;
  while (mayBeRelative && (cursor.at('.') || cursor.at('...'))) dots += cursor.next().kind.length;
  const parts: string[] = [];
  if (dots === 0 || !cursor.at('import')) {
    do parts.push(cursor.identifier('a module name').name);
    while (cursor.accept('.'));
  }
  const module = { dots, parts, start, end: cursor.end };
  return parts.length > 1 && parts.at(-1) === 'py'
    ? { ...module, parts: parts.slice(0, -1), isPython: true }
    : module;
}

export function parseAlias(cursor: Cursor): Identifier | undefined {
  return cursor.accept('as') ? cursor.identifier() : undefined;
}
