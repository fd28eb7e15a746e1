// Arithmetic, bitwise, collection and comparison operators.

import type { Span } from '../../../common/source.js';
import type { BinaryOperator, Comparison, Expression, Operation } from '../../syntax/ast.js';
import type { Frame } from '../program/frame.js';
import { howToNarrow } from '../types/advice.js';
import { contentsOf, itemOf, noteUntypedStore } from '../types/contents.js';
import { display } from '../types/display.js';
import { join, tupleItem } from '../types/lattice.js';
import {
  ANY,
  BOOL,
  cellsOf,
  FLOAT,
  INT,
  isInteger,
  isNumber,
  membersOf,
  NEVER,
  STR,
  tupleOf,
  tupleOfMany,
  type Collection,
  type Dict,
  type Member,
  type Tuple,
  type Type,
} from '../types/types.js';
import {
  areOrderable,
  demandFindable,
  demandHashable,
  makeDict,
  makeList,
  makeSet,
  noteChange,
  store,
  type Making,
} from './collections.js';
import { checkPercent } from './formats.js';

interface Application extends Making {
  operator: BinaryOperator;
  /** The operands as written, where a literal says more than its type. */
  leftNode?: Expression;
  rightNode?: Expression;
  /** `a += b` and its like change a list, a set or a dict rather than make a new one. */
  isInPlace?: boolean;
}

const BITWISE = new Set(['&', '|', '^', '<<', '>>']);
const LONGEST_JOINED_TUPLE = 32;

export function integerLiteral(node: Expression | undefined): number | undefined {
  if (node?.kind === 'int') return Number(node.value);
  const isNegated = node?.kind === 'unary' && node.operator === '-' && node.operand.kind === 'int';
  return isNegated ? -integerLiteral(node.operand)! : undefined;
}

export function applyUnary(frame: Frame, operator: '-' | '+' | '~', operand: Type, span: Span): Type {
  const apply = (member: Member) =>
    isInteger(member) ? INT : member === FLOAT && operator !== '~' ? FLOAT : undefined;
  const complain = () =>
    `unsupported operand type for unary ${operator}: ${display(operand)}${howToNarrow(operand, apply)}`;
  return frame.each(operand, apply) ?? frame.report(span, 'invalid-operands', complain());
}

export function applyBinary(frame: Frame, left: Type, right: Type, application: Application): Type {
  const { operator, span, leftNode, isInPlace } = application;
  const apply = (lefts: Type, rights: Type) =>
    frame.each(lefts, (a) => {
      if (a.kind === 'str' && operator === '%') {
        return checkPercent(frame, leftNode?.kind === 'str' ? leftNode.value : undefined, rights, span);
      }
      if (rights === ANY) return withUnknown(frame, a, application);
      return frame.each(rights, (b) => applyToMembers(frame, a, b, application));
    });
  const result = apply(left, right);
  if (left === ANY && isInPlace && (right.kind === 'list' || right.kind === 'dict')) noteUntypedStore(frame);
  if (result) return result;
  const works = (a: Type, b: Type) => frame.attempt(() => apply(a, b));
  return refuseOperands(frame, span, isInPlace ? `${operator}=` : operator, [left, right], works);
}

function refuseOperands(
  frame: Frame,
  span: Span,
  operator: string,
  [left, right]: [Type, Type],
  works: (left: Type, right: Type) => unknown,
): Type {
  const advice =
    howToNarrow(left, (a) => membersOf(right).some((b) => works(a, b))) ||
    howToNarrow(right, (b) => membersOf(left).some((a) => works(a, b))) ||
    howToNarrow(left, (a) => works(a, membersOf(right)[0]!));
  const message = `unsupported operand types for ${operator}: ${display(left)} and ${display(right)}${advice}`;
  return frame.report(span, 'invalid-operands', message);
}

/** With a value of unknown type on the right, the left one may still settle the result, or rule the operator out. */
function withUnknown(frame: Frame, left: Member, application: Application): Type | undefined {
  const { operator, isInPlace, span } = application;
  if (isNumber(left)) return operator === '/' ? FLOAT : ANY;
  if (left.kind === 'str') return operator === '+' || operator === '*' ? STR : undefined;
  const cells = cellsOf(left);
  if (cells.length === 0) return left.kind === 'tuple' ? ANY : undefined;
  if (operator === '*' && left.kind === 'list') return applyToMembers(frame, left, INT, application);
  if (!isInPlace) return ANY;
  noteChange(frame, left);
  for (const cell of cells) store(frame, cell, ANY, span);
  return left;
}

