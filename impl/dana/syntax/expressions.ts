import type {
  Argument,
  BinaryOperator,
  Clause,
  Comparison,
  Entry,
  Expression,
  Operation,
  Parameter,
  Scope,
  Target,
  TemplatePart,
  UnaryOperator,
} from './ast.js';
import type { Cursor } from './cursor.js';
import { checkParameters, parseParameter } from './parameters.js';
import { toTarget } from './targets.js';
import { SCOPES } from './tokens.js';

/** The operators that group to the left, loosest first. */
const LEVELS = new Map(
  ['|', '^', '&', '<< >>', '+ -', '* / // %'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level] as const),
  ),
);
const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=', 'in', 'is']);
const STARTERS = new Set('name int float str fstart bool none ( [ { - + ~ not lambda $$'.split(' '));

export function atExpression(cursor: Cursor): boolean {
  return STARTERS.has(cursor.token.kind);
}

export function atItem(cursor: Cursor): boolean {
  return atExpression(cursor) || cursor.at('*');
}

// expression_list = item { "," item } [ "," ]
export function parseExpressionList(cursor: Cursor, parsePlain = parseExpression): Expression {
  const { start } = cursor.token;
  const first = parseItem(cursor, parsePlain);
  if (!cursor.at(',')) return unstarred(cursor, first);
  const items = [first];
  while (cursor.accept(',') && atItem(cursor)) items.push(parseItem(cursor, parsePlain));
  return { kind: 'tuple', items, start, end: cursor.end };
}

// item = "*" binary | expression
function parseItem(cursor: Cursor, parsePlain = parseExpression): Expression {
  const { start } = cursor.token;
  if (!cursor.accept('*')) return parsePlain(cursor);
  return { kind: 'starred', value: parseBinary(cursor), start, end: cursor.end };
}

function unstarred(cursor: Cursor, node: Expression): Expression {
  if (node.kind !== 'starred') return node;
  throw cursor.fault('a starred expression stands only in a list, tuple or set', node);
}

// expression = lambda | disjunction [ "if" disjunction "else" expression ]
export function parseExpression(cursor: Cursor): Expression {
  if (cursor.at('lambda')) return cursor.nested(parseLambda);
  const { start } = cursor.token;
  const then = parseLogical(cursor);
  if (!cursor.accept('if')) return then;
  const test = parseLogical(cursor);
  cursor.expect('else', "'else' after the condition");
  const otherwise = cursor.nested(parseExpression);
  return { kind: 'conditional', test, then, otherwise, start, end: cursor.end };
}

// lambda = "lambda" [ "(" parameter ")" ] [ parameter { "," parameter } ] "::" expression
function parseLambda(cursor: Cursor): Expression {
  const keyword = cursor.next();
  const parameters: Parameter[] = [];
  if (cursor.accept('(')) {
    parameters.push(parseParameter(cursor, parseExpression));
    cursor.expect(')');
  }
  const pythonStyle = () => cursor.fault("a lambda's body follows '::', as in lambda x :: x + 1", keyword);
  while (cursor.at('name') || cursor.at('*') || cursor.at('**')) {
    if (cursor.peek().kind === ':' && !['name', 'none', 'str', ':'].includes(cursor.peek(2).kind))
      throw pythonStyle();
    parameters.push(parseParameter(cursor, parseExpression));
    if (!cursor.accept(',')) break;
  }
  if (!cursor.accept(':') || !cursor.accept(':')) throw pythonStyle();
  checkParameters(cursor, parameters);
  return { kind: 'lambda', parameters, body: parseExpression(cursor), start: keyword.start, end: cursor.end };
}

// disjunction = conjunction { "or" conjunction }
// conjunction = negation { "and" negation }
function parseLogical(cursor: Cursor, kind: 'or' | 'and' = 'or'): Expression {
  const { start } = cursor.token;
  const first = parseLogicalOperand(cursor, kind);
  if (!cursor.at(kind)) return first;
  const operands = [first];
  while (cursor.accept(kind)) operands.push(parseLogicalOperand(cursor, kind));
  return { kind, operands, start, end: cursor.end };
}

function parseLogicalOperand(cursor: Cursor, kind: 'or' | 'and'): Expression {
  return kind === 'or' ? parseLogical(cursor, 'and') : parseNegation(cursor);
}

