// The file, its blocks, and the statements that have one.

import { asHalt } from '../../common/halts.js';
import type { Meter } from '../../common/limits.js';
import type { Source } from '../../common/source.js';
import { familyFields, impliedImports, parseAgent, parseInterface, STRUCT_WORDS } from '../agents/syntax.js';
import type {
  Definition,
  Expression,
  Field,
  Handler,
  Identifier,
  Parameter,
  Program,
  Statement,
} from './ast.js';
import { Cursor } from './cursor.js';
import { atExpression, parseExpression, parseExpressionList, parseLoopTarget } from './expressions.js';
import { parseHint } from './hints.js';
import { checkParameters, parseParameter } from './parameters.js';
import { parsePipeline } from './pipelines.js';
import { parseAfter, parseAlias, parseSimpleStatement } from './simple-statements.js';

/** Python's statements that Dana lacks, and what to write instead. */
const PYTHON_ONLY = new Map([
  ['class', 'use a struct and functions'],
  ['global', 'keep shared state in a scope, as in private:count'],
  ['nonlocal', 'keep shared state in a scope, a list or a struct'],
  ['yield', 'return a list'],
  ['async', 'calls run at once and in order'],
  ['await', 'calls run at once and in order'],
]);

/** Throws a `Halt` that knows its place. */
export function parse(source: Source, meter: Meter): Program {
  if (source.text.length > meter.limits.source) {
    throw meter.exceeded('source').at({ source, span: { start: 0, end: 0 } });
  }
  const cursor = new Cursor(source, meter);
  try {
    const statements = parseUntil(cursor, 'end');
    return { statements, implied: impliedImports(cursor, statements), misuses: cursor.misuses };
  } catch (error) {
    const halt = asHalt(error);
    throw halt.site ? halt : cursor.located(halt);
  }
}

function parseUntil(cursor: Cursor, closer: 'end' | 'dedent'): Statement[] {
  const statements: Statement[] = [];
  while (!cursor.accept(closer)) {
    const compound = parseCompound(cursor);
    if (compound) statements.push(compound);
    else parseSimpleLine(cursor, statements);
  }
  return statements;
}

// simple_line = simple_statement { ";" simple_statement } [ ";" ] NEWLINE
function parseSimpleLine(cursor: Cursor, statements: Statement[]): Statement[] {
  do statements.push(parseSimpleStatement(cursor));
  while (cursor.accept(';') && !cursor.at('newline'));
  cursor.expectLineEnd();
  return statements;
}

// block = ":" ( simple_line | NEWLINE INDENT statement { statement } DEDENT )
function parseBlock(cursor: Cursor): Statement[] {
  cursor.expect(':');
  if (!cursor.accept('newline')) return parseSimpleLine(cursor, []);
  if (!cursor.accept('indent')) throw cursor.fault('expected an indented block');
  return cursor.nested(() => parseUntil(cursor, 'dedent'));
}

function parseBlockAfter(cursor: Cursor, keyword: 'else' | 'finally'): Statement[] {
  return cursor.accept(keyword) ? parseBlock(cursor) : [];
}

function parseCompound(cursor: Cursor): Statement | undefined {
  switch (cursor.token.kind) {
    case 'if':
      return parseIf(cursor);
    case 'while':
    case 'for':
      return parseLoop(cursor);
    case 'try':
      return parseTry(cursor);
    case 'def':
    case '@':
      return parseDefinition(cursor);
    case 'name':
      return parseIntroducedByName(cursor);
    case 'with':
      return parseWith(cursor);
    case 'indent':
      throw cursor.fault('unexpected indent');
    default:
      return undefined;
  }
}

/** No expression has two words in a row, so these keywords need not be reserved. */
function parseIntroducedByName(cursor: Cursor): Statement | undefined {
  const word = cursor.token.value as string;
  const following = cursor.peek().kind;
  if (word === 'sync' && following === 'def') return parseDefinition(cursor);
  if (STRUCT_WORDS.has(word) && following === 'name') return parseStruct(cursor);
  if (word === 'interface' && following === 'name') return parseInterface(cursor);
  const isNameless = following === '(' && cursor.peek(3).kind === ')' && cursor.peek(4).kind === ':';
  if (word === 'agent' && (following === 'name' || isNameless)) return parseAgent(cursor);
  const advice = PYTHON_ONLY.get(word);
  if (advice && ['name', 'def', 'int', 'str'].includes(following)) {
    throw cursor.fault(`Dana has no '${word}': ${advice}`);
  }
  return undefined;
}

// if = "if" expression block { "elif" expression block } [ "else" block ]
function parseIf(cursor: Cursor): Statement {
  const { start } = cursor.next();
  const branches = [];
  do branches.push({ test: parseExpression(cursor), body: parseBlock(cursor) });
  while (cursor.accept('elif'));
  return { kind: 'if', branches, otherwise: parseBlockAfter(cursor, 'else'), start, end: cursor.end };
}

