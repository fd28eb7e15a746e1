// The laws of subtyping and of the join, on generated types.
import fc from 'fast-check';
import t from 'tap';
import { Cell } from '../../build/impl/dana/check/types/cell.js';
import { display } from '../../build/impl/dana/check/types/display.js';
import { covers, join, joinAll } from '../../build/impl/dana/check/types/lattice.js';
import * as types from '../../build/impl/dana/check/types/types.js';
import { check } from '../../build/impl/dana/index.js';

const SETTINGS = { seed: 5, numRuns: 1000 };

/** Hints as trees: a name, and its arguments. `any` is left out, since it fits everything both ways. */
function hintsOver(names) {
  const { hint } = fc.letrec((tie) => {
    const made = (name, minLength, maxLength = minLength) =>
      fc.array(tie('hint'), { minLength, maxLength }).map((args) => [name, ...args]);
    const simple = fc.constantFrom(...names).map((name) => [name]);
    const nested = [made('list', 1), made('set', 1), made('dict', 2), made('tuple', 1, 3), made('|', 2, 3)];
    return {
      hint: fc.oneof({ maxDepth: 3 }, simple, simple, ...nested, made('...', 1), made('function', 2)),
    };
  });
  return hint;
}

function spell([name, ...args]) {
  const parts = args.map(spell);
  if (name === '|') return parts.join(' | ');
  if (name === '...') return `tuple[${parts[0]}, ...]`;
  if (name === 'function') return `function[[${parts[0]}], ${parts[1]}]`;
  return args.length === 0 ? name : `${name}[${parts.join(', ')}]`;
}

/** Asked as a program asks it. */
function isSubtype(narrow, wide, strict) {
  const structs = 'struct A:\n    pass\nstruct B:\n    pass\n';
  const text = `${structs}def f(value: ${spell(narrow)}) -> ${spell(wide)}:\n    return value\n`;
  const codes = check(text, { strict }).diagnostics.map(({ code }) => code);
  if (codes.some((code) => code !== 'type-mismatch')) throw new Error(`${codes} in ${text}`);
  return codes.length === 0;
}

/** The hint with one part changed. Unrelated hints are hardly ever subtypes, and would prove nothing. */
function changed([name, ...args], [choice, ...choices], other) {
  if (args.length > 0 && choice % 4 > 0) {
    const index = (choice >> 2) % args.length;
    return [name, ...args.with(index, changed(args[index], choices, other))];
  }
  if (name === 'int' && choice % 8 < 4) return ['float'];
  if (name === 'tuple' && choice % 8 < 4) return ['...', ['|', ...args]];
  return choice % 3 === 0 ? other : ['|', [name, ...args], other];
}

const NAMES = ['int', 'float', 'str', 'bool', 'A', 'B', 'Exception', 'LookupError', 'KeyError'];

for (const [mode, strict, names] of [
  ['by default', false, NAMES],
  ['under --strict', true, [...NAMES, 'None']],
]) {
  const hint = hintsOver(names);
  const change = fc.tuple(fc.array(fc.nat(), { minLength: 8, maxLength: 8 }), hint);

  t.test(`subtyping is reflexive ${mode}`, async (t) => {
    const law = fc.property(hint, (a) => isSubtype(a, a, strict));
    t.doesNotThrow(() => fc.assert(law, SETTINGS));
  });

  t.test(`subtyping is transitive ${mode}`, async (t) => {
    let chains = 0;
    const law = fc.property(hint, change, change, (a, first, second) => {
      const b = changed(a, ...first);
      const c = changed(b, ...second);
      if (!isSubtype(a, b, strict) || !isSubtype(b, c, strict)) return true;
      chains++;
      return isSubtype(a, c, strict);
    });
    t.doesNotThrow(() => fc.assert(law, SETTINGS));
    t.ok(chains > 100 && chains < SETTINGS.numRuns, `${chains} of the triples were chains`);
  });
}

const hinted = (type) => new Cell(type, { spelling: display(type) });
const { ANY, BOOL, CHAR, FLOAT, INT, NEVER, NONE, OBJECT, STR, tupleOf, tupleOfMany } = types;
const unhintedLists = [INT, INT, STR].map((item) => ({ kind: 'list', item: new Cell(item) }));
const instances = ['A', 'B'].map((name) => ({ kind: 'struct', struct: { name } }));

const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(INT, FLOAT, BOOL, STR, CHAR, NONE, NEVER, ANY, OBJECT, ...unhintedLists, ...instances),
    tie('type').map((item) => ({ kind: 'list', item: hinted(item) })),
    tie('type').map((value) => ({ kind: 'dict', key: hinted(STR), value: hinted(value) })),
    tie('type').map(tupleOfMany),
    fc.array(tie('type'), { maxLength: 5 }).map(tupleOf),
    fc.array(tie('type'), { minLength: 2, maxLength: 4 }).map(joinAll),
  ),
}));

const areEqual = (a, b) => covers(a, b) && covers(b, a);

const LAWS = {
  idempotent: (a) => join(a, a) === a,
  commutative: (a, b) => areEqual(join(a, b), join(b, a)),
  'an upper bound': (a, b) => covers(join(a, b), a) && covers(join(a, b), b),
  'unchanged by what it holds': (a, b) => areEqual(join(join(a, b), b), join(a, b)),
};

for (const [name, law] of Object.entries(LAWS)) {
  t.test(`the join is ${name}`, async (t) => {
    t.doesNotThrow(() => fc.assert(fc.property(type, type, law), { ...SETTINGS, numRuns: 3000 }));
  });
}

t.test('the order of the join tells types apart', async (t) => {
  t.notOk(covers(INT, STR));
  t.notOk(covers(INT, join(INT, STR)));
  t.notOk(covers(tupleOf([INT]), tupleOfMany(INT)));
  t.notOk(covers(unhintedLists[0], unhintedLists[1]), 'two lists may widen apart');
});
