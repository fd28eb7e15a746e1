// Runs generated programs of Andy C++ on the reference and on the `ndc` on the PATH, and accounts for every
// difference, where `fuzz` passes over those that look known.
// Usage: node scripts/ndc-differences.js COUNT [SEED]
import { defaultConfig } from '../build/harness/config/config.js';
import { Dice } from '../build/harness/fuzz/generate/dice.js';
import { investigate } from '../build/harness/fuzz/investigate.js';
import { isAccepted } from '../build/harness/fuzz/oracles/checking.js';
import { agreement } from '../build/harness/fuzz/oracles/running.js';
import { NDC } from '../build/harness/fuzz/sources/ndc.js';
import { referenceEngine, Subject } from '../build/harness/fuzz/oracles/subject.js';
import { withImplementations } from '../build/harness/implementations/open.js';

const [count, seed = 1] = process.argv.slice(2).map(Number);
const JOBS = 3;
const SECONDS = 2;
/** Errors that only the rules under `ndc.faults` raise in these programs. They need no shrinking. */
const REFUSALS = {
  'a value outside its hint': /^error\[vm\]: mismatched types: found/,
  'indirect-hints, indirect-count': /^error\[vm\]: no function called '\?'/,
  'library-assignment': /^error\[resolver\]: Identifier abs /,
  'let-index, pattern-parameter': /^error\[parser\]: (Invalid assignment target|Expected parameter name)/,
};

const groups = new Map();
function note(name, program = '') {
  groups.set(name, [...(groups.get(name) ?? []), program]);
}

/** The fault, where the way in which one of the two ends tells it. */
async function plainFault({ candidate, sampleOf, masked }, { subject, reference }) {
  const ours = await reference.run(sampleOf(candidate));
  const { kind, message } = ours.ending.errors?.[0] ?? {};
  const name = Object.keys(REFUSALS).find((it) => REFUSALS[it].test(`${kind}: ${message}`));
  if (name && ours.output === '') return name;
  const withoutPatterns = sampleOf(masked(masked(candidate, ['pattern']), ['target']));
  if (
    kind === 'error[resolver]' &&
    message.startsWith('mismatched types') &&
    isAccepted(await reference.check(withoutPatterns))
  )
    return 'pattern-assignment';
  const { ending, output } = await subject.run(sampleOf(candidate));
  if (name) return output.startsWith(ours.output) && name;
  return /RefCell already/.test(ending.detail) && ours.output.startsWith(output) && 'self-update';
}

async function examine(number, bench) {
  const source = NDC[number % NDC.length];
  const specimen = source.specimen(Dice.of(seed, number, source.name));
  const sample = specimen.sampleOf(specimen.candidate);
  const judged = await agreement(sample, bench);
  if (typeof judged === 'string') return note(judged);
  const fault = await plainFault(specimen, bench);
  if (fault) return note(fault);
  const found = await investigate(specimen, (it) => agreement(it, bench), { known: [], deadline: Infinity });
  if (found === 'flaky') return note(found, sample.text);
  note(`${found.labels.toSorted().join(' ')}: ${found.signature}`, found.test);
}

await withImplementations(['ndc'], defaultConfig(), { jobs: JOBS }, async ([ndc]) => {
  const subject = new Subject(ndc, SECONDS);
  const bench = { subject, reference: new Subject(referenceEngine({ careful: false }), SECONDS) };
  let next = 0;
  const lane = async () => {
    while (next < count) await examine(next++, bench);
  };
  await Promise.all(Array.from({ length: JOBS }, lane));
});
for (const [name, programs] of [...groups].sort(([a], [b]) => a.localeCompare(b))) {
  console.log(`${programs.length} ${name}`);
  for (const program of new Set(programs)) if (program) console.log(program.replace(/^(?=.)/gm, '    '));
}
