import type { LogRecord, RunOptions } from '../../common/api.js';
import { Meter } from '../../common/limits.js';
import { type Site, Source } from '../../common/source.js';
import { Transcript } from '../../common/transcript.js';
import type { Memory } from '../agents/methods.js';
import type { Scope } from '../syntax/ast.js';
import { DanaError, tooDeep } from './errors.js';
import type { Struct } from './structs.js';
import type { Dict } from './tables.js';
import { type Cell, Namespace, type Value } from './values.js';

/** The version of the language that the specification describes. */
const DANA_VERSION = '0.5';

const SHALLOW = 16;

/** A site, and the name of the function or module whose code it is. */
export interface Place extends Site {
  owner: string;
}

/** Gives the reply of `reason()`. The options hold the call's keywords too. */
export type Reasoner = (prompt: string, options: Record<string, unknown>) => unknown;

export interface RuntimeOptions extends RunOptions {
  reason?: Reasoner;
}

/**
 * The state of a running program. No call cleans up after an error: `at` and `depth` stay as they were
 * when it was thrown, and whoever catches it reads the trace from them and then resets them.
 */
export class Runtime {
  /** `local` is the entry file's. All four outlive a run, for a host that keeps its context. */
  readonly scopes: Record<Scope, Namespace> = {
    local: new Namespace(),
    private: new Namespace(),
    public: new Namespace(),
    system: new Namespace(),
  };
  readonly desiredType: Cell;
  readonly memories = new WeakMap<Struct, Memory>();
  /** What `._poet` gives for each value that came out of `@poet`, so that the value itself needs no wrapper. */
  readonly poetResults = new Map<Value, Dict>();
  model = 'mock';

  options!: RuntimeOptions;
  meter!: Meter;
  transcript!: Transcript;
  logLevel!: LogRecord['level'];
  repliesUsed = 0;
  /** Set before anything that can fail. */
  at!: Place;
  depth = 0;
  /** The error that the innermost `except` block is handling. */
  handling: DanaError | undefined = undefined;
  private readonly calls: Place[] = [];

  constructor() {
    this.scopes.system.set('dana_version', DANA_VERSION);
    this.desiredType = this.scopes.system.cell('__dana_desired_type');
  }

  /** Starts a run, and gives its source. */
  begin(text: string, options: RuntimeOptions): Source {
    const source = new Source(options.file ?? '<program>', text);
    this.options = options;
    this.meter = new Meter(options.limits, options.poll);
    this.transcript = new Transcript(this.meter, options);
    this.logLevel = 'info';
    this.repliesUsed = this.depth = 0;
    this.at = { source, span: { start: 0, end: 0 }, owner: '<module>' };
    this.handling = undefined;
    this.desiredType.value = null;
    return source;
  }

  enter(call: Place): void {
    this.at = call;
    if (this.depth >= this.meter.limits.callDepth) {
      throw tooDeep(`(${this.meter.exceeded('callDepth').message})`);
    }
    this.meter.step();
    this.calls[this.depth++] = call;
  }

  leave(): void {
    this.depth--;
  }

  trace(): Place[] {
    return [...this.calls.slice(0, this.depth), this.at];
  }

  /**
   * What was thrown as an error with its trace, or undefined if no program may catch it. That holds for
   * the host's stack overflow too, or a program's result would depend on the thread that runs it.
   */
  catchable(thrown: unknown): DanaError | undefined {
    if (!(thrown instanceof DanaError)) return undefined;
    thrown.trace ??= this.trace();
    return thrown;
  }
}

/** Tells an error that was thrown from one that a function returns as a value. */
export class Failure {
  constructor(readonly error: DanaError) {}
}

/** Runs a block, and after an error puts the runtime back as it was. Limits and the like pass through. */
export function attempt<Input, Result>(
  runtime: Runtime,
  block: (input: Input) => Result,
  input: Input,
): Result | Failure {
  const { depth, handling } = runtime;
  const desiredType = runtime.desiredType.value;
  try {
    return block(input);
  } catch (thrown) {
    const error = runtime.catchable(thrown);
    if (!error) throw thrown;
    // Its trace was a copy of all the calls in progress.
    if (runtime.depth > SHALLOW) runtime.meter.work(runtime.depth);
    runtime.depth = depth;
    runtime.handling = handling;
    runtime.desiredType.value = desiredType;
    return new Failure(error);
  }
}
