import type { Cell } from './cell.js';
import { ANY, cellsOf, FLOAT, INT, NEVER, NONE, type Member, type Signature, type Type } from './types.js';

/** Types share their parts and may hold themselves, so only this many parts are written out. */
const MOST_PARTS = 100;

interface Progress {
  partsLeft: number;
  entered: Cell[];
}

/** The type as a hint would spell it. */
export function display(type: Type): string {
  return show(type, { partsLeft: MOST_PARTS, entered: [] });
}

function show(type: Type, progress: Progress): string {
  if (--progress.partsLeft < 0) return '...';
  switch (type.kind) {
    case 'never':
      return 'any';
    case 'list':
    case 'set':
    case 'dict': {
      const isBare = cellsOf(type).every(({ fixture }) => fixture && !fixture.site);
      if (isBare) return type.kind;
      const args = cellsOf(type).map((cell) => showCell(cell.root, progress));
      return `${type.kind}[${args.join(', ')}]`;
    }
    case 'tuple':
      if (type.rest === ANY) return 'tuple';
      if (type.rest) return `tuple[${show(type.rest, progress)}, ...]`;
      return `tuple[${showAll(type.items, progress) || '()'}]`;
    case 'function':
      return type.signature ? showSignature(type.signature, progress) : 'function';
    case 'overloads':
      return type.latest.earlier || type.general
        ? 'function'
        : showSignature(type.latest.signature, progress);
    case 'builtin':
    case 'method':
    case 'constructor':
    case 'error-kind':
      return 'function';
    case 'struct':
      return type.struct.name;
    case 'error':
      return type.name;
    case 'union':
      return [...new Set(shownMembers(type.members).map((member) => show(member, progress)))].join(' | ');
    default:
      return type.kind;
  }
}

function showAll(types: Type[], progress: Progress): string {
  const shown = types.slice(0, Math.max(0, progress.partsLeft) + 1);
  return shown.map((type) => show(type, progress)).join(', ');
}

function showCell(cell: Cell, progress: Progress): string {
  if (progress.entered.includes(cell)) return '...';
  progress.entered.push(cell);
  const text = show(cell.type, progress);
  progress.entered.pop();
  return text;
}

function showSignature({ parameters, returns }: Signature, progress: Progress): string {
  const isPlain = parameters.every(({ kind }) => kind === 'plain' || kind === 'positional');
  const types = parameters.map(({ type }) => type);
  return `function[${isPlain ? `[${showAll(types, progress)}]` : '...'}, ${showCell(returns, progress)}]`;
}

/** `float` says `int` too, and a collection that is always empty adds nothing beside one that is not. */
function shownMembers(members: Member[]): Member[] {
  const isEmpty = (member: Member) => cellsOf(member)[0]?.root.type === NEVER;
  const isImplied = (member: Member) =>
    member === INT
      ? members.includes(FLOAT)
      : isEmpty(member) && members.some((other) => other.kind === member.kind && !isEmpty(other));
  const shown = members.filter((member) => member !== NONE && !isImplied(member));
  return members.includes(NONE) ? [...shown, NONE] : shown;
}
