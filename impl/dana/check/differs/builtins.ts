// The built-in functions, and the values that they give.

import { METHODS } from '../../runtime/methods/index.js';
import type { Call } from '../../syntax/ast.js';

import { FLOAT, isMixed } from '../types/types.js';
import { methodName, words } from './helpers.js';
import { isField, isShown, operationOf, rule, takerOf, textOf, VALUES, type Rule } from './rule.js';
import { LAZY, type Values } from './values.js';

/** With what to write instead. */
const MISSING = new Map(
  Object.entries({
    zip: 'loop over range(len(…)) and index both',
    dict: 'write {}, fill it in a loop, or use .copy()',
    tuple: 'write a tuple in parentheses, or keep the list',
    map: 'write a list comprehension',
    filter: 'write a list comprehension',
    divmod: 'use // and %',
    pow: 'use **',
    format: 'write "{:…}".format(value)',
    repr: 'write "{!r}".format(value)',
    hex: 'write "{:#x}".format(value)',
    chr: 'write "{:c}".format(code)',
    ord: 'look the character up with .index() in a text of them',
    iter: 'index the list',
    next: 'index the list',
  }),
);

const NO_LISTS = ['dict', ...LAZY];

/** The kinds that each refuses as its first argument, or gets wrong with no error. */
const REFUSED = new Map(
  Object.entries({
    len: LAZY,
    sorted: ['str', ...NO_LISTS],
    max: ['str', ...NO_LISTS],
    min: ['str', ...NO_LISTS],
    any: ['str', ...NO_LISTS],
    all: ['str', ...NO_LISTS],
    sum: words('dict range reversed'),
    enumerate: ['set', ...NO_LISTS],
    reversed: NO_LISTS,
    list: ['dict'],
    set: ['dict'],
    bool: [...words('None tuple set struct'), ...LAZY],
    float: ['float'],
  }),
);

const PRESENT = [...REFUSED.keys(), ...words('abs round int str type range isinstance')];

/** A call by one of these names reaches a function of its own library, whatever the program defines. */
const TAKEN = new Set([
  ...PRESENT,
  ...words(`open input eval exec compile globals locals vars dir id hash getattr setattr hasattr iter next
    callable repr ascii pow divmod format bin oct hex object slice property super cast case feedback llm noop
    poet use repeat log_calls validate_args get_resource set_model sum_range is_odd is_even factorial title_case
    capitalize_words add_one add_two add_three add_four initialize cleanup start stop is_running query save
    store retrieve delete get_stats get_config set_config is_dirty`),
]);

function argumentFault(name: string, { args }: Call, facts: Values): string | false | undefined {
  const [first, second] = args.filter(({ kind }) => kind === 'positional').map(({ value }) => value);
  if (!first || !PRESENT.includes(name)) return false;
  if (!REFUSED.has(name) && !second) return false;
  const { kinds } = facts.valueAt(first);
  if (second) {
    if (name === 'enumerate') return 'enumerate() takes no start; add it to the index';
    // Of `int | float`, only a mixed collection's element is likely to be an int: a total that starts as 0 is not.
    const type = facts.program.types.get(first);
    const mayBeInt =
      facts.is(first, 'int') || (kinds.includes('int') && type && (type === FLOAT || isMixed(type)));
    return (
      name === 'round' &&
      mayBeInt &&
      'round() of an int with digits gives the number of digits; write round(x * 1.0, digits)'
    );
  }
  const refused = REFUSED.get(name) ?? [];
  const kind = kinds.find(
    (it) => refused.includes(it) && (LAZY.includes(it) || name === 'bool' || facts.is(first, it)),
  );
  if (!kind) return false;
  if (name === 'float') return 'float() refuses a float; multiply by 1.0';
  if (name === 'bool') return `bool() refuses a ${kind}; write 'True if x else False'`;
  const what = LAZY.includes(kind) ? `the result of ${kind}()` : `a ${kind}`;
  return `${name}() fails or gives a wrong result for ${what}; pass it ${kind === 'dict' ? 'list(d.keys())' : 'list(…) of that'}`;
}

