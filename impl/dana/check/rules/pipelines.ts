// The stages of a pipeline, each as the call that it stands for.

import type { Call, Expression, Parameter, Stage } from '../../syntax/ast.js';
import { callOf, callOfCase, feedOf } from '../../syntax/pipelines.js';
import { BUILTIN_SIGNATURES } from '../library/builtins.js';
import type { Frame } from '../program/frame.js';
import { ANY, NEVER, NONE, type Slot, type Type } from '../types/types.js';
import { constructorOf } from './calls.js';
import { makeShapedList } from './collections.js';
import { casesOf } from './overloads.js';
import { assignVariable } from './variables.js';

export function inferPipeline(frame: Frame, parameters: Parameter[], stages: Stage[], expected?: Type): Type {
  const captures = new Set<string>();
  const [first] = parameters;
  const start = first?.name ? frame.factOf(frame.scope.declare(first.name))!.type : NONE;
  return stages.reduce((running: Type, stage, index) => {
    const fed = feedOf(stage, index === 0 ? parameters : undefined);
    return inferStage(
      frame,
      stage,
      { running, fed, captures },
      stage === stages.at(-1) ? expected : undefined,
    );
  }, start);
}

interface Input {
  running: Type;
  fed: Expression[];
  captures: Set<string>;
}

function inferStage(frame: Frame, stage: Stage, input: Input, expected?: Type): Type {
  frame.at = stage.start;
  frame.placeholder = input.running;
  let result: Type;
  if (stage.kind === 'fan') {
    const results = stage.stages.map((branch) => inferStage(frame, branch, input));
    result = makeShapedList(frame, { span: stage, expected }, results);
  } else {
    const call = stageCall(frame, stage, input);
    result = call ? frame.infer(call, expected) : ANY;
  }
  if (!stage.capture) return result;
  input.captures.add(stage.capture.name);
  const variable = frame.scope.declare(stage.capture.name);
  assignVariable(frame, variable, result, stage.capture);
  frame.noteBinding(variable, stage.capture);
  return result;
}

/** The same object in every run, since collections belong to their node. Undefined if its arguments are not known. */
function stageCall(
  frame: Frame,
  stage: Stage & { kind: 'bare' | 'call' },
  { fed, captures }: Input,
): Call | undefined {
  const { stageCalls } = frame.program;
  const written =
    (frame.scope.find('case') ? undefined : callOfCase(stage, fed)) ?? callOf(stage, fed, captures);
  if (!stageCalls.has(stage)) stageCalls.set(stage, written);
  if (stage.kind === 'call' || written.args.length < 2) return stageCalls.get(stage);

  const callee = frame.infer(stage.callee);
  const room = callee === NEVER ? 1 : roomIn(frame, callee);
  if (room !== undefined)
    return Object.assign(stageCalls.get(stage)!, { args: written.args.slice(0, Math.max(1, room)) });
  if (frame.isStrict)
    frame.report(stage, 'unprovable', 'how many of the parameters this stage takes is not known');
  return undefined;
}

/** How many arguments it takes by position. A hinted function may take more than its hint says. */
function roomIn(frame: Frame, callee: Type): number | undefined {
  const count = (slots: readonly Slot[]) =>
    slots.some(({ kind }) => kind === '*')
      ? Infinity
      : slots.filter(({ kind }) => kind === 'plain' || kind === 'positional').length;
  switch (callee.kind) {
    case 'function':
      return callee.signature && !callee.spelling ? count(callee.signature.parameters) : undefined;
    case 'constructor':
      return count(constructorOf(frame, callee.struct).parameters);
    case 'builtin': {
      const native = BUILTIN_SIGNATURES.get(callee.name);
      return native && count(native.slots);
    }
    case 'overloads': {
      const general = callee.general ? roomIn(frame, callee.general) : 0;
      return general === undefined
        ? undefined
        : Math.max(general, ...[...casesOf(callee)].map(({ parameters }) => count(parameters)));
    }
    default:
      return undefined;
  }
}
