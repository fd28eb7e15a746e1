// Parsers of flag values, and the parts of help texts that commands share.

import { parseSeconds } from '../model/directive-values.js';

/** Commander knows this by its code and adds the flag and the value. Importing its own class would load it. */
export class InvalidValue extends Error {
  readonly code = 'commander.invalidArgument';
  readonly exitCode = 2;
}

export function positiveInteger(text: string): number {
  if (/^\d+$/.test(text) && Number(text) > 0 && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidValue('It must be a whole number above 0.');
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidValue('It must be a whole number.');
}

export function seconds(text: string): number {
  const value = parseSeconds(text);
  if (value === undefined) throw new InvalidValue('It must be a number of seconds above 0.');
  return value;
}

export function percent(text: string): number {
  if (/^\d+(\.\d+)?%?$/.test(text) && parseFloat(text) <= 100) return parseFloat(text);
  throw new InvalidValue('It must be a number from 0 to 100.');
}

/** For a flag that may be repeated. An empty value is mostly an unset variable in a script. */
export function collect(text: string, earlier: string[] = []): string[] {
  if (text === '') throw new InvalidValue('It must not be empty.');
  return [...earlier, text];
}

/** The end of a help text: pairs of a command line and what it does. */
export function examples(pairs: readonly (readonly [command: string, what: string])[]): string {
  return `\nExamples:\n${pairs.map(([command, what]) => `  ${command}\n      ${what}`).join('\n')}`;
}
