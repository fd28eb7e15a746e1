// Joins the result files of shards, or of implementations. A gap would hide failures, so it is refused.

import { FORMAT, type ResultDocument, type Shard, withWarnings } from '../model/document.js';
import type { ImplementationInfo } from '../model/implementation.js';
import { type Result, summarize } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { mergedCoverage } from './coverage.js';
import { counted, visible } from './text/visible.js';
import { describeStop, titleOf } from './wording.js';

const MOST_LISTED = 10;

export interface ResultFile {
  name: string;
  document: ResultDocument;
}

export function mergeResultFiles(files: ResultFile[]): ResultDocument {
  const documents = files.map(({ document }) => document);
  const gathered = <Item>(
    itemsOf: (document: ResultDocument) => Item[] | undefined,
    keyOf: (item: Item) => string,
  ) => {
    const items = distinct(
      documents.flatMap((document) => itemsOf(document) ?? []),
      keyOf,
    );
    return items.length > 0 ? items : undefined;
  };
  const implementations =
    gathered(
      (each) => each.implementations,
      ({ name }) => name,
    ) ?? [];
  for (const info of implementations) checkRunsOf(info, files);

  const results = mergedResults(files, implementations);
  const stops = documents.flatMap(({ stopped }) => stopped ?? []);
  // An unsupported program is excused only by the run that it came from.
  const isStrict = ({ allowUnsupported, summary }: ResultDocument) =>
    !allowUnsupported && summary.unsupported > 0;
  const merged: ResultDocument = {
    format: FORMAT,
    results,
    summary: summarize(results),
    implementations,
    sources: mergedSources(documents),
    coverage: mergedCoverage(files),
    chapters: gathered(
      (each) => each.chapters,
      ({ id }) => id,
    ),
    rules: gathered(
      (each) => each.rules,
      ({ id }) => id,
    ),
    disagreements: gathered(
      (each) => each.disagreements,
      (each) => JSON.stringify(each),
    )?.sort(byFile),
    problems: gathered(
      (each) => each.problems,
      (problem) => problem,
    ),
    stopped: stops[0] && { by: stops[0].by, notRun: stops.reduce((sum, { notRun }) => sum + notRun, 0) },
    allowUnsupported:
      (documents.some((each) => each.allowUnsupported) && !documents.some(isStrict)) || undefined,
    duration: documents.reduce((sum, { duration }) => sum + duration, 0),
  };
  return withWarnings(
    merged,
    documents.flatMap(({ warningDetails = [] }) => warningDetails),
  );
}

/** The programs that were not the same text in every file, so that their results may not compare. */
export function editedPrograms(files: ResultFile[], { sources }: ResultDocument): string[] {
  const sameBreaks = (source: string) => source.replace(/\r\n?/g, '\n');
  const edited = files
    .flatMap(({ document }) => Object.entries(document.sources))
    .filter(
      ([file, source]) => source !== sources[file] && sameBreaks(source) !== sameBreaks(sources[file]!),
    );
  return [...new Set(edited.map(([file]) => file))];
}

function checkRunsOf(info: ImplementationInfo, all: ResultFile[]): void {
  const infoIn = ({ document }: ResultFile) =>
    document.implementations.find(({ name }) => name === info.name);
  const files = all.filter(infoIn);
  const other = files.find((file) => infoIn(file)!.version !== info.version);
  if (other) {
    const versions = `${files[0]!.name} is from ${titleOf(info)}, but ${other.name} from ${titleOf(infoIn(other)!)}`;
    throw new UsageError(`${versions}; to compare them, use --against`);
  }

  const suites = new Map<string, ShardFile[]>();
  for (const file of files) {
    const { shard } = file.document;
    const key = shard && `${shard.count} ${shard.suite}`;
    if (key) suites.set(key, [...(suites.get(key) ?? []), { ...file, shard }]);
  }
  const runs = [...suites.values()];
  for (const run of runs) checkShards(run, info.name, runs.find((each) => each !== run)?.[0]);
}

interface ShardFile extends ResultFile {
  shard: Shard;
}

/** `stranger` is a shard of another run, which may be what stands in the place of a missing one. */
function checkShards(files: ShardFile[], impl: string, stranger: ShardFile | undefined): void {
  const first = files[0]!;
  const { count, files: suiteSize } = first.shard;
  const label = (indexes: string) => `shard ${indexes} of '${visible(impl)}'`;
  const seen = new Map<number, string>();
  for (const { name, shard, document } of files) {
    const self = label(`${shard.index}/${count}`);
    if (shard.index > count) throw new UsageError(`${name}: there can be no ${self}`);
    if (seen.has(shard.index))
      throw new UsageError(`${self} is repeated: in ${seen.get(shard.index)} and ${name}`);
    if (document.stopped) {
      throw new UsageError(`${name}: ${self} is cut off: its run was ${describeStop(document.stopped)}`);
    }
    seen.set(shard.index, name);
  }

  if (seen.size < count) {
    const missing: string[] = [];
    for (let index = 1; index <= count && missing.length <= MOST_LISTED; index++) {
      if (!seen.has(index)) missing.push(missing.length < MOST_LISTED ? `${index}/${count}` : '…');
    }
    const difference = stranger?.shard.count === count ? 'other test files' : 'another number of shards';
    const hint = stranger ? `; ${stranger.name} is from a run with ${difference} than ${first.name}` : '';
    throw new UsageError(`missing ${label(missing.join(', '))}${hint}`);
  }

  const found = files
    .flatMap(({ document }) => document.results)
    .filter((result) => result.impl === impl).length;
  if (found < suiteSize) {
    const names = files.map(({ name }) => name).join(', ');
    throw new UsageError(
      `a shard is cut off: ${names} hold ${found} of the run's ${counted(suiteSize, 'test')}`,
    );
  }
}

/** In file order, and for one file in the order of the implementations, as a single run would give them. */
function mergedResults(files: ResultFile[], implementations: ImplementationInfo[]): Result[] {
  const origins = new Map<string, string>();
  for (const { name, document } of files) {
    for (const { file, impl } of document.results) {
      const key = `${impl}\0${file}`;
      if (origins.has(key)) {
        const test = `${visible(file)} on '${visible(impl)}'`;
        throw new UsageError(`the result of ${test} is repeated: in ${origins.get(key)} and ${name}`);
      }
      origins.set(key, name);
    }
  }
  const order = implementations.map(({ name }) => name);
  return files
    .flatMap(({ document }) => document.results)
    .sort((a, b) => byFile(a, b) || order.indexOf(a.impl) - order.indexOf(b.impl));
}

function mergedSources(documents: ResultDocument[]): Record<string, string> {
  const sources = documents.flatMap((document) =>
    Object.entries(document.sources).map(([file, text]) => ({ file, text })),
  );
  const merged = Object.create(null) as Record<string, string>;
  for (const { file, text } of sources.sort(byFile)) merged[file] ??= text;
  return merged;
}

function byFile(a: { file: string }, b: { file: string }): number {
  return Number(a.file > b.file) - Number(a.file < b.file);
}

/** The first item for each key. */
function distinct<Item>(items: Item[], keyOf: (item: Item) => string): Item[] {
  const firsts = new Map<string, Item>();
  for (const item of items) if (!firsts.has(keyOf(item))) firsts.set(keyOf(item), item);
  return [...firsts.values()];
}
