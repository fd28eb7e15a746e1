// A program's own functions, and how a call binds their parameters.

import { didYouMean } from '../../common/suggest.js';
import { fail, listNames, plural } from '../runtime/errors.js';
import type { Place, Runtime } from '../runtime/runtime.js';
import { toStr } from '../runtime/strings.js';
import { Dict } from '../runtime/tables.js';
import { Callable, type Keywords, type Module, Tuple, type Value } from '../runtime/values.js';
import type { Parameter } from '../syntax/ast.js';
import type { HintCheck } from './hints.js';
import { type Execute, type Frame, newFrame } from './scope.js';

/** What all the closures of one `def` or `lambda` share. Parameter `i` lives in slot `i + 1`. */
export interface Code {
  name: string;
  module: Module;
  parameters: Parameter[];
  /** How many parameters can be given by position. */
  positional: number;
  /** By parameter. Their names are looked up outside the function. */
  hints: (HintCheck | undefined)[];
  frameSize: number;
  body: Execute;
}

export class Closure extends Callable {
  /** A call with this many arguments, all by position, can put them straight into a frame. */
  readonly plainArity: number;
  /** Whether the first parameter's hint names a struct, which lets it share its name with other definitions. */
  readonly isForStructs: boolean;

  constructor(
    readonly code: Code,
    readonly enclosing: Frame,
    private readonly defaults: (Value | undefined)[],
  ) {
    super(code.name);
    this.plainArity = code.positional === code.parameters.length ? code.positional : -1;
    this.isForStructs = code.hints[0]?.namesStruct ?? false;
  }

  override get mostPositional(): number {
    const { parameters, positional } = this.code;
    return parameters.some(({ kind, name }) => kind === '*' && name) ? Infinity : positional;
  }

  takesFirst(value: Value): boolean {
    return this.code.positional > 0 && (this.code.hints[0]?.fits(this.enclosing, value) ?? true);
  }

  newFrame(): Frame {
    return newFrame(this.enclosing, this.code.frameSize);
  }

  /** Runs the body on a frame that holds the arguments. */
  enter(runtime: Runtime, frame: Frame, call: Place): Value {
    const { hints, body } = this.code;
    runtime.at = call;
    for (let index = 0; index < hints.length; index++)
      hints[index]?.check(this.enclosing, frame[index + 1] as Value);
    runtime.enter(call);
    const result = body(frame) as Value | undefined;
    runtime.leave();
    return result ?? null;
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    const call = runtime.at;
    const result = this.enter(runtime, this.bind(args, keywords), call);
    runtime.at = call;
    return result;
  }

  private bind(args: Value[], keywords: Keywords | undefined): Frame {
    const { parameters, positional } = this.code;
    const frame = this.newFrame();
    for (let index = 0; index < args.length && index < positional; index++) frame[index + 1] = args[index];
    if (args.length === this.plainArity && !keywords) return frame;

    const rest = parameters[positional];
    if (rest?.kind === '*' && rest.name) frame[positional + 1] = new Tuple(args.slice(positional));
    else if (args.length > positional) throw this.tooMany(args.length);
    const surplus = parameters.at(-1)?.kind === '**' ? (frame[parameters.length] = new Dict()) : undefined;
    for (const [name, value] of keywords ?? []) {
      const slot =
        parameters.findIndex((parameter) => parameter.kind === 'plain' && parameter.name === name) + 1;
      if (slot > 0 && frame[slot] !== undefined)
        throw this.refuse(`got multiple values for argument '${name}'`);
      if (slot > 0) frame[slot] = value;
      else if (surplus) surplus.set(toStr(name), value);
      else {
        const advice = didYouMean(
          name,
          parameters.map((parameter) => parameter.name),
        );
        throw this.refuse(`got an unexpected keyword argument '${name}'${advice}`);
      }
    }
    return this.withDefaults(frame);
  }

  /** Binds the parameters that got no argument. */
  withDefaults(frame: Frame): Frame {
    const { parameters, positional } = this.code;
    for (let index = 0; index < parameters.length; index++) {
      if (frame[index + 1] !== undefined || parameters[index]!.kind !== 'plain') continue;
      frame[index + 1] = this.defaults[index];
      if (frame[index + 1] === undefined) throw this.missing(frame, index < positional);
    }
    return frame;
  }

  private tooMany(given: number) {
    const { parameters, positional } = this.code;
    const least = parameters.slice(0, positional).filter((parameter) => !parameter.default).length;
    const takes =
      least < positional
        ? `from ${least} to ${positional} positional arguments`
        : plural(positional, 'positional argument');
    return this.refuse(`takes ${takes} but ${given} ${given === 1 ? 'was' : 'were'} given`);
  }

  private missing(frame: Frame, byPosition: boolean) {
    const { parameters, positional } = this.code;
    const names = parameters
      .filter(
        (parameter, index) =>
          frame[index + 1] === undefined &&
          index < positional === byPosition &&
          parameter.kind === 'plain' &&
          !parameter.default,
      )
      .map((parameter) => parameter.name);
    const what = plural(names.length, `required ${byPosition ? 'positional' : 'keyword-only'} argument`);
    return this.refuse(`missing ${what}: ${listNames(names)}`);
  }

  private refuse(complaint: string) {
    return fail('TypeError', `${this.name}() ${complaint}`);
  }
}

/** Runs what decorators made of a function, but is chosen by the original's first parameter, as a method must be. */
export class Decorated extends Closure {
  override readonly plainArity = -1;

  constructor(
    original: Closure,
    private readonly replacement: Callable,
  ) {
    super(original.code, original.enclosing, []);
  }

  override call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return this.replacement.call(runtime, args, keywords);
  }
}
