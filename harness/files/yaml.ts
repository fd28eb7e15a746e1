// Reads a YAML file against a schema, and says in the user's terms, with the line, what is wrong with it.

import * as v from 'valibot';
import {
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type YAMLError,
} from 'yaml';
import { didYouMean } from '../../impl/common/suggest.js';
import { UsageError } from '../model/usage-error.js';
import { displayPath } from './paths.js';
import { readText } from './text.js';

type Key = string | number;

/** An empty file is an empty mapping. Keys, and what stands under the keys `textsUnder`, keep their spelling. */
export function readYaml<Schema extends v.GenericSchema>(
  path: string,
  schema: Schema,
  { textsUnder = [] }: { textsUnder?: string[] } = {},
): { value: v.InferOutput<Schema>; refuse(keys: Key[], why: string): never } {
  const text = readText(path).text.replace(/\r\n?/g, '\n');
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'error' });
  const at = (offset: number) => `${displayPath(path)}:${Math.max(1, lineCounter.linePos(offset).line)}`;

  const [error] = document.errors;
  if (error) throw new UsageError(`${at(error.pos[0])}: not valid YAML: ${explainSyntax(error, text)}`);
  keepSpelling(document, textsUnder);
  const data = dataOf(document, displayPath(path));
  const list = misplacedList(schema, data, []);
  if (list) {
    const subject = list.length > 0 ? `${nameOf(list)}:` : 'the file';
    throw new UsageError(`${at(offsetOf(document, list))}: ${subject} must be ${KINDS.Object}, not a list`);
  }

  const parsed = v.safeParse(schema, data, { message: (issue) => explainIssue(issue) });
  // For what is wrong only in view of another key.
  const refuse = (keys: Key[], why: string) => {
    throw new UsageError(`${at(offsetOf(document, keys))}: ${nameOf(keys)}: ${why}`);
  };
  if (parsed.success) return { value: parsed.output, refuse };
  const messages = parsed.issues.map((issue) => {
    const keys = (issue.path ?? []).map(({ key }) => key as Key);
    return `${at(offsetOf(document, keys))}: ${describe(issue, keys, schema)}`;
  });
  throw new UsageError([...new Set(messages)].join('\n'));
}

export function keepSpelling(document: Document, textsUnder: string[] = []): void {
  visit(document, {
    Scalar(role, node, above) {
      if (typeof node.value !== 'number' && typeof node.value !== 'boolean') return;
      const keys = above.filter(isPair).map(({ key }) => String(key));
      // The first two keys are a section and a name of the user's choice.
      if (role === 'key' || keys.slice(2).some((key) => textsUnder.includes(key))) node.value = node.source;
    },
  });
}

function dataOf(document: Document, file: string): unknown {
  try {
    return document.toJS() ?? {};
  } catch (error) {
    const advice = "a value that starts with '*' needs quotes";
    throw new UsageError(`${file}: not valid YAML: ${(error as Error).message}; ${advice}`);
  }
}

/** The way to a list that stands where a mapping should. The validator would take it for one. */
function misplacedList(schema: Nested | undefined, data: unknown, keys: Key[]): Key[] | undefined {
  if (schema?.wrapped) return misplacedList(schema.wrapped, data, keys);
  if (!(schema?.entries ?? schema?.value) || typeof data !== 'object' || data === null) return undefined;
  if (Array.isArray(data)) return keys;
  return Object.entries(data)
    .map(([key, value]) => misplacedList(schema?.entries?.[key] ?? schema?.value, value, [...keys, key]))
    .find((found) => found);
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

function nameOf(keys: Key[]): string {
  return `'${keys
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .slice(1)}'`;
}

function describe(issue: v.BaseIssue<unknown>, keys: Key[], schema: v.GenericSchema): string {
  if (keys.length === 0) return `the file ${issue.message}`;
  const isAboutKey = issue.type.endsWith('object') && issue.path?.at(-1)?.origin === 'key';
  if (!isAboutKey) return `${nameOf(keys)}: ${issue.message}`;
  if (issue.expected !== 'never') return `${nameOf(keys)} is missing`;

  const key = String(keys.at(-1));
  const known = keysAt(schema, keys.slice(0, -1));
  const place = keys.length > 1 ? ` in ${nameOf(keys.slice(0, -1))}` : '';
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
