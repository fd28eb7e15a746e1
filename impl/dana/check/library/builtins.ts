// The signatures of the built-in and core functions. A test holds them against the interpreter's tables.

import { LIBRARY_RESULTS } from '../../agents/check/signatures.js';
import { BUILTINS, CORE_FUNCTIONS } from '../../runtime/builtins/index.js';
import { STATIC_METHODS } from '../../runtime/methods/index.js';
import type { Argument } from '../program/frame.js';
import {
  demandItem,
  demandOrderable,
  entriesOf,
  expectedIn,
  makeDict,
  makeList,
  makeSet,
  makeShapedList,
  noteChange,
} from '../rules/collections.js';
import { checkSpec } from '../rules/formats.js';
import { bareType } from '../rules/hints.js';
import { applyBinary } from '../rules/operators.js';
import { join, joinAll, tupleItem } from '../types/lattice.js';
import {
  ANY,
  BOOL,
  CHAR,
  FLOAT,
  INT,
  isInteger,
  isNumber,
  membersOf,
  NEVER,
  NONE,
  STR,
  tupleOf,
  tupleOfMany,
  unionOf,
  withOrigin,
  withoutNone,
  type Member,
  type Type,
} from '../types/types.js';
import {
  callBack,
  demandElements,
  itemIn,
  itemsIn,
  refuseArgument,
  typeIn,
  signaturesOf,
  type Result,
  type NativeCall,
} from './native.js';

export const FROM_KEYS: Result = (call) =>
  makeDict(
    call.frame,
    call,
    [itemIn(call, call.args[0])],
    [call.args[1] ? typeIn(call, call.args[1]) : NONE],
  );

export const BUILTIN_SIGNATURES = signaturesOf(new Map([...BUILTINS, ...CORE_FUNCTIONS, ...STATIC_METHODS]), {
  ...LIBRARY_RESULTS,
  'print log log_level': NONE,
  reason: ANY,

  abs: (call) => eachNumber(call, (member) => (member === FLOAT ? FLOAT : INT)),
  round,
  sum,
  'max min': extreme,
  divmod: (call) => tupleOf([calculate(call, '//'), calculate(call, '%')]),
  pow,

  int,
  float,
  bool: BOOL,
  'str repr bin oct hex type': STR,
  ord: INT,
  chr: CHAR,
  format,
  isinstance,

  len: INT,
  range: (call) => makeList(call.frame, call, INT),
  'list reversed iter': copyToList,
  tuple,
  set: (call) => makeSet(call.frame, call, [itemIn(call, call.args[0])]),
  dict: (call) => makeDict(call.frame, call, ...entriesIn(call)),
  sorted,
  enumerate,
  next,
  'all any': BOOL,
  zip,
  map,
  filter,
  'dict.fromkeys': FROM_KEYS,
});

function eachNumber(call: NativeCall, result: (member: Member) => Type): Type {
  return call.frame.each(typeIn(call, call.args[0]), (member) =>
    isNumber(member) ? result(member) : undefined,
  )!;
}

function round(call: NativeCall): Type {
  const digits = call.args[1] ? typeIn(call, call.args[1]) : NONE;
  if (digits === NONE) return INT;
  const rounded = eachNumber(call, (member) => (member === FLOAT ? FLOAT : INT));
  return membersOf(digits).includes(NONE) ? join(rounded, INT) : rounded;
}

function sum(call: NativeCall): Type {
  const { frame, span, args } = call;
  const item = itemIn(call, args[0]);
  const start = args[1] ? typeIn(call, args[1]) : INT;
  if (start === ANY) return ANY;
  const isNumeric = frame.holds(start, isNumber);
  if (isNumeric && !demandElements(call, args[0]!, 'numbers', isNumber)) return NEVER;
  if (!isNumeric && !frame.holds(start, ({ kind }) => kind === 'list' || kind === 'tuple')) {
    return refuseArgument(call, args[1]!, 'number | list | tuple');
  }
  const total = applyBinary(frame, start, item, { span, operator: '+' });
  // The sum of nothing is the start.
  if (isNumeric && !frame.isStrict && total !== NEVER) return total;
  const sums = membersOf(join(start, total));
  return joinAll(sums.map((member) => (member.kind === 'tuple' ? tupleOfMany(tupleItem(member)) : member)));
}

function extreme(call: NativeCall): Type {
  const { frame, span, rest, name } = call;
  const [key, fallback] = call.args;
  const [first] = rest;
  const isSpread = rest.some(({ kind }) => kind === '*');
  if (!first || (rest.length > 1 && fallback)) {
    return frame.report(
      span,
      'argument-count',
      `'${name}' takes one collection, or several values and no default`,
    );
  }
  if (isSpread && rest.filter(({ kind }) => kind !== '*').length < 2) {
    return frame.isStrict
      ? frame.report(span, 'unprovable', `'${name}' may get a single value; leave out the '*'`)
      : ANY;
  }
  const values = rest.map((argument) => typeIn(call, argument));
  const item = values.length === 1 ? demandItem(frame, values[0]!, first.span) : joinAll(values);
  checkSorting(call, values.length === 1 ? itemsIn(call, first) : values, key, span);
  const isDeclared = item.kind === 'union' && item.origin === 'declared';
  return join(isDeclared ? item : withOrigin(item, 'mixed'), typeIn(call, fallback));
}

