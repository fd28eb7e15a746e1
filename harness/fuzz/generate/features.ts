/**
 * What a program may use besides the core: variables, basic hints, numbers, strings, lists, `+ - * /`,
 * comparisons, `if` and `print`. Each feature has the basis that the specification gives to most of it.
 */
export const FEATURES = {
  builtins: 'documented',
  dicts: 'documented',
  tuples: 'documented',
  sets: 'documented',
  loops: 'documented',
  mutation: 'documented',
  functions: 'documented',
  structs: 'documented',
  methods: 'documented',
  dispatch: 'documented',
  scopes: 'documented',
  fstrings: 'documented',
  any: 'documented',
  'edge-values': 'established',
  spellings: 'established',
  operators: 'established',
  slices: 'established',
  'string-methods': 'established',
  'collection-methods': 'established',
  'python-builtins': 'established',
  formats: 'established',
  while: 'established',
  comprehensions: 'established',
  keywords: 'established',
  recursion: 'established',
  closures: 'established',
  lambdas: 'established',
  receivers: 'established',
  pipelines: 'established',
  exceptions: 'established',
  generics: 'extension',
  unions: 'extension',
  unpacking: 'extension',
  bitwise: 'extension',
  extensions: 'extension',
} as const;

export type Feature = keyof typeof FEATURES;

export const ALL_FEATURES = Object.keys(FEATURES) as Feature[];

/** What a feature cannot be seen without. */
const PREREQUISITES: Partial<Record<Feature, Feature[]>> = {
  methods: ['structs', 'functions'],
  dispatch: ['structs', 'functions'],
  receivers: ['structs', 'functions'],
  keywords: ['functions'],
  recursion: ['functions'],
  closures: ['functions'],
  pipelines: ['functions'],
  formats: ['fstrings'],
  unions: ['generics'],
  unpacking: ['tuples'],
};

export function withPrerequisites(features: readonly Feature[]): Feature[] {
  const needed = new Set(features.flatMap((feature) => [feature, ...(PREREQUISITES[feature] ?? [])]));
  return ALL_FEATURES.filter((feature) => needed.has(feature));
}
