import type { Location } from './api.js';

/** Offsets into `Source.text`. */
export interface Span {
  start: number;
  end: number;
}

export interface Site {
  source: Source;
  span: Span;
}

/** A program's text, with one kind of line break and no byte-order mark. */
export class Source {
  readonly text: string;
  private lineStarts?: number[];

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.text = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  }

  locate({ start, end }: Span): Location {
    const starts = (this.lineStarts ??= findLineStarts(this.text));
    const index = lastAtOrBefore(starts, start);
    const lineStart = starts[index]!;
    const lineEnd = (starts[index + 1] ?? this.text.length + 1) - 1;
    return {
      file: this.file,
      line: index + 1,
      column: countCodePoints(this.text.slice(lineStart, start)) + 1,
      sourceLine: this.text.slice(lineStart, lineEnd),
      width: Math.max(1, countCodePoints(this.text.slice(start, Math.min(end, lineEnd)))),
    };
  }
}

const HIGH_SURROGATE = /[\uD800-\uDBFF]/;

export function countCodePoints(text: string): number {
  if (text.length < 2 || !HIGH_SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let i = 0; i < text.length; i += text.codePointAt(i)! > 0xffff ? 2 : 1) count++;
  return count;
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  for (let i = text.indexOf('\n'); i >= 0; i = text.indexOf('\n', i + 1)) starts.push(i + 1);
  return starts;
}

function lastAtOrBefore(sorted: number[], offset: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle]! <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Whether a name in its path starts with `_`, so that no search for tests finds it. */
export function isHelperModule(path: string): boolean {
  return /(^|\/)_(?!_init__)/.test(path);
}
