import { deleteItem, deleteSlice, setSlice, unpack } from '../runtime/sequences.js';
import { Tuple, type Value } from '../runtime/values.js';
import type { Expression, Index, Slice, Statement, Target } from '../syntax/ast.js';
import { compileBounds, FieldAccess, ItemAccess } from './access.js';
import { HintCheck } from './hints.js';
import { compileOperand, type Operand } from './operand.js';
import { compileOperation, compileStep } from './operations.js';
import type { Assign, Evaluate, Execute, Frame, Scope } from './scope.js';
import { compileWrite, homeOf } from './variables.js';

type Node<Kind> = Statement & { kind: Kind };

/** What an `Operand` is to reading: it writes a variable of the current frame without calling a closure. */
export class Destination {
  private readonly slot: number;
  private readonly assign: Assign;

  constructor(target: Target, scope: Scope) {
    const home = target.kind === 'variable' ? homeOf(target, scope) : 0;
    this.slot = typeof home === 'number' ? home : 0;
    this.assign = compileTarget(target, scope);
  }

  set(frame: Frame, value: Value): void {
    if (this.slot > 0) frame[this.slot] = value;
    else this.assign(frame, value);
  }
}

function compileTarget(target: Target, scope: Scope): Assign {
  const { runtime } = scope;
  if (target.kind === 'variable') return compileWrite(target, scope);
  if (target.kind === 'unpack') {
    const parts = target.targets.map((part) => new Destination(part, scope));
    const [place, { star }] = [scope.place(target), target];
    const isPair = parts.length === 2 && star === undefined;
    return (frame, value) => {
      const pair = value instanceof Tuple ? value.items : value;
      if (isPair && Array.isArray(pair) && pair.length === 2) {
        const second = pair[1] as Value;
        parts[0]!.set(frame, pair[0] as Value);
        return parts[1]!.set(frame, second);
      }
      runtime.at = place;
      const items = unpack(value, parts.length, runtime.meter, star);
      for (let index = 0; index < parts.length; index++) parts[index]!.set(frame, items[index]!);
    };
  }
  const object = compileOperand(target.object, scope);
  switch (target.kind) {
    case 'attribute': {
      const field = new FieldAccess(target.member, scope);
      return (frame, value) => field.set(object.get(frame), value);
    }
    case 'index': {
      const [item, index] = [new ItemAccess(target, scope), compileOperand(target.index, scope)];
      return (frame, value) => item.set(object.get(frame), index.get(frame), value);
    }
    case 'slice': {
      const bounds = compileBounds(target, scope);
      return (frame, value) => setSlice(object.get(frame), bounds(frame), value, runtime.meter);
    }
  }
}

function assignTo(target: Target, evaluate: Evaluate, scope: Scope): Execute {
  const home = target.kind === 'variable' ? homeOf(target, scope) : undefined;
  if (typeof home === 'number') return (frame) => void (frame[home] = evaluate(frame));
  if (home) return (frame) => void (home.value = evaluate(frame));
  if (target.kind !== 'index') {
    const assign = compileTarget(target, scope);
    return (frame) => void assign(frame, evaluate(frame));
  }
  const [object, index] = [compileOperand(target.object, scope), compileOperand(target.index, scope)];
  const item = new ItemAccess(target, scope);
  return (frame) => {
    const value = evaluate(frame);
    return void item.set(object.get(frame), index.get(frame), value);
  };
}

/** `a, b = c, d` needs no tuple. */
function compilePair(target: Target, value: Expression, scope: Scope): Execute | undefined {
  if (target.kind !== 'unpack' || target.targets.length !== 2 || target.star !== undefined) return undefined;
  if (value.kind !== 'tuple' || value.items.length !== 2) return undefined;
  if (value.items.some(({ kind }) => kind === 'starred')) return undefined;
  const [first, second] = value.items.map((item) => compileOperand(item, scope)) as [Operand, Operand];
  const left = new Destination(target.targets[0]!, scope);
  const right = new Destination(target.targets[1]!, scope);
  return (frame) => {
    const a = first.get(frame);
    const b = second.get(frame);
    left.set(frame, a);
    return void right.set(frame, b);
  };
}

export function compileAssign({ targets, value }: Node<'assign'>, scope: Scope): Execute {
  if (targets.length === 1)
    return compilePair(targets[0]!, value, scope) ?? assignTo(targets[0]!, scope.expression(value), scope);
  const evaluate = scope.expression(value);
  const assigns = targets.map((target) => compileTarget(target, scope));
  return (frame) => {
    const result = evaluate(frame);
    for (const assign of assigns) assign(frame, result);
    return undefined;
  };
}

export function compileHinted(node: Node<'hinted'>, scope: Scope): Execute {
  if (!node.value) return () => undefined;
  const { runtime } = scope;
  const { desiredType } = runtime;
  const hint = new HintCheck(node.hint, scope);
  const hintedType = hint.compileValue();
  const evaluate = scope.expression(node.value);
  const place = scope.place(node);
  const evaluateChecked: Evaluate = (frame) => {
    const outer = desiredType.value;
    desiredType.value = hintedType(frame);
    const value = evaluate(frame);
    desiredType.value = outer;
    runtime.at = place;
    hint.check(frame, value);
    return value;
  };
  return assignTo(node.target, evaluateChecked, scope);
}

/** In `a[i] += b`, `a` and `i` are evaluated once. */
export function compileUpdate({ target, operation }: Node<'update'>, scope: Scope): Execute {
  if (target.kind === 'variable') {
    const updated = compileOperation(compileOperand(target, scope), operation, scope, 'in place');
    return assignTo(target, updated, scope);
  }
  const objectOperand = compileOperand(target.object, scope);
  const update = compileStep(operation, scope, 'in place');
  if (target.kind === 'attribute') {
    const field = new FieldAccess(target.member, scope);
    return (frame) => {
      const object = objectOperand.get(frame);
      return void field.set(object, update(field.get(object), frame));
    };
  }
  const [item, indexOperand] = [new ItemAccess(target, scope), compileOperand(target.index, scope)];
  return (frame) => {
    const container = objectOperand.get(frame);
    const index = indexOperand.get(frame);
    return void item.set(container, index, update(item.get(container, index), frame));
  };
}

export function compileDelete(target: Index | Slice, scope: Scope): Execute {
  const { runtime } = scope;
  const object = compileOperand(target.object, scope);
  if (target.kind === 'slice') {
    const bounds = compileBounds(target, scope);
    return (frame) => void deleteSlice(object.get(frame), bounds(frame), runtime.meter);
  }
  const indexOperand = compileOperand(target.index, scope);
  const place = scope.place(target);
  return (frame) => {
    const [container, index] = [object.get(frame), indexOperand.get(frame)];
    runtime.at = place;
    return void deleteItem(container, index, runtime.meter);
  };
}
