// What only the tokens and the text between them show: strings, comments and layout.

import type { Span } from '../../../common/source.js';
import { CLOSERS, SCOPES, type Token } from '../../syntax/tokens.js';
import { words } from './helpers.js';
import type { DifferenceCode } from './rule.js';

/** A token with its surroundings. */
export interface Spot {
  token: Token;
  /** The token as it is written, and all between it and the last token that has a text. */
  written: string;
  gap: string;
  /** The tokens before and after it. */
  last?: Token;
  next?: Token;
  /** The brackets and f-strings that are open, each as it is written. That of a call is `call(`. */
  open: string[];
  /** The first word of the line that heads each open block. */
  blocks: string[];
  /** The indentation of the file and of each open block. */
  indents: number[];
  /** Whether it is the first of its line, and the first word of that line. */
  isFirst: boolean;
  head: string;
}

export interface TextRule {
  code: DifferenceCode;
  /** The kinds of token that it is asked about. With `#`, it is asked about each token that follows a comment. */
  kinds: string[];
  find(spot: Spot): string | false | undefined;
}

const DEFINERS = words('struct resource workflow interface agent agent_blueprint');
const RESERVED = new Set([...DEFINERS, ...SCOPES, ...words('sync del export deliver yield global nonlocal')]);
const HEADS = words('if elif else for while try except finally');

function on(code: DifferenceCode, kinds: string, find: TextRule['find']): TextRule {
  return { code, kinds: words(kinds), find };
}

