import t from 'tap';
import { Stop } from '../../build/impl/common/halts.js';
import { outcome, run } from './support.js';

const limitOf = (source, limits) => run(source, { limits }).ending.limit;
const caught = (line) => `try:\n  ${line}\nexcept:\n  print("caught")`;

t.test('one operation that would never end or fit is refused at once, and cannot be caught', (t) => {
  const cases = {
    digits: [
      '9 ** 9 ** 9',
      '1 << 10 ** 12',
      '(10 ** 999999) * 10',
      'int("9" * 2000000)',
      'pow(7, 10 ** 400)',
    ],
    size: [
      '"x" * 10 ** 12',
      '10 ** 400 * [0]',
      'range(10 ** 12)',
      'f"{1:9999999999999}"',
      'f"{1:09999999999999,}"',
      'f"{1.5:.9999999999f}"',
      '"%9999999999d" % 1',
      '"{:>{}}".format("a", 10 ** 11)',
      '"a".center(10 ** 12)',
      '"1".zfill(10 ** 12)',
      '"\\t".expandtabs(10 ** 12)',
      '("a" * 10000).replace("a", "b" * 10000)',
      '("a" * 10000).join([""] * 10000)',
    ],
  };
  for (const [limit, lines] of Object.entries(cases)) {
    for (const line of lines) t.equal(limitOf(caught(line)), limit, line);
  }
  t.equal(
    outcome('for i in range(10 ** 30):\n  if i == 2:\n    break\nprint(i)'),
    '2',
    'a loop builds no range',
  );
  t.equal(
    outcome('print(round(5, -10 ** 12), round(0.5, 10 ** 12), 1 >> 10 ** 30, "" * 10 ** 30)'),
    '0 0.5 0 ',
  );
  t.end();
});

t.test('every way of growing a value meets the size limit', (t) => {
  const growths = [
    'xs.append(1)',
    'xs += [1]',
    'xs = xs + [1]',
    'xs.insert(0, 1)',
    'xs[:0] = [1]',
    's += "a"',
  ];
  growths.push('s = f"{s}a"', 'd[len(d)] = 1', 'd.setdefault(len(d))', 'u.add(len(u))', 'u |= {len(u)}');
  growths.push('d |= {len(d): 1}', 'd.update({len(d): 1})', 'u.update([len(u)])', 'u = u.union([len(u)])');
  growths.push('[0 for a in "abcdefgh" for b in "abcdefgh"]', 'xs = [xs, xs]; str(xs)');
  for (const growth of growths) {
    const source = `xs = []; s = ""; d = {}; u = set()\nwhile true:\n  ${growth}`;
    t.equal(limitOf(source, { size: 50, steps: 10_000 }), 'size', growth);
  }
  t.end();
});

t.test('each limit is exact and can be raised', (t) => {
  const nested = (depth) => `x = ${'('.repeat(depth)}1${')'.repeat(depth)}`;
  t.equal(limitOf(nested(200)), undefined);
  t.equal(limitOf(nested(201)), 'nesting');
  t.equal(limitOf(nested(201), { nesting: 201 }), undefined);
  t.equal(limitOf('print("abc")', { output: 4 }), undefined);
  t.equal(limitOf('print("abcd")', { output: 4 }), 'output');
  t.equal(limitOf('x = 12', { source: 5 }), 'source');
  const countDown = (depth) => `def f(n):\n  return 0 if n == 1 else f(n - 1)\nprint(f(${depth}))`;
  t.equal(outcome(countDown(1000)), '0');
  t.match(outcome(countDown(1001)), /^RecursionError: maximum recursion depth exceeded/);
  t.equal(outcome(countDown(1001), { limits: { callDepth: 1001 } }), '0');
  t.end();
});

t.test("no depth of source or value shows the host's own overflow", (t) => {
  for (const start of ['-', 'not ', '2 ** ', '1 if 1 else ', 'lambda :: ', '[', 'f"{']) {
    t.equal(limitOf(`x = ${start.repeat(50_000)}1`), 'nesting', start);
  }
  t.equal(limitOf(`x = "a"${'.lower()'.repeat(50_000)}`), 'nesting');
  t.equal(limitOf(`x = ${'['.repeat(50_000)}${']'.repeat(50_000)}`, { nesting: 1e9 }), 'nesting');
  t.equal(limitOf('def f():\n  try:\n    f()\n  except:\n    pass\nf()', { callDepth: 1e9 }), 'nesting');
  t.match(outcome('struct A:\n  a: A = A()\nA()'), /^RecursionError/);

  const deep = 'a = []; b = []; t = ()\nfor i in range(20000):\n  a = [a]; b = [b]; t = (t,)\n';
  const cyclic = 'a = []; a.append(a); b = []; b.append(b)\n';
  for (const use of ['print(a)', 'a == b', 'a < b', '{t}', 'raise ValueError(a)']) {
    t.match(outcome(deep + use), /^RecursionError/, use);
  }
  for (const use of ['a == b', 'a in [b]', 'sorted([a, b])'])
    t.match(outcome(cyclic + use), /^RecursionError/, use);
  t.match(
    outcome('e = ValueError()\nfor i in range(50000):\n  e = ValueError(e)\nraise e'),
    /^RecursionError/,
  );
  t.end();
});

t.test('long flat programs need no depth', (t) => {
  const many = (piece, separator) => Array(20_000).fill(piece).join(separator);
  t.equal(
    outcome(`print(${many('1', ' + ')}, ${many('1', ' and ')}, ${many('1', ' <= ')})`),
    '20000 True True',
  );
  t.equal(
    outcome(`if 0: pass\n${many('elif 0: pass', '\n')}\nelse: print(len([${many('1', ',')}]))`),
    '20000',
  );
  t.end();
});

t.test('the host can stop any endless work, and a step budget ends it at the same place each time', (t) => {
  const shared = 'a = [0]; b = [0]\nfor i in range(200):\n  a = [a, a]; b = [b, b]\n';
  const endless = ['while true:\n  pass', caught('[0 for i in range(10 ** 18) if false]'), `${shared}a == b`];
  for (const source of endless) {
    let polls = 0;
    const poll = () => {
      if (++polls > 3) throw new Stop('timeout', 'time is up');
    };
    t.has(run(source, { poll }).ending, { type: 'stopped', reason: 'timeout' }, source);
  }
  const retrying = 'def f():\n  try:\n    f()\n  except:\n    print("caught")\n    f()\nf()';
  t.ok(run(retrying, { limits: { steps: 10_000 } }).output.split('\n').length < 200, 'a deep trace is work');
  const searching = 'd = dict.fromkeys(range(9000))\nprint(len([k for k in d if k in d.keys()]))';
  t.equal(run(searching, { limits: { steps: 40_000 } }).output, '9000\n', 'keys are not searched one by one');
  const sharing =
    'big = set(range(9000))\nprint(sum([len(big & {n, -1}) + len({n} - big) for n in big]), big & {7.0, 3})';
  t.equal(run(sharing, { limits: { steps: 60_000 } }).output, '9000 {3, 7}\n', 'nor are members');
  const counting = () => run('for i in range(1000000000):\n  print(i)', { limits: { steps: 100 } });
  t.equal(counting().ending.limit, 'steps');
  t.equal(counting().output, Array.from({ length: 100 }, (_, i) => `${i}\n`).join(''));
  t.end();
});
