// A bug in the reference is thrown, so each case here also shows that there is no internal error.
import t from 'tap';
import { Stop } from '../../build/impl/common/halts.js';
import { check, run } from '../../build/impl/ndc/index.js';

const limitOf = (source, limits) => run(source, { limits }).ending.limit;
const outputOf = (source, limits) => {
  const { output, ending } = run(source, { limits });
  return ending.type === 'ok' ? output.trimEnd() : ending;
};

const around = (open, middle, close) => (depth) => `${open.repeat(depth)}${middle}${close.repeat(depth)}`;
const NESTINGS = {
  groups: around('(', '1', ')'),
  lists: around('[', '1', ']'),
  maps: around('%{1: ', '1', '}'),
  blocks: around('{', '1', '}'),
  ifs: around('if true {', '1', '}'),
  loops: around('for x in [1] {', '1', '}'),
  functions: around('fn f() {', '1', '}'),
  lambdas: around('fn() => ', '1', ''),
  calls: around('abs(', '1', ')'),
  methods: around('', '1', '.abs'),
  indexes: around('', '"a"', '[0]'),
  signs: around('-', '1', ''),
  negations: around('not ', 'true', ''),
  powers: around('1 ^ ', '1', ''),
  returns: (depth) => `fn f() { ${'return '.repeat(depth)}; }`,
  clauses: (depth) => `for x in [1]${', if true'.repeat(depth)} { }`,
  hints: (depth) => `fn f(x: ${around('List<', 'Int', '>')(depth)}) { }`,
  'tuple hints': (depth) => `fn f(x: ${around('(', 'Int', ')')(depth)}) { }`,
};

t.test('deep nesting of every kind is refused, by the checker too', async (t) => {
  for (const [name, nested] of Object.entries(NESTINGS)) {
    t.equal(outputOf(nested(190)), '', `${name}, within the limit`);
    const refusal = { limit: 'nesting', fault: { message: /more than 200 levels/ } };
    t.match(run(nested(10_000)).ending, refusal, name);
    t.match(check(nested(10_000)).diagnostics, [{ code: 'limit' }], name);
  }
  t.equal(limitOf(NESTINGS.groups(200)), undefined);
  t.equal(limitOf(NESTINGS.groups(201)), 'nesting');
  t.equal(limitOf(NESTINGS.groups(201), { nesting: 201 }), undefined, 'the limit can be raised');
  t.equal(limitOf(NESTINGS.groups(50_000), { nesting: Infinity }), 'nesting', 'but not past the stack');
});

t.test('what is long but flat needs no depth', async (t) => {
  const times = (text) => text.repeat(20_000);
  t.equal(outputOf(`print(0${times(' + 1')});`), '20000');
  t.equal(outputOf(`print(true${times(' and true')});`), 'true');
  t.equal(outputOf(`print([${times('1, ')} 1].len, (${times('1, ')}).len);`), '20001 20000');
  t.equal(outputOf(`${times('if false { } else ')} { print(1) }`), '1');
  t.equal(outputOf(`let n = 0; ${times('let n = n + 1; ')} print(n);`), '20000');
  t.equal(outputOf(`let t = 1; ${'let t = (t, t); '.repeat(100)} print(t.len);`), '2', 'a type that doubles');
});

t.test('endless work meets the step limit, and lets the host stop it', async (t) => {
  const endless = [
    'while true { }',
    'while true { continue }',
    'for i in (0..) { }',
    '[i for i in 0.., if false]',
    'sum(0..)',
    'max(0..)',
    '(0..).filter(fn(x) => false)',
    '1 in repeat(0)',
    '(0..).combinations(10 ^ 7).list',
    'list(0..30).permutations(30)',
    'list(0..99).subsequences',
    'transposed([(0..)])',
    'let xs = [1]; for x in xs { xs.push(x) }',
    'fn f(n) { if n > 0 { f(n - 1); f(n - 1) } } f(100)',
    'let a, b = [], []; for i in 0..100 { a, b = [a, a], [b, b] } a == b',
  ];
  for (const source of endless) {
    t.equal(limitOf(source, { steps: 20_000 }), 'steps', source);
    let polls = 0;
    const poll = () => {
      if (++polls === 5) throw new Stop('timeout', 'time is up');
    };
    t.has(run(source, { poll }).ending, { type: 'stopped', reason: 'timeout' }, source);
  }
});

