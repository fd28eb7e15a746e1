// Examines runs and investigates their failures, in a worker or, with other implementations, in the main thread.

import type { LanguageName } from '../model/case.js';
import { LANGUAGES } from '../suite/languages.js';
import { annotated, expectedOf, runDirectives } from './annotate.js';
import { CPython } from './cpython.js';
import { programFor, referenceEngine, type Engine } from './engine.js';
import { Dice } from './generate/dice.js';
import type { Feature } from './generate/features.js';
import { generate, type Generated } from './generate/program.js';
import type { Program } from './generate/tree.js';
import { statementsIn } from './generate/walk.js';
import { plantedFault, wellTyped } from './oracles/checking.js';
import { damageOracle } from './oracles/damage.js';
import type {
  Bench,
  Judgement,
  Oracle,
  OracleName,
  Subject,
  TextSpecimen,
  TreeSpecimen,
  Violation,
} from './oracles/oracle.js';
import { agreement, cpython, erasure } from './oracles/running.js';
import { soundness } from './oracles/soundness.js';
import type { Plan } from './plan.js';
import { printDana } from './print/dana.js';
import { labelsOf, masked } from './shrink/labels.js';
import { smallest } from './shrink/search.js';
import { textPasses } from './shrink/text.js';
import { TREE_PASSES } from './shrink/tree.js';

type Specimen = TreeSpecimen | TextSpecimen;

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

export interface Finding {
  run: number;
  probe: number;
  signature: string;
  /** What is left in the shrunk program. */
  labels: string[];
  summary: string;
  language: LanguageName;
  test: string;
}

export interface Inquiry {
  run: number;
  probe: number;
  /** The earlier findings on the same implementation. */
  known: Pick<Finding, 'signature' | 'labels'>[];
  /** When to settle for the smallest program so far, as `Date.now()` counts. */
  deadline: number;
}

export interface Batch {
  from: number;
  to: number;
  /** No run starts after this. */
  deadline: number;
  careful: boolean;
}

/** The work of fuzzing, wherever it is done. */
export interface Examiner {
  examine(batch: Batch): Promise<Examined[]>;
  /** `known` if nothing is left of the failure but what earlier findings explain. */
  investigate(inquiry: Inquiry): Promise<Finding | 'flaky' | 'known'>;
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
    const subjectOf = (engine: Engine): Subject => ({
      info: engine.info,
      run: (text, language) => engine.run(programFor(text, plan.timeout, language)),
      check: (text, strict, language) => engine.check(programFor(text, plan.timeout, language), { strict }),
    });
    this.quick = subjectOf(referenceEngine({ careful: false }));
    this.careful = subjectOf(referenceEngine({ careful: true }));
    this.others = others.map(subjectOf);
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
      examined.push({
        run,
        features: program.features,
        statements: statementsIn(program.statements).length,
        verdicts,
        emitted,
      });
    }
    return examined;
  }

  async investigate({ run, probe, known, deadline }: Inquiry): Promise<Finding | 'flaky' | 'known'> {
    const generated = generate(this.plan.seed, run, this.plan.features);
    const { specimen, judge } = await this.prepare(generated, run, probe, this.careful);
    const start =
      'program' in specimen ? { ...specimen, program: unexplained(specimen.program, known) } : specimen;
    const first = await judge(start);
    if (typeof first === 'string')
      return start === specimen || typeof (await judge(specimen)) === 'string' ? 'flaky' : 'known';

    const { signature } = first;
    const violationOf = async (candidate: Specimen): Promise<Violation | undefined> => {
      const judged = await judge(candidate);
      return typeof judged !== 'string' && judged.signature === signature ? judged : undefined;
    };
    const small = await this.shrunk(start, async (candidate) => !!(await violationOf(candidate)), deadline);
    const last = await violationOf(small);
    if (!last) return 'flaky';
    const [labels, language] =
      'program' in small ? [labelsOf(small.program), 'dana' as const] : [[], small.language];
    return { run, probe, signature, labels, summary: last.summary, language, test: last.test() };
  }

  async close(): Promise<void> {
    this.python?.close();
  }

  private async prepare(generated: Generated, run: number, probe: number, reference: Subject) {
    const { oracle: name, other } = this.plan.probes[probe]!;
    const subject = other === undefined ? reference : this.others[other]!;
    const bench: Bench = {
      subject,
      reference,
      python: this.python,
      textOf: (program) => this.textOf(program),
    };
    const oracle = await this.oracle(name);
    const specimen = await oracle.specimen(generated, () => new Dice(this.plan.seed, run, name), bench);
    return { specimen, judge: (candidate: Specimen): Promise<Judgement> => oracle.judge(candidate, bench) };
  }

  private async oracle(name: OracleName): Promise<Oracle<Specimen>> {
    if (name === 'damage') return (this.damage ??= damageOracle());
    return {
      'well-typed': wellTyped,
      'planted-fault': plantedFault,
      soundness,
      erasure,
      cpython,
      impl: agreement,
    }[name];
  }

  private textOf(program: Program): string {
    return this.texts.get(program) ?? this.texts.set(program, printDana(program).text).get(program)!;
  }

  private async shrunk(
    start: Specimen,
    holds: (it: Specimen) => Promise<boolean>,
    deadline: number,
  ): Promise<Specimen> {
    const isOver = () => Date.now() > deadline;
    if ('program' in start) {
      const search = { passes: TREE_PASSES, textOf: (it: Program) => this.textOf(it), isOver };
      return {
        ...start,
        program: await smallest(start.program, {
          ...search,
          holds: (program) => holds({ ...start, program }),
        }),
      };
    }
    const search = {
      passes: textPasses((await LANGUAGES[start.language].load()).outline),
      textOf: String,
      isOver,
    };
    return {
      ...start,
      text: await smallest(start.text, { ...search, holds: (text) => holds({ ...start, text }) }),
    };
  }

  /** A program that outgrows a limit is cut short before that. */
  private async asTest(program: Program, reference: Subject): Promise<string> {
    const text = this.textOf(program);
    const expected = expectedOf(await reference.run(text));
    if (expected) return annotated(text, { end: runDirectives(expected) });
    return this.asTest({ ...program, statements: program.statements.slice(0, -1) }, reference);
  }
}

/** Without what made earlier programs fail, so that a common bug does not hide a rare one. */
function unexplained(program: Program, known: Inquiry['known']): Program {
  return known.reduce((rest, { labels }) => masked(rest, labels), program);
}
