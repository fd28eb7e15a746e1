// A checker must accept what is well typed, and report a planted fault on its line.

import type { ReportedDiagnostic } from '../../model/outcome.js';
import { annotated, expectedOf, wellTypedDirective, type Annotations } from '../annotate.js';
import { withFault } from '../generate/faults.js';
import type { Statement } from '../generate/tree.js';
import { rewrite } from '../generate/walk.js';
import { printDana } from '../print/dana.js';
import { diagnosticSignature } from '../signature.js';
import { brokeDown, type Bench, type Judgement, type Oracle, type TreeSpecimen } from './oracle.js';

async function acceptedAs(strict: boolean, text: string, { subject, reference }: Bench): Promise<Judgement> {
  const checked = await subject.check(text, strict);
  if (checked.type === 'checked' && checked.diagnostics.length === 0) return 'held';
  if (checked.type === 'unsupported') return 'undecided';

  // Such a test is also run, so it must say if the program ends in an error.
  const error = expectedOf(await reference.run(text))?.error;
  const top = [wellTypedDirective(strict)];
  const test = () => annotated(text, { top, end: error ? [{ name: 'expect-error', value: error }] : [] });
  if (checked.type !== 'checked') return brokeDown(checked, test);
  const [first] = checked.diagnostics as [ReportedDiagnostic];
  const summary = `a well-typed program is refused${strict ? ' under --strict' : ''}: ${first.message}`;
  return { signature: `false alarm ${diagnosticSignature(first)}`, summary, test };
}

export const wellTyped: Oracle<TreeSpecimen> = {
  specimen: ({ program }) => ({ program }),

  async judge({ program }, bench) {
    const text = bench.textOf(program);
    const leniently = await acceptedAs(false, text, bench);
    if (leniently !== 'held' || program.gradual || !bench.subject.info.capabilities.strict) return leniently;
    return acceptedAs(true, text, bench);
  },
};

export const plantedFault: Oracle<TreeSpecimen> = {
  specimen: (generated, dice) => withFault(generated, dice()),

  async judge({ program, fault }, { subject, reference }) {
    const { code, strict } = fault!;
    const { text, faultLine, lines } = printDana(program);
    if (faultLine === undefined || (strict && !subject.info.capabilities.strict)) return 'undecided';
    const checked = await subject.check(text, strict);
    if (checked.type === 'unsupported') return 'undecided';

    const onLine = (it: ReportedDiagnostic) =>
      (it.line ?? faultLine) === faultLine && it.code !== 'syntax-error';
    if (checked.type === 'checked' && checked.diagnostics.length === 1 && onLine(checked.diagnostics[0]!))
      return 'held';

    const ours = await reference.check(text, strict);
    const value = (ours.type === 'checked' && ours.diagnostics.find(onLine)?.code) || code;
    const top: Annotations['top'] = strict ? [{ name: 'test-strict', value: '' }] : [];
    const test = () => annotated(text, { top, beside: [[faultLine, { name: 'expect-type-error', value }]] });
    if (checked.type !== 'checked') return brokeDown(checked, test);

    const [first, second] = checked.diagnostics.toSorted((a, b) => Number(onLine(b)) - Number(onLine(a)));
    if (!first)
      return { signature: `missed ${code}`, summary: `a planted fault (${code}) is not reported`, test };
    // Another checker may report more than the fault.
    if (subject !== reference && onLine(first)) return 'held';

    // A false alarm elsewhere in the program is for `well-typed` to find.
    const holdsFault = (node: Statement) => {
      const [from, to] = lines.get(node)!;
      return node.kind === 'form' && from <= faultLine && faultLine <= to;
    };
    const statements = rewrite(program.statements, {
      statement: (node) => (holdsFault(node) ? [] : undefined),
    });
    const without = await subject.check(printDana({ ...program, statements }).text, strict);
    if (without.type !== 'checked' || without.diagnostics.length > 0) return 'undecided';
    const surplus = onLine(first) ? second! : first;
    const summary = `one planted fault (${code}) is reported twice or on another line: ${surplus.message}`;
    return { signature: `surplus ${diagnosticSignature(surplus)}`, summary, test };
  },
};
