// Type hints at run time: they check the outer type of a value, and never change it.

import { BUILTINS } from '../runtime/builtins/index.js';
import { type DanaError, hintMismatch } from '../runtime/errors.js';
import { toStr } from '../runtime/strings.js';
import { Struct, StructType } from '../runtime/structs.js';
import { type Cell, Module, Tag, tagOf, type Value } from '../runtime/values.js';
import type { Hint } from '../syntax/ast.js';
import { alternativesOf, spellHint } from '../syntax/hints.js';
import type { Evaluate, Frame, Scope } from './scope.js';
import { compileSearch } from './variables.js';

/** The values that fit each built-in type's name, besides None. */
const FITTING = new Map<string, number>([
  ['None', Tag.none],
  ['bool', Tag.bool],
  ['int', Tag.int],
  ['float', Tag.float | Tag.int],
  ['str', Tag.str],
  ['list', Tag.list],
  ['tuple', Tag.tuple],
  ['dict', Tag.dict],
  ['set', Tag.set],
  ['function', Tag.function],
  ['callable', Tag.function],
  ['any', Tag.any],
  ['Any', Tag.any],
]);

export class HintCheck {
  readonly text: string;
  private tags: number = Tag.none;
  /** Every other name is looked up at each check, since a struct may be named before it is defined. */
  private readonly structs: Evaluate<StructType | undefined>[] = [];
  private readonly soleName: string | undefined;
  /** Where the struct that it names is defined, if that can only be at the top level. */
  private readonly usual: Cell;

  constructor(hint: Hint, scope: Scope) {
    this.text = spellHint(hint);
    const names = alternativesOf(hint).flatMap((member) =>
      member.kind === 'named' && member.name !== 'None' ? [member.name] : [],
    );
    for (const name of names) {
      if (FITTING.has(name)) this.tags |= FITTING.get(name)!;
      else this.structs.push(compileStructName(name, scope));
    }
    this.soleName = names.length > 1 ? undefined : (names[0] ?? 'None');
    const struct = names.find(
      (name) => !FITTING.has(name) && !name.includes('.') && scope.slotsOf(name).length === 0,
    );
    this.usual = struct ? scope.cellOf(struct) : { value: undefined };
  }

  get namesStruct(): boolean {
    return this.structs.length > 0;
  }

  fits(frame: Frame, value: Value): boolean {
    if (value instanceof Struct && value.type === this.usual.value) return true;
    return (tagOf(value) & this.tags) !== 0 || this.fitsStruct(frame, value);
  }

  private fitsStruct(frame: Frame, value: Value): boolean {
    for (let index = 0; index < this.structs.length; index++) {
      const type = this.structs[index]!(frame);
      if (type === undefined || type.includes(value)) return true;
    }
    return false;
  }

  check(frame: Frame, value: Value): void {
    if (!this.fits(frame, value)) throw hintMismatch(this.text, value);
  }

  wrongResult(value: Value): DanaError {
    return hintMismatch(`${this.text} return`, value);
  }

  /** Gives the hint as a value: the type that it names, or else its text. */
  compileValue(): Evaluate {
    const text = toStr(this.text);
    const findStruct = this.soleName === undefined ? undefined : this.structs[0];
    if (findStruct) return (frame) => findStruct(frame) ?? text;
    const builtin = BUILTINS.get(this.soleName ?? '');
    const value = builtin?.isType ? builtin : this.soleName === 'None' ? null : text;
    return () => value;
  }
}

function compileStructName(name: string, scope: Scope): Evaluate<StructType | undefined> {
  const [first, ...members] = name.split('.') as [string, ...string[]];
  if (members.length === 0) {
    const isType = (value: Value): value is Value => typeNamedBy(value, name) !== undefined;
    const find = compileSearch(name, scope, isType);
    return (frame) => typeNamedBy(find(frame), name);
  }
  const findModule = compileSearch(first, scope, (value) => value instanceof Module);
  return (frame) => {
    let value: Value | undefined = findModule(frame);
    for (const member of members) value = value instanceof Module ? value.variables.get(member) : undefined;
    return typeNamedBy(value, members.at(-1)!);
  };
}

/** An agent's name stands for its own type, or for its blueprint if it has taken that one's name. */
function typeNamedBy(value: Value | undefined, name: string): StructType | undefined {
  if (value instanceof StructType) return value;
  if (!(value instanceof Struct) || !value.type.base || value.type.name !== name) return undefined;
  return value.type.base.name === name ? value.type.base : value.type;
}
