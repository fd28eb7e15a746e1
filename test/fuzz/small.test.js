import { readdirSync } from 'node:fs';
import t from 'tap';
import { report } from '../../build/harness/cli/fuzz-finding.js';
import { Dice } from '../../build/harness/fuzz/generate/dice.js';
import { grammar, Writer } from '../../build/harness/fuzz/generate/small/grammar.js';
import { SMALL } from '../../build/harness/fuzz/sources/small.js';
import { project } from '../support/project.js';

t.test('a grammar lays out blocks, repeats a marked choice, and takes others in turn', async (t) => {
  const rules = grammar(`
  name = a || b || c
  value = 1 || 2`);
  const programs = [0, 1, 2, 3, 4, 5].map((turn) =>
    new Writer(rules, Dice.of(1, turn, 'test')).program('if <name!>:{ <name#1> ;; <name#1> }; <value!>'),
  );
  for (const program of programs) t.match(program, /^if \w:\n {4}(\w)\n {4}\1\n\d\n$/);
  t.equal(new Set(programs.map((it) => it[3] + it.at(-2))).size, 6);
});

t.test('the draws that made a program make it again', async (t) => {
  for (const { name, specimen } of SMALL.filter((it) => !/suite|swaps|program/.test(it.name))) {
    const { candidate, sampleOf } = specimen(Dice.of(1, 7, name), {});
    t.equal(sampleOf([...candidate]).text, sampleOf(candidate).text, name);
  }
});

t.test('a finding with modules is saved with them, and runs', async (t) => {
  const folder = project(t);
  const finding = {
    language: 'dana',
    labels: ['import'],
    summary: 'wrong',
    advice: 'Do this.',
    test: 'from _p.q import x\nprint(x)\n# expect-output: 1\n',
    modules: { '_p/q.na': 'x = 1\n' },
  };
  report(finding, 'rewrite', 'dana-test fuzz', folder.path('found'));
  const [name] = readdirSync(folder.path('found'));
  t.match(folder.read(`found/${name}/${name}.na`), /^# Found by rewrite: wrong\n# Replay: .*\n# Do this\.\n/);
  t.match(folder.json(['found']).document.summary, { total: 1, pass: 1 });
});
