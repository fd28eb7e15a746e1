// Reads a result file back. Only the keys of the public contract are required, so that other tools can
// write one too, and keys that a later release adds are kept.

import * as v from 'valibot';
import { BUILT_IN, DEFAULT_LANGUAGE, languageOf } from '../config/languages.js';
import { BASES, FORMAT, type ResultDocument } from '../model/document.js';
import type { Failure } from '../model/failure.js';
import type { ImplementationInfo } from '../model/implementation.js';
import { type Result, summarize, type Summary, VERDICTS } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { headline } from './wording.js';

const text = v.string();
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const ordinal = v.pipe(count, v.minValue(1));
const duration = v.optional(v.pipe(v.number(), v.minValue(0)), 0);

const location = v.looseObject({ file: text, line: count, column: count, sourceLine: text, width: count });
const somePlace = v.partial(location).entries;
const shownValue = v.looseObject({ expression: text, value: text });
const error = v.looseObject({
  ...somePlace,
  prompt: v.optional(text),
  message: text,
  kind: v.optional(text),
  calls: v.optional(v.array(v.looseObject({ ...location.entries, callee: text }))),
  assertion: v.optional(
    v.looseObject({ values: v.array(shownValue), diff: v.optional(v.tuple([shownValue, shownValue])) }),
  ),
});
const diagnostic = v.looseObject({
  ...somePlace,
  message: text,
  related: v.optional(v.looseObject({ ...location.entries, message: text })),
});

const FAILURE_KEYS = {
  output: { expected: text, actual: text, omitted: v.optional(count) },
  'unexpected-error': { error },
  'missing-error': { expected: text },
  'wrong-error': { expected: text, error },
  'misplaced-error': { expected: text, error },
  prompt: { expected: text, actual: v.optional(text) },
  log: { expected: text, actual: v.optional(text) },
  'missing-diagnostic': { expected: text },
  'unexpected-diagnostic': { diagnostic },
  'wrong-type': { expected: text, actual: v.optional(text) },
  'unexpected-pass': { why: text },
  unexcused: { known: text },
  invalid: { message: text },
  limit: { error },
  unread: { error },
  unsupported: { feature: text, error: v.optional(error) },
  timeout: { seconds: v.number(), error: v.optional(error) },
  crash: { message: text, detail: v.optional(text) },
} satisfies Record<Failure['type'], v.ObjectEntries>;

const failure = v.variant(
  'type',
  Object.entries(FAILURE_KEYS).map(([type, keys]) =>
    v.looseObject({
      type: v.literal(type),
      line: v.optional(count),
      call: v.optional(text),
      seed: v.optional(v.number()),
      ...keys,
    }),
  ),
);

const warnings = v.optional(
  v.array(
    v.looseObject({
      code: text,
      file: v.optional(text),
      line: v.optional(count),
      message: text,
      cure: v.optional(text),
    }),
  ),
);

const judgement = {
  verdict: v.picklist(VERDICTS),
  reason: v.optional(text),
  line: v.optional(count),
  expected: v.optional(text),
  actual: v.optional(text),
  // They only explain the verdict. Where they are of a kind unknown here, `reason` does so instead.
  failures: v.fallback(v.optional(v.array(failure)), undefined),
  unrunnable: v.optional(v.literal(true)),
  flaky: v.optional(v.literal(true)),
  clues: warnings,
  duration,
};

const result = v.looseObject({
  file: text,
  impl: text,
  ...judgement,
  language: v.optional(text),
  rules: v.optional(v.array(text), []),
  cases: v.optional(v.array(v.looseObject({ name: text, ...judgement }))),
  topLevel: v.optional(v.looseObject(judgement)),
});

const counts = v.array(v.looseObject({ line: ordinal, count, name: v.optional(text) }));
const moduleCoverage = v.looseObject({
  file: text,
  lines: v.pipe(counts, v.minLength(1)),
  branches: counts,
  functions: counts,
});

