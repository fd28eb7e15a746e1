// The workflow command that makes GitHub Actions mark a line.

import path from 'node:path';
import { type Line, textOf } from './text/styled.js';
import { keepStart, visible } from './text/visible.js';

/** GitHub cuts a message at 4,096 characters. */
const LONGEST_MESSAGE = 4000;

export interface Annotation {
  level: 'error' | 'warning' | 'notice';
  title: string;
  message: Line[];
  file?: string;
  line?: number;
  col?: number;
  endColumn?: number;
}

export function renderAnnotation({ level, title, message, file, line, col, endColumn }: Annotation): string {
  const properties = Object.entries({ file: file && inWorkspace(file), line, col, endColumn, title })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${visible(percentEncoded(String(value), /[%\r\n:,]/g))}`);
  const text = keepStart(message.map(textOf).join('\n'), LONGEST_MESSAGE);
  return `::${level} ${properties.join(',')}::${percentEncoded(text, /[%\n]/g)}\n`;
}

/** GitHub shows only ten of each level for a step, and one file must not use them up. */
export function firstOfEachFileFirst(annotations: Annotation[]): Annotation[] {
  const seen = new Set<string>();
  const [firsts, others]: [Annotation[], Annotation[]] = [[], []];
  for (const annotation of annotations) {
    const key = `${annotation.level} ${annotation.file}`;
    (seen.has(key) ? others : firsts).push(annotation);
    seen.add(key);
  }
  return [...firsts, ...others];
}

function percentEncoded(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}

/** GitHub finds a file from the root of the checkout, wherever the step runs. */
function inWorkspace(file: string): string {
  const workspace = process.env.GITHUB_WORKSPACE;
  if (!workspace) return file;
  const relative = path.relative(workspace, file).split(path.sep).join('/');
  return relative.startsWith('../') ? file : relative;
}
