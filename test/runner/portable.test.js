// What differs on Windows. This file needs no shell tools, and is the one that the Windows job runs.
import { chmodSync, readdirSync } from 'node:fs';
import { sep } from 'node:path';
import t from 'tap';
import { CLI, lines, project } from '../support/project.js';

const isWindows = process.platform === 'win32';

/** Elsewhere, the command is told that it runs on Windows, which reaches the code that asks. */
function asOnWindows(p) {
  if (isWindows) return {};
  // What works with real paths is loaded first, so that it keeps this system's.
  p.write(
    '.windows.cjs',
    `require('node:os');
     require('node:module').createRequire(${JSON.stringify(CLI)})('glob');
     Object.defineProperty(process, 'platform', { value: 'win32' });`,
  );
  return { env: { NODE_OPTIONS: `--require=${p.path('.windows.cjs')}` } };
}

t.test('a backslash parts the folders of a glob', async (t) => {
  const p = project(t, {
    'tests/a.na': 'x = 1',
    'tests/b.na': 'x = 1',
    'dana-test.yaml': "exclude: ['tests\\b*']",
  });
  t.equal(p.run(['tests\\*.na', '--list'], asOnWindows(p)).stdout, 'tests/a.na\n');
});

t.test("a command may be a package manager's shim", async (t) => {
  const p = project(t, {
    'bin/mine': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" run "$@"\n`,
    'bin/mine.cmd': `@"${process.execPath}" "${CLI}" run %*\r\n`,
    'dana-test.yaml': `implementations: { mine: { command: ['bin${sep}mine', '{file}'] } }`,
    'a b & c.na': 'print(1)  # expect-output: 1',
  });
  chmodSync(p.path('bin/mine'), 0o755);
  t.match(p.run(['--impl', 'mine']), { status: 0, stdout: /^1 passed/ });
});

t.test('reduce keeps the modules of a program in reach, and leaves them whole', async (t) => {
  const p = project(t, {
    'a.na': lines('from lib.b import b', 'from c import c', 'x = 1', 'print(b / c)'),
    'lib/b.na': 'b = 1',
    'c.na': 'c = 0',
  });
  t.match(p.run(['reduce', 'a.na'], asOnWindows(p)), { status: 0, stderr: /keeping: ZeroDivisionError/ });
  t.same([readdirSync(p.path('lib')), p.read('c.na')], [['b.na'], 'c = 0']);
});

t.test('Python may be called python', { skip: isWindows && 'it is, here' }, async (t) => {
  const p = project(t, { 'bin/python': '#!/bin/sh\necho 2.7.18; echo /old\n' });
  chmodSync(p.path('bin/python'), 0o755);
  const { stderr } = p.run(['fuzz', '--oracle', 'cpython'], { env: { PATH: p.path('bin') } });
  t.match(stderr, 'python is 2.7.18, and 3.10 or newer is needed');
});

t.test('a file that is open for a moment is still replaced', async (t) => {
  const p = project(t, { 'a.na': 'print(1)  # expect-output: 2' });
  p.write(
    '.busy.cjs',
    `const fs = require('node:fs'), rename = fs.renameSync;
     let refusals = 3;
     fs.renameSync = (...args) => {
       if (refusals-- > 0) throw Object.assign(new Error('busy'), { code: 'EPERM' });
       rename(...args);
     };`,
  );
  const options = `${asOnWindows(p).env?.NODE_OPTIONS ?? ''} --require=${JSON.stringify(p.path('.busy.cjs'))}`;
  t.equal(p.run(['--bless'], { env: { NODE_OPTIONS: options } }).status, 0);
  t.equal(p.read('a.na'), 'print(1)  # expect-output: 1');
});
