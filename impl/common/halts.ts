// The ways a run ends that no program can catch.

import type { Call, Diagnostic, Ending, Fault, Location, Phase } from './api.js';
import type { Limits } from './limits.js';
import type { Site } from './source.js';

export abstract class Halt extends Error {
  /** Known when the source is refused. At run time the evaluator knows the place instead. */
  site?: Site;

  at(site: Site): this {
    this.site = site;
    return this;
  }
}

export class SyntaxFault extends Halt {}

export class LimitExceeded extends Halt {
  constructor(
    readonly limit: keyof Limits,
    message: string,
  ) {
    super(message);
  }
}

/** The program may well be right, but uses something that the reference leaves out. */
export class Unsupported extends Halt {
  constructor(
    readonly feature: string,
    readonly advice?: string,
  ) {
    super(`the reference implementation does not support ${feature}${advice ? `; ${advice}` : ''}`);
  }
}

/** A fallback in the program must not hide that its test has too few replies. */
export class OutOfReplies extends Halt {
  constructor(
    message: string,
    readonly prompt: string,
  ) {
    super(message);
  }
}

/** Thrown by a host callback to end the run, for example when time is up. */
export class Stop extends Halt {
  constructor(
    readonly reason: string,
    message: string,
  ) {
    super(message);
  }
}

/** Turns the host's own refusals, which are all RangeErrors, into limits. Anything else is a bug and is rethrown. */
export function asHalt(error: unknown): Halt {
  if (error instanceof Halt) return error;
  if (error instanceof RangeError && error.message.includes('call stack'))
    return new LimitExceeded('nesting', 'the program is nested too deeply for the stack');
  if (error instanceof RangeError && /length|size|too big/i.test(error.message)) {
    return new LimitExceeded('size', 'a value is too large to be held in memory');
  }
  throw error;
}

export function endingOf(halt: Halt, phase: Phase, location: Location, calls: Call[] = []): Ending {
  const fault = (kind: string): Fault => ({ ...location, phase, kind, message: halt.message, calls });
  if (halt instanceof LimitExceeded) return { type: 'limit', limit: halt.limit, fault: fault('LimitError') };
  if (halt instanceof Stop) return { type: 'stopped', reason: halt.reason, fault: fault('Stopped') };
  if (halt instanceof Unsupported)
    return { type: 'unsupported', feature: halt.feature, advice: halt.advice, fault: fault('Unsupported') };
  if (halt instanceof OutOfReplies)
    return { type: 'error', faults: [{ ...fault('RuntimeError'), prompt: halt.prompt }] };
  return { type: 'error', faults: [fault('SyntaxError')] };
}

/** For a checker. A `Stop` is the host's own business, so it is rethrown. */
export function diagnosticOf(halt: Halt, location: Location): Diagnostic {
  if (halt instanceof Stop) throw halt;
  const refusal = halt instanceof Unsupported ? 'unsupported' : 'syntax-error';
  return { ...location, code: halt instanceof LimitExceeded ? 'limit' : refusal, message: halt.message };
}
