// Damaged source gives a diagnostic, never an internal error or a hang.

import { annotated, wellTypedDirective } from './annotate.js';
import { brokeDown, isBroken, type Oracle } from './oracle.js';

const advice = 'Once it no longer breaks down, record what it should do with --bless, and read that.';

export const damage: Oracle = async (sample, { subject, reference }) => {
  const checked = subject.info.capabilities.check ? await subject.check(sample, false) : undefined;
  if (checked && isBroken(checked)) {
    return { ...brokeDown(checked, () => annotated(sample, { top: [wellTypedDirective(false)] })), advice };
  }
  // The reference's checker and interpreter share one parser.
  const isRefused = checked?.type === 'checked' && checked.diagnostics[0]?.code === 'syntax-error';
  if (isRefused && subject === reference) return 'held';

  // Damage can make a loop endless, and only the reference has a step budget to tell.
  const ours = subject === reference ? undefined : (await reference.run(sample)).ending;
  if (ours?.type === 'limit') return 'undecided';
  const { ending } = await subject.run(sample);
  if (!isBroken(ending)) return 'held';
  const kind = ours?.type === 'error' ? ours.errors[0].kind : undefined;
  const test = () => annotated(sample, { top: kind ? [{ name: 'expect-error', value: kind }] : [] });
  return { ...brokeDown(ending, test), advice: ours ? undefined : advice };
};
