// Making closures and calling them.

import type { Span } from '../../common/source.js';
import { keyOf } from '../runtime/compare.js';
import { fitsHint } from '../runtime/hints.js';
import { noOverload } from '../runtime/indexing.js';
import { LIBRARY } from '../runtime/library/index.js';
import { allMatch } from '../runtime/sequences.js';
import {
  Builtin,
  Closure,
  NOTHING,
  Tuple,
  type Frame,
  type Key,
  type Routine,
  type Stretch,
  type Value,
} from '../runtime/values.js';
import type { Call, FunctionLiteral, Update } from '../syntax/ast.js';
import { ANY } from '../types/type.js';
import type { Compiler } from './compiler.js';
import { GIVES_UNIT, stretch, type Code } from './layout.js';
import type { Machine, Resumption } from './machine.js';

export function compileFunction(outer: Compiler, node: FunctionLiteral): Code {
  const variable = node.name?.variable;
  const declare = variable && outer.layout.declare(variable);
  const inner = outer.forInnerFunction();
  const routine = compileRoutine(inner, node);
  const { captures } = inner.layout;
  const create: Code = (frame) =>
    new Closure(
      routine,
      captures.map((cellIn) => cellIn(frame)),
    );
  if (!declare) return create;
  const write = outer.layout.write(variable);
  outer.emit((frame) => {
    // The function's own cell must exist before the closure, which captures it to call itself.
    declare(frame, NOTHING);
    write(frame, create(frame));
  });
  return GIVES_UNIT;
}

export function compileRoutine(compiler: Compiler, node: FunctionLiteral): Routine {
  const { layout, machine } = compiler;
  const stores = node.parameters.map(({ name }) => layout.declare(name.variable!));
  const remembered = node.pure ? memoise(compiler, stores.length) : (code: Code) => code;
  node.parameters.forEach(({ name }, i) => {
    if (name.variable!.captured) compiler.emit((frame) => stores[i]!(frame, frame[i + 1] as Value));
  });
  compiler.finish = (code) => {
    const result = remembered(compiler.held(code, node.resultHint, node));
    compiler.exit((frame) => machine.leave(result(frame)));
  };
  compiler.into(node.body, compiler.finish);
  return {
    name: node.name?.name ?? '?',
    parameters: node.parameters.map(({ hint }) => hint ?? ANY),
    result: node.resultHint ?? ANY,
    frameSize: layout.frameSize,
    entry: compiler.entry,
  };
}

/** Emits the look-up of an earlier result, and gives what records a new one. Each closure has its own results. */
function memoise(compiler: Compiler, count: number): (result: Code) => Code {
  const { machine } = compiler;
  const byCells = new WeakMap<object, Map<Key, Value>>();
  const resultsOf = (frame: Frame) => {
    const cells = frame[0] as object;
    return byCells.get(cells) ?? byCells.set(cells, new Map()).get(cells)!;
  };
  const { slot } = compiler.temporary();
  const body = stretch();
  compiler.exit((frame) => {
    const key = keyOf(new Tuple(frame.slice(1, count + 1) as Value[]), machine.meter);
    const known = resultsOf(frame).get(key);
    frame[slot] = key;
    return known === undefined ? body : machine.leave(known);
  }, body);
  return (result) => (frame) => {
    const value = result(frame);
    machine.meter.checkSize(resultsOf(frame).set(frame[slot] as Key, value).size);
    return value;
  };
}

export function evaluateAll(codes: readonly Code[], frame: Frame): Value[] {
  const values = new Array<Value>(codes.length);
  for (let i = 0; i < codes.length; i++) values[i] = codes[i]!(frame);
  return values;
}

/** Ends the stretch in a call, and gives the code that reads its result. */
function suspend(compiler: Compiler, site: Span, exitFor: (resumption: Resumption) => Stretch['exit']): Code {
  const { slot, read } = compiler.temporary();
  const next = stretch();
  compiler.exit(exitFor({ site, slot, next }), next);
  return read;
}

export function compileCall(compiler: Compiler, node: Call): Code {
  if (node.callee.kind === 'name') return compileNamedCall(compiler, node, node.callee.name, node.args);
  const [callee, ...args] = compiler.operands([node.callee, ...node.args]);
  return suspend(compiler, node, (resumption) => directCall(compiler.machine, callee!, args, resumption));
}

/** The usual call puts its arguments straight into the new frame. `start` has the words for all that can go wrong. */
function directCall(
  machine: Machine,
  calleeCode: Code,
  args: Code[],
  resumption: Resumption,
): Stretch['exit'] {
  return (frame) => {
    const callee = calleeCode(frame);
    if (!(callee instanceof Closure) || callee.routine.parameters.length !== args.length) {
      return machine.start(callee, evaluateAll(args, frame), resumption);
    }
    const { parameters, frameSize } = callee.routine;
    const inner: Frame = new Array(frameSize);
    for (let i = 0; i < args.length; i++) inner[i + 1] = args[i]!(frame);
    for (let i = 0; i < args.length; i++) {
      if (parameters[i] === ANY || fitsHint(inner[i + 1] as Value, parameters[i]!, machine.meter)) continue;
      return machine.start(callee, inner.slice(1, args.length + 1) as Value[], resumption);
    }
    return machine.enter(callee, inner, resumption);
  };
}

function takes(callee: Value, args: Value[]): boolean {
  if (callee instanceof Closure) return allMatch(args, callee.routine.parameters);
  return (
    callee instanceof Builtin &&
    callee.overloads.some(({ parameters }) => !parameters || allMatch(args, parameters))
  );
}

function nameOf(callee: Value): string {
  return callee instanceof Closure ? callee.routine.name : callee instanceof Builtin ? callee.name : '?';
}

/** Also for `x name= y`, which as an operator applies to each position of tuples. */
export function compileNamedCall(
  compiler: Compiler,
  node: Call | Update,
  name: string,
  operands: Parameters<Compiler['operands']>[0],
): Code {
  const { machine } = compiler;
  // In a chain of methods over several lines, an error belongs to the line of its own.
  const site = node.kind === 'call' ? { start: node.callee.start, end: node.end } : node;
  const { variables, overloads, settled } = node.candidates!;
  const builtin = new Builtin(
    name,
    overloads.map((position) => LIBRARY.get(name)!.overloads[position]!),
  );
  const codes = compiler.operands([
    ...variables.map((variable) => compiler.layout.read(variable)),
    ...operands,
  ]);
  const [callees, args] = [codes.slice(0, variables.length), codes.slice(variables.length)];
  if (variables.length === 0) {
    return (frame) => {
      const values = evaluateAll(args, frame);
      if (node.kind === 'update') return machine.operate(builtin, values, node);
      machine.site = site;
      return machine.call(builtin, values);
    };
  }
  return suspend(compiler, site, (resumption) => {
    if (settled) return directCall(machine, callees[0]!, args, resumption);
    return (frame) => {
      const candidates = [...evaluateAll(callees, frame), builtin];
      const values = evaluateAll(args, frame);
      const callee = candidates.find((candidate) => takes(candidate, values));
      if (callee) return machine.start(callee, values, resumption);
      machine.site = site;
      if (node.kind === 'call') noOverload(nameOf(candidates[0]!), values);
      frame[resumption.slot] = machine.byPosition(nameOf(candidates[0]!), values, (parts) => {
        const fitting = candidates.find((candidate) => takes(candidate, parts));
        return fitting && machine.call(fitting, parts);
      });
      return resumption.next;
    };
  });
}
