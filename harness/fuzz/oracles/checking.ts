// A checker must accept what is well typed, and report a planted fault on its line.

import type { CheckOutcome, ReportedDiagnostic } from '../../model/outcome.js';
import { annotated, expectedOf, refusedAt, wellTypedDirective } from './annotate.js';
import type { Sample } from '../generate/sample.js';
import { diagnosticSignature } from '../shrink/signature.js';
import { brokeDown, type Bench, type Judgement, type Oracle } from './oracle.js';

export function isAccepted(checked: CheckOutcome): boolean {
  return checked.type === 'checked' && checked.diagnostics.length === 0;
}

export async function acceptedAs(strict: boolean, sample: Sample, bench: Bench): Promise<Judgement> {
  const checked = await bench.subject.check(sample, strict);
  if (isAccepted(checked)) return 'held';
  if (checked.type === 'unsupported') return 'undecided';

  // Such a test is also run, so it must say if the program ends in an error.
  const error = expectedOf(await bench.reference.run(sample))?.error;
  const top = [wellTypedDirective(strict)];
  const test = () => annotated(sample, { top, end: error ? [{ name: 'expect-error', value: error }] : [] });
  if (checked.type !== 'checked') return brokeDown(checked, test);
  const [first] = checked.diagnostics as [ReportedDiagnostic];
  const summary = `a well-typed program is refused${strict ? ' under --strict' : ''}: ${first.message}`;
  return { signature: `false alarm ${diagnosticSignature(first)}`, summary, test };
}

export const wellTyped: Oracle = async (sample, bench) => {
  if (!sample.accepted) return undefined;
  const leniently = await acceptedAs(false, sample, bench);
  const isStrict = sample.accepted === 'strict' && bench.subject.info.capabilities.strict;
  return leniently === 'held' && isStrict ? acceptedAs(true, sample, bench) : leniently;
};

export const plantedFault: Oracle = async (sample, { subject, reference }) => {
  if (!sample.fault) return undefined;
  const { line, code, strict, message = '', without } = sample.fault;
  if (strict && !subject.info.capabilities.strict) return 'undecided';
  const checked = await subject.check(sample, strict);
  if (checked.type === 'unsupported') return 'undecided';
  const words = sample.fault.words ?? (message ? `${code}: ${message}` : code);
  const test = () => annotated(sample, refusedAt(line, words, strict));
  if (checked.type !== 'checked') return brokeDown(checked, test);

  const { diagnostics } = checked;
  const onLine = (it: ReportedDiagnostic) => it.line === line && it.code !== 'syntax-error';
  const found = diagnostics.find(onLine);
  // Another checker has its own codes, and may report more than the fault.
  if (found && subject !== reference) return 'held';
  if (found && diagnostics.length === 1) {
    if (found.code === code && found.message.startsWith(message)) return 'held';
    const summary = `a planted fault (${code}${message && `: ${message}`}) is reported as ${found.code}: ${found.message}`;
    return { signature: `${found.code} for ${code}`, summary, test };
  }
  if (subject !== reference && isAccepted(await reference.check(sample, strict))) return 'undecided';
  const surplus = diagnostics.find((it) => !onLine(it)) ?? diagnostics[1];
  if (!surplus)
    return { signature: `missed ${code}`, summary: `a planted fault (${code}) is not reported`, test };

  // A false alarm elsewhere in the program is for `well-typed` to find.
  if (without && !isAccepted(await subject.check({ ...sample, text: without() }, strict))) return 'undecided';
  if (surplus.line === undefined) return without && surplus.code !== 'syntax-error' ? 'held' : 'undecided';
  const summary = `one planted fault (${code}) is reported twice or on another line: ${surplus.message}`;
  return { signature: `surplus ${diagnosticSignature(surplus)}`, summary, test };
};
