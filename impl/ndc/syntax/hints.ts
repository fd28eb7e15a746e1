import { makeType, namedType, type Type } from '../types/type.js';
import type { Reader } from './reader.js';

/** The type after `mark`, if that comes next. */
export function hintAfter(mark: ':' | '->', reader: Reader): Type | undefined {
  return reader.accept(mark) ? type(reader) : undefined;
}

// type = NAME [ "<" type { "," type } [ "," ] ">" ] | "(" [ type { "," type } [ "," ] ] ")"
function type(reader: Reader): Type {
  const inner = () => reader.nested(() => type(reader));
  if (reader.accept('(')) return makeType('Tuple', reader.listUntil(')', inner));
  const name = reader.current;
  if (name.kind !== 'name')
    throw reader.unexpected((found) => `expected a type annotation, found \`${found}\``);
  reader.advance();
  const args: Type[] = [];
  if (reader.accept('<')) {
    do args.push(inner());
    while (reader.accept(',') && !reader.at('>'));
    reader.expectClosingAngle();
  }
  const named = namedType(name.text, args);
  if (typeof named === 'string') throw reader.fault(named, name);
  return named;
}
