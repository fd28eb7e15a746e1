import type { Expression, Target } from './ast.js';
import type { Cursor } from './cursor.js';

const LITERALS = new Set(['int', 'float', 'str', 'bool', 'none', 'fstring']);

/** A target is first read as an expression, since only the `=` after it tells the two apart. */
export function toTarget(cursor: Cursor, node: Expression): Target {
  switch (node.kind) {
    case 'variable':
    case 'attribute':
    case 'index':
    case 'slice':
      return node;
    case 'tuple':
    case 'list': {
      const [first, second] = node.items.filter(({ kind }) => kind === 'starred');
      if (second) throw cursor.fault('multiple starred expressions in assignment', second);
      const targets = node.items.map((item) => toTarget(cursor, item.kind === 'starred' ? item.value : item));
      const star = first && node.items.indexOf(first);
      return { kind: 'unpack', targets, star, start: node.start, end: node.end };
    }
    default: {
      const what =
        node.kind === 'call' ? 'function call' : LITERALS.has(node.kind) ? 'literal' : 'expression';
      throw cursor.fault(`cannot assign to ${what}`, node);
    }
  }
}
