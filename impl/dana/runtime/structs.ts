import { didYouMean } from '../../common/suggest.js';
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
  ) {
    super(name);
    this.indexes = new Map(fields.map((field, index) => [field.name, index]));
  }

  override get isType(): boolean {
    return true;
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Struct {
    if (args.length > this.fields.length) {
      const has = plural(this.fields.length, 'field');
      throw fail('TypeError', `struct '${this.name}' has ${has} but got ${plural(args.length, 'argument')}`);
    }
    const values: (Value | undefined)[] = args;
    for (const [name, value] of keywords ?? []) {
      const index = this.indexes.get(name);
      if (index === undefined) {
        const advice = didYouMean(name, this.indexes.keys());
        throw fail('TypeError', `unknown field '${name}' for struct '${this.name}'${advice}`);
      }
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

  set(index: number, value: Value): void {
    this.type.fields[index]!.check(value);
    this.values[index] = value;
  }
}
