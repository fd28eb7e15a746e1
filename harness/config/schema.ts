// Apart from config.ts, so that a run without a config loads neither the YAML parser nor the validator.

import * as v from 'valibot';
import { didYouMean } from '../../impl/common/suggest.js';
import { readYaml } from '../files/yaml.js';
import { FORMAT } from '../model/document.js';
import { implementationSchema, PRESET_MODES, TEXT_KEYS } from './implementation-schema.js';
import { describedLanguage, languageSchema } from './language-schema.js';
import { BUILT_IN, unknownLanguage } from './languages.js';

const WHOLE = 'must be a whole number above 0';
const SECONDS = 'must be a number of seconds above 0';

const count = v.pipe(v.number(WHOLE), v.integer(WHOLE), v.minValue(1, WHOLE));
const path = v.pipe(v.string(), v.nonEmpty('must not be empty'));

const limitsSchema = v.strictObject({
  source: v.optional(count),
  nesting: v.optional(count),
  'call-depth': v.optional(count),
  output: v.optional(count),
  size: v.optional(count),
  digits: v.optional(count),
  steps: v.optional(count),
  memory: v.optional(count),
});

const implementationName = v.pipe(
  v.string(),
  v.notValue('reference', 'is the name of the built-in implementation; choose another'),
);

const languageName = v.pipe(
  v.string(),
  v.notValues(
    BUILT_IN.map(({ name }) => name),
    'is the name of a built-in language; choose another',
  ),
);

export const configSchema = v.strictObject({
  format: v.optional(v.literal(FORMAT, `must be ${FORMAT}; a later format needs a newer dana-test`)),
  include: v.optional(v.array(path)),
  exclude: v.optional(v.array(path)),
  'import-paths': v.optional(v.array(path)),
  timeout: v.optional(v.pipe(v.number(SECONDS), v.finite(SECONDS), v.gtValue(0, SECONDS))),
  jobs: v.optional(count),
  baseline: v.optional(path),
  regressions: v.optional(path),
  'deny-warnings': v.optional(v.boolean('must be true or false')),
  'allow-unsupported': v.optional(v.picklist(['if-another-passes'], "must be 'if-another-passes'")),
  'check-ignore': v.optional(v.array(path)),
  'coverage-exclude': v.optional(v.array(path)),
  limits: v.optional(limitsSchema),
  impl: v.optional(v.pipe(v.array(path), v.nonEmpty('must not be empty'))),
  languages: v.optional(v.record(languageName, languageSchema)),
  implementations: v.optional(v.record(implementationName, implementationSchema)),
});

export function readConfigFile(file: string) {
  const { value, refuse } = readYaml(file, configSchema, { textsUnder: TEXT_KEYS });
  const implementations = Object.entries(value.implementations ?? {});
  const languages = [...BUILT_IN];
  for (const [name, entry] of Object.entries(value.languages ?? {})) {
    entry.extensions.forEach((extension, index) => {
      const owner = languages.find(({ extensions }) => extensions.includes(extension));
      if (owner)
        refuse(['languages', name, 'extensions', index], `'${extension}' already belongs to ${owner.title}`);
    });
    const own = implementations.filter(([, { language }]) => language === name).map(([impl]) => impl);
    languages.push(describedLanguage(name, entry, own));
  }
  for (const [name, { language }] of implementations) {
    if (language === undefined || languages.some((known) => known.name === language)) continue;
    refuse(['implementations', name, 'language'], unknownLanguage(language, languages));
  }
  const known = Object.keys({ reference: true, ...PRESET_MODES, ...value.implementations });
  value.impl?.forEach((name, index) => {
    if (known.includes(name)) return;
    const advice = didYouMean(name, known) || `; the implementations are ${known.join(', ')}`;
    refuse(['impl', index], `unknown implementation '${name}'${advice}`);
  });
  return { ...value, languages };
}
