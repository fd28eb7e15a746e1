// The controls above the matrix, and which rows they let through.

import { BASES } from '../../model/document.js';
import { VERDICTS } from '../../model/result.js';
import type { Group, PageData, Program, Row } from '../page-data.js';
import { element } from './dom.js';
import { toneOf } from './parts.js';

type Choice = [value: string, label: string];

export class Filter {
  readonly form: HTMLFormElement;
  readonly text = element('input', {
    type: 'search',
    'aria-label': 'Filter by text',
    'aria-keyshortcuts': '/',
  });
  readonly group: HTMLSelectElement;
  private readonly verdict: HTMLSelectElement;
  private readonly basis = select('Basis', [
    ['', 'Any basis'],
    ...BASES.map((basis): Choice => [basis, basis]),
  ]);
  private readonly haystacks = new Map<Row, string>();

  constructor(private readonly data: PageData) {
    const noun = data.hasRules ? 'chapter' : 'folder';
    this.text.placeholder = data.hasRules ? 'Filter by rule, text or file' : 'Filter by file or text';
    this.verdict = select('Verdict', verdictChoices(data));
    this.group = select(data.hasRules ? 'Chapter' : 'Folder', [
      ['', `Any ${noun}`],
      ...data.groups.map(({ id, title }): Choice => [id, title]),
    ]);
    const controls = [
      this.text,
      this.verdict,
      data.hasRules && this.basis,
      data.groups.length > 1 && this.group,
    ];
    this.form = element('form', { role: 'search' }, controls);
    this.form.addEventListener('submit', (event) => event.preventDefault());
  }

  rowsOf(group: Group): Row[] {
    if (this.group.value && this.group.value !== group.id) return [];
    const words = this.text.value.toLowerCase().split(/\s+/).filter(Boolean);
    const basis = this.basis.value;
    const verdict = this.verdict.value;
    return group.rows.filter(
      (row) =>
        (!basis || row.rule?.basis === basis) &&
        (!verdict || row.programs.some((index) => hasVerdict(this.data.programs[index]!, verdict))) &&
        words.every((word) => this.haystackOf(row).includes(word)),
    );
  }

  private haystackOf(row: Row): string {
    let haystack = this.haystacks.get(row);
    if (haystack === undefined) {
      const programs = row.programs.map((index) => this.data.programs[index]!);
      // A rule's programs cite other rules too, so their text would bring up rows that were not asked for.
      const texts = row.rule ? [proseOf(row.rule.html)] : programs.map(({ source }) => source);
      haystack = [row.id, ...programs.map(({ file }) => file), ...texts].join('\n').toLowerCase();
      this.haystacks.set(row, haystack);
    }
    return haystack;
  }
}

export function proseOf(html: string): string {
  return Object.assign(element('template'), { innerHTML: html }).content.textContent;
}

function verdictChoices({ programs }: PageData): Choice[] {
  const choices: Choice[] = [
    ['not-passing', 'Not passing'],
    ['differing', 'Implementations differ'],
    ...VERDICTS.map((verdict): Choice => [verdict, verdict]),
  ];
  const occurring = choices.filter(([value]) => programs.some((program) => hasVerdict(program, value)));
  return [['', 'Any verdict'], ...occurring];
}

function hasVerdict({ outcomes, disagreement }: Program, choice: string): boolean {
  const verdicts = outcomes.map((outcome) => outcome?.verdict);
  if (choice !== 'not-passing' && choice !== 'differing')
    return verdicts.some((verdict) => verdict === choice);
  const passes = verdicts.map(toneOf).flatMap((tone) => (tone === 'none' ? [] : tone === 'good'));
  if (disagreement) return true;
  return passes.includes(false) && (choice === 'not-passing' || passes.includes(true));
}

function select(label: string, choices: Choice[]): HTMLSelectElement {
  const options = choices.map(([value, text]) => element('option', { value }, text));
  return element('select', { 'aria-label': label }, options);
}