function applyToMembers(frame: Frame, a: Member, b: Member, application: Application): Type | undefined {
  const { operator } = application;
  if (isNumber(a) && isNumber(b)) return calculate(frame, a, b, application);
  if (operator === '*' && isInteger(b)) return repeat(frame, a, application);
  if (operator === '*')
    return isInteger(a) ? repeat(frame, b, { ...application, isInPlace: false }) : undefined;
  if (operator === '+' && a.kind === 'list' && application.isInPlace)
    return extend(frame, a, b, application.span);
  if (a.kind !== b.kind) return undefined;
  switch (a.kind) {
    case 'str':
      return operator === '+' ? STR : undefined;
    case 'tuple':
      return operator === '+' ? joinTuples(a, b as Tuple) : undefined;
    case 'list':
      if (operator !== '+') return undefined;
      return makeList(
        frame,
        application,
        contentsOf(frame, a.item),
        contentsOf(frame, (b as Collection).item),
      );
    case 'set':
      return '|&-^'.includes(operator) ? combineSets(frame, a, b as Collection, application) : undefined;
    case 'dict':
      return operator === '|' ? mergeDicts(frame, a, b as Dict, application) : undefined;
    default:
      return undefined;
  }
}

function calculate(
  frame: Frame,
  a: Member,
  b: Member,
  { operator, rightNode }: Application,
): Type | undefined {
  const hasFloat = a === FLOAT || b === FLOAT;
  if (BITWISE.has(operator)) {
    return hasFloat ? undefined : a === BOOL && b === BOOL && operator.length === 1 ? BOOL : INT;
  }
  if (hasFloat || operator === '/') return FLOAT;
  if (operator !== '**' || b === BOOL) return INT;
  // A negative exponent gives a float.
  const exponent = integerLiteral(rightNode);
  if (exponent !== undefined) return exponent < 0 ? FLOAT : INT;
  return frame.isStrict ? join(INT, FLOAT) : INT;
}

function repeat(frame: Frame, sequence: Member, application: Application): Type | undefined {
  if (sequence.kind === 'str') return STR;
  if (sequence.kind === 'tuple') return tupleOfMany(tupleItem(sequence));
  if (sequence.kind !== 'list') return undefined;
  if (!application.isInPlace) return makeList(frame, application, contentsOf(frame, sequence.item));
  noteChange(frame, sequence);
  return sequence;
}

function extend(frame: Frame, collection: Collection, source: Member, span: Span): Type | undefined {
  const item = itemOf(frame, source);
  if (!item) return undefined;
  noteChange(frame, collection);
  store(frame, collection.item, item, span);
  return collection;
}

function joinTuples(a: Tuple, b: Tuple): Type {
  const isFixed = !a.rest && !b.rest && a.items.length + b.items.length <= LONGEST_JOINED_TUPLE;
  return isFixed ? tupleOf([...a.items, ...b.items]) : tupleOfMany(join(tupleItem(a), tupleItem(b)));
}

function combineSets(frame: Frame, a: Collection, b: Collection, application: Application): Type | undefined {
  const adds = application.operator === '|' || application.operator === '^';
  if (application.isInPlace) return adds ? extend(frame, a, b, application.span) : a;
  return makeSet(frame, application, [contentsOf(frame, a.item), adds ? contentsOf(frame, b.item) : NEVER]);
}

function mergeDicts(frame: Frame, a: Dict, b: Dict, application: Application): Type {
  const [key, value] = [contentsOf(frame, b.key), contentsOf(frame, b.value)];
  if (!application.isInPlace) {
    return makeDict(frame, application, [contentsOf(frame, a.key), key], [contentsOf(frame, a.value), value]);
  }
  noteChange(frame, a);
  store(frame, a.key, key, application.span);
  store(frame, a.value, value, application.span);
  return a;
}

export function checkComparison(
  frame: Frame,
  left: Type,
  right: Type,
  operation: Operation<Comparison>,
): void {
  const { operator } = operation;
  if (operator === 'in' || operator === 'not in') return checkMembership(frame, left, right, operation);
  const isOrdering = operator.startsWith('<') || operator.startsWith('>');
  const works = (a: Type, b: Type) => areOrderable(frame, a, b);
  if (isOrdering && !works(left, right)) refuseOperands(frame, operation, operator, [left, right], works);
}

function checkMembership(frame: Frame, item: Type, container: Type, operation: Operation<Comparison>): void {
  frame.eachReporting(container, (member) => {
    if (member.kind === 'dict') demandHashable(frame, item, operation);
    else if (member.kind === 'set') demandFindable(frame, item, operation);
    else if (member.kind !== 'list' && member.kind !== 'tuple') {
      const isSubstring = (part: Type) =>
        member.kind === 'str' && frame.holds(part, ({ kind }) => kind === 'str');
      if (!isSubstring(item))
        refuseOperands(frame, operation, operation.operator, [item, container], isSubstring);
    }
    return BOOL;
  });
}
