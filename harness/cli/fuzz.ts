import type { Command } from 'commander';
import { createHash, randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { didYouMean } from '../../impl/common/suggest.js';
import { loadConfig, type Config } from '../config/config.js';
import { createAtomically } from '../files/atomic.js';
import { displayPath } from '../files/paths.js';
import { writing } from '../files/text.js';
import { fuzz, type Tally } from '../fuzz/campaign.js';
import { ALL_FEATURES, FEATURES, withPrerequisites, type Feature } from '../fuzz/generate/features.js';
import type { Finding } from '../fuzz/investigate.js';
import { ORACLE_NAMES, type OracleName } from '../fuzz/oracles/oracle.js';
import { chooseProbes, type Plan, type Probe } from '../fuzz/plan.js';
import type { Examiner } from '../fuzz/session.js';
import { SOURCES } from '../fuzz/sources/sources.js';
import { withImplementations } from '../implementations/open.js';
import { BASES } from '../model/document.js';
import type { Implementation } from '../model/implementation.js';
import { UsageError } from '../model/usage-error.js';
import { counted } from '../report/text/visible.js';
import { report } from './fuzz-finding.js';
import { summaryOf } from './fuzz-summary.js';
import { collect, examples, InvalidValue, positiveInteger, seconds } from './options.js';
import { prepareFolder } from './reporters.js';
import { StatusLine } from './status-line.js';
import { interruption, stderr, stdout, warn } from './terminal.js';

const DEFAULT_RUNS = 1000;
/** Where a run is one program. A batch must take well under the time after which a worker is taken to hang. */
const RUNS_A_BATCH = 25;
const ENOUGH_RUNS = 20;

interface FuzzFlags {
  seed?: number;
  runs?: number;
  time?: number;
  from: number;
  oracle?: OracleName[];
  features?: string[];
  impl?: string[];
  outDir: string;
  emit?: string;
  jobs?: number;
  maxFindings: number;
  bail?: boolean;
  timeout?: number;
  config?: string;
}

function integer(text: string): number {
  if (/^-?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidValue('It must be a whole number.');
}

/** For a flag that may be repeated, and takes several names with commas between them. */
function namesAmong(known: readonly string[]): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => {
    const names = text.split(',').map((name) => name.trim());
    const unknown = names.find((name) => !known.includes(name));
    if (unknown === undefined) return [...earlier, ...names];
    throw new InvalidValue(
      `There is no '${unknown}'${didYouMean(unknown, known) || '.'} The names are: ${known.join(', ')}.`,
    );
  };
}

function folder(text: string): string {
  return collect(text)[0]!;
}

export function define(command: Command): void {
  command
    .description(
      'Generate programs, hold checkers and interpreters to oracles, and save each bug as a small test.',
    )
    .option('--seed <number>', 'the same seed gives the same programs (default: a new one)', integer)
    .option(
      '--runs <count>',
      `how many large programs, each with its small ones (default: ${DEFAULT_RUNS}, or no end with --time)`,
      positiveInteger,
    )
    .option('--time <seconds>', 'start no program after this long', seconds)
    .option('--from <run>', 'the number of the first run', positiveInteger, 1)
    .option(
      '--oracle <names>',
      `any of ${ORACLE_NAMES.join(', ')} (default: all that can run)`,
      namesAmong(ORACLE_NAMES),
    )
    .option(
      '--features <names>',
      `use only these: core, ${BASES.join(', ')}, or any of ${ALL_FEATURES.join(', ')}`,
      namesAmong(['core', ...BASES, ...ALL_FEATURES]),
    )
    .option('--impl <name>', 'also test this implementation against the reference (repeatable)', collect)
    .option('--out-dir <dir>', 'where findings are written', folder, 'fuzz-findings')
    .option('--emit <dir>', 'also write every program there, as a test', folder)
    .option('-j, --jobs <count>', 'default: one for each core', positiveInteger)
    .option(
      '--max-findings <count>',
      'for each oracle; further failures are only counted',
      positiveInteger,
      10,
    )
    .option('--bail', 'stop at the first finding')
    .option('--timeout <seconds>', "for one program (default: the config's, or 10)", seconds)
    .option('--config <file>', 'default: dana-test.yaml, in this folder or above')
    .addHelpText(
      'after',
      examples([
        ['dana-test fuzz --time 60', 'fuzz the reference for a minute'],
        ['dana-test fuzz --impl mine --features documented --runs 200', 'fuzz your implementation'],
        ['dana-test fuzz --seed 1 --runs 500 --emit generated', 'write a suite for any implementation'],
      ]),
    )
    .action(async (flags: FuzzFlags) => {
      const config = await loadConfig(flags.config);
      const jobs = flags.jobs ?? config.jobs ?? availableParallelism();
      await withImplementations(flags.impl ?? [], config, { jobs }, (others) =>
        run(flags, config, jobs, others),
      );
    });
}

function featuresOf(names: string[] | undefined): Feature[] {
  const isNamed = (feature: Feature) =>
    !names ||
    names.includes(feature) ||
    // A basis takes in those before it.
    BASES.slice(BASES.indexOf(FEATURES[feature])).some((basis) => names.includes(basis));
  return withPrerequisites(ALL_FEATURES.filter(isNamed));
}

function replayOf(plan: Plan, flags: FuzzFlags, others: Implementation[], { run, probe }: Finding): string {
  const { oracle, other } = plan.probes[probe]!;
  const options = {
    seed: plan.seed,
    from: run,
    runs: 1,
    oracle,
    features: flags.features?.join(','),
    impl: other === undefined ? undefined : others[other]!.info.name,
    timeout: flags.timeout,
    config: flags.config && displayPath(flags.config),
  };
  const quoted = (text: string) => (/^[\w.,/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return `dana-test fuzz ${given.map(([flag, value]) => `--${flag} ${quoted(String(value))}`).join(' ')}`;
}

/** A file that holds something else is kept: the program then gets a longer name, and this is false. */
function saveAs(stem: string, text: string): boolean {
  const path = `${stem}.na`;
  if (writing(path, () => createAtomically(path, text) || readFileSync(path, 'utf8') === text)) return true;
  saveAs(`${stem}-${createHash('sha256').update(text).digest('hex').slice(0, 8)}`, text);
  return false;
}

/** Other implementations are processes of the main thread, and beside them the reference's share is small. */
async function examinerFor(plan: Plan, others: Implementation[]): Promise<Examiner> {
  if (others.length > 0) return new (await import('../fuzz/session.js')).Session(plan, others);
  return new (await import('../fuzz/workers.js')).Workers(plan);
}

async function run(flags: FuzzFlags, config: Config, jobs: number, others: Implementation[]): Promise<void> {
  const { seed = randomInt(2 ** 31), time, emit, outDir } = flags;
  const runs = flags.runs ?? (time ? Infinity : DEFAULT_RUNS);
  const features = featuresOf(flags.features);
  const { skipped, pythonVersion, ...chosen } = chooseProbes(
    flags.oracle,
    others.map(({ info }) => info),
    features,
  );
  const timeout = flags.timeout ?? config.timeout;
  const plan: Plan = {
    ...chosen,
    seed,
    features,
    timeout,
    emits: emit !== undefined,
  };
  if (emit) prepareFolder(emit);

  const hasSmall = plan.probes.some(({ sources }) => sources.some((it) => SOURCES[it]!.small));
  const batchSize = others.length > 0 || hasSmall ? 1 : RUNS_A_BATCH;
  const width = Math.min(jobs, Math.ceil(runs / batchSize));
  const examiner = await examinerFor(plan, others);

  stdout.write(`Fuzzing with seed ${seed}${pythonVersion ? `, against CPython ${pythonVersion}` : ''}\n`);
  const status = new StatusLine(stderr);
  const started = performance.now();
  const signal = interruption();
  let kept = 0;
  const tally = await fuzz({
    plan,
    examiner,
    from: flags.from,
    runs,
    seconds: time ?? Infinity,
    jobs: width,
    batchSize,
    mostFindings: flags.maxFindings,
    bail: flags.bail ?? false,
    signal,
    onRun({ run, emitted }, { runs: done, findings }) {
      if (emit && !saveAs(join(emit, `fuzz-${seed}-${String(run).padStart(6, '0')}`), emitted!)) kept++;
      status.show(() => `${counted(done, 'program')}, ${counted(findings.length, 'finding')}`);
    },
    onFinding(finding) {
      status.clear();
      report(finding, plan.probes[finding.probe]!.title, replayOf(plan, flags, others, finding), outDir);
    },
  }).finally(() => {
    status.clear();
    return examiner.close();
  });

  stdout.write(summaryOf(plan, tally, skipped, (performance.now() - started) / 1000));
  if (emit) stdout.write(`Wrote ${counted(tally.runs, 'test')} to ${displayPath(emit)}\n`);
  if (kept > 0)
    warn([
      {
        code: 'kept-file',
        message: `kept ${counted(kept, 'file')} with other contents`,
        cure: 'each has the new test beside it',
      },
    ]);
  if (!signal.aborted) conclude(plan, tally);
}

function conclude({ probes }: Plan, { byProbe, runs, findings }: Tally): void {
  if (byProbe.some(({ failed }) => failed > 0)) {
    if (findings.length === 0)
      stderr.write('Some programs failed, but not in a way that repeats. That is no pass.\n');
    process.exitCode = 1;
    return;
  }
  if (runs === 0) throw new UsageError('the time was up before any program was tried');
  // On a few programs, one oracle may well have nothing to say while another does.
  const isBlind = (probe: Probe) =>
    probes.every(
      (it, i) => byProbe[i]!.held === 0 || (runs < ENOUGH_RUNS ? it.other !== probe.other : it !== probe),
    );
  const blind = probes.find(isBlind);
  if (blind) throw new UsageError(`${blind.title} could judge none of the programs, so it tested nothing`);
}
