// What is known of fields, elements and shared variables. Unlike a local variable, they can be changed
// through another name or by a call, so such knowledge is dropped whenever that may have happened.

import type { Expression } from '../../syntax/ast.js';
import type { Flow, Narrowing, Path } from '../program/flow.js';
import type { Frame } from '../program/frame.js';
import { withOrigin, type Type } from '../types/types.js';

const LONGEST_PATH = 6;
const MOST_NARROWINGS = 24;

export function pathOf(node: Expression, length = 0): Path | undefined {
  if (node.kind === 'variable') {
    const name = node.scope === 'local' ? node.name : `${node.scope}:${node.name}`;
    return { spelling: name, parts: [name] };
  }
  if (length >= LONGEST_PATH || (node.kind !== 'attribute' && node.kind !== 'index')) return undefined;
  const base = pathOf(node.object, length + 1);
  const step = node.kind === 'attribute' ? fieldStep(node.member.name) : indexStep(node.index);
  return base && step && { spelling: base.spelling + step.spelling, parts: [...base.parts, ...step.parts] };
}

/** Whether it is made of literals and paths alone, so that evaluating it changes nothing. */
export function isPlain(node: Expression): boolean {
  if ('items' in node) return node.items.every(isPlain);
  if (node.kind === 'unary') return isPlain(node.operand);
  return isLiteral(node) || pathOf(node) !== undefined;
}

export function isLiteral({ kind }: Expression): boolean {
  return ['int', 'float', 'str', 'bool', 'none'].includes(kind);
}

function fieldStep(name: string): Path {
  return { spelling: `.${name}`, parts: [`.${name}`] };
}

function indexStep(index: Expression): Path | undefined {
  if (index.kind === 'int') return { spelling: `[${index.value}]`, parts: ['[]'] };
  if (index.kind === 'str') return { spelling: `[${JSON.stringify(index.value)}]`, parts: ['[]'] };
  const path = index.kind === 'variable' ? pathOf(index) : undefined;
  return path && { spelling: `[${path.spelling}]`, parts: ['[]', ...path.parts] };
}

/** The type of `node`, which is `declared` unless more is known. */
export function narrowedAt(frame: Frame, node: Expression, declared: Type): Type {
  const { narrowings } = frame.flow;
  const spelling = narrowings.length > 0 ? pathOf(node)?.spelling : undefined;
  const known = spelling && narrowings.find((entry) => entry.spelling === spelling);
  return known ? (known.type ?? withOrigin(declared, 'mixed')) : declared;
}

export function withNarrowing(flow: Flow, path: Path, type: Type): Flow {
  const others = flow.narrowings.filter(({ spelling }) => spelling !== path.spelling);
  return { ...flow, narrowings: [...others.slice(1 - MOST_NARROWINGS), { ...path, type }] };
}

/** After an assignment to a variable, to the field of any struct, or to any element. */
export function forgetPart(frame: Frame, part: string): void {
  if (part === '[]') frame.changes++;
  frame.forgotten?.push(part);
  if (frame.flow.narrowings.length === 0) return;
  const isCertain = part !== '[]' && !part.startsWith('.');
  forget(frame, ({ parts }) => parts.includes(part), isCertain);
}

export function forgetAfterCall(frame: Frame): void {
  frame.changes++;
  frame.forgotten?.push(undefined);
  if (frame.flow.narrowings.length === 0) return;
  const { changeableParts } = frame.program;
  forget(frame, ({ parts }) => parts.some((part) => changeableParts.has(part)), false);
}

function forget(frame: Frame, isAffected: (entry: Narrowing) => boolean, isCertain: boolean): void {
  const { flow } = frame;
  const isDropped = (entry: Narrowing) => isCertain || frame.isStrict || entry.parts.length === 1;
  if (!flow.narrowings.some((entry) => isAffected(entry) && (entry.type || isDropped(entry)))) return;
  const narrowings = flow.narrowings.flatMap((entry) =>
    !isAffected(entry) ? entry : isDropped(entry) ? [] : { ...entry, type: undefined },
  );
  frame.flow = { ...flow, narrowings };
}