export const BUILTIN_RULES: Rule[] = [
  rule('differs-missing-function', ['call'], (node, facts) => {
    const name = facts.builtinOf(node) ?? '';
    return MISSING.has(name) && [node.callee, `there is no function '${name}'; ${MISSING.get(name)}`];
  }),

  rule('differs-keyword-ignored', ['call'], (node, facts) => {
    const name = facts.builtinOf(node) ?? '';
    const argument = PRESENT.includes(name) && node.args.find((it) => it.kind === 'keyword');
    const cures: Record<string, string> = {
      sorted: 'copy the list and call .sort(…) on it',
      enumerate: 'add it to the index',
      round: 'pass it by position',
    };
    return (
      argument && [
        argument.keyword,
        `${name}() ignores the keyword '${argument.keyword.name}'; ${cures[name] ?? 'use a loop'}`,
      ]
    );
  }),

  rule('differs-argument', ['call'], (node, facts) => {
    const name = facts.builtinOf(node);
    return name !== undefined && argumentFault(name, node, facts);
  }),

  rule('differs-not-a-list', ['call', 'variable'], (node, facts, place) => {
    const parent = place.parent!.node;
    const isIndexed = (parent.kind === 'index' || parent.kind === 'slice') && parent.object === node;
    const isOperand = /^(==|!=|\+|\*)$/.test(operationOf(place)?.operator ?? '');
    const needsList =
      isOperand ||
      parent.kind === 'hinted' ||
      parent.kind === 'attribute' ||
      isField(place, facts) ||
      isShown(place, facts);
    const kind = (needsList || isIndexed) && !facts.targets.has(node) && facts.lazyKindOf(node);
    return (
      kind &&
      (needsList || kind !== 'range') &&
      `${kind}() gives no list, but a view or an iterator; put list(…) around it`
    );
  }),

  rule('differs-type-test', ['call'], (node, facts) => {
    const name = facts.builtinOf(node);
    const [value, type] = node.args.map((argument) => argument.value);
    if (name === 'type')
      return (
        facts.is(value, 'struct') &&
        'type() of a struct gives "Struct[Name]"; give the struct a field that says what it is'
      );
    if (name !== 'isinstance' || !type) return undefined;
    const names = type.kind === 'tuple' ? type.items : [type];
    if (
      names.some(
        (it) => facts.is(it, 'constructor') || (it.kind === 'str' && facts.program.typeNames.has(it.value)),
      )
    )
      return 'isinstance() is always False for a struct; give the struct a field that says what it is';
    return (
      !names.every((it) => facts.is(it, 'str')) &&
      `isinstance() is always False for a type that is not in quotes; write isinstance(x, "${textOf(names[0]!, facts)}")`
    );
  }),

  rule('differs-set-order', [...VALUES], (node, facts, place) => {
    if (facts.program.types.get(node)?.kind !== 'set') return undefined;
    const outer = place.parent!;
    const isListed =
      takerOf(place, facts)?.name === 'list' ||
      (outer.node.kind === 'comprehension' &&
        outer.node.builds === 'list' &&
        outer.node.clauses[0]!.iterable === node);
    const isOrdered = isListed
      ? !words('sorted len sum set any all max min').includes(takerOf(outer, facts)?.name ?? '')
      : outer.node.kind === 'for' || takerOf(place, facts)?.name === '.join';
    return (
      (isOrdered || isShown(place, facts)) &&
      "a set's order is arbitrary, and for texts changes from run to run; use sorted(…)"
    );
  }),

  rule('differs-name-taken', ['call'], ({ callee }, facts, { node }) => {
    if (callee.kind !== 'variable' || facts.builtinOf(node)) return undefined;
    const own = facts.definitionsOf(facts.keyOf(callee));
    if (own.length === 0) return undefined;
    if (TAKEN.has(callee.name))
      return `this calls its library's '${callee.name}', not yours; give your function another name`;
    const others = facts.program.topLevelDefinitions.get(callee.name)?.slice(0, 8);
    const other =
      facts.placeOf(own[0]!).from < facts.entryEnd && others?.find(({ module }) => !module.isEntry);
    if (other)
      return `this calls '${callee.name}' of the module '${other.module.name}'; give one of them another name`;
    return (
      own.length > 1 &&
      own.every(({ parameters }) => parameters[0]?.hint) &&
      `this calls the last '${callee.name}', whatever the type of its argument; call it as a method`
    );
  }),

  rule('differs-function-value', ['variable'], (node, facts, place) => {
    if (place.key || !PRESENT.includes(node.name)) return undefined;
    const isPassed = place.parent!.node.kind === 'call' && place.parent!.node.callee !== node;
    const isCalledLater = isPassed && (takerOf(place, facts)?.name ?? '.sort') === '.sort';
    return isCalledLater && `a built-in function as a value is None; write 'lambda x :: ${node.name}(x)'`;
  }),

  rule('differs-call', ['call'], (node, facts) => {
    const { callee } = node;
    if (callee.kind === 'call' || callee.kind === 'lambda')
      return 'only a name, a field or an element can be called; put the function in a variable first';
    const type = callee.kind === 'attribute' && facts.program.types.get(callee.object);
    const name = methodName(node)!;
    const isSugar =
      type && METHODS.get(type.kind)?.has(name) === false && facts.program.topLevelDefinitions.has(name);
    return isSugar && `only a struct can call a function as a method; write ${name}(value, …)`;
  }),
];
