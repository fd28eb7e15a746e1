// What may follow a directive's colon.

import type { KeyedReply } from '../../impl/common/api.js';
import { didYouMean } from '../../impl/common/suggest.js';

export interface ValueSyntax {
  /** Blanks at its start count: always, or if they count in the language's output. */
  keepsBlanks?: 'always' | 'as-output';
  /** Whether it may be any words, among which a second directive would be lost. */
  isProse?: true;
  flaw?(written: string, name: string): string | undefined;
  /** Given a text that has no flaw. */
  decode?(written: string): string;
}

/** A value that must pass a test, or else is told what the directive takes. */
function taking(isValid: (written: string) => unknown, what: (written: string) => string): ValueSyntax {
  return { flaw: (written, name) => (isValid(written) ? undefined : `'${name}:' takes ${what(written)}`) };
}

export function partOf(thing: string): ValueSyntax {
  return {
    flaw: (written, name) =>
      written ? undefined : `an empty '${name}:' would match any ${thing}; did you mean '${name}: TEXT'?`,
  };
}

export const OUTPUT_LINE: ValueSyntax = { keepsBlanks: 'as-output' };
export const INPUT_LINE: ValueSyntax = { keepsBlanks: 'always' };
export const PROSE: ValueSyntax = { isProse: true };
export const REPLY: ValueSyntax = { ...PROSE, keepsBlanks: 'always' };
export const KEYED_REPLY = { ...PROSE, ...taking(parseKeyedReply, () => "'PART OF THE PROMPT => REPLY'") };
export const NOTHING = taking(
  (written) => !written,
  () => 'nothing after its colon',
);
export const SECONDS = taking(parseSeconds, (written) => `a number of seconds above 0, not '${written}'`);

export const SOME_TEXT: ValueSyntax = {
  flaw: (written, name) => (written ? undefined : `'${name}:' is empty; did you mean '${name}: TEXT'?`),
};

export const ARGUMENTS: ValueSyntax = {
  flaw: (written, name) => (parseArguments(written) ? undefined : `'${name}:' has a quote that never closes`),
};

export const JSON_STRING: ValueSyntax = {
  ...taking(
    (written) => written.startsWith('"') && !errorOf(() => JSON.parse(written)),
    () => 'one JSON string in double quotes, such as "a\\tb "',
  ),
  decode: (written) => JSON.parse(written) as string,
};

export const PATTERN: ValueSyntax = {
  flaw: (written, name) =>
    errorOf(() => linePattern(written))?.replace(/^(.*: )?/, `'${name}:' takes a regular expression: `),
};

export const CALL_COUNT = taking(
  (written) => /^([1-9]\d{0,8})?$/.test(written),
  (written) => `a number of calls above 0, or nothing, not '${written}'`,
);

export const STRICT_OR_NOTHING = taking(
  (written) => /^(strict)?$/i.test(written),
  (written) => `'strict' or nothing, not '${written}'${didYouMean(written, ['strict'])}`,
);

export const RULE_IDS = taking(
  (written) => ruleIds(written).every((id) => /^\S+$/.test(id)),
  (written) => `rule ids with commas between them, not '${written}'`,
);

function errorOf(attempt: () => unknown): string | undefined {
  try {
    return void attempt();
  } catch (error) {
    return (error as Error).message;
  }
}

export function ruleIds(value: string): string[] {
  return value
    .replace(/,$/, '')
    .split(',')
    .map((id) => id.trim());
}

/** A number of seconds as a directive or a flag writes it, or undefined if it is none. */
export function parseSeconds(text: string): number | undefined {
  const seconds = /^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : 0;
  return seconds > 0 && Number.isFinite(seconds) ? seconds : undefined;
}

/** Undefined if a quote is left open. */
export function parseArguments(text: string): string[] | undefined {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  const isOpen = words.some((word) => /["'\0]/.test(word.replace(/"[^"\0]*"|'[^'\0]*'/g, '')));
  return isOpen ? undefined : words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function parseKeyedReply(text: string): KeyedReply | undefined {
  const arrow = text.indexOf('=>');
  const [part, reply] = [text.slice(0, arrow).trim(), text.slice(arrow + 2).trim()];
  return arrow < 0 || part === '' ? undefined : { part, reply };
}

/** Throws a SyntaxError. The flag `u` refuses harmless escapes such as `\:`, so it is used only if it can be. */
export function linePattern(source: string): RegExp {
  const compile = (flags: string) => new RegExp(`^(?:${new RegExp(source, flags).source})$`, flags);
  try {
    return compile('su');
  } catch {
    return compile('s');
  }
}
