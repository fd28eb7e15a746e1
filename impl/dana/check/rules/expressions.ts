// The type of an expression.

import { CORE_FUNCTIONS } from '../../runtime/builtins/index.js';
import type { Expression, TemplatePart } from '../../syntax/ast.js';
import { merge } from '../program/flow.js';
import type { Frame } from '../program/frame.js';
import { contentsOf, escape } from '../types/contents.js';
import { display } from '../types/display.js';
import { join, joinAll } from '../types/lattice.js';
import {
  ANY,
  BOOL,
  CHAR,
  FLOAT,
  INT,
  isCallable,
  membersOf,
  NEVER,
  NONE,
  STR,
  tupleOf,
  tupleOfMany,
  type Type,
} from '../types/types.js';
import {
  demandItem,
  expectedIn,
  makeDict,
  makeList,
  makeRecord,
  makeSet,
  makeShapedList,
} from './collections.js';
import { inferComprehension } from './comprehensions.js';
import { checkCondition } from './conditions.js';
import { checkSpec } from './formats.js';
import { inferLambda } from './functions.js';
import { applyBinary, applyUnary } from './operators.js';
import { noteHandedOn } from './overloads.js';
import { inferPostfix } from './postfix.js';
import { readVariable } from './variables.js';
import { warnOfLogicAsValue } from './warnings.js';

type Node<Kind> = Expression & { kind: Kind };

export function infer(frame: Frame, node: Expression, expected?: Type): Type {
  const type = inferByKind(frame, node, expected);
  frame.program.types.set(node, type);
  return type;
}

function inferByKind(frame: Frame, node: Expression, expected?: Type): Type {
  switch (node.kind) {
    case 'int':
      return INT;
    case 'float':
      return FLOAT;
    case 'bool':
      return BOOL;
    case 'none':
      return NONE;
    case 'str':
      return node.value.length <= 2 && [...node.value].length === 1 ? CHAR : STR;
    case 'fstring':
      checkTemplate(frame, node.parts);
      return STR;
    case 'placeholder':
      return frame.placeholder;
    case 'variable':
      return inferVariable(frame, node);
    case 'attribute':
    case 'call':
    case 'index':
    case 'slice':
      return inferPostfix(frame, node, expected);
    case 'list':
    case 'set': {
      const wanted = expectedIn(expected, node.kind);
      const items = node.items.map((item) => frame.infer(item, wanted));
      const making = { span: node, expected };
      if (node.kind === 'set') return makeSet(frame, making, items);
      return node.items.some(isStarred)
        ? makeList(frame, making, ...items)
        : makeShapedList(frame, making, items);
    }
    case 'starred':
      return demandItem(frame, frame.infer(node.value), node.value);
    case 'tuple':
      return inferTuple(frame, node.items, expected);
    case 'dict':
      return inferDict(frame, node, expected);
    case 'comprehension':
      return inferComprehension(frame, node, expected);
    case 'binary':
      return inferBinary(frame, node, expected);
    case 'unary':
      if (node.operator === 'not') return inferTest(frame, node);
      return applyUnary(frame, node.operator, frame.infer(node.operand), node);
    case 'compare':
    case 'and':
    case 'or':
      return inferTest(frame, node, expected);
    case 'conditional':
      return inferConditional(frame, node, expected);
    case 'lambda':
      return inferLambda(frame, node, expected);
  }
}

function inferVariable(frame: Frame, node: Node<'variable'>): Type {
  const type = readVariable(frame, node);
  noteHandedOn(frame, type, node);
  // No function of that name takes a core function's place, however it came into the variable.
  const isCore = CORE_FUNCTIONS.has(node.name) && node.scope === 'local' && membersOf(type).some(isCallable);
  return isCore ? join({ kind: 'builtin', name: node.name }, type) : type;
}

function checkTemplate(frame: Frame, parts: TemplatePart[]): void {
  for (const part of parts) {
    if (typeof part === 'string') continue;
    const type = frame.infer(part.value);
    checkTemplate(frame, part.format);
    const spec = part.format.map((piece) => (typeof piece === 'string' ? piece : '1')).join('');
    checkSpec(frame, part.conversion ? STR : type, spec, part.value);
  }
}

