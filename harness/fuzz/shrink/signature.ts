// What must stay the same while a failing program is shrunk, so that it does not slide to another bug.

import type { Ending, ProgramError, ReportedDiagnostic } from '../../model/outcome.js';

const WORDS_KEPT = 6;
const VARYING =
  /'[^']*'?|"[^"]*"?|`[^`]*`?|\[.*\]|\S*\d\S*|\b(int|float|str|string|bool|list|dict|set|tuple|None(Type)?)\b|\|/g;

/** The first words of a message, without the names, values and types in it. */
function gistOf(message: string): string {
  const [headline = ''] = message.trim().split('\n', 1);
  return headline
    .replace(VARYING, ' ')
    .split(/[\s,:]+/)
    .filter(Boolean)
    .slice(0, WORDS_KEPT)
    .join(' ');
}

export function errorSignature({ kind = 'error', message }: ProgramError): string {
  return `${kind} ${gistOf(message)}`.trim();
}

export function diagnosticSignature({ code, message }: ReportedDiagnostic): string {
  return `${code ?? 'refused'} ${gistOf(message)}`.trim();
}

export function endingSignature(ending: Ending): string {
  switch (ending.type) {
    case 'ok':
    case 'timeout':
      return ending.type;
    case 'error':
      return errorSignature(ending.errors[0]);
    case 'limit':
      return errorSignature(ending.error);
    case 'unread':
      return `unread ${errorSignature(ending.error)}`;
    case 'unsupported':
      return `unsupported ${ending.feature}`;
    case 'crash': {
      // Two internal errors may read alike, but they are rarely thrown by the same function.
      const [, inNode, inRust] =
        /^\s+at (?:new |async )?([\w.$]+) \(|panicked at (\S+)/m.exec(ending.detail ?? '') ?? [];
      const thrower = inNode ?? inRust ?? '';
      return `crash ${gistOf(ending.message.replace(/^the .* crashed: /, ''))} ${thrower}`.trim();
    }
  }
}

/** The first line, or other part, on which two outputs differ, as each has it. */
export function firstDifference(
  one: string,
  other: string,
  separator = /\n/,
): [string | undefined, string | undefined] {
  const [ones, others] = [one.split(separator), other.split(separator)];
  const found = ones.findIndex((line, i) => line !== others[i]);
  const place = found < 0 ? ones.length : found;
  return [ones[place], others[place]];
}

/** Starts the label of a program that only prints the plainest value of a type. */
export const PRINTED = 'printed ';

export function onlyPrints([first]: readonly string[]): boolean {
  return first?.startsWith(PRINTED) ?? false;
}

/** The telling words and operators of a small program. */
export function wordsOf(text: string): string[] {
  const words = text.replace(/"[^"\n]*"/g, '').match(/[A-Za-z_]{2,}|[-+*/%<>&|^~@$!]+=?/g);
  return [...new Set(words)].filter((word) => word !== 'print');
}
