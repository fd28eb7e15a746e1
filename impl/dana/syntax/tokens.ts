import type { Int } from '../../common/integers.js';
import type { Span } from '../../common/source.js';

export interface Token extends Span {
  /**
   * A keyword or operator is its own kind. The others are `name`, `int`, `float`, `str`, `bool`, `none`,
   * `newline`, `indent`, `dedent` and `end`, and for an f-string `fstart`, `ftext`, `fformat` and `fend`.
   */
  kind: string;
  /** The word, the decoded text or the number. */
  value: string | Int;
}

const words = (text: string) => text.split(' ');

// `struct`, `sync`, `del`, `agent` and the like are keywords only at the start of a statement.
const RESERVED = words(
  'and as assert break continue def elif else except finally for from if import in is lambda not or pass ' +
    'raise return try while with',
);

/** The token kind of each word that is no name. */
export const KEYWORDS = new Map<string, string>([
  ...RESERVED.map((word) => [word, word] as const),
  ...words('true True TRUE false False FALSE').map((word) => [word, 'bool'] as const),
  ...words('None none NONE null NULL').map((word) => [word, 'none'] as const),
]);

export const SCOPES = new Set(words('local private public system'));

export const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

const DESCRIPTIONS: Record<string, string> = {
  newline: 'the end of the line',
  end: 'the end of the file',
  indent: 'an indented line',
  dedent: 'the end of the block',
  int: 'a number',
  float: 'a number',
  str: 'a string',
  fstart: 'an f-string',
  fformat: "':'",
};

export function describeToken(token: Token): string {
  return DESCRIPTIONS[token.kind] ?? `'${token.value}'`;
}
