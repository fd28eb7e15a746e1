import { grouped } from '../text/visible.js';

/** A string becomes a text node, so nothing from a program is ever parsed as HTML. */
export type Child = Node | string | false | undefined;

type Attributes = Record<string, string | number | boolean | undefined>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Child | Child[])[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? '' : String(value));
  }
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, children);
  node.addEventListener('click', onClick);
  return node;
}

/** Adds the items a batch at a time, so that a long list opens at once. Gives the button that adds more. */
export function inBatches<Item>(items: Item[], size: number, add: (item: Item) => HTMLElement): HTMLElement {
  let shown = 0;
  const more = button({ class: 'more' }, () => addBatch()?.querySelector<HTMLElement>('a, summary')?.focus());
  function addBatch(): HTMLElement | undefined {
    const added = items.slice(shown, (shown += size)).map(add);
    more.hidden = shown >= items.length;
    more.textContent = more.hidden ? '' : `Show more (${grouped(items.length - shown)} left)`;
    return added[0];
  }
  addBatch();
  return more;
}
