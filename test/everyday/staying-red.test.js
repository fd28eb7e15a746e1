// --failed, --bless, --watch and an interrupt must not turn red into green, or lose anything.
import { existsSync, readdirSync, renameSync } from 'node:fs';
import t from 'tap';
import { settle } from '../../build/harness/bless/settle.js';
import { reference, summaryOf, trialOf } from '../functions/support.js';
import { lines, project, until } from '../support/project.js';

const failing = (head) => lines(head, '    assert 1 == 2');

t.test('--failed finds a failure that has changed its name or its place', async (t) => {
  for (const [change, apply] of Object.entries({
    'another name': (p) => p.write('b.na', failing('def test_c():')),
    'another file': (p) => renameSync(p.path('b.na'), p.path('d.na')),
    'a file that had passed': (p) => (p.write('b.na', 'x = 1'), p.write('c.na', failing('def test_b():'))),
    'a mistyped head': (p) => p.write('b.na', failing('deff test_b():')),
  })) {
    const p = project(t, {
      'a.na': failing('def test_a():'),
      'b.na': failing('def test_b():'),
      'c.na': 'x = 1',
    });
    p.run();
    p.write('a.na', lines('def test_a():', '    pass'));
    apply(p);
    t.match(p.run(['--failed']), { status: 1, stderr: 'failed and is gone' }, change);
    t.match(p.run(['--failed']), { status: 1, stdout: '0 passed', stderr: /^$/ }, 'and then knows it');
  }
});

t.test('--failed draws with the seed that failed', async (t) => {
  const p = project(t, {
    'p.na': lines('def test_p(n: int):', '    # test-property: 1', '    assert n % 2 == 1'),
  });
  t.equal(p.run().status, 0);
  const seed = ['1', '2', '3', '4', '5', '6'].find((each) => p.run(['--seed', each]).status === 1);
  t.match(p.run(['--failed']), { status: 1, stdout: `--seed ${seed}` });
  t.equal(p.run(['--failed', '--seed', '0']).status, 0);
});

t.test('--bless records no error that cuts off a check', async (t) => {
  const inTest = (...body) => [
    'def check(x):',
    '    assert x == 1',
    'def test_a():',
    ...body.map((line) => `    ${line}`),
  ];
  for (const texts of [
    inTest('x = {}["k"]', 'check(x)'),
    inTest('x = {}["k"]', 'return x == 1'),
    inTest('check({}["k"])'),
    inTest('return {}["k"] == 1'),
    inTest('for x in [0, 1]:', '    check(x + 1)', '    int("a")'),
    ['def test_a():', '    x = {}["k"]', '    return x == 1', 'test_a()'],
  ]) {
    await t.rejects(settle(await trialOf(texts), reference, { timeout: 60 }), /cuts off/, texts.join('; '));
  }
  const p = project(t, {
    'a.na': lines('from _checks import check', 'x = {}["k"]', 'check(x)'),
    '_checks.na': lines('def check(x):', '    assert x == 1'),
  });
  t.match(p.run(['--bless']), { status: 1, stderr: "a module's assert" });
});

t.test(
  '--bless refuses output that keeps changing, with retries too, and mends the other functions',
  async (t) => {
    let runs = 0;
    const fickle = {
      ...reference,
      run: (program) => reference.run({ ...program, text: program.text.replace('toss()', () => runs++ % 3) }),
    };
    const options = {
      timeout: 60,
      retries: 2,
      onRefusal: (why) => t.match(why, 'test_a: it does something else each time'),
    };
    const texts = (last) => [
      'def test_a():',
      '    print(toss())  # expect-output: 7',
      'def test_b():',
      `    print(1)  # expect-output: ${last}`,
    ];
    const alone = ['print(toss())  # expect-output: 7'];
    await t.rejects(
      settle(await trialOf(alone, options, fickle), fickle, options),
      /something else each time/,
    );
    const { test } = await settle(await trialOf(texts(7), options, fickle), fickle, options);
    t.equal(test.text, lines(...texts(1)));
  },
);

