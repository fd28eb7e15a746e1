// Which argument of a call goes to which parameter.

import type { Span } from '../../../common/source.js';
import { didYouMean } from '../../../common/suggest.js';
import { listNames, plural } from '../../runtime/errors.js';
import type { Argument, Frame } from '../program/frame.js';
import { Cell } from '../types/cell.js';
import { NEVER, type Slot, type Type, type TypedSlot } from '../types/types.js';

interface Callee<Parameter extends Slot> {
  name: string;
  parameters: readonly Parameter[];
  /** A struct's parameters are its fields. */
  isStruct?: boolean;
}

/** Checks a lambda that was left until now. */
export function typeOfArgument(frame: Frame, argument: Argument, expected?: Type): Type {
  return (argument.type ??= frame.infer(argument.node!, expected));
}

/** The same for one that a built-in calls here and now. The type is not kept: another callee may call it later. */
export function calledAtOnce(frame: Frame, argument: Argument, types: Type[], result?: Type): Type {
  argument.wasCalled = true;
  return argument.type ?? frame.infer(argument.node!, calledWith(types, result));
}

/** What is expected of a lambda that is called here and now with these types. */
export function calledWith(types: Type[], result: Type = NEVER): Type {
  const parameters = types.map((type): TypedSlot => ({
    name: '',
    kind: 'positional',
    isOptional: false,
    type,
  }));
  return {
    kind: 'function',
    signature: { name: '', parameters, returns: new Cell(result) },
    isCalledAtOnce: true,
  };
}

export function slotFor<Parameter extends Slot>(
  parameters: readonly Parameter[],
  key: number | string,
): Parameter | undefined {
  if (typeof key === 'string') {
    const named = parameters.find(
      ({ kind, name }) => name === key && (kind === 'plain' || kind === 'keyword'),
    );
    return named ?? parameters.find(({ kind }) => kind === '**');
  }
  const slot = parameters[key];
  return slot?.kind === 'plain' || slot?.kind === 'positional'
    ? slot
    : parameters.find(({ kind }) => kind === '*');
}

/** The parameter for each argument. Undefined once a fault is reported, or if a spread hides where they go. */
export function bindArguments<Parameter extends Slot>(
  frame: Frame,
  callee: Callee<Parameter>,
  args: Argument[],
  span: Span,
): Parameter[] | undefined {
  const { parameters } = callee;
  const slots: Parameter[] = [];
  const filled = new Set<Slot>();
  const count = frame.unit.problems.length;
  let position = 0;
  for (const argument of args) {
    const key = argument.kind === '**' ? '' : (argument.keyword?.name ?? position++);
    const slot = slotFor(parameters, key);
    if (argument.kind === '*' || argument.kind === '**') {
      if (slot?.kind !== argument.kind || mayCollide(argument, parameters, args))
        return refuseSpread(frame, argument);
    } else if (!slot) {
      if (!argument.keyword) return refuseCount(frame, callee, args, argument.span);
      refuseKeyword(frame, callee, argument.keyword);
    } else if (filled.has(slot) && slot.kind !== '*' && slot.kind !== '**') {
      const message = `${titleOf(callee)} got multiple values for '${slot.name}'`;
      frame.report(argument.keyword ?? argument.span, 'repeated-argument', message);
    }
    if (!slot) continue;
    filled.add(slot);
    slots.push(slot);
  }
  if (frame.unit.problems.length > count) return undefined;
  const missing = parameters.filter((slot) => !slot.isOptional && !filled.has(slot)).map(({ name }) => name);
  if (missing.length === 0) return slots;
  const what = `${callee.isStruct ? 'field' : 'argument'}${missing.length > 1 ? 's' : ''} ${listNames(missing)}`;
  frame.report(
    span,
    callee.isStruct ? 'missing-field' : 'argument-count',
    `missing ${what} for ${titleOf(callee)}`,
  );
  return undefined;
}

function titleOf({ name, isStruct }: Callee<Slot>): string {
  return isStruct ? `struct '${name}'` : `'${name}'`;
}

/** The keys of a `**` argument are not known, so any of them may name something that is given already. */
function mayCollide(spread: Argument, parameters: readonly Slot[], args: Argument[]): boolean {
  if (spread.kind !== '**') return false;
  const hasOthers = args.some((other) => other !== spread && (other.keyword || other.kind === '**'));
  return hasOthers || parameters.some(({ kind }) => kind === 'plain' || kind === 'keyword');
}

function refuseSpread(frame: Frame, { kind, span }: Argument): undefined {
  if (frame.isStrict)
    frame.report(span, 'unprovable', `which parameters this '${kind}' argument fills is not known`);
  return undefined;
}

function refuseCount(frame: Frame, callee: Callee<Slot>, args: Argument[], span: Span): undefined {
  const slots = callee.parameters.filter(({ kind }) => kind === 'plain' || kind === 'positional');
  const most = slots.some(({ isOptional }) => isOptional) ? 'at most ' : '';
  const given = args.filter(({ kind }) => kind === 'positional').length;
  const takes = `${most}${plural(slots.length, 'positional argument')}`;
  frame.report(
    span,
    'argument-count',
    `${titleOf(callee)} takes ${takes} but ${given} ${given === 1 ? 'was' : 'were'} given`,
  );
  return undefined;
}

function refuseKeyword(frame: Frame, callee: Callee<Slot>, keyword: Span & { name: string }): void {
  const names = callee.parameters.filter(({ kind }) => kind !== 'positional').map(({ name }) => name);
  const what = `${callee.isStruct ? 'field' : 'keyword argument'} '${keyword.name}'`;
  const message = `unknown ${what} for ${titleOf(callee)}${didYouMean(keyword.name, names)}`;
  frame.report(keyword, callee.isStruct ? 'unknown-field' : 'unknown-keyword', message);
}
