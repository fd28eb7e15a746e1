// The specification and the conformance programs, held to each other and to the promises of its README.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { LANGUAGES } from '../../build/harness/config/languages.js';
import { BLOCKED, PRELUDE } from '../../build/impl/dana/runtime/builtins/index.js';
import { METHODS } from '../../build/impl/dana/runtime/methods/index.js';
import { project, ROOT } from '../support/project.js';
import { extensionsIn } from './extensions.js';
import { citedRules, programs, resultOf, rules, spec, SPEC_FOLDER, standIn } from './support.js';

const filesOf = (cases) => cases.map(({ file }) => file);
const folderOf = ({ file }) => file.split('/')[1];
const readPage = (name) => readFileSync(join(SPEC_FOLDER, `${name}.md`), 'utf8');
const chapterIds = spec.chapters.map(({ id }) => id);

const LITERAL =
  /(?<![fF])(?:"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|\b\d[\w.]*|\b(?:true|false|True|False|None)\b/g;

function codeOf({ text, language }) {
  const comments = language.comments(text);
  return comments.reduceRight((code, { start, end }) => code.slice(0, start) + code.slice(end), text);
}

/** A program without its comments, its blank lines and the values of its literals. */
function shapeOf(program) {
  const lines = codeOf(program).replace(LITERAL, '_').split('\n');
  return lines.flatMap((line) => line.trimEnd() || []).join('\n');
}

t.test('the specification is well formed', async (t) => {
  const listed = Array.from(readPage('README').matchAll(/^\d+\. \[.*\]\((\w+)\.md\)$/gm), (link) => link[1]);
  t.strictSame(listed, chapterIds, 'the README lists every chapter');
  t.equal(rules.size, spec.rules.length, 'no id is used twice');
  const isSound = ({ id, chapter, text }) => new RegExp(`^${chapter}(\\.[a-z0-9-]+)+$`).test(id) && text;
  t.strictSame(
    spec.rules.filter((rule) => !isSound(rule)),
    [],
    'an id starts with its chapter, and has a text',
  );

  const reference = new RegExp(`\`((?:${chapterIds.join('|')})\\.(?!md\`|na\`)[a-z0-9.-]+)\``, 'g');
  const named = ['README', ...chapterIds].flatMap((page) => [...readPage(page).matchAll(reference)]);
  t.strictSame(
    named.map((match) => match[1]).filter((id) => !rules.has(id)),
    [],
    'every id in a heading or a text is a rule, with a basis',
  );
});

t.test('the specification names every built-in, method and blocked function of the reference', async (t) => {
  const wordsOf = (...pages) => new Set(pages.flatMap((page) => readPage(page).match(/\w+/g)));
  const missing = (names, words) => [...names].filter((name) => !words.has(name));
  t.strictSame(missing(PRELUDE.keys(), wordsOf('builtins', 'core', 'errors', 'agents')), []);
  t.strictSame(missing(BLOCKED.keys(), wordsOf('sandbox')), []);
  const methods = [...METHODS.values()].flatMap((table) => [...table.keys()]);
  t.strictSame(missing(methods, wordsOf('methods')), []);

  const used = new Set(programs.flatMap((program) => codeOf(program).match(/\w+/g) ?? []));
  t.strictSame(
    missing([...PRELUDE.keys(), ...BLOCKED.keys(), ...methods], used),
    [],
    'and a program uses it',
  );
});

t.test('rules and programs cite each other', async (t) => {
  t.ok(programs.length >= 600, `${programs.length} programs`);
  const cited = new Set(programs.flatMap(({ expectations }) => expectations.rules));
  t.strictSame(
    [...rules.keys()].filter((id) => !cited.has(id)),
    [],
    'every rule has a program',
  );
  t.strictSame(
    [...cited].filter((id) => !rules.has(id)),
    [],
    'every cited rule exists',
  );
  const isAtHome = (program) =>
    citedRules(program).some(({ chapter }) => [chapter, 'regressions'].includes(folderOf(program)));
  t.strictSame(
    filesOf(programs.filter((program) => !isAtHome(program))),
    [],
    'every program cites a rule, of its own chapter unless it is a regression',
  );
});

t.test(
  'the reference passes every program, and the check of a stale summary fails and writes nothing',
  async (t) => {
    const p = project(t, { 'reference.md': 'stale\n' });
    const script = join(ROOT, 'scripts/reference-summary.js');
    const { status, stderr } = spawnSync(process.execPath, [script, '--check', p.dir], { encoding: 'utf8' });
    t.notMatch(stderr, 'does not pass the suite');
    t.equal(status, 1);
    t.match(stderr, /reference\.md is stale[^]*\| stale\n[^]*\| # Conformance report\n/);
    t.same([readdirSync(p.dir), p.read('reference.md')], [['reference.md'], 'stale\n']);
  },
);

t.test('an implementation that prints nothing and succeeds passes none', async (t) => {
  const mute = standIn(() => ({ output: '', ending: { type: 'ok' } }));
  const results = await Promise.all(programs.map((program) => resultOf(program, mute)));
  t.strictSame(filesOf(results.filter(({ verdict }) => verdict !== 'fail')), []);
});

t.test('no two programs differ only in their literals', async (t) => {
  const shape = (text) => shapeOf({ text, language: LANGUAGES.dana });
  t.equal(shape('print(1, "a#")  # one\n'), shape("\nprint(2.5, 'b')\n"));
  t.not(shape('print(f"{x:>4}")'), shape('print(f"{x!r}")'));

  const byShape = new Map();
  for (const program of programs) {
    const key = `${program.language.name}\n${shapeOf(program)}`;
    byShape.set(key, [...(byShape.get(key) ?? []), program.file]);
  }
  t.strictSame(
    [...byShape.values()].filter((files) => files.length > 1),
    [],
  );
});

t.test('a program that cites no extension uses none', async (t) => {
  t.strictSame(extensionsIn('a, b = zip(xs[::2], ys)'), [
    'values.slice.step',
    'statements.assign.unpack',
    'a further built-in',
  ]);
  const plain = programs.filter(
    (program) =>
      program.language.name === 'dana' && citedRules(program).every(({ basis }) => basis !== 'extension'),
  );
  t.strictSame(
    plain.flatMap(({ file, text }) => extensionsIn(text).map((rule) => `${file} uses ${rule}`)),
    [],
  );
});
