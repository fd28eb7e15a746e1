// Operators, slices and conditions.

import type { Expression } from '../../syntax/ast.js';
import type { Node } from '../../syntax/walk.js';
import { effectsOf } from './effects.js';
import { methodName, words, type Of } from './helpers.js';
import { operationOf, rule, takerOf, textOf, type Rule } from './rule.js';
import type { Place } from './survey.js';
import type { Values } from './values.js';

/** What a test makes sure of about a value: that it is there, has a key, is long enough, and so on. */
type Guard = 'present' | 'truthy' | 'key' | 'length' | 'bound' | 'nonzero' | 'digits';

function guardsOf(test: Expression, facts: Values): [Guard, Node][] {
  if (test.kind === 'unary') return guardsOf(test.operand, facts);
  if (test.kind === 'and' || test.kind === 'or') return test.operands.flatMap((it) => guardsOf(it, facts));
  if (test.kind === 'call' && test.callee.kind === 'attribute') {
    const { object, member } = test.callee;
    if (/^is(digit|numeric|decimal)$/.test(member.name)) return [['digits', object]];
    return member.name === 'get' ? [['key', object]] : [['length', object]];
  }
  if (test.kind === 'call')
    return facts.builtinOf(test) === 'isinstance' && test.args[0] ? [['present', test.args[0].value]] : [];
  if (test.kind !== 'compare') {
    const guards: Guard[] = ['truthy', 'length', 'nonzero'];
    if (facts.valueAt(test).kinds.includes('None')) guards.push('present');
    return guards.map((guard) => [guard, test]);
  }
  const { operator, operand } = test.rest[0]!;
  if (operator.endsWith('in')) return [['key', operand]];
  if (operand.kind === 'none')
    return [
      ['present', test.first],
      ...(methodName(test.first) === 'get' ? guardsOf(test.first, facts) : []),
    ];
  return [test.first, operand].flatMap((side): [Guard, Node][] => {
    const subject = side.kind === 'call' ? side.args[0]?.value : undefined;
    if (subject && facts.builtinOf(side) === 'type') return [['present', subject]];
    if (subject && facts.builtinOf(side) === 'len')
      return [
        ['length', subject],
        ['nonzero', side],
      ];
    if (operand.kind === 'str') return operand.value === '' ? [['length', side]] : [];
    return [[textOf(operand, facts) === '0' ? 'nonzero' : 'bound', side]];
  });
}

/** The guards without which the use of a value may fail. */
function needsOf(place: Place, facts: Values): Guard[] {
  const parent = place.parent!.node;
  if (parent.kind === 'index') return parent.object === place.node ? ['present', 'key', 'length'] : ['bound'];
  // An empty text has its methods, so `not line or line.startswith("#")` needs no guard.
  if (parent.kind === 'attribute')
    return methodName(place.parent!.parent!.node) ? ['present'] : ['present', 'truthy'];
  if (parent.kind === 'slice') return ['present'];
  const taker = takerOf(place, facts)?.name ?? '';
  if (words('int float').includes(taker)) return ['present', 'digits', 'length'];
  if (words('len abs max min').includes(taker))
    return taker.startsWith('m') ? ['present', 'length'] : ['present'];
  const { operator = '==', isLeft } = operationOf(place) ?? {};
  if (/^(\/|\/\/|%)$/.test(operator) && !isLeft) return ['present', 'nonzero'];
  return /^(==|!=|is|is not)$/.test(operator) || (operator.endsWith('in') && isLeft) ? [] : ['present'];
}

