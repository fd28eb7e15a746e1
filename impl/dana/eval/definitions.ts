// `def`, `lambda` and `struct`.

import { StructType } from '../runtime/structs.js';
import type { Value } from '../runtime/values.js';
import type { Definition, Expression, Identifier, Parameter, Statement } from '../syntax/ast.js';
import { addBoundNames } from '../syntax/bindings.js';
import { Closure, type Code } from './closure.js';
import { isFunction, overload } from './dispatch.js';
import { HintCheck } from './hints.js';
import { addPipelineNames, compilePipeline } from './pipelines.js';
import type { Assign, Evaluate, Execute, Scope } from './scope.js';
import { compileSearch, compileWrite, homeOf, localVariable } from './variables.js';

export function compileDefinition({ name, parameters, returns, body }: Definition, outer: Scope): Execute {
  const names = new Set(parameters.map((parameter) => parameter.name));
  const scope = outer.nest(
    body.kind === 'block' ? addBoundNames(body.statements, names) : addPipelineNames(body.stages, names),
    name.name,
  );
  scope.resultHint = returns && new HintCheck(returns, scope);
  const run =
    body.kind === 'block' ? scope.block(body.statements) : compilePipeline(body.stages, parameters[0], scope);
  const makeClosure = compileClosure(parameters, run, scope, outer);
  const define = compileDefine(name, outer);
  return (frame) => {
    const closure = makeClosure(frame);
    if (closure.isForStructs && !outer.parent) outer.unit.methods.add(closure);
    return void define(frame, closure);
  };
}

export function compileLambda({ parameters, body }: Expression & { kind: 'lambda' }, outer: Scope): Evaluate {
  const scope = outer.nest(
    parameters.map((parameter) => parameter.name),
    '<lambda>',
  );
  return compileClosure(parameters, scope.expression(body), scope, outer);
}

function compileClosure(
  parameters: Parameter[],
  body: Execute,
  scope: Scope,
  outer: Scope,
): Evaluate<Closure> {
  const hints = parameters.map(({ kind, hint }) =>
    kind === 'plain' && hint ? new HintCheck(hint, outer) : undefined,
  );
  const firstStar = parameters.findIndex((parameter) => parameter.kind !== 'plain');
  const code: Code = {
    name: scope.owner,
    module: scope.unit.module,
    parameters,
    positional: firstStar < 0 ? parameters.length : firstStar,
    hints: hints.slice(0, hints.findLastIndex((hint) => hint) + 1),
    frameSize: scope.frameSize,
    body,
  };
  const defaults = parameters.map((parameter) => parameter.default && outer.expression(parameter.default));
  return (frame) =>
    new Closure(
      code,
      frame,
      defaults.map((evaluate) => evaluate?.(frame)),
    );
}

/** Binds a name as `def` and `from ... import` do: a function joins the other definitions of that name. */
export function compileDefine(identifier: Identifier, scope: Scope): Assign {
  const { name } = identifier;
  const variable = localVariable(name, identifier);
  const home = homeOf(variable, scope);
  const write = compileWrite(variable, scope);
  const findVisible = compileSearch(name, scope, isFunction);
  return (frame, value) => {
    const own = typeof home === 'number' ? frame[home] : home.value;
    write(frame, isFunction(value) ? overload(name, value, own, findVisible(frame)) : value);
  };
}

export function compileStruct({ name, fields }: Statement & { kind: 'struct' }, outer: Scope): Execute {
  const compiled = fields.map((field) => {
    const hint = new HintCheck(field.hint, outer);
    return {
      name: field.name,
      hint,
      type: hint.compileValue(),
      makeDefault: field.default && outer.expression(field.default),
    };
  });
  const write = compileWrite(localVariable(name.name, name), outer);
  return (frame) => {
    const bound = compiled.map(({ name, hint, type, makeDefault }) => ({
      name,
      check: (value: Value) => hint.check(frame, value),
      type: () => type(frame),
      makeDefault: makeDefault && (() => makeDefault(frame)),
    }));
    return void write(frame, new StructType(name.name, bound));
  };
}
