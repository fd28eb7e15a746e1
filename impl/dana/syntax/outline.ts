import type { Outline } from '../../common/api.js';
import { asHalt } from '../../common/halts.js';
import { Meter } from '../../common/limits.js';
import { Source } from '../../common/source.js';
import type { Statement } from './ast.js';
import { parse } from './parser.js';

/** The fields that hold a list of statements. */
const BLOCKS = new Set(['statements', 'body', 'otherwise', 'cleanup']);
/** The fields that hold no expression, although their nodes look alike. */
const PASSED_OVER = new Set(['hint', 'returns', 'embedded']);

/** The blocks, statements and expressions of a program, or nothing if it does not parse. */
export function outline(text: string): Outline | undefined {
  try {
    return block(parse(new Source('', text), new Meter()).statements);
  } catch (error) {
    asHalt(error);
    return undefined;
  }
}

function block(statements: Statement[]): Outline {
  const children = statements.map((node): Outline => {
    const parts = partsOf(node);
    return {
      kind: 'statement',
      start: node.start,
      end: Math.max(node.end, parts.at(-1)?.end ?? 0),
      children: parts,
    };
  });
  return { kind: 'block', start: children[0]?.start ?? 0, end: children.at(-1)?.end ?? 0, children };
}

/** Goes by the shape of the tree, not by its kinds, so that new syntax needs no change here. */
function partsOf(node: object): Outline[] {
  const parts = Object.entries(node).flatMap(([field, value]: [string, unknown]): Outline[] => {
    if (typeof value !== 'object' || value === null || PASSED_OVER.has(field)) return [];
    if (Array.isArray(value) && BLOCKS.has(field)) return value.length > 0 ? [block(value)] : [];
    if (!('kind' in value && 'start' in value && 'end' in value)) return partsOf(value);
    return [
      { kind: 'expression', start: Number(value.start), end: Number(value.end), children: partsOf(value) },
    ];
  });
  return parts.sort((a, b) => a.start - b.start);
}
