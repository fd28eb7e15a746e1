// `raise` and `try`.

import { DanaError, ERROR_KINDS, ErrorKind, fail } from '../runtime/errors.js';
import { attempt, Failure, type Runtime } from '../runtime/runtime.js';
import { isStr, Tuple, type Value } from '../runtime/values.js';
import type { Handler, Statement } from '../syntax/ast.js';
import type { Completion, Execute, Frame, Scope } from './scope.js';
import { compileWrite, localVariable } from './variables.js';

/** Deals with an error that the guarded block threw. */
type Recover = (frame: Frame, error: DanaError) => Completion;

export function compileRaise(node: Statement & { kind: 'raise' }, scope: Scope): Execute {
  const { runtime } = scope;
  const [evaluate, evaluateCause] = [node.value, node.cause].map((part) => part && scope.expression(part));
  const place = scope.place(node);
  return (frame) => {
    const value = evaluate?.(frame);
    const cause = evaluateCause?.(frame) ?? null;
    runtime.at = place;
    if (value === undefined) throw runtime.handling ?? fail('RuntimeError', 'No active exception to reraise');
    if (cause !== null) toError(cause);
    const error = toError(value);
    error.trace = undefined;
    throw error;
  };
}

function toError(value: Value): DanaError {
  if (value instanceof DanaError) return value;
  if (value instanceof ErrorKind) return new DanaError(value, []);
  if (isStr(value)) return new DanaError(ERROR_KINDS.get('RuntimeError')!, [value]);
  throw fail('TypeError', 'exceptions must derive from BaseException');
}

export function compileTry(node: Statement & { kind: 'try' }, scope: Scope): Execute {
  const { runtime } = scope;
  const handlers = node.handlers.map((handler) => compileHandler(handler, scope));
  const handled = guard(runtime, scope.block(node.body), scope.block(node.otherwise), (frame, error) => {
    const handler = handlers.find(({ catches }) => catches(frame, error));
    if (!handler) throw error;
    return handler.run(frame, error);
  });
  if (node.cleanup.length === 0) return handled;

  // A jump out of `finally` replaces whatever was under way, even an error.
  const cleanUp = scope.block(node.cleanup);
  return (frame) => {
    const outcome = attempt(runtime, handled, frame);
    const jump =
      outcome instanceof Failure ? whileHandling(runtime, outcome.error, cleanUp, frame) : cleanUp(frame);
    if (jump !== undefined) return jump;
    if (outcome instanceof Failure) throw outcome.error;
    return outcome;
  };
}

function guard(runtime: Runtime, body: Execute, otherwise: Execute, recover: Recover): Execute {
  return (frame) => {
    const outcome = attempt(runtime, body, frame);
    if (outcome instanceof Failure) return recover(frame, outcome.error);
    return outcome === undefined ? otherwise(frame) : outcome;
  };
}

function whileHandling(runtime: Runtime, error: DanaError, block: Execute, frame: Frame): Completion {
  const outer = runtime.handling;
  runtime.handling = error;
  const completion = block(frame);
  runtime.handling = outer;
  return completion;
}

function compileHandler({ caught, binding, body }: Handler, scope: Scope) {
  const { runtime } = scope;
  const test = caught && { evaluate: scope.expression(caught), place: scope.place(caught) };
  const bind = binding && compileWrite(localVariable(binding.name, binding), scope);
  const block = scope.block(body);
  const catches = (frame: Frame, error: DanaError) => {
    if (!test) return true;
    const value = test.evaluate(frame);
    runtime.at = test.place;
    return toKinds(value).some((kind) => error.kind.isA(kind.name));
  };
  const run: Recover = (frame, error) => {
    bind?.(frame, error);
    try {
      return whileHandling(runtime, error, block, frame);
    } finally {
      bind?.(frame, undefined);
    }
  };
  return { catches, run };
}

function toKinds(value: Value): readonly ErrorKind[] {
  const kinds = value instanceof Tuple ? value.items : [value];
  if (kinds.every((kind) => kind instanceof ErrorKind)) return kinds;
  throw fail('TypeError', 'catching classes that do not inherit from BaseException is not allowed');
}