// negation = "not" negation | comparison
// comparison = binary { comparison_operator binary }
function parseNegation(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (cursor.accept('not')) {
    return { kind: 'unary', operator: 'not', operand: cursor.nested(parseNegation), start, end: cursor.end };
  }
  const first = parseBinary(cursor);
  if (!atComparison(cursor)) return first;
  const rest: Operation<Comparison>[] = [];
  while (atComparison(cursor)) {
    const token = cursor.next();
    let operator = token.kind as Comparison;
    if (token.kind === 'not' && cursor.accept('in')) operator = 'not in';
    if (token.kind === 'is' && cursor.accept('not')) operator = 'is not';
    rest.push({ operator, start: token.start, end: cursor.end, operand: parseBinary(cursor) });
  }
  return { kind: 'compare', first, rest, start, end: cursor.end };
}

function atComparison(cursor: Cursor): boolean {
  return COMPARISONS.has(cursor.token.kind) || (cursor.at('not') && cursor.peek().kind === 'in');
}

// binary = unary { binary_operator unary }, grouped by LEVELS
function parseBinary(cursor: Cursor, loosest = 0): Expression {
  const { start } = cursor.token;
  let first = parseUnary(cursor);
  for (let level; (level = LEVELS.get(cursor.token.kind) ?? -1) >= loosest;) {
    const rest: Operation<BinaryOperator>[] = [];
    while (LEVELS.get(cursor.token.kind) === level) {
      const { kind, start, end } = cursor.next();
      rest.push({ operator: kind as BinaryOperator, start, end, operand: parseBinary(cursor, level + 1) });
    }
    first = { kind: 'binary', first, rest, start, end: cursor.end };
  }
  return first;
}

// unary = ( "-" | "+" | "~" ) unary | postfix [ "**" unary ]
function parseUnary(cursor: Cursor): Expression {
  const { kind, start } = cursor.token;
  if (kind === '-' || kind === '+' || kind === '~') {
    const operator = cursor.next().kind as UnaryOperator;
    return { kind: 'unary', operator, operand: cursor.nested(parseUnary), start, end: cursor.end };
  }
  const first = parsePostfix(cursor);
  if (!cursor.at('**')) return first;
  const stars = cursor.next();
  const operand = cursor.nested(parseUnary);
  const rest = [{ operator: '**' as const, start: stars.start, end: stars.end, operand }];
  return { kind: 'binary', first, rest, start, end: cursor.end };
}

// postfix = atom { "." NAME | "(" arguments ")" | "[" subscript "]" }
export function parsePostfix(cursor: Cursor): Expression {
  const { start } = cursor.token;
  for (let node = parseAtom(cursor); ;) {
    const object: Expression = node;
    if (cursor.accept('.')) {
      node = { kind: 'attribute', object, member: cursor.word("a name after '.'"), start, end: cursor.end };
    } else if (cursor.accept('(')) {
      node = { kind: 'call', callee: object, args: cursor.nested(parseArguments), start, end: cursor.end };
    } else if (cursor.accept('[')) {
      node = cursor.nested(() => parseSubscript(cursor, object, start));
    } else return node;
  }
}

// subscript = expression_list | [ expression ] ":" [ expression ] [ ":" [ expression ] ]
function parseSubscript(cursor: Cursor, object: Expression, start: number): Expression {
  const lower = cursor.at(':') ? undefined : parseExpressionList(cursor);
  if (lower && cursor.accept(']')) return { kind: 'index', object, index: lower, start, end: cursor.end };
  cursor.expect(':', "']'");
  const upper = atExpression(cursor) ? parseExpression(cursor) : undefined;
  const step = cursor.accept(':') && atExpression(cursor) ? parseExpression(cursor) : undefined;
  cursor.expect(']');
  return { kind: 'slice', object, lower, upper, step, start, end: cursor.end };
}

// arguments = [ argument { "," argument } [ "," ] ] | expression clauses
function parseArguments(cursor: Cursor): Argument[] {
  const first = cursor.token.start;
  const args = cursor.listUntil(')', () => parseArgument(cursor, first));
  let keywords: Set<string> | undefined;
  for (const [place, argument] of args.entries()) {
    if (argument.kind === '*' && args.slice(0, place).some(({ kind }) => kind === '**')) {
      throw cursor.fault("a '*' argument follows a '**' argument", argument.value);
    }
    if (argument.kind === 'positional' && keywords) {
      throw cursor.fault('positional argument follows keyword argument', argument.value);
    }
    if (argument.kind === '**' || argument.kind === 'keyword') keywords ??= new Set();
    if (argument.kind !== 'keyword') continue;
    const { name } = argument.keyword;
    if (keywords!.has(name)) throw cursor.fault(`keyword argument repeated: '${name}'`, argument.keyword);
    keywords!.add(name);
  }
  return args;
}

