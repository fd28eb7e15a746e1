#!/usr/bin/env node
import { didYouMean } from '../../impl/common/suggest.js';
import { UsageError } from '../model/usage-error.js';
import { MissingPath } from '../suite/discover.js';
import { COMMANDS } from './commands.js';
import { stderr } from './terminal.js';
import { testPaths } from './test.js';

async function main(args: string[]): Promise<void> {
  const [first = ''] = args;
  const isNamed = Object.hasOwn(COMMANDS, first) || first === 'help';
  try {
    // Plain paths need no flag parser, and loading it is a good part of the time that one test takes.
    if (!isNamed && !args.some((arg) => arg.startsWith('-'))) await testPaths(args, {});
    else await (await import('./program.js')).parseAndRun(args);
  } catch (error) {
    (await import('./stale.js')).discardReports(args);
    throw !isNamed && error instanceof MissingPath ? asMistypedCommand(error) : error;
  }
}

function asMistypedCommand({ path, message }: MissingPath): UsageError {
  if (Object.hasOwn(COMMANDS, path))
    return new UsageError(`${message}; as a command, '${path}' must come first`);
  return new UsageError(message + didYouMean(path, Object.keys(COMMANDS)));
}

function report(error: unknown): void {
  const message =
    error instanceof UsageError ? error.message : `${String(error)} (this is a bug in dana-test)`;
  // The flag parser prints its own complaints.
  if (message) stderr.write(`error: ${message}\n`);
  if (process.env.DANA_TEST_DEBUG && error instanceof Error) stderr.write(`${error.stack}\n`);
  process.exitCode = 2;
}

// Should the process run out of things to wait for before its work is done, that must not look like success.
const reportStall = () => report(new Error('the run stalled'));
process.once('beforeExit', reportStall);
void main(process.argv.slice(2))
  .catch(report)
  .finally(() => process.off('beforeExit', reportStall));
