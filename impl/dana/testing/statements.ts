// A file's statements and functions, found from its quotes, brackets and indentation alone. Another
// implementation may run what our parser refuses, and the tests in such a file must not go unseen.

import { afterQuote, isFormatted } from '../../common/quotes.js';

/** One logical line. A block's header is a statement of its own. */
export interface Statement {
  start: number;
  line: number;
  indent: string;
  /** Its text, of the same length, with each string turned into quotes and each comment into blanks. */
  code: string;
  /** The f-strings in it, which may hold code too. */
  templates: string;
}

export interface Definition {
  name: string;
  isSync: boolean;
  /** With the receiver, if it has one. */
  parameters: string[];
  /** Its first decorator, or else its head. */
  first: Statement;
  head: Statement;
  /** A body on the line of the head is cut out of that. A pipeline has none. */
  body: Statement[];
  /** The first statement that is no part of it. */
  next?: Statement;
}

const LANDMARK = /\\(?:\r\n|[^])|#[^\r\n]*|\r\n?|[\n"'()[\]{}]|$/g;
const HEAD = /^(?:(sync)\s+|async\s+)?def\b\s*(?:\(([^()]*)\)\s*)?([\p{ID_Continue}]+)\s*\(/u;

export const endOf = ({ start, code }: Statement) => start + code.length;
export const breaksIn = (text: string) => text.match(/\r\n?|\n/g)?.length ?? 0;

export function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let [start, position, line, depth] = [0, 0, 1, 0];
  let [code, templates] = ['', ''];
  while (position <= text.length) {
    LANDMARK.lastIndex = position;
    const { 0: found, index } = LANDMARK.exec(text)!;
    code += text.slice(position, index);
    position = index + (found.length || 1);
    if (found === '"' || found === "'") {
      position = afterQuote(text, index);
      code += '"'.repeat(position - index);
      if (isFormatted(text, index)) templates += text.slice(index, position);
    } else if (found === '' || (depth <= 0 && /^[\r\n]/.test(found))) {
      const from = code.search(/\S/);
      if (from >= 0)
        statements.push({
          start: start + from,
          line,
          indent: code.slice(0, from),
          code: code.trim(),
          templates,
        });
      line += breaksIn(text.slice(start, position));
      [start, depth, code, templates] = [position, 0, '', ''];
    } else if (/^[#\\]/.test(found)) code += ' '.repeat(found.length);
    else {
      depth += nestingOf(found);
      code += found;
    }
  }
  return statements;
}

/** The statements that are indented under the one at this index. */
export function blockAfter(statements: Statement[], index: number): Statement[] {
  let end = index + 1;
  while ((statements[end]?.indent.length ?? 0) > statements[index]!.indent.length) end++;
  return statements.slice(index + 1, end);
}

/** At any depth, in the order of the text. */
export function definitionsOf(statements: Statement[]): Definition[] {
  return statements.flatMap((head, index) => {
    const [opening, sync, receiver, name] = HEAD.exec(head.code) ?? [];
    if (!opening || !name) return [];
    let from = index;
    while (statements[from - 1]?.code.startsWith('@')) from--;
    const block = blockAfter(statements, index);

    const { items, end } = itemsOf(head.code, opening.length);
    const colon = /^[^:=]*:\s*/.exec(head.code.slice(end));
    const column = end + (colon?.[0].length ?? 0);
    const indent = head.indent + ' '.repeat(column);
    const inline = { ...head, start: head.start + column, indent, code: head.code.slice(column) };
    return {
      name,
      isSync: sync !== undefined,
      parameters: receiver === undefined ? items : [receiver, ...items],
      first: statements[from]!,
      head,
      body: !colon ? [] : inline.code ? [inline] : block,
      next: statements[index + block.length + 1],
    };
  });
}

/** What the commas part, from just inside an opening bracket; and the offset after its closing one. */
export function itemsOf(code: string, start: number): { items: string[]; hasComma: boolean; end: number } {
  const items = [''];
  let end = start;
  for (let depth = 0; end < code.length;) {
    const character = code[end++]!;
    if ((depth += nestingOf(character)) < 0) break;
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  return { items: items.map((item) => item.trim()).filter(Boolean), hasComma: items.length > 1, end };
}

function nestingOf(character: string): number {
  return '([{'.includes(character) ? 1 : ')]}'.includes(character) ? -1 : 0;
}

export function wordsOf(statements: readonly Statement[]): string[] {
  return statements.flatMap(
    ({ code, templates }) => `${code} ${templates}`.match(/\p{ID_Continue}+/gu) ?? [],
  );
}

export function needsArguments({ parameters }: Definition): boolean {
  return parameters.some((parameter) => !/^\*|=/.test(parameter));
}

export function isTest({ name }: { name: string }): boolean {
  return name.startsWith('test_');
}

export function asserts({ body }: Definition): boolean {
  return wordsOf(body).includes('assert');
}
