// A run's large Dana program: as it is, with a planted fault, and with statements that may be ill typed.

import { withFault, type Fault } from '../generate/faults.js';
import { mutated } from '../generate/mutations.js';
import type { Sample } from '../generate/sample.js';
import type { Program, Statement } from '../generate/tree.js';
import { rewrite } from '../generate/walk.js';
import { isAccepted } from '../oracles/checking.js';
import { printDana } from '../print/dana.js';
import { printPython } from '../print/python.js';
import { labelsOf, masked } from '../shrink/labels.js';
import { TREE_EDITS } from '../shrink/tree.js';
import { pruned } from '../shrink/well-formed.js';
import { sealed, type Source, type Specimen } from './source.js';

function tree(candidate: Program, sampleOf: (program: Program) => Sample): Specimen {
  return sealed({ candidate, sampleOf, edits: TREE_EDITS, labelsOf, masked });
}

function wellTyped(program: Program): Sample {
  return {
    language: 'dana',
    text: printDana(program).text,
    accepted: program.gradual ? 'default' : 'strict',
    python: () => printPython(program),
    erased: () => printDana(program, { erased: true }).text,
  };
}

function faulty(program: Program, { code, strict }: Fault): Sample {
  const { text, faultLine: line, lines } = printDana(program);
  if (line === undefined) return { language: 'dana', text };
  const statement = (node: Statement) => {
    const [from, to] = lines.get(node)!;
    return node.kind === 'form' && from <= line && line <= to ? [] : undefined;
  };
  const without = () =>
    printDana({ ...program, statements: rewrite(program.statements, { statement }) }).text;
  return { language: 'dana', text, fault: { line, code, strict, without } };
}

export const PROGRAMS: Source[] = [
  {
    name: 'program',
    language: 'dana',
    oracles: ['well-typed', 'erasure', 'cpython', 'impl'],
    specimen: (_dice, { generated }) => tree(generated.program, wellTyped),
  },
  {
    name: 'fault',
    language: 'dana',
    oracles: ['planted-fault'],
    /** A checker that refuses the program anyway can still be shown the fault alone. */
    async specimen(dice, { generated, subject, reference }) {
      const { program, fault, added } = withFault(generated, dice);
      const isUsable =
        subject === reference || isAccepted(await subject.check(wellTyped(generated.program), false));
      return tree(isUsable ? program : { ...program, statements: pruned(added) }, (it) => faulty(it, fault));
    },
  },
  {
    name: 'mutation',
    language: 'dana',
    oracles: ['soundness'],
    /** Most mutations are refused. Dropping those statements leaves many more accepted programs than luck would. */
    async specimen(dice, { generated, subject }) {
      const program = mutated(generated, dice);
      const { text, lines } = printDana(program);
      const checked = await subject.check({ text }, true);
      const refused = checked.type === 'checked' ? checked.diagnostics : [];
      const accepted = program.statements.filter((statement) => {
        const [first, last] = lines.get(statement)!;
        return !refused.some(({ line = 0 }) => line >= first && line <= last);
      });
      const kept = refused.length > 0 ? { ...program, statements: pruned(accepted) } : program;
      return tree(kept, (it) => ({ language: 'dana', text: printDana(it).text }));
    },
  },
];
