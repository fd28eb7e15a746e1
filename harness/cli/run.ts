import type { Command } from 'commander';
import { loadConfig } from '../config/config.js';
import { chosenLanguage, requireReference } from '../config/languages.js';
import { GuardedReference } from '../implementations/reference/guarded.js';
import type { Printed } from '../implementations/reference/messages.js';
import { programOf } from '../judge/attempt.js';
import { describeFailure } from '../model/failure.js';
import type { Ending, ProgramError } from '../model/outcome.js';
import { examples, seconds } from './options.js';
import { INTERRUPTED, readProgram, stderr, stdout } from './terminal.js';

interface RunFlags {
  language?: string;
  timeout?: number;
  config?: string;
}

export function define(command: Command): void {
  command
    .description('Run one program like an interpreter: output on stdout, logs and errors on stderr.')
    .argument('<file>', "the program, or '-' for stdin")
    .option('--language <name>', 'by default, what the extension tells, else dana')
    .option('--timeout <seconds>', 'end the program after this long (default: never)', seconds)
    .option(
      '--config <file>',
      'the config, for its limits and import paths (default: dana-test.yaml, in this folder or above)',
    )
    .addHelpText(
      'after',
      examples([
        ['dana-test run hello.na', 'run a Dana program'],
        ["echo 'print(1 + 1);' | dana-test run - --language ndc", 'run Andy C++ from stdin'],
      ]),
    )
    .action(runProgram);
}

async function runProgram(file: string, { language, timeout = Infinity, config }: RunFlags): Promise<void> {
  // There is nothing to report or to tidy up.
  process.on('SIGINT', () => process.exit(INTERRUPTED));

  const settings = await loadConfig(config);
  const chosen = chosenLanguage(language, [file], settings.languages);
  requireReference(chosen, 'run');
  const program = { ...programOf(await readProgram(file, chosen), timeout), timeout };
  const reference = new GuardedReference(settings, 1);
  const { ending } = await reference.runOnWorker(program, show);
  await reference.close();
  if (ending.type === 'ok') return;

  const { renderError } = await import('../report/fault.js');
  for (const error of errorsOf(ending)) stderr.write(renderError(error, stderr.color));
  // A harness that drives this command must not take a bug of ours for an error of the program.
  process.exitCode = ending.type === 'crash' ? 2 : 1;
}

function show(item: Printed): void {
  if (typeof item === 'string') stdout.write(item);
  else stderr.write(`[${item.level}] ${item.message}\n`);
  // A program that prints for ever must end with its reader.
  if (stdout.isClosed) process.exit();
}

function errorsOf(ending: Exclude<Ending, { type: 'ok' }>): ProgramError[] {
  switch (ending.type) {
    case 'error':
      return ending.errors;
    case 'limit':
    case 'unread':
      return [ending.error];
    case 'unsupported':
    case 'timeout':
      return [ending.error ?? { message: describeFailure(ending) }];
    case 'crash':
      return [{ message: ending.message }];
  }
}
