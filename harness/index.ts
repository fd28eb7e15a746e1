// The library's whole public surface. Whatever is exported here must keep working in every later release.

export { Context } from '../impl/dana/index.js';
export { check, run, runSuite } from './library.js';
export { wentWell } from './model/document.js';
export { UsageError } from './model/usage-error.js';

export type { CheckResult, Diagnostic, InlayHint, LogRecord } from '../impl/common/api.js';
export type { Limits } from '../impl/common/limits.js';
export type { CheckOptions, RunOptions, RunResult, SuiteOptions } from './library.js';
export type { ResultDocument } from './model/document.js';
export type { Ending, ProgramError } from './model/outcome.js';
export type { Result, Verdict } from './model/result.js';
