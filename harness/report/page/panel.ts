// What a cell opens: the rule's text, its programs, and what went wrong in each.

import type { PageData, Program, Row } from '../page-data.js';
import type { Line } from '../text/styled.js';
import { counted } from '../text/visible.js';
import { type Address, linkTo } from './address.js';
import { button, type Child, element, inBatches } from './dom.js';
import { chip, toneOf, TONES, worstTone } from './parts.js';

const PROGRAMS_A_BATCH = 50;
const MOST_OPEN_AT_FIRST = 3;
const DIRECTIVE = /((?:#|\/\/|--|[;%])\s*(?:expect|test|mock)-.*)/i;

export class Panel {
  readonly dialog = element('dialog', { 'aria-labelledby': 'panel-title' });
  private readonly rows = new Map<string, Row>();

  constructor(private readonly data: PageData) {
    data.programs.forEach(({ file }, index) => this.rows.set(file, { id: file, programs: [index] }));
    for (const { rows } of data.groups) for (const row of rows) this.rows.set(row.id, row);
    // The content fills the dialog, so a click on the dialog itself is one on its backdrop.
    this.dialog.addEventListener('click', ({ target }) => target === this.dialog && this.dialog.close());
  }

  show({ id, impl: name }: Address): void {
    const row = this.rows.get(id);
    if (!row) return this.dialog.close();
    const programs = row.programs.map((index) => this.data.programs[index]!);
    const tones = this.data.impls.map((_, impl) => worstTone(programs.map(({ outcomes }) => outcomes[impl])));
    const worst = tones.indexOf(TONES.find((tone) => tones.includes(tone))!);
    const impl = name !== undefined && this.data.impls.includes(name) ? this.data.impls.indexOf(name) : worst;
    const tabs = this.data.impls.map((each, index) =>
      element(
        'a',
        { href: linkTo({ id, impl: each }), 'aria-current': index === impl && 'true' },
        chip(tones[index]!, each),
      ),
    );
    const content = element(
      'div',
      { class: 'panel', tabindex: -1 },
      this.header(row),
      row.rule && Object.assign(element('div', { class: 'prose' }), { innerHTML: row.rule.html }),
      row.rule && element('h3', {}, counted(programs.length, 'program')),
      tabs.length > 1 && element('nav', { 'aria-label': 'Implementations' }, tabs),
      this.programList(programs, impl),
    );
    const wasOnTab = document.activeElement?.closest('nav');
    this.dialog.replaceChildren(content);
    if (!this.dialog.open) this.dialog.showModal();
    (wasOnTab ? tabs[impl]! : content).focus();
  }

  private header({ id, rule }: Row): HTMLElement {
    return element(
      'header',
      {},
      element(
        'h2',
        { id: 'panel-title' },
        element('a', { href: linkTo({ id }), title: 'Link to this view' }, id),
      ),
      rule && element('span', { class: `tag ${rule.basis}` }, rule.basis),
      button({ class: 'close', 'aria-label': 'Close' }, () => this.dialog.close(), '✕'),
    );
  }

  private programList(programs: Program[], impl: number): Child[] {
    const rank = ({ outcomes, disagreement }: Program) =>
      TONES.indexOf(disagreement ? 'bad' : toneOf(outcomes[impl]?.verdict));
    const list = element('div');
    const sorted = programs.toSorted((a, b) => rank(a) - rank(b));
    const more = inBatches(sorted, PROGRAMS_A_BATCH, (program) => {
      const position = list.childElementCount;
      const needsLook = rank(program) < TONES.indexOf('good');
      const isOpen = position === 0 || (needsLook && position < MOST_OPEN_AT_FIRST);
      return list.appendChild(this.programDetails(program, impl, isOpen));
    });
    return [list, more];
  }

  private programDetails(program: Program, impl: number, open: boolean): HTMLElement {
    const { file, source, rules, outcomes, disagreement } = program;
    const outcome = outcomes[impl];
    const ruleLink = (id: string) => (this.rows.has(id) ? element('a', { href: linkTo({ id }) }, id) : id);
    return element(
      'details',
      { class: 'program', open },
      element(
        'summary',
        {},
        chip(toneOf(outcome?.verdict), outcome?.verdict ?? 'not run'),
        element('span', {}, file),
      ),
      outcome?.explanation && explanation(outcome.explanation),
      (outcome?.cases ?? []).map(({ name, verdict, explanation: lines }) =>
        element(
          'div',
          { class: 'case' },
          element('h4', {}, chip(toneOf(verdict), verdict), ' ', name),
          lines && explanation(lines),
        ),
      ),
      source !== undefined && listing(source, outcome?.marks ?? []),
      disagreement && [element('h4', {}, 'Implementations disagree'), explanation(disagreement)],
      rules.length > 0 &&
        element(
          'p',
          { class: 'cited' },
          'Rules:',
          rules.flatMap((id) => [' ', ruleLink(id)]),
        ),
    );
  }
}

function explanation(lines: Line[]): HTMLElement {
  const rows = lines.map((line) => {
    const pieces = line.map((piece) =>
      typeof piece === 'string' ? piece : element('span', { class: piece.style }, piece.text),
    );
    return element('span', { class: `line ${layoutOf(line)}` }, pieces, '\n');
  });
  return element('pre', { class: 'explanation', tabindex: 0 }, element('code', {}, rows));
}

/** A line's margin tells what it is: a side of a diff, code that must stay above its carets, or prose. */
function layoutOf([margin]: Line): string {
  if (typeof margin !== 'object') return 'wrapped';
  if (/^[-+] +\d+ \| $/.test(margin.text)) return `wrapped in-${margin.style}`;
  return /^[ \d]+ \| $/.test(margin.text) ? '' : 'wrapped';
}

function listing(source: string, marks: number[]): HTMLElement {
  const rows = source
    .replace(/\n$/, '')
    .split('\n')
    .map((text, index) => {
      const [code, directive] = text.split(DIRECTIVE);
      const attributes = {
        class: marks.includes(index + 1) ? 'line marked' : 'line',
        'data-line': index + 1,
      };
      return element(
        'span',
        attributes,
        code,
        directive && element('span', { class: 'hint' }, directive),
        '\n',
      );
    });
  return element('pre', { class: 'listing', tabindex: 0 }, element('code', {}, rows));
}
