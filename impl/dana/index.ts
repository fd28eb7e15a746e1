// The reference implementation of Dana.

import type { RunResult, TestSupport } from '../common/api.js';
import { runProgram } from './eval/program.js';
import { type Context, runtimeOf } from './runtime/context.js';
import { Runtime, type RuntimeOptions } from './runtime/runtime.js';
import { outlineOf } from './testing/outline.js';
import { callsOf } from './testing/shapes.js';

export { check, codes } from './check/index.js';
export { pointsOf } from './eval/points.js';
export { Context } from './runtime/context.js';
export type { Reasoner } from './runtime/runtime.js';
export { outline } from './syntax/outline.js';
export { isModule } from './testing/outline.js';
export { statementsOf } from './testing/statements.js';

export const tests: TestSupport = { outlineOf, callsOf };

export interface DanaRunOptions extends RuntimeOptions {
  /** The scopes to run in. Without one, the program starts with empty scopes. */
  context?: Context;
}

export function run(source: string, options: DanaRunOptions = {}): RunResult {
  return runProgram(source, options, options.context ? runtimeOf(options.context) : new Runtime());
}
