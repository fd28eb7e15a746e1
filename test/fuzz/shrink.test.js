// Shrinking is sound only if every edit keeps what the oracles rely on.
import t from 'tap';
import { Dice } from '../../build/harness/fuzz/generate/dice.js';
import { withFault } from '../../build/harness/fuzz/generate/faults.js';
import { ALL_FEATURES } from '../../build/harness/fuzz/generate/features.js';
import { generate } from '../../build/harness/fuzz/generate/program.js';
import { printDana } from '../../build/harness/fuzz/print/dana.js';
import { TREE_EDITS } from '../../build/harness/fuzz/shrink/tree.js';
import { check } from '../../build/impl/dana/index.js';

const RUNS = 25;
const PASSES = [...TREE_EDITS.cuts, ...TREE_EDITS.simplifications];

t.test('after any edits, a program has its planted fault on the marked line, and no other', async (t) => {
  const wrong = [];
  let checked = 0;
  for (let run = 1; run <= RUNS; run++) {
    const dice = Dice.of(1, run, 'edits');
    const planted = withFault(generate(1, run, ALL_FEATURES), dice);
    let { program } = planted;
    for (const pass of dice.shuffled(PASSES)) {
      program = dice.pickIfAny(pass(program))?.() ?? program;
      const { text, faultLine } = printDana(program);
      if (faultLine === undefined) break;
      const lines = check(text, { strict: planted.fault.strict }).diagnostics.map(({ line }) => line);
      if (String(lines) !== String(faultLine)) wrong.push({ run, faultLine, lines, text });
      checked++;
    }
  }
  t.same(wrong.slice(0, 3), []);
  t.ok(checked > 3 * RUNS, `${checked} programs still had their fault`);
});
