import { didYouMean } from '../../common/suggest.js';
import type { Family } from '../syntax/ast.js';
import { fail, listNames, plural } from './errors.js';
import type { Runtime } from './runtime.js';
import { Callable, type Keywords, Tag, type Value } from './values.js';

export interface StructField {
  name: string;
  /** Throws if the value does not fit the field's hint. */
  check(value: Value): void;
  /** The type that the hint names, as `system:__dana_desired_type` would hold it. */
  type(): Value;
  makeDefault?: () => Value;
}

export class StructType extends Callable {
  readonly indexes: ReadonlyMap<string, number>;

  constructor(
    name: string,
    readonly fields: readonly StructField[],
    readonly family?: Family,
    /** For the type of one agent: its blueprint. */
    readonly base?: StructType,
  ) {
    super(name);
    this.indexes = new Map(fields.map((field, index) => [field.name, index]));
  }

  override get isType(): boolean {
    return true;
  }

  override get mostPositional(): number {
    return this.fields.length;
  }

  includes(value: Value): boolean {
    return value instanceof Struct && (value.type === this || value.type.base === this);
  }

  indexOf(field: string): number {
    const index = this.indexes.get(field);
    if (index !== undefined) return index;
    const advice = didYouMean(field, this.indexes.keys());
    throw fail('TypeError', `unknown field '${field}' for struct '${this.name}'${advice}`);
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Struct {
    if (args.length > this.fields.length) {
      const has = plural(this.fields.length, 'field');
      throw fail('TypeError', `struct '${this.name}' has ${has} but got ${plural(args.length, 'argument')}`);
    }
    const values: (Value | undefined)[] = args;
    for (const [name, value] of keywords ?? []) {
      const index = this.indexOf(name);
      if (values[index] !== undefined) {
        throw fail('TypeError', `repeated field '${name}' for struct '${this.name}'`);
      }
      values[index] = value;
    }
    return this.build(runtime, values);
  }

  /** Takes the values in the order of the fields, with gaps for those that were not given. */
  build(runtime: Runtime, values: (Value | undefined)[]): Struct {
    for (let index = 0; index < this.fields.length; index++) {
      const field = this.fields[index]!;
      if (values[index] === undefined) {
        if (!field.makeDefault) throw this.missingFields(values);
        // A default may build another struct, so it counts as a call.
        const place = runtime.at;
        runtime.enter(place);
        values[index] = field.makeDefault();
        runtime.leave();
        runtime.at = place;
      }
      field.check(values[index] as Value);
    }
    return new Struct(this, values as Value[]);
  }

  private missingFields(values: (Value | undefined)[]) {
    const missing = this.fields.filter((field, index) => values[index] === undefined && !field.makeDefault);
    const names = listNames(missing.map((field) => field.name));
    return fail(
      'TypeError',
      `missing field${missing.length > 1 ? 's' : ''} ${names} for struct '${this.name}'`,
    );
  }
}

export class Struct {
  constructor(
    readonly type: StructType,
    readonly values: Value[],
  ) {}

  get tag(): Tag {
    return Tag.struct;
  }

  get(name: string): Value | undefined {
    const index = this.type.indexes.get(name);
    return index === undefined ? undefined : this.values[index];
  }

  /** Where a field or method that it lacks is looked for: in its fields named with `_`, then in theirs. */
  delegates(seen = new Set<Value>([this, null])): Value[] {
    return this.type.fields.flatMap(({ name }, index) => {
      const value = this.values[index]!;
      if (!name.startsWith('_') || seen.has(value)) return [];
      seen.add(value);
      return value instanceof Struct ? [value, ...value.delegates(seen)] : [value];
    });
  }

  /** Itself or a delegate. */
  holderOf(field: string): Struct | undefined {
    if (this.type.indexes.has(field)) return this;
    return this.delegates().find(
      (each): each is Struct => each instanceof Struct && each.type.indexes.has(field),
    );
  }

  set(index: number, value: Value): void {
    this.type.fields[index]!.check(value);
    this.values[index] = value;
  }
}
