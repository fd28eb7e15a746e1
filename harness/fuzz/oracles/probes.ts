// Runs a program so that it shows the values of the variables whose types were inferred.

import type { Ending, InlayHint } from '../../model/outcome.js';
import type { Sample } from '../generate/sample.js';
import { parseType, type Type } from '../generate/types.js';
import type { Subject } from './subject.js';
import { readValue } from './value-type.js';

const LONGEST_WHOLE_TYPE = 200;
const PROBE = /^\('probe', (\d+), (.*)\)$/s;
/** A whole assignment on one line, to which another statement can be added. */
const ASSIGNMENT = /^(\s*)([\w:]+) = (?!.*(#|"""|''')).*[^[({,\\]$/;

export interface Seen {
  hint: InlayHint;
  inferred: Type;
  repr: string;
  value: Type;
}

/** A checker shows `...` for the rest of a long type, which then reads like a tuple of any length. */
function mayBeCutShort(type: string): boolean {
  return type.includes('...') && type.length > LONGEST_WHOLE_TYPE;
}

/** Logs the value of each inferred variable where it is bound, and of the module's again at the end. */
function withProbes(text: string, hints: InlayHint[]): string {
  const lines = text.split('\n');
  const isRebound = (name: string) =>
    new RegExp(`^\\s*${name}: |\\b(as|def|struct|agent) ${name}\\b|import`, 'm').test(text);
  hints.forEach(({ kind, name, line, column, type }, i) => {
    const [, margin, assigned] = ASSIGNMENT.exec(lines[line - 1] ?? '') ?? [];
    if (
      kind !== 'variable' ||
      assigned !== name ||
      column !== margin!.length + name.length + 1 ||
      /function|->/.test(type) ||
      mayBeCutShort(type)
    )
      return;
    const probe = `log(("probe", ${i}, ${name}))`;
    lines[line - 1] += `; ${probe}`;
    if (margin === '' && !isRebound(name)) lines.push(probe);
  });
  return lines.join('\n');
}

/** The values of an agent, an interface or a kind of error print under other names than that of their type. */
export function inferredType({ type }: InlayHint, { text }: Sample): Type {
  const isStruct = (name: string) =>
    name === 'None' || (new RegExp(`struct ${name}\\b`).test(text) && !text.includes('agent'));
  return parseType(
    type.replaceAll('[()]', '').replace(/\b[A-Z]\w*/g, (name) => (isStruct(name) ? name : 'object')),
  );
}

export async function observe(
  sample: Sample,
  hints: InlayHint[],
  subject: Subject,
): Promise<{ ending: Ending; seen: Seen[] }> {
  const text = withProbes(sample.text, subject.info.capabilities.logs ? hints : []);
  const { ending, logs } = await subject.run({ ...sample, text });
  const seen = [...new Set(logs.map(({ message }) => message))].flatMap((message) => {
    const [, index, repr = ''] = PROBE.exec(message) ?? [];
    const [hint, value] = [hints[Number(index)], readValue(repr)];
    return hint && value ? { hint, inferred: inferredType(hint, sample), repr, value } : [];
  });
  return { ending, seen };
}
