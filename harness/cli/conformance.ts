import { resolve } from 'node:path';
import type { Command } from 'commander';
import { displayPath } from '../files/paths.js';
import type { ResultDocument } from '../model/document.js';
import { ownSuite, shippedSuite } from '../suite/select.js';
import { examples } from './options.js';
import { prepareFolder, writeFiles } from './reporters.js';
import { refuseForeignFiles } from './stale.js';
import { stderr } from './terminal.js';
import { addTestFlags, testRun, type TestFlags } from './test-run.js';

export function define(command: Command): void {
  command
    .description(
      'Run the conformance suite that ships in the package, show the scores and write the reports.',
    )
    .option('--suite <dir>', 'a specification and programs of your own, in place of the shipped ones')
    .option('--out-dir <dir>', 'where the reports go', 'reports/latest');
  addTestFlags(command)
    .addHelpText(
      'after',
      examples([
        ['dana-test conformance', 'score the reference implementation'],
        ['dana-test conformance --impl mine --out-dir reports/mine', 'score the one named in dana-test.yaml'],
        ['dana-test conformance --suite lox --impl clox', 'score it by the rules in lox/spec'],
        ['dana-test conformance --filter hints', 'run one chapter'],
        ['dana-test conformance --filter hints.assign.mismatch', 'run the programs of one rule'],
      ]),
    )
    .action(conform);
}

async function conform(flags: TestFlags & { outDir: string; suite?: string }): Promise<void> {
  const folder = resolve(flags.outDir);
  if (!flags.list) {
    refuseForeignFiles(folder);
    prepareFolder(folder);
  }

  async function publish(document: ResultDocument): Promise<void> {
    const { conformanceFiles } = await import('../report/conformance.js');
    await writeFiles(folder, conformanceFiles(document));
    stderr.write(`The reports are in ${displayPath(folder)}\n`);
  }
  await testRun(flags, {
    suiteFor: (config) => (flags.suite === undefined ? shippedSuite() : ownSuite(flags.suite, config)),
    publish,
  });
}
