// Coverage as a table and as LCOV, and that of several runs as one.

import { type Count, MEASURES, type ModuleCoverage } from '../model/coverage.js';
import type { ResultDocument } from '../model/document.js';
import { UsageError } from '../model/usage-error.js';
import { columnsOf } from './text/excerpt.js';
import { type Line, styled } from './text/styled.js';
import { grouped, visible } from './text/visible.js';
import { fractionOf, percentOf } from './wording.js';

const MOST_RANGES = 12;

const tallyOf = (counts: Count[]) => ({
  passed: counts.filter(({ count }) => count > 0).length,
  total: counts.length,
  skipped: 0,
});

/** Why the lines that ran are too few, if they are. */
export function shortfall(coverage: ModuleCoverage[], least: number): string[] {
  const tally = tallyOf(coverage.flatMap(({ lines }) => lines));
  if ((tally.passed * 100) / tally.total >= least) return [];
  return [
    `${percentOf(tally)} of the lines ran (${fractionOf(tally)}), and --coverage-min asks for ${least}%`,
  ];
}

export function coverageTable(coverage: ModuleCoverage[] = []): Line[] {
  if (coverage.length === 0) return [];
  const rowOf = (name: string, modules: ModuleCoverage[], missed = '') => {
    const tallies = MEASURES.map((measure) => tallyOf(modules.flatMap((module) => module[measure])));
    const cells = tallies.map((tally) => ({
      text: tally.total === 0 ? '-' : `${fractionOf(tally)} ${percentOf(tally).padStart(5)}`,
      style: tally.passed === tally.total ? ('good' as const) : ('warning' as const),
    }));
    return { name, cells, missed };
  };
  const total = rowOf('total', coverage);
  const rows = [
    {
      name: 'Coverage',
      cells: MEASURES.map((text) => ({ text, style: 'strong' as const })),
      missed: 'missed',
    },
    ...coverage.map((module) => rowOf(`  ${visible(module.file)}`, [module], missedIn(module))),
    total,
  ];
  const nameWidth = rows.reduce((most, { name }) => Math.max(most, columnsOf(name)), 0);
  const widths = MEASURES.map(
    (measure, index) => Math.max(measure.length, total.cells[index]!.text.length) + 3,
  );
  return rows.map(({ name, cells, missed }, row) => [
    row === 0 ? styled('strong', name) : name,
    ' '.repeat(nameWidth - columnsOf(name)),
    ...cells.map(({ text, style }, index) => styled(style, text.padStart(widths[index]!))),
    ...(missed ? ['   ', row === 0 ? styled('strong', missed) : missed] : []),
  ]);
}

/** Such as `3-5, 9; partly 2`. A range runs over lines with no code. */
function missedIn({ lines, branches, functions }: ModuleCoverage): string {
  const ranges: string[] = [];
  let first: number | undefined;
  for (const [index, { line, count }] of lines.entries()) {
    if (count > 0) continue;
    first ??= line;
    if (lines[index + 1]?.count === 0) continue;
    ranges.push(first === line ? `${line}` : `${first}-${line}`);
    first = undefined;
  }
  const [untaken, uncalled] = [branches, functions].map(
    (counts) => new Set(counts.flatMap(({ line, count }) => (count > 0 ? [] : line))),
  );
  // A function whose body is among the missed lines needs no second mention.
  const partly = lines
    .filter(
      ({ line, count }, index) =>
        count > 0 && (untaken!.has(line) || (uncalled!.has(line) && lines[index + 1]?.count !== 0)),
    )
    .map(({ line }) => `${line}`);
  const list = (items: string[]) =>
    items.slice(0, MOST_RANGES).join(', ') +
    (items.length > MOST_RANGES ? ` and ${grouped(items.length - MOST_RANGES)} more` : '');
  return [list(ranges), partly.length > 0 && `partly ${list(partly)}`].filter(Boolean).join('; ');
}

export function renderLcov(coverage: ModuleCoverage[]): string {
  const oneLine = (text: string) => text.replace(/[\r\n]/g, '?').replace(/\p{Cc}/gu, visible);
  const totals = (prefix: string, counts: Count[]) => [
    `${prefix}F:${counts.length}`,
    `${prefix}H:${tallyOf(counts).passed}`,
  ];
  const records = coverage.flatMap(({ file, lines, branches, functions }) => {
    // LCOV knows a function by its name, and methods and lambdas share theirs.
    const uses = new Map<string, number>();
    const names = functions.map(({ name = '' }) => {
      const use = uses.set(name, (uses.get(name) ?? 0) + 1).get(name)!;
      return oneLine(use > 1 ? `${name}#${use}` : name);
    });
    // genhtml refuses a line that ran while none of its tests did, as a filter over an empty list does not.
    // Passing them by is then given as one more way through the line.
    const untested = new Set(branches.map(({ line }) => line));
    for (const { line, count } of branches) if (count > 0) untested.delete(line);
    const bypassed = lines.filter(({ line, count }) => count > 0 && untested.has(line));
    return [
      'TN:dana_test',
      `SF:${oneLine(file)}`,
      ...functions.map(({ line }, index) => `FN:${line},${names[index]}`),
      ...functions.map(({ count }, index) => `FNDA:${count},${names[index]}`),
      ...totals('FN', functions),
      ...branches.map(({ line, count }, index) => {
        const wasTested = count > 0 || branches[index ^ 1]?.count;
        return `BRDA:${line},${index >> 1},${index & 1},${wasTested ? count : '-'}`;
      }),
      ...bypassed.map(({ line, count }, index) => `BRDA:${line},${branches.length / 2 + index},0,${count}`),
      ...totals('BR', [...branches, ...bypassed]),
      ...lines.map(({ line, count }) => `DA:${line},${count}`),
      ...totals('L', lines),
      'end_of_record',
    ];
  });
  return records.map((record) => `${record}\n`).join('');
}

/** Undefined if no file has any. */
export function mergedCoverage(
  files: { name: string; document: ResultDocument }[],
): ModuleCoverage[] | undefined {
  const measured = files.filter(({ document }) => document.coverage);
  if (measured.length === 0) return undefined;
  const suites = new Set(measured.flatMap(({ document }) => document.shard?.suite ?? []));
  // One that ran alone and gave coverage is known to measure it.
  const counting = new Set([
    'reference',
    ...measured.flatMap(({ document: { implementations } }) =>
      implementations.length === 1 ? implementations[0]!.name : [],
    ),
  ]);
  const gap = files.find(
    ({ document: { coverage, shard, implementations } }) =>
      !coverage && shard && suites.has(shard.suite) && implementations.some(({ name }) => counting.has(name)),
  );
  if (gap) throw new UsageError(`${gap.name} has no coverage, but other shards do; give --coverage to all`);

  const shapeOf = (module: ModuleCoverage) =>
    MEASURES.map((measure) => module[measure].map(({ line }) => line)).join(';');
  const merged = new Map<string, ModuleCoverage>();
  for (const { name, document } of measured) {
    for (const module of document.coverage!) {
      const sum = merged.get(module.file);
      if (!sum) merged.set(module.file, structuredClone(module));
      else if (shapeOf(sum) !== shapeOf(module)) {
        throw new UsageError(
          `${name} measured another text of ${visible(module.file)} than the files before it`,
        );
      } else for (const key of MEASURES) sum[key].forEach((each, i) => (each.count += module[key][i]!.count));
    }
  }
  return [...merged.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
}
