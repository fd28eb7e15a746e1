// How many generated programs go through the in-process oracles each second, on one core.
import { ALL_FEATURES } from '../build/harness/fuzz/generate/features.js';
import { Session } from '../build/harness/fuzz/session.js';

const ORACLES = ['well-typed', 'planted-fault', 'soundness', 'erasure', 'damage'];
/** The engine is still compiling during the first few thousand. */
const WARM_UP = 3000;
const RUNS = 1500;

async function examine(oracles, from, runs) {
  const probes = oracles.map((oracle) => ({ oracle, title: oracle }));
  const session = new Session({ seed: 1, features: ALL_FEATURES, probes, timeout: 10, emits: false });
  const started = performance.now();
  const examined = await session.examine({ from, to: from + runs, deadline: Infinity, careful: false });
  const rate = runs / ((performance.now() - started) / 1000);
  return { rate, statements: examined.reduce((sum, { statements }) => sum + statements, 0) / runs };
}

await examine(ORACLES, 1, WARM_UP);
const alone = await examine([], WARM_UP + 1, RUNS);
const size = `programs of ${Math.round(alone.statements)} statements`;
console.log(`| Generating ${size} | | ${Math.round(alone.rate)} a second |`);
for (const oracles of [...ORACLES.map((oracle) => [oracle]), ORACLES]) {
  const { rate } = await examine(oracles, WARM_UP + 1, RUNS);
  const work = oracles.length > 1 ? 'all five in-process oracles' : `the oracle \`${oracles[0]}\``;
  const measured = `${(alone.rate / rate).toFixed(1)} times its time; ${Math.round(rate)} a second`;
  console.log(`| Fuzzing with ${work} | generating alone | ${measured} |`);
}
