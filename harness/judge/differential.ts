// Whether implementations did the same with one program, whatever its directives say.

import type { Disagreement } from '../model/document.js';
import type { ErrorMatching, ImplementationInfo } from '../model/implementation.js';
import {
  errorText,
  type CheckOutcome,
  type Ending,
  type Outcome,
  type ProgramError,
} from '../model/outcome.js';
import { allPartsOf, type Trial } from '../model/result.js';

type Side = Trial & { info: ImplementationInfo };

const LOOSEST_FIRST: ErrorMatching[] = ['presence', 'kind', 'message'];
/** Outputs are shown from shortly before their first difference, and up to this many characters. */
const SHOWN = 20_000;

/** `trials` are of one file, in the order of `infos`. A known failure or a missing feature is no opinion. */
export function compareTrials(trials: Trial[], infos: ImplementationInfo[]): Disagreement | undefined {
  // The verdicts are taken from the whole, to which a baseline has been applied.
  const sides = trials.flatMap(({ parts, ...whole }, index) =>
    allPartsOf(whole.result).map((result, place): Side => ({
      ...(parts?.[place] ?? whole),
      result,
      info: infos[index]!,
    })),
  );
  const names = [...new Set(sides.map(({ result }) => result.name))];
  return names.map((name) => compareSides(sides.filter(({ result }) => result.name === name))).find(Boolean);
}

function compareSides(all: Side[]): Disagreement | undefined {
  const sides = all.filter(
    ({ result, run, check }) => (run ?? check) && !['xfail', 'unsupported', 'skip'].includes(result.verdict),
  );

  // Every pair, since agreeing is not transitive: a lenient side may agree with two that differ.
  for (const [index, first] of sides.entries()) {
    for (const second of sides.slice(index + 1)) {
      const subject = differenceOf(first, second);
      if (!subject) continue;
      const ordered = [first, ...sides.filter((side) => side !== first)];
      const from = startOfExcerpt(first.run?.output ?? '', second.run?.output ?? '');
      const withLogs = subject === 'the logs';
      return {
        file: first.test.file,
        reason: `${first.info.name} and ${second.info.name} differ in ${subject}${first.result.name ? `, in ${first.result.name}` : ''}`,
        sides: ordered.map((side) => ({
          impl: side.info.name,
          behaviour: behaviourOf(side, from, withLogs),
        })),
      };
    }
  }
  return undefined;
}

function differenceOf(a: Side, b: Side): string | undefined {
  if (a.check && b.check && !sameFindings(a.check, b.check)) return 'what their checkers report';
  if (!a.run || !b.run) return undefined;

  const [ending, other] = [a.run.ending, b.run.ending];
  if (ending.type !== other.type) return 'how the program ends';
  // How far a program got before it was stopped is chance.
  if (ending.type !== 'ok' && ending.type !== 'error') return undefined;
  if (a.run.output !== b.run.output) return 'the output';
  if (ending.type === 'error' && other.type === 'error') {
    if (!sameError(ending.errors[0], other.errors[0], matchingOf(a, b))) return 'the error';
  }
  const bothLog = a.info.capabilities.logs && b.info.capabilities.logs;
  return bothLog && logLines(a.run).join('\n') !== logLines(b.run).join('\n') ? 'the logs' : undefined;
}

function matchingOf(a: Side, b: Side): ErrorMatching {
  const loosest = LOOSEST_FIRST.find((level) => a.info.errors === level || b.info.errors === level)!;
  // A test that both pass has said which of the words matter.
  const settled = a.result.verdict === 'pass' && b.result.verdict === 'pass';
  return settled && loosest === 'message' ? 'kind' : loosest;
}

function sameError(a: ProgramError, b: ProgramError, matching: ErrorMatching): boolean {
  if ((a.phase === 'syntax') !== (b.phase === 'syntax')) return false;
  if (matching === 'presence') return true;
  if (a.kind && b.kind && a.kind !== b.kind) return false;
  return matching === 'kind' || saysAllOf(a, b) || saysAllOf(b, a);
}

/** A command's message comes with a prefix, a place or a call stack, which are no disagreement. */
function saysAllOf(a: ProgramError, b: ProgramError): boolean {
  const [headline = ''] = b.message.split('\n', 1);
  return headline === '' ? a.message === '' : errorText(a).includes(headline);
}

/** Checkers agree if they refuse the same lines, in whatever words. One that gives no lines need only refuse. */
function sameFindings(a: CheckOutcome, b: CheckOutcome): boolean {
  if (a.type !== 'checked' || b.type !== 'checked') return a.type === b.type;
  const lines = new Set(a.diagnostics.map(({ line }) => line));
  const others = new Set(b.diagnostics.map(({ line }) => line));
  if (lines.has(undefined) || others.has(undefined)) return lines.size > 0 && others.size > 0;
  return lines.size === others.size && [...lines].every((line) => others.has(line));
}

function startOfExcerpt(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return a === b ? Math.max(0, a.length - SHOWN) : Math.max(0, same - SHOWN / 2);
}

function behaviourOf({ run, check }: Side, from: number, withLogs: boolean): string {
  const notes = check ? checkLines(check) : [];
  if (run) notes.push(...(withLogs ? logLines(run) : []), endingLine(run.ending));
  return excerptOf(run?.output ?? '', from) + notes.map((note) => `[${note}]\n`).join('');
}

function excerptOf(output: string, from: number): string {
  const shown = output.slice(from, from + SHOWN);
  const head = from > 0 ? `[${from} characters left out]\n` : '';
  if (output.length > from + SHOWN) return `${head}${shown}\n[the rest is left out]\n`;
  return head + (shown === '' || shown.endsWith('\n') ? shown : `${shown}\n[no line break at the end]\n`);
}

function logLines({ logs }: Outcome): string[] {
  return logs.map(({ level, message }) => `log ${level}: ${message}`);
}

function checkLines(check: CheckOutcome): string[] {
  if (check.type !== 'checked') return [`checker: ${endingLine(check)}`];
  if (check.diagnostics.length === 0) return ['well typed'];
  return check.diagnostics.map(
    ({ line, message }) => `type error on line ${line ?? '?'}: ${headlineOf(message)}`,
  );
}

function endingLine(ending: Ending): string {
  switch (ending.type) {
    case 'ok':
      return 'ended without error';
    case 'error': {
      const [error] = ending.errors;
      return `${error.phase === 'syntax' ? 'refused' : 'error'}: ${headlineOf(errorText(error))}`;
    }
    case 'limit':
      return headlineOf(errorText(ending.error));
    case 'unread':
      return `dropped the error: ${headlineOf(errorText(ending.error))}`;
    case 'unsupported':
      return `unsupported: ${ending.feature}`;
    case 'timeout':
      return `timed out after ${ending.seconds} s`;
    case 'crash':
      return `crash: ${headlineOf(ending.message)}`;
  }
}

function headlineOf(message: string): string {
  return message.slice(0, SHOWN).split('\n', 1)[0]!;
}
