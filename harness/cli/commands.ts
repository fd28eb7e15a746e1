import type { Command } from 'commander';

interface CommandEntry {
  summary: string;
  /** Only the command that was named is loaded. It declares its own arguments, flags and examples. */
  load(): Promise<{ define(command: Command): void }>;
}

export const COMMANDS: Record<string, CommandEntry> = {
  test: { summary: 'run annotated programs (the default)', load: () => import('./test.js') },
  conformance: { summary: 'run the suite that ships in the package', load: () => import('./conformance.js') },
  run: { summary: 'run one program, like an interpreter', load: () => import('./run.js') },
  report: { summary: 'merge result files and write the reports', load: () => import('./report.js') },
  check: { summary: 'check types without running', load: () => import('./check.js') },
  lsp: { summary: 'serve an editor, as a language server', load: () => import('./lsp.js') },
  add: { summary: 'save a program as a regression test', load: () => import('./add.js') },
  fuzz: { summary: 'find bugs with generated programs', load: () => import('./fuzz.js') },
  reduce: { summary: 'shrink a failing or diverging program', load: () => import('./reduce.js') },
  init: { summary: 'write a config, a first test and a workflow', load: () => import('./init.js') },
};
