/** A document with each result or diagnostic on a line of its own, so that `grep` and `diff` work on it. */
export function renderJson(document: object): string {
  const members = Object.entries(document)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  ${JSON.stringify(key)}: ${renderMember(key, value)}`);
  // GitHub Actions would obey a `##[command]` in a program's output. The escape means the same text.
  return `{\n${members.join(',\n')}\n}\n`.replaceAll('##[', '#\\u0023[');
}

function renderMember(key: string, value: unknown): string {
  if (Array.isArray(value))
    return block(
      '[',
      value.map((item) => JSON.stringify(item)),
      ']',
    );
  if (key !== 'sources') return JSON.stringify(value);
  const sources = Object.entries(value as object);
  return block(
    '{',
    sources.map(([file, text]) => `${JSON.stringify(file)}: ${JSON.stringify(text)}`),
    '}',
  );
}

function block(open: string, items: string[], close: string): string {
  return items.length === 0 ? open + close : `${open}\n    ${items.join(',\n    ')}\n  ${close}`;
}
