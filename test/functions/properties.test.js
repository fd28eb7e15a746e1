// What a property draws, and how it shrinks.
import t from 'tap';
import { reference, summaryOf, trialOf } from './support.js';

const property = (parameters, ...body) => [
  `def test_p(${parameters}):`,
  ...['# test-property:', ...body].map((line) => `    ${line}`),
];
const callOf = async (texts, options) => (await trialOf(texts, options)).result.failures?.[0].call;
const SEEDS = Array.from({ length: 20 }, (_, seed) => seed);

t.test('arguments of one type are sometimes equal, under every seed', async (t) => {
  for (const [parameters, test] of [
    ['a: int, b: int', 'a != b'],
    ['a: str, n: int, b: str', 'a != b or len(a) < 2'],
    ['a: list[float], b: list[float]', 'a != b or a == []'],
  ]) {
    const calls = await Promise.all(
      SEEDS.map((seed) => callOf(property(parameters, `assert ${test}`), { seed })),
    );
    t.notOk(calls.includes(undefined), parameters);
  }
});

t.test('any finite float is drawn', async (t) => {
  t.equal(await callOf(property('x: float', 'assert str(x) != "-0.0"')), 'test_p(-0.0)');
  t.match(await callOf(property('x: float', 'assert abs(x) < 1e100')), /e\+\d{3}\)/);
  t.equal(await callOf(property('x: float', 'assert x - x == 0')), undefined);
});

t.test('structs that hold themselves, or each other, stay small', async (t) => {
  const fields = (type) => ['a', 'b', 'c', 'd', 'e'].map((name) => `    ${name}: ${type}`);
  for (const structs of [
    ['struct Node:', ...fields('Node')],
    ['struct Node:', ...fields('list[Edge]'), 'struct Edge:', ...fields('dict[str, Node] | None')],
  ]) {
    const sizes = [];
    const spy = { ...reference, run: (program) => (sizes.push(program.text.length), reference.run(program)) };
    t.equal(
      summaryOf((await trialOf([...structs, ...property('n: Node', 'pass')], {}, spy)).result),
      'pass: test_p pass',
    );
    t.ok(Math.max(...sizes) < 50_000);
  }
});

t.test('the smallest call fails as the first did', async (t) => {
  t.equal(await callOf(property('xs: list[int]', 'assert xs[0] > 99999999999')), 'test_p([0])');
  t.equal(await callOf(property('x: str', 'assert len(x) < 3')), 'test_p("aaa")');
});

t.test('a hang is shrunk too, and the result is tried with the whole time-out', async (t) => {
  const limits = [];
  const run = async (program) => {
    limits.push(program.timeout);
    const hangs = /= test_p\(\d*[13579]\)/.test(program.text);
    return hangs
      ? { output: '', logs: [], ending: { type: 'timeout', seconds: program.timeout } }
      : reference.run(program);
  };
  const { result } = await trialOf(property('n: int', 'pass'), { timeout: 640 }, { ...reference, run });
  t.has(result, { verdict: 'timeout', failures: [{ call: 'test_p(1)', seconds: 640 }] });
  t.same(limits.slice(-2), [10, 640]);
});
