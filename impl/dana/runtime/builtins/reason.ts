// reason(), which makes a model's reply into the type that is desired.

import { takeReply, unscriptedReply } from '../../agents/model.js';
import { fail } from '../errors.js';
import { readJson } from '../json.js';
import { fillDict } from '../methods/dict.js';
import { ANY, DICT, KEYWORDS, Native, native, orNone } from '../native.js';
import type { Runtime } from '../runtime.js';
import { repr, show } from '../show.js';
import { textOf, toStr } from '../strings.js';
import { StructType } from '../structs.js';
import { DanaSet, Dict } from '../tables.js';
import { Callable, Float, isStr, Tuple, typeName, type Value } from '../values.js';
import { readFloat, readInt } from './conversions.js';

/** A struct, or the name of a built-in type. */
type Desired = StructType | string;

const TRUTHS = new Map(Object.entries({ true: true, yes: true, false: false, no: false }));
const FENCE = /^```(?:json)?|```$/gi;

// core.reason
export const REASON = native(
  'reason(prompt, options, **keywords)',
  [ANY, orNone(DICT), KEYWORDS],
  (runtime, prompt, options, keywords) => {
    const settings = fillDict(new Dict(), options, keywords, runtime.meter);
    const hinted = runtime.desiredType.value ?? null;
    const desired = desiredOf(hinted) ?? (settings.get('format') === 'list' ? 'list' : undefined);
    const promptText = show(prompt, runtime.meter);
    const reply = takeReply(runtime, 'reason', promptText, settings);
    if (reply === undefined) {
      if (desired === undefined || desired === 'str') return unscriptedReply(promptText);
      return desired === 'list' ? [] : emptyValue(runtime, hinted, []);
    }
    const data = isStr(reply) ? readReply(runtime, textOf(reply), desired) : reply;
    const value = data === undefined || desired === undefined ? data : conform(runtime, data, desired);
    if (value !== undefined) return value;
    const name = typeof desired === 'object' ? desired.name : desired;
    throw fail('TypeError', `reason() cannot convert the reply ${repr(reply, runtime.meter)} to ${name}`);
  },
);

function desiredOf(type: Value): Desired | undefined {
  return type instanceof StructType ? type : type instanceof Native && type.isType ? type.name : undefined;
}

export function readReply({ meter }: Runtime, text: string, desired: Desired | undefined): Value | undefined {
  if (desired === 'str') return toStr(text);
  if (desired === 'int') return readInt(toStr(text), 10, meter);
  if (desired === 'float') return readFloat(toStr(text));
  if (desired === 'bool') return TRUTHS.get(text.trim().toLowerCase());
  const data = readJson(desired ? text.trim().replace(FENCE, '') : text, meter);
  if (Array.isArray(data) || data instanceof Dict) return data;
  return desired === undefined ? toStr(text) : undefined;
}

/** Makes JSON's values into the types that JSON lacks. Undefined if the data is not of the type. */
export function conform(runtime: Runtime, data: Value, desired: Desired): Value | undefined {
  if (typeof desired === 'object') {
    if (!(data instanceof Dict)) return undefined;
    const fields = new Map<string, Value>();
    data.forEach((item, key) => {
      const name = show(key, runtime.meter);
      const type = desiredOf(desired.fields[desired.indexes.get(name) ?? -1]?.type() ?? null);
      fields.set(name, (type && conform(runtime, item, type)) ?? item);
    });
    return desired.call(runtime, [], fields);
  }
  if (Array.isArray(data) && desired === 'tuple') return new Tuple(data);
  if (Array.isArray(data) && desired === 'set') return new DanaSet(data);
  if (typeof data === 'number' && desired === 'float') return new Float(data);
  return typeName(data) === desired ? data : undefined;
}

/** `enclosing` holds the structs being built, since one that contains itself has to end in None. */
function emptyValue(runtime: Runtime, type: Value, enclosing: Value[]): Value {
  if (!(type instanceof Callable) || enclosing.includes(type)) return null;
  if (!(type instanceof StructType)) return type.call(runtime, []);
  const values = type.fields.map((field) =>
    field.makeDefault ? undefined : emptyValue(runtime, field.type(), [...enclosing, type]),
  );
  return type.build(runtime, values);
}
