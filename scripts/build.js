// build/ mirrors the source file for file, for tests and benchmarks. dist/ is what ships: a few
// bundles, because loading a hundred modules would double the time of a short run.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { bundleCommand } from './bundle-command.js';

// The HTML report carries its own script and style, so they are bundled first and go in as constants.
async function inline(file) {
  const { outputFiles } = await build({ entryPoints: [file], bundle: true, minify: true, write: false });
  return JSON.stringify(outputFiles[0].text);
}

const define = {
  PAGE_SCRIPT: await inline('harness/report/page/main.ts'),
  PAGE_STYLE: await inline('harness/report/page/style.css'),
};
const shared = { platform: 'node', format: 'esm', target: 'node20', logLevel: 'warning', define };
const bundles = {
  index: 'harness/index.ts',
  'fuzz-worker': 'harness/fuzz/worker.ts',
};

for (const folder of ['build', 'dist']) rmSync(folder, { recursive: true, force: true });
await build({
  ...shared,
  entryPoints: ['impl/**/*.ts', 'harness/**/*.ts'],
  outbase: '.',
  outdir: 'build',
  sourcemap: true,
});
await build({
  ...shared,
  entryPoints: bundles,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
});
await bundleCommand(shared);

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
}
