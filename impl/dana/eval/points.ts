import { type Point, pointOf } from '../../common/coverage.js';
import type { Limits } from '../../common/limits.js';
import { asHalt } from '../../common/halts.js';
import { Runtime } from '../runtime/runtime.js';
import { Module } from '../runtime/values.js';
import { parse } from '../syntax/parser.js';
import { MethodTable } from './dispatch.js';
import { compileExpression } from './expressions.js';
import { Importer } from './imports.js';
import { Scope } from './scope.js';
import { compileBlock } from './statements.js';

/**
 * All that a run can count in a module, in the order of the text, or undefined if it does not parse.
 * They are found by compiling it, so that the two cannot disagree.
 */
export function pointsOf(text: string, limits: Partial<Limits>): Point[] | undefined {
  const names = new Map<number, string | undefined>();
  const runtime = new Runtime();
  const source = runtime.begin(text, {
    limits,
    counters: (_, id, name) => (names.set(id, name), { count: 0 }),
  });
  const [methods, importer, module] = [
    new MethodTable(),
    new Importer(runtime, '', () => {}),
    new Module(''),
  ];
  try {
    const unit = { runtime, methods, importer, source, module, compileExpression, compileBlock };
    new Scope(unit, '').block(parse(source, runtime.meter).statements);
  } catch (error) {
    asHalt(error);
    return undefined;
  }
  return [...names.keys()].sort((a, b) => a - b).map((id) => pointOf(id, source, names.get(id)));
}