// loop = ( "while" expression | "for" targets "in" expression_list ) block [ "else" block ]
function parseLoop(cursor: Cursor): Statement {
  const { kind, start } = cursor.next();
  const target = kind === 'for' ? parseLoopTarget(cursor) : undefined;
  const head = target ? parseExpressionList(cursor) : parseExpression(cursor);
  const { inLoop } = cursor;
  cursor.inLoop = true;
  const body = parseBlock(cursor);
  cursor.inLoop = inLoop;
  const otherwise = parseBlockAfter(cursor, 'else');
  const { end } = cursor;
  return target
    ? { kind: 'for', target, iterable: head, body, otherwise, start, end }
    : { kind: 'while', test: head, body, otherwise, start, end };
}

// try = "try" block ( handler { handler } [ "else" block ] [ "finally" block ] | "finally" block )
function parseTry(cursor: Cursor): Statement {
  const { start } = cursor.next();
  const body = parseBlock(cursor);
  if (!cursor.at('except') && !cursor.at('finally')) throw cursor.unexpected("'except' or 'finally'");
  const handlers: Handler[] = [];
  while (cursor.at('except')) {
    const last = handlers.at(-1);
    if (last && !last.caught) throw cursor.fault("default 'except:' must be last", last);
    handlers.push(parseHandler(cursor));
  }
  const otherwise = parseBlockAfter(cursor, 'else');
  const cleanup = parseBlockAfter(cursor, 'finally');
  return { kind: 'try', body, handlers, otherwise, cleanup, start, end: cursor.end };
}

// handler = "except" [ expression ] [ "as" NAME ] block
function parseHandler(cursor: Cursor): Handler {
  const { start } = cursor.next();
  const caught = atExpression(cursor) ? parseExpression(cursor) : undefined;
  return { caught, binding: parseAlias(cursor), body: parseBlock(cursor), start, end: cursor.end };
}

// with = "with" expression [ "as" NAME ] block
function parseWith(cursor: Cursor): Statement {
  const { start } = cursor.next();
  const [value, binding] = [parseExpression(cursor), parseAlias(cursor)];
  return { kind: 'with', value, binding, body: parseBlock(cursor), start, end: cursor.end };
}

// def = { "@" expression NEWLINE }
//       [ "sync" ] "def" [ "(" NAME ":" hint ")" ] NAME "(" parameters ")" [ "->" hint ]
//       ( block | "=" pipeline NEWLINE )
function parseDefinition(cursor: Cursor): Definition {
  const { start } = cursor.token;
  const decorators: Expression[] = [];
  while (cursor.accept('@')) {
    decorators.push(parseExpression(cursor));
    cursor.expectLineEnd();
  }
  const isSync = cursor.token.value === 'sync';
  if (isSync) cursor.next();
  cursor.expect('def', "'def' after a decorator");
  const receiver = cursor.accept('(') ? [parseReceiver(cursor)] : [];
  const name = cursor.identifier('a function name');
  cursor.expect('(');
  const parameters = receiver.concat(cursor.listUntil(')', () => parseParameter(cursor, parseExpression)));
  checkParameters(cursor, parameters);
  const parametersEnd = cursor.end;
  const returns = cursor.accept('->') ? parseHint(cursor) : undefined;
  const body = parseFunctionBody(cursor);
  const { end } = cursor;
  return { kind: 'def', decorators, isSync, name, parameters, parametersEnd, returns, body, start, end };
}

function parseReceiver(cursor: Cursor): Parameter {
  const name = cursor.identifier("the receiver's name");
  cursor.expect(':', "':' and the receiver's type");
  const hint = parseHint(cursor);
  cursor.expect(')');
  return { kind: 'plain', ...name, hint };
}

function parseFunctionBody(cursor: Cursor): Definition['body'] {
  if (cursor.accept('=')) {
    const stages = parsePipeline(cursor);
    cursor.expect('newline', "'|' or the end of the pipeline");
    return { kind: 'pipeline', stages };
  }
  const { inLoop, inFunction } = cursor;
  Object.assign(cursor, { inLoop: false, inFunction: true });
  const statements = parseBlock(cursor);
  Object.assign(cursor, { inLoop, inFunction });
  return { kind: 'block', statements };
}

// struct = ( "struct" | "agent_blueprint" | "resource" | "workflow" ) NAME members
// member = NAME ":" hint [ "=" expression ] NEWLINE
function parseStruct(cursor: Cursor): Statement {
  const { start, value } = cursor.next();
  const family = STRUCT_WORDS.get(value as string);
  const name = cursor.identifier();
  const written: Field[] = [];
  let stray: Identifier | undefined;
  cursor.members(() => {
    if (cursor.at('def') || cursor.at('@') || cursor.peek().kind === 'def') {
      if (!family) throw cursor.fault('a struct holds only fields: define its methods after it');
      const method = parseDefinition(cursor);
      return void (stray ??= method.name);
    }
    const field = cursor.identifier('a field name');
    cursor.expect(':', "':' and the field's type");
    written.push({ ...field, hint: parseHint(cursor), default: parseAfter(cursor, '=') });
    cursor.expectLineEnd();
  });
  cursor.noteRepeats(
    written,
    'repeated-field',
    (field) => `duplicate field '${field}' in struct '${name.name}'`,
  );
  const fields = family ? familyFields(cursor, family, name, written) : written;
  return { kind: 'struct', family, name, fields, stray, start, end: cursor.end };
}
