// What its parser refuses, as far as the tree shows it. text.ts has the rest.

import type { Hint } from '../../syntax/ast.js';

import type { Of } from './helpers.js';
import { rule, textOf, type Rule } from './rule.js';
import type { Values } from './values.js';

const refuses: <Kind extends Rule['kinds'][number]>(
  kinds: Kind[],
  what: string,
  cure: string,
  isFound?: (node: Of<Kind>, facts: Values) => unknown,
) => Rule = (kinds, what, cure, isFound = () => true) =>
  rule('differs-syntax', kinds, (node, facts) => {
    // A statement with a block is marked by its first word.
    const span =
      'body' in node || 'fields' in node ? { start: node.start, end: node.start + node.kind.length } : node;
    return !!isFound(node, facts) && [span, `${what} is a syntax error; ${cure}`];
  });

function charAt(offset: number, facts: Values): string {
  return facts.entry.source.text[offset] ?? '';
}

function isBare({ start, items }: Of<'tuple'>, facts: Values): boolean {
  const isSubscript = facts.entry.source.text[start - 1] === '[';
  return !isSubscript && items.length > 0 && (items[0]!.start === start || charAt(start, facts) !== '(');
}

function isFancy(hint: Hint | undefined, facts: Values): boolean {
  return !!hint && /["'.]|\[\[/.test(textOf(hint, facts));
}

export const SYNTAX_RULES: Rule[] = [
  refuses(['assign'], 'unpacking in an assignment', 'assign each name by its index', ({ targets }) => {
    return targets[0]!.kind === 'unpack';
  }),
  refuses(['assign'], "'a = b = value'", 'write two assignments', ({ targets }) => targets.length > 1),
  refuses(['hinted'], 'a hint with no value', 'give it a value', ({ value }) => !value),
  refuses(['update'], 'an update other than +=, -=, *= and /=', "write 'x = x // y'", ({ operation }) => {
    return !/^[-+*/]$/.test(operation.operator);
  }),
  refuses(['delete'], "'del'", 'call .pop(…)'),
  refuses(['tuple'], 'a tuple without parentheses', 'put them around it', (node, facts) => {
    const parent = facts.placeOf(node).parent!.node;
    return isBare(node, facts) && !(parent.kind === 'assign' && parent.targets[0]!.kind === 'unpack');
  }),
  refuses(
    ['unpack'],
    'a nested or starred loop target',
    'take the element whole, and index it',
    (node, facts) => {
      const isAssigned = facts.placeOf(node).statement.kind === 'assign' && !facts.placeOf(node).loop;
      return !isAssigned && (node.star !== undefined || node.targets.some(({ kind }) => kind === 'unpack'));
    },
  ),
  refuses(
    ['comprehension'],
    'a comprehension without square brackets',
    'put them around it',
    (node, facts) =>
      node.builds === 'list' && (charAt(node.start, facts) !== '[' || node.value.start === node.start),
  ),
  refuses(
    ['comprehension'],
    "'{key: value for …}'",
    "write '{(key: value) for …}'",
    ({ key, value, clauses }, facts) => {
      const { text } = facts.entry.source;
      const count = (from: number, to: number, sign: string) => text.slice(from, to).split(sign).length;
      return key && count(value.end, clauses[0]!.target.start, ')') <= count(key.end, value.start, '(');
    },
  ),
  refuses(
    ['comprehension'],
    "a second 'for' or 'if' in a comprehension",
    "use a loop, or 'and'",
    ({ clauses }) => clauses.length > 1 || clauses[0]!.filters.length > 1,
  ),
  refuses(
    ['comprehension'],
    "'a if c else b' as the element of a comprehension",
    'put parentheses around it',
    ({ value }, facts) =>
      value.kind === 'conditional' &&
      !/^\s*\)/.test(textOf({ start: value.end, end: value.end + 40 }, facts)),
  ),
  refuses(['starred'], "'*' in a collection", 'join the lists with +'),
  refuses(['dict'], "'**' in a dict", 'use .copy() and .update(…)', ({ entries }) =>
    entries.some(({ key }) => !key),
  ),
  refuses(['call'], "'*' or '**' before an argument", 'pass each argument', ({ args }) =>
    args.some(({ kind }) => kind.includes('*')),
  ),
  refuses(['def', 'lambda'], "a parameter with '*' or '**'", 'take a list or a dict', ({ parameters }) =>
    parameters.some(({ kind }) => kind !== 'plain'),
  ),
  refuses(['def'], 'a comma after the last parameter', 'leave it out', ({ parametersEnd: end }, facts) =>
    /,\s*\)$/.test(textOf({ start: Math.max(0, end - 40), end }, facts)),
  ),
  refuses(
    ['binary'],
    'an operator |, &, ^, << or >>',
    'use a method such as .union(…) or .update(…), or arithmetic',
    ({ rest }) => /[|&^<>]/.test(rest[0]!.operator),
  ),
  refuses(['for', 'while', 'try'], "'else' after a loop or a 'try'", 'use a flag', ({ otherwise }) => {
    return otherwise.length > 0;
  }),
  refuses(['try'], "'try' without 'except'", "add 'except:' with a bare 'raise'", ({ handlers }) => {
    return handlers.length === 0;
  }),
  refuses(['from'], 'an import with parentheses', 'write the names on one line', ({ end }, facts) => {
    return charAt(end - 1, facts) === ')';
  }),
  refuses(
    ['def', 'hinted', 'struct'],
    "a hint with quotes, a dot, '...' or a list",
    'write a plain name',
    (node, facts) => {
      const hinted =
        node.kind === 'def'
          ? [...node.parameters, { hint: node.returns }]
          : node.kind === 'struct'
            ? node.fields
            : [node];
      return hinted.some(({ hint }) => isFancy(hint, facts));
    },
  ),
];