const resultFile = v.looseObject({
  results: v.array(result),
  summary: v.looseObject({ total: count }),
  implementations: v.optional(v.array(v.looseObject({ name: text, version: v.optional(text) })), []),
  sources: v.optional(v.record(text, text), {}),
  chapters: v.optional(v.array(v.looseObject({ id: text, title: text }))),
  rules: v.optional(v.array(v.looseObject({ id: text, chapter: text, basis: v.picklist(BASES), text }))),
  shard: v.optional(v.looseObject({ index: ordinal, count: ordinal, files: count, suite: text })),
  coverage: v.optional(v.array(moduleCoverage)),
  disagreements: v.optional(
    v.array(
      v.looseObject({
        file: text,
        reason: text,
        sides: v.array(v.looseObject({ impl: text, behaviour: text })),
        clues: warnings,
      }),
    ),
  ),
  problems: v.optional(v.array(text)),
  warnings: v.optional(v.array(text)),
  warningDetails: warnings,
  stopped: v.optional(v.looseObject({ by: v.picklist(['bail', 'interrupt']), notRun: count })),
  allowUnsupported: v.optional(v.boolean()),
  duration,
});

export function parseResultFile(name: string, json: string): ResultDocument {
  const refuse = (why: string) => new UsageError(`${name}: ${why}`);
  const parsed = v.safeParse(resultFile, withKnownFormat(parseJson(json, refuse), refuse), {
    abortEarly: true,
  });
  if (!parsed.success) throw refuse(`not a valid result file: ${describeIssue(parsed.issues[0])}`);

  const { output } = parsed;
  const results = output.results.map(
    (each) =>
      ({
        ...each,
        language: each.language ?? (languageOf(each.file, BUILT_IN) ?? DEFAULT_LANGUAGE).name,
      }) as Result,
  );
  for (const { file, verdict, cases, topLevel } of results) {
    // Reports show the parts, so a verdict that none of them has would be lost.
    if (cases && ![topLevel, ...cases].some((part) => part?.verdict === verdict)) {
      throw refuse(`the file was edited: no part of ${headline(file)} has its verdict '${verdict}'`);
    }
  }
  const summary = summarize(results);
  for (const key of Object.keys(summary) as (keyof Summary)[]) {
    const stated = output.summary[key] ?? summary[key];
    if (stated === summary[key]) continue;
    const found = `its summary has ${key} ${JSON.stringify(stated)}, but its results make that ${summary[key]}`;
    throw refuse(`the file was cut off or edited: ${found}`);
  }
  return {
    format: FORMAT,
    ...output,
    ...(output.warnings && {
      warningDetails:
        output.warningDetails ?? output.warnings.map((message) => ({ code: 'warning', message })),
    }),
    results,
    summary,
    implementations: implementationsOf(results, output.implementations),
  };
}

type Refuse = (why: string) => UsageError;

function parseJson(json: string, refuse: Refuse): unknown {
  if (json.trim() === '') throw refuse('the file is empty; its run was probably cut off');
  if (!/^\s*[{[]/.test(json)) throw refuse('not a result file; write one with --reporter json=FILE');
  try {
    return JSON.parse(json);
  } catch (cause) {
    throw refuse(`the file is cut off, or is not JSON (${headline((cause as Error).message)})`);
  }
}

function withKnownFormat(value: unknown, refuse: Refuse): unknown {
  const { format, diagnostics } = value as Record<string, unknown>;
  if (typeof format === 'number' && format > FORMAT) {
    throw refuse(
      `the file has format ${format}, and this dana-test reads format ${FORMAT}; upgrade dana-test`,
    );
  }
  if (format !== FORMAT) throw refuse(`not a result file: it does not have "format": ${FORMAT}`);
  if (diagnostics)
    throw refuse("the file holds the diagnostics of 'dana-test check', not the results of tests");
  return value;
}

function describeIssue(issue: v.BaseIssue<unknown>): string {
  const path = v.getDotPath(issue)?.replace(/\.(\d+)(?=\.|$)/g, '[$1]') ?? 'the document';
  if (issue.input === undefined) return `${headline(path)} is missing`;
  return headline(`${path} should be ${issue.expected ?? 'a whole number'}, not ${issue.received}`);
}

/** Those that the file lists, then any that only its results name. */
function implementationsOf(results: Result[], listed: { name: string }[]): ImplementationInfo[] {
  const infos = new Map<string, Partial<ImplementationInfo>>(listed.map((info) => [info.name, info]));
  for (const { impl } of results) if (!infos.has(impl)) infos.set(impl, { name: impl });
  return [...infos.values()].map((info) => {
    const languages = v.is(v.array(text), info.languages)
      ? info.languages
      : [...new Set(results.map(({ language }) => language))];
    // Reports read only the name, the version and the languages.
    return { ...info, languages } as ImplementationInfo;
  });
}
