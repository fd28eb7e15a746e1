// Examines runs and investigates their failures, in a worker or, with other implementations, in the main thread.

import { annotated, expectedOf, runDirectives } from './annotate.js';
import { CPython } from './cpython.js';
import { Dice } from './generate/dice.js';
import type { Feature } from './generate/features.js';
import { generate, type Generated } from './generate/program.js';
import type { Program } from './generate/tree.js';
import { statementsIn } from './generate/walk.js';
import { investigate, type Conclusion, type Inquiry, type Judge } from './investigate.js';
import { plantedFault, wellTyped } from './oracles/checking.js';
import { damageOracle } from './oracles/damage.js';
import type { Bench, Oracle, OracleName, Specimen, TextSpecimen } from './oracles/oracle.js';
import { agreement, cpython, erasure } from './oracles/running.js';
import { soundness } from './oracles/soundness.js';
import type { Plan } from './plan.js';
import { printDana } from './print/dana.js';
import { referenceEngine, Subject, type Engine } from './subject.js';

/** For the reference, which spends its whole step budget in a small part of this. */
const SECONDS_UNTIL_A_HANG = 2;

const TREE_ORACLES = {
  'well-typed': wellTyped,
  'planted-fault': plantedFault,
  soundness,
  erasure,
  cpython,
  impl: agreement,
};

/** What became of one run. */
export interface Examined {
  run: number;
  features: readonly Feature[];
  statements: number;
  /** For each probe: `held`, `undecided`, or the signature of its violation. */
  verdicts: ('held' | 'undecided' | { signature: string })[];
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
  private readonly texts = new WeakMap<Program, string>();
  private damage?: Promise<Oracle<TextSpecimen>>;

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
    const { seed, features, probes, emits } = this.plan;
    const reference = careful ? this.careful : this.quick;
    const examined: Examined[] = [];
    for (let run = from; run < to && Date.now() < deadline; run++) {
      const generated = generate(seed, run, features);
      const { program } = generated;
      const verdicts: Examined['verdicts'] = [];
      for (const probe of probes.keys()) {
        const { specimen, judge } = await this.prepare(generated, run, probe, reference);
        const judged = await judge(specimen);
        verdicts.push(typeof judged === 'string' ? judged : { signature: judged.signature });
      }
      const emitted = emits ? await this.asTest(program, reference) : undefined;
      const statements = statementsIn(program.statements).length;
      examined.push({ run, features: program.features, statements, verdicts, emitted });
    }
    return examined;
  }

  async investigate(inquiry: Inquiry): Promise<Conclusion> {
    const generated = generate(this.plan.seed, inquiry.run, this.plan.features);
    const { specimen, judge } = await this.prepare(generated, inquiry.run, inquiry.probe, this.careful);
    return investigate(specimen, judge, inquiry);
  }

  async close(): Promise<void> {
    this.python?.close();
  }

  private async prepare(generated: Generated, run: number, probe: number, reference: Subject) {
    const { oracle: name, other } = this.plan.probes[probe]!;
    const subject = other === undefined ? reference : this.others[other]!;
    const bench: Bench = { subject, reference, python: this.python, textOf: (it) => this.textOf(it) };
    const oracle = await this.oracle(name);
    const specimen = await oracle.specimen(generated, () => new Dice(this.plan.seed, run, name), bench);
    const judge: Judge = async (candidate, options) => {
      if (!options?.hasty) return oracle.judge(candidate, bench);
      const hasty = await subject.hasty();
      return oracle.judge(candidate, {
        ...bench,
        subject: hasty,
        reference: subject === reference ? hasty : reference,
      });
    };
    return { specimen, judge };
  }

  private async oracle(name: OracleName): Promise<Oracle<Specimen>> {
    return name === 'damage' ? (this.damage ??= damageOracle()) : TREE_ORACLES[name];
  }

  private textOf(program: Program): string {
    return this.texts.get(program) ?? this.texts.set(program, printDana(program).text).get(program)!;
  }

  /** A program that outgrows a limit is cut short before that. */
  private async asTest(program: Program, reference: Subject): Promise<string> {
    const text = this.textOf(program);
    const expected = expectedOf(await reference.run(text));
    if (expected) return annotated(text, { end: runDirectives(expected) });
    return this.asTest({ ...program, statements: program.statements.slice(0, -1) }, reference);
  }
}
