// What `value.name` reads and writes.

import { didYouMean } from '../../common/suggest.js';
import type { Family } from '../syntax/ast.js';
import { DanaError, fail } from './errors.js';
import { dictOf } from './methods/dict.js';
import { METHODS, methodsOf, STATIC_METHODS } from './methods/index.js';
import { BoundMethod, Native } from './native.js';
import type { Runtime } from './runtime.js';
import { setItem } from './sequences.js';
import { show } from './show.js';
import { textOf, toStr } from './strings.js';
import { Struct } from './structs.js';
import { Dict } from './tables.js';
import { isPrivateName, isStr, Module, Tuple, typeName, type Value } from './values.js';

const ERROR_ATTRIBUTES = ['type', 'message', 'args'];

export function getAttribute(runtime: Runtime, object: Value, name: string): Value {
  const method = methodsOf(object)?.get(name);
  if (method) return new BoundMethod(object, method);
  const member = getMember(runtime, object, name);
  if (member !== undefined) return member;
  const record = name === '_poet' && runtime.poetResults.get(object);
  if (record) return record;
  if (object instanceof Struct && namesOwnType(name, object.type.family))
    return dictOf([['name', toStr(object.type.name)]]);
  throw noAttribute(object, name);
}

// structs.type-name
export function namesOwnType(attribute: string, family?: Family): boolean {
  return attribute === 'struct_type' || (!!family && family !== 'workflow' && attribute === `${family}_type`);
}

/** An attribute other than a method of the value's own type. */
export function getMember(runtime: Runtime, object: Value, name: string): Value | undefined {
  if (object instanceof Struct) return object.holderOf(name)?.get(name);
  if (object instanceof Dict) return object.get(toStr(name));
  if (object instanceof Module) return isPrivateName(name, true) ? undefined : object.variables.get(name);
  if (object instanceof Native && object.isType) {
    return STATIC_METHODS.get(`${object.name}.${name}`) ?? METHODS.get(object.name)?.get(name);
  }
  if (!(object instanceof DanaError) || !ERROR_ATTRIBUTES.includes(name)) return undefined;
  if (name === 'args') return new Tuple(object.message === undefined ? object.args : [toStr(object.message)]);
  return name === 'type' ? object.kind.name : toStr(show(object, runtime.meter));
}

export function setAttribute(runtime: Runtime, object: Value, name: string, value: Value): void {
  const holder = object instanceof Struct ? object.holderOf(name) : undefined;
  if (holder) holder.set(holder.type.indexOf(name), value);
  else if (object instanceof Dict) setItem(object, toStr(name), value, runtime.meter);
  else if (object instanceof Module && !isPrivateName(name, true)) object.variables.set(name, value);
  else if (!attributeNames(object).includes(name)) throw noAttribute(object, name);
  else throw fail('AttributeError', `'${typeName(object)}' object attribute '${name}' is read-only`);
}

/** `others` are further names worth suggesting. */
export function noAttribute(object: Value, name: string, others: string[] = []): DanaError {
  const owner = object instanceof Module ? `module '${object.name}'` : `'${typeName(object)}' object`;
  const isHidden = object instanceof Module && isPrivateName(name, true);
  const advice = isHidden
    ? "; a name that starts with '_' is private"
    : didYouMean(name, [...attributeNames(object), ...others]);
  return fail('AttributeError', `${owner} has no attribute '${name}'${advice}`);
}

function attributeNames(object: Value): string[] {
  if (object instanceof Struct) return [...object.type.indexes.keys()];
  if (object instanceof Module) return object.variables.names().filter((name) => !isPrivateName(name));
  if (object instanceof DanaError) return ERROR_ATTRIBUTES;
  const keys = object instanceof Dict ? object.keys().filter(isStr).map(textOf) : [];
  return [...(methodsOf(object)?.keys() ?? []), ...keys];
}
