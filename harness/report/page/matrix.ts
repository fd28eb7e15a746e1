// The table of rules, or of programs, by implementations.

import { VERDICTS } from '../../model/result.js';
import { tally } from '../../model/score.js';
import type { Group, PageData, Program, Row } from '../page-data.js';
import { counted, grouped, keepStart } from '../text/visible.js';
import { fractionOf } from '../wording.js';
import { linkTo } from './address.js';
import { type Child, element, inBatches } from './dom.js';
import { type Filter, proseOf } from './filter.js';
import { breakable, chip, worstTone } from './parts.js';

const ROWS_A_BATCH = 500;

export function matrix(data: PageData, filter: Filter): HTMLElement {
  const noun = data.hasRules ? 'rule' : 'program';
  const total = data.groups.reduce((sum, { rows }) => sum + rows.length, 0);
  const status = element('p', { role: 'status', class: 'faint' });
  const content = element('div', { class: 'card matrix' });

  const failures: Group = { id: '', title: 'Failures', tallies: data.impls.map(() => tally([])), rows: [] };

  function render(): void {
    const found = data.groups.flatMap((group) => filter.rowsOf(group).map((row) => ({ group, row })));
    // Rules keep the specification's order. Among programs, those that fail come first.
    const failing = data.hasRules ? [] : found.filter(({ row }) => fails(data.programs[row.programs[0]!]!));
    const first = new Set(failing);
    const rows = [
      ...failing.map(({ row }) => ({ group: failures, row })),
      ...found.filter((each) => !first.has(each)),
    ];
    status.textContent = (rows.length < total ? `${grouped(rows.length)} of ` : '') + counted(total, noun);
    if (rows.length === 0) content.replaceChildren(element('p', { class: 'empty' }, `No ${noun} matches.`));
    else content.replaceChildren(...table(data, rows));
  }

  filter.form.addEventListener('input', render);
  render();
  const heading = element(
    'div',
    { class: 'heading' },
    element('h2', {}, data.hasRules ? 'Rules' : 'Programs'),
    status,
  );
  return element('section', { class: 'results' }, heading, leftOutNote(data), filter.form, content);
}

function leftOutNote({ leftOut: { total, failing } }: PageData): Child {
  const which = `${counted(total, 'program')}, of which ${failing > 0 ? grouped(failing) : 'none'} failed`;
  const text = `To stay small, this page leaves out ${which}. The scores count them, the filter does not find them, and report.json has them all.`;
  return total > 0 && element('p', { role: 'note' }, text);
}

function table(data: PageData, rows: { group: Group; row: Row }[]): HTMLElement[] {
  const headings = [
    element('th', { scope: 'col' }, data.hasRules ? 'Rule' : 'Program'),
    data.hasRules && element('th', { scope: 'col', class: 'basis' }, 'Basis'),
    ...data.impls.map((impl) => element('th', { scope: 'col', class: 'impl' }, impl)),
  ];
  const node = element('table', {}, element('thead', {}, element('tr', {}, headings)));
  const bodies = new Map<Group, HTMLElement>();
  const more = inBatches(rows, ROWS_A_BATCH, ({ group, row }) => {
    if (!bodies.has(group)) bodies.set(group, node.appendChild(element('tbody', {}, groupRow(data, group))));
    return bodies.get(group)!.appendChild(bodyRow(data, group, row));
  });
  node.addEventListener('keydown', moveByArrow);
  return [node, more];
}

function groupRow({ hasRules }: PageData, { title, tallies }: Group): HTMLElement {
  return element(
    'tr',
    { class: 'group' },
    element('th', { scope: 'rowgroup' }, title),
    hasRules && element('td', { class: 'basis' }),
    tallies.map((each) => element('td', { class: 'impl' }, each.total > 0 ? fractionOf(each) : '–')),
  );
}

function bodyRow(data: PageData, group: Group, row: Row): HTMLElement {
  const { id, rule } = row;
  const name = id.startsWith(`${group.id}/`) ? id.slice(group.id.length + 1) : id;
  return element(
    'tr',
    { id },
    element(
      'th',
      { scope: 'row' },
      element('a', { href: linkTo({ id }) }, breakable(name)),
      row.programs.some((index) => isQuietlyDisputed(data.programs[index]!)) &&
        element('span', { class: 'tag disputed' }, 'disagreement'),
      row.programs.some((index) => data.programs[index]!.outcomes.some((outcome) => outcome?.flaky)) &&
        element('span', { class: 'tag disputed' }, 'flaky'),
      rule && element('span', { class: 'gist' }, keepStart(proseOf(rule.html), 200)),
    ),
    data.hasRules &&
      element('td', { class: 'basis' }, rule && element('span', { class: `tag ${rule.basis}` }, rule.basis)),
    data.impls.map((_, impl) => element('td', { class: 'impl' }, cell(data, row, impl))),
  );
}

function cell({ programs, impls }: PageData, { id, rule, programs: cited }: Row, impl: number): HTMLElement {
  const summary = rule?.summaries[impl];
  const outcomes = summary
    ? VERDICTS.flatMap((verdict) => (summary[verdict] > 0 ? { verdict } : []))
    : [programs[cited[0]!]!.outcomes[impl]];
  const total = summary ? summary.total - summary.skip : 0;
  const text = total > 0 ? `${summary!.pass}/${total}` : (outcomes[0]?.verdict ?? 'not run');
  const attributes = {
    href: linkTo({ id, impl: impls[impl] }),
    'aria-label': `${id} on ${impls[impl]}: ${text}`,
  };
  return element('a', attributes, chip(worstTone(outcomes), text));
}

function fails({ disagreement, outcomes }: Program): boolean {
  return disagreement !== undefined || worstTone(outcomes) === 'bad';
}

/** A disagreement that no verdict gives away, as on a program without directives. */
function isQuietlyDisputed({ disagreement, outcomes }: Program): boolean {
  return disagreement !== undefined && worstTone(outcomes) !== 'bad';
}

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function moveByArrow(this: HTMLTableElement, event: KeyboardEvent): void {
  const step = STEPS[event.key];
  const row = document.activeElement?.closest('tr');
  if (!step || !row || event.altKey || event.metaKey) return;
  const rows = [...this.querySelectorAll('tr[id]')];
  const column = [...row.querySelectorAll('a')].findIndex((link) => link === document.activeElement);
  rows[rows.indexOf(row) + step[0]]?.querySelectorAll('a')[column + step[1]]?.focus();
  event.preventDefault();
}
