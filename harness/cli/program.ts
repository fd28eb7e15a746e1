// Parses the command line, with just the one command that it names.

import { Command, CommanderError } from 'commander';
import { didYouMean } from '../../impl/common/suggest.js';
import { packagePath } from '../files/paths.js';
import { readText } from '../files/text.js';
import { UsageError } from '../model/usage-error.js';
import { COMMANDS } from './commands.js';
import { stderr, stdout } from './terminal.js';

export async function parseAndRun([first = '', ...rest]: string[]): Promise<void> {
  if (first === 'help') {
    const [topic] = rest;
    if (topic === undefined || Object.hasOwn(COMMANDS, topic)) return parseAndRun([...rest, '--help']);
    throw new UsageError(`unknown command '${topic}'${didYouMean(topic, Object.keys(COMMANDS))}`);
  }
  const isNamed = Object.hasOwn(COMMANDS, first);
  const command = new Command(isNamed ? `dana-test ${first}` : 'dana-test')
    .helpOption('-h, --help', 'show this help')
    .configureOutput({ writeOut: stdout.write, writeErr: stderr.write })
    .exitOverride();
  (await COMMANDS[isNamed ? first : 'test']!.load()).define(command);
  if (!isNamed) describeProgram(command);

  try {
    await command.parseAsync(isNamed ? rest : [first, ...rest], { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw new UsageError('');
  }
}

function describeProgram(command: Command): void {
  const { version } = JSON.parse(readText(packagePath('package.json')).text) as { version: string };
  const commands = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(13)}${summary}`);
  command
    .version(version, '-V, --version', 'show the version')
    .usage('[command] [options] [paths...]')
    .description(
      [
        'The test runner and conformance harness for Dana.',
        '',
        'Commands (each has its own --help):',
        ...commands,
      ].join('\n'),
    );
}
