// A generated program of Andy C++: how it is printed, and the edits that keep it well typed.

import { stretches, type Pass } from '../shrink/search.js';
import { fits, TYPES } from './types.js';

export type Part = string | { hint: string } | Node;

export interface Node {
  /** The type that its place asks for, or `Statement`, `Block` or `Body`. */
  wanted: string;
  type: string;
  parts: Part[];
  /** No two declarations share a name. Loops and functions have one too, which their jumps use. */
  declares?: string[];
  uses?: string[];
  mechanism?: string;
  words?: string[];
  fault?: { code: string; message: string };
}

const isNode = (part: Part): part is Node => typeof part === 'object' && 'parts' in part;

export function nodesIn(node: Node): Node[] {
  return [node, ...node.parts.filter(isNode).flatMap(nodesIn)];
}

export function node(type: string, ...parts: Part[]): Node {
  return { wanted: type, type, parts };
}

function needsBrackets(before: string, text: string, after: string): boolean {
  if (/(^|[([{,;] ?|[^=<>!]=>? )$/.test(before) && /^ ?([)\]},;]|$)/.test(after)) return false;
  let bare = text;
  for (let last = ''; last !== bare;) bare = (last = bare).replace(/"[^"]*"|[([{][^()[\]{}]*[)\]}]/g, '_');
  return /^[-{]/.test(text) || bare.includes(' ') || (/^\d/.test(text) && after.startsWith('.'));
}

function printed({ type, parts }: Node, erased: boolean): string {
  const textOf = (part: Part) =>
    typeof part === 'string' ? part : isNode(part) ? printed(part, erased) : erased ? '' : part.hint;
  if (type === 'Block') return parts.map(textOf).filter(Boolean).join(' ');
  return parts.reduce<string>((before, part, i) => {
    const [text, after] = [textOf(part), parts[i + 1]];
    const isOperand = isNode(part) && part.wanted in TYPES;
    return (
      before +
      (isOperand && needsBrackets(before, text, typeof after === 'string' ? after : '') ? `(${text})` : text)
    );
  }, '');
}

/** Each statement of the top level is one line, since an error in several has no fixed line. */
export function printNdc(program: Node, { erased = false } = {}): string {
  return program.parts
    .map(
      (statement) =>
        `${printed(statement as Node, erased)
          .replace(/\{ +/g, '{ ')
          .trim()}\n`,
    )
    .join('');
}

/** The plainest that can stand in a node's place. A statement has none. */
function plain({ wanted, type }: Node): Node | undefined {
  const literal = TYPES[type]?.literals[0];
  return literal === undefined ? undefined : { ...node(type, literal), wanted };
}

function rewritten(root: Node, change: (node: Node) => Node | undefined): Node {
  const parts = root.parts.flatMap((part): Part[] => {
    const changed = isNode(part) ? change(part) : part;
    return changed === undefined ? [] : [isNode(changed) ? rewritten(changed, change) : changed];
  });
  return {
    ...root,
    parts: parts.filter((part) => !isNode(part) || part.wanted !== 'Statement' || part.parts.length > 0),
  };
}

/** Whatever uses a name whose declaration is gone becomes plain too. */
function edited(program: Node, change: (node: Node) => Node | undefined): Node {
  const result = rewritten(program, change);
  const nodes = nodesIn(result);
  const declared = new Set(nodes.flatMap((it) => it.declares ?? []));
  const dangles = (it: Node) => it.uses?.some((name) => !declared.has(name));
  return nodes.some(dangles) ? edited(result, (it) => (dangles(it) ? plain(it) : it)) : result;
}

export const withoutFault = (program: Node) => edited(program, (it) => (it.fault ? undefined : it));

const replacing = (program: Node, old: Node, other?: Node) => () =>
  edited(program, (it) => (it === old ? other && { ...other, wanted: old.wanted } : it));

const dropStatements: Pass<Node> = (program) =>
  nodesIn(program).flatMap(({ type, parts }) =>
    stretches(type === 'Block' ? parts.length : 0).map(([from, to]) => () => {
      const dropped = parts.slice(from, to);
      return edited(program, (it) => (dropped.includes(it) ? undefined : it));
    }),
  );

const dropParts: Pass<Node> = (program) =>
  nodesIn(program).flatMap((it) =>
    replacing(program, it, plain(it) ?? (it.type === 'Statement' ? undefined : it)),
  );

const liftParts: Pass<Node> = (program) =>
  nodesIn(program).flatMap((outer) =>
    nodesIn(outer)
      .slice(1)
      .flatMap((inner) => {
        if (outer.wanted !== 'Statement')
          return outer.wanted in TYPES && fits(inner.type, outer.wanted)
            ? replacing(program, outer, inner)
            : [];
        if (inner.type === 'Body') return [];
        const isValue = inner.type in TYPES;
        return replacing(program, outer, isValue ? node('Statement', 'print([', inner, ']);') : inner);
      }),
  );

export const NDC_EDITS = { cuts: [dropStatements], simplifications: [dropParts, liftParts] };

/** The mechanisms that are left in it, or else its words. */
export function labelsOf(program: Node): string[] {
  const nodes = nodesIn(program);
  const mechanisms = nodes.flatMap((it) => it.mechanism ?? []);
  return [...new Set(mechanisms.length > 0 ? mechanisms : nodes.flatMap((it) => it.words ?? []))];
}

export function masked(program: Node, labels: readonly string[]): Node {
  const has = (it: Node, label: string) => it.mechanism === label || it.words?.includes(label);
  const nodes = nodesIn(program);
  if (!labels.every((label) => nodes.some((it) => has(it, label)))) return program;
  return edited(program, (it) => (labels.some((label) => has(it, label)) ? plain(it) : it));
}
