// The checker's signatures and operator rules, held against the interpreter's tables and behaviour.
import t from 'tap';
import { FAMILY_SIGNATURES } from '../../build/impl/dana/agents/check/signatures.js';
import { FAMILY_METHODS } from '../../build/impl/dana/agents/methods.js';
import { BUILTIN_SIGNATURES } from '../../build/impl/dana/check/library/builtins.js';
import { METHOD_SIGNATURES } from '../../build/impl/dana/check/library/methods.js';
import { BUILTINS, CORE_FUNCTIONS } from '../../build/impl/dana/runtime/builtins/index.js';
import { METHODS, STATIC_METHODS } from '../../build/impl/dana/runtime/methods/index.js';
import { combinations, disagreementOn } from './support.js';

const FUNCTIONS = new Map([...BUILTINS, ...CORE_FUNCTIONS, ...STATIC_METHODS]);
const namesOf = (table) => [...table.keys()].sort();

t.test('every built-in function and method has a result', async (t) => {
  t.strictSame(namesOf(BUILTIN_SIGNATURES), namesOf(FUNCTIONS));
  const signatures = new Map([...METHOD_SIGNATURES, ...FAMILY_SIGNATURES]);
  for (const [type, methods] of [...METHODS, ...Object.entries(FAMILY_METHODS)])
    t.strictSame(namesOf(signatures.get(type)), namesOf(methods), type);
});

const VALUES = [
  'None',
  'true',
  '2',
  '1.5',
  '"a"',
  '[1, 2]',
  '["a", "b"]',
  '(1, "a")',
  '{"a": 1}',
  '{1}',
  'abs',
];
const RECEIVERS = {
  str: '"a b"',
  list: '[2, 1]',
  tuple: '(1, "a")',
  dict: '{"a": 1}',
  set: '{1, 2}',
  bool: 'true',
  int: '(2)',
  float: '(1.5)',
};

/** Two arguments are tried only where two are taken, since the rest all fail in the same way. */
function callsOf(callee, { slots }) {
  const takesTwo = slots.length > 1 || slots.some(({ kind }) => kind === '*');
  const lists = (takesTwo ? [0, 1, 2] : [0, 1]).flatMap((length) => combinations(VALUES, length));
  return lists.map((args) => `${callee}(${args.join(', ')})`);
}

const disagreements = (expressions) => expressions.flatMap((expression) => disagreementOn(expression) ?? []);

t.test('calls of built-in functions are judged as they run', async (t) => {
  const calls = [...BUILTIN_SIGNATURES].flatMap(([name, signature]) => callsOf(name, signature));
  // The first two print. The last is ill typed in a branch that is not taken.
  const isJudged = (call) => !/^print\(|^set_model\((None|\))|^case\(\(1, "a"\), abs/.test(call);
  t.strictSame(disagreements(calls.filter(isJudged)), []);
});

t.test('so are calls of methods', async (t) => {
  for (const [type, signatures] of METHOD_SIGNATURES) {
    const calls = [...signatures].flatMap(([name, signature]) =>
      callsOf(`${RECEIVERS[type]}.${name}`, signature),
    );
    t.strictSame(disagreements(calls), [], type);
  }
});

t.test('so are operators, indexes and slices', async (t) => {
  const operators = ['+', '-', '*', '/', '//', '%', '**', '|', '&', '^', '<<', '<', '==', 'in', 'and'];
  const binary = combinations(VALUES, 2).flatMap(([a, b]) => [
    ...operators.map((operator) => `${a} ${operator} ${b}`),
    `(${a})[${b}]`,
    `(${a})[${b}:]`,
  ]);
  const unary = VALUES.flatMap((a) => [`-${a}`, `+${a}`, `~${a}`, `not ${a}`, `2 ** -${a}`]);
  t.strictSame(disagreements([...binary, ...unary]), []);
});
