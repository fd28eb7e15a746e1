// build/ mirrors the source file for file, for tests and benchmarks. dist/ is what ships: a few
// bundles, because loading a hundred modules would double the time of a short run.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const shared = { platform: 'node', format: 'esm', target: 'node20', logLevel: 'warning' };
const bundles = {
  cli: 'harness/cli/main.ts',
  index: 'harness/index.ts',
  worker: 'harness/run/worker.ts',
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
  entryPoints: Object.fromEntries(Object.entries(bundles).filter(([, file]) => existsSync(file))),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
});

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
}
