import { cannot } from '../runtime/errors.js';
import { format } from '../runtime/format.js';
import { extend, getSlice, itemsOf } from '../runtime/sequences.js';
import { convert } from '../runtime/show.js';
import { concatenate, toStr, textOf } from '../runtime/strings.js';
import { DanaSet, Dict } from '../runtime/tables.js';
import { isStr, type Str, Tuple, type Value } from '../runtime/values.js';
import type { Expression, Interpolation, TemplatePart } from '../syntax/ast.js';
import { RUNNING } from '../syntax/pipelines.js';
import { compileBounds, FieldAccess, ItemAccess } from './access.js';
import { compileCall } from './calls.js';
import { compileBranch } from './counting.js';
import { compileLambda } from './definitions.js';
import { compileComprehension } from './loops.js';
import { compileBinary, compileComparison, compileLogical, compileUnary } from './operations.js';
import { compileOperand, literalValue } from './operand.js';
import type { Evaluate, Scope } from './scope.js';
import { compileRead, localVariable } from './variables.js';

export function compileExpression(node: Expression, scope: Scope): Evaluate {
  switch (node.kind) {
    case 'int':
    case 'bool':
    case 'float':
    case 'str':
    case 'none':
      return constant(literalValue(node) as Value);
    case 'fstring':
      return compileTemplate(node.parts, scope);
    case 'variable':
      return compileRead(node, scope);
    case 'placeholder':
      return compileRead(localVariable(RUNNING, node), scope);
    case 'list':
      return compileItems(node.items, scope);
    case 'tuple': {
      const items = compileItems(node.items, scope);
      return (frame) => new Tuple(items(frame));
    }
    case 'set': {
      const [items, place] = [compileItems(node.items, scope), scope.place(node)];
      return (frame) => {
        const members = items(frame);
        scope.runtime.at = place;
        return new DanaSet(members);
      };
    }
    case 'starred': {
      const [evaluate, place] = [scope.expression(node.value), scope.place(node)];
      return (frame) => {
        const value = evaluate(frame);
        scope.runtime.at = place;
        return itemsOf(value, scope.runtime.meter) as Value[];
      };
    }
    case 'dict':
      return compileDict(node, scope);
    case 'comprehension':
      return compileComprehension(node, scope);
    case 'attribute': {
      const [object, field] = [compileOperand(node.object, scope), new FieldAccess(node.member, scope)];
      return (frame) => field.get(object.get(frame));
    }
    case 'index': {
      const [object, index] = [compileOperand(node.object, scope), compileOperand(node.index, scope)];
      const item = new ItemAccess(node, scope);
      return (frame) => item.get(object.get(frame), index.get(frame));
    }
    case 'slice': {
      const [object, bounds] = [compileOperand(node.object, scope), compileBounds(node, scope)];
      return (frame) => getSlice(object.get(frame), bounds(frame), scope.runtime.meter);
    }
    case 'call':
      return compileCall(node, scope);
    case 'lambda':
      return compileLambda(node, scope);
    case 'unary':
      return compileUnary(node.operator, node.operand, node, scope);
    case 'binary':
      return compileBinary(node.first, node.rest, scope);
    case 'compare':
      return compileComparison(node.first, node.rest, scope);
    case 'and':
    case 'or':
      return compileLogical(node.kind, node.operands, scope);
    case 'conditional': {
      const test = compileBranch(node.test, scope);
      const [then, otherwise] = [scope.expression(node.then), scope.expression(node.otherwise)];
      return (frame) => (test(frame) ? then(frame) : otherwise(frame));
    }
  }
}

function constant<Result extends Value>(value: Result): Evaluate<Result> {
  return () => value;
}

function compileItems(nodes: Expression[], scope: Scope): Evaluate<Value[]> {
  const items = nodes.map((item) => compileOperand(item, scope));
  if (nodes.some(({ kind }) => kind === 'starred')) {
    return (frame) =>
      items.reduce((values: Value[], item, index) => {
        const value = item.get(frame);
        return extend(
          values,
          nodes[index]!.kind === 'starred' ? (value as Value[]) : [value],
          scope.runtime.meter,
        );
      }, []);
  }
  return (frame) => {
    const values = new Array<Value>(items.length);
    for (let index = 0; index < items.length; index++) values[index] = items[index]!.get(frame);
    return values;
  };
}

function compileDict(node: Expression & { kind: 'dict' }, scope: Scope): Evaluate {
  const { runtime } = scope;
  const entries = node.entries.map(({ key, value }) => ({
    key: key && compileOperand(key, scope),
    value: compileOperand(value, scope),
  }));
  const place = scope.place(node);
  return (frame) => {
    const dict = new Dict();
    for (const entry of entries) {
      const key = entry.key?.get(frame);
      const value = entry.value.get(frame);
      runtime.at = place;
      if (key !== undefined) dict.set(key, value);
      else if (value instanceof Dict) dict.merge(value, runtime.meter);
      else throw cannot(value, 'is not a mapping');
    }
    return dict;
  };
}

function compileTemplate(nodes: TemplatePart[], scope: Scope): Evaluate<Str> {
  const { runtime } = scope;
  const parts = nodes.map((part) =>
    typeof part === 'string' ? constant(toStr(part)) : compileField(part, scope),
  );
  return (frame) => {
    let text: Str = '';
    for (let index = 0; index < parts.length; index++)
      text = concatenate(text, parts[index]!(frame), runtime.meter);
    return text;
  };
}

function compileField({ value, conversion, format: spec }: Interpolation, scope: Scope): Evaluate<Str> {
  const { runtime } = scope;
  const evaluate = scope.expression(value);
  const evaluateSpec = spec.length > 0 ? compileTemplate(spec, scope) : undefined;
  const place = scope.place(value);
  return (frame) => {
    let shown = evaluate(frame);
    const specText = evaluateSpec ? textOf(evaluateSpec(frame)) : '';
    runtime.at = place;
    if (conversion) shown = toStr(convert(shown, conversion, runtime.meter));
    if (specText === '' && typeof shown === 'number') return String(shown);
    return specText === '' && isStr(shown) ? shown : toStr(format(shown, specText, runtime.meter));
  };
}