function calculate(call: NativeCall, operator: '//' | '%' | '**'): Type {
  const [left, right] = call.args;
  const application = { span: call.span, operator, rightNode: right!.node };
  return applyBinary(call.frame, typeIn(call, left), typeIn(call, right), application);
}

function pow(call: NativeCall): Type {
  const [base, exponent, modulus] = call.args;
  const modulusType = modulus ? typeIn(call, modulus) : NONE;
  if (modulusType === NONE) return calculate(call, '**');
  const stray = [base!, exponent!].find((part) => !call.frame.holds(typeIn(call, part), isInteger));
  if (stray) return refuseArgument(call, stray, 'int');
  return membersOf(modulusType).includes(NONE) ? join(INT, calculate(call, '**')) : INT;
}

function int(call: NativeCall): Type {
  const [text, base] = call.args;
  if (!base || (text && call.frame.holds(typeIn(call, text), ({ kind }) => kind === 'str'))) return INT;
  return refuseArgument(call, text ?? base, 'str');
}

/** An infinity starts a search for the least or the greatest, among ints as often as among floats. */
function float({ frame, args: [text], expected }: NativeCall): Type {
  const isInfinity = text?.node?.kind === 'str' && /^[-+]?inf/i.test(text.node.value);
  return isInfinity && !expected && !frame.isStrict ? unionOf([FLOAT, INT], 'mixed') : FLOAT;
}

function isinstance(call: NativeCall): Type {
  const namesTypes = (type: Type): boolean =>
    call.frame.holds(type, (member) => {
      if (member.kind === 'tuple') return [...member.items, member.rest ?? NEVER].every(namesTypes);
      if (member.kind === 'builtin') return member.name !== 'any' && bareType(member.name) !== undefined;
      return member.kind === 'str' || member.kind === 'constructor' || member.kind === 'error-kind';
    });
  if (!namesTypes(typeIn(call, call.args[1])))
    refuseArgument(call, call.args[1]!, 'a type, a struct or its name');
  return BOOL;
}

function format(call: NativeCall): Type {
  const [value, spec] = call.args;
  const written = spec?.node?.kind === 'str' ? spec.node.value : call.frame.isStrict ? '1' : '';
  if (spec) checkSpec(call.frame, typeIn(call, value), written, value!.span);
  return STR;
}

function next(call: NativeCall): Type {
  const [source, fallback] = call.args;
  const item = itemIn(call, source);
  noteChange(call.frame, typeIn(call, source));
  return join(item, typeIn(call, fallback));
}

function copyToList(call: NativeCall): Type {
  return makeList(call.frame, call, itemIn(call, call.args[0]));
}

function tuple(call: NativeCall): Type {
  const [source] = call.args;
  if (!source) return tupleOf([]);
  const type = typeIn(call, source);
  return type.kind === 'tuple' ? type : { ...tupleOfMany(itemIn(call, source)), isConverted: true };
}

/** The keys and values that `dict` and `update` get from a source and from keywords. */
export function entriesIn(call: NativeCall): [keys: Type[], values: Type[]] {
  const [source] = call.args;
  const [key, value] = source ? entriesOf(call.frame, typeIn(call, source), source.span) : [NEVER, NEVER];
  const named = call.rest.map((argument) => typeIn(call, argument));
  return [
    [key, named.length > 0 ? STR : NEVER],
    [value, ...named],
  ];
}

export function checkSorting(
  call: NativeCall,
  items: Type[],
  key: Argument | undefined,
  span = call.span,
): void {
  demandOrderable(call.frame, key ? [callBack(call, key, [joinAll(items)])] : items, key?.span ?? span);
}

function sorted(call: NativeCall): Type {
  const [source, key] = call.args;
  checkSorting(call, itemsIn(call, source!), key, source!.span);
  return copyToList(call);
}

function enumerate(call: NativeCall): Type {
  const { frame, span, expected } = call;
  const making = { span, part: 1, expected: expectedIn(expected, 'list') };
  return makeList(frame, call, makeShapedList(frame, making, [INT, itemIn(call, call.args[0])]));
}

function zip(call: NativeCall): Type {
  const columns = call.rest.map((argument) => itemIn(call, argument));
  const isSpread = call.rest.some(({ kind }) => kind === '*');
  return makeList(
    call.frame,
    call,
    isSpread ? tupleOfMany(withOrigin(joinAll(columns), 'mixed')) : tupleOf(columns),
  );
}

function map(call: NativeCall): Type {
  const { frame, span, args, rest, expected } = call;
  if (rest.some(({ kind }) => kind === '*')) {
    return frame.isStrict
      ? frame.report(span, 'unprovable', "how many collections 'map' gets is not known")
      : ANY;
  }
  const items = [args[1]!, ...rest].map((argument) => itemIn(call, argument));
  return makeList(frame, call, callBack(call, args[0], items, expectedIn(expected, 'list')));
}

function filter(call: NativeCall): Type {
  const [test, source] = call.args;
  const item = itemIn(call, source);
  callBack(call, test, [item], BOOL);
  // The test may be there to pick one type out of several.
  return makeList(call.frame, call, test!.type === NONE ? withoutNone(item) : withOrigin(item, 'mixed'));
}
