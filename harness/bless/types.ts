// Brings the type directives in line with what the checker reported.

import { pairDiagnostics } from '../judge/check.js';
import { bindingFor, diagnosticMatches, isIn, typeMatches } from '../judge/match.js';
import type { Directive, TestCase } from '../model/case.js';
import type { ImplementationInfo } from '../model/implementation.js';
import type { InlayHint, ReportedDiagnostic } from '../model/outcome.js';
import { excerptOf, type DirectiveEditor, type Written } from './directive-editor.js';
import { Refusal } from './refusal.js';

export function reviseTypeErrors(
  editor: DirectiveEditor,
  test: TestCase,
  diagnostics: ReportedDiagnostic[],
  info: ImplementationInfo,
): void {
  const { file, expectations } = test;
  const paired = pairDiagnostics(test, diagnostics, info);
  const met = new Set(paired.values());
  const stale = new Set(expectations.typeErrors.filter((old) => !met.has(old)));
  const homeless: ReportedDiagnostic[] = [];
  for (const diagnostic of diagnostics.filter((candidate) => !paired.has(candidate))) {
    if (!isIn(file, diagnostic)) throw new Refusal(`the type error is in another file, ${diagnostic.file}`);
    const old = [...stale].find(({ codeLine }) => codeLine === diagnostic.line);
    if (old && stale.delete(old)) editor.rewrite(old, excerptOf(diagnostic.message));
    else homeless.push(diagnostic);
  }

  // Without any type directive the program would no longer be checked.
  const [last] = diagnostics.length === 0 && expectations.types.length === 0 ? stale : [];
  if (last && stale.delete(last)) editor.replace(last, { name: 'expect-well-typed', value: '' });
  for (const old of stale) editor.remove(old);
  if (diagnostics.length > 0) withdrawWellTyped(editor, test);

  for (const diagnostic of homeless) {
    const { line, message } = diagnostic;
    if (line === undefined) throw new Refusal('the checker names no line for its type error');
    const moved = [...stale].find(({ value }) =>
      diagnosticMatches({ value, codeLine: line }, diagnostic, file, info),
    );
    if (moved) stale.delete(moved);
    const directive: Written = { name: 'expect-type-error', value: moved?.value ?? excerptOf(message) };
    if (moved?.afterCode !== false && editor.addBeside(line, directive)) continue;
    if (editor.hasRoomAbove(line)) editor.addAbove(line, directive);
    else if (!editor.addBeside(line, directive)) throw new Refusal(`no comment can point at line ${line}`);
  }
}

function withdrawWellTyped(editor: DirectiveEditor, { directives, expectations }: TestCase): void {
  const claims = directives.filter(({ name }) => name === 'expect-well-typed');
  const losesStrictness = expectations.strict && !directives.some(({ name }) => name === 'test-strict');
  for (const [index, claim] of claims.entries()) {
    if (index === 0 && losesStrictness) editor.replace(claim, { name: 'test-strict', value: '' });
    else editor.remove(claim);
  }
}

export function reviseTypes(
  editor: DirectiveEditor,
  { file, expectations }: TestCase,
  hints: InlayHint[],
): void {
  const hintsFor = ({ codeLine }: Directive) =>
    hints.filter((hint) => hint.line === codeLine && isIn(file, hint));
  for (const old of expectations.types) {
    const { hint, type } = bindingFor(old.value, hintsFor(old));
    if (!hint)
      throw new Refusal(`the 'expect-type' on line ${old.line} points at nothing with an inferred type`);
    const namePrefix = old.value.slice(0, old.value.length - type.length);
    if (!typeMatches(type, hint.type)) editor.rewrite(old, `${namePrefix}${hint.type}`);
  }
}
