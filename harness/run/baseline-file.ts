// The baseline as a file. It is edited line by line, so that comments, reasons and layout stay as they are.

import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import * as yaml from 'yaml';
import { LineEditor } from '../files/lines.js';
import { readYaml } from '../files/yaml.js';

const FORMAT = 1;
const SECTIONS = 'known-failures';
const PARSING = { merge: true, logLevel: 'error' } as const;

const NEW_FILE = `# Tests that are known to fail, for each implementation, as "path: reason". The reason is optional.
format: ${FORMAT}
`;

/** For each implementation, the reason for each test; empty if none is given. */
export type KnownFailures = Map<string, Map<string, string>>;

export interface Change {
  added: string[];
  removed: string[];
}

function mapping<Value extends v.GenericSchema>(value: Value, message: string) {
  const isMapping = (input: unknown) => typeof input === 'object' && !Array.isArray(input);
  return v.nullish(v.pipe(v.custom(isMapping, message), v.record(v.string(), value)), {});
}

const reason = v.nullable(
  v.union([v.string(), v.number(), v.boolean()], 'must be a reason on one line, or empty'),
);

const schema = v.strictObject({
  format: v.optional(v.literal(FORMAT, `must be ${FORMAT}; a later format needs a newer dana-test`)),
  [SECTIONS]: mapping(
    mapping(reason, "must hold a line such as 'tests/a.na: why it fails' for each test, with no dash"),
    "must hold the name of each implementation, such as 'reference:', with its tests below it",
  ),
});

/** One spelling for each path, whichever system it was typed on. */
export function entryName(path: string): string {
  return posix.normalize(path.replaceAll('\\', '/')).normalize('NFC');
}

export function readKnownFailures(path: string): KnownFailures {
  return tabulate(readYaml(path, schema).value);
}

function tabulate(file: v.InferOutput<typeof schema>): KnownFailures {
  return new Map(
    Object.entries(file[SECTIONS]).map(([impl, tests]) => [
      impl,
      new Map(Object.entries(tests).map(([test, why]) => [entryName(test), String(why ?? '')])),
    ]),
  );
}

function knownFailuresIn(text: string): KnownFailures | undefined {
  const { document } = parse(text);
  if (document.errors.length > 0) return undefined;
  const parsed = v.safeParse(schema, document.toJS() ?? {});
  return parsed.success ? tabulate(parsed.output) : undefined;
}

/** The text with one implementation's change made, or undefined if that would alter anything else. */
export function withChange(text: string, impl: string, change: Change): string | undefined {
  const wanted = knownFailuresIn(text);
  if (!wanted) return undefined;
  const tests = wanted.get(impl) ?? new Map<string, string>();
  const added = change.added.filter((test) => !tests.has(test)).sort();
  for (const test of change.removed) tests.delete(test);
  for (const test of added) tests.set(test, '');
  wanted.set(impl, tests);

  const prepared = [[SECTIONS], [SECTIONS, impl]].reduce(withBlockAt, text.trim() ? text : NEW_FILE);
  const edited = editSection(prepared, [SECTIONS, impl], added, new Set(change.removed));
  // Anchors can tie one section to another, so only the result tells whether an edit was safe.
  try {
    return isDeepStrictEqual(knownFailuresIn(edited), wanted) ? edited : undefined;
  } catch {
    return undefined;
  }
}

interface Entry {
  name: string;
  firstLine: number;
  lastLine: number;
}

/** A mapping as it lies in the text. `line` is that of its own key; for the whole file, the last one. */
interface Block {
  line: number;
  indentation: string;
  entries: Entry[];
}

