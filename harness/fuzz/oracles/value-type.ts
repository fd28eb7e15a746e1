// Reads a value's type back from its `repr`, to hold it against what a checker inferred.

import { BOOL, FLOAT, INT, NONE, STR, typeOf, type Type } from '../generate/types.js';

const TOKEN = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[\w.+-]+|\S/gs;
const CLOSERS: Record<string, string> = { '[': ']', '(': ')', '{': '}' };
const WORDS = new Map([
  ['True', BOOL],
  ['False', BOOL],
  ['None', NONE],
]);

/** A collection's arguments are the types of all its items here; a dict's keys and values come in turn. */
export function readValue(repr: string): Type | undefined {
  const tokens = repr.match(TOKEN) ?? [];
  let next = 0;
  let isReadable = true;

  function itemsUntil(closer: string): { items: Type[]; paired: boolean } {
    const items: Type[] = [];
    let paired = false;
    while (next < tokens.length && tokens[next] !== closer) {
      if (tokens[next + 1] === '=') next += 2;
      items.push(value());
      paired ||= tokens[next] === ':';
      if (tokens[next] === ',' || tokens[next] === ':') next++;
    }
    next++;
    return { items, paired };
  }

  function value(): Type {
    const token = tokens[next++] ?? '';
    if (Object.hasOwn(CLOSERS, token)) {
      const { items, paired } = itemsUntil(CLOSERS[token]!);
      const braces = paired || items.length === 0 ? 'dict' : 'set';
      return typeOf(token === '[' ? 'list' : token === '(' ? 'tuple' : braces, ...items);
    }
    if (/^['"]/.test(token)) return STR;
    if (/^-?(\d|inf$|nan$)/.test(token)) return /^-?\d+$/.test(token) ? INT : FLOAT;
    if (/^\w+$/.test(token) && tokens[next] === '(' && ++next) {
      itemsUntil(')');
      return token === 'set' ? typeOf('set') : { kind: 'struct', args: [], text: token };
    }
    isReadable &&= WORDS.has(token);
    return WORDS.get(token) ?? NONE;
  }

  const type = value();
  return isReadable ? type : undefined;
}

export function hasType(value: Type, type: Type): boolean {
  // A checker shows `object` for a type that it has given up on.
  if (type.kind === 'any' || type.text === 'object' || type.text === '...') return true;
  if (type.kind === 'union') return type.args.some((member) => hasType(value, member));
  if (value.kind !== type.kind) return value.kind === 'int' && type.kind === 'float';
  if (type.args.length === 0) return type.kind !== 'struct' || value.text === type.text;
  const args = type.args.filter(({ text }) => text !== '...');
  if (args.length === 0) return true;
  if (type.kind === 'tuple' && args.length === type.args.length && args.length !== value.args.length)
    return false;
  return value.args.every((item, i) => hasType(item, args[i % args.length]!));
}

/** As a hint would spell it. */
export function hintFor({ kind, args, text }: Type): string {
  if (args.length === 0) return text;
  const joined = (items: readonly Type[]) => [...new Set(items.map(hintFor))].join(' | ');
  if (kind === 'tuple') return `tuple[${args.map(hintFor).join(', ')}]`;
  if (kind !== 'dict') return `${kind}[${joined(args)}]`;
  return `dict[${[0, 1].map((side) => joined(args.filter((_, i) => i % 2 === side))).join(', ')}]`;
}
