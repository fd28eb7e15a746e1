// Dana's small programs. The counts give each source about the share of time that it earns on mutants.

import { agentCalls } from '../generate/small/agents.js';
import { call } from '../generate/small/calls.js';
import { hazard } from '../generate/small/hazards.js';
import { aliases, names } from '../generate/small/names.js';
import { binding, control, spelling, state } from '../generate/small/traces.js';
import { wild } from '../generate/sample.js';
import { replied } from '../generate/small/replies.js';
import { withRewrite } from '../generate/small/rewrites.js';
import { swapped } from '../generate/small/swaps.js';
import { printDana } from '../print/dana.js';
import { fitOfHints, fitOfValues } from '../generate/small/fit.js';
import { flow } from '../generate/small/flow.js';
import { kindSweep } from '../generate/small/kinds.js';
import { valueSweep } from '../generate/small/values.js';
import type { OracleName } from '../oracles/oracle.js';
import { drawn, type Source } from './source.js';

function source(
  name: string,
  small: number,
  oracles: OracleName[],
  make: Parameters<typeof drawn>[0],
): Source {
  return { name, language: 'dana', small, oracles, specimen: drawn(make) };
}

export const SMALL: Source[] = [
  source('values', 15, ['cpython', 'impl'], valueSweep),
  source('kinds', 25, ['precision', 'soundness'], kindSweep),
  source('hints', 12, ['well-typed', 'planted-fault'], fitOfHints),
  source('checks', 3, ['model'], fitOfValues),
  source('flow', 5, ['well-typed', 'planted-fault', 'precision'], flow),
  source('calls', 20, ['precision', 'soundness'], call),
  source('hazards', 8, ['soundness'], hazard),
  source('names', 10, ['soundness'], names),
  source('aliases', 6, ['soundness'], aliases),
  source('control', 2, ['cpython', 'impl'], control),
  source('state', 2, ['cpython', 'impl'], state),
  source('binding', 2, ['cpython', 'impl'], binding),
  source('spelling', 10, ['cpython', 'impl'], spelling),
  source('agents', 2, ['model'], agentCalls),
  source('replies', 2, ['model'], replied),
  source('swaps', 20, ['soundness'], (dice, { suite }) => wild(swapped(dice.inTurn(suite.dana)(), dice))),
  source('rewritten suite', 5, ['rewrite'], (dice, { suite }) =>
    withRewrite(dice.inTurn(suite.dana)(), dice),
  ),
  source('rewritten calls', 2, ['rewrite'], (dice) =>
    withRewrite(dice.pick([call, flow, fitOfHints])(dice).text, dice),
  ),
  source('rewritten program', 1, ['rewrite'], (dice, { generated }) =>
    withRewrite(printDana(generated.program).text, dice),
  ),
];