function isStarred({ kind }: Expression): boolean {
  return kind === 'starred';
}

function inferTuple(frame: Frame, items: Expression[], expected: Type | undefined): Type {
  if (items.some(isStarred)) return inferSpreadTuple(frame, items);
  const wanted = membersOf(expected ?? NEVER)
    .filter((member) => member.kind === 'tuple')
    .find((tuple) => tuple.rest || tuple.items.length === items.length);
  return tupleOf(items.map((item, index) => frame.infer(item, wanted?.rest ?? wanted?.items[index])));
}

/** Its length is known only if all that is spread into it are tuples of known length. */
function inferSpreadTuple(frame: Frame, items: Expression[]): Type {
  let isKnown = true;
  const types = items.flatMap((item) => {
    if (item.kind !== 'starred') return frame.infer(item);
    const type = frame.infer(item.value);
    if (type.kind === 'tuple' && !type.rest) return type.items;
    isKnown = false;
    return demandItem(frame, type, item.value);
  });
  if (isKnown) return tupleOf(types);
  return tupleOfMany(frame.isStrict ? joinAll(types) : ANY);
}

/** The keys or the values that `**node` adds to a dict. */
function spreadFrom(frame: Frame, node: Expression): [Type, Type] {
  const type = frame.infer(node);
  const [keys, values] = (['key', 'value'] as const).map((part) =>
    frame.each(type, (member) => (member.kind === 'dict' ? contentsOf(frame, member[part]) : undefined)),
  );
  if (keys && values) return [keys, values];
  return [NEVER, frame.report(node, 'invalid-operands', `'**' needs a dict, found ${display(type)}`)];
}

function inferDict(frame: Frame, node: Node<'dict'>, expected: Type | undefined): Type {
  const wanted = expectedIn(expected, 'dict', 1);
  const keys: Type[] = [];
  const values: Type[] = [];
  for (const { key, value } of node.entries) {
    const types = key ? [frame.infer(key), frame.infer(value, wanted)] : spreadFrom(frame, value);
    keys.push(types[0]!);
    values.push(types[1]!);
  }
  const making = { span: node, expected };
  const names = node.entries.flatMap(({ key }) => (key?.kind === 'str' ? key.value : []));
  return names.length === keys.length
    ? makeRecord(frame, making, names, values)
    : makeDict(frame, making, keys, values);
}

function inferBinary(frame: Frame, { first, rest }: Node<'binary'>, expected: Type | undefined): Type {
  let type = frame.infer(first, expected);
  for (const operation of rest) {
    const { operator, operand } = operation;
    const leftNode = operation === rest[0] ? first : undefined;
    const right = frame.infer(operand, expected);
    type = applyBinary(frame, type, right, {
      span: operation,
      expected,
      operator,
      leftNode,
      rightNode: operand,
    });
  }
  return type;
}

function inferTest(frame: Frame, node: Expression, expected?: Type): Type {
  const { whenTrue, whenFalse, last } = checkCondition(frame, node);
  if ((node.kind === 'and' || node.kind === 'or') && !membersOf(expected ?? NEVER).includes(BOOL))
    warnOfLogicAsValue(frame, node, last);
  frame.flow = merge(whenTrue, whenFalse);
  return BOOL;
}

function inferConditional(frame: Frame, node: Node<'conditional'>, expected: Type | undefined): Type {
  const { whenTrue, whenFalse } = checkCondition(frame, node.test);
  frame.flow = whenTrue;
  const then = frame.infer(node.then, expected);
  const afterThen = frame.flow;
  frame.flow = whenFalse;
  const otherwise = frame.infer(node.otherwise, expected);
  frame.flow = merge(afterThen, frame.flow);
  if (then === ANY || otherwise === ANY) escape(frame, then === ANY ? otherwise : then);
  return join(then, otherwise);
}
