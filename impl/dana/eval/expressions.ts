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
import { compileComparison } from './comparisons.js';
import { compileBranch } from './counting.js';
import { compileLambda } from './definitions.js';
import { compileComprehension } from './loops.js';
import { compileBinary, compileLogical, compileUnary } from './operations.js';
import { compileOperand, literalValue, Operand } from './operand.js';
import type { Evaluate, Frame, Scope } from './scope.js';
import { compileRead, localVariable } from './variables.js';

export function compileExpression(node: Expression, scope: Scope): Evaluate {
  switch (node.kind) {
    case 'int':
    case 'bool':
    case 'float':
    case 'str':
    case 'none':
      return Operand.of(literalValue(node) as Value).evaluate;
    case 'fstring':
      return compileTemplate(node.parts, scope);
    case 'variable':
      return compileRead(node, scope);
    case 'placeholder':
      return compileRead(localVariable(RUNNING, node), scope);
    case 'list': {
      const items = new Items(node.items, scope);
      return (frame) => items.get(frame);
    }
    case 'tuple': {
      const items = new Items(node.items, scope);
      return (frame) => new Tuple(items.get(frame));
    }
    case 'set': {
      const [items, place] = [new Items(node.items, scope), scope.place(node)];
      return (frame) => {
        const members = items.get(frame);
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
      return (frame) =>
        item.get(object.peek(frame) ?? object.evaluate(frame), index.peek(frame) ?? index.evaluate(frame));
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
      return compileBinary(node, scope);
    case 'compare':
      return compileComparison(node, scope);
    case 'and':
    case 'or':
      return compileLogical(node.kind, node.operands, scope);
    case 'conditional': {
      const test = compileBranch(node.test, scope);
      const [then, otherwise] = [compileOperand(node.then, scope), compileOperand(node.otherwise, scope)];
      return (frame) => (test(frame) ? then : otherwise).get(frame);
    }
  }
}

/** What stands between the brackets of a list, tuple or set. */
class Items {
  private readonly operands: Operand[];
  private readonly hasStar: boolean;

  constructor(
    private readonly nodes: Expression[],
    private readonly scope: Scope,
  ) {
    this.operands = nodes.map((item) => compileOperand(item, scope));
    this.hasStar = nodes.some(({ kind }) => kind === 'starred');
  }

  get(frame: Frame): Value[] {
    const { operands } = this;
    if (this.hasStar) return this.spread(frame);
    if (operands.length === 2) return [operands[0]!.get(frame), operands[1]!.get(frame)];
    const values = new Array<Value>(operands.length);
    for (let index = 0; index < operands.length; index++) values[index] = operands[index]!.get(frame);
    return values;
  }

  private spread(frame: Frame): Value[] {
    return this.operands.reduce((values: Value[], operand, index) => {
      const value = operand.get(frame);
      const items = this.nodes[index]!.kind === 'starred' ? (value as Value[]) : [value];
      return extend(values, items, this.scope.runtime.meter);
    }, []);
  }
}

function compileDict(node: Expression & { kind: 'dict' }, scope: Scope): Evaluate {
  const { runtime } = scope;
  const names = node.entries.flatMap(({ key }) => (key?.kind === 'str' ? key.value : []));
  if (new Set(names).size === node.entries.length) {
    const keys = names.map(toStr);
    const values = new Items(
      node.entries.map(({ value }) => value),
      scope,
    );
    return (frame) => Dict.of(keys.slice(), values.get(frame));
  }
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
    typeof part === 'string' ? Operand.of(toStr(part)) : new Operand(compileField(part, scope)),
  );
  return (frame) => {
    let text: Str = '';
    for (let index = 0; index < parts.length; index++)
      text = concatenate(text, parts[index]!.get(frame) as Str, runtime.meter);
    return text;
  };
}

function compileField({ value, conversion, format: spec }: Interpolation, scope: Scope): Evaluate<Str> {
  const { runtime } = scope;
  const operand = compileOperand(value, scope);
  const evaluateSpec = spec.length > 0 ? compileTemplate(spec, scope) : undefined;
  const place = scope.place(value);
  return (frame) => {
    let shown = operand.get(frame);
    const specText = evaluateSpec ? textOf(evaluateSpec(frame)) : '';
    runtime.at = place;
    if (conversion) shown = toStr(convert(shown, conversion, runtime.meter));
    if (specText === '' && typeof shown === 'number') return String(shown);
    return specText === '' && isStr(shown) ? shown : toStr(format(shown, specText, runtime.meter));
  };
}
