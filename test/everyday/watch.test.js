import { renameSync, rmSync } from 'node:fs';
import t from 'tap';
import { CLI, lines, project, until } from '../support/project.js';

const TAP_POINT = /^(not )?ok \d+ - (\S+)/gm;

/** `after(change)` gives the test points of the run that the change sets off, or else what was said. */
async function watching(p, args = []) {
  const command = p.start(['--watch', '--reporter', 'tap', ...args]);
  const { seen } = command;
  async function after(change, end = /Watching/) {
    Object.assign(seen, { stdout: '', stderr: '' });
    change();
    const isComplete = () =>
      Number(/^1\.\.(\d+)/m.exec(seen.stdout)?.[1]) === seen.stdout.match(TAP_POINT)?.length;
    await until(() => end.test(seen.stderr) && (/Gone|error/.test(seen.stderr) || isComplete()));
    return [...seen.stdout.matchAll(TAP_POINT)].map(([, not, file]) => `${not ? 'fail' : 'pass'} ${file}`);
  }
  return { ...command, after, first: await after(() => {}) };
}

/** As an editor saves: whole, and as a new file under the old name. */
function save(p, name, text) {
  p.write('.draft', text);
  renameSync(p.path('.draft'), p.path(name));
}

t.test('a change reruns what it affects, and nothing else', async (t) => {
  const p = project(t, {
    'dana-test.yaml': lines('include: [tests]'),
    'tests/alone.na': lines('print(1)  # expect-output: 1'),
    'tests/imports.na': lines('from _lib.outer import x', 'print(x)  # expect-output: 1'),
    'tests/_lib/outer.na': lines('from inner import x'),
    'tests/_lib/inner.na': lines('x = 1'),
  });
  const { first, after, seen, child, ended } = await watching(p);
  t.same(first, ['pass tests/alone.na', 'pass tests/imports.na']);

  const failing = lines('print(2)  # expect-output: 1');
  t.same(await after(() => save(p, 'tests/alone.na', failing)), ['fail tests/alone.na']);
  t.same(
    await after(() => save(p, 'tests/_lib/inner.na', 'x = 2\n')),
    ['fail tests/imports.na'],
    'a module of a module',
  );
  t.same(
    await after(() => rmSync(p.path('tests/_lib/inner.na'))),
    ['fail tests/imports.na'],
    'a deleted module',
  );
  t.same(
    await after(() => save(p, 'tests/_lib/inner.na', 'x = 1\n')),
    ['pass tests/imports.na'],
    'its return',
  );

  p.write('staged/deep/new.ndc', 'print(1);');
  t.same(await after(() => renameSync(p.path('staged'), p.path('tests/new'))), [
    'pass tests/new/deep/new.ndc',
  ]);
  t.same(await after(() => rmSync(p.path('tests/alone.na'))), []);
  t.match(seen.stderr, 'Gone: tests/alone.na');

  await after(() => save(p, 'dana-test.yaml', 'includ: [tests]'), /did you mean 'include'/);
  const mended = await after(() => save(p, 'dana-test.yaml', 'include: [tests]\ntimeout: 30'));
  t.same(mended, ['pass tests/imports.na', 'pass tests/new/deep/new.ndc'], 'the config affects all');

  child.kill('SIGINT');
  t.equal((await ended).status, 130);
});

t.test('where an implementation does not name its imports, any helper module counts', async (t) => {
  const p = project(t, {
    'dana-test.yaml': `implementations: {mute: {probe: false, command: [${JSON.stringify(process.execPath)}, -e, "", "{file}"]}}`,
    'a/test.na': 'x = 1',
    'a/_lib/helper.na': '',
    'b/test.na': 'x = 1',
  });
  const { after } = await watching(p, ['--impl', 'mute']);
  t.same(await after(() => save(p, 'b/test.na', 'x = 2')), ['pass b/test.na']);
  t.same(await after(() => save(p, 'a/_lib/helper.na', 'x = 2')), ['pass a/test.na']);
});

t.test('the tests that still fail stay on the screen', async (t) => {
  const p = project(t, { 'a.na': 'print(2)  # expect-output: 1', 'b.na': 'x = 1' });
  const { after, seen } = await watching(p);
  t.same(await after(() => save(p, 'b.na', 'x = 2')), ['pass b.na']);
  t.match(seen.stderr, 'Still failing:\n  a.na:1: the output differs');
  await after(() => save(p, 'a.na', 'x = 1'));
  await after(() => save(p, 'b.na', 'x = 3'));
  t.notMatch(seen.stderr, 'Still failing');
});

t.test("a module in the project's root or its import paths is watched, on any implementation", async (t) => {
  const mine = { command: [process.execPath, CLI, 'run', '{file}'] };
  for (const impl of ['reference', 'mine']) {
    const p = project(t, {
      'dana-test.yaml': JSON.stringify({
        include: ['tests'],
        'import-paths': ['src'],
        implementations: { mine },
      }),
      'tests/t.na': lines('from prices import x', 'assert x == 1'),
      'src/prices.na': 'x = 1',
    });
    const { after } = await watching(p, ['--impl', impl]);
    t.same(await after(() => save(p, 'src/prices.na', 'x = 2')), ['fail tests/t.na'], impl);
    t.same(
      await after(() => save(p, 'prices.na', 'x = 1')),
      ['pass tests/t.na'],
      'a new one that comes first',
    );
  }
});
