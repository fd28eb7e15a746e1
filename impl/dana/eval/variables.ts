// Reading and binding names.

import { Unsupported } from '../../common/halts.js';
import type { Span } from '../../common/source.js';
import { didYouMean } from '../../common/suggest.js';
import { LEFT_OUT } from '../agents/functions.js';
import { BLOCKED, CORE_FUNCTIONS, PRELUDE } from '../runtime/builtins/index.js';
import { fail, ON_REAL_DANA } from '../runtime/errors.js';
import { Callable, type Cell, type Value } from '../runtime/values.js';
import type { SharedScope, Variable } from '../syntax/ast.js';
import { type Evaluate, type Frame, frameAbove, type Scope } from './scope.js';

const SHARED_SCOPES: SharedScope[] = ['private', 'public', 'system'];

export function localVariable(name: string, { start, end }: Span): Variable {
  return { kind: 'variable', scope: 'local', name, start, end };
}

/** Finds the innermost value of a name that `isWanted`, passing over slots that are not bound yet. */
export function compileSearch<Wanted extends Value>(
  name: string,
  scope: Scope,
  isWanted: (value: Value) => value is Wanted,
): Evaluate<Wanted | undefined> {
  const slots = scope.slotsOf(name);
  const cell = scope.cellOf(name);
  return (frame) => {
    for (const { levels, index } of slots) {
      const value = frameAbove(frame, levels)[index];
      if (value !== undefined && isWanted(value)) return value;
    }
    return cell.value !== undefined && isWanted(cell.value) ? cell.value : undefined;
  };
}

export function compileRead(node: Variable, scope: Scope): Evaluate {
  const core = node.scope === 'local' ? CORE_FUNCTIONS.get(node.name) : undefined;
  const read = compileLookup(node, scope);
  if (!core) return read;
  // A variable may be called `log` or `reason`, but no definition takes a core function's place.
  return (frame) => {
    const value = read(frame);
    return value instanceof Callable && value.name === core.name ? core : value;
  };
}

function compileLookup(node: Variable, scope: Scope): Evaluate {
  const [slot] = node.scope === 'local' ? scope.slotsOf(node.name) : [];
  if (!slot) {
    const cell = cellOf(node, scope);
    const builtin = node.scope === 'local' ? PRELUDE.get(node.name) : undefined;
    return () => (cell.value !== undefined ? cell.value : (builtin ?? refuse(node, scope)));
  }
  const { levels, index } = slot;
  let search: Evaluate<Value | undefined> | undefined;
  const readOuter = (frame: Frame) => {
    search ??= compileSearch(node.name, scope, (_): _ is Value => true);
    const value = search(frame);
    return value !== undefined ? value : (PRELUDE.get(node.name) ?? refuse(node, scope));
  };
  if (levels === 0) {
    return (frame) => {
      const value = frame[index];
      return value !== undefined ? value : readOuter(frame);
    };
  }
  return (frame) => {
    const value = frameAbove(frame, levels)[index];
    return value !== undefined ? value : readOuter(frame);
  };
}

/** Where writing the variable puts it: a slot of the current frame, or a cell. */
export function homeOf(node: Variable, scope: Scope): number | Cell {
  return (node.scope === 'local' ? scope.slots.get(node.name) : undefined) ?? cellOf(node, scope);
}

/** Writing undefined unbinds the variable. */
export function compileWrite(node: Variable, scope: Scope): (frame: Frame, value: Value | undefined) => void {
  const home = homeOf(node, scope);
  if (typeof home === 'number') return (frame, value) => void (frame[home] = value);
  return (_, value) => void (home.value = value);
}

function cellOf(node: Variable, scope: Scope): Cell {
  return node.scope === 'local' ? scope.cellOf(node.name) : scope.runtime.scopes[node.scope].cell(node.name);
}

function refuse(node: Variable, scope: Scope): never {
  const { name } = node;
  scope.runtime.at = scope.place(node);
  if (node.scope === 'local' && LEFT_OUT.has(name))
    throw new Unsupported(`the library function '${name}'`, ON_REAL_DANA);
  if (node.scope === 'local' && BLOCKED.has(name)) throw fail('SandboxError', BLOCKED.get(name)!);
  const written = node.scope === 'local' ? name : `${node.scope}:${name}`;
  throw fail('NameError', `name '${written}' is not defined${suggest(node, scope)}`);
}

function suggest({ name, scope: written }: Variable, scope: Scope): string {
  const { scopes } = scope.runtime;
  const holder = SHARED_SCOPES.find((shared) => scopes[shared].get(name) !== undefined);
  if (holder) return `; did you mean '${holder}:${name}'?`;
  const visible = scope.unit.module.variables.names();
  for (let level: Scope | undefined = scope; level; level = level.parent) {
    for (const local of level.slots.keys()) visible.push(local);
  }
  if (written === 'local') return didYouMean(name, [...visible, ...PRELUDE.keys()]);
  if (visible.includes(name)) return `; did you mean '${name}'?`;
  return didYouMean(name, scopes[written].names()).replace("'", `'${written}:`);
}
