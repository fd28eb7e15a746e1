// What a command's output and exit say about the program that it ran.

import type { ExternalConfig } from '../../config/implementation-schema.js';
import type { Program } from '../../model/implementation.js';
import type { Breakdown, Ending, LogRecord, Outcome } from '../../model/outcome.js';
import { findError, phaseOf } from './errors.js';
import { describeExit, type Exit } from './processes.js';
import { limitPassed } from './protocol.js';
import { unquotedLines } from './quotes.js';

export interface Printed {
  stdout: string;
  stderr: string;
  exit: Exit;
  /** Why we killed it, if we did. */
  stopped?: Breakdown;
}

const DETAIL_LENGTH = 4000;
const UNSUPPORTED = '^Unsupported(?:Error)?: (?:.* does not support )?(?<feature>.+)';
const LEVELS = ['debug', 'info', 'warn', 'error'] as const;

export async function readOutcome(
  printed: Printed,
  program: Program,
  config: ExternalConfig,
): Promise<Outcome> {
  const output = cut(printed.stdout, config.cut);
  const { logs, rest } = takeLogs(cut(printed.stderr, config.cut), config['log-pattern']);
  const ended = (ending: Ending) => ({ output, logs, ending });

  const breakdown = breakdownOf(printed, program, config);
  if (breakdown) return ended(breakdown);
  if (printed.exit.code === 0) return ended({ type: 'ok' });

  const onStdout = config['error-stream'] === 'stdout';
  const found = findError(onStdout ? output : rest, program, config);
  if (!found)
    return ended(crash(`${describeExit(printed.exit)}, but 'error-pattern' matches nothing`, printed));

  const { errors } = found;
  const [first] = errors;
  if (!first.kind && !program.language.loadReference)
    first.message ||= `the command ${describeExit(printed.exit)}`;
  const syntaxPattern = config['syntax-pattern'];
  const phase = !syntaxPattern
    ? await phaseOf(first, program)
    : search(syntaxPattern, printed, program)
      ? 'syntax'
      : 'run';
  for (const error of errors) error.phase = phase;
  const ending: Ending = first.kind === 'LimitError' ? limitPassed(first.message) : { type: 'error', errors };
  return { output: onStdout ? found.before : output, logs, ending };
}

/** Set if the command gave no answer about the program, whatever else it printed. */
export function breakdownOf(
  printed: Printed,
  program: Program,
  config: ExternalConfig,
): Breakdown | undefined {
  const { exit, stopped } = printed;
  if (stopped) return stopped;
  if (exit.code === null) return crash(describeExit(exit), printed);

  const crashed = search(config['crash-pattern'], printed, program);
  if (crashed) return crash(`printed '${crashed[0]}'`, printed);
  if (exit.code === 0) return undefined;

  const lacking = search(config['unsupported-pattern'] ?? UNSUPPORTED, printed, program);
  if (lacking) return { type: 'unsupported', feature: lacking.groups?.feature ?? lacking[0] };
  const isError = (config['error-exit-codes'] ?? [1]).includes(exit.code);
  return isError ? undefined : crash(describeExit(exit), printed);
}

function crash(what: string, { stdout, stderr }: Printed): Breakdown {
  const detail = (stderr.trim() || stdout.trim()).slice(-DETAIL_LENGTH) || undefined;
  return { type: 'crash', message: `the command ${what}`, detail };
}

function search(pattern: string | undefined, { stdout, stderr }: Printed, program: Program) {
  return pattern
    ? new RegExp(pattern, 'm').exec(unquotedLines(`${stdout}\n${stderr}`, program).join('\n'))
    : null;
}

function cut(text: string, patterns: string[] = []): string {
  const plain = process.platform === 'win32' ? text.replaceAll('\r\n', '\n') : text;
  return patterns.reduce((rest, pattern) => rest.replace(new RegExp(pattern, 'gm'), ''), plain);
}

function takeLogs(stderr: string, pattern: string | undefined): { logs: LogRecord[]; rest: string } {
  if (!pattern) return { logs: [], rest: stderr };
  const record = new RegExp(pattern, 'gm');
  const logs = [...stderr.matchAll(record)].map(({ 0: whole, groups = {} }) => ({
    level: LEVELS.find((level) => groups.level?.toLowerCase().startsWith(level)) ?? 'info',
    message: groups.message ?? whole,
  }));
  return { logs, rest: stderr.replace(record, '') };
}
