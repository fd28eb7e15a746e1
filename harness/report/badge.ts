import type { Tally } from '../model/score.js';
import { columnsOf } from './text/excerpt.js';
import { attributes, escapeMarkup } from './text/markup.js';
import { keepStart, visible } from './text/visible.js';
import { fractionOf, percentOf } from './wording.js';

/** The text is stretched to fit this, since the reader's font is unknown. */
const CHARACTER_WIDTH = 6.5;
const PADDING = 7;

/** A flat badge, such as `Dana conformance | 98.5% (591/600)`. */
export function renderBadge(label: string, tally: Tally | undefined): string {
  const left = visible(keepStart(label, 60));
  const right = tally?.total ? `${percentOf(tally)} (${fractionOf(tally)})` : 'no score';
  const split = widthOf(left) + 2 * PADDING;
  const width = split + widthOf(right) + 2 * PADDING;
  const text = (content: string, start: number) =>
    `<text${attributes({ x: start + PADDING, y: 14, textLength: widthOf(content) })}>${escapeMarkup(content)}</text>`;
  return `<svg xmlns="http://www.w3.org/2000/svg"${attributes({ width, height: 20, role: 'img', 'aria-label': `${left}: ${right}` })}>
  <title>${escapeMarkup(`${left}: ${right}`)}</title>
  <clipPath id="corners"><rect width="${width}" height="20" rx="3"/></clipPath>
  <g clip-path="url(#corners)">
    <rect width="${split}" height="20" fill="#555"/>
    <rect x="${split}" width="${width - split}" height="20" fill="${colorOf(tally)}"/>
  </g>
  <g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
    ${text(left, 0)}
    ${text(right, split)}
  </g>
</svg>
`;
}

function widthOf(text: string): number {
  return Math.ceil(columnsOf(text) * CHARACTER_WIDTH);
}

function colorOf(tally: Tally | undefined): string {
  if (!tally?.total) return '#6e7781';
  const share = tally.passed / tally.total;
  if (share === 1) return '#1a7f37';
  if (share >= 0.9) return '#5f7d12';
  return share >= 0.6 ? '#9a6700' : '#cf222e';
}
