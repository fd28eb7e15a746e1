import type { Command } from 'commander';
import { dirname } from 'node:path';
import { loadConfig } from '../config/config.js';
import { chosenLanguage } from '../config/languages.js';
import { writeAtomically } from '../files/atomic.js';
import { writing } from '../files/text.js';
import { reduce } from '../fuzz/reduce/reduce.js';
import { defaultsFor, requireChecker, withImplementations } from '../implementations/open.js';
import { REFERENCE } from '../implementations/reference/reference.js';
import { UsageError } from '../model/usage-error.js';
import { counted, visible } from '../report/text/visible.js';
import { collect, examples, seconds } from './options.js';
import { prepareFolder } from './reporters.js';
import { StatusLine } from './status-line.js';
import { interruption, readProgram, stderr, stdout } from './terminal.js';

interface ReduceFlags {
  impl?: string[];
  out?: string;
  strict?: boolean;
  language?: string;
  timeout?: number;
  config?: string;
}

export function define(command: Command): void {
  command
    .description(
      'Shrink a program for as long as it fails, or implementations disagree on it, in the same way.',
    )
    .argument('<file>', "the program, or '-' for stdin; it is not changed")
    .option(
      '--impl <name>',
      'compare this implementation with the reference, or with a second --impl',
      collect,
    )
    .option('--out <file>', 'write the result to a file (default: stdout)')
    .option('--strict', 'keep what the checker reports under --strict')
    .option('--language <name>', 'by default, what the extension tells, else dana')
    .option('--timeout <seconds>', "for one run of the program (default: the config's, or 10)", seconds)
    .option('--config <file>', 'default: dana-test.yaml, in this folder or above')
    .addHelpText(
      'after',
      examples([
        ['dana-test reduce big.na', 'the smallest program with the same error'],
        [
          'dana-test reduce big.na --impl dana --out small.na',
          "the smallest on which Aitomatic's Dana differs",
        ],
      ]),
    )
    .action(reduceFile);
}

const lineCount = (text: string) => counted(text.trimEnd().split('\n').length, 'line');

async function reduceFile(file: string, flags: ReduceFlags): Promise<void> {
  const { out, strict = false } = flags;
  const config = await loadConfig(flags.config);
  const test = await readProgram(file, chosenLanguage(flags.language, [file], config.languages));
  const [problem] = test.problems;
  if (problem) throw new UsageError(`${test.file}:${problem.line ?? 1}: ${problem.message}`);
  if (out) prepareFolder(dirname(out));

  const status = new StatusLine(stderr);
  const impl = flags.impl ?? defaultsFor([test.language], config);
  const names = impl.length > 1 || !test.language.loadReference ? impl : [REFERENCE.name, ...impl];
  const reduced = await withImplementations(names, config, { jobs: 1 }, (implementations) => {
    if (strict) for (const { info } of implementations) requireChecker(info, test.language, strict);
    return reduce({
      test,
      implementations,
      timeout: flags.timeout ?? config.timeout,
      importPaths: config.importPaths,
      strict,
      signal: interruption(),
      onProgress: (best) => status.show(() => `reducing: ${lineCount(best)}`),
    });
  }).finally(() => status.clear());

  if (!reduced) return stderr.write('Interrupted before the failure was seen\n');
  const { text, description } = reduced;
  if (out) writing(out, () => writeAtomically(out, text));
  else stdout.write(text);
  stderr.write(
    `Reduced from ${lineCount(test.text)} to ${lineCount(text)}, keeping: ${visible(description)}\n`,
  );
}
