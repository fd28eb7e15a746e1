// The static checker. conformance/spec/checker.md has its rules, and docs/checker.md says how to use it.

import type { CheckOptions, CheckResult, Diagnostic, InlayHint } from '../../common/api.js';
import { asHalt, diagnosticOf } from '../../common/halts.js';
import { Source } from '../../common/source.js';
import { plural } from '../runtime/errors.js';
import { DIFFERENCE_CODES, differencesOf } from './differs/index.js';
import { CODES, SLIP_CODES, type Problem, type Warning } from './program/codes.js';
import { Focus } from './program/focus.js';
import { loadEntry, type Module } from './program/modules.js';
import { Program } from './program/program.js';
import { checkReadiness } from './program/readiness.js';
import type { Unit } from './program/scopes.js';
import { checkUnit } from './rules/statements.js';
import { display } from './types/display.js';

export const WARNING_CODES = [...SLIP_CODES, ...DIFFERENCE_CODES];

export const codes = [...CODES, ...WARNING_CODES];

const FILE_START = { start: 0, end: 0 };

export function check(text: string, options: CheckOptions = {}): CheckResult {
  const source = new Source(options.file ?? '<program>', text);
  try {
    const program = new Program(options, checkUnit, options.focus && new Focus(source, options.focus.offset));
    const entry = loadEntry(program, source);
    program.solve();
    const meaning = program.focus?.meaning();
    if (meaning) options.focus!.tell(meaning);
    if (program.isStrict) for (const unit of program.units) checkReadiness(unit);
    const problems = problemsByModule(program);
    const imported = program.isStrict ? importedProblems(entry, problems, options) : [];
    const units = program.units.filter(({ module }) => module === entry);
    const slips = units.flatMap((unit) => unit.warnings);
    // A hover waits for nothing but the meaning.
    const differences = options.focus ? [] : differencesOf(program, entry);
    const warnings = diagnosticsOf(source, [...slips, ...differences]);
    return {
      diagnostics: diagnosticsOf(source, [...problems.get(entry)!, ...imported]),
      hints: hintsOf(source, units),
      ...(warnings.length > 0 && { warnings }),
    };
  } catch (error) {
    const halt = asHalt(error);
    const site = halt.site ?? { source, span: FILE_START };
    return { diagnostics: [diagnosticOf(halt, site.source.locate(site.span))], hints: [] };
  }
}

function problemsByModule(program: Program): Map<Module, Problem[]> {
  const problems = new Map<Module, Problem[]>();
  for (const unit of program.units) {
    const { module, body } = unit;
    if (!problems.has(module)) problems.set(module, [...module.problems]);
    const list = problems.get(module)!;
    for (const problem of unit.problems) list.push(problem);
    if (!program.isStrict || !program.unsettled.has(unit)) continue;
    const message = 'the inferred types here keep changing; add hints';
    list.push({ span: body.kind === 'def' ? body.name : FILE_START, code: 'limit', message });
  }
  return problems;
}

/** The promise of `--strict` covers what a program imports. Each import reports the first faulty module behind it. */
function importedProblems(
  entry: Module,
  all: Map<Module, Problem[]>,
  { isIgnored }: CheckOptions,
): Problem[] {
  const problems = new Map<Module, (Problem | Warning)[]>();
  for (const [module, list] of all) {
    if (module !== entry)
      problems.set(
        module,
        distinct(list).filter(({ span, code }) => !isIgnored?.(module.source, span, code)),
      );
  }
  const seen = new Set([entry]);
  return [...entry.runs].flatMap(([name, chain]) => {
    const reached = new Set(chain.filter((module) => !seen.has(module)));
    for (const module of reached) {
      seen.add(module);
      for (const other of [...module.runs.values()].flat()) if (!seen.has(other)) reached.add(other);
    }
    const faulty = [...reached].find((module) => problems.get(module)!.length > 0);
    if (!faulty) return [];
    const found = problems.get(faulty)!;
    const { span, message } = found[0]!;
    const summary = `the module '${faulty.name}' has ${plural(found.length, 'error')} under --strict`;
    return {
      span: name,
      code: 'import-error',
      message: summary,
      note: { site: faulty.unit.siteOf(span), message },
    };
  });
}

/** In source order. The members of a union can each lead to the same complaint. */
function distinct(problems: (Problem | Warning)[]): (Problem | Warning)[] {
  const byKey = new Map(problems.map((problem) => [`${problem.span.start} ${problem.message}`, problem]));
  return [...byKey.values()].sort((a, b) => a.span.start - b.span.start);
}

function diagnosticsOf(source: Source, problems: (Problem | Warning)[]): Diagnostic[] {
  return distinct(problems).map(({ span, code, message, note }) => {
    const diagnostic: Diagnostic = { ...source.locate(span), code, message };
    if (note) diagnostic.related = { ...note.site.source.locate(note.site.span), message: note.message };
    return diagnostic;
  });
}

function hintsOf(source: Source, units: Unit[]): InlayHint[] {
  const byOffset = new Map(units.flatMap(({ inlays }) => inlays).map((inlay) => [inlay.at, inlay]));
  return [...byOffset.values()]
    .sort((a, b) => a.at - b.at)
    .map(({ kind, name, at, cell }) => {
      const { file, line, column } = source.locate({ start: at, end: at });
      return { file, line, column, kind, name, type: display(cell.type) };
    });
}
