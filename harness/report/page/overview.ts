// The top of the page: the scores, and whatever else a reader must not miss.

import type { Group, PageData, PageScore } from '../page-data.js';
import { counted, grouped } from '../text/visible.js';
import { fractionOf, percentOf, NO_CHANGES } from '../wording.js';
import { linkTo } from './address.js';
import { button, type Child, element, inBatches } from './dom.js';
import { meter, toneOf } from './parts.js';

const MOST_TILES = 24;
const ENTRIES_A_BATCH = 20;

export function overview(data: PageData, showGroup: (id: string) => void): HTMLElement {
  const rules = data.groups.flatMap(({ rows }) => rows).filter(({ rule }) => rule).length;
  const facts = [
    data.shard && `Shard ${data.shard} only`,
    counted(data.programs.length + data.leftOut.total, 'program'),
    rules > 0 && counted(rules, 'rule'),
    counted(data.impls.length, 'implementation'),
  ];
  return element(
    'div',
    {},
    element('header', {}, element('h1', {}, data.title), element('p', {}, facts.filter(Boolean).join(' · '))),
    data.problems.length > 0 && listCard('Problems', data.problems, (problem) => [problem]),
    element('section', { class: 'scores', 'aria-label': 'Scores' }, data.scores.map(scoreCard)),
    data.warnings.length > 0 && listCard('Warnings', data.warnings, (warning) => [warning]),
    changeCards(data),
    disagreementCard(data),
    tiles(data, showGroup),
  );
}

function scoreCard({ title, language, overall, bases, counts }: PageScore): HTMLElement {
  const basisRows = bases.flatMap((tally) => [
    element('dt', {}, tally.basis),
    element('dd', {}, meter(tally)),
    element('dd', { class: 'figure' }, percentOf(tally)),
    element('dd', { class: 'figure faint' }, fractionOf(tally)),
  ]);
  return element(
    'article',
    { class: 'card score' },
    element('h2', {}, title, ' ', element('span', { class: 'tag' }, language)),
    element(
      'p',
      { class: 'total' },
      element('strong', {}, percentOf(overall)),
      ` ${grouped(overall.passed)} of ${counted(overall.total, 'program')}`,
    ),
    meter(overall),
    element(
      'ul',
      { class: 'counts' },
      counts.map(({ verdict, text }) => element('li', { class: toneOf(verdict) }, text)),
    ),
    bases.length > 0 && element('dl', {}, basisRows),
  );
}

function listCard<Item>(title: string, items: Item[], describe: (item: Item) => Child[]): HTMLElement {
  const list = element('ul');
  const more = inBatches(items, ENTRIES_A_BATCH, (item) =>
    list.appendChild(element('li', {}, describe(item))),
  );
  const summary = element('summary', {}, `${title} (${grouped(items.length)})`);
  return element('details', { class: 'card list', open: items.length <= 5 }, summary, list, more);
}

function changeCards({ changes, programs, impls }: PageData): Child[] {
  if (changes?.length === 0) {
    return [element('p', { class: 'card' }, NO_CHANGES)];
  }
  return (changes ?? []).map(({ title, total, entries }) =>
    listCard(
      total > entries.length ? `${title}: the first of ${grouped(total)}` : title,
      entries,
      ({ name, change, program, impl }) => [
        program === undefined
          ? name
          : element('a', { href: linkTo({ id: programs[program]!.file, impl: impls[impl] }) }, name),
        element('span', { class: 'faint' }, ` ${change}`),
      ],
    ),
  );
}

function disagreementCard({ programs }: PageData): Child {
  const disputed = programs.filter(({ disagreement }) => disagreement);
  if (disputed.length === 0) return undefined;
  return listCard('Disagreements', disputed, ({ file }) => [
    element('a', { href: linkTo({ id: file }) }, file),
  ]);
}

function tiles({ groups, impls, hasRules }: PageData, showGroup: (id: string) => void): Child {
  if (groups.length < 2 || groups.length > MOST_TILES) return undefined;
  const tile = ({ id, title, tallies }: Group) => {
    const lines = tallies.flatMap((tally, impl) => [
      impls.length > 1 && element('span', { class: 'faint name' }, impls[impl]),
      meter(tally),
      element('span', { class: 'figure' }, tally.total > 0 ? percentOf(tally) : '–'),
    ]);
    const body = element('span', { class: impls.length > 1 ? 'tallies named' : 'tallies' }, lines);
    return button({ class: 'card tile', title }, () => showGroup(id), element('strong', {}, title), body);
  };
  const heading = element('h2', {}, hasRules ? 'By chapter' : 'By folder');
  return element('section', {}, heading, element('div', { class: 'tiles' }, groups.map(tile)));
}
