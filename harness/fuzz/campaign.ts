// Hands out runs, and takes their results in order, so that the findings do not depend on the number of jobs.

import { unlessAborted } from './shrink/abort.js';
import type { Feature } from './generate/features.js';
import type { Finding } from './investigate.js';
import type { Plan } from './plan.js';
import type { Examined, Examiner, Failure } from './session.js';
import { onlyPrints } from './shrink/signature.js';

/** How long after its time a campaign may go on shrinking what it has found. */
const MS_OF_GRACE = 15_000;
/** After this many failures of one signature have shrunk to known findings, ever more of them are only counted. */
const FREE_REPEATS = 3;

interface Campaign {
  plan: Plan;
  examiner: Examiner;
  /** The number of the first run. */
  from: number;
  runs: number;
  seconds: number;
  jobs: number;
  batchSize: number;
  /** For each oracle and implementation. */
  mostFindings: number;
  /** Ends at the first finding. */
  bail: boolean;
  signal: AbortSignal;
  onRun(examined: Examined, tally: Tally): void;
  onFinding(finding: Finding): void;
}

interface Counts {
  held: number;
  undecided: number;
  failed: number;
  /** Failures that did not come again. */
  flaky: number;
}

export class Tally {
  runs = 0;
  statements = 0;
  smallPrograms = 0;
  readonly byProbe: Counts[];
  readonly byFeature = new Map<Feature, number>();
  readonly findings: Finding[] = [];

  constructor({ probes, features }: Plan) {
    this.byProbe = probes.map(() => ({ held: 0, undecided: 0, failed: 0, flaky: 0 }));
    for (const feature of features) this.byFeature.set(feature, 0);
  }

  add({ features, statements, smallPrograms, counts, failures }: Examined): void {
    this.runs++;
    this.statements += statements;
    this.smallPrograms += smallPrograms;
    for (const feature of features) this.byFeature.set(feature, (this.byFeature.get(feature) ?? 0) + 1);
    this.byProbe.forEach((total, probe) => {
      total.held += counts[probe]!.held;
      total.undecided += counts[probe]!.undecided;
    });
    for (const { probe } of failures) this.byProbe[probe]!.failed++;
  }
}

/** A crash is known by where it happens, a false alarm by its words, and the rest by what is left of the program. */
function explains(
  known: Finding,
  { signature, labels, wrongWord, summary }: Pick<Finding, 'signature' | 'labels'> & Partial<Finding>,
): boolean {
  if (known.signature !== signature) return false;
  // A value that is printed wrongly is printed so wherever it comes from.
  if (wrongWord && wrongWord === known.wrongWord && onlyPrints(known.labels)) return true;
  if (signature.startsWith('false alarm') && summary === known.summary) return true;
  return /^crash .*\S/.test(signature) || known.labels.every((label) => labels.includes(label));
}

/** Decides which failures are worth shrinking, which costs as much as a hundred runs. */
class Triage {
  private readonly repeats = new Map<string, { inARow: number; toPassOver: number }>();

  isDue(key: string): boolean {
    const record = this.repeats.get(key);
    return !record || record.toPassOver-- <= 0;
  }

  noteRepeat(key: string): void {
    const inARow = (this.repeats.get(key)?.inARow ?? 0) + 1;
    this.repeats.set(key, { inARow, toPassOver: Math.floor(2 ** (inARow - FREE_REPEATS)) });
  }

  noteFinding(key: string): void {
    this.repeats.delete(key);
  }
}

export async function fuzz(campaign: Campaign): Promise<Tally> {
  const { plan, examiner, signal } = campaign;
  const tally = new Tally(plan);
  const triage = new Triage();
  const deadline = Date.now() + campaign.seconds * 1000;
  const isOver = () => signal.aborted || (campaign.bail && tally.findings.length > 0);

  /** One program may hold several bugs, so it is looked at until its findings explain it. */
  async function lookInto({ signature, labels, ...place }: Failure): Promise<void> {
    const { probe, source } = place;
    const key = `${probe} ${source} ${signature}`;
    if (!triage.isDue(key)) return;
    for (let isFirst = true; !isOver(); isFirst = false) {
      const earlier = tally.findings.filter(
        (it) => plan.probes[it.probe]!.other === plan.probes[probe]!.other,
      );
      const isLate = Date.now() > deadline + MS_OF_GRACE && earlier.length > 0;
      const isFull = earlier.filter((it) => it.probe === probe).length >= campaign.mostFindings;
      if (isLate || isFull || earlier.some((it) => explains(it, { signature, labels }))) return;

      const known = earlier.filter((it) => it.probe === probe || it.signature === signature);
      const inquiry = { ...place, known, deadline: deadline + MS_OF_GRACE };
      const found = await unlessAborted(examiner.investigate(inquiry), signal);
      if (found === undefined || found === 'known') return;
      if (found === 'flaky' || earlier.some((it) => explains(it, found))) {
        if (found === 'flaky' && isFirst) tally.byProbe[probe]!.flaky++;
        return triage.noteRepeat(key);
      }
      triage.noteFinding(key);
      tally.findings.push(found);
      campaign.onFinding(found);
    }
  }

  const end = campaign.from + campaign.runs;
  const underWay: Promise<Examined[]>[] = [];
  const lanes = limited(campaign.jobs);
  for (let next = campaign.from; !isOver();) {
    // More are queued than there are jobs, so that one slow batch does not leave the others idle.
    while (underWay.length < campaign.jobs * 3 && next < end && Date.now() < deadline) {
      const batch = {
        from: next,
        to: (next = Math.min(end, next + campaign.batchSize)),
        deadline,
        careful: false,
      };
      underWay.push(lanes(async () => (isOver() ? [] : examiner.examine(batch))));
      underWay.at(-1)!.catch(() => {});
    }
    if (underWay.length === 0) break;
    for (const examined of (await unlessAborted(underWay.shift()!, signal)) ?? []) {
      if (isOver()) break;
      tally.add(examined);
      campaign.onRun(examined, tally);
      for (const failure of examined.failures) await lookInto(failure);
    }
  }
  return tally;
}

/** Runs at most `width` tasks at once, in the order in which they come. */
function limited(width: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let free = width;
  return async (task) => {
    if (free-- <= 0) await new Promise<void>((start) => waiting.push(start));
    try {
      return await task();
    } finally {
      free++;
      waiting.shift()?.();
    }
  };
}
