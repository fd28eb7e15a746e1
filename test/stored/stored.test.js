// project/ and ndc/ hold what the first release wrote or passed. Never regenerate it: it must open in every later one.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { CLI, project, ROOT, verdicts } from '../support/project.js';

const env = { DANA_TEST: CLI };

function stored(t) {
  const p = project(t);
  cpSync(join(ROOT, 'test/stored/project'), p.dir, { recursive: true });
  return p;
}

t.test('its config, tests and baseline give the verdicts that they gave', async (t) => {
  const p = stored(t);
  const [first, second, dies] = ['shard-1', 'shard-2', 'dies'].map((name) =>
    JSON.parse(p.read(`${name}.json`)),
  );
  const ran = p.json();
  t.same([ran.status, verdicts(ran.document)], [0, { ...verdicts(first), ...verdicts(second) }]);

  const died = p.json(['--impl', 'dies'], { env });
  t.same([died.status, verdicts(died.document)], [0, verdicts(dies)]);
  t.has(died.document.results[2], {
    file: 'tests/hello.na',
    verdict: 'xfail',
    failures: [{ type: 'crash' }],
  });
});

t.test('an update leaves its entries as they are', async (t) => {
  const p = stored(t);
  const before = p.read('baseline.yaml');
  t.equal(p.run(['--update-baseline', '--impl', 'dies'], { env }).status, 0);
  t.equal(p.read('baseline.yaml'), before);
});

t.test('its result files merge, also with a new one, and render', async (t) => {
  const p = stored(t);
  p.run(['--shard', '2/2', '--reporter', 'json=new.json']);
  for (const second of ['shard-2.json', 'new.json']) {
    const merged = p.json(['report', 'shard-1.json', second, 'dies.json', '--out-dir', 'site']);
    t.has(merged, { status: 0, document: { summary: { total: 12, pass: 5, xfail: 5, skip: 2 } } }, second);
    t.match(p.read('site/index.html'), 'was killed by SIGKILL');
  }
});

t.test('its finding is still a test, which the reference passes', async (t) => {
  const p = stored(t);
  const [finding] = readdirSync(p.path('findings'));
  t.same(verdicts(p.json(['findings']).document), { [`findings/${finding}`]: 'pass' });
});

t.test('its tests of Andy C++, which name kinds of ours, pass and are not blessed anew', async (t) => {
  const p = project(t);
  const folder = join(ROOT, 'test/stored/ndc');
  cpSync(folder, p.dir, { recursive: true });
  t.has(p.json().document.summary, { total: 8, pass: 8 });
  p.run(['--bless']);
  for (const name of readdirSync(folder)) t.equal(p.read(name), readFileSync(join(folder, name), 'utf8'));
});
