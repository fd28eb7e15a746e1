// `def`, `lambda` and `struct`.

import { fail } from '../runtime/errors.js';
import { type StructField, StructType } from '../runtime/structs.js';
import type { Value } from '../runtime/values.js';
import type { Definition, Expression, Identifier, Parameter, StructDefinition } from '../syntax/ast.js';
import { addBoundNames } from '../syntax/bindings.js';
import { callValue } from './calls.js';
import { Closure, type Code, Decorated } from './closure.js';
import { counted } from './counting.js';
import { isFunction, overload } from './dispatch.js';
import { HintCheck } from './hints.js';
import { addPipelineNames, compilePipeline } from './pipelines.js';
import type { Assign, Evaluate, Execute, Frame, Scope } from './scope.js';
import { compileSearch, compileWrite, homeOf, localVariable } from './variables.js';

export function compileDefinition(node: Definition, outer: Scope): Execute {
  const { name, parameters, returns, body } = node;
  const names = new Set(parameters.map((parameter) => parameter.name));
  const scope = outer.nest(
    body.kind === 'block' ? addBoundNames(body.statements, names) : addPipelineNames(body.stages, names),
    name.name,
  );
  scope.resultHint = returns && new HintCheck(returns, scope);
  const run =
    body.kind === 'block' ? scope.block(body.statements) : compilePipeline(body.stages, parameters, scope);
  const closure = compileClosure(parameters, counted(run, 'function', node, scope), scope, outer);
  const make = compileDecorators(node.decorators, closure, outer);
  const define = compileDefine(name, outer);
  return (frame) => {
    const made = make(frame);
    if (made instanceof Closure && made.isForStructs && !outer.parent) outer.unit.methods.add(made);
    return void define(frame, made);
  };
}

/** They are evaluated from the top down, and applied from the bottom up. */
function compileDecorators(nodes: Expression[], makeClosure: Evaluate<Closure>, scope: Scope): Evaluate {
  if (nodes.length === 0) return makeClosure;
  const { runtime } = scope;
  const evaluators = nodes.map((node) => scope.expression(node));
  return (frame) => {
    const decorators = evaluators.map((evaluate) => evaluate(frame));
    const original = makeClosure(frame);
    const made = decorators.reduceRight((inner: Value, decorator, index) => {
      runtime.at = scope.place(nodes[index]!);
      return callValue(runtime, decorator, [inner]);
    }, original);
    const isUsable = made === original || (made instanceof Closure && !original.isForStructs);
    return isUsable || !isFunction(made) ? made : new Decorated(original, made);
  };
}

export function compileLambda({ parameters, body }: Expression & { kind: 'lambda' }, outer: Scope): Evaluate {
  const scope = outer.nest(
    parameters.map((parameter) => parameter.name),
    '<lambda>',
  );
  return compileClosure(parameters, counted(scope.expression(body), 'function', body, scope), scope, outer);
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
  if (!defaults.some(Boolean)) return (frame) => new Closure(code, frame, []);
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

export function compileStruct({ name, family, fields, stray }: StructDefinition, outer: Scope): Execute {
  const compiled = fields.map((field) => {
    const hint = new HintCheck(field.hint, outer);
    const [type, makeDefault] = [hint.compileValue(), field.default && outer.expression(field.default)];
    return (frame: Frame): StructField => ({
      name: field.name,
      check: (value) => hint.check(frame, value),
      type: () => type(frame),
      makeDefault: makeDefault && (() => makeDefault(frame)),
    });
  });
  const write = compileWrite(localVariable(name.name, name), outer);
  return (frame) => {
    if (stray) {
      outer.runtime.at = outer.place(stray);
      throw fail('TypeError', `'${name.name}' holds only fields: define its methods after it`);
    }
    const bound = compiled.map((bind) => bind(frame));
    return void write(frame, new StructType(name.name, bound, family));
  };
}
