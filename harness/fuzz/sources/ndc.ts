// Whole programs of Andy C++: well typed, with one planted fault, and with slips that the analyser may miss.

import { faultIn, generateNdc, type Manner } from '../ndc/program.js';
import { labelsOf, masked, NDC_EDITS, printNdc, withoutFault, type Node } from '../ndc/tree.js';
import { brokenHint } from '../ndc/types.js';
import type { Sample } from '../generate/sample.js';
import type { OracleName } from '../oracles/oracle.js';
import { sealed, type Source } from './source.js';

function source(manner: Manner, oracles: OracleName[], claims: (program: Node) => Partial<Sample>): Source {
  const sampleOf = (program: Node): Sample => ({
    language: 'ndc',
    text: printNdc(program),
    ...claims(program),
  });
  return {
    name: `${manner} ndc`,
    language: 'ndc',
    isAlwaysSound: true,
    small: 1,
    oracles,
    specimen: (dice) =>
      sealed({
        candidate: generateNdc(dice, manner),
        sampleOf,
        edits: NDC_EDITS,
        labelsOf,
        masked,
      }),
  };
}

export const NDC: Source[] = [
  source('careful', ['well-typed', 'erasure', 'impl'], (program) => ({
    accepted: 'default',
    erased: () => printNdc(program, { erased: true }),
  })),
  source('faulty', ['planted-fault'], (program) => {
    const fault = faultIn(program);
    return {
      fault: fault && {
        ...fault,
        words: fault.message,
        strict: false,
        without: () => printNdc(withoutFault(program)),
      },
    };
  }),
  source('careless', ['soundness', 'impl'], () => ({ brokenHint })),
];
