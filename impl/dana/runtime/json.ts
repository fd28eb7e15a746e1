import { checked } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { tooDeep } from './errors.js';
import { toStr } from './strings.js';
import { Dict } from './tables.js';
import { Float, type Value } from './values.js';

const TOKEN = /"(?:[^"\\]+|\\.)*"|[[\]{}]|[^\s,:[\]{}]+/g;
const WORDS: Record<string, Value> = { true: true, false: false, null: null };

/** Undefined if it is no JSON. `JSON.parse` only judges that: it would lose `1.0`, big integers and key order. */
export function readJson(text: string, meter: Meter): Value | undefined {
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  const tokens = text.match(TOKEN)!;
  let next = 0;
  const read = (depth: number): Value => {
    if (depth >= meter.limits.callDepth) throw tooDeep('while reading JSON');
    const token = tokens[next++]!;
    if (token !== '[' && token !== '{') return readScalar(token, meter);
    const collection: Value[] | Dict = token === '[' ? [] : new Dict();
    while (tokens[next] !== ']' && tokens[next] !== '}') {
      if (collection instanceof Dict) collection.set(read(depth + 1), read(depth + 1));
      else collection.push(read(depth + 1));
    }
    next++;
    return collection;
  };
  return read(0);
}

function readScalar(token: string, meter: Meter): Value {
  if (token.startsWith('"')) return toStr((JSON.parse(token) as string).replace(/\p{Cs}/gu, '\ufffd'));
  if (token in WORDS) return WORDS[token]!;
  return /[.e]/i.test(token) ? new Float(Number(token)) : checked(BigInt(token), meter);
}
