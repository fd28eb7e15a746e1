// Writing that an interruption cannot cut short: the file is filled under another name, then moved.

import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { threadId } from 'node:worker_threads';

/** Creates or replaces a file. An existing one keeps its mode and owner, and a symlink stays a symlink. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  // A device or a pipe, such as /dev/stdout, must be written to, not replaced.
  if (old && !old.isFile()) return fs.writeFileSync(path, data);
  // A rename needs only the folder's permission, and would pass over a file that was made read-only.
  if (old) fs.accessSync(path, fs.constants.W_OK);
  // The system lets root write even that.
  if (old && !(old.mode & 0o222)) throw new Error('it is read-only');
  const target = followLinks(path);
  withDraft(target, data, (draft) => {
    if (old) copyOwnerAndMode(old, draft);
    rename(draft, target);
  });
}

const RENAME_TRIES = 8;

/** Windows refuses while an editor, an indexer or a virus scanner has the target open, mostly for a moment. */
function rename(from: string, to: string, tries = 1): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    const isBusy =
      process.platform === 'win32' &&
      /^E(PERM|ACCES|BUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
    if (!isBusy || tries === RENAME_TRIES) throw error;
    sleep(MS_BETWEEN_TRIES * 2 ** (tries - 1));
    rename(from, to, tries + 1);
  }
}

function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Creates a file and its folders. False, with nothing written, if the name is taken. */
export function createAtomically(path: string, data: string | Uint8Array): boolean {
  if (fs.lstatSync(path, { throwIfNoEntry: false })) return false;
  fs.mkdirSync(dirname(path), { recursive: true });
  try {
    withDraft(path, data, (draft) => {
      try {
        fs.linkSync(draft, path);
      } catch {
        // Some file systems have no hard links. An exclusive copy never overwrites either.
        fs.copyFileSync(draft, path, fs.constants.COPYFILE_EXCL);
      }
    });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** A lock this old was left by a process that was killed. */
const STALE_LOCK_MS = 10_000;
const MS_BETWEEN_TRIES = 10;

/** Runs a brief action that reads and rewrites a file, while other processes that do the same wait. */
export function whileLocked<T>(path: string, action: () => T): T {
  const target = followLinks(path);
  const lock = join(dirname(target), `.${basename(target)}.lock`);
  while (!tryToLock(lock)) {
    // Several may find it stale at once, and the slowest must not remove the lock that the fastest then takes.
    if (isStale(lock)) whileLocked(lock, () => isStale(lock) && fs.rmSync(lock, { force: true }));
    else sleep(MS_BETWEEN_TRIES);
  }
  try {
    return action();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

function isStale(lock: string): boolean {
  const since = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
  return since !== undefined && Math.abs(Date.now() - since) > STALE_LOCK_MS;
}

function tryToLock(lock: string): boolean {
  try {
    fs.writeFileSync(lock, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function withDraft(target: string, data: string | Uint8Array, publish: (draft: string) => void): void {
  const draft = join(dirname(target), `.dana-test-${process.pid}-${threadId}.tmp`);
  try {
    fs.writeFileSync(draft, data);
    publish(draft);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Unlike `realpath`, this also follows a link to a file that does not exist yet. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

function copyOwnerAndMode({ uid, gid, mode }: fs.Stats, path: string): void {
  try {
    fs.chownSync(path, uid, gid);
  } catch {
    // Only a privileged user may give a file away.
  }
  fs.chmodSync(path, mode);
}
