// The implementations that need no config.

import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ExternalConfig } from '../../config/implementation-schema.js';
import { packagePath } from '../../files/paths.js';
import { headOf, readText } from '../../files/text.js';
import { cannotStart, findExecutable, searchPathOf, type Setup } from './launch.js';

interface Preset {
  advice: string;
  config(setup: Setup): ExternalConfig;
}

/** A message, which may have several lines, and then its place if it has one. */
const NDC_REPORT = String.raw` ?(?<message>[^]*?)(?:\n *┌─ .*:(?<line>\d+):(?<column>\d+)$|(?![^]))`;
/** The start of a report that names no phase, which is then all message. */
const NO_HEADLINE = String.raw`(?<![^])(?![^]*^error\[\w+\]:)`;

/** Set by adapters/launcher.py: the Python into whose environment the wheel was installed. */
export const WHEEL_PYTHON = process.env.DANA_TEST_WHEEL_PYTHON;

const REQUIREMENTS = 'adapters/requirements.txt';

export const PRESETS: Record<NonNullable<ExternalConfig['preset']>, Preset> = {
  dana: {
    advice: [
      "To install Aitomatic's Dana, with Python 3.12 or newer:",
      ...(WHEEL_PYTHON ? [] : ['  python3 -m venv .venv && . .venv/bin/activate']),
      `  ${WHEEL_PYTHON ? `"${WHEEL_PYTHON}" -m ` : ''}pip install -r "${packagePath(REQUIREMENTS)}"`,
      "Or set DANA_PYTHON to a Python that has the package 'dana'.",
    ].join('\n'),
    config: (setup) => ({
      server: [requirePythonOfDana(setup), packagePath('adapters/aitomatic.py')],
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

/** What pip must install for this release of Dana, or else for the one that our reports describe. */
export function danaPackages(release?: string): string[] {
  const lines = readText(packagePath(REQUIREMENTS)).text.match(/^\w\S*/gm) ?? [];
  return lines.map((line) => (release && line.startsWith('dana==') ? `dana==${release}` : line));
}

/** The release that `--impl dana` would run, if there is one. Dana is not loaded, which would take seconds. */
export function installedDana(): string | undefined {
  const python = pythonOfDana(process.cwd(), process.env.PATH ?? '');
  const args = ['-P', '-c', 'from importlib.metadata import version; print(version("dana"))'];
  const printed = python && spawnSync(python, args, { encoding: 'utf8', timeout: 30_000 }).stdout;
  return /^\d[\w.!+]*$/m.exec(printed ?? '')?.[0];
}

function requirePythonOfDana(setup: Setup): string {
  const python = pythonOfDana(setup.root, searchPathOf(setup), setup.config.env?.DANA_PYTHON);
  if (python) return python;
  throw cannotStart(
    setup,
    `'dana' is not ${WHEEL_PYTHON ? "in dana-test's environment, nor " : ''}on the PATH`,
  );
}

/** The adapter must run in the environment that `dana` was installed into, which its script names. */
function pythonOfDana(
  root: string,
  searchPath: string,
  chosen = process.env.DANA_PYTHON,
): string | undefined {
  if (chosen) return chosen;
  const script = findExecutable('dana', root, searchPath);
  if (!script) return undefined;

  // pip writes `#!PYTHON`, or for a path that is long or has blanks, a shell line that executes it.
  const start = headOf(script);
  const named =
    /^#!(\/\S*\/python[\d.]*)\s|^#!\/usr\/bin\/env (python[\d.]*)\s|^'''exec' ["']?(.+?)["']? "\$0"/m.exec(
      start,
    );
  const others = [dirname(realpathSync(script)), searchPath].flatMap((folders) =>
    ['python3', 'python'].map((name) => findExecutable(name, '/', folders)),
  );
  return named?.slice(1).find((path) => path && !path.includes('$(')) ?? others.find(Boolean) ?? 'python3';
}