// argument = [ NAME "=" | "*" | "**" ] expression
function parseArgument(cursor: Cursor, first: number): Argument {
  if (cursor.accept('*')) return { kind: '*', value: parseExpression(cursor) };
  if (cursor.accept('**')) return { kind: '**', value: parseExpression(cursor) };
  if (cursor.peek().kind === '=') {
    const keyword = cursor.identifier('a parameter name');
    cursor.next();
    return { kind: 'keyword', keyword, value: parseExpression(cursor) };
  }
  const { start } = cursor.token;
  const value = parseExpression(cursor);
  if (!cursor.at('for')) return { kind: 'positional', value };
  const clauses = parseClauses(cursor);
  if (start !== first || !cursor.at(')'))
    throw cursor.fault('a comprehension beside other arguments needs parentheses', value);
  return {
    kind: 'positional',
    value: { kind: 'comprehension', builds: 'list', value, clauses, start, end: cursor.end },
  };
}

// atom = variable | NUMBER | BOOL | NONE | strings | "$$" | display
function parseAtom(cursor: Cursor): Expression {
  const { kind, value, start, end } = cursor.token;
  switch (kind) {
    case 'name':
      return parseVariable(cursor);
    case 'str':
    case 'fstart':
      return parseStrings(cursor);
    case '(':
    case '[':
      return cursor.nested(parseSequence);
    case '{':
      return cursor.nested(parseBraces);
    case 'int':
      return { kind, value: cursor.next().value as number | bigint, start, end };
    case 'float':
      return { kind, value: cursor.next().value as number, start, end };
    case 'bool':
      cursor.next();
      return { kind, value: (value as string).toLowerCase() === 'true', start, end };
    case 'none':
      cursor.next();
      return { kind, start, end };
    case '$$':
      if (cursor.placeholders === undefined)
        throw cursor.fault("'$$' stands only in a pipeline stage's call");
      cursor.placeholders++;
      cursor.next();
      return { kind: 'placeholder', start, end };
    default:
      throw cursor.unexpected('an expression');
  }
}

// variable = [ SCOPE ":" ] NAME, with no blanks around the colon
function parseVariable(cursor: Cursor): Expression {
  const { name, start, end } = cursor.identifier();
  const isScoped = cursor.at(':') && SCOPES.has(name) && cursor.peek().start === end + 1;
  if (!isScoped || cursor.peek().kind !== 'name')
    return { kind: 'variable', scope: 'local', name, start, end };
  cursor.next();
  return { kind: 'variable', scope: name as Scope, name: cursor.identifier().name, start, end: cursor.end };
}

// display = "(" [ expression_list | expression clauses ] ")" | "[" [ expression_list | expression clauses ] "]"
function parseSequence(cursor: Cursor): Expression {
  const { kind: opener, start } = cursor.next();
  const [kind, closer] = opener === '(' ? (['tuple', ')'] as const) : (['list', ']'] as const);
  if (cursor.accept(closer)) return { kind, items: [], start, end: cursor.end };
  const first = parseItem(cursor);
  if (kind === 'tuple' && cursor.accept(')')) return unstarred(cursor, first);
  return finishItems(cursor, kind, closer, first, start);
}

function finishItems(
  cursor: Cursor,
  kind: 'list' | 'tuple' | 'set',
  closer: string,
  first: Expression,
  start: number,
): Expression {
  if (!cursor.at('for')) {
    return { kind, items: listAfter(cursor, first, closer, parseItem), start, end: cursor.end };
  }
  unstarred(cursor, first);
  const clauses = parseClauses(cursor);
  const { end } = cursor.expect(closer);
  return { kind: 'comprehension', builds: kind === 'set' ? kind : 'list', value: first, clauses, start, end };
}

function listAfter<Item>(cursor: Cursor, first: Item, closer: string, parse: (cursor: Cursor) => Item) {
  if (!cursor.at(closer)) cursor.expect(',', `',' or '${closer}'`);
  return [first].concat(cursor.listUntil(closer, parse));
}

