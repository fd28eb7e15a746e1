// One entry under `implementations:` in dana-test.yaml.

import * as v from 'valibot';
import { didYouMean, nearest } from '../../impl/common/suggest.js';

const PLACEHOLDERS = ['{file}', '{dir}', '{root}', '{replies}'];
export const PRESET_MODES = { dana: 'server', ndc: 'command' };
const MODES = ['command', 'server', 'preset'] as const;

function mistypedPlaceholder(text: string): string | undefined {
  return text.match(/\{\w+\}/g)?.find((word) => !PLACEHOLDERS.includes(word) && nearest(word, PLACEHOLDERS));
}

export function patternProblem(pattern: string): string | undefined {
  try {
    return new RegExp(pattern).test('') ? 'the pattern matches an empty text' : undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** Refuses a value for which `problemOf` gives a sentence. */
export function without<Value>(problemOf: (value: Value) => string | undefined) {
  return v.rawCheck<Value>(({ dataset, addIssue }) => {
    const message = dataset.typed ? problemOf(dataset.value) : undefined;
    if (message) addIssue({ message });
  });
}

/** YAML would read `3.10` and `0755` as numbers. Under these keys they are the text as it is written. */
export const TEXT_KEYS = ['command', 'server', 'check', 'check-strict', 'env', 'cwd', 'version'];

const word = v.pipe(
  v.union([v.string(), v.number(), v.boolean()], 'expected a text (a placeholder needs quotes: "{file}")'),
  v.transform(String),
  without((text: string) => {
    if (text.includes('\0')) return 'a NUL character cannot be passed to a program';
    const slip = mistypedPlaceholder(text);
    return slip && `unknown placeholder '${slip}'${didYouMean(slip, PLACEHOLDERS)}`;
  }),
);

const argumentList = v.pipe(
  v.array(word, 'expected a list of arguments such as ["./my-dana", "{file}"], not a shell line'),
  without((list: string[]) => (list[0] ? undefined : 'the list must begin with the program to start')),
);

const pattern = v.pipe(v.string(), without(patternProblem));

const commandKeys = {
  'error-exit-codes': v.optional(v.array(v.pipe(v.number(), v.integer(), v.minValue(1)))),
  'error-stream': v.optional(v.picklist(['stderr', 'stdout'])),
  cut: v.optional(v.array(pattern)),
  'error-pattern': v.optional(
    v.lazy((input) =>
      Array.isArray(input) ? v.pipe(v.array(pattern), v.nonEmpty('must not be empty')) : pattern,
    ),
  ),
  'syntax-pattern': v.optional(pattern),
  'crash-pattern': v.optional(pattern),
  'unsupported-pattern': v.optional(pattern),
  'log-pattern': v.optional(pattern),
  check: v.optional(argumentList),
  'check-strict': v.optional(argumentList),
  'check-format': v.optional(v.picklist(['text', 'json'])),
  'diagnostic-pattern': v.optional(pattern),
};

const entry = v.strictObject({
  command: v.optional(argumentList),
  server: v.optional(argumentList),
  preset: v.optional(v.picklist(Object.keys(PRESET_MODES) as (keyof typeof PRESET_MODES)[])),
  language: v.optional(v.string()),
  errors: v.optional(v.picklist(['message', 'kind', 'presence'])),
  probe: v.optional(v.boolean()),
  version: v.optional(v.pipe(v.union([v.string(), v.number(), v.boolean()]), v.transform(String))),
  env: v.optional(v.record(v.string(), word)),
  cwd: v.optional(word),
  'start-timeout': v.optional(v.pipe(v.number(), v.gtValue(0))),
  ...commandKeys,
});

export type ExternalConfig = v.InferOutput<typeof entry>;

function conflictIn(config: ExternalConfig): string | undefined {
  if (MODES.filter((mode) => mode in config).length !== 1) {
    return "an implementation needs exactly one of 'command', 'server' and 'preset'";
  }
  if (config.server || (config.preset && PRESET_MODES[config.preset] === 'server')) {
    const stray = Object.keys(commandKeys).find((key) => key in config);
    if (stray) return `'${stray}' applies to a command, not to a server`;
    const words = [...(config.server ?? []), ...Object.values(config.env ?? {}), config.cwd ?? ''];
    const perProgram = words.join(' ').match(/\{(file|dir|replies)\}/);
    return perProgram ? `a server runs many programs, so it cannot be given '${perProgram[0]}'` : undefined;
  }
  if ('start-timeout' in config) return "'start-timeout' applies to a server, not to a command";
  const orphan = ['check-strict', 'check-format', 'diagnostic-pattern'].find((key) => key in config);
  return orphan && !config.check ? `'${orphan}' needs 'check'` : undefined;
}

export const implementationSchema = v.pipe(entry, without(conflictIn));
