// How many generated Dana programs go through the in-process oracles each second, on one core.
import { ALL_FEATURES } from '../build/harness/fuzz/generate/features.js';
import { Session } from '../build/harness/fuzz/session.js';
import { SOURCES } from '../build/harness/fuzz/sources/sources.js';

/** Each is timed after as many runs again, since the engine is still compiling during the first. */
async function rate(runs, isWanted) {
  const probes = SOURCES.flatMap((source, place) =>
    source.language === 'dana' && isWanted(source)
      ? source.oracles.filter((it) => it !== 'impl' && it !== 'cpython').map((oracle) => ({ oracle, place }))
      : [],
  ).map(({ oracle, place }) => ({ oracle, title: oracle, sources: [place] }));
  const session = new Session({ seed: 1, features: ALL_FEATURES, probes, timeout: 10, emits: false });
  const examine = (from) => session.examine({ from, to: from + runs, deadline: Infinity, careful: false });
  await examine(1);
  const started = performance.now();
  const count = (await examine(1 + runs)).reduce((sum, { smallPrograms }) => sum + (smallPrograms || 1), 0);
  return count / ((performance.now() - started) / 1000);
}

const alone = await rate(1500, () => false);
console.log(`| Generating large programs | | ${Math.round(alone)} a second |`);
for (const [size, runs] of Object.entries({ large: 1000, small: 100 })) {
  const own = await rate(runs, ({ small }) => Boolean(small) === (size === 'small'));
  const measured = `${(alone / own).toFixed(1)} times its time; ${Math.round(own)} a second`;
  console.log(`| Fuzzing with ${size} programs | generating a large one | ${measured} |`);
}
