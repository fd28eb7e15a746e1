// The small pieces that the scores, the matrix and the panel have in common.

import type { Verdict } from '../../model/result.js';
import type { Tally } from '../../model/score.js';
import type { Outcome } from '../page-data.js';
import { type Child, element } from './dom.js';

type Tone = 'good' | 'bad' | 'known' | 'none';

/** Each tone has a sign as well as a colour. */
const SIGNS: Record<Tone, string> = { good: '✓', bad: '✕', known: '!', none: '–' };

export function toneOf(verdict: Verdict | undefined): Tone {
  if (verdict === undefined || verdict === 'skip') return 'none';
  if (verdict === 'pass') return 'good';
  return verdict === 'xfail' || verdict === 'unsupported' ? 'known' : 'bad';
}

/** From the one that most needs a look to the one that least does. */
export const TONES: Tone[] = ['bad', 'known', 'good', 'none'];

export function worstTone(outcomes: (Outcome | null | undefined)[]): Tone {
  return TONES.find((tone) => outcomes.some((outcome) => toneOf(outcome?.verdict) === tone)) ?? 'none';
}

export function chip(tone: Tone, text: string): HTMLElement {
  return element(
    'span',
    { class: `chip ${tone}` },
    element('span', { 'aria-hidden': 'true' }, SIGNS[tone]),
    text,
  );
}

/** Lets a narrow screen break an id or a path between its parts. */
export function breakable(name: string): Child[] {
  return name.split(/(?<=[./])/).flatMap((part, index) => [index > 0 && element('wbr'), part]);
}

export function meter({ passed, total }: Tally): HTMLElement {
  // A single failure among thousands must still show.
  const share = passed === total ? 100 : Math.min(98, (100 * passed) / total);
  const fill = total > 0 && element('span', { style: `width: ${share}%` });
  return element('span', { class: passed < total ? 'meter short' : 'meter', 'aria-hidden': 'true' }, fill);
}
