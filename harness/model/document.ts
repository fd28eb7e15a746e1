// The result file: what `--reporter json` prints, and what every other report is rendered from.

import { type ModuleCoverage, NOTHING_TO_MEASURE } from './coverage.js';
import type { ImplementationInfo } from './implementation.js';
import { isWell, type Result, type Summary } from './result.js';
import { warningText, type Warning } from './warning.js';

export const FORMAT = 1;

/** From the firmest to the loosest. */
export const BASES = ['documented', 'established', 'extension'] as const;

export type Basis = (typeof BASES)[number];

export interface Rule {
  id: string;
  chapter: string;
  basis: Basis;
  /** Markdown. */
  text: string;
}

export interface Chapter {
  id: string;
  title: string;
}

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
  /** The number of files in all shards together. */
  files: number;
  /** A digest of their names, which the shards of one suite share. */
  suite: string;
}

/** A program on which implementations differ. */
export interface Disagreement {
  file: string;
  reason: string;
  /** What each did (its output, then how it ended), as texts to diff against the first. */
  sides: { impl: string; behaviour: string }[];
  /** Known differences between them that may explain it. */
  clues?: Warning[];
}

export interface ResultDocument {
  format: typeof FORMAT;
  /** In file order, and for one file in the order of `implementations`. */
  results: Result[];
  summary: Summary;
  implementations: ImplementationInfo[];
  /** The text of each program, by `Result.file`. A very long one is cut short. */
  sources: Record<string, string>;
  /** The specification, in its own order. Both are absent for a suite that has none. */
  chapters?: Chapter[];
  rules?: Rule[];
  shard?: Shard;
  /** With `--coverage`, unless the run was stopped. In file order. */
  coverage?: ModuleCoverage[];
  disagreements?: Disagreement[];
  /** Faults of the run that belong to no result, such as an implementation that fails its probe. They fail it. */
  problems?: string[];
  /** What may be a slip, such as a glob that matches nothing. Under `--deny-warnings` they add a problem. */
  warningDetails?: Warning[];
  /** The same, each as one text. */
  warnings?: string[];
  /** Set if the run ended before its last test. `notRun` counts results. */
  stopped?: { by: 'bail' | 'interrupt'; notRun: number };
  allowUnsupported?: boolean;
  /** Of the whole run, in milliseconds. */
  duration: number;
}

/** Whether the run deserves exit code 0. */
export function wentWell(document: ResultDocument): boolean {
  if (document.stopped || document.disagreements?.length || document.problems?.length) return false;
  return document.results.every(({ verdict }) => isWell(verdict, document.allowUnsupported));
}

export function exitCodeOf(document: ResultDocument): number {
  return untested(document).length > 0 ? 2 : wentWell(document) ? 0 : 1;
}

/** Why nothing was tested, for each implementation that skipped every test and was not told to. */
export function untested({ implementations, results, shard, stopped, coverage }: ResultDocument): string[] {
  // One part of a suite may well hold nothing that can run.
  if (stopped || (shard?.count ?? 1) > 1) return [];
  if (coverage?.length === 0) return [NOTHING_TO_MEASURE];
  return implementations.flatMap(({ name }) => {
    const own = results.filter(({ impl }) => impl === name);
    if (own.some(({ verdict }) => verdict !== 'skip')) return [];
    const reasons = new Set(own.filter(({ unrunnable }) => unrunnable).map(({ reason }) => reason));
    return reasons.size === 0 ? [] : `no test was run on ${name}: ${[...reasons].join('; ')}`;
  });
}

/** The problem that `--deny-warnings` makes of them. */
export function denied({ warnings }: ResultDocument): string[] {
  return warnings?.length ? ['the run has warnings, and deny-warnings is set'] : [];
}

export function withWarnings(document: ResultDocument, more: readonly Warning[]): ResultDocument {
  const all = new Map([...(document.warningDetails ?? []), ...more].map((each) => [warningText(each), each]));
  return all.size > 0
    ? { ...document, warnings: [...all.keys()], warningDetails: [...all.values()] }
    : document;
}

export function withProblems(document: ResultDocument, more: readonly string[]): ResultDocument {
  const problems = [...new Set([...(document.problems ?? []), ...more])];
  return problems.length > 0 ? { ...document, problems } : document;
}
