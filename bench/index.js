// Runs the benchmarks one after another, and prints a Markdown table for each.
// Usage: node bench/index.js [NAME...]
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = [
  'runner',
  'functions',
  'interpreter',
  'coverage',
  'upstream',
  'dana-project',
  'scaling',
  'checker',
  'diff',
  'ndc',
  'fuzz',
  'lsp',
];

const names = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
const unknown = names.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark '${unknown}'. Choose from: ${BENCHMARKS.join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of names) {
  console.log(`\n## ${name}\n\n| Work | Beside | Measured |\n| --- | --- | --- |`);
  const script = fileURLToPath(new URL(`${name}.js`, import.meta.url));
  if (spawnSync(process.execPath, [script], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
