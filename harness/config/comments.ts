// Finds comments without parsing, since a program with a syntax error has directives too.

import { afterQuote } from '../../impl/common/quotes.js';
import { DIRECTIVE_NAMES } from '../model/case.js';
import type { Comment, DoubtfulQuote, Language } from '../model/language.js';

interface CommentSyntax {
  /** Matches each comment mark, and the start of each thing that a mark could hide in. Case is ignored. */
  landmarks: RegExp;
  /** Where code goes on after the landmark at this offset, or undefined if a comment starts there. */
  skip(text: string, at: number, onDoubt: (inside?: string) => void): number | undefined;
}

export function commentFinder({ landmarks, skip }: CommentSyntax): Language['comments'] {
  const withLineBreaks = new RegExp(`\\r\\n?|\\n|${landmarks.source}`, 'gi');
  return (text, onDoubt) => findComments(text, { landmarks: withLineBreaks, skip }, onDoubt);
}

function findComments(
  text: string,
  { landmarks, skip }: CommentSyntax,
  onDoubt?: (quote: DoubtfulQuote) => void,
): Comment[] {
  const comments: Comment[] = [];
  let waiting: Comment[] = [];
  let line = 1;
  let hasCode = false;
  let position = 0;
  const noteDoubt = (inside?: string) => onDoubt?.({ line, inside });

  function passCode(end: number): void {
    if (!hasCode && /\S/.test(text.slice(position, end))) {
      hasCode = true;
      for (const comment of waiting) comment.codeLine = line;
      waiting = [];
    }
    position = end;
  }

  for (let found = landmarks.exec(text); found; found = landmarks.exec(text)) {
    const start = found.index;
    passCode(start);
    if (text[start] === '\n' || text[start] === '\r') {
      line++;
      hasCode = false;
      continue;
    }
    const end = skip(text, start, noteDoubt);
    if (end === undefined) {
      position = endOfLine(text, start);
      const comment: Comment = { start, end: position, line, afterCode: hasCode };
      if (hasCode) comment.codeLine = line;
      else waiting.push(comment);
      comments.push(comment);
    } else {
      passCode(end);
      line += text.slice(start, end).match(/\r\n?|\n/g)?.length ?? 0;
    }
    landmarks.lastIndex = position;
  }
  passCode(text.length);
  return comments;
}

function endOfLine(text: string, from: number): number {
  let end = from;
  while (end < text.length && text[end] !== '\n' && text[end] !== '\r') end++;
  return end;
}

/** With a directive after it, another language's mark starts a comment too, so that the slip is reported. */
const USUAL_MARKS = ['#', '//', '--', ';', '%', '/*', '(*'];

/**
 * A quote is one mark for both ends, or a pair, inside which nothing is escaped. Both may span lines.
 * A pair with an empty end is a piece of code that holds the comment mark, such as the shell's `$#`.
 */
export function describedSyntax(description: {
  comment: string;
  quotes: (string | [string, string])[];
  escape: string;
}): CommentSyntax {
  const { comment, quotes, escape } = description;
  const pairs = quotes.map((quote) => (typeof quote === 'string' ? [quote, quote, escape] : [...quote, '']));
  const longestFirst = [[comment], ...pairs].sort((a, b) => b[0]!.length - a[0]!.length);
  const anyOf = (marks: string[]) => marks.map((mark) => mark.replace(/\W/g, '\\$&')).join('|');
  const openers = quotes.flatMap((quote) => (typeof quote === 'string' ? [] : quote[0]));
  const foreign = [...USUAL_MARKS, ...openers].filter((mark) => mark !== comment);
  const slip = new RegExp(`(?:${anyOf(foreign)})[ \\t]*(?:${DIRECTIVE_NAMES.join('|')})[ \\t]*:`, 'iy');
  const marks = [comment, ...pairs.map(([open]) => open!), ...(escape && pairs.length > 0 ? [escape] : [])];
  return {
    landmarks: new RegExp(`${slip.source}|${anyOf(marks)}`),
    skip(text, at, onDoubt) {
      slip.lastIndex = at;
      if (slip.test(text)) return undefined;
      const [open, close, escaping] = longestFirst.find(([mark]) => text.startsWith(mark!, at)) ?? [];
      if (!open) return at + (text[at] === escape && /\S/.test(text[at + 1] ?? '') ? 2 : 1);
      if (close === undefined) return undefined;
      for (let i = at + open.length; i <= text.length; i += text[i] === escaping ? 2 : 1) {
        if (!text.startsWith(close, i)) continue;
        const inside = text.slice(at + open.length, i);
        if (open.length === 1 && /[\r\n]/.test(inside)) onDoubt(inside);
        return i + close.length;
      }
      onDoubt();
      return at + open.length;
    },
  };
}

/** `//` divides in Dana, so it counts as a comment mark only where no program would mean a division. */
const SLASHES_BEFORE_DIRECTIVE =
  /\/\/[ \t]*(?:(?:expect|mock|test)-[a-z-]+[ \t]*:|expect-(?:output|error)\b|expect_(?:output|error):)/;

export const DANA_COMMENTS: CommentSyntax = {
  landmarks: new RegExp(`["'#]|\\\\["']|${SLASHES_BEFORE_DIRECTIVE.source}`),
  skip(text, at) {
    if (text[at] === '\\') return at + 2;
    if (text[at] !== '"' && text[at] !== "'") return undefined;
    return afterQuote(text, at);
  },
};

/** `#!` is a comment in Andy C++ and a lone `#` is nothing at all, so both are read as comments. */
export const NDC_COMMENTS: CommentSyntax = {
  landmarks: /\br#*"|\/\/|["#]|\\"/,
  skip(text, at) {
    if (text[at] === '\\') return at + 2;
    if (text[at] === '"') return endOfNdcString(text, at) ?? at + 1;
    if (text[at] === '/' || text[at] === '#') return undefined;
    const quote = text.indexOf('"', at);
    const closer = `"${text.slice(at + 1, quote)}`;
    const end = text.indexOf(closer, quote + 1);
    return end < 0 ? quote + 1 : end + closer.length;
  },
};

function endOfNdcString(text: string, at: number): number | undefined {
  for (let i = at + 1; i < text.length; i += text[i] === '\\' ? 2 : 1) if (text[i] === '"') return i + 1;
  return undefined;
}
