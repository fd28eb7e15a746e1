// The body of `def f(x) = a | b(1) as c | [d, e]`.

import { CASE } from '../agents/functions.js';
import { Callable } from '../runtime/values.js';
import type { Expression, Parameter, Stage } from '../syntax/ast.js';
import { callOf, callOfCase, feedOf, RUNNING } from '../syntax/pipelines.js';
import { callValue } from './calls.js';
import type { Evaluate, Execute, Scope } from './scope.js';
import { compileWrite, localVariable } from './variables.js';

export function addPipelineNames(stages: Stage[], names: Set<string>): Set<string> {
  for (const stage of stages) {
    if (stage.capture) names.add(stage.capture.name);
    if (stage.kind === 'fan') addPipelineNames(stage.stages, names);
  }
  return names.add(RUNNING);
}

export function compilePipeline(stages: Stage[], parameters: Parameter[], scope: Scope): Execute {
  const running = scope.slots.get(RUNNING)!;
  const captures = new Set<string>();
  const steps = stages.map((stage, index) =>
    compileStage(stage, feedOf(stage, index === 0 ? parameters : undefined), captures, scope),
  );
  const place = scope.place(stages.at(-1)!);
  return (frame) => {
    let value = parameters[0] ? (frame[1] ?? null) : null;
    for (const step of steps) {
      frame[running] = value;
      value = step(frame);
    }
    if (!scope.resultHint || scope.resultHint.fits(frame, value)) return value;
    scope.runtime.at = place;
    throw scope.resultHint.wrongResult(value);
  };
}

function compileStage(stage: Stage, fed: Expression[], captures: Set<string>, scope: Scope): Evaluate {
  let evaluate: Evaluate;
  if (stage.kind === 'fan') {
    const branches = stage.stages.map((branch) => compileStage(branch, fed, captures, scope));
    evaluate = (frame) => branches.map((branch) => branch(frame));
  } else evaluate = compileCallOf(stage, fed, captures, scope);
  if (!stage.capture) return evaluate;
  captures.add(stage.capture.name);
  const capture = compileWrite(localVariable(stage.capture.name, stage.capture), scope);
  return (frame) => {
    const value = evaluate(frame);
    capture(frame, value);
    return value;
  };
}

function compileCallOf(
  stage: Stage & { kind: 'bare' | 'call' },
  fed: Expression[],
  captures: Set<string>,
  scope: Scope,
): Evaluate {
  const call = callOf(stage, fed, captures);
  const [plain, readCallee] = [scope.expression(call), scope.expression(call.callee)];
  const choice = callOfCase(stage, fed);
  if (choice) {
    const choose = scope.expression(choice);
    return (frame) => (readCallee(frame) === CASE ? choose : plain)(frame);
  }
  if (call.args.length < 2 || stage.kind === 'call') return plain;

  // The parameters that a first stage has no room for are there for the later ones.
  const values = fed.map((value) => scope.expression(value));
  const place = scope.place(stage);
  return (frame) => {
    const callee = readCallee(frame);
    const count = callee instanceof Callable ? Math.max(1, callee.mostPositional) : 1;
    const args = values.slice(0, count).map((evaluate) => evaluate(frame));
    scope.runtime.at = place;
    return callValue(scope.runtime, callee, args);
  };
}
