import fc from 'fast-check';
import t from 'tap';
import { settle } from '../../build/harness/bless/settle.js';
import { withStatements } from '../../build/harness/bless/statements.js';
import { referenceImplementation } from '../../build/harness/implementations/reference/reference.js';
import { tryCase } from '../../build/harness/judge/trial.js';
import { withChange } from '../../build/harness/run/baseline-file.js';
import { parseCase } from '../../build/harness/suite/case.js';
import { decode, encode } from '../../build/harness/files/text.js';
import { LANGUAGES } from '../../build/harness/config/languages.js';
import { takeShard } from '../../build/harness/suite/shard.js';
import { parse } from 'yaml';

const reference = referenceImplementation();
const OPTIONS = { timeout: 60 };

function property(name, numRuns, ...arbitrariesAndCheck) {
  const check = arbitrariesAndCheck.pop();
  const settings = {
    seed: Number(process.env.SEED ?? 20),
    numRuns: numRuns * Number(process.env.SCALE ?? 1),
  };
  t.test(name, (t) =>
    t.resolves(
      fc.assert(
        fc.asyncProperty(...arbitrariesAndCheck, async (...values) => check(...values)),
        settings,
      ),
    ),
  );
}

function same(actual, expected, what) {
  const [a, b] = [actual, expected].map((value) => JSON.stringify(value));
  if (a !== b) throw new Error(`${what}: ${a} is not ${b}`);
}

const awkward = fc.constantFrom(
  ...[
    '\n',
    '\n',
    '\n',
    '\r',
    '\r\n',
    ' ',
    '\t',
    '\0',
    '\x1b',
    '\x7f',
    '\x85',
    '\xa0',
    '\u2028',
    '\ufeff',
    '\u3000',
  ],
  ...[
    'a',
    'b',
    'é',
    '𝄞',
    '\\',
    '"',
    '"""',
    "'",
    '#',
    '//',
    '{',
    '$&',
    '# expect-output: x',
    '// expect-error: x',
  ],
);
const anyText = fc.string({
  unit: fc.oneof({ weight: 5, arbitrary: awkward }, fc.string({ unit: 'binary', maxLength: 1 })),
  maxLength: 8,
});

/** For each language: a statement that prints a given text, code that is awkward to annotate, and last words. */
const SAMPLES = {
  dana: {
    prints: (text) =>
      `print(${JSON.stringify(text).replace(/[^ -~]/gu, (c) => `\\U${c.codePointAt(0).toString(16).padStart(8, '0')}`)}, end="")`,
    code: [
      'print("a")',
      'print("b")',
      'x = 1',
      'log("a")',
      's = """\n# expect-output: in a string\n"""; print("a")',
      'if true: print("a" + \\\n  "\\nb")',
      'print([\n  1,  # a note\n])',
      'for i in range(2):\n\tprint(i)',
    ],
    errors: [
      '1 / 0',
      'raise ValueError("two\\nlines ")',
      'def f():\n  return {}["k"]\nf()',
      'raise ValueError()',
    ],
  },
  ndc: {
    prints: (text) =>
      `print("${text
        .replace(/[\0\r]/g, '')
        .replace(/["\\]/g, '\\$&')
        .replaceAll('\n', '\\n')}");`,
    code: [
      'print("a");',
      'print(" b ");',
      'let x = 1;',
      'let s = "\n// expect-output: in a string\n"; print(1);',
    ],
    errors: ['[1][5];'],
  },
};

function programIn(language, { stale }) {
  const { prints, code, errors } = SAMPLES[language];
  const mark = LANGUAGES[language].commentMark;
  const comments = ['a note', ...stale].map((text) => `${mark} ${text}`);
  const comment = fc.option(fc.constantFrom(...comments), { nil: '', freq: 3 });
  const statement = fc.oneof(fc.constantFrom(...code, ''), anyText.map(prints));
  const commented = (arbitrary) =>
    fc.tuple(arbitrary, comment).map((parts) => parts.filter(Boolean).join(' '));
  return fc
    .tuple(
      fc.array(commented(statement), { maxLength: 7 }),
      fc.array(commented(fc.constantFrom(...errors)), { maxLength: 1 }),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.boolean(),
    )
    .map(([body, end, lineBreak, hasLastBreak]) => {
      const text = [code[2], ...body, ...end, ...(hasLastBreak ? [''] : [])].join('\n');
      return parseCase(`sample${LANGUAGES[language].extensions[0]}`, text.replaceAll('\n', lineBreak));
    });
}