/** In brackets, one comment may follow an element or its comma, but not a last comma. */
function isMisplacedInBrackets({ gap, last, token, open }: Spot): boolean {
  const isClosed = ')]}'.includes(token.kind);
  const isAfterItem =
    last!.kind === ',' ? !isClosed : (isClosed || token.kind === ',') && !'([{'.includes(last!.kind);
  return !isAfterItem || open.at(-1) === '(' || gap.match(/#.*/g)!.length > 1;
}

/** A line that is only a comment counts as a statement, with its indentation. */
function isMisplacedLine({ gap, token, last, blocks, indents }: Spot): boolean {
  const lines = gap.split('\n').slice(1);
  const comments = lines.map((line) => line.indexOf('#')).filter((indent) => indent >= 0);
  const own = token.kind === 'end' ? 0 : lines.at(-1)?.length;
  if (comments.length === 0 || !last) return false;
  const continues = words('else elif except finally').includes(token.kind);
  const [inner = 0] = indents.slice(-1);
  return comments.some((indent) => {
    if (last.kind === ':') return indent !== own || DEFINERS.includes(blocks.at(-1)!);
    if (indent === inner && DEFINERS.includes(blocks.at(-1)!)) return blocks.at(-1) !== 'interface';
    return !indents.includes(indent) || indent < own! || (continues && indent === own);
  });
}

export const TEXT_RULES: TextRule[] = [
  on('differs-format', 'fformat ! = ftext fstart', ({ token: { kind }, written, open }) => {
    if (kind === 'ftext')
      return /{{|}}/.test(written) && '{{ in an f-string is no brace; join a plain string to it';
    if (kind === 'fstart')
      return written.length > 3 && 'an f-string keeps two of its triple quotes; use """…""".format(…)';
    const isInField = open.at(-1) === '{' && /^r?f/i.test(open.at(-2) ?? '');
    return (
      isInField &&
      `an f-string field with '${written}' is printed as it is written; write "{:…}".format(value)`
    );
  }),
  on('differs-escape', 'str ftext', ({ token, written, open }) => {
    const escape = /\\[\n\\'"abfnrtvxuUN0-7]/.exec(written)?.[0];
    const isRaw = /^f?r/i.test(token.kind === 'str' ? written : open.at(-1)!);
    return (
      escape &&
      !isRaw &&
      `${escape.trim()} stays a backslash and what follows it; write the character itself, if need be in triple quotes, or "{:c}".format(10) for a line break`
    );
  }),
  on('differs-syntax', 'str ftext', ({ written }) => {
    return (
      /[ \t];/.test(written) &&
      "a line is cut at a ';' that follows a blank, even in a string; join two strings there"
    );
  }),
  on('differs-reserved-word', 'name', ({ written, isFirst, next, token }) => {
    if (!RESERVED.has(written)) return false;
    const isKeyword = SCOPES.has(written)
      ? next?.kind === ':' && next.start === token.end
      : isFirst && /^(name|def|\()$/.test(next!.kind);
    return !isKeyword && `'${written}' is a reserved word, so this is a syntax error; use another name`;
  }),
  on('differs-comment', '#', (spot) => {
    if (spot.open.length === 0)
      return (
        isMisplacedLine(spot) &&
        'a comment line is a statement, so one in a struct or out of line with its block is a syntax error; move it to the end of a line'
      );
    const isArgument =
      spot.open.at(-1) === 'call(' &&
      spot.head !== 'def' &&
      spot.last!.kind === ',' &&
      spot.next?.kind !== '=';
    return (
      (isMisplacedInBrackets(spot) || isArgument) &&
      'a comment at this place in brackets is a syntax error, or is passed as an argument; move it above the statement'
    );
  }),
  on('differs-syntax', ':', ({ open, next, head, last }) => {
    const isHead = HEADS.includes(head) && !SCOPES.has(String(last!.value));
    return (
      isHead &&
      open.length === 0 &&
      next!.kind !== 'newline' &&
      'a block on the line of its head is a syntax error; indent it on the next line'
    );
  }),
  on('differs-syntax', 'int float', ({ written }) => {
    return /[_xob]/i.test(written) && 'a number with _, 0x, 0o or 0b is a syntax error; write plain digits';
  }),
  on('differs-syntax', 'str fstart', ({ last, isFirst }) => {
    return (
      !isFirst &&
      (last?.kind === 'str' || last?.kind === 'fend') &&
      'a string that follows a string is a syntax error; join them with +'
    );
  }),
  on('differs-syntax', 'str fstart', ({ written, open }) => {
    const outer = open.findLast((it) => /^r?f/i.test(it));
    return (
      outer !== undefined &&
      outer.length < 4 &&
      outer.endsWith(/["']/.exec(written)![0]) &&
      "an f-string's own quote inside a field is a syntax error; use the other quote"
    );
  }),
  on('differs-syntax', '\\', () => {
    return 'a backslash at the end of a line is a syntax error; put the expression in parentheses';
  }),
];

/** Asks `visit` about each token that has a text, and once more under the kind `#` or `\` if its gap has one. */
export function scan(
  text: string,
  tokens: Token[],
  visit: (kind: string, spot: Spot, span: Span) => void,
): void {
  const spot: Spot = {
    token: tokens[0]!,
    written: '',
    gap: '',
    open: [],
    blocks: [],
    indents: [0],
    isFirst: true,
    head: '',
  };
  const { open, blocks, indents } = spot;
  let dedents = 0;
  for (const [index, token] of tokens.entries()) {
    const { kind, start, end } = token;
    if (kind === 'newline') spot.isFirst = true;
    if (kind === 'dedent') dedents++;
    if (kind === 'indent') {
      blocks.push(spot.head);
      indents.push(start - text.lastIndexOf('\n', start - 1) - 1);
    }
    if (start === end && kind !== 'end') continue;
    const from = spot.last?.end ?? 0;
    const gap = text.slice(from, kind === 'end' ? text.length : start);
    spot.token = token;
    spot.gap = gap;
    spot.written = text.slice(start, end);
    spot.next = tokens[index + 1];
    if (spot.isFirst || spot.head === 'sync') spot.head = spot.written;
    const mark = gap.length > 1 ? gap.search(/[#\\]/) : -1;
    if (mark >= 0) {
      // A comment line is at fault rather than the comment that ends the line before it.
      const at = from + Math.max(mark, open.length === 0 ? gap.indexOf('#', gap.indexOf('\n')) : 0);
      visit(gap[mark]!, spot, { start: at, end: at + 1 });
    }
    for (; dedents > 0; dedents--) for (const stack of [blocks, indents]) stack.pop();
    visit(kind, spot, token);
    const isCall = kind === '(' && /^(name|\)|\])$/.test(spot.last?.kind ?? '') && !spot.isFirst;
    if (kind in CLOSERS || kind === 'fstart') open.push(isCall ? 'call(' : spot.written);
    else if (')]}'.includes(kind) || kind === 'fend') open.pop();
    spot.last = token;
    spot.isFirst = false;
  }
}
