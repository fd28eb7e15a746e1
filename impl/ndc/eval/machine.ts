import type { Meter } from '../../common/limits.js';
import type { Span } from '../../common/source.js';
import type { Transcript } from '../../common/transcript.js';
import { allFitHints } from '../runtime/hints.js';
import { noOverload } from '../runtime/indexing.js';
import { allMatch, describe, typeOf } from '../runtime/sequences.js';
import { Builtin, Closure, fail, NOTHING, RuntimeFault, Tuple } from '../runtime/values.js';
import type { Frame, Host, Routine, Stretch, Value } from '../runtime/values.js';
import { notCallable } from '../types/type.js';

/** A call that the program itself makes takes none of the host's stack, so this many count as one level of depth. */
const CALLS_PER_LEVEL = 2000;
/** How many of the outermost calls an error shows, and as many of the innermost. */
const CALLS_SHOWN = 1000;

/** Where a call is made, where its result goes, and how the caller goes on. A call by the library has only a site. */
export interface Resumption {
  site: Span;
  slot: number;
  next?: Stretch;
}

interface Activation {
  routine: Routine;
  frame: Frame;
  resumption: Resumption;
  caller?: Activation;
}

/** The state of one run. No program can catch an error, so after one it still shows where that happened. */
export class Machine implements Host {
  /** The operation in progress. Code sets it before anything that may fail. */
  site: Span = { start: 0, end: 0 };
  private top?: Activation;
  private depth = 0;
  private hostDepth = 0;
  private returned: Value = NOTHING;
  private seed = 1;

  constructor(
    readonly meter: Meter,
    private readonly transcript: Transcript,
  ) {}

  /** Outermost first. */
  get calls(): { site: Span; callee: string }[] {
    const calls = [];
    for (let call = this.top, level = this.depth - 1; call?.caller; call = call.caller, level--) {
      if (calls.length < CALLS_SHOWN || level <= CALLS_SHOWN)
        calls.push({ site: call.resumption.site, callee: call.routine.name });
    }
    return calls.reverse();
  }

  print(text: string): void {
    this.transcript.print(text);
  }

  random(): number {
    // Each draw is a counter, with its bits mixed.
    let bits = (this.seed = (this.seed + 0x9e3779b9) | 0);
    for (const factor of [0x85ebca6b, 0xc2b2ae35]) bits = Math.imul(bits ^ (bits >>> 15), factor);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Starts a call, on a frame that already holds its arguments. */
  enter({ routine, cells }: Closure, frame: Frame, resumption: Resumption): Stretch {
    const { meter } = this;
    this.site = resumption.site;
    if (this.depth > meter.limits.callDepth * CALLS_PER_LEVEL)
      throw meter.exceeded('callDepth', CALLS_PER_LEVEL);
    meter.step();
    this.depth++;
    frame[0] = cells;
    this.top = { routine, frame, resumption, caller: this.top };
    return routine.entry;
  }

  leave(result: Value): Stretch | undefined {
    const { caller, resumption } = this.top!;
    this.top = caller;
    this.depth--;
    if (resumption.next) caller!.frame[resumption.slot] = result;
    else this.returned = result;
    return resumption.next;
  }

  /** Starts a call of any value, which must take these arguments. A function of the library is over at once. */
  start(callee: Value, args: Value[], resumption: Resumption): Stretch | undefined {
    this.site = resumption.site;
    if (callee instanceof Closure) {
      const { name, parameters, frameSize } = callee.routine;
      if (!allFitHints(args, parameters, this.meter)) noOverload(name, args);
      const frame: Frame = new Array(frameSize);
      for (let i = 0; i < args.length; i++) frame[i + 1] = args[i]!;
      return this.enter(callee, frame, resumption);
    }
    this.top!.frame[resumption.slot] = this.call(callee, args);
    return resumption.next;
  }

  /** Runs a call to its end, on the host's stack. */
  call(callee: Value, args: Value[]): Value {
    if (callee instanceof Builtin) return this.apply(callee, args) ?? noOverload(callee.name, args);
    if (!(callee instanceof Closure)) fail(notCallable(typeOf(callee)));
    const { site } = this;
    if (this.hostDepth++ > this.meter.limits.callDepth) throw this.meter.exceeded('callDepth');
    for (let stretch = this.start(callee, args, { site, slot: 0 }); stretch;) {
      const { frame } = this.top!;
      const { effects } = stretch;
      for (let i = 0; i < effects.length; i++) effects[i]!(frame);
      stretch = stretch.exit(frame);
    }
    this.hostDepth--;
    this.site = site;
    return this.returned;
  }

  /** Undefined if no overload takes these arguments. */
  apply({ overloads }: Builtin, args: Value[]): Value | undefined {
    for (const overload of overloads) {
      if (!overload.parameters || allMatch(args, overload.parameters)) return overload.apply(args, this);
    }
    return undefined;
  }

  operate(operator: Builtin, operands: Value[], site: Span): Value {
    this.site = site;
    return (
      this.apply(operator, operands) ??
      this.byPosition(operator.name, operands, (parts) => this.apply(operator, parts))
    );
  }

  /** Applies an operator to each position of tuples of one length. Any other operand is repeated. */
  byPosition(name: string, operands: Value[], attempt: (parts: Value[]) => Value | undefined): Value {
    const [tuple, ...others] = operands.filter((operand) => operand instanceof Tuple);
    const length = tuple?.items.length ?? 0;
    if (length === 0 || others.some(({ items }) => items.length !== length)) noOverload(name, operands);
    this.meter.work(length);
    const results = tuple!.items.map((_, i) => {
      const parts = operands.map((operand) => (operand instanceof Tuple ? operand.items[i]! : operand));
      let result;
      try {
        result = attempt(parts);
      } catch (error) {
        if (!(error instanceof RuntimeFault)) throw error;
        fail(`while vectorising '${name}' at index ${i}: ${error.message}`);
      }
      return (
        result ?? fail(`no overload of '${name}' accepts element ${i}: (${parts.map(describe).join(', ')})`)
      );
    });
    return new Tuple(results);
  }
}