function editSection(text: string, keys: string[], added: string[], removed: Set<string>): string {
  const editor = new LineEditor(text);
  const { line, indentation, entries } = blockAt(text, keys, editor);
  for (const { name, firstLine, lastLine } of entries) {
    if (removed.has(entryName(name))) for (let n = firstLine; n <= lastLine; n++) editor.remove(n);
  }
  // In name order, for easy merges, and straight after an entry, so that no comment is parted from the next.
  let passed = 0;
  for (const test of added) {
    while (passed < entries.length && entryName(entries[passed]!.name) < test) passed++;
    editor.insertAfter(entries[passed - 1]?.lastLine ?? line, `${indentation}${asKey(test)}:`);
  }
  return editor.toString();
}

/** The text with a mapping under these keys that lines can be added to. Its parent is already one. */
function withBlockAt(original: string, keys: string[]): string {
  const text = inBlockStyle(original, keys);
  const editor = new LineEditor(text);
  const { line, indentation, entries } = blockAt(text, keys.slice(0, -1), editor);
  const key = keys.at(-1)!;
  if (entries.some(({ name }) => name === key)) return text;
  editor.insertAfter(entries.at(-1)?.lastLine ?? line, `${indentation}${asKey(key)}:`);
  return editor.toString();
}

/** `{a: b}` and `null` have no lines to edit, so a file that uses them on this path is written out afresh. */
function inBlockStyle(text: string, keys: string[]): string {
  const { document } = parse(text);
  const nodes = [document.contents, document.getIn(keys, true)];
  const inline = nodes.filter(
    (node) => (yaml.isMap(node) && node.flow) || (yaml.isScalar(node) && node.source),
  );
  if (inline.length === 0) return text;
  yaml.visit(document, {
    Pair(_, pair) {
      const { value } = pair;
      if (yaml.isMap(value) && value.items.length > 0) value.flow = false;
      else if (value === null || yaml.isMap(value) || (yaml.isScalar(value) && value.value === null)) {
        pair.value = Object.assign(new yaml.Scalar(null), { source: '', comment: value?.comment });
      }
    },
  });
  if (yaml.isMap(document.contents)) document.contents.flow = false;
  const written = document.toString({ lineWidth: 0 }).replace(/^\{\}$/m, '');
  return written.replaceAll('\n', /\r\n?|\n/.exec(text)?.[0] ?? '\n');
}

function blockAt(text: string, keys: string[], editor: LineEditor): Block {
  const { document, lineOf } = parse(text);
  const lastLineOf = ({ key, value }: yaml.Pair): number => {
    if (yaml.isMap(value) && !value.flow) return lastLineOf(value.items.at(-1)!);
    const [start = 0, end = 0] = (yaml.isNode(value) && value.range) || [];
    return end > start ? lineOf(end - 1) : lineOf((key as yaml.Node).range![0]);
  };

  let block: Block = { line: editor.lines.length, indentation: '', entries: [] };
  for (let depth = 0; depth <= keys.length; depth++) {
    const own = block.entries.find(({ name }) => name === keys[depth - 1]);
    const node = depth === 0 ? document.contents : document.getIn(keys.slice(0, depth), true);
    const entries = (yaml.isMap(node) ? node.items : []).map((pair) => ({
      name: String(pair.key),
      firstLine: lineOf((pair.key as yaml.Node).range![0]),
      lastLine: lastLineOf(pair),
    }));
    const deeper = own ? `${block.indentation}${block.indentation || '  '}` : '';
    const indentation = entries[0] ? editor.indentation(entries[0].firstLine) : deeper;
    block = { line: own?.firstLine ?? block.line, indentation, entries };
  }
  return block;
}

function parse(text: string): { document: yaml.Document; lineOf(offset: number): number } {
  const lineCounter = new yaml.LineCounter();
  const document = yaml.parseDocument(text.replace(/\r\n?/g, '\n'), { ...PARSING, lineCounter });
  return { document, lineOf: (offset) => lineCounter.linePos(offset).line };
}

function asKey(name: string): string {
  const plain = yaml.stringify(name, { lineWidth: 0 }).trimEnd();
  return plain === name ? name : JSON.stringify(name);
}
