// What the HTML report carries for its script. Every text in it is visible already.

import type { Basis } from '../model/document.js';
import type { Summary, Verdict } from '../model/result.js';
import type { Tally } from '../model/score.js';
import type { Line } from './text/styled.js';

export interface PageData {
  title: string;
  /** Such as `2/4`, if the page shows one shard only. */
  shard?: string;
  /** Whether rows are rules in chapters. If not, they are programs in folders. */
  hasRules: boolean;
  /** The columns of the matrix. */
  impls: string[];
  scores: PageScore[];
  problems: string[];
  warnings: string[];
  groups: Group[];
  programs: Program[];
  /** How many more programs the run had, for which the page has no room, and how many of those fail. */
  leftOut: { total: number; failing: number };
  /** Present under `--against`. `program` is missing for a test that is gone or left out. */
  changes?: {
    title: string;
    total: number;
    entries: { name: string; change: string; program?: number; impl: number }[];
  }[];
}

export interface PageScore {
  title: string;
  language: string;
  overall: Tally;
  bases: (Tally & { basis: Basis })[];
  counts: { verdict: Verdict; text: string }[];
}

export interface Group {
  id: string;
  title: string;
  /** One for each implementation. */
  tallies: Tally[];
  rows: Row[];
}

/** A rule, or a program that cites none. */
export interface Row {
  id: string;
  /** It has a summary for each implementation. */
  rule?: { basis: Basis; html: string; summaries: Summary[] };
  /** Indexes into `PageData.programs`. */
  programs: number[];
}

export interface Program {
  file: string;
  source?: string;
  rules: string[];
  /** One for each implementation, or null where it has no result. */
  outcomes: (Outcome | null)[];
  disagreement?: Line[];
}

export interface Outcome {
  verdict: Verdict;
  flaky?: boolean;
  explanation?: Line[];
  /** A file's test functions, and its top level if that has something to tell. */
  cases?: (Outcome & { name: string })[];
  /** The lines of the program that the failures point at. */
  marks?: number[];
}
