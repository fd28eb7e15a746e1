// Examines runs and investigates their failures, in a worker or, with other implementations, in the main thread.

import { BUILT_IN, type LanguageName } from '../config/languages.js';
import { packagePath } from '../files/paths.js';
import { readCase, withoutDirectives } from '../suite/case.js';
import { discover } from '../suite/discover.js';
import { annotated, expectedOf, runDirectives } from './oracles/annotate.js';
import { CPython } from './oracles/cpython.js';
import { Dice } from './generate/dice.js';
import type { Feature } from './generate/features.js';
import { generate, type Generated } from './generate/program.js';
import type { Sample } from './generate/sample.js';
import type { Program } from './generate/tree.js';
import { statementsIn } from './generate/walk.js';
import { investigate, type Conclusion, type Inquiry, type Judge, type Place } from './investigate.js';
import { plantedFault, wellTyped } from './oracles/checking.js';
import { damage } from './oracles/damage.js';
import type { Bench, Oracle, OracleName } from './oracles/oracle.js';
import { precision } from './oracles/precision.js';
import { agreement, cpython, erasure, model, rewrite } from './oracles/running.js';
import { soundness } from './oracles/soundness.js';
import { takesLargePrograms, type Plan } from './plan.js';
import { printDana } from './print/dana.js';
import { wordsOf } from './shrink/signature.js';
import type { Context, Source } from './sources/source.js';
import { SOURCES } from './sources/sources.js';
import { referenceEngine, Subject, type Engine } from './oracles/subject.js';

/** For the reference, which spends its whole step budget in a small part of this. */
const SECONDS_UNTIL_A_HANG = 2;

const ORACLES: Record<OracleName, Oracle> = {
  'well-typed': wellTyped,
  'planted-fault': plantedFault,
  soundness,
  precision,
  erasure,
  rewrite,
  cpython,
  model,
  impl: agreement,
  damage,
};

export interface Failure extends Place {
  signature: string;
  /** Of a small program, which an earlier finding may explain without any shrinking. */
  labels: string[];
}

/** What became of one run. */
export interface Examined {
  run: number;
  features: readonly Feature[];
  statements: number;
  smallPrograms: number;
  /** For each probe. */
  counts: { held: number; undecided: number }[];
  failures: Failure[];
  /** The program as a test, if the plan asks for that. */
  emitted?: string;
}

export interface Batch {
  from: number;
  to: number;
  /** No run starts after this. */
  deadline: number;
  /** Whether each call of the reference is watched for a hang. */
  careful: boolean;
}

/** The work of fuzzing, wherever it is done. */
export interface Examiner {
  examine(batch: Batch): Promise<Examined[]>;
  investigate(inquiry: Inquiry): Promise<Conclusion>;
  close(): Promise<void>;
}

export class Session implements Examiner {
  private readonly quick: Subject;
  private readonly careful: Subject;
  private readonly others: Subject[];
  private readonly python?: CPython;
  private isClosed = false;
  private suite?: Promise<Context['suite']>;

  constructor(
    private readonly plan: Plan,
    others: readonly Engine[] = [],
  ) {
    this.quick = new Subject(referenceEngine({ careful: false }), plan.timeout);
    this.careful = new Subject(
      referenceEngine({ careful: true }),
      Math.min(plan.timeout, SECONDS_UNTIL_A_HANG),
    );
    this.others = others.map((engine) => new Subject(engine, plan.timeout));
    this.python = plan.python ? new CPython(plan.python) : undefined;
  }

  async examine({ from, to, deadline, careful }: Batch): Promise<Examined[]> {
    const reference = careful ? this.careful : this.quick;
    const examined: Examined[] = [];
    for (let run = from; run < to && Date.now() < deadline; run++)
      examined.push(await this.examineRun(run, reference));
    return examined;
  }

  async investigate(inquiry: Inquiry): Promise<Conclusion> {
    const { oracle, other } = this.plan.probes[inquiry.probe]!;
    const context = await this.contextOf(
      generate(this.plan.seed, inquiry.run, this.plan.features),
      this.careful,
      other,
    );
    const judge: Judge = async (sample, options) => {
      const subject = options?.hasty ? await context.subject.hasty() : context.subject;
      const reference = other === undefined ? subject : context.reference;
      return (await ORACLES[oracle](sample, { ...context, subject, reference })) ?? 'undecided';
    };
    return investigate(await this.specimenAt(inquiry, context), judge, inquiry);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.python?.close();
  }

