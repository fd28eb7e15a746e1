// Damaged source gives a diagnostic, never an internal error or a hang.

import { packagePath } from '../../files/paths.js';
import { readCase, withoutDirectives } from '../../suite/case.js';
import { discover } from '../../suite/discover.js';
import { annotated, wellTypedDirective } from '../annotate.js';
import { damaged } from '../generate/damage.js';
import { brokeDown, isBroken, type Oracle, type TextSpecimen } from './oracle.js';

/** The generator writes only Dana. The shipped suite supplies Andy C++, and the Dana that is never generated. */
const SUITE_PERCENT = { ndc: 25, dana: 20 };

export async function damageOracle(): Promise<Oracle<TextSpecimen>> {
  const root = packagePath('conformance');
  const { found: paths } = await discover([root], { root, include: [], exclude: [] });
  const texts = new Map<string, string>();
  const suiteText = (path: string) =>
    texts.get(path) ?? texts.set(path, withoutDirectives(readCase(path))).get(path)!;
  const byLanguage = {
    ndc: paths.filter((it) => it.endsWith('.ndc')),
    dana: paths.filter((it) => it.endsWith('.na')),
  };

  return {
    specimen({ program }, roll, { subject, textOf }) {
      const dice = roll();
      const { languages } = subject.info;
      const isNdc =
        languages.includes('ndc') && (!languages.includes('dana') || dice.percent(SUITE_PERCENT.ndc));
      const language = isNdc ? 'ndc' : 'dana';
      const path =
        isNdc || dice.percent(SUITE_PERCENT.dana) ? dice.pickIfAny(byLanguage[language]) : undefined;
      return { text: damaged(path ? suiteText(path) : textOf(program), dice), language };
    },

    async judge({ text, language }, { subject, reference }) {
      const checked = subject.info.capabilities.check
        ? await subject.check(text, false, language)
        : undefined;
      if (checked && isBroken(checked)) {
        return brokeDown(checked, () => annotated(text, { top: [wellTypedDirective(false)] }, language));
      }
      // The reference's checker and interpreter share one parser.
      const isRefused = checked?.type === 'checked' && checked.diagnostics[0]?.code === 'syntax-error';
      if (isRefused && subject === reference) return 'held';

      const { ending } = await subject.run(text, language);
      if (!isBroken(ending)) return 'held';
      // Damage can make a loop endless, and only the reference has a step budget to tell.
      const ours = subject === reference ? undefined : (await reference.run(text, language)).ending;
      if (ours?.type === 'limit') return 'undecided';
      const kind = ours?.type === 'error' ? ours.errors[0].kind : undefined;
      return brokeDown(ending, () =>
        annotated(text, { top: kind ? [{ name: 'expect-error', value: kind }] : [] }, language),
      );
    },
  };
}
