#!/usr/bin/env node
// Becomes dist/cli.js and each of its workers. Loading and compiling modules would take twice as long as
// all the rest of a short run, so this starts one bundle from V8's code cache (see scripts/bundle-command.js).

import { createRequire } from 'node:module';

// Importing a built-in module loads every lazy part of it, and requiring it does not.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

/** Under another Node than the one that built the package there is none, and the start is just slower. */
export const cache = new URL(
  `./command-${process.version}-${process.platform}-${process.arch}.cache`,
  import.meta.url,
);
const bundle = new URL('./command.bundle', import.meta.url);

export const script = new Script(readFileSync(bundle, 'utf8'), {
  filename: bundle.href,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});

const start = script.runInThisContext() as (require: NodeJS.Require, moduleUrl: string) => void;
start(require, import.meta.url);
