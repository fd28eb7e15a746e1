import { describeFailure } from '../../model/failure.js';
import type { Breakdown, CheckOutcome, Ending } from '../../model/outcome.js';
import type { CPython } from './cpython.js';
import type { Files, Sample } from '../generate/sample.js';
import { endingSignature } from '../shrink/signature.js';
import type { Subject } from './subject.js';

export const ORACLE_NAMES = [
  'well-typed',
  'planted-fault',
  'soundness',
  'precision',
  'erasure',
  'rewrite',
  'cpython',
  'model',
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
}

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
  test(): Files;
  /** What to do with the test, if mending the bug will not make it pass. */
  advice?: string;
  /** The part of the sample that shows it, if the oracle left some out. */
  text?: string;
}

/** `undecided` if the specimen could tell nothing, for example because it outgrew a limit. */
export type Judgement = 'held' | 'undecided' | Violation;

/** Gives nothing if the sample makes no claim of its kind. */
export type Oracle = (sample: Sample, bench: Bench) => Promise<Judgement | undefined>;

/** An internal error or a hang, which no program excuses. */
export function isBroken(
  ending: Ending | CheckOutcome,
): ending is Extract<Breakdown, { type: 'crash' | 'timeout' }> {
  return ending.type === 'crash' || ending.type === 'timeout';
}

export function brokeDown(breakdown: Breakdown, test: () => Files): Violation {
  const isHang = breakdown.type === 'timeout';
  return { signature: endingSignature(breakdown), summary: describeFailure(breakdown), isHang, test };
}
