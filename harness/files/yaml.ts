// Reads a YAML file against a schema, and says in the user's terms, with the line, what is wrong with it.

import * as v from 'valibot';
import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Document,
  type YAMLError,
} from 'yaml';
import { didYouMean } from '../../impl/common/suggest.js';
import { UsageError } from '../model/usage-error.js';
import { displayPath, readText } from './text.js';

type Key = string | number;

/** An empty file is an empty mapping. */
export function readYaml<Schema extends v.GenericSchema>(
  path: string,
  schema: Schema,
): { value: v.InferOutput<Schema> } {
  const text = readText(path).text.replace(/\r\n?/g, '\n');
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'error' });
  const at = (offset: number) => `${displayPath(path)}:${Math.max(1, lineCounter.linePos(offset).line)}`;

  const [error] = document.errors;
  if (error) throw new UsageError(`${at(error.pos[0])}: not valid YAML: ${explainSyntax(error, text)}`);
  const data = dataOf(document, displayPath(path));

  const parsed = v.safeParse(schema, data, { message: (issue) => explainIssue(issue) });
  if (parsed.success) return { value: parsed.output };
  const messages = parsed.issues.map((issue) => {
    const keys = (issue.path ?? []).map(({ key }) => key as Key);
    return `${at(offsetOf(document, keys))}: ${describe(issue, keys, schema)}`;
  });
  throw new UsageError([...new Set(messages)].join('\n'));
}

function dataOf(document: Document, file: string): unknown {
  let data: unknown;
  try {
    data = document.toJS() ?? {};
  } catch (error) {
    const advice = "a value that starts with '*' needs quotes";
    throw new UsageError(`${file}: not valid YAML: ${(error as Error).message}; ${advice}`);
  }
  // The validator would take a list for a mapping with no keys.
  if (Array.isArray(data))
    throw new UsageError(`${file}:1: the file must be a mapping of keys to values, not a list`);
  return data;
}

function explainSyntax({ code, message, pos: [start] }: YAMLError, text: string): string {
  const [line] = text.slice(text.lastIndexOf('\n', start) + 1).split('\n', 1);
  if (line?.includes('\u00a0')) return 'the line has a no-break space (U+00A0); use a plain one';
  if (code === 'TAB_AS_INDENT') return 'it is indented with a tab; use spaces';
  return code === 'MULTIPLE_DOCS' ? 'the file holds more than one document' : message;
}

const KINDS: Record<string, string> = {
  string: 'a text',
  number: 'a number',
  boolean: 'true or false',
  Array: 'a list',
  Object: 'a mapping of keys to values',
  null: 'empty',
};

/** For an issue whose schema brings no message of its own. */
function explainIssue({ kind, type, expected, received, input }: v.BaseIssue<unknown>): string {
  if (kind !== 'schema')
    return `cannot be ${received} (${type.replaceAll('_', ' ')}${expected ? ` ${expected}` : ''})`;
  const choices = (expected ?? '').replace(/^\(|\)$/g, '').split(' | ');
  const words = choices.filter((choice) => choice.startsWith('"')).map((choice) => choice.slice(1, -1));
  const guess = typeof input === 'string' ? didYouMean(input, words) : '';
  return `must be ${choices.map((choice) => KINDS[choice] ?? choice).join(' or ')}, not ${KINDS[received] ?? received}${guess}`;
}

function describe(issue: v.BaseIssue<unknown>, keys: Key[], schema: v.GenericSchema): string {
  const name = (path: Key[]) =>
    `'${path
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
      .join('')
      .slice(1)}'`;
  if (keys.length === 0) return `the file ${issue.message}`;
  const isAboutKey = issue.type.endsWith('object') && issue.path?.at(-1)?.origin === 'key';
  if (!isAboutKey) return `${name(keys)}: ${issue.message}`;
  if (issue.expected !== 'never') return `${name(keys)} is missing`;

  const key = String(keys.at(-1));
  const known = keysAt(schema, keys.slice(0, -1));
  const place = keys.length > 1 ? ` in ${name(keys.slice(0, -1))}` : '';
  const advice = didYouMean(key, known) || (known.length > 0 ? `; the keys are ${known.join(', ')}` : '');
  return `unknown key '${key}'${place}${advice}`;
}

/** The parts of a valibot schema that lead to the schemas inside it. */
interface Nested {
  type: string;
  wrapped?: Nested;
  entries?: Record<string, Nested>;
  value?: Nested;
  item?: Nested;
}

function keysAt(schema: Nested | undefined, keys: Key[]): string[] {
  if (schema?.wrapped) return keysAt(schema.wrapped, keys);
  const [key, ...rest] = keys;
  if (key === undefined) return Object.keys(schema?.entries ?? {});
  return keysAt(schema?.entries?.[key] ?? schema?.value ?? schema?.item, rest);
}

/** Where the last of these keys that the document has is written. */
function offsetOf(document: Document, keys: Key[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of keys) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const written = pair?.key ?? node;
    if (isNode(written)) offset = written.range?.[0] ?? offset;
  }
  return offset;
}
