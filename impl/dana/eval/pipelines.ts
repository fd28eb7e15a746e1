// The body of `def f(x) = a | b(1) as c | [d, e]`.

import type { Parameter, Stage } from '../syntax/ast.js';
import { callOf } from '../syntax/pipelines.js';
import type { Evaluate, Execute, Scope } from './scope.js';
import { compileWrite, localVariable } from './variables.js';

/** The variable that holds the running value. */
export const RUNNING = '$$';

export function addPipelineNames(stages: Stage[], names: Set<string>): Set<string> {
  for (const stage of stages) {
    if (stage.capture) names.add(stage.capture.name);
    if (stage.kind === 'fan') addPipelineNames(stage.stages, names);
  }
  return names.add(RUNNING);
}

export function compilePipeline(stages: Stage[], first: Parameter | undefined, scope: Scope): Execute {
  const running = scope.slots.get(RUNNING)!;
  const captures = new Set<string>();
  const steps = stages.map((stage, index) =>
    compileStage(stage, index > 0 || !!first?.name, captures, scope),
  );
  const place = scope.place(stages.at(-1)!);
  return (frame) => {
    let value = first ? (frame[1] ?? null) : null;
    for (const step of steps) {
      frame[running] = value;
      value = step(frame);
    }
    if (!scope.resultHint || scope.resultHint.fits(frame, value)) return value;
    scope.runtime.at = place;
    throw scope.resultHint.wrongResult(value);
  };
}

/** `isFed` is false only for the first stage of a pipeline without parameters, which has no running value. */
function compileStage(stage: Stage, isFed: boolean, captures: Set<string>, scope: Scope): Evaluate {
  let evaluate: Evaluate;
  if (stage.kind === 'fan') {
    const branches = stage.stages.map((branch) => compileStage(branch, isFed, captures, scope));
    evaluate = (frame) => branches.map((branch) => branch(frame));
  } else evaluate = scope.expression(callOf(stage, isFed, captures));
  if (!stage.capture) return evaluate;
  captures.add(stage.capture.name);
  const capture = compileWrite(localVariable(stage.capture.name, stage.capture), scope);
  return (frame) => {
    const value = evaluate(frame);
    capture(frame, value);
    return value;
  };
}