t.test('the runs that blessing takes grow with the functions, and so do their sizes', async (t) => {
  let characters = 0;
  const counting = {
    ...reference,
    run: (program) => ((characters += program.text.replace(/\n+/g, '').length), reference.run(program)),
  };
  const cost = async (count) => {
    const texts = Array.from(
      { length: count },
      (_, n) => `def test_${n + 100}():\n    print(1)  # expect-output: old`,
    );
    characters = 0;
    t.equal(
      (await settle(await trialOf(texts, {}, counting), counting, { timeout: 60 })).result.verdict,
      'pass',
    );
    return characters;
  };
  t.ok((await cost(200)) < 11 * (await cost(20)));
});

for (const others of [0, 40]) {
  t.test(`an interrupt keeps the functions that had finished, beside ${others} other files`, async (t) => {
    const p = project(t, {
      ...Object.fromEntries(Array.from({ length: others }, (_, n) => [`${n}.na`, 'x = 1'])),
      'z.na': failing('def test_a():') + lines('def test_b():', '    while True:', '        pass'),
    });
    // Nothing tells from outside that the second function has begun, so each try waits longer.
    let document;
    for (let wait = 700; !document?.results.some(({ file }) => file === 'z.na') && wait < 30_000; wait *= 2) {
      const { child, ended } = p.start(['--timeout', '600', '--reporter', 'json']);
      setTimeout(() => child.kill('SIGINT'), wait);
      document = JSON.parse((await ended).stdout || 'null');
    }
    t.same([summaryOf(document.results.at(-1)), document.stopped.by], ['fail: test_a fail', 'interrupt']);
  });
}

t.test('--watch follows a module that only some calls import, and q gives the exit code', async (t) => {
  const p = project(t, {
    'p.na': lines(
      'def test_p(n: int):',
      '    # test-property:',
      '    if n == 0 or n == 1:',
      '        import _rare',
      '        assert _rare.fine',
    ),
    '_rare.na': 'fine = True',
  });
  for (const [changes, status] of [
    [false, 0],
    [true, 1],
  ]) {
    const { child, printed, ended } = p.start(['--watch', 'p.na::test_p']);
    await printed(/1 passed[^]*Watching/);
    if (changes) {
      p.write('_rare.na', 'fine = False');
      await printed(/Watching[^]*Watching/);
    }
    child.stdin.write('q');
    t.equal((await ended).status, status);
  }
});

t.test("reports do not replace the user's own files", async (t) => {
  for (const name of ['index.html', 'report.md', 'report.json', 'badge.svg']) {
    const p = project(t, { 'a.na': 'x = 1', [name]: 'mine' });
    p.run(['--reporter', 'json=out.json']);
    t.match(p.run(['report', 'out.json', '--out-dir', '.']), {
      status: 2,
      stderr: `'${name}' is no report of ours`,
    });
    t.same([p.read(name), readdirSync(p.dir).length], ['mine', 3]);
  }
  const p = project(t, { 'a.na': 'x = 1' });
  p.run(['--reporter', 'json=out.json']);
  t.same(
    [1, 2].map(() => p.run(['report', 'out.json', '--out-dir', 'site']).status),
    [0, 0],
  );
  p.write('site/index.html', 'mine');
  t.equal(p.run(['conformance', '--out-dir', 'site']).status, 2);
  t.equal(p.read('site/index.html'), 'mine');
});

t.test('a hang-up removes the copy that a command was running', async (t) => {
  const p = project(t, {
    'dana-test.yaml': 'implementations: { slow: { command: [sh, slow.sh, "{file}"], probe: false } }',
    'slow.sh': 'case "$1" in *.dana-test-*) touch begun; sleep 600; esac',
    'a.na': failing('def test_a():'),
  });
  const { child, ended } = p.start(['--impl', 'slow', '--timeout', '600']);
  await until(() => existsSync(p.path('begun')));
  child.kill('SIGHUP');
  t.equal((await ended).signal, 'SIGHUP');
  t.same(readdirSync(p.dir), ['a.na', 'begun', 'dana-test.yaml', 'slow.sh']);
});
