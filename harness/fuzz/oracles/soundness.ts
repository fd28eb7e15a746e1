// What `--strict` accepts never ends in a type fault, and its values have the inferred types.

import { errorText, type InlayHint } from '../../model/outcome.js';
import { annotated, wellTypedDirective, type Annotations } from '../annotate.js';
import { mutated } from '../generate/mutations.js';
import { parseType } from '../generate/types.js';
import { printDana } from '../print/dana.js';
import { pruned } from '../shrink/well-formed.js';
import { errorSignature } from '../signature.js';
import { brokeDown, isBroken, type Oracle, type TreeSpecimen } from './oracle.js';
import { hasType, hintFor, readValue } from './value-type.js';

const TYPE_FAULTS = ['TypeError', 'NameError', 'UnboundLocalError', 'AttributeError'];
const STRICTLY: Annotations = { top: [wellTypedDirective(true)] };
const LONGEST_WHOLE_TYPE = 200;
const PROBE = /^probe (\d+) (.*)/s;
/** A whole assignment on one line, to which another statement can be added. */
const ASSIGNMENT = /^(\s*)([\w:]+) = (?!.*(#|"""|''')).*[^[,]$/;

/** A checker shows `...` for the rest of a long type, which then reads like a tuple of any length. */
function mayBeCutShort(type: string): boolean {
  return type.includes('...') && type.length > LONGEST_WHOLE_TYPE;
}

/** Logs the value of each inferred variable where it is bound, and of the module's again at the end. */
function withProbes(text: string, hints: InlayHint[]): string {
  const lines = text.split('\n');
  const hintedLater = (name: string) => text.includes(`\n${name}: `);
  hints.forEach(({ kind, name, line, type }, i) => {
    const [, margin, assigned] = ASSIGNMENT.exec(lines[line - 1] ?? '') ?? [];
    if (kind !== 'variable' || assigned !== name || /function|->/.test(type) || mayBeCutShort(type)) return;
    const probe = `log("probe ${i} " + repr(${name}))`;
    lines[line - 1] += `; ${probe}`;
    if (margin === '' && !hintedLater(name)) lines.push(probe);
  });
  return lines.join('\n');
}

export const soundness: Oracle<TreeSpecimen> = {
  /** Most mutations are refused. Dropping those statements leaves many more accepted programs than luck would. */
  async specimen(generated, dice, { subject }) {
    const program = mutated(generated, dice());
    const { text, lines } = printDana(program);
    const checked = await subject.check(text, true);
    if (checked.type !== 'checked' || checked.diagnostics.length === 0) return { program };
    const accepted = program.statements.filter((statement) => {
      const [first, last] = lines.get(statement)!;
      return !checked.diagnostics.some(({ line = 0 }) => line >= first && line <= last);
    });
    return { program: { ...program, statements: pruned(accepted) } };
  },

  async judge({ program }, { subject, textOf }) {
    const text = textOf(program);
    const test = () => annotated(text, STRICTLY);
    const checked = await subject.check(text, true);
    if (isBroken(checked)) return brokeDown(checked, test);
    if (checked.type !== 'checked' || checked.diagnostics.length > 0) return 'undecided';

    const hints = subject.info.capabilities.logs ? checked.hints : [];
    const { ending, logs } = await subject.run(withProbes(text, hints));
    if (isBroken(ending)) return brokeDown(ending, test);
    const error = ending.type === 'error' ? ending.errors[0] : undefined;
    if (error && TYPE_FAULTS.includes(error.kind ?? '')) {
      const summary = `--strict accepts a program that ends in ${errorText(error)}`;
      return { signature: `unsound ${errorSignature(error)}`, summary, test };
    }

    for (const { message } of logs) {
      const [, index, repr = ''] = PROBE.exec(message) ?? [];
      const [hint, value] = [hints[Number(index)], readValue(repr)];
      if (!hint || !value || hasType(value, parseType(hint.type.replaceAll('[()]', '')))) continue;
      const beside: Annotations['beside'] = [[hint.line, { name: 'expect-type', value: hintFor(value) }]];
      const summary = `${hint.name} is inferred as ${hint.type}, but holds ${repr}`;
      return {
        signature: 'wrong inferred type',
        summary,
        test: () => annotated(text, { ...STRICTLY, beside }),
      };
    }
    return 'held';
  },
};
