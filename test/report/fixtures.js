import { SaxesParser } from 'saxes';
import { summarize } from '../../build/harness/model/result.js';

/** Texts that mean something to one report or another, each with how a reader should see it. */
export const HOSTILE = [
  ['\x1b[31mred', '<ESC>[31mred'],
  ['nul\0', 'nul<NUL>'],
  ['bell\x07\x9b\uffff', 'bell<U+0007><U+009B><U+FFFF>'],
  ['a\rb', 'a<CR>b'],
  ['\u202eright\u2028to left', '<U+202E>right<U+2028>to left'],
  ...[
    ']]>',
    '<script>alert(1)</script>',
    '<img src=x onerror=alert(1)>',
    '<!--<script>',
    '"&amp;\'',
    'a ::error::owned',
    '100%0A,line=9',
    'a | b',
    '`code` ``` *bold* _it_ [link](x) ~~gone~~',
    'a # TODO b',
    'a \\# SKIP b',
    'Bail out!',
    '...',
    '$& {',
    '日本語 🦊',
  ].map((text) => [text, text]),
];

/** The same as the names of files, which cannot hold a slash or a NUL. */
export const HOSTILE_NAMES = [...HOSTILE, ['two\nok 1 - lines', 'two<LF>ok 1 - lines']]
  .filter(([text]) => !text.includes('\0'))
  .map((pair) => pair.map((text) => `t${text.replaceAll('/', '')}.na`));

/** A failing program under each hostile name, and one that prints every hostile text. */
export function hostileSuite() {
  const prints = HOSTILE.map(([text]) => `print(${JSON.stringify(text)})\n`).join('');
  return {
    ...Object.fromEntries(HOSTILE_NAMES.map(([name]) => [name, 'print(1)  # expect-output: 2\n'])),
    'prints.na': `# expect-output: nothing\n${prints}`,
    'raises.na': 'raise "first\\n::error::owned\\n```\\n...\\nok 9\\n##[error]owned"\n',
    '::error::owned.na': 'assert false\n',
  };
}

/** A result file. Each result is `[file, verdict, more keys]`. */
export function resultFile(rows, { impl = 'reference', ...rest } = {}) {
  const results = rows.map(([file, verdict, more]) => ({ file, impl, verdict, ...more }));
  return JSON.stringify({ format: 1, results, summary: summarize(results), ...rest });
}

/** Every element of a document, in order. Throws unless it is well-formed. */
export function parseXml(xml) {
  const elements = [];
  const open = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { tag: name, ...attributes, text: '', children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
    elements.push(element);
  });
  parser.on('text', (text) => open.length > 0 && (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return elements;
}
