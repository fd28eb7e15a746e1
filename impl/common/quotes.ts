// Where a Dana string ends, found without parsing, so that it holds for a file that we cannot parse too.

/** Given the offset of its quote. One that is never closed starts no string, and so hides nothing. */
export function afterQuote(text: string, at: number): number {
  return endOfString(text, at, 0) ?? endOfString(text, at, 0, false) ?? at + 1;
}

const MAX_FIELD_NESTING = 200;

export function isFormatted(text: string, quoteAt: number): boolean {
  return /(?:^|\W)(?:f|fr|rf)$/i.test(text.slice(Math.max(0, quoteAt - 3), quoteAt));
}

function endOfString(
  text: string,
  at: number,
  depth: number,
  hasFields = isFormatted(text, at),
): number | undefined {
  const triple = text[at]!.repeat(3);
  const quote = text.startsWith(triple, at) ? triple : text[at]!;
  const isOneLine = quote === '"' && !/(?:^|\W)(?:[fr]|fr|rf)$/i.test(text.slice(Math.max(0, at - 3), at));
  let i: number | undefined = at + quote.length;
  while (i !== undefined && i < text.length) {
    const char: string = text[i]!;
    if (text.startsWith(quote, i)) return i + quote.length;
    if (isOneLine && (char === '\n' || char === '\r')) return undefined;
    if (char === '\\') i += text.startsWith('\r\n', i + 1) ? 3 : text[i + 1] === '{' ? 1 : 2;
    else if (char !== '{' || !hasFields) i++;
    else i = text[i + 1] === '{' ? i + 2 : endOfField(text, i, depth + 1);
  }
  return undefined;
}

/** The `{...}` of an f-string: code, which may hold strings in the same quotes, then perhaps a format. */
function endOfField(text: string, at: number, depth: number): number | undefined {
  if (depth > MAX_FIELD_NESTING) return undefined;
  let brackets = 0;
  let inFormat = false;
  let i: number | undefined = at + 1;
  while (i !== undefined && i < text.length) {
    const char: string = text[i]!;
    if (char === '}' && brackets === 0) return i + 1;
    if (char === '{') i = endOfField(text, i, depth + 1);
    else if (!inFormat && (char === '"' || char === "'")) i = endOfString(text, i, depth);
    else if (inFormat && (char === '\n' || char === '\r')) return undefined;
    else {
      if (!inFormat && '(['.includes(char)) brackets++;
      if (brackets > 0 && ')]'.includes(char)) brackets--;
      if (char === ':' && brackets === 0 && startsFormat(text, i)) inFormat = true;
      i++;
    }
  }
  return undefined;
}

function startsFormat(text: string, colon: number): boolean {
  const isScope = /\b(?:local|private|public|system)$/.test(text.slice(Math.max(0, colon - 8), colon));
  return !isScope && text[colon + 1] !== ':' && text[colon - 1] !== ':';
}
