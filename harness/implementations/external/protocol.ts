// The messages that a server sends, and what they mean. docs/implementations.md is their public statement.

import * as v from 'valibot';
import { POINT_KINDS } from '../../../impl/common/coverage.js';
import { displayPath } from '../../files/paths.js';
import { readText } from '../../files/text.js';
import type { Program } from '../../model/implementation.js';
import type { Breakdown, CheckOutcome, Ending, Outcome, ProgramError } from '../../model/outcome.js';
import { UsageError } from '../../model/usage-error.js';
import { unquotedLines } from './quotes.js';

export const PROTOCOL = 1;

/** Most languages write a missing value as null. */
const optional = <Schema extends v.GenericSchema>(schema: Schema) =>
  v.pipe(
    v.nullish(schema),
    v.transform((value) => value ?? undefined),
  );
const place = v.pipe(v.number(), v.integer());

export const greeting = v.object({
  protocol: v.literal(PROTOCOL),
  name: v.string(),
  version: v.string(),
  capabilities: v.nullish(v.array(v.string()), []),
});

const shownValue = v.object({ expression: v.string(), value: v.string() });

const span = { file: optional(v.string()), column: optional(place), width: optional(place) };

const programError = v.object({
  phase: v.picklist(['syntax', 'check', 'run']),
  prompt: optional(v.string()),
  kind: optional(v.string()),
  message: v.string(),
  line: optional(place),
  ...span,
  calls: optional(v.array(v.object({ callee: v.string(), line: place, ...span }))),
  assertion: optional(
    v.object({
      values: v.nullish(v.array(shownValue), []),
      diff: optional(v.tuple([shownValue, shownValue])),
    }),
  ),
});

const noAnswer = {
  unsupported: optional(v.string()),
  limit: optional(v.string()),
  crash: optional(v.string()),
};

export const findings = {
  diagnostics: v.array(
    v.object({
      message: v.string(),
      file: optional(v.string()),
      line: optional(place),
      column: optional(place),
      code: optional(v.string()),
    }),
  ),
  hints: v.nullish(
    v.array(
      v.object({
        file: optional(v.string()),
        line: place,
        column: v.nullish(place, 1),
        kind: v.nullish(v.picklist(['variable', 'parameter', 'return']), 'variable'),
        name: v.string(),
        type: v.string(),
      }),
    ),
    [],
  ),
};

// Replies are strict: were a misspelt `error` passed over, a failed program would count as ended well.
export const runReply = v.strictObject({
  id: v.number(),
  output: v.string(),
  logs: v.nullish(
    v.array(v.object({ level: v.picklist(['debug', 'info', 'warn', 'error']), message: v.string() })),
    [],
  ),
  prompts: optional(v.array(v.string())),
  error: optional(programError),
  unread: optional(programError),
  modules: optional(v.array(v.string())),
  coverage: optional(v.record(v.string(), v.record(v.string(), v.pipe(place, v.minValue(0))))),
  ...noAnswer,
});

export const checkReply = v.strictObject({ id: v.number(), ...findings, ...noAnswer });

export const pointsReply = v.strictObject({
  id: v.number(),
  points: optional(
    v.array(v.object({ id: place, kind: v.picklist(POINT_KINDS), line: place, name: optional(v.string()) })),
  ),
  ...noAnswer,
});

export type Greeting = v.InferOutput<typeof greeting>;
type RunReply = v.InferOutput<typeof runReply>;
type CheckReply = v.InferOutput<typeof checkReply>;

export function readJson<Value>(
  text: string,
  schema: v.GenericSchema<unknown, Value>,
): { value: Value } | { problem: string } {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return { problem: 'it is not JSON' };
  }
  const { success, output, issues } = v.safeParse(schema, data, { abortEarly: true });
  if (success) return { value: output };
  const [issue] = issues;
  const key = v.getDotPath(issue);
  if (!key) return { problem: 'it is not a JSON object' };
  if (issue.expected === 'never') return { problem: `'${key}' is no key of the protocol` };
  if (issue.input === undefined) return { problem: `'${key}' is missing` };
  return { problem: `'${key}' must be ${issue.expected ?? 'a whole number'}, not ${issue.received}` };
}

export function readRun(reply: RunReply, program: Program): Outcome {
  const { output, logs, prompts, modules } = reply;
  const [error, unread] = [reply.error, reply.unread].map((each) => each && readError(each, program));
  const ending: Ending = error ? { type: 'error', errors: [error] } : { type: 'ok' };
  return {
    output,
    logs,
    prompts,
    modules,
    ending: breakdownOf(reply) ?? (unread ? { type: 'unread', error: unread } : ending),
  };
}

/** Each place gets its file's name as messages show it, and the text of its line. */
function readError({ calls, ...error }: v.InferOutput<typeof programError>, program: Program): ProgramError {
  const texts = new Map<string | undefined, string[]>();
  const located = ({ file, line = 0 }: { file?: string; line?: number }) => {
    if (!texts.has(file)) texts.set(file, (file ? textOf(file) : program.text).split(/\r\n?|\n/));
    return { file: file ? displayPath(file) : program.file, sourceLine: texts.get(file)![line - 1] ?? '' };
  };
  return {
    ...error,
    ...((error.file ?? error.line) !== undefined && located(error)),
    message: unquoted(error.message, program),
    calls: calls?.map((call) => ({
      ...call,
      ...located(call),
      column: call.column ?? 1,
      width: call.width ?? 1,
    })),
  };
}

function textOf(module: string): string {
  try {
    return readText(module).text;
  } catch (error) {
    if (error instanceof UsageError) return '';
    throw error;
  }
}

export function readCheck(reply: CheckReply, program: Program): CheckOutcome {
  return breakdownOf(reply) ?? readFindings(reply, program);
}

export function readFindings(
  { diagnostics, hints }: Pick<CheckReply, 'diagnostics' | 'hints'>,
  program: Program,
): CheckOutcome {
  return {
    type: 'checked',
    diagnostics: diagnostics.map((found) => ({ ...found, message: unquoted(found.message, program) })),
    hints: hints.map((hint) => ({ ...hint, file: program.file })),
  };
}

export function limitPassed(message: string): Breakdown {
  return { type: 'limit', error: { kind: 'LimitError', message, phase: 'run' } };
}

export function tooMuchOutput(most: number): Breakdown {
  return limitPassed(
    `the output is longer than ${most.toLocaleString('en')} characters (the 'output' limit)`,
  );
}

function breakdownOf({ crash, limit, unsupported }: RunReply | CheckReply): Breakdown | undefined {
  if (crash !== undefined) return { type: 'crash', message: `the implementation crashed: ${crash}` };
  if (limit !== undefined) return limitPassed(limit);
  return unsupported === undefined ? undefined : { type: 'unsupported', feature: unsupported };
}

function unquoted(message: string, program: Program): string {
  return unquotedLines(message, program).filter(Boolean).join('\n');
}
