import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { CONFIG_NAMES } from '../config/config.js';
import { createAtomically } from '../files/atomic.js';
import { displayPath, repositoryOf } from '../files/paths.js';
import { writing } from '../files/text.js';
import { INSTALLED, packageManager, whatInstallingLacks, type PackageManager } from './installation.js';
import { examples } from './options.js';
import { stdout } from './terminal.js';

const WORKFLOW_FILE = '.github/workflows/dana-test.yml';

const CONFIG = `# yaml-language-server: $schema=node_modules/dana-test/schema/config.schema.json
include: ["tests"]
timeout: 10 # seconds for each test
regressions: tests/regressions # where "dana-test add" saves tests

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

const workflowFor = ({ setUp, install, command }: PackageManager) => `name: dana-test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
${setUp ? `      - run: ${setUp}\n` : ''}      # Installs the dana-test that package.json and the lockfile name.
      - run: ${install}
      # Failures are marked on their lines, and summed up on the job's page.
      - run: ${command} --reporter json=dana-test-report/result.json
      - if: \${{ !cancelled() && hashFiles('dana-test-report/result.json') != '' }}
        # Without the variable, the failures are not marked a second time.
        run: env -u GITHUB_ACTIONS ${command} report dana-test-report/result.json --out-dir dana-test-report
      - if: \${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: dana-test-report
          path: dana-test-report
          overwrite: true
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
  const manager = packageManager();
  const files = {
    [CONFIG_NAMES.find((name) => existsSync(name)) ?? CONFIG_NAMES[0]]: CONFIG,
    'tests/hello.na': FIRST_TEST,
    [WORKFLOW_FILE]: workflowFor(manager),
  };
  const created = Object.entries(files).flatMap(([file, text]) => (create(file, text) ? [file] : []));
  stdout.write(`\nRun '${existsSync(INSTALLED) ? INSTALLED : 'dana-test'}' to try the tests.\n`);
  if (!created.includes(WORKFLOW_FILE)) return;
  const top = repositoryOf(process.cwd());
  if (top && top !== process.cwd()) {
    stdout.write(
      `GitHub reads workflows only from ${displayPath(top)}/.github, so move it there and adjust its paths.\n`,
    );
  }
  const gap = whatInstallingLacks(manager);
  if (gap) stdout.write(`The workflow installs dana-test with '${manager.install}', but ${gap}.\n`);
}

function create(file: string, text: string): boolean {
  const isNew = writing(file, () => createAtomically(file, text));
  stdout.write(isNew ? `created ${file}\n` : `kept    ${file} (it already exists)\n`);
  return isNew;
}
