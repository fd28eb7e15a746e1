import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { gunzipSync } from 'node:zlib';
import t from 'tap';
import { environment, project, ROOT } from '../support/project.js';

t.setTimeout(180_000);

// Packing rebuilds dist/, which the other tests are using, so it is done in a copy.
const p = project(t, { 'reports/latest/index.html': '' });
for (const name of readdirSync(ROOT).filter(
  (name) => !/^(\.git|\.tap|node_modules|build|dist|test)$/.test(name),
))
  cpSync(join(ROOT, name), p.path(name), { recursive: true });
symlinkSync(join(ROOT, 'node_modules'), p.path('node_modules'));
const env = environment({ npm_config_update_notifier: 'false' });
const [{ filename, files }] = JSON.parse(
  execFileSync('npm', ['pack', '--json'], { cwd: p.dir, env, stdio: 'pipe' }),
);
const packed = files.map(({ path }) => path);

t.test('the tarball is built, and has whatever its pages link to', async (t) => {
  for (const file of ['dist/cli.js', 'dist/types/harness/index.d.ts']) t.ok(packed.includes(file), file);
  t.notOk(packed.includes('reports/latest/index.html'));
  const targets = packed
    .filter((file) => file.endsWith('.md'))
    .flatMap((page) =>
      [
        ...p
          .read(page)
          .replace(/^```[^]*?^```|`.*?`/gm, '')
          .matchAll(/\]\(([\w./-]+)[#)]/g),
      ].map(([, path]) => posix.join(page, '..', path)),
    );
  t.ok(targets.includes('docs/ci.md'));
  t.same(
    targets.filter((target) => !packed.some((file) => `${file}/`.startsWith(posix.join(target, '/')))),
    [],
  );
});

t.test('it has no install script, and the clone keeps the one that a git URL needs', async (t) => {
  // A tar file holds each text as it is, after a header of 512 bytes that begins with its name.
  const tar = gunzipSync(readFileSync(p.path(filename)));
  const start = tar.indexOf('package/package.json\0') + 512;
  const { scripts } = JSON.parse(tar.subarray(start, tar.indexOf(0, start)));
  t.same(
    Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name)),
    [],
  );
  t.equal(p.read('package.json'), readFileSync(join(ROOT, 'package.json'), 'utf8'));
  t.match(JSON.parse(p.read('package.json')).scripts.prepare, 'build.js');
});
