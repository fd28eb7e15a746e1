// Dana's small programs. The counts give each source about the share of time that it earns on mutants.

import { fitOfHints, fitOfValues } from '../generate/small/fit.js';
import { flow } from '../generate/small/flow.js';
import { kindSweep } from '../generate/small/kinds.js';
import { valueSweep } from '../generate/small/values.js';
import type { OracleName } from '../oracles/oracle.js';
import { drawn, type Source } from './source.js';

function source(name: string, small: number, oracles: OracleName[], make: Parameters<typeof drawn>[0]): Source {
  return { name, language: 'dana', small, oracles, specimen: drawn(make) };
}

export const SMALL: Source[] = [
  source('values', 10, ['cpython', 'impl'], valueSweep),
  source('kinds', 30, ['precision', 'soundness'], kindSweep),
  source('hints', 20, ['well-typed', 'planted-fault'], fitOfHints),
  source('checks', 5, ['model'], fitOfValues),
  source('flow', 10, ['well-typed', 'planted-fault', 'precision'], flow),
];