  private async examineRun(run: number, reference: Subject): Promise<Examined> {
    const { seed, features, probes, emits } = this.plan;
    const generated = generate(seed, run, features);
    const { program } = generated;
    const isUsed = probes.some(({ other }) =>
      takesLargePrograms((other === undefined ? reference : this.others[other]!).info),
    );
    const examined: Examined = {
      run,
      features: isUsed ? program.features : [],
      statements: isUsed ? statementsIn(program.statements).length : 0,
      smallPrograms: 0,
      counts: probes.map(() => ({ held: 0, undecided: 0 })),
      failures: [],
      emitted: emits ? await this.asTest(program, reference) : undefined,
    };
    for (const other of new Set(probes.map((it) => it.other))) {
      const context = await this.contextOf(generated, reference, other);
      for (const source of SOURCES.keys()) {
        const asked = [...probes.keys()].filter(
          (i) => probes[i]!.other === other && probes[i]!.sources.includes(source),
        );
        const count = asked.length === 0 ? 0 : countOf(SOURCES[source]!, context);
        for (let index = 0; index < count && !this.isClosed; index++) {
          const { candidate, sampleOf } = await this.specimenAt({ run, source, index }, context);
          await this.put(sampleOf(candidate), asked, { run, source, index }, context, examined);
        }
      }
    }
    return examined;
  }

  private async put(
    sample: Sample,
    probes: number[],
    place: Omit<Place, 'probe'>,
    bench: Bench,
    examined: Examined,
  ) {
    const hasModules = Boolean(sample.modules ?? sample.rewritten?.modules);
    const lacksReplies = !bench.subject.info.capabilities.replies && sample.text.includes('mock-reason');
    if (bench.subject !== bench.reference && (hasModules || lacksReplies)) return;
    const { small } = SOURCES[place.source]!;
    if (small) examined.smallPrograms++;
    for (const probe of probes) {
      const judged = await ORACLES[this.plan.probes[probe]!.oracle](sample, bench);
      if (typeof judged === 'string') examined.counts[probe]![judged]++;
      else if (judged) {
        const labels = small ? wordsOf(sample.text) : [];
        examined.failures.push({ ...place, probe, signature: judged.signature, labels });
      }
    }
  }

  private specimenAt({ run, source, index }: Omit<Place, 'probe'>, context: Context) {
    const own = SOURCES[source]!;
    return own.specimen(Dice.of(this.plan.seed, run * countOf(own, context) + index, own.name), context);
  }

  private async contextOf(generated: Generated, reference: Subject, other?: number): Promise<Context> {
    const suite = await (this.suite ??= shippedSuite());
    const subject = other === undefined ? reference : this.others[other]!;
    return { subject, reference, python: this.python, generated, suite };
  }

  /** A program that outgrows a limit is cut short before that. */
  private async asTest(program: Program, reference: Subject): Promise<string> {
    const sample: Sample = { language: 'dana', text: printDana(program).text };
    const expected = expectedOf(await reference.run(sample));
    if (expected) return annotated(sample, runDirectives(expected)).text;
    return this.asTest({ ...program, statements: program.statements.slice(0, -1) }, reference);
  }
}

/** How many programs a source adds to a run. Another implementation may start a process for each. */
function countOf({ small = 1 }: Source, { subject, reference }: Bench): number {
  return subject === reference ? small : 1;
}

/** What the programs expect is left out, so that the fuzzer's verdict is its own. */
async function shippedSuite(): Promise<Context['suite']> {
  const root = packagePath('conformance');
  const { found } = await discover([root], { root, include: [], exclude: [], languages: BUILT_IN });
  const suite: Context['suite'] = { dana: [], ndc: [] };
  for (const test of found) {
    // Reading them all would delay each worker's start by seconds.
    let text: string | undefined;
    suite[test.language.name as LanguageName].push(() => (text ??= withoutDirectives(readCase(test))));
  }
  return suite;
}
