import { createHash } from 'node:crypto';
import type { Shard } from '../model/document.js';
import { UsageError } from '../model/usage-error.js';

/**
 * The share of `files` that `--shard I/N` names, in their given order. Files are dealt out like cards,
 * so shares differ by at most one file and a folder of slow tests is spread over all of them.
 */
export function takeShard(files: readonly string[], flag: string): { files: string[]; shard: Shard } {
  const { index, count } = parseShard(flag);
  // Machines must agree, so neither the locale nor how a file system spells accents may affect the order.
  const deck = files
    .map((file) => ({ file, name: file.normalize('NFC') }))
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  const dealt = new Set(deck.filter((_, position) => position % count === index - 1).map(({ file }) => file));
  const names = deck.map(({ name }) => name).join('\0');
  const suite = createHash('sha256').update(names).digest('hex').slice(0, 16);
  return {
    files: files.filter((file) => dealt.has(file)),
    shard: { index, count, files: files.length, suite },
  };
}

function parseShard(flag: string): Pick<Shard, 'index' | 'count'> {
  const [, index = 0, count = 0] = /^\s*(\d{1,9})\s*\/\s*(\d{1,9})\s*$/.exec(flag)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(`--shard takes I/N with I from 1 to N, such as 2/4, not '${flag}'`);
}