const STALE = [
  'expect-output: a',
  'expect-output: b',
  'expect-output:',
  'expect-output-json: "a\\nb"',
  'expect-error: zero',
  'expect-log: b',
];
const programs = (options) => fc.oneof(programIn('dana', options), programIn('ndc', options));

/** The lines, without their directives. */
function codeOf({ text, directives }) {
  const byLine = new Map(directives.map((directive) => [directive.line, directive]));
  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const lines = (text.endsWith(lineBreak) ? text.slice(0, -lineBreak.length) : text).split(lineBreak);
  return lines.flatMap((line, index) => {
    const { afterCode, span } = byLine.get(index + 1) ?? {};
    if (!span) return [line];
    return afterCode ? [line.slice(0, span.start - span.end).trimEnd()] : [];
  });
}

async function expectSettled(test, options) {
  const first = await tryCase(test, reference, OPTIONS);
  const settled = await settle(first, reference, { ...OPTIONS, ...options }).catch(async (refusal) => {
    if (!/cuts off/.test(refusal.message)) throw refusal;
    const asking = withStatements(test, { expectError: '?' });
    return settle(await tryCase(asking, reference, OPTIONS), reference, OPTIONS);
  });
  const { text } = settled.test;
  const saved = parseCase(test.file, decode(encode(text, 'utf-8'), test.file).text);
  const again = await tryCase(saved, reference, OPTIONS);
  same(again.result.verdict, 'pass', 'the verdict');
  same(codeOf(saved), codeOf(test), 'the code');
  same(again.run.output, first.run.output, 'the output');
  same((await settle(again, reference, OPTIONS)).test.text, text, 'a second bless');
  return again;
}

property(
  'any program passes once blessed, and only its directives change',
  400,
  programs({ stale: STALE }),
  async (test) => {
    const blessed = await expectSettled(test);
    if (test.expectations.output.length > 0)
      same(blessed.test.expectations.output.length > 0, true, 'output is still compared');
  },
);

property(
  'any program passes once added, and would fail with any more output',
  200,
  programs({ stale: [] }),
  async (test) => {
    const added = await expectSettled(test, { isNew: true });
    if (added.run.output === '' && added.run.ending.type === 'error') return;
    const chatty = {
      info: reference.info,
      run: async () => ({ ...added.run, output: `${added.run.output}!` }),
    };
    same((await tryCase(added.test, chatty, OPTIONS)).result.verdict, 'fail', 'with more output');
  },
);

property('a stated output reads back as it was stated', 200, anyText, (output) => {
  const { expectations, problems } = withStatements(parseCase('a.na', 'x = 1'), { expectOutput: [output] });
  same(problems, [], 'problems');
  same(expectations.output.map(({ value }) => value).join('\n'), output, 'the output');
});

const fileName = anyText.map((text) => `${text.replace(/[\\/]/g, '').normalize('NFC')}.na`);

property(
  'any file name can be added to a baseline and removed again',
  100,
  fc.uniqueArray(fileName),
  (added) => {
    const before = 'known-failures:\n  mine:\n    # why\n    zz/kept.na: a reason\n';
    const grown = withChange(before, 'mine', {
      pinned: new Map(added.map((name) => [name, 'fail'])),
      removed: [],
    });
    same(
      Object.keys(parse(grown)['known-failures'].mine).sort(),
      [...added, 'zz/kept.na'].sort(),
      'the entries',
    );
    same(withChange(grown, 'mine', { pinned: new Map(), removed: added }), before, 'the file');
  },
);

property(
  'shards are even, cover the suite once, and ignore its order',
  100,
  fc.uniqueArray(fileName),
  fc.integer({ min: 1, max: 12 }),
  (files, count) => {
    const split = (list) =>
      Array.from({ length: count }, (_, i) => takeShard(list, `${i + 1}/${count}`).files.toSorted());
    const sizes = split(files).map(({ length }) => length);
    same(Math.max(...sizes) - Math.min(...sizes) <= 1, true, 'evenness');
    same(split(files).flat().sort(), files.toSorted(), 'the union');
    same(split(files.toReversed()), split(files), 'the shards');
  },
);
