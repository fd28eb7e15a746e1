// The checker on every Dana program of the conformance suite, whatever the program was written to show.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { referenceImplementation } from '../../build/harness/implementations/reference/reference.js';
import { programOf } from '../../build/harness/judge/attempt.js';
import { CODES } from '../../build/impl/dana/check/program/codes.js';
import { programs, SPEC_FOLDER } from '../conformance/support.js';

const reference = referenceImplementation();
const results = [];
for (const test of programs.filter(({ language }) => language.name === 'dana')) {
  const program = programOf(test, 60);
  results.push({
    ...test,
    ending: (await reference.run(program)).ending,
    usual: (await reference.check(program, { strict: false })).diagnostics,
    strict: (await reference.check(program, { strict: true })).diagnostics,
  });
}

const filesOf = (tests) => tests.map(({ file }) => file);

t.test('there is no false alarm on a program that runs without error', async (t) => {
  // A program that expects diagnostics of the default mode breaks a rule on purpose too.
  const isBreach = ({ illTyped, typeErrors, strict }) => illTyped || (typeErrors.length > 0 && !strict);
  const sound = results.filter(({ ending, expectations }) => ending.type === 'ok' && !isBreach(expectations));
  t.ok(sound.length > 400, `${sound.length} programs`);
  t.strictSame(
    sound.flatMap(({ usual }) => usual.map(({ file, line, message }) => `${file}:${line}: ${message}`)),
    [],
  );
});

t.test('a program that is marked ill typed is refused', async (t) => {
  const marked = results.filter(({ expectations }) => expectations.illTyped);
  t.ok(marked.length > 0, `${marked.length} programs`);
  t.strictSame(filesOf(marked.filter(({ usual }) => usual.length === 0)), []);
});

t.test('--strict refuses every program that ends in a type fault', async (t) => {
  const isPromised = ({ text }) => !/[:[|,>] ?[aA]ny\b(?!\()|\breason\(/.test(text);
  const isTypeFault = ({ errors = [] }) => /^(Type|Name|Attribute)Error$/.test(errors[0]?.kind);
  const faulty = results.filter((test) => isTypeFault(test.ending) && isPromised(test));
  t.ok(faulty.length > 100, `${faulty.length} programs`);
  t.strictSame(filesOf(faulty.filter(({ strict }) => strict.length === 0)), []);
});

t.test('--strict refuses every program that the default mode refuses', async (t) => {
  t.strictSame(filesOf(results.filter(({ usual, strict }) => usual.length > 0 && strict.length === 0)), []);
});

t.test('the specification lists every code, and a program of its chapter gives it', async (t) => {
  const page = readFileSync(join(SPEC_FOLDER, 'checker.md'), 'utf8');
  const table = page.slice(page.indexOf('| Code |')).split('\n\n')[0];
  t.strictSame(
    Array.from(table.matchAll(/^\| `([a-z-]+)` \|/gm), (row) => row[1]),
    CODES,
  );
  const own = results.filter(({ file }) => file.startsWith('conformance/checker/'));
  const given = new Set(own.flatMap(({ usual, strict }) => [...usual, ...strict]).map(({ code }) => code));
  // The checker gave up, which satisfies no expectation.
  t.strictSame(
    CODES.filter((code) => !given.has(code)),
    ['limit'],
  );
});
