import type { Command } from 'commander';
import { userSuite } from '../suite/select.js';
import { examples, percent } from './options.js';
import { addTestFlags, testRun, type TestFlags } from './test-run.js';

export function define(command: Command): void {
  command
    .description('Run annotated programs, and compare what they do with what their comments say.')
    .argument(
      '[paths...]',
      "files, folders, globs or FILE::NAME (default: the config's include, else this folder)",
    );
  addTestFlags(command)
    .option('--bless', 'rewrite stale expectations in place')
    .option('--coverage', 'show what ran of your modules, and write coverage/lcov.info')
    .option('--coverage-min <percent>', 'the same, and fail if fewer of their lines ran', percent)
    .addHelpText(
      'after',
      examples([
        ['dana-test tests', 'run every .na and .ndc file under tests/'],
        ['dana-test "tests/**/sum*.na" --bail', 'run what a glob matches, and stop at the first failure'],
        ['dana-test --reporter junit=junit.xml', 'also write a JUnit file'],
        ['dana-test --impl reference --impl dana', 'run on two implementations, and show where they differ'],
      ]),
    )
    .action(testPaths);
}

export function testPaths(paths: string[], flags: TestFlags): Promise<void> {
  return testRun(flags, { suiteFor: (config) => userSuite(paths, config) });
}
