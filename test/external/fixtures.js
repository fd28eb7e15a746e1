import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lines, project, ROOT, until } from '../support/project.js';

export const COMMAND = [process.execPath, join(ROOT, 'test/external/fakes/command.js'), '{file}'];
export const SERVER = [process.execPath, join(ROOT, 'test/external/fakes/server.js')];

/** JSON is YAML. The fakes run no real language, so they could not pass the probe. */
export function config(entries, rest = {}) {
  const unprobed = Object.entries(entries).map(([name, entry]) => [name, { probe: false, ...entry }]);
  const settings = { timeout: 60, implementations: Object.fromEntries(unprobed), ...rest };
  return { 'dana-test.yaml': JSON.stringify(settings, null, 2) };
}

/**
 * Runs `cases` (name to verdict and the program's lines) on one implementation, asserts each verdict, and
 * gives the results by name.
 */
export function judge(t, implementation, cases, { args = [], settings, env } = {}) {
  const programs = Object.entries(cases).map(([name, [, ...text]]) => [`${name}.na`, lines(...text)]);
  const folder = project(t, {
    ...config({ fake: implementation }, settings),
    ...Object.fromEntries(programs),
  });
  const { document, status } = folder.json(['--impl', 'fake', ...args], { env });
  const results = Object.fromEntries(document.results.map((result) => [result.file.slice(0, -3), result]));
  for (const [name, [verdict]] of Object.entries(cases)) {
    t.equal(results[name]?.verdict, verdict, `${name}: ${verdict}`, { reason: results[name]?.reason });
  }
  return { folder, document, results, status };
}

export function pidsIn(folder, file) {
  return existsSync(folder.path(file)) ? folder.read(file).split('\n').filter(Boolean).map(Number) : [];
}

function isAlive(pid) {
  try {
    process.kill(pid, 0);
    // In a container, nobody may reap an orphan.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** The fakes' processes would last two minutes, which is longer than this waits. */
export async function assertAllEnded(t, pids, count) {
  t.equal(pids.length, count, 'the processes were started');
  await t.resolves(
    until(() => !pids.some(isAlive)),
    'none of them is left',
  );
}
