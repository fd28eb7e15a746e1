// A template is source text with holes. Most of what the generator knows of the language is written as one.
//
//   <int>, <list[T]>   an expression of exactly this type; a capital is a type variable (see `admits`)
//   <fit T>            an expression that fits T where T is expected, such as `[]` for a list
//   <var list[T]>      a variable or field of this type, to be changed in place
//   <width>            a literal of a named shape (see `SHAPES`)
//   <0>                the first of the holes above, again
//   <: T>, <returns T> a hint, left out where hints are erased
//   <type T>           a type that is always written
//   @name              a name that no other statement uses

import { parseType, type Type } from './types.js';

/** How tightly an expression holds together, loosest first. */
export const LEVEL = {
  lambda: 0,
  conditional: 1,
  or: 2,
  and: 3,
  not: 4,
  comparison: 5,
  unary: 12,
  power: 13,
  /** `5.real` would not parse, so a number is not quite a primary. */
  number: 14,
  primary: 15,
} as const;

const INFIX_LEVELS = new Map(
  [
    'if else',
    'or',
    'and',
    '',
    '== != < <= > >= in is not',
    '|',
    '^',
    '&',
    '<< >>',
    '+ -',
    '* / // %',
    '',
    '**',
  ]
    .flatMap((operators, i) => operators.split(' ').map((operator) => [operator, i + 1] as const))
    .filter(([operator]) => operator !== ''),
);

type Piece =
  | { kind: 'text'; text: string }
  /** An operand that holds together less tightly than `level` needs brackets. */
  | { kind: 'operand'; index: number; level: number }
  | { kind: 'hint'; prefix: ': ' | ' -> ' | ''; type: Type }
  | { kind: 'suffix' };

export interface Template {
  pieces: Piece[];
  level: number;
}

export interface Form {
  /** What a finding is called and compared by: the operator, function or idiom. */
  label: string;
  /** The labels of the functions and operators that its text has in it. */
  uses: string[];
  dana: Template;
  python: Template;
  /** The text of each hole that takes an operand, in order. */
  holes: string[];
}

const HOLE = /<([\w:][^<>\n]*)>|@(\w+)/g;
const USES = /\.?[a-z]\w+(?=\()|(?<= )[-+*/%<>&|^]+(?==? )/g;
const HINT_HOLE = /^(:|returns|type) (.*)/;
const HINT_PREFIXES = { ':': ': ', returns: ' -> ', type: '' } as const;

export function form(dana: string, python = inPython(dana), label = labelOf(dana)): Form {
  const holes: string[] = [];
  return {
    label,
    uses: dana.replace(HOLE, '_').match(USES) ?? [],
    dana: compile(dana, holes),
    python: compile(python, []),
    holes,
  };
}

/** The differences of spelling that need no second template. */
function inPython(dana: string): string {
  return dana
    .replace(/ ::/g, ':')
    .replace(/\b(private|public|system):@/g, '$1.@')
    .replace(/\blocal:/g, '');
}

function labelOf(text: string): string {
  const bare = text.replace(HOLE, '_').replace(/^print\(/, '');
  const named = /\.?[a-z]\w+(?=\()/.exec(bare)?.[0];
  if (named) return named;
  if (/_\[.*:.*\]/.test(bare)) return 'slice';
  if (/_\[/.test(bare)) return 'index';
  return /[^\s_()]+/.exec(bare)?.[0].replace(/(?<=[-+*/%|&^]|<<|>>)=$/, '') ?? 'value';
}

function compile(text: string, holes: string[]): Template {
  const pieces: Piece[] = [];
  let from = 0;
  for (const match of text.matchAll(HOLE)) {
    const [whole, hole, name] = match;
    const before = text.slice(from, match.index);
    from = match.index + whole.length;
    pieces.push({ kind: 'text', text: before + (name ?? '') });
    const hint = HINT_HOLE.exec(hole ?? '');
    if (hole === undefined) {
      pieces.push({ kind: 'suffix' });
    } else if (hint) {
      const prefix = HINT_PREFIXES[hint[1] as keyof typeof HINT_PREFIXES];
      pieces.push({ kind: 'hint', prefix, type: parseType(hint[2]!) });
    } else {
      const index = /^\d+$/.test(hole) ? Number(hole) : holes.push(hole) - 1;
      const level = Math.max(levelAfter(before), levelBefore(text.slice(from)));
      pieces.push({ kind: 'operand', index, level });
    }
  }
  pieces.push({ kind: 'text', text: text.slice(from) });
  return { pieces, level: loosestLevel(text) };
}

/** What an operand needs when this text stands to its left. */
function levelAfter(text: string): number {
  if (/[-+~*]$/.test(text)) return LEVEL.unary;
  if (/(^|[^s] |\()not $/.test(text)) return LEVEL.not;
  const level = INFIX_LEVELS.get(/ (\S+) $/.exec(text)?.[1] ?? '');
  if (level === undefined) return LEVEL.lambda;
  return level === LEVEL.power ? LEVEL.unary : level + 1;
}

/** What an operand needs when this text stands to its right. */
function levelBefore(text: string): number {
  if (/^[.[(]/.test(text)) return LEVEL.primary;
  const level = INFIX_LEVELS.get(/^ (\S+) /.exec(text)?.[1] ?? '');
  if (level === undefined) return LEVEL.lambda;
  const groupsLeft = level !== LEVEL.power && level !== LEVEL.comparison && level !== LEVEL.conditional;
  return groupsLeft ? level : level + 1;
}

function loosestLevel(text: string): number {
  let outer = text.replace(HOLE, '_').replace(/"[^"]*"/g, '_');
  for (let last = ''; last !== outer;) [last, outer] = [outer, outer.replace(/[([{][^()[\]{}]*[)\]}]/g, '')];
  const levels = outer.split(' ').map((word) => INFIX_LEVELS.get(word) ?? LEVEL.primary);
  if (outer.startsWith('not ')) levels.push(LEVEL.not);
  if (/^[-+~]/.test(outer)) levels.push(LEVEL.unary);
  return Math.min(...levels);
}
