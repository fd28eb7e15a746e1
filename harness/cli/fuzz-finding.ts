import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import { LANGUAGES } from '../config/languages.js';
import { createAtomically } from '../files/atomic.js';
import { displayPath } from '../files/paths.js';
import { writing } from '../files/text.js';
import type { Finding } from '../fuzz/investigate.js';
import { visible, visibleLines } from '../report/text/visible.js';
import { prepareFolder } from './reporters.js';
import { stdout } from './terminal.js';

const LONGEST_SUMMARY = 200;

/** Shows it before it is written, so that a folder that cannot be written loses nothing. */
export function report(finding: Finding, title: string, replay: string, outDir: string): void {
  const {
    commentMark,
    extensions: [extension],
  } = LANGUAGES[finding.language];
  const summary = visible(finding.summary.split('\n', 1)[0]!).slice(0, LONGEST_SUMMARY);
  const words = `${title} ${finding.labels.slice(0, 2).join(' ')}`.toLowerCase().match(/[a-z0-9]+/g)!;
  const modules = Object.entries(finding.modules ?? {});
  const whole = finding.test + modules.map(([name, text]) => `${commentMark} In ${name}:\n${text}`).join('');
  const name = `${words.join('-')}-${createHash('sha256').update(whole).digest('hex').slice(0, 8)}`;
  // Modules keep their names, so a finding that has some gets a folder.
  const home = modules.length > 0 ? join(outDir, name) : outDir;
  const path = join(home, name + extension);
  const shown = visibleLines(whole.trimEnd()).map((line) => `    ${line}\n`);
  stdout.write(`\n${title}: ${summary}\n${shown.join('')}`);
  const create = (file: string, text: string) => {
    prepareFolder(dirname(file));
    return writing(file, () => createAtomically(file, text));
  };
  for (const [file, text] of modules) create(join(home, file), text);
  const header = [`Found by ${title}: ${summary}`, `Replay: ${replay}`, finding.advice ?? []].flat();
  // The name comes from the finding, so a file that has it is this finding, perhaps with someone's notes.
  const isNew = create(path, header.map((line) => `${commentMark} ${line}\n`).join('') + finding.test);
  stdout.write(`  ${isNew ? 'saved' : 'already saved'} as ${displayPath(path)}\n  replay with ${replay}\n`);
}
