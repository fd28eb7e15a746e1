import type { Program } from '../../model/implementation.js';
import { errorText, withUsualKind, type CheckOutcome, type Ending } from '../../model/outcome.js';
import type { Annotations } from '../oracles/annotate.js';
import { endingSignature } from '../shrink/signature.js';

export interface Sighting {
  /** What makes the program a failing test. */
  directives: Annotations;
  /** Tells it from a like failure elsewhere in the program, but changes as values are simplified. */
  detail?: string;
}

/** What is wrong with a program, in a form that can be asked of any candidate. */
export interface Symptom {
  description: string;
  isHang?: boolean;
  shownBy(program: Program): Promise<Sighting | undefined>;
}

/** A file's name with its folder or a line, either of which changes from one candidate to the next. */
const PLACE = /(?<!\S)(?=\S*([\\/]|:\d))\S+\.[a-z]\S*/gi;

/** The whole message counts: deleting a definition must not turn one NameError into another. */
export function exactly(message: string): string {
  const [headline = ''] = message.split('\n', 1);
  return headline.replace(/; did you mean.*|\S*…\S*|\b(line|column|col) \d+/gi, '').replace(PLACE, '');
}

export function failingLine(ending: Ending): string | undefined {
  return ending.type === 'error' ? ending.errors[0].sourceLine?.trim() : undefined;
}

export function endingKey(ending: Ending): string {
  if (ending.type !== 'error') return endingSignature(ending);
  const [error] = ending.errors;
  // Any assertion would shrink to `assert 0`, which tells nothing.
  return (
    exactly(errorText(error)) +
    (withUsualKind(error).kind === 'AssertionError' ? (failingLine(ending) ?? '') : '')
  );
}

export function complaintsOf(checked: CheckOutcome): string[] {
  if (checked.type !== 'checked') return [endingSignature(checked)];
  return checked.diagnostics.map(({ message }) => exactly(message));
}
