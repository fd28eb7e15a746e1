// The messages that a server sends, and what they mean. docs/implementations.md is their public statement.

import * as v from 'valibot';
import type { Program } from '../../model/implementation.js';
import type { Breakdown, CheckOutcome, Ending, Outcome } from '../../model/outcome.js';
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

const programError = v.object({
  phase: v.picklist(['syntax', 'check', 'run']),
  prompt: optional(v.string()),
  kind: optional(v.string()),
  message: v.string(),
  line: optional(place),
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
  ...noAnswer,
});

export const checkReply = v.strictObject({ id: v.number(), ...findings, ...noAnswer });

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
  const [error, unread] = [reply.error, reply.unread].map(
    (each) => each && { ...each, message: unquoted(each.message, program) },
  );
  const ending: Ending = error ? { type: 'error', errors: [error] } : { type: 'ok' };
  return {
    output,
    logs,
    prompts,
    modules,
    ending: breakdownOf(reply) ?? (unread ? { type: 'unread', error: unread } : ending),
  };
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
