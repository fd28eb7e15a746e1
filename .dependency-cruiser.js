const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** Each of these rooms may import only from those before it, and from no file that lies beside them. */
const inOrder = (folder, rooms) =>
  rooms
    .split(' ')
    .map((room, index, all) =>
      forbid(
        `${room}-is-below-later-rooms`,
        { path: `^${folder}/${room}/` },
        { path: `^${folder}/`, pathNot: `^${folder}/(${all.slice(0, index + 1).join('|')})/` },
      ),
    );

// agents/ has a part for each of Dana's phases.
const SYNTAX = '^impl/dana/(syntax/|agents/(syntax|prelude))';
const RUNTIME = '^impl/dana/(runtime/|agents/(functions|methods|model))';
const EVAL = '^impl/dana/(eval/|agents/definitions)';
const CHECK = '^impl/dana/(agents/)?check/';

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    forbid('no-cycles-of-types-in-the-harness', { path: '^harness/' }, { circular: true }),
    forbid('impl-is-pure', { path: '^impl/' }, { pathNot: '^impl/' }),
    forbid('languages-stand-apart', { path: '^impl/([^/]+)/' }, { pathNot: '^impl/($1|common)/' }),
    forbid('syntax-comes-first', { path: SYNTAX }, { path: '^impl/dana/', pathNot: SYNTAX }),
    forbid('runtime-is-below-eval', { path: RUNTIME }, { path: [CHECK, EVAL] }),
    forbid('running-never-checks', { path: EVAL }, { path: CHECK }),
    forbid('checking-never-runs', { path: CHECK }, { path: EVAL }),
    forbid(
      'languages-only-through-index',
      { path: '^harness/' },
      { path: '^impl/(dana|ndc)/', pathNot: '^impl/(dana|ndc)/index\\.ts$' },
    ),
    forbid('model-comes-first', { path: '^harness/model/' }, { pathNot: '^(harness/model|impl/common)/' }),
    ...inOrder('harness', 'model files config suite judge implementations run bless fuzz report lsp cli'),
    ...inOrder('harness/fuzz', 'generate print shrink ndc oracles sources reduce'),
    forbid(
      'the-loop-knows-no-implementation',
      { path: '^harness/run/' },
      { path: '^harness/implementations/' },
    ),
    forbid('generator-stands-alone', { path: '^harness/fuzz/(generate|print|ndc)/' }, { path: '^impl/' }),
    forbid(
      'reporters-see-only-the-model',
      { path: '^harness/report/' },
      { path: '^(harness|impl)/', pathNot: '^harness/(report/|model/|files/paths|config/languages)' },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
