import type { Span } from '../../common/source.js';
import type { Hint } from './ast.js';
import type { Cursor } from './cursor.js';

// hint = hint_term { "|" hint_term }
export function parseHint(cursor: Cursor): Hint {
  const first = parseTerm(cursor);
  if (!cursor.at('|')) return first;
  const members = [first];
  while (cursor.accept('|')) members.push(parseTerm(cursor));
  return { kind: 'union', members: members.flatMap(alternativesOf), start: first.start, end: cursor.end };
}

export function alternativesOf(hint: Hint): Hint[] {
  return hint.kind === 'union' ? hint.members : [hint];
}

// hint_term = ( NAME { "." NAME } | NONE | STRING ) [ "[" hint_argument { "," hint_argument } "]" ]
function parseTerm(cursor: Cursor): Hint {
  const { start } = cursor.token;
  const quoted = cursor.at('str') && cursor.peek().kind !== '[' && cursor.insideString(parseHint);
  if (quoted) return placed(quoted, cursor.next());
  let name = 'None';
  if (cursor.at('str')) name = cursor.next().value as string;
  else if (!cursor.accept('none')) {
    name = cursor.identifier('a type').name;
    while (cursor.accept('.')) name += `.${cursor.identifier('a type').name}`;
  }
  let args: Hint[] = [];
  if (cursor.accept('[')) {
    if (cursor.at(']')) throw cursor.unexpected('a type');
    args = parseArguments(cursor);
  }
  return { kind: 'named', name, args, start, end: cursor.end };
}

/** Every part of a quoted hint stands where its string does. */
function placed(hint: Hint, span: Span): Hint {
  const { start, end } = span;
  const inner = (parts: Hint[]) => parts.map((part) => placed(part, span));
  if (hint.kind === 'union') return { ...hint, members: inner(hint.members), start, end };
  return hint.kind === 'named' ? { ...hint, args: inner(hint.args), start, end } : { ...hint, start, end };
}

function parseArguments(cursor: Cursor): Hint[] {
  return cursor.nested(() => cursor.listUntil(']', parseArgument));
}

// hint_argument = hint | "..." | "[" [ hint_argument { "," hint_argument } ] "]"
function parseArgument(cursor: Cursor): Hint {
  const { start } = cursor.token;
  if (cursor.accept('...')) return { kind: 'ellipsis', start, end: cursor.end };
  if (!cursor.accept('[')) return parseHint(cursor);
  // The parameters in `callable[[int, str], bool]`.
  return { kind: 'named', name: 'tuple', args: parseArguments(cursor), start, end: cursor.end };
}

/** The hint as it is written, but for spaces and quotes. */
export function spellHint(hint: Hint): string {
  switch (hint.kind) {
    case 'named':
      return hint.args.length === 0 ? hint.name : `${hint.name}[${hint.args.map(spellHint).join(', ')}]`;
    case 'union':
      return hint.members.map(spellHint).join(' | ');
    case 'ellipsis':
      return '...';
  }
}
