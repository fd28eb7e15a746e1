const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    forbid('impl-is-pure', { path: '^impl/' }, { pathNot: '^impl/' }),
    forbid('languages-stand-apart', { path: '^impl/([^/]+)/' }, { pathNot: '^impl/($1|common)/' }),
    forbid(
      'syntax-comes-first',
      { path: '^impl/dana/syntax/' },
      { path: '^impl/dana/(check|runtime|eval)/' },
    ),
    forbid('runtime-is-below-eval', { path: '^impl/dana/runtime/' }, { path: '^impl/dana/(check|eval)/' }),
    forbid('running-never-checks', { path: '^impl/dana/eval/' }, { path: '^impl/dana/check/' }),
    forbid('checking-never-runs', { path: '^impl/dana/check/' }, { path: '^impl/dana/eval/' }),
    forbid(
      'languages-only-through-index',
      { path: '^harness/' },
      { path: '^impl/(dana|ndc)/', pathNot: '^impl/(dana|ndc)/index\\.ts$' },
    ),
    forbid('model-comes-first', { path: '^harness/model/' }, { pathNot: '^(harness/model|impl/common)/' }),
    forbid('suite-is-below-run', { path: '^harness/suite/' }, { path: '^harness/(run|fuzz|report|cli)/' }),
    forbid('run-is-below-fuzz', { path: '^harness/run/' }, { path: '^harness/(fuzz|report|cli)/' }),
    forbid('fuzz-is-below-cli', { path: '^harness/fuzz/' }, { path: '^harness/(report|cli)/' }),
    forbid('generator-stands-alone', { path: '^harness/fuzz/(generate|print)/' }, { path: '^impl/' }),
    forbid(
      'reporters-see-only-the-model',
      { path: '^harness/report/' },
      { path: '^(harness|impl)/', pathNot: '^harness/(report|model)/' },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
