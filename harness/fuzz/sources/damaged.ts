import { damaged } from '../generate/damage.js';
import { wild } from '../generate/sample.js';
import { printDana } from '../print/dana.js';
import { sealed, type Source } from './source.js';

/** The shipped suite supplies Andy C++, and the Dana that is never generated. */
const SUITE_PERCENT = { ndc: 25, dana: 40 };

export const DAMAGED: Source = {
  name: 'damage',
  oracles: ['damage'],
  specimen(dice, { subject, suite, generated }) {
    const { languages } = subject.info;
    const isNdc =
      languages.includes('ndc') && (!languages.includes('dana') || dice.percent(SUITE_PERCENT.ndc));
    const language = isNdc ? 'ndc' : 'dana';
    const text =
      isNdc || dice.percent(SUITE_PERCENT.dana)
        ? dice.pick(suite[language])()
        : printDana(generated.program).text;
    return sealed({
      candidate: wild(damaged(text, dice), language),
      sampleOf: (it) => it,
      labelsOf: () => [],
    });
  },
};
