import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import t from 'tap';
import { reportChecks } from '../../build/harness/report/check.js';
import { explainResult } from '../../build/harness/report/explain.js';
import { renderError } from '../../build/harness/report/fault.js';
import { parseResultFile } from '../../build/harness/report/result-file.js';
import { TerminalReporter } from '../../build/harness/report/terminal.js';
import { diffLines } from '../../build/harness/report/text/diff.js';
import { plainText } from '../../build/harness/report/text/styled.js';
import { lines, project, until } from '../support/project.js';
import { resultFile } from './fixtures.js';

const ESC = '\x1b';
const diff = (expected, actual) => plainText(diffLines(expected, actual)).split('\n').slice(1);
const numbered = (count, text = 'line') =>
  Array.from({ length: count }, (_, index) => `${text} ${index + 1}`);

function recorder(traits) {
  const sink = { text: '', isTerminal: false, color: false, columns: 80, ...traits };
  return Object.assign(sink, { write: (text) => (sink.text += text) });
}

t.test('a diff shows what cannot be seen', async (t) => {
  const pairs = [
    ['a', 'a  ', 'a', 'a··'],
    ['a b', 'a  b', 'a b', 'a ·b'],
    ['a', ' a', 'a', '·a'],
    ['a\\tb', 'a\tb', 'a\\tb', 'a<TAB>b'],
    ['a', 'a\r', 'a', 'a<CR>'],
    ['a b', 'a\u00a0b', 'a·b  (U+0020)', 'a<U+00A0>b  (U+00A0)'],
    ['ab', 'a\u200bb', 'ab', 'a<U+200B>b'],
    ['\u00e9', 'e\u0301', '\u00e9  (U+00E9)', 'e\u0301  (U+0065 U+0301)'],
    ['cat', 'c\u0430t', 'cat  (U+0061)', 'c\u0430t  (U+0430)'],
    ['\u2764', '\u2764\ufe0f', '\u2764', '\u2764\ufe0f  (U+FE0F)'],
    ['😀', '😁', '😀', '😁'],
    ['\u{1f600}', '\u{1fa00}', '\u{1f600}', '\u{1fa00}'],
    ['', '\ud800', '(empty line)', '<U+D800>'],
  ];
  for (const [expected, actual, left, right] of pairs) {
    t.same(diff([expected], [actual]), [`- 1 | ${left}`, `+ 1 | ${right}`], JSON.stringify(actual));
  }
  t.same(diff(['a'], ['a', '', '']), ['  1 | a', '+ 2 | (empty line)', '+ 3 | (empty line)']);
  t.same(diff(['a'], []), ['- 1 | a']);
});

t.test('the rows of a diff give back both texts', async (t) => {
  const text = fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 4 });
  const side = (rows, other) => rows.filter((row) => row[0] !== other).map((row) => row.at(-1));
  const property = fc.property(text, text, (expected, actual) => {
    const rows = diff(expected, actual);
    return `${side(rows, '+')}` === `${expected}` && `${side(rows, '-')}` === `${actual}`;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 500 }));
});

t.test('a diff of huge outputs is short, and starts at the first difference', async (t) => {
  const long = numbered(100_000);
  t.same(
    diff(long, long.with(50_000, 'odd')).map((row) => row.replace(/ +/g, ' ').trim()),
    [
      '… 49,997 equal lines',
      ...[49998, 49999, 50000].map((line) => `${line} | line ${line}`),
      '- 50001 | line 50001',
      '+ 50001 | odd',
      ...[50002, 50003, 50004].map((line) => `${line} | line ${line}`),
      '… 49,996 equal lines',
    ],
  );

  const different = diff(long, numbered(100_000, 'other'));
  t.ok(different.length < 50);
  t.has(different, { 0: '-      1 | line 1', 21: '+      1 | other 1' });
  t.match(different.at(-1), 'more differences follow (100,000 lines against 100,000 lines)');

  const striped = diff(
    long,
    long.map((line, index) => (index % 2 ? 'odd' : line)),
  );
  t.ok(striped.length < 100);
  t.same(striped.slice(0, 4), [
    '       1 | line 1',
    '-      2 | line 2',
    '+      2 | odd',
    '       3 | line 3',
  ]);

  t.match(diff([], long).at(-1), '… 99,980 more lines');
  const padding = 'x'.repeat(1_000_000);
  const wide = diff([`${padding}A${padding}`], [`${padding}B${padding}`]);
  t.match(wide, [/^- 1 \| …x{60}Ax{60}…$/, /^\+ 1 \| …x{60}Bx{60}…$/]);
});

