import { Option, type Command } from 'commander';
import { examples } from './options.js';

export function define(command: Command): void {
  command
    .description('Serve an editor: a language server for Dana and Andy C++, on stdin and stdout.')
    .option('--stdio', 'changes nothing; some editors pass it')
    // The protocol's library reads this one itself, and exits when that process has.
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .addHelpText(
      'after',
      examples([['dana-test lsp', 'the command to give your editor; see docs/editor.md']]),
    )
    .action(async () => (await import('../lsp/server.js')).serve(process.stdin, process.stdout));
}
