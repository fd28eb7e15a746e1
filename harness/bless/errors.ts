// Brings `expect-error` in line with how a run ended.

import { errorMatches, isIn, placeMatches } from '../judge/match.js';
import { mayFollow } from '../judge/run.js';
import type { Directive, TestCase } from '../model/case.js';
import type { ImplementationInfo } from '../model/implementation.js';
import { errorText, type ProgramError } from '../model/outcome.js';
import { excerptOf, type DirectiveEditor, type Written } from './directive-editor.js';

/** As in `lua: …:4: boom`, where a command's file name was taken out. It would go stale with any edit. */
const LEADING_PLACE = /^.*…(?::\d+)+:?\s+(?=\S)/;

export function reviseErrors(
  editor: DirectiveEditor,
  { file, language, expectations }: TestCase,
  errors: ProgramError[],
  info: ImplementationInfo,
): void {
  const hasText = ({ value }: Directive, error: ProgramError) => errorMatches(value, error, info);
  const hasPlace = (directive: Directive, error: ProgramError) => placeMatches(directive, error, file, info);
  const meets = (directive: Directive, error: ProgramError) =>
    hasText(directive, error) && hasPlace(directive, error);
  const stale = new Set(expectations.errors.filter((old) => !errors.some((error) => meets(old, error))));
  const unexpected = errors.filter((error) => !expectations.errors.some((old) => meets(old, error)));

  // Each error takes over a stale directive, and the better claims are settled first.
  const heirs = new Map<ProgramError, Directive>();
  for (const claims of [hasText, hasPlace, () => true]) {
    for (const error of unexpected.filter((candidate) => !heirs.has(candidate))) {
      const old = [...stale].find((directive) => claims(directive, error));
      if (old && stale.delete(old)) heirs.set(error, old);
    }
  }
  for (const old of stale) editor.remove(old);
  for (const [error, old] of heirs) if (!hasPlace(old, error)) editor.remove(old);

  const added = new Set<string>();
  for (const error of unexpected) {
    const old = heirs.get(error);
    const text = error.kind ? errorText(error) : error.message.replace(LEADING_PLACE, '');
    const value = old && hasText(old, error) ? old.value : excerptOf(text);
    const directive: Written = { name: 'expect-error', value };
    if (old && hasPlace(old, error)) {
      editor.rewrite(old, value);
    } else if (old) {
      // It pinned a line, and goes on doing so wherever the new one has room.
      const isPinned =
        isIn(file, error) && error.line !== undefined && editor.addBeside(error.line, directive);
      if (!isPinned) editor.addBelow(old.line, directive);
    } else if (!added.has(value) && !mayFollow(error, errors.length > unexpected.length, language)) {
      added.add(value);
      const place = editor.isRespelt('expect-error') && isIn(file, error) ? error.line : undefined;
      // Another runner's spelling mostly speaks of its own line.
      if (place && editor.addBeside(place, directive)) added.delete(value);
      // Below a string or a bracket that is never closed, the comment would become part of the fault.
      else if (error.phase === 'syntax') editor.addAtTop(directive);
      else editor.addAtEnd(directive);
    }
  }
}