t.test('a caret stands under its place', async (t) => {
  const under = (sourceLine, column, width) =>
    renderError({ message: 'm', file: 'a.na', line: 10, column, width, sourceLine }, false)
      .split('\n')
      .slice(2, 4);
  t.same(under('\tx + y', 2, 5), ['10 |     x + y', '   |     ^^^^^']);
  t.same(under('"日😀e\u0301" + y', 10, 1), ['10 | "日😀e\u0301" + y', '   |           ^']);
  t.same(under('"\x1b" + y', 7, 1), ['10 | "<ESC>" + y', '   |           ^']);
  t.same(under('f(', 3, 1), ['10 | f(', '   |   ^']);
  const [line, carets] = under(`${'1 + '.repeat(20_000)}oops${' + 1'.repeat(20_000)}`, 80_001, 4);
  t.ok(line.length < 120);
  t.equal(carets.indexOf('^^^^'), line.indexOf('oops'));
  t.equal(renderError({ message: 'all that is known' }, false), 'all that is known\n');
});

t.test('a deep stack with no pattern keeps its two ends', async (t) => {
  const calls = numbered(100, 'f').map((callee) => ({
    callee,
    file: 'a.na',
    line: 1,
    column: 1,
    sourceLine: 'g()',
  }));
  const rows = renderError({ message: 'm', calls }, false).trimEnd().split('\n');
  t.equal(rows.length, 18);
  t.match([rows[1], rows[9], rows[17]], ['in f 100,', '… 84 more calls', 'in f 1,']);
});

t.test('floods of failures and of stderr are cut', async (t) => {
  const failures = numbered(500).map((message, index) => ({ type: 'invalid', message, line: index + 1 }));
  const many = plainText(explainResult({ file: 'a.na', verdict: 'invalid', failures }));
  t.match(many, /^line 1\na\.na:2: line 2\n[^]*a\.na:10: line 10\n… 490 more failures$/);
  const crash = { type: 'crash', message: 'died', detail: numbered(5000).join('\n') };
  const flood = plainText(explainResult({ file: 'a.na', verdict: 'crash', failures: [crash] }));
  t.match(flood, /^died\n\| line 1\n[^]*\| … 4,980 more lines\n[^]*\| line 5000$/);
});

