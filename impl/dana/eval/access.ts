// Fields, elements and slices, read and written.

import { getAttribute, setAttribute } from '../runtime/attributes.js';
import { type Bounds, getItem, setItem } from '../runtime/sequences.js';
import { substring } from '../runtime/strings.js';
import { Struct, type StructType } from '../runtime/structs.js';
import { isStr, Tuple, type Value } from '../runtime/values.js';
import type { Identifier, Index, Slice } from '../syntax/ast.js';
import type { Place, Runtime } from '../runtime/runtime.js';
import { compileOperand } from './operand.js';
import type { Evaluate, Scope } from './scope.js';

/** One `.name` in the source. It remembers where the last struct that it met keeps the field. */
export class FieldAccess {
  private readonly runtime: Runtime;
  private readonly name: string;
  private readonly place: Place;
  private type: StructType | undefined = undefined;
  private index = -1;

  constructor(member: Identifier, scope: Scope) {
    this.runtime = scope.runtime;
    this.name = member.name;
    this.place = scope.place(member);
  }

  get(object: Value): Value {
    if (this.isField(object)) return object.values[this.index]!;
    this.runtime.at = this.place;
    return getAttribute(this.runtime, object, this.name);
  }

  set(object: Value, value: Value): void {
    this.runtime.at = this.place;
    if (this.isField(object)) object.set(this.index, value);
    else setAttribute(this.runtime, object, this.name, value);
  }

  private isField(object: Value): object is Struct {
    if (!(object instanceof Struct)) return false;
    if (object.type !== this.type) {
      this.type = object.type;
      this.index = object.type.indexes.get(this.name) ?? -1;
    }
    return this.index >= 0;
  }
}

/** One `[index]` in the source. */
export class ItemAccess {
  private readonly runtime: Runtime;
  private readonly place: Place;

  constructor(node: Index, scope: Scope) {
    this.runtime = scope.runtime;
    this.place = scope.place(node);
  }

  get(container: Value, index: Value): Value {
    if (typeof index === 'number' && index >= 0) {
      if (Array.isArray(container) && index < container.length) return container[index]!;
      if (typeof container === 'string' && index < container.length) return container.charAt(index);
      if (container instanceof Tuple && index < container.items.length) return container.items[index]!;
    }
    if (index === -1) {
      if (Array.isArray(container) && container.length > 0) return container[container.length - 1]!;
      if (isStr(container) && container.length > 0)
        return substring(container, container.length - 1, container.length);
    }
    this.runtime.at = this.place;
    return getItem(container, index);
  }

  set(container: Value, index: Value, value: Value): void {
    if (typeof index === 'number' && Array.isArray(container) && index >= 0 && index < container.length) {
      container[index] = value;
      return;
    }
    this.runtime.at = this.place;
    setItem(container, index, value, this.runtime.meter);
  }
}

/** Evaluates the bounds, and makes the slice the place of whatever fails next. */
export function compileBounds(node: Slice, scope: Scope): Evaluate<Bounds> {
  const [lower, upper, step] = [node.lower, node.upper, node.step].map(
    (bound) => bound && compileOperand(bound, scope),
  );
  const place = scope.place(node);
  return (frame) => {
    const bounds = [lower?.get(frame) ?? null, upper?.get(frame) ?? null, step?.get(frame) ?? null] as const;
    scope.runtime.at = place;
    return bounds;
  };
}
