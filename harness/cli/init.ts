import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { CONFIG_NAMES } from '../config/config.js';
import { createAtomically } from '../files/atomic.js';
import { displayPath, repositoryOf } from '../files/paths.js';
import { writing } from '../files/text.js';
import { danaPackages, installedDana, PRESETS } from '../implementations/external/presets.js';
import { installation, type Installation } from './installation.js';
import { examples } from './options.js';
import { stdout } from './terminal.js';

const WORKFLOW_FILE = '.github/workflows/dana-test.yml';

const ON_BOTH = `impl: [reference, dana]
allow-unsupported: if-another-passes # such as a test that imports Python, which the reference cannot
`;

const schemaComment = (path?: string) => (path ? `# yaml-language-server: $schema=${encodeURI(path)}\n` : '');

const configFor = ({ schema }: Installation, dana?: string) => `${schemaComment(schema)}include: ["tests"]
timeout: 10 # seconds for each test
regressions: tests/regressions # where "dana-test add" saves tests
deny-warnings: true # a warning fails the run

# Each test runs on the built-in reference and on Aitomatic's Dana.
${needing(dana, ON_BOTH)}
# Known failures; "dana-test --update-baseline" writes the file.
# baseline: baseline.yaml

# Other implementations, for "dana-test --impl mine".
# implementations:
#   mine:
#     command: ["./my-dana", "{file}"]
`;

const FIRST_TEST = `# A test is a program whose comments say what it does.
def greet(name: str) -> str:
    return f"Hello, {name}!"

print(greet("Dana"))  # expect-output: Hello, Dana!
print(1 + 1)  # expect-output: 2
`;

const SET_UP_NODE = `      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
`;

const SET_UP_PYTHON = `      - uses: actions/setup-python@v6
        with:
          python-version: '3.12'
`;

/** A command stands in a block if YAML could misread it. */
const step = (command: string) => `      - run: ${/[:#]/.test(command) ? '|\n          ' : ''}${command}\n`;

/** Lines that need Dana are written in any case, as comments while there is none. */
const needing = (dana: string | undefined, lines: string) =>
  dana ? lines : lines.replace(/^ {0,6}(?=.)/gm, '$&# ');

function installSteps({ platform, setUp, install }: Installation, dana?: string): string {
  const steps = [
    platform === 'node' ? SET_UP_NODE : SET_UP_PYTHON,
    setUp && step(setUp),
    step(install),
    "      # Aitomatic's Dana, and what your modules import from Python. uv resolves them far faster than pip.\n",
    needing(dana, platform === 'node' ? SET_UP_PYTHON : ''),
    needing(dana, step(`pip install uv && uv pip install --system ${danaPackages(dana).join(' ')}`)),
    existsSync('requirements.txt') && needing(dana, step('uv pip install --system -r requirements.txt')),
  ];
  return steps.filter(Boolean).join('');
}

const workflowFor = ({ command }: Installation, installing: string) => `name: dana-test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
${installing}      # Failures are marked on their lines, and summed up on the job's page.
      - run: ${command} --reporter json=dana-test-report/result.json
      - if: \${{ !cancelled() }}
        run: ${command} check
      # This only writes the HTML report: the run has already printed and marked its failures.
      - if: \${{ !cancelled() && hashFiles('dana-test-report/result.json') != '' }}
        run: env -u GITHUB_ACTIONS ${command} report dana-test-report/result.json --out-dir dana-test-report >/dev/null || [ $? = 1 ]
      - if: \${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: dana-test-report
          path: dana-test-report
          overwrite: true
`;

const WITHOUT_DANA = `
Aitomatic's Dana was not found, so the tests run on the reference alone.
${PRESETS.dana.advice}
Then uncomment the lines for it in the config and the workflow.
`;

export function define(command: Command): void {
  command
    .description('Write a config, a first test and a GitHub workflow in this folder. Nothing is overwritten.')
    .addHelpText(
      'after',
      examples([['dana-test init && dana-test', 'set up a project, and run its first test']]),
    )
    .action(init);
}

function init(): void {
  const installed = installation();
  const dana = installedDana();
  const config = CONFIG_NAMES.find((name) => existsSync(name)) ?? CONFIG_NAMES[0];
  const files = {
    [config]: configFor(installed, dana),
    'tests/hello.na': FIRST_TEST,
    [WORKFLOW_FILE]: workflowFor(installed, installSteps(installed, dana)),
  };
  const created = Object.entries(files).flatMap(([file, text]) => (create(file, text) ? [file] : []));
  if (created.includes(config))
    stdout.write(dana ? `\nThe tests run on the reference and on Aitomatic's Dana ${dana}.\n` : WITHOUT_DANA);
  stdout.write(`\nRun '${installed.localCommand}' to try the tests.\n`);
  if (!created.includes(WORKFLOW_FILE)) return;
  const top = repositoryOf(process.cwd());
  if (top && top !== process.cwd()) {
    stdout.write(
      `GitHub reads workflows only from ${displayPath(top)}/.github, so move it there and adjust its paths.\n`,
    );
  }
  const { install, gap } = installed;
  if (gap) stdout.write(`The workflow installs dana-test with '${install}', but ${gap}.\n`);
}

function create(file: string, text: string): boolean {
  const isNew = writing(file, () => createAtomically(file, text));
  stdout.write(isNew ? `created ${file}\n` : `kept    ${file} (it already exists)\n`);
  return isNew;
}
