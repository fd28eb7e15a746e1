#!/usr/bin/env node
import { UsageError } from '../model/usage-error.js';
import { COMMANDS } from './commands.js';
import { stderr } from './terminal.js';
import { testPaths } from './test.js';

async function main(args: string[]): Promise<void> {
  // Plain paths need no flag parser, and loading it is a good part of the time that one test takes.
  const [first = ''] = args;
  const arePaths =
    !Object.hasOwn(COMMANDS, first) && first !== 'help' && !args.some((arg) => arg.startsWith('-'));
  if (arePaths) return testPaths(args, {});
  const { parseAndRun } = await import('./program.js');
  return parseAndRun(args);
}

function report(error: unknown): void {
  const message =
    error instanceof UsageError ? error.message : `${String(error)} (this is a bug in dana-test)`;
  stderr.write(`error: ${message}\n`);
  if (process.env.DANA_TEST_DEBUG && error instanceof Error) stderr.write(`${error.stack}\n`);
  process.exitCode = 2;
}

// Should the process run out of things to wait for before its work is done, that must not look like success.
const reportStall = () => report(new Error('the run stalled'));
process.once('beforeExit', reportStall);
void main(process.argv.slice(2))
  .catch(report)
  .finally(() => process.off('beforeExit', reportStall));
