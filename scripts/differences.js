// Rewrites the table in docs/differences.md from the pins, or with --check fails if it is stale.
// Usage: node scripts/differences.js [--check]
import { readFileSync, writeFileSync } from 'node:fs';
import { PINS } from '../test/differences/pins.js';

const PAGE = new URL('../docs/differences.md', import.meta.url);
const HEAD = '| Warning | Code | There | Works on both |\n| --- | --- | --- | --- |\n';

const rows = Object.entries(PINS).map(([code, { example, there, instead }]) => {
  const cells = [`\`${code}\``, example, there, instead].map((cell) => cell.replaceAll('|', '\\|'));
  return `| ${cells.join(' | ')} |\n`;
});
const page = readFileSync(PAGE, 'utf8');
const [before, rest] = page.split(HEAD);
const current = before + HEAD + rows.join('') + rest.replace(/^(\|.*\n)*/, '');

if (!process.argv.includes('--check')) writeFileSync(PAGE, current);
else if (current !== page) {
  console.error("docs/differences.md is stale; run 'node scripts/differences.js' and commit it.");
  process.exitCode = 1;
}
