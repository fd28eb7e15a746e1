/** A text as lines that each keep their own line break, so that an edit leaves all else byte for byte. */
export class LineEditor {
  /** Without their breaks. Line numbers count from 1, and always mean the text as it was given. */
  readonly lines: readonly string[];
  /** How many have changed anything. */
  edits = 0;
  private readonly breaks: readonly string[];
  private readonly replaced = new Map<number, string | undefined>();
  private readonly added = new Map<number, string[]>();

  constructor(text: string) {
    const parts = text.split(/(\r\n|\r|\n)/);
    if (parts.at(-1) === '') parts.pop();
    this.lines = parts.filter((_, index) => index % 2 === 0);
    this.breaks = parts.filter((_, index) => index % 2 === 1);
  }

  /** The line as the edits so far have left it; empty if it is gone. */
  current(line: number): string {
    return (this.replaced.has(line) ? this.replaced.get(line) : this.lines[line - 1]) ?? '';
  }

  indentation(line: number): string {
    return /^[ \t]*/.exec(this.lines[line - 1] ?? '')![0];
  }

  replace(line: number, text: string): void {
    if (text !== this.current(line)) this.edits++;
    this.replaced.set(line, text);
  }

  remove(line: number): void {
    this.edits++;
    this.replaced.set(line, undefined);
  }

  /** After line 0 is the top. Lines added at one place stand in the order of the calls. */
  insertAfter(line: number, text: string): void {
    this.edits++;
    const waiting = this.added.get(line);
    if (waiting) waiting.push(text);
    else this.added.set(line, [text]);
  }

  toString(): string {
    const pieces: string[] = [];
    for (let line = 0; line <= this.lines.length; line++) {
      const lineBreak = this.breaks[line - 1] ?? this.breaks.at(line === 0 ? 0 : -1) ?? '\n';
      const text = this.replaced.has(line) ? this.replaced.get(line) : this.lines[line - 1];
      if (text !== undefined) pieces.push(text, lineBreak);
      for (const added of this.added.get(line) ?? []) pieces.push(added, lineBreak);
    }
    const hadLastBreak = this.breaks.length === this.lines.length;
    if (!hadLastBreak && pieces.at(-2) !== '') pieces.pop();
    return pieces.join('');
  }
}
