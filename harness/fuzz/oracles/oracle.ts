import type { LanguageName } from '../../model/case.js';
import { describeFailure } from '../../model/failure.js';
import type { Breakdown, CheckOutcome, Ending } from '../../model/outcome.js';
import type { CPython } from '../cpython.js';
import type { Dice } from '../generate/dice.js';
import type { Fault } from '../generate/faults.js';
import type { Generated } from '../generate/program.js';
import type { Program } from '../generate/tree.js';
import { endingSignature } from '../signature.js';
import type { Subject } from '../subject.js';

export const ORACLE_NAMES = [
  'well-typed',
  'planted-fault',
  'soundness',
  'erasure',
  'cpython',
  'impl',
  'damage',
] as const;

export type OracleName = (typeof ORACLE_NAMES)[number];

/** What an oracle works with. */
export interface Bench {
  /** The implementation under test. */
  subject: Subject;
  reference: Subject;
  python?: CPython;
  /** The program as Dana, printed once for all oracles. */
  textOf(program: Program): string;
}

export interface TreeSpecimen {
  program: Program;
  fault?: Fault;
}

export interface TextSpecimen {
  text: string;
  language: LanguageName;
}

export type Specimen = TreeSpecimen | TextSpecimen;

export interface Violation {
  signature: string;
  /** Tells it from another bug with the same signature, but changes as values are simplified. */
  detail?: string;
  /** The first word of the output that is wrong, with the right one. */
  wrongWord?: string;
  isHang?: boolean;
  /** What went wrong, in one sentence. */
  summary: string;
  /** The program as a test, which fails as long as the bug is there. */
  test(): string;
}

/** `undecided` if the specimen could tell nothing, for example because it outgrew a limit. */
export type Judgement = 'held' | 'undecided' | Violation;

export interface Oracle<S extends Specimen> {
  specimen(generated: Generated, dice: () => Dice, bench: Bench): S | Promise<S>;
  judge(specimen: S, bench: Bench): Promise<Judgement>;
}

/** An internal error or a hang, which no program excuses. */
export function isBroken(
  ending: Ending | CheckOutcome,
): ending is Extract<Breakdown, { type: 'crash' | 'timeout' }> {
  return ending.type === 'crash' || ending.type === 'timeout';
}

export function brokeDown(breakdown: Breakdown, test: () => string): Violation {
  const isHang = breakdown.type === 'timeout';
  return { signature: endingSignature(breakdown), summary: describeFailure(breakdown), isHang, test };
}
