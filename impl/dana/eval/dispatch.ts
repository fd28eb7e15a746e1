// Several definitions of one name, and the choice among them by the first argument.

import { FAMILY_METHODS } from '../agents/methods.js';
import { BUILTINS } from '../runtime/builtins/index.js';
import { hintMismatch } from '../runtime/errors.js';
import { Native } from '../runtime/native.js';
import type { Runtime } from '../runtime/runtime.js';
import { Struct, StructType } from '../runtime/structs.js';
import { Callable, isPrivateName, type Keywords, type Module, type Value } from '../runtime/values.js';
import { Closure } from './closure.js';
import { type Frame, frameAbove, type Scope } from './scope.js';

export class Overloads extends Callable {
  constructor(
    name: string,
    /** The latest first. */
    readonly forStructs: Closure[],
    /** The function for whatever fits none of those. */
    readonly general: Callable | undefined,
  ) {
    super(name);
  }

  override get mostPositional(): number {
    return Math.max(...[...this.forStructs, this.general].map((each) => each?.mostPositional ?? 0));
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    const firstFor = (closure: Closure) =>
      args.length > 0 ? args[0] : keywords?.get(closure.code.parameters[0]!.name);
    const fitting = this.forStructs.find((closure) => {
      const first = firstFor(closure);
      return first !== undefined && closure.takesFirst(first);
    });
    const chosen = fitting ?? this.general;
    if (chosen || args.length === 0) return (chosen ?? this.forStructs[0]!).call(runtime, args, keywords);
    const expected = this.forStructs.map((closure) => closure.code.hints[0]!.text);
    throw hintMismatch(expected.reverse().join(' | '), args[0]!);
  }
}

function forStructsOf(callable: Callable | undefined): Closure[] {
  if (callable instanceof Overloads) return callable.forStructs;
  return callable instanceof Closure && callable.isForStructs ? [callable] : [];
}

function generalOf(callable: Callable | undefined): Callable | undefined {
  if (callable instanceof Overloads) return callable.general;
  return callable instanceof Closure && callable.isForStructs ? undefined : callable;
}

/** The later ones, and those of the earlier ones that they do not replace. */
function merge(later: Closure[], earlier: Closure[]): Closure[] {
  const replaces = ({ code }: Closure, { code: old }: Closure) =>
    code.module === old.module && code.hints[0]!.text === old.hints[0]!.text;
  return [...later, ...earlier.filter((old) => !later.some((closure) => replaces(closure, old)))];
}

export function isFunction(value: Value | undefined): value is Callable {
  return value instanceof Callable && !(value instanceof StructType);
}

/**
 * What a name holds after `def` or `from ... import` binds a function to it. `own` is what it held in this
 * scope, and `visible` what it meant there, which a definition for structs adds to rather than hides.
 */
export function overload(
  name: string,
  added: Callable,
  own: Value | undefined,
  visible: Callable | undefined,
) {
  const isGeneral = generalOf(added) !== undefined;
  const previous = isGeneral ? (isFunction(own) ? own : undefined) : (visible ?? BUILTINS.get(name));
  const forStructs = merge(forStructsOf(added), forStructsOf(previous));
  const general = generalOf(added) ?? generalOf(previous);
  if (forStructs.length === 0 || (forStructs.length === 1 && !general)) return added;
  return new Overloads(name, forStructs, general);
}

/** The top-level definitions for structs in a run. They stay methods even where their name is not in reach. */
export class MethodTable {
  private readonly byName = new Map<string, Closure[]>();

  add(closure: Closure): void {
    this.byName.set(closure.name, merge([closure], this.byName.get(closure.name) ?? []));
  }

  find(name: string, receiver: Struct, caller: Module): Closure | undefined {
    return this.byName
      .get(name)
      ?.find(
        (closure) => closure.takesFirst(receiver) && (!isPrivateName(name) || closure.code.module === caller),
      );
  }

  namesFor(receiver: Value, caller: Module): string[] {
    return receiver instanceof Struct
      ? [...this.byName.keys()]
          .filter((name) => this.find(name, receiver, caller))
          .concat(...(familyMethodsOf(receiver)?.keys() ?? []))
      : [];
  }
}

function familyMethodsOf({ type: { family } }: Struct): ReadonlyMap<string, Native> | undefined {
  return family && FAMILY_METHODS[family];
}

function pickForStruct(candidate: Value | undefined, receiver: Value): Closure | undefined {
  if (candidate instanceof Closure)
    return candidate.isForStructs && candidate.takesFirst(receiver) ? candidate : undefined;
  if (candidate instanceof Overloads) {
    for (const closure of candidate.forStructs) if (closure.takesFirst(receiver)) return closure;
  }
  return undefined;
}

function pickGeneral(candidate: Value | undefined, receiver: Value): Callable | undefined {
  const general = isFunction(candidate) ? generalOf(candidate) : undefined;
  return (general instanceof Closure || general instanceof Native) && general.takesFirst(receiver)
    ? general
    : undefined;
}

/** Finds the function that `receiver.name(...)` calls with the receiver as its first argument. */
export function compileSugar(
  name: string,
  scope: Scope,
): (frame: Frame, receiver: Value) => Callable | undefined {
  const slots = scope.slotsOf(name);
  const cell = scope.cellOf(name);
  const { methods, module } = scope.unit;
  const search = (frame: Frame, receiver: Value, pick: typeof pickGeneral) => {
    for (const { levels, index } of slots) {
      const found = pick(frameAbove(frame, levels)[index], receiver);
      if (found) return found;
    }
    return pick(cell.value, receiver);
  };
  return (frame, receiver) =>
    search(frame, receiver, pickForStruct) ??
    (receiver instanceof Struct
      ? (methods.find(name, receiver, module) ?? familyMethodsOf(receiver)?.get(name))
      : undefined) ??
    search(frame, receiver, pickGeneral) ??
    pickGeneral(BUILTINS.get(name), receiver);
}