t.test('the built command', async (t) => {
  const p = project(t, {
    'sum.na': lines('print(1)  # expect-output: 1', 'print("2\\n\\n")  # expect-output: 3'),
    'good.na': 'print(1)\n',
    '_deep.na': lines('def down(n):', '    return 1 / n + down(n - 1)', 'down(50)'),
  });
  const withoutTime = (text) => text.replace(/[\d.]+ s\)/, 'T)');
  const plain = withoutTime(p.run([], { env: { CI: 'true' } }).stdout);
  t.equal(
    plain,
    lines(
      'FAIL sum.na:2',
      '  the output differs from what is expected',
      '  - expected  + actual',
      '    1 | 1',
      '  - 2 | 3',
      '  + 2 | 2',
      '  + 3 | (empty line)',
      '  + 4 | (empty line)',
      '',
      "Ran on the reference only. See where Aitomatic's Dana differs with 'dana-test check' or --impl dana.",
      '1 passed, 1 failed (2 tests, T)',
    ),
    'is plain in a pipe',
  );
  const colored = p.run([], { env: { FORCE_COLOR: '1' } }).stdout;
  t.match(colored, `${ESC}[32m3${ESC}[39m`);
  t.equal(withoutTime(stripVTControlCharacters(colored)), plain);
  t.notMatch(p.run([], { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout, ESC);
  t.equal(
    p.run(['run', '_deep.na']).stderr,
    lines(
      'ZeroDivisionError: division by zero',
      ' --> _deep.na:2:14',
      '2 |     return 1 / n + down(n - 1)',
      '  |              ^',
      '  in down, called at _deep.na:2:20: return 1 / n + down(n - 1)',
      '  … the call above repeats 49 more times',
      '  in down, called at _deep.na:3:1: down(50)',
    ),
    'folds recursion',
  );
});

t.test('progress is drawn on a terminal, fits it, and is cleared before anything else', async (t) => {
  const document = parseResultFile(
    'run.json',
    resultFile([
      ['a.na', 'pass'],
      ['b.na', 'fail'],
    ]),
  );
  for (const [columns, progress] of [
    [80, `${'█'.repeat(10)}${'░'.repeat(10)} 1/2`],
    [20, '1/2'],
  ]) {
    const sink = recorder({ isTerminal: true, columns });
    const reporter = new TerminalReporter(sink, {});
    reporter.start({ total: 2, implementations: document.implementations });
    reporter.result(document.results[0], '');
    await until(() => sink.text);
    reporter.result(document.results[1], '');
    await reporter.finish(document);
    t.match(sink.text.split(`\r${ESC}[K`), ['', `${progress}\r`, /^FAIL b\.na\n[^\r]*1 passed, 1 failed/]);
  }
});

t.test('scores are printed by chapter and basis, each language apart, and never rounded up', async (t) => {
  const rules = [
    { id: 'hints.a', chapter: 'hints', basis: 'documented', text: '' },
    { id: 'hints.b', chapter: 'hints', basis: 'extension', text: '' },
    { id: 'ndc.a', chapter: 'ndc', basis: 'established', text: '' },
  ];
  const rows = [
    ...numbered(2999).map((name) => [`${name}.na`, 'pass', { rules: ['hints.a'] }]),
    ['b.na', 'xfail', { rules: ['hints.a', 'hints.b'] }],
    ['c.na', 'skip', { rules: ['hints.b'] }],
    ['d.ndc', 'pass', { rules: ['ndc.a'] }],
  ];
  const sink = recorder();
  await new TerminalReporter(sink, { scores: true }).finish(
    parseResultFile('run.json', resultFile(rows, { rules })),
  );
  t.equal(
    sink.text.replace(/ +/g, ' '),
    lines(
      ...['Dana reference', 'by chapter', ' hints 2,999/3,000 99.9%', 'by basis'],
      ...[' documented 2,999/2,999 100%', ' extension 0/1 0%', 'overall 2,999/3,000 99.9%', ''],
      ...['Andy C++ reference', 'by chapter', ' ndc 1/1 100%', 'by basis'],
      ...[' established 1/1 100%', 'overall 1/1 100%', ''],
      '3,000 passed, 1 skipped, 1 failed as expected (3,002 tests, 0.00 s)',
    ),
  );
});

t.test("the checker's findings", async (t) => {
  const source = ['def f(é😀, b):', '\tx: int = "a"'];
  const at = (line, column, width) => ({ file: 'a,b.na', line, column, width, sourceLine: source[line - 1] });
  const hint = (kind, column, type) => ({ file: 'a,b.na', line: 1, column, kind, name: 'n', type });
  const related = { ...at(2, 5, 3), message: 'the hint' };
  const diagnostics = [{ ...at(2, 11, 3), code: 'mismatch', message: '100% wrong', related }];
  const hints = [hint('return', 13, 'None'), hint('parameter', 9, 'any'), hint('parameter', 12, 'int')];
  const files = [{ file: 'a,b.na', source: `${source.join('\r\n')}\r\n`, diagnostics, hints }];
  const report = (name, types = false) => {
    const sink = recorder();
    reportChecks(name, sink, files, { types });
    return sink.text;
  };

  const diagnostic = lines(
    'error[mismatch]: 100% wrong',
    ' --> a,b.na:2:11',
    '2 |     x: int = "a"',
    '  |              ^^^',
    ' --> a,b.na:2:5',
    '2 |     x: int = "a"',
    '  |        ^^^ the hint',
    '',
    '1 error in 1 file (1 file checked)',
  );
  t.equal(report('pretty'), diagnostic);
  const listing = lines('a,b.na', '1 | def f(é😀: any, b: int) -> None:', '2 |     x: int = "a"', '');
  t.equal(report('pretty', true), listing + diagnostic);
  t.has(JSON.parse(report('json', true)), {
    format: 1,
    diagnostics: [{ file: 'a,b.na', line: 2, column: 11, code: 'mismatch', message: '100% wrong' }],
    hints,
  });
  t.equal(
    report('github'),
    '::error file=a%2Cb.na,line=2,col=11,endColumn=14,title=mismatch::100%25 wrong%0Aa,b.na:2:5: the hint\n',
  );
});
