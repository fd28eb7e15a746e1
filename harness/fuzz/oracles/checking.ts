// A checker must accept what is well typed, and report a planted fault on its line.

import type { CheckOutcome, ReportedDiagnostic } from '../../model/outcome.js';
import { annotated, expectedOf, wellTypedDirective, type Annotations } from '../annotate.js';
import { withFault } from '../generate/faults.js';
import type { Program, Statement } from '../generate/tree.js';
import { rewrite } from '../generate/walk.js';
import { printDana, type DanaText } from '../print/dana.js';
import { pruned } from '../shrink/well-formed.js';
import { diagnosticSignature } from '../signature.js';
import { brokeDown, type Bench, type Judgement, type Oracle, type TreeSpecimen } from './oracle.js';

function isAccepted(checked: CheckOutcome): boolean {
  return checked.type === 'checked' && checked.diagnostics.length === 0;
}

async function acceptedAs(strict: boolean, text: string, { subject, reference }: Bench): Promise<Judgement> {
  const checked = await subject.check(text, strict);
  if (isAccepted(checked)) return 'held';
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

function withoutFault(program: Program, { faultLine, lines }: DanaText): string {
  const holdsFault = (node: Statement) => {
    const [from, to] = lines.get(node)!;
    return node.kind === 'form' && from <= faultLine! && faultLine! <= to;
  };
  const statements = rewrite(program.statements, {
    statement: (node) => (holdsFault(node) ? [] : undefined),
  });
  return printDana({ ...program, statements }).text;
}

export const plantedFault: Oracle<TreeSpecimen> = {
  /** A checker that refuses the program anyway can still be shown the fault alone. */
  async specimen(generated, dice, { subject, reference, textOf }) {
    const { program, fault, added } = withFault(generated, dice());
    const isUsable =
      subject === reference || isAccepted(await subject.check(textOf(generated.program), false));
    return { program: isUsable ? program : { ...program, statements: pruned(added) }, fault };
  },

  async judge({ program, fault }, { subject, reference }) {
    const { code, strict } = fault!;
    const printed = printDana(program);
    const { text, faultLine } = printed;
    if (faultLine === undefined || (strict && !subject.info.capabilities.strict)) return 'undecided';
    const checked = await subject.check(text, strict);
    if (checked.type === 'unsupported') return 'undecided';

    const onLine = (it: ReportedDiagnostic) => it.line === faultLine && it.code !== 'syntax-error';
    const diagnostics = checked.type === 'checked' ? checked.diagnostics : [];
    // Another checker may report more than the fault.
    if (diagnostics.some(onLine) && (diagnostics.length === 1 || subject !== reference)) return 'held';

    const ours = subject === reference ? checked : await reference.check(text, strict);
    const ourCode = ours.type === 'checked' ? ours.diagnostics.find(onLine)?.code : undefined;
    if (!ourCode && subject !== reference) return 'undecided';
    const top: Annotations['top'] = strict ? [{ name: 'test-strict', value: '' }] : [];
    const test = () =>
      annotated(text, { top, beside: [[faultLine, { name: 'expect-type-error', value: ourCode ?? code }]] });
    if (checked.type !== 'checked') return brokeDown(checked, test);
    const surplus = diagnostics.find((it) => !onLine(it)) ?? diagnostics[1];
    if (!surplus)
      return { signature: `missed ${code}`, summary: `a planted fault (${code}) is not reported`, test };

    // A false alarm elsewhere in the program is for `well-typed` to find.
    if (!isAccepted(await subject.check(withoutFault(program, printed), strict))) return 'undecided';
    if (surplus.line === undefined) return surplus.code === 'syntax-error' ? 'undecided' : 'held';
    const summary = `one planted fault (${code}) is reported twice or on another line: ${surplus.message}`;
    return { signature: `surplus ${diagnosticSignature(surplus)}`, summary, test };
  },
};