t.test('endless recursion meets the call depth', async (t) => {
  const endless = [
    'fn f() => f(); f()',
    'fn f(n: Int) -> Int => 1 + f(n + 1); f(0)',
    'fn f(g) => g(g); f(f)',
    'fn f(x) => [x].map(f); f(1)',
  ];
  for (const source of endless) t.equal(limitOf(source, { callDepth: 200 }), 'callDepth', source);
  const down = (depth) => `fn f(n) => if n == 1 { 1 } else { 1 + f(n - 1) }; print(f(${depth}));`;
  t.equal(outputOf(down(2000), { callDepth: 1 }), '2000');
  t.match(run(down(2001), { limits: { callDepth: 1 } }).ending, {
    limit: 'callDepth',
    fault: { message: /more than 2,000 deep/ },
  });
  t.equal(run(endless[0]).ending.fault.calls.length, 2000, 'only the ends of the call stack are kept');
  t.equal(limitOf(endless[3], { callDepth: Infinity }), 'nesting', 'a full stack is a limit too');
});

t.test('huge integers are refused', async (t) => {
  const atOnce = ['9 ^ 9 ^ 9', '2 ^ -(10 ^ 9)', '(2 / 3) ^ 10 ^ 9', '1 << 10 ^ 12', 'factorial(2 ^ 64)'];
  for (const source of atOnce) t.equal(limitOf(source), 'digits', source);
  const growing = ['n *= n', 'n += n', 'n -= -n', 'n <<= 7', 'n /= 7', 'n = sum([n, n])'];
  for (const step of growing) {
    t.equal(limitOf(`let n = 3; while true { ${step} }`, { digits: 100, steps: 1e6 }), 'digits', step);
  }
  for (const source of ['9'.repeat(101), `0x${'f'.repeat(101)}`, `int("${'9'.repeat(101)}")`]) {
    t.equal(limitOf(source, { digits: 100 }), 'digits', source.slice(0, 8));
  }
  t.equal(outputOf('print(1 ^ 10 ^ 9, 0 << 10 ^ 18, 1 >> 10 ^ 18, float(10 ^ 400));'), '1 0 0 inf');
});

t.test('every way of growing a value meets the size limit', async (t) => {
  const start = 'let s, xs, t, m, d, h = "a", [1], ([1],), %{}, Deque(), MinHeap();';
  const growths = [
    ...['s ++= s', 's = s ++ s', 's <>= 1', 's[0] = "ab"', 'xs = [xs, xs]; xs <> ""'],
    ...['xs.push(1)', 'xs ++= xs', 'xs = xs ++ xs', 'xs[0..0] = [1]', 't ++= t'],
    ...['m[m.len] = 1', 'm |= %{m.len}', 'm = m ~ %{m.len}', 'd.push_front(1)', 'h.push(1)'],
    ...['[i for i in 0..99]', '%{i for i in 0..99}', '(0..99).map(abs)'],
    ...['s.append(s)', 's = s.replace("a", "aa")', 'xs.insert(0, 1)', 'xs = xs.flat_map(fn(x) => [x, x])'],
    ...[
      'repeat(1).list',
      'set(0..)',
      'list(0..9).permutations(3)',
      'cartesian_product(list(0..9), list(0..9))',
    ],
  ];
  for (const growth of growths) {
    t.equal(limitOf(`${start} while true { ${growth} }`, { size: 50, steps: 10_000 }), 'size', growth);
  }
  for (const name of ['list', 'sorted', 'json_encode']) t.equal(limitOf(`${name}(0..10 ^ 18)`), 'size', name);
  t.equal(limitOf('let s = "a"; while true { s ++= s }'), 'size');
  t.equal(limitOf('let s = "a"; while true { s ++= s }', { size: Infinity }), 'size', "the host's own limit");
});

t.test('long output and long sources are refused', async (t) => {
  const flood = run('while true { print("abc") }', { limits: { output: 8 } });
  t.has(flood, { output: 'abc\nabc\n', ending: { limit: 'output' } });
  t.equal(limitOf('print(1);', { source: 8 }), 'source');
});

t.test('a value that is cyclic or very deep cannot be printed, compared or hashed', async (t) => {
  const makers = {
    list: 'let v = []; v.push(v); v',
    map: 'let v = %{}; v[1] = v; v',
    option: 'let v = []; v.push((Some(v),)); v',
    deep: 'let v = []; for i in 0..20000 { v = [v] } v',
  };
  const uses = [
    'print(a)',
    'a <> ""',
    'a == b',
    'a in [b]',
    '%{a}',
    'assert_ne(a, a)',
    'a.deepcopy',
    'a.json_encode',
  ];
  for (const [name, maker] of Object.entries(makers)) {
    const start = `fn make() { ${maker} } let a, b = make(), make();`;
    const refusal = { limit: 'nesting', fault: { message: /or contains itself/ } };
    for (const use of ['map', 'option'].includes(name) ? uses : [...uses, 'a < b', '[a, b].sorted']) {
      t.match(run(`${start} ${use}`).ending, refusal, `${name}: ${use}`);
    }
    t.equal(outputOf(`${start} print(a.len, a == a);`), '1 true', `${name}: what needs no walk`);
    t.match(run(`${start} if a { }`).ending.faults, [{ message: /expected Bool, found (List|Map)</ }]);
  }
});
