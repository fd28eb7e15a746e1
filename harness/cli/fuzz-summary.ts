import type { Tally } from '../fuzz/campaign.js';
import type { Plan, Skipped } from '../fuzz/plan.js';
import { counted, grouped } from '../report/text/visible.js';

const COLUMNS = ['held', 'undecided', 'failed', 'flaky', 'findings'];
const LINE_WIDTH = 100;

function oracleTable({ probes }: Plan, { byProbe, findings }: Tally, skipped: Skipped[]): string[] {
  const width = Math.max('oracle'.length, ...[...probes, ...skipped].map(({ title }) => title.length));
  const row = (title: string, cells: string[]) =>
    title.padEnd(width) + cells.map((cell) => cell.padStart(11)).join('');
  const rows = probes.map(({ title }, i) => {
    const { held, undecided, failed, flaky } = byProbe[i]!;
    return row(
      title,
      [held, undecided, failed, flaky, findings.filter(({ probe }) => probe === i).length].map(grouped),
    );
  });
  return [
    row('oracle', COLUMNS),
    ...rows,
    ...skipped.map(({ title, why }) => `${title.padEnd(width)}  skipped: ${why}`),
  ];
}

function featureLines({ byFeature }: Tally): string[] {
  const lines: string[] = [];
  for (const [feature, count] of byFeature) {
    const entry = `  ${feature} ${grouped(count)}`;
    if ((lines.at(-1)?.length ?? Infinity) + entry.length > LINE_WIDTH) lines.push(entry);
    else lines.push(lines.pop() + entry);
  }
  return lines.length > 0 ? ['Programs by feature:', ...lines, ''] : [];
}

/** The counts with which a fuzzing run ends. */
export function summaryOf(plan: Plan, tally: Tally, skipped: Skipped[], seconds: number): string {
  const { runs, statements, smallPrograms, findings } = tally;
  const size = statements > 0 ? ` of ${Math.round(statements / runs)} statements on average` : '';
  const small = smallPrograms > 0 ? `, and ${counted(smallPrograms, 'small one')},` : '';
  const last = `${counted(runs, 'program')}${size}${small} in ${seconds.toFixed(1)} s with seed ${plan.seed}: ${counted(findings.length, 'finding')}`;
  return [
    '',
    ...oracleTable(plan, tally, skipped),
    '',
    ...(statements > 0 ? featureLines(tally) : []),
    last,
    '',
  ].join('\n');
}
