// The implementations that need no config.

import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ExternalConfig } from '../../config/implementation-schema.js';
import { packagePath } from '../../files/paths.js';
import { headOf } from '../../files/text.js';
import { cannotStart, findExecutable, searchPathOf, type Setup } from './launch.js';

interface Preset {
  advice: string;
  config(setup: Setup): ExternalConfig;
}

/** A message, which may have several lines, and then its place if it has one. */
const NDC_REPORT = String.raw` ?(?<message>[^]*?)(?:\n *┌─ .*:(?<line>\d+):(?<column>\d+)$|(?![^]))`;
/** The start of a report that names no phase, which is then all message. */
const NO_HEADLINE = String.raw`(?<![^])(?![^]*^error\[\w+\]:)`;

export const PRESETS: Record<NonNullable<ExternalConfig['preset']>, Preset> = {
  dana: {
    advice: [
      "To install Aitomatic's Dana, with Python 3.12 or newer:",
      '  python3 -m venv .venv && . .venv/bin/activate',
      `  pip install -r "${packagePath('adapters/requirements.txt')}"`,
      "Or set DANA_PYTHON to a Python that has the package 'dana'.",
    ].join('\n'),
    config: (setup) => ({
      server: [pythonOfDana(setup), packagePath('adapters/aitomatic.py')],
      errors: 'kind',
      // A fixed hash seed makes sets print in the same order on every run.
      env: { PYTHONHASHSEED: '0', PYTHONUTF8: '1' },
    }),
  },
  ndc: {
    advice: [
      'To install Andy C++, build it with Rust from a clone of https://github.com/timfennis/andy-cpp',
      "and put its 'ndc' on the PATH.",
    ].join('\n'),
    config: () => ({
      command: ['ndc', 'run', '{file}'],
      check: ['ndc', 'disassemble', '{file}'],
      language: 'ndc',
      'error-pattern': String.raw`(?:^(?<kind>error\[\w+\]):|${NO_HEADLINE})${NDC_REPORT}`,
      'diagnostic-pattern': String.raw`^error\[(?<code>\w+)\]:${NDC_REPORT}`,
      // A backtrace makes a panic take ten times as long.
      env: { NO_COLOR: '1', RUST_BACKTRACE: '0' },
    }),
  },
};

/** The adapter must run in the environment that `dana` was installed into, which its script names. */
function pythonOfDana(setup: Setup): string {
  const chosen = setup.config.env?.DANA_PYTHON ?? process.env.DANA_PYTHON;
  if (chosen) return chosen;
  const script = findExecutable('dana', setup.root, searchPathOf(setup));
  if (!script) throw cannotStart(setup, "'dana' is not on the PATH");

  // pip writes `#!PYTHON`, or for a path that is long or has blanks, a shell line that executes it.
  const start = headOf(script);
  const named =
    /^#!(\/\S*\/python[\d.]*)\s|^#!\/usr\/bin\/env (python[\d.]*)\s|^'''exec' ["']?(.+?)["']? "\$0"/m.exec(
      start,
    );
  const others = [dirname(realpathSync(script)), searchPathOf(setup)].flatMap((folders) =>
    ['python3', 'python'].map((name) => findExecutable(name, '/', folders)),
  );
  return named?.slice(1).find((path) => path && !path.includes('$(')) ?? others.find(Boolean) ?? 'python3';
}
