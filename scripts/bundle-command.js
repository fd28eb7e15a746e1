// Builds dist/cli.js and its workers: one bundle, a launcher for it, and V8's compiled code for a short run.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const BUNDLE = 'dist/command.bundle';

/** Most runs need `commander`, and `marked` cannot be required. Other packages load when they are needed. */
const INLINED = ['commander', 'marked'];

const ENTRY = `
  if (import.meta.url.endsWith('/worker.js')) import('./harness/implementations/reference/worker.ts');
  else if (import.meta.url.endsWith('/lsp-worker.js')) import('./harness/lsp/lsp-worker.ts');
  else import('./harness/cli/main.ts');`;

/** The functions that this makes the command call are the ones that are cached. */
const SAMPLE = `def mean(xs: list) -> float:
    return sum([x * 1 for x in xs]) / len(xs)

for name in {"a": 1}.keys():
    if name == "a":
        print(f"{name}: {mean([1, 2])}")  # expect-output: a: 1.5
`;

/** `options` are the esbuild options that all bundles share. */
export async function bundleCommand(options) {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  await build({
    ...options,
    stdin: { contents: ENTRY, resolveDir: '.' },
    outfile: BUNDLE,
    bundle: true,
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 200,
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    supported: { 'dynamic-import': false },
    define: { ...options.define, 'import.meta.url': 'moduleUrl' },
    banner: { js: "(function (require, moduleUrl) { 'use strict';" },
    footer: { js: '})' },
  });
  appendFileSync(BUNDLE, INLINED.map(licenceOf).join(''));
  await build({
    ...options,
    entryPoints: ['cli', 'worker', 'lsp-worker'].map((out) => ({ in: 'harness/cli/launch.ts', out })),
    outdir: 'dist',
  });
  writeCodeCache();
}

function licenceOf(name) {
  const folder = join('node_modules', name);
  const text = readFileSync(
    join(
      folder,
      readdirSync(folder).find((file) => /^licen[cs]e/i.test(file)),
    ),
    'utf8',
  );
  return `\n${`${name}\n\n${text}`.replace(/[^\0-\x7f]/g, '').replace(/^/gm, '// ')}\n`;
}

/** If the sample does not run, there is no cache; the tests will say why. */
function writeCodeCache() {
  const folder = mkdtempSync(join(tmpdir(), 'dana-build-'));
  writeFileSync(join(folder, 'sample.na'), SAMPLE);
  writeFileSync(
    join(folder, 'warm.mjs'),
    `import { writeFileSync } from 'node:fs';
     import { cache, script } from ${JSON.stringify(pathToFileURL(resolve('dist/cli.js')))};
     process.on('exit', () => writeFileSync(cache, script.createCachedData()));`,
  );
  // V8 refuses a cache that was made under other flags, and a build is no job to report on.
  const env = { ...process.env, NODE_OPTIONS: undefined, GITHUB_ACTIONS: undefined };
  spawnSync(process.execPath, ['warm.mjs', 'sample.na', '--jobs', '1'], {
    cwd: folder,
    env,
    timeout: 60_000,
  });
  rmSync(folder, { recursive: true });
}