// display = "{" [ entry { "," entry } [ "," ] | ( entry | "(" entry ")" ) clauses ] "}"
//         | "{" ( expression_list | expression clauses ) "}"
function parseBraces(cursor: Cursor): Expression {
  const { start } = cursor.next();
  if (cursor.at('}') || cursor.at('**')) {
    return { kind: 'dict', entries: cursor.listUntil('}', parseEntry), start, end: cursor.end };
  }
  const isWrapped = atWrappedEntry(cursor) && cursor.accept('(');
  const key = parseItem(cursor);
  if (key.kind === 'starred' || !cursor.accept(':')) return finishItems(cursor, 'set', '}', key, start);
  const value = parseExpression(cursor);
  if (isWrapped) cursor.expect(')');
  else if (!cursor.at('for')) {
    return {
      kind: 'dict',
      entries: listAfter<Entry>(cursor, { key, value }, '}', parseEntry),
      start,
      end: cursor.end,
    };
  }
  const clauses = parseClauses(cursor);
  return { kind: 'comprehension', builds: 'dict', key, value, clauses, start, end: cursor.expect('}').end };
}

/** Looks for the colon of `(key: value)`, which is neither a scope's nor a lambda's. */
function atWrappedEntry(cursor: Cursor): boolean {
  if (!cursor.at('(')) return false;
  for (let distance = 1, depth = 1; depth > 0; distance++) {
    const { kind, start, end } = cursor.peek(distance);
    if (kind === 'fault' || (depth === 1 && kind === 'lambda')) break;
    if ('([{'.includes(kind)) depth++;
    else if (')]}'.includes(kind)) depth--;
    else if (depth === 1 && kind === ':') {
      const [before, after] = [cursor.peek(distance - 1), cursor.peek(distance + 1)];
      const isScope = before.kind === 'name' && SCOPES.has(before.value as string) && after.kind === 'name';
      if (!isScope || before.end !== start || after.start !== end) return true;
    }
  }
  return false;
}

// entry = expression ":" expression | "**" binary
function parseEntry(cursor: Cursor): Entry {
  if (cursor.accept('**')) return { value: parseBinary(cursor) };
  const key = parseExpression(cursor);
  cursor.expect(':');
  return { key, value: parseExpression(cursor) };
}

// clauses = { "for" targets "in" disjunction { "if" disjunction } }
function parseClauses(cursor: Cursor): Clause[] {
  cursor.expect('for');
  const clause: Clause = { target: parseLoopTarget(cursor), iterable: parseLogical(cursor), filters: [] };
  while (cursor.accept('if')) clause.filters.push(parseLogical(cursor));
  return cursor.at('for') ? [clause, ...cursor.nested(parseClauses)] : [clause];
}

/** The targets of a `for`, and the `in` after them. */
export function parseLoopTarget(cursor: Cursor): Target {
  const target = toTarget(cursor, parseExpressionList(cursor, parsePostfix));
  cursor.expect('in');
  return target;
}

// strings = ( STRING | FSTRING ) { STRING | FSTRING }
function parseStrings(cursor: Cursor): Expression {
  const { start } = cursor.token;
  const parts: TemplatePart[] = [];
  let isTemplate = false;
  while (cursor.at('str') || cursor.at('fstart')) {
    const { kind, value } = cursor.next();
    if (kind === 'str') parts.push(value as string);
    else {
      isTemplate = true;
      parseTemplate(cursor, parts);
      cursor.expect('fend');
    }
  }
  const { end } = cursor;
  return isTemplate
    ? { kind: 'fstring', parts, start, end }
    : { kind: 'str', value: parts.join(''), start, end };
}

// template = { TEXT | "{" expression_list [ "=" ] [ "!" ( "r" | "s" | "a" ) ] [ ":" template ] "}" }
function parseTemplate(cursor: Cursor, parts: TemplatePart[]): TemplatePart[] {
  for (;;) {
    if (cursor.at('ftext')) parts.push(cursor.next().value as string);
    if (!cursor.at('{')) return parts;
    const opened = cursor.next().end;
    const value = cursor.nested(parseExpressionList);
    const showsSource = cursor.accept('=');
    if (showsSource) parts.push(cursor.source.text.slice(opened, cursor.token.start));
    let conversion = cursor.accept('!') ? parseConversion(cursor) : undefined;
    if (showsSource && !cursor.at('fformat')) conversion ??= 'r';
    parts.push({ value, conversion, format: cursor.accept('fformat') ? parseTemplate(cursor, []) : [] });
    cursor.expect('}');
  }
}

function parseConversion(cursor: Cursor): 'r' | 's' | 'a' {
  const letter = cursor.identifier("'r', 's' or 'a'");
  if (letter.name === 'r' || letter.name === 's' || letter.name === 'a') return letter.name;
  throw cursor.fault(`f-string: invalid conversion '${letter.name}': expected 'r', 's' or 'a'`, letter);
}
