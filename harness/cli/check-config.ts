// What `check` has to say of the config's `check-ignore`.

import { Source } from '../../impl/common/source.js';
import type { Config } from '../config/config.js';
import { BUILT_IN } from '../config/languages.js';
import { displayPath } from '../files/paths.js';
import { readText } from '../files/text.js';
import { invalidIgnore, REFUSALS, unusedIgnore } from '../implementations/reference/ignores.js';
import type { Diagnostic } from '../model/outcome.js';
import { UsageError } from '../model/usage-error.js';
import type { CheckedFile } from '../report/check.js';
import { discover } from '../suite/discover.js';

/** A code is called unused only if it drops nothing in the whole project, with `--strict` or without. */
export async function configWarnings(
  config: Config,
  files: CheckedFile[],
  checkInOtherMode: () => Promise<CheckedFile[]>,
): Promise<Diagnostic[]> {
  if (!config.path || config.checkIgnore.length === 0) return [];
  const source = new Source(displayPath(config.path), readText(config.path).text);
  const references = await Promise.all(BUILT_IN.map(({ loadReference }) => loadReference!()));
  const known = references.flatMap(({ codes = [] }) => codes);
  const key = Math.max(0, source.text.search(/^[^#\n]*check-ignore/m));
  const words = [...source.text.slice(key).matchAll(/[^\s,'"[\]]+/g)];
  const entries = config.checkIgnore.map((code) => {
    const start = key + (words.find(([word]) => word === code)?.index ?? 0);
    const entry = { code, start, end: start + code.length };
    return { ...entry, invalid: invalidIgnore(source, entry, known) };
  });

  const idleIn = (checked: CheckedFile[], among: typeof entries) =>
    among.filter(({ code, invalid }) => !invalid && !checked.some(({ ignored }) => ignored?.includes(code)));
  const idle = idleIn(files, entries);
  const unused =
    idle.length > 0 && (await isWholeProject(files, config)) ? idleIn(await checkInOtherMode(), idle) : [];
  return entries.flatMap(
    (entry) => entry.invalid ?? (unused.includes(entry) ? unusedIgnore(source, entry, 'in any file') : []),
  );
}

async function isWholeProject(files: CheckedFile[], config: Config): Promise<boolean> {
  if (files.some(({ diagnostics }) => diagnostics.some(({ code }) => REFUSALS.includes(code)))) return false;
  const checked = new Set(files.map(({ file }) => file));
  try {
    // Not only its `include`, which often names the tests and leaves out the application.
    const { found } = await discover([config.root], config);
    return found.every(({ file, language }) => checked.has(file) || !language.loadReference);
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}
