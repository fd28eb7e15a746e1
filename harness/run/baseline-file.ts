// The baseline as a file. It is edited line by line, so that comments, reasons and layout stay as they are.

import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import * as yaml from 'yaml';
import { LineEditor } from '../files/lines.js';
import { keepSpelling, readYaml } from '../files/yaml.js';

const FORMAT = 1;
const SECTIONS = 'known-failures';
const PARSING = { merge: true, logLevel: 'error' } as const;

const NEW_FILE = `# Tests that are known to fail, for each implementation, as "path: { verdict: fail, reason: why }".
# The reason is optional.
format: ${FORMAT}
`;

/** `invalid` and `xpass` are missing, since they are faults of a test and not of an implementation. */
export const EXCUSABLE = ['fail', 'timeout', 'crash', 'unsupported'] as const;

export type Excusable = (typeof EXCUSABLE)[number];

export interface KnownFailure {
  /** Empty if none is given. */
  reason: string;
  /** How it fails. An entry without one excuses every failure. */
  verdict?: Excusable;
}

/** By implementation, then by test. */
export type KnownFailures = Map<string, Map<string, KnownFailure>>;

export interface Change {
  /** The tests to list, or whose verdict is to be corrected. */
  pinned: Map<string, Excusable>;
  removed: string[];
}

function mapping<Value extends v.GenericSchema>(value: Value, message: string) {
  const isMapping = (input: unknown) => typeof input === 'object' && !Array.isArray(input);
  return v.nullish(v.pipe(v.custom(isMapping, message), v.record(v.string(), value)), {});
}

const reason = v.nullish(
  v.union([v.string(), v.number(), v.boolean()], 'must be a reason on one line, or empty'),
);

/** A reason alone is short for an entry that has nothing else. */
const entry = v.pipe(
  v.unknown(),
  v.transform((input) => (input?.constructor === Object ? input : { reason: input })),
  v.strictObject({ verdict: v.optional(v.picklist(EXCUSABLE)), reason }),
);

const schema = v.strictObject({
  format: v.optional(v.literal(FORMAT, `must be ${FORMAT}; a later format needs a newer dana-test`)),
  [SECTIONS]: mapping(
    mapping(entry, "must hold a line such as 'tests/a.na: why it fails' for each test, with no dash"),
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
      new Map(
        Object.entries(tests).map(([test, { reason, verdict }]) => [
          entryName(test),
          { reason: String(reason ?? ''), verdict },
        ]),
      ),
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
  const tests = wanted.get(impl) ?? new Map<string, KnownFailure>();
  // Another process may have listed a test meanwhile, and one that a person listed stays as it is.
  const pinned = new Map([...change.pinned].filter(([test]) => !tests.has(test) || tests.get(test)!.verdict));
  for (const test of change.removed) tests.delete(test);
  for (const [test, verdict] of pinned) tests.set(test, { reason: tests.get(test)?.reason ?? '', verdict });
  wanted.set(impl, tests);

  const prepared = [[SECTIONS], [SECTIONS, impl]].reduce(withBlockAt, text.trim() ? text : NEW_FILE);
  const edited = editSection(prepared, [SECTIONS, impl], { ...change, pinned });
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
  /** Where the value of its `verdict` is written. */
  verdict?: { line: number; column: number; length: number };
}

/** A mapping as it lies in the text. `line` is that of its own key; for the whole file, the last one. */
interface Block {
  line: number;
  indentation: string;
  entries: Entry[];
}

function editSection(text: string, keys: string[], change: Change): string {
  const editor = new LineEditor(text);
  const [added, removed] = [new Map(change.pinned), new Set(change.removed)];
  const { line, indentation, entries } = blockAt(text, keys, editor);
  for (const { name, firstLine, lastLine, verdict: place } of entries) {
    const test = entryName(name);
    if (removed.has(test)) for (let n = firstLine; n <= lastLine; n++) editor.remove(n);
    if (!place || !added.has(test)) continue;
    const old = editor.current(place.line);
    editor.replace(
      place.line,
      old.slice(0, place.column) + added.get(test) + old.slice(place.column + place.length),
    );
    added.delete(test);
  }
  // In name order, for easy merges, and straight after an entry, so that no comment is parted from the next.
  let passed = 0;
  for (const test of [...added.keys()].sort()) {
    while (passed < entries.length && entryName(entries[passed]!.name) < test) passed++;
    editor.insertAfter(
      entries[passed - 1]?.lastLine ?? line,
      `${indentation}${asKey(test)}: { verdict: ${added.get(test)} }`,
    );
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
  const { document, placeOf } = parse(text);
  const lineOf = (offset: number) => placeOf(offset).line;
  const verdictIn = ({ value }: yaml.Pair): Entry['verdict'] => {
    const [start, end] = (yaml.isMap(value) && value.get('verdict', true)?.range) || [];
    if (start === undefined) return undefined;
    return { line: lineOf(start), column: placeOf(start).col - 1, length: end! - start };
  };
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
      verdict: verdictIn(pair),
    }));
    const deeper = own ? `${block.indentation}${block.indentation || '  '}` : '';
    const indentation = entries[0] ? editor.indentation(entries[0].firstLine) : deeper;
    block = { line: own?.firstLine ?? block.line, indentation, entries };
  }
  return block;
}

function parse(text: string): { document: yaml.Document; placeOf: yaml.LineCounter['linePos'] } {
  const lineCounter = new yaml.LineCounter();
  const document = yaml.parseDocument(text.replace(/\r\n?/g, '\n'), { ...PARSING, lineCounter });
  keepSpelling(document);
  return { document, placeOf: lineCounter.linePos };
}

function asKey(name: string): string {
  const plain = yaml.stringify(name, { lineWidth: 0 }).trimEnd();
  return plain === name ? name : JSON.stringify(name);
}
