import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { perform, write } from './behaviours.js';

const args = process.argv.slice(2);
const source = readFileSync(args[0] ?? 0, 'utf8');

perform(source, {
  say: (text) => write(1, `${text}\n`),
  fail(text) {
    write(2, `${text}\n`);
    process.exit(1);
  },
  /** Prints a form in which `$N` stands for line N of the program, and `$0` for its path. */
  quote: (form, descriptor = 2) =>
    write(descriptor, `${form.replace(/\$(\d)/g, (_, n) => [args[0], ...source.split('\n')][n])}\n`),
  args: () => write(1, `${args.length} ${basename(args[0])}\n`),
  env: (name) => write(1, `${process.env[name]}\n`),
  cwd: () => write(1, `${basename(process.cwd())}\n`),
  sees: (pattern) => write(1, `${new RegExp(pattern).test(source)}\n`),
});
