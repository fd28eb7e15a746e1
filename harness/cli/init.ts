import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { createAtomically } from '../files/atomic.js';
import { CONFIG_NAMES } from '../config/config.js';
import { displayPath, writing } from '../files/text.js';
import { examples } from './options.js';
import { stdout } from './terminal.js';

const INSTALLED = 'node_modules/.bin/dana-test';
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

// The command is named by its path, since npx would ask the registry for a package that it does not find.
const WORKFLOW = `name: dana-test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # Installs the dana-test that package.json and package-lock.json name.
      - run: npm ci
      # Failures are marked on their lines, and summed up on the job's page.
      - run: ${INSTALLED} --reporter json=dana-test-report/result.json
      - if: \${{ !cancelled() && hashFiles('dana-test-report/result.json') != '' }}
        # Without the variable, the failures are not marked a second time.
        run: env -u GITHUB_ACTIONS ${INSTALLED} report dana-test-report/result.json --out-dir dana-test-report
      - if: \${{ !cancelled() }}
        uses: actions/upload-artifact@v4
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
  const files = {
    [CONFIG_NAMES.find((name) => existsSync(name)) ?? CONFIG_NAMES[0]]: CONFIG,
    'tests/hello.na': FIRST_TEST,
    [WORKFLOW_FILE]: WORKFLOW,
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
  const gap = whatTheWorkflowLacks();
  if (gap) stdout.write(`The workflow installs dana-test with 'npm ci', but ${gap}.\n`);
}

function create(file: string, text: string): boolean {
  const isNew = writing(file, () => createAtomically(file, text));
  stdout.write(isNew ? `created ${file}\n` : `kept    ${file} (it already exists)\n`);
  return isNew;
}

function repositoryOf(folder: string): string | undefined {
  if (existsSync(resolve(folder, '.git'))) return folder;
  return folder === dirname(folder) ? undefined : repositoryOf(dirname(folder));
}

function whatTheWorkflowLacks(): string | undefined {
  const remedy = "\nrun 'npm install --save-dev' with its git URL, or with a tarball that you commit";
  const source = installSource();
  if (source === undefined) return `package.json does not list it:${remedy}`;
  const [, path] = /^(?:git\+)?file:(?:\/\/)?(.*)/.exec(source) ?? [];
  if (path && displayPath(resolve(path)).startsWith('../'))
    return `${path} is outside this project:${remedy}`;
  return undefined;
}

function installSource(): string | undefined {
  try {
    const manifest = JSON.parse(readFileSync('package.json', 'utf8').trimStart()) as Partial<
      Record<'dependencies' | 'devDependencies', Record<string, string>>
    >;
    return manifest.devDependencies?.['dana-test'] ?? manifest.dependencies?.['dana-test'];
  } catch {
    return undefined;
  }
}
