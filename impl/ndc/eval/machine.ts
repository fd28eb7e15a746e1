import type { Meter } from '../../common/limits.js';
import type { Span } from '../../common/source.js';
import type { Transcript } from '../../common/transcript.js';
import { notCallable, refuseCall, refuseOperands, type Refusal } from '../runtime/builtins.js';
import { allConform, typeOf } from '../runtime/sequences.js';
import { Builtin, Closure, NOTHING, RuntimeFault } from '../runtime/values.js';
import type { Frame, Host, Value } from '../runtime/values.js';

const typesOf = (values: Value[]) => values.map((value) => typeOf(value));

function fault({ message, perhapsUnsupported }: Refusal): RuntimeFault {
  return new RuntimeFault(message, perhapsUnsupported);
}

/** The state of one run. No program can catch an error, so after one it still shows where that happened. */
export class Machine implements Host {
  /** The operation in progress. Code sets it before anything that may fail. */
  site: Span = { start: 0, end: 0 };
  /** The value of the `return` that is on its way out of a function. */
  returned: Value = NOTHING;
  private depth = 0;
  private readonly callSites: Span[] = [];
  private readonly callees: Closure[] = [];

  constructor(
    readonly meter: Meter,
    private readonly transcript: Transcript,
  ) {}

  /** Outermost first. */
  get calls(): { site: Span; callee: string }[] {
    return this.callSites
      .slice(0, this.depth)
      .map((site, i) => ({ site, callee: this.callees[i]!.routine.name }));
  }

  print(text: string): void {
    this.transcript.print(text);
  }

  /** Runs a closure on a frame that already holds its arguments. */
  enter(closure: Closure, frame: Frame, site: Span): Value {
    const { depth, meter } = this;
    this.site = site;
    if (depth >= meter.limits.callDepth) throw meter.exceeded('callDepth');
    meter.step();
    this.callSites[depth] = site;
    this.callees[depth] = closure;
    this.depth = depth + 1;
    frame[0] = closure.cells;
    const result = closure.routine.body(frame);
    this.depth = depth;
    return result;
  }

  /** Calls the value if it is a function that takes these arguments. */
  tryCall(callee: Value, args: Value[]): Value | undefined {
    if (callee instanceof Builtin) {
      for (const overload of callee.overloads) {
        const { parameters } = overload;
        if (!parameters || allConform(args, parameters, this.meter)) return overload.apply(args, this);
      }
      return undefined;
    }
    if (!(callee instanceof Closure) || !allConform(args, callee.routine.parameters, this.meter))
      return undefined;
    const { site } = this;
    const frame: Frame = new Array(callee.routine.frameSize);
    for (let i = 0; i < args.length; i++) frame[i + 1] = args[i]!;
    const result = this.enter(callee, frame, site);
    this.site = site;
    return result;
  }

  call(callee: Value, args: Value[]): Value {
    const result = this.tryCall(callee, args);
    if (result !== undefined) return result;
    if (callee instanceof Builtin) throw this.noFunction(callee.name, args, []);
    if (!(callee instanceof Closure)) throw new RuntimeFault(notCallable(typeOf(callee)));
    throw new RuntimeFault(this.noFunction(callee.routine.name, args, [callee]).message);
  }

  /** `declared` are the values of the program's own variables of that name, innermost first. */
  noFunction(name: string, args: Value[], declared: Value[]): RuntimeFault {
    return fault(refuseCall(name, typesOf(args), typesOf(declared)));
  }

  operate(operator: Builtin, operands: Value[], site: Span): Value {
    this.site = site;
    const result = this.tryCall(operator, operands);
    if (result !== undefined) return result;
    throw fault(refuseOperands(operator.name, typesOf(operands)));
  }
}
