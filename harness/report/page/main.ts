// The script of the HTML report. It runs in the reader's browser, on the data that the page carries.

import type { PageData } from '../page-data.js';
import { currentAddress } from './address.js';
import { Filter } from './filter.js';
import { matrix } from './matrix.js';
import { overview } from './overview.js';
import { Panel } from './panel.js';

const data = JSON.parse(document.getElementById('data')!.textContent) as PageData;
const filter = new Filter(data);
const results = matrix(data, filter);
const panel = new Panel(data);

function showGroup(id: string): void {
  filter.form.reset();
  filter.group.value = id;
  filter.form.dispatchEvent(new Event('input'));
  results.scrollIntoView();
  filter.group.focus({ preventScroll: true });
}

document.querySelector('main')!.replaceChildren(overview(data, showGroup), results, panel.dialog);
panel.show(currentAddress());
addEventListener('hashchange', () => panel.show(currentAddress()));

// Following a link by hand keeps the browser from scrolling to the row behind the panel.
addEventListener('click', (event) => {
  const link = (event.target as Element).closest('a');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.pushState(null, '', link.hash);
  panel.show(currentAddress());
});

panel.dialog.addEventListener('close', () => {
  if (!panel.dialog.open) history.replaceState(null, '', location.pathname + location.search);
});

addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === filter.text || panel.dialog.open) return;
  event.preventDefault();
  filter.text.focus();
});
