import { damaged } from '../generate/damage.js';
import { wild } from '../generate/sample.js';
import { printDana } from '../print/dana.js';
import { sealed, type Source } from './source.js';

/** How often each language has its turn, and how often the shipped suite then supplies the program. */
const SUPPLIES = [
  { language: 'dana', turns: 3, suitePercent: 40 },
  { language: 'ndc', turns: 1, suitePercent: 100 },
] as const;

export const DAMAGED: Source = {
  name: 'damage',
  oracles: ['damage'],
  specimen(dice, { subject, suite, generated }) {
    const own = SUPPLIES.filter(({ language }) => subject.info.languages.includes(language));
    const { language, suitePercent } = dice.pick(own.flatMap((it) => Array<typeof it>(it.turns).fill(it)));
    const text = dice.percent(suitePercent)
      ? dice.pick(suite[language])()
      : printDana(generated.program).text;
    return sealed({
      candidate: wild(damaged(text, dice), language),
      sampleOf: (it) => it,
      labelsOf: () => [],
    });
  },
};
