// What the trials of one file on several implementations mean for each other.

import { UNCOMPARED_TEXT } from '../judge/doubts.js';
import type { ImplementationInfo } from '../model/implementation.js';
import { allPartsOf, withParts, type Part, type Trial } from '../model/result.js';

/** `allow-unsupported: if-another-passes`: what the reference cannot run is skipped there, once another has passed it. */
export function leftToOthers(trials: Trial[]): Trial[] {
  return trials.map((trial) => {
    const { impl } = trial.result;
    const passer = ({ name }: Part) =>
      trials.find(({ result, topLevelVerdict }) =>
        name === undefined && topLevelVerdict
          ? topLevelVerdict === 'pass'
          : allPartsOf(result).some((part) => part.name === name && part.verdict === 'pass'),
      );
    const parts = allPartsOf(trial.result);
    if (impl !== 'reference' || !parts.some((part) => isBeyondReference(part) && passer(part))) return trial;
    let why: string | undefined;
    const skipped = parts.map((part): Part => {
      const { file, language, rules, duration, name, verdict, reason } = part;
      const other = isBeyondReference(part) && passer(part);
      const own = other ? `left to ${other.result.impl}: ${reason}` : verdict === 'skip' && why;
      if (name === undefined && own) why = own;
      return own ? { file, impl, language, rules, duration, name, verdict: 'skip', reason: own } : part;
    });
    return { ...trial, result: withParts(trial.result, skipped) };
  });
}

function isBeyondReference({ verdict, failures: [failure] = [] }: Part): boolean {
  return (
    verdict === 'unsupported' ||
    (verdict === 'fail' && failure?.type === 'unexpected-error' && failure.error.kind === 'SyntaxError')
  );
}

/** The text of an expected error has not gone unread if one of the implementations has compared it. */
export function withoutSettledDoubts(trials: Trial[], infos: ImplementationInfo[]): Trial[] {
  const isCompared = (line = 0) =>
    trials.some(
      (trial, index) =>
        infos[index]!.errors === 'message' &&
        (trial.parts ?? [trial]).some(
          ({ test, result }) =>
            result.verdict === 'pass' && test.expectations.errors.some((it) => it.line === line),
        ),
    );
  return trials.map((trial) => ({
    ...trial,
    warnings: trial.warnings?.filter(({ code, line }) => code !== UNCOMPARED_TEXT || !isCompared(line)),
  }));
}
