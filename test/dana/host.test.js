// What a host program sees: the context, its own reason(), and that nothing else gets through.
import t from 'tap';
import { Context, outcome, run } from './support.js';

t.test('a context is filled before a run and read after it', (t) => {
  const context = new Context({
    private: { name: 'ada' },
    public: { rate: 0.5, tags: ['a', { n: 2n ** 70n }] },
  });
  context.set('local:count', 2);
  context.set('system:mode', null);
  const source =
    'print(private:name, public:rate, public:tags, count, system:mode)\nprivate:done = (count + 1, {1: 2.5}, {"😀"})';
  t.equal(outcome(source, { context }), "ada 0.5 ['a', {'n': 1180591620717411303424}] 2 None");
  t.strictSame(context.get('private:done'), [3, new Map([[1, 2.5]]), new Set(['😀'])]);
  t.equal(context.get('count'), 2);
  t.equal(context.get('public:unset'), undefined);
  t.throws(() => context.get('global:x'), /unknown scope 'global'/);
  t.throws(() => context.set('x', () => 1), /Dana has no value for \[object Function\]/);
  t.throws(() => run('', { context: {} }), /new Context\(\)/);
  t.end();
});

t.test('a context carries its variables and functions to the next run', (t) => {
  const context = new Context();
  t.equal(
    outcome('struct P:\n  x: float\ndef show(p):\n  print(p)\np = P(x=2.0)\nn: int = 1 / 0', { context }),
    'ZeroDivisionError: division by zero',
  );
  t.equal(outcome('show(p)\nprint(system:__dana_desired_type)', { context }), 'P(x=2.0)\nNone');
  t.strictSame(context.get('p'), { x: 2 });
  t.end();
});

t.test('values are copied, cycles included, and no key is special', (t) => {
  const ring = [1];
  ring.push(ring);
  const context = new Context({ local: { ring } });
  t.equal(
    outcome('print(ring)\nring.append(2)\nd = {"__proto__": {"polluted": true}}', { context }),
    '[1, [...]]',
  );
  t.equal(ring.length, 2);
  const copy = context.get('ring');
  t.equal(copy[1], copy);
  t.same(Object.keys(context.get('d')), ['__proto__']);
  t.equal(context.get('d').polluted, undefined);
  t.end();
});

t.test('runs without a context share nothing', (t) => {
  run('private:x = 1\nsystem:dana_version = "changed"\ndef len(x):\n  return 0\nlog_level("error")');
  t.match(outcome('print(len("ab"), system:dana_version)\nprivate:x'), /^2 0\.5\nNameError/);
  t.equal(run('log("seen")').logs.length, 1);
  for (const target of ['len', 'ValueError', '"a".upper'])
    t.match(outcome(`${target}.name = 1`), /^AttributeError/);
  t.end();
});

t.test("JavaScript's own names mean nothing to a program", (t) => {
  for (const name of ['constructor', '__proto__', 'toString', 'prototype', 'tag', 'call']) {
    t.match(outcome(name), /^NameError/, name);
    t.equal(outcome(`x: ${name} = 1\nf = ${'lambda ' + name} :: ${name}\nprint(f(${name}=x))`), '1', name);
    for (const value of ['1.5', '"a"', '[]', '{}', 'None', 'len', 'int', 'KeyError()']) {
      t.match(
        outcome(`(${value}).${name}`) + outcome(`(${value}).${name}()`),
        /^AttributeError.*AttributeError/,
        `${value}.${name}`,
      );
    }
  }
  t.end();
});

t.test("the host's reason() gets the prompt and options, and its reply is converted", (t) => {
  const calls = [];
  const replies = ['7', { x: 1 }, 3];
  const reason = (...call) => replies[calls.push(call) - 1];
  const source =
    'struct P:\n  x: float\nn: int = reason("a", {"t": 0.5}, context=[1])\np: P = reason("b")\nprint(n + 1, p)\ns: list = reason("c")';
  t.equal(outcome(source, { reason }), '8 P(x=1.0)\nTypeError: reason() cannot convert the reply 3 to list');
  t.strictSame(calls[0], ['a', { t: 0.5, context: [1] }]);
  t.end();
});
