// The edits that shrink any program's text: by its syntax tree where it has one, else by its brackets and tokens.

import type { Outline } from '../../../impl/common/api.js';
import type { Span } from '../../../impl/common/source.js';
import { stretches, type Edit, type Pass, type Shape } from './search.js';

const TOKEN = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\p{L}\p{N}_.]+|\s+|[^]/gu;
const PLAIN_VALUES = ['0', '1', '""', '[]'];

const spliced = (text: string, { start, end }: Span, other = '') =>
  text.slice(0, start) + other + text.slice(end);
const lineStart = (text: string, offset: number) =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;

/** Takes the span out, and its lines too if nothing but blanks or a comment is left on them. */
function without(text: string, span: Span): string {
  const start = lineStart(text, span.start);
  const rest = /^[ \t;]*(#.*)?(\n|$)/.exec(text.slice(span.end))?.[0];
  const isAlone = rest !== undefined && text.slice(start, span.start).trim() === '';
  if (isAlone) return spliced(text, { start, end: span.end + rest.length });
  const separator = /^[ \t]*;[ \t]*/.exec(text.slice(span.end))?.[0] ?? '';
  return spliced(text, { start: span.start, end: span.end + separator.length });
}

/** The text of `inner`, indented to stand where `outer` does. */
function lifted(text: string, inner: Span, outer: Span): string {
  const margin = ({ start }: Span) => /^[ \t]*/.exec(text.slice(lineStart(text, start), start))![0];
  return text.slice(inner.start, inner.end).replaceAll(`\n${margin(inner)}`, `\n${margin(outer)}`);
}

function nodesIn(node: Outline): Outline[] {
  const nodes = [node];
  for (const { children } of nodes) for (const child of children) nodes.push(child);
  return nodes;
}

function dropStatements(text: string, root: Outline): Edit<string>[] {
  return nodesIn(root).flatMap((block) => {
    if (block.kind !== 'block') return [];
    const { children } = block;
    const dropped = stretches(children.length).map(([from, to]) => () => {
      return without(text, { start: children[from]!.start, end: children[to - 1]!.end });
    });
    return block === root ? dropped : [() => spliced(text, block, 'pass'), ...dropped];
  });
}

function liftParts(text: string, root: Outline): Edit<string>[] {
  return nodesIn(root).flatMap((node) => {
    if (node.kind !== 'statement') return [];
    const blocks = node.children.filter(({ kind }) => kind === 'block');
    const values = node.children.filter(({ kind }) => kind === 'expression').flatMap(nodesIn);
    return [
      ...blocks.map((block) => () => spliced(text, node, lifted(text, block, node))),
      // A last clause, such as an `else`, goes with its head.
      ...blocks.slice(1).map((block, i) => () => spliced(text, { start: blocks[i]!.end, end: block.end })),
      ...values.map(
        ({ start, end }) =>
          () =>
            spliced(text, node, `print(${text.slice(start, end)})`),
      ),
    ];
  });
}

function simplifyValues(text: string, root: Outline): Edit<string>[] {
  return nodesIn(root).flatMap((node) => {
    if (node.kind !== 'expression') return [];
    const { children } = node;
    const others = [...children.map(({ start, end }) => text.slice(start, end)), ...PLAIN_VALUES];
    const items = stretches(children.length - 1).map(([from, to]) => ({
      start: children[from]!.end,
      end: children[to]!.end,
    }));
    return [
      ...others.map((other) => () => spliced(text, node, other)),
      ...items.map((span) => () => spliced(text, span)),
    ];
  });
}

/** `x = 1` goes, and `1` stands wherever `x` did. */
function inlineVariables(text: string, root: Outline): Edit<string>[] {
  const nodes = nodesIn(root);
  const textOf = ({ start, end }: Span) => text.slice(start, end);
  return nodes.flatMap((node) => {
    const [name, value] = node.children.map(textOf);
    if (node.kind !== 'statement' || node.children.length !== 2 || !/^\w+$/.test(name!)) return [];
    return () => {
      const uses = nodes.filter(
        (it) => it.kind === 'expression' && it.start >= node.end && textOf(it) === name,
      );
      const inlined = uses
        .toSorted((a, b) => b.start - a.start)
        .reduce((all, use) => spliced(all, use, value), text);
      return without(inlined, node);
    };
  });
}

function dropping(split: (text: string) => string[]): Pass<string> {
  return (text) => {
    const pieces = split(text);
    return stretches(pieces.length).map(
      ([from, to]) =>
        () =>
          pieces.toSpliced(from, to - from).join(''),
    );
  };
}

const dropLines = dropping((text) => text.split(/(?<=\n)/));
/** A line at the margin, with the indented lines and the clauses that belong to it. */
const dropParagraphs = dropping((text) => text.split(/(?<=\n)(?![\s)\]}]|el(?:se|if)\b|except\b|finally\b)/));

/** Line breaks stay, and blanks go only with their token, so that the result can still be read. */
const dropTokens: Pass<string> = (text) => {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => token.trim() !== '');
  return stretches(tokens.length).map(([from, to]) => () => {
    const [start, end] = [tokens[from]!.index, tokens[to]?.index ?? text.length];
    return spliced(text, { start, end }, /\n[ \t]*$/.exec(text.slice(start, end))?.[0]).replace(
      /[ \t]+$/gm,
      '',
    );
  });
};

/** A bracketed group goes with its lines, is emptied, or gives way to what it holds. */
function simplifyGroups(text: string): Edit<string>[] {
  const open: number[] = [];
  const groups: Span[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ('([{'.includes(token)) open.push(index);
    else if (')]}'.includes(token) && open.length > 0) groups.push({ start: open.pop()!, end: index + 1 });
  }
  return groups.reverse().flatMap(({ start, end }) => {
    const inside = { start: start + 1, end: end - 1 };
    const whole = { start: lineStart(text, start), end };
    return [
      () => without(text, whole),
      () => spliced(text, whole, text.slice(inside.start, inside.end).replace(/^\s*\n|\s+$/g, '')),
      () => spliced(text, inside),
      () => spliced(text, inside, '1'),
    ];
  });
}

const dropBlankLines: Pass<string> = (text) => [() => text.replace(/^[ \t]*\n/gm, '')];

export function textShape(outline?: (text: string) => Outline | undefined): Shape<string> {
  const byTree =
    (edits: typeof dropStatements): Pass<string> =>
    (text) => {
      const root = outline?.(text);
      // What no longer parses is not worth a run.
      return (root ? edits(text, root) : []).map((edit) => () => {
        const candidate = edit();
        return candidate && outline!(candidate) ? candidate : undefined;
      });
    };
  const otherwise =
    (pass: Pass<string>): Pass<string> =>
    (text) =>
      outline?.(text) ? [] : pass(text);
  return {
    cuts: [dropBlankLines, byTree(dropStatements), ...[dropParagraphs, dropLines].map(otherwise)],
    simplifications: [
      ...[liftParts, inlineVariables, simplifyValues].map(byTree),
      ...[simplifyGroups, dropTokens].map(otherwise),
    ],
    textOf: String,
  };
}