/** Whether a slice may reach past the end, as one that cuts a text short or takes a page does. */
function mayOverrun({ object, upper }: Of<'slice'>, facts: Values, { owner }: Place): boolean {
  if (!upper || upper.kind === 'unary') return false;
  const key = facts.keyOf(upper);
  const stored = typeof key === 'object' ? facts.stores.get(key)?.[0] : undefined;
  const bound =
    stored?.depth === 0 && facts.placeOf(stored.value).from < facts.entryEnd ? stored.value : upper;
  if (stored?.depth === -1 || /\b(min|len|r?find|r?index)\(/.test(textOf(bound, facts))) return false;
  // What the code around it says of the length: `len(text) > limit`, or `range(len(xs) - width)`.
  const { text } = facts.entry.source;
  const before = text.slice(Math.max(owner?.start ?? 0, object.start - 400), object.end + 100);
  const length = `len(${textOf(object, facts)}) `;
  if (bound.kind === 'binary' && bound.rest[0]!.operator === '+')
    return !before.includes(`${length}-`) && textOf(bound.rest[0]!.operand, facts) !== '1';
  if (['<', '>', '=', '!'].some((sign) => before.includes(length + sign))) return false;
  // A few characters are taken from a text whose form is known, such as a date.
  return bound.kind === 'int' ? bound.value > 10 : bound.kind !== 'binary';
}

/** Whether a slice may start at the very end: what is left after a counter, a loop's index, or in a recursion. */
function mayBeRest({ object, lower, upper }: Of<'slice'>, facts: Values, place: Place): boolean {
  const { parent, owner, statement } = place;
  if (!lower || upper) return false;
  const outer = facts.placeOf(statement).parent?.node;
  const { start } = outer?.kind === 'if' ? outer : statement;
  const head = textOf({ start, end: Math.min(start + 200, statement.end) }, facts);
  if (head.includes(`len(${textOf(object, facts)})`)) return false;
  if (lower.kind === 'int')
    return parent!.node.kind === 'call' && facts.functionsOf(parent!.node).includes(owner!);
  const key = facts.keyOf(lower.kind === 'binary' ? lower.first : lower);
  if (typeof key !== 'object') return false;
  return lower.kind === 'binary' ? facts.stores.get(key)?.[0]?.depth === -1 : key.bindings > 1;
}

export const OPERATOR_RULES: Rule[] = [
  rule('differs-chained-comparison', ['compare'], ({ rest }) => {
    return rest.length > 1 && "'a < b < c' compares c with the bool from 'a < b'; write 'a < b and b < c'";
  }),

  rule('differs-short-circuit', ['and', 'or'], (node, facts) => {
    const message = `both sides of '${node.kind}' are always evaluated, so the test before this does not guard it; use a nested 'if'`;
    const guarded = new Set<string>();
    function isHazard(place: Place): boolean {
      const effects = place.node.kind === 'call' ? effectsOf(place.node, facts) : [];
      if (effects.some((effect) => effect !== 'may raise an error')) return true;
      const text = textOf(place.node, facts);
      return text !== '' && needsOf(place, facts).some((guard) => guarded.has(`${guard} ${text}`));
    }
    for (const [index, operand] of node.operands.entries()) {
      if (index > 0 && facts.within(operand).some(isHazard)) return [operand, message];
      for (const [guard, subject] of guardsOf(operand, facts))
        guarded.add(`${guard} ${textOf(subject, facts)}`);
    }
    return undefined;
  }),

  rule('differs-power', ['unary'], (node, facts) => {
    const { operator, operand } = node;
    const isPower =
      operand.kind === 'binary' && operand.rest[0]!.operator === '**' && operand.end === node.end;
    return operator === '-' && isPower && `'-a ** b' is '(-a) ** b'; write -(${textOf(operand, facts)})`;
  }),

  rule('differs-slice', ['slice'], (node, facts, place) => {
    if (mayBeRest(node, facts, place))
      return 'a slice that starts at the end is a ValueError; compare its start with len(…) first';
    return (
      mayOverrun(node, facts, place) && 'a slice that ends past the end is a ValueError; write min(…, len(…))'
    );
  }),

  rule('differs-text-as-condition', ['variable', 'attribute', 'index', 'call'], (node, facts, { parent }) => {
    const outer = parent!.node;
    const isTest =
      outer.kind === 'if' ||
      outer.kind === 'while' ||
      (facts.builtinOf(outer) === 'bool' && node !== (outer as Of<'call'>).callee);
    return (
      isTest &&
      facts.is(node, 'str') &&
      facts.valueAt(node).promises === 0 &&
      'a text is judged by its words, so "0", "off" and any with "no" or "bad" in it are false; compare it with "" or None'
    );
  }),
];
