// Names and output come from programs, so they may hold anything. Every report shows them through here.

const NAMES: Record<string, string> = { '\0': 'NUL', '\t': 'TAB', '\n': 'LF', '\r': 'CR', '\x1b': 'ESC' };

const PLAIN_ASCII = /^[ -~]*$/;

/** One line that a terminal, XML and HTML can all carry, with `<ESC>` or `<U+200B>` for what cannot be seen. */
export function visible(text: string): string {
  if (PLAIN_ASCII.test(text)) return text;
  // Controls, characters without width, blanks other than the space, and what is no character at all.
  const unseen = /(?! )[\p{Cc}\p{Cf}\p{Cs}\p{Z}\p{Noncharacter_Code_Point}]/gu;
  return text.replace(unseen, (character) => `<${NAMES[character] ?? codePointName(character)}>`);
}

/** The same for source code, in which a tab is only layout. */
export function visibleCode(text: string): string {
  return visible(text.replaceAll('\t', '    '));
}

export function codePointName(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Moves an offset back if it would split a surrogate pair. */
export function characterBoundary(text: string, offset: number): number {
  return offset > 0 && text.codePointAt(offset - 1)! > 0xffff ? offset - 1 : offset;
}

export function keepStart(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, characterBoundary(text, length))}…`;
}

export function keepEnd(text: string, length: number): string {
  return text.length <= length ? text : `…${text.slice(characterBoundary(text, text.length - length))}`;
}

/** Text of any size as a few visible lines. The middle is what goes, since a crash explains itself last. */
export function visibleLines(text: string, { most = 20, longest = 500 } = {}): string[] {
  const show = (lines: string[]) => lines.map((line) => visibleCode(keepStart(line, longest)));
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  if (lines.length <= most + 1) return show(lines);
  const half = most >> 1;
  const gap = `… ${counted(lines.length - 2 * half, 'more line')}`;
  return [...show(lines.slice(0, half)), gap, ...show(lines.slice(-half))];
}

/** `1,000`, without the cost of loading Intl. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `file:line:column`, as far as they are known. */
export function placeOf({ file, line, column }: { file: string; line?: number; column?: number }): string {
  return [visible(file), line, line && column].filter(Boolean).join(':');
}
