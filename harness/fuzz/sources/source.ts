// What a language gives the fuzzer: sources of programs, each with the oracles that can judge them.

import type { LanguageName } from '../../config/languages.js';
import { Dice } from '../generate/dice.js';
import type { Generated } from '../generate/program.js';
import type { Sample } from '../generate/sample.js';
import type { Bench, OracleName } from '../oracles/oracle.js';
import { DRAW_EDITS } from '../shrink/draws.js';
import type { Shape } from '../shrink/search.js';

/** A sample in a form that can be made smaller without losing what is known of it. */
export interface Specimen<T = unknown> {
  candidate: T;
  edits?: Omit<Shape<T>, 'textOf'>;
  sampleOf(candidate: T): Sample;
  /** What tells one finding from another. By default, the words that are left in it. */
  labelsOf?(candidate: T): string[];
  /** Without what made an earlier program fail. */
  masked?(candidate: T, labels: readonly string[]): T;
}

export interface Context extends Bench {
  /** The run's large Dana program. */
  generated: Generated;
  /** The shipped suite's programs, without their directives. */
  suite: Record<LanguageName, (() => string)[]>;
}

export interface Source {
  name: string;
  /** Left out if it has programs for every language. */
  language?: LanguageName;
  oracles: readonly OracleName[];
  /** Whether its language's checker keeps its promise with no strict mode. */
  isAlwaysSound?: boolean;
  /** How many small programs it adds to each run. These use any feature. Without it, there is one large one. */
  small?: number;
  specimen(dice: Dice, context: Context): Specimen | Promise<Specimen>;
}

/** Only a specimen's own functions ever see its candidate, so its form can be forgotten. */
export const sealed = <T>(specimen: Specimen<T>) => specimen as Specimen;

/** Whatever `make` says of its program holds for all draws of the dice, so it is shrunk by drawing less. */
export function drawn(make: (dice: Dice, context: Context) => Sample): Source['specimen'] {
  return (dice, context) => {
    const first = make(dice, context);
    return sealed({
      candidate: dice.draws,
      edits: DRAW_EDITS,
      sampleOf: (draws) => (draws === dice.draws ? first : make(new Dice(draws), context)),
    });
  };
}
