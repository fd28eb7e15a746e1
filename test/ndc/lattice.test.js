import fc from 'fast-check';
import t from 'tap';
import { check } from '../../build/impl/ndc/index.js';
import { isSubtype, join } from '../../build/impl/ndc/types/lattice.js';
import {
  ANY,
  ANY_FUNCTION,
  functionType,
  makeType,
  NEVER,
  showType,
} from '../../build/impl/ndc/types/type.js';

const SETTINGS = { seed: Number(process.env.SEED ?? 8), numRuns: 1500 * Number(process.env.SCALE ?? 1) };
const NUMBERS = ['Int', 'Float', 'Rational', 'Complex'];
const CONTAINERS = ['Sequence', 'List', 'Iterator', 'Deque', 'MinHeap', 'MaxHeap'];
const SIMPLE = ['Any', 'Never', 'Bool', 'String', 'Number', ...NUMBERS];

const named = (names) => fc.constantFrom(...names).map((name) => makeType(name));
const generic = (names, args) =>
  fc.tuple(fc.constantFrom(...names), args).map(([name, types]) => makeType(name, types));

function typesOf(depth, withFunctions) {
  if (depth === 0) return named(SIMPLE);
  const inner = typesOf(depth - 1, withFunctions);
  const several = fc.array(inner, { maxLength: 3 });
  return fc.oneof(
    named(SIMPLE),
    generic([...CONTAINERS, 'Option'], fc.tuple(inner)),
    generic(['Map'], fc.tuple(inner, inner)),
    generic(['Tuple'], several),
    ...(withFunctions
      ? [fc.record({ parameters: several, result: inner }, { requiredKeys: ['result'] }).map(functionType)]
      : []),
  );
}

const types = typesOf(3, true);
const writableTypes = typesOf(3, false);

/** Random types are rarely related, so these are derived by the specification's rules, not by `isSubtype`. */
function supertypesOf(type) {
  const { name, args } = type;
  if (name === 'Never') return types;
  const sequenceOf = (element) => generic(['Sequence'], fc.tuple(supertypesOf(element)));
  if (name === '*') return fc.constant(type);
  const isParameter = (i) => name === 'Function' && i < args.length - 1;
  const moved = args.map((arg, i) =>
    isParameter(i) && arg.name !== '*' ? fc.constantFrom(arg, NEVER) : supertypesOf(arg),
  );
  const choices = [fc.constant(ANY), { weight: 4, arbitrary: generic([name], fc.tuple(...moved)) }];
  if (NUMBERS.includes(name)) choices.push(named(['Number']));
  if (name === 'Function') choices.push(fc.constant(ANY_FUNCTION));
  if (name === 'String') choices.push(generic(['Sequence'], fc.constantFrom([type], [ANY])));
  if (CONTAINERS.includes(name)) choices.push(sequenceOf(args[0]));
  if (name === 'Map') choices.push(sequenceOf(makeType('Tuple', args)));
  if (name === 'Tuple') choices.push(sequenceOf(args.length === 1 ? args[0] : ANY));
  return fc.oneof(...choices);
}

const ascending = types
  .chain((low) => fc.tuple(fc.constant(low), supertypesOf(low)))
  .chain(([low, middle]) => fc.tuple(fc.constant(low), fc.constant(middle), supertypesOf(middle)));

/** Three types with a subtype in common, so that their joins are seldom just `Any`. */
const relatives = types.chain((low) => fc.tuple(supertypesOf(low), supertypesOf(low), supertypesOf(low)));
const triples = fc.oneof(relatives, fc.tuple(types, types, types));

const same = (a, b) => showType(a) === showType(b);

function law(name, cases, holds) {
  const property = fc.property(cases, (given) => {
    if (!holds(...given)) throw new Error(`not for ${given.map(showType).join(' and ')}`);
  });
  t.doesNotThrow(() => fc.assert(property, SETTINGS), name);
}

law('a type fits a copy of itself', fc.tuple(types), (a) => isSubtype(a, structuredClone(a)));
law('Never is the bottom and Any the top', fc.tuple(types), (a) => isSubtype(NEVER, a) && isSubtype(a, ANY));
law('a type fits what the rules put above it', ascending, (a, b, c) => isSubtype(a, b) && isSubtype(b, c));
law('subtyping is transitive', ascending, (a, _, c) => isSubtype(a, c));
law('subtyping is antisymmetric', ascending, (a, b) => isSubtype(b, a) === same(a, b));
law('containers are covariant, and no more', triples, (a, b) =>
  [...CONTAINERS, 'Option', 'Tuple'].every(
    (name) => isSubtype(makeType(name, [a]), makeType(name, [b])) === isSubtype(a, b),
  ),
);
law(
  'parameters are contravariant',
  triples,
  (a, b, c) => isSubtype(makeType('Function', [a, c]), makeType('Function', [b, c])) === isSubtype(b, a),
);

law('the join is idempotent', fc.tuple(types), (a) => same(join(a, structuredClone(a)), a));
law('the join is commutative', triples, (a, b) => same(join(a, b), join(b, a)));
law('the join is an upper bound', triples, (a, b) => isSubtype(a, join(a, b)) && isSubtype(b, join(a, b)));
law('the join of a type and a supertype is the supertype', ascending, (a, b) => same(join(a, b), b));

// Two functions of which neither fits the other may forget their parameters when joined, so the last laws hold for the other types only.
const hasNoFunction = (given) => !given.some((type) => showType(type).includes('Function'));
const writableTriples = triples.filter(hasNoFunction);
law(
  'the join is the least upper bound',
  writableTriples,
  (a, b, c) => isSubtype(join(a, b), c) === (isSubtype(a, c) && isSubtype(b, c)),
);
law('the join is associative', writableTriples, (a, b, c) => same(join(join(a, b), c), join(a, join(b, c))));

law('a hint that is written as it is shown admits just its subtypes', writableTriples, (a, b) => {
  const { diagnostics } = check(`fn f(a: ${showType(a)}) { let b: ${showType(b)} = a; }`);
  return diagnostics.map(({ code }) => code).join() === (isSubtype(a, b) ? '' : 'mismatched-types');
});
law('a hinted variable is never widened', fc.tuple(writableTypes, writableTypes), (a, b) => {
  const { diagnostics } = check(`fn f(a: ${showType(a)}, b: ${showType(b)}) { b = a; a = b; }`);
  return diagnostics.length === Number(!isSubtype(a, b)) + Number(!isSubtype(b, a));
});
