// An explanation is laid out once, as lines of styled text. The terminal turns the styles into
// colours, the HTML page into classes, and the other reports drop them.

export type Style =
  | 'strong'
  | 'faint'
  | 'bad'
  | 'good'
  | 'warning'
  | 'hint'
  | 'expected'
  | 'actual'
  | 'expected-part'
  | 'actual-part';

/** Its text is already visible: it holds no control character and no line break. */
export type Piece = string | { style: Style; text: string };

export type Line = Piece[];

export function styled(style: Style, text: string): Piece {
  return { style, text };
}

export function indented(lines: Line[]): Line[] {
  return lines.map((line) => (line.length === 0 ? line : ['  ', ...line]));
}

export function plainText(lines: Line[]): string {
  return defused(lines.map((line) => textOf(line).trimEnd()).join('\n'));
}

export function textOf(line: Line): string {
  return line.map((piece) => (typeof piece === 'string' ? piece : piece.text)).join('');
}

/** GitHub Actions obeys a log line that starts with `::`, or that has `##[command` anywhere in it. */
export function defused(text: string): string {
  return text.replace(/^( *)::/gm, '$1\\::').replace(/##\[(?=[a-z])/gi, '##\\[');
}
