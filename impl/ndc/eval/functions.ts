// Making closures and calling them.

import { LIBRARY } from '../runtime/builtins.js';
import { Closure, NOTHING, type Frame, type Routine, type Value } from '../runtime/values.js';
import type { Call, FunctionLiteral, Name } from '../syntax/ast.js';
import { ANY } from '../types/type.js';
import type { Compiler } from './compiler.js';
import type { Code } from './layout.js';

export function compileFunction(outer: Compiler, node: FunctionLiteral): Code {
  const variable = node.name?.variable;
  const declare = variable && outer.layout.declare(variable);
  const inner = outer.forInnerFunction();
  const routine = compileRoutine(inner, node);
  const { captures } = inner.layout;
  const cellsIn = (frame: Frame) => captures.map((cellIn) => cellIn(frame));
  const create: Code = (frame) => new Closure(routine, cellsIn(frame));
  if (!declare) return create;
  const write = outer.layout.write(variable);
  return (frame) => {
    // The function's own cell must exist before the closure, which captures it to call itself.
    declare(frame, NOTHING);
    write(frame, create(frame));
    return NOTHING;
  };
}

function compileRoutine(compiler: Compiler, node: FunctionLiteral): Routine {
  const { layout } = compiler;
  const boxes = node.parameters.flatMap(({ name }, i) => {
    const declare = layout.declare(name.variable!);
    return name.variable!.captured ? [(frame: Frame) => declare(frame, frame[i + 1] as Value)] : [];
  });
  const body = compiler.functionBody(node.body);
  const boxingBody: Code = (frame) => {
    for (const box of boxes) box(frame);
    return body(frame);
  };
  return {
    name: node.name?.name ?? 'fn',
    parameters: node.parameters.map(({ hint }) => hint ?? ANY),
    result: node.resultHint ?? ANY,
    frameSize: layout.frameSize,
    body: boxes.length > 0 ? boxingBody : body,
  };
}

export function evaluateAll(codes: readonly Code[], frame: Frame): Value[] {
  const values = new Array<Value>(codes.length);
  for (let i = 0; i < codes.length; i++) values[i] = codes[i]!(frame);
  return values;
}

export function compileCall(compiler: Compiler, node: Call): Code {
  const { machine } = compiler;
  if (node.callee.kind === 'name') return compileNamedCall(compiler, node, node.callee);
  const calleeCode = compiler.value(node.callee);
  const args = node.args.map((arg) => compiler.value(arg));
  return (frame) => {
    const callee = calleeCode(frame);
    const values = evaluateAll(args, frame);
    machine.site = node;
    return machine.call(callee, values);
  };
}

function compileNamedCall(compiler: Compiler, node: Call, { name }: Name): Code {
  const { machine } = compiler;
  const args = node.args.map((arg) => compiler.value(arg));
  const candidates = node.candidates!.map((variable) => compiler.layout.read(variable));
  if (node.proven) {
    const callee = candidates[0]!;
    return (frame) => {
      const closure = callee(frame) as Closure;
      const inner: Frame = new Array(closure.routine.frameSize);
      for (let i = 0; i < args.length; i++) inner[i + 1] = args[i]!(frame);
      return machine.enter(closure, inner, node);
    };
  }
  const builtin = LIBRARY.get(name);
  return (frame) => {
    const values = evaluateAll(args, frame);
    machine.site = node;
    for (const candidate of candidates) {
      const result = machine.tryCall(candidate(frame), values);
      if (result !== undefined) return result;
    }
    const result = builtin && machine.tryCall(builtin, values);
    if (result === undefined) throw machine.noFunction(name, values, evaluateAll(candidates, frame));
    return result;
  };
}
