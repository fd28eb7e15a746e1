// Drives the built command as a user would: in a folder of its own, as a separate process.
import { spawn, spawnSync } from 'node:child_process';
import {
  accessSync,
  chmodSync,
  constants,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import processOnSpawn from 'process-on-spawn';

// tap would load its own hooks into every child: no user has those, and they slow every start.
processOnSpawn.removeAllListeners();
delete process.env.NODE_OPTIONS;

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');

/** A program's text from its lines. */
export const lines = (...texts) => texts.map((text) => `${text}\n`).join('');

/** The verdicts of a result document, by file. */
export const verdicts = ({ results }) =>
  Object.fromEntries(results.map(({ file, verdict }) => [file, verdict]));

/** What failed is remembered there, and not in the real cache. */
const CACHE = mkdtempSync(join(tmpdir(), 'dana-cache-'));
process.env.XDG_CACHE_HOME = CACHE;
process.on('exit', () => rmSync(CACHE, { recursive: true, force: true }));

/** Leaves out what would make the command behave differently in CI, report into the real job, or start slowly. */
export function environment(extra) {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(GITHUB_|TAP|_TAPJS|CI$|CI_PROJECT_DIR$|DANAPATH$|NO_COLOR$|FORCE_COLOR$|NODE_EXTRA_CA_CERTS$)/.test(
        name,
      ),
  );
  return { ...Object.fromEntries(inherited), ...extra };
}

/** Root may read and write anything, so a test of permissions runs the command as the user nobody. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

/** The options of a test that uses `unprivileged`. */
export function needsPermissions() {
  const { status } = spawnSync(process.execPath, [CLI, '--version'], { env: environment(), ...NOBODY });
  return { skip: status !== 0 && 'only root can read this checkout' };
}

/** A temporary folder that holds `files` (name to text or bytes), and is removed when the test `t` ends. */
export function project(t, files = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'dana-test-')));
  t.teardown(() => rmSync(dir, { recursive: true, force: true }));
  const path = (name) => join(dir, name);
  const read = (name) => readFileSync(path(name), 'utf8');

  function write(name, content) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }

  /** Runs the command to its end. */
  function run(args = [], { cwd = '.', env, input, unprivileged = false } = {}) {
    const options = { cwd: path(cwd), env: environment(env), input, timeout: 120_000, maxBuffer: 2 ** 30 };
    if (unprivileged) {
      chmodSync(dir, 0o755);
      Object.assign(options, NOBODY);
    }
    const { status, signal, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], options);
    return { status, signal, stdout: String(stdout), stderr: String(stderr) };
  }

  /** The same with `--reporter json`, and the parsed `document`. */
  function json(args = [], options = {}) {
    const ended = run([...args, '--reporter', 'json'], options);
    if (!ended.stdout) throw new Error(`no document (exit ${ended.status}): ${ended.stderr}`);
    return { ...ended, document: JSON.parse(ended.stdout) };
  }

  /** Starts the command. `printed(pattern)` waits for output on either stream, and `ended` for the exit. */
  function start(args = [], { cwd = '.', env } = {}) {
    const child = spawn(process.execPath, [CLI, ...args], { cwd: path(cwd), env: environment(env) });
    t.teardown(() => child.kill('SIGKILL'));
    const seen = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (s) => (seen[name] += s));
    const ended = new Promise((resolve) =>
      child.on('close', (status, signal) => resolve({ status, signal, ...seen })),
    );
    let isOver = false;
    child.on('close', () => (isOver = true));
    const printed = (pattern) =>
      until(() => {
        if (pattern.test(seen.stdout + seen.stderr)) return true;
        if (isOver) throw new Error(`ended without printing ${pattern}:\n${seen.stdout}${seen.stderr}`);
      });
    return { child, seen, ended, printed };
  }

  for (const [name, content] of Object.entries(files)) write(name, content);
  return { dir, path, read, write, run, json, start };
}

export function findProgram(...names) {
  const paths = names.flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** Waits for a condition, and throws if it does not come true within a minute. */
export async function until(condition) {
  const deadline = Date.now() + 60_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
